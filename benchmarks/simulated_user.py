"""A simulated user, who corrects a formula one symbol at a time, as the Formula view allows."""

from collections.abc import Iterator, Sequence

from strokeapp import Formula
from strokeapp.engine.ink import Correction, Place, Sample
from strokeapp.models.formula import weights
from strokeapp.models.formula.corrections import with_correction
from strokeapp.models.formula.incremental_reader import IncrementalReader
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.models.training.formula_scores import compare_formulas
from strokeapp.notation.tree import FRACTION

MAX_CORRECTIONS = 3
_PLACES = (Place.LEVEL, Place.SUBSCRIPT, Place.SUPERSCRIPT)
_CROHME_LABELS = {FRACTION: "-", r"\cdot": ".", r"\cdots": r"\ldots"}
"""The labels that CROHME's symbol groups use for these symbols."""

LabelledGroups = dict[frozenset[int], str]


def true_symbols(formulas: Sequence[Sample], symbols: Sequence[Sample]) -> Iterator[LabelledGroups]:
    """Yield the label of each group of strokes, per formula. `symbols` is the same ink, with one sample per symbol."""
    owners = {stroke.tobytes(): symbol for symbol in symbols for stroke in symbol.ink.strokes}
    for formula in formulas:
        groups: dict[Sample, set[int]] = {}
        for number, stroke in enumerate(formula.ink.strokes):
            if owner := owners.get(stroke.tobytes()):
                groups.setdefault(owner, set()).add(number)
        yield {frozenset(strokes): str(owner.label) for owner, strokes in groups.items()}


def corrections_needed(sample: Sample, truth: LabelledGroups) -> int:
    """Return how many corrections make the reading exact, or `MAX_CORRECTIONS` + 1 if that many are not enough.

    Groups are corrected first, then labels, then the place that helps most.
    """
    reader, encoded = IncrementalReader(weights.bundled()), list(map(encode_stroke, sample.ink.timed_strokes()))
    corrections: tuple[Correction, ...] = ()

    def errors_after(correction: Correction) -> int:
        return compare_formulas(
            str(sample.label), reader.read(encoded, with_correction(corrections, correction)).latex
        ).errors

    for count in range(MAX_CORRECTIONS + 1):
        formula = reader.read(encoded, corrections)
        if not compare_formulas(str(sample.label), formula.latex).errors:
            return count
        places = (Correction(frozenset(symbol.strokes), place=place) for symbol in formula.symbols for place in _PLACES)
        if count < MAX_CORRECTIONS:
            correction = next(_wrong_symbols(formula, truth), None) or min(places, key=errors_after)
            corrections = with_correction(corrections, correction)
    return MAX_CORRECTIONS + 1


def _wrong_symbols(formula: Formula, truth: LabelledGroups) -> Iterator[Correction]:
    read = {frozenset(symbol.strokes): symbol.label for symbol in formula.symbols}
    yield from (Correction(strokes) for strokes in truth if strokes not in read)
    for strokes, label in truth.items():
        if _CROHME_LABELS.get(read[strokes], read[strokes]) != label:
            yield Correction(strokes, label)
