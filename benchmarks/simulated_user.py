"""A simulated user, who mends a formula's reading one symbol at a time, as the Formula view allows."""

from collections.abc import Iterator, Sequence

from strokeapp import Formula
from strokeapp.engine.ink import Correction, Place, Sample
from strokeapp.models.formula import weights
from strokeapp.models.formula.corrections import with_correction
from strokeapp.models.formula.incremental_reader import IncrementalReader
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.models.training.formula_scores import compare_formulas
from strokeapp.notation.tree import FRACTION

MOST = 3
_NAMED_AS = {FRACTION: "-", r"\cdot": ".", r"\cdots": r"\ldots"}
"""What CROHME's symbol groups call these."""

Symbols = dict[frozenset[int], str]


def true_symbols(formulas: Sequence[Sample], symbols: Sequence[Sample]) -> Iterator[Symbols]:
    """For each formula, the labels of its groups of strokes. `symbols` are the same ink, a sample a symbol."""
    owners = {stroke.tobytes(): symbol for symbol in symbols for stroke in symbol.ink.strokes}
    for formula in formulas:
        groups: dict[Sample, set[int]] = {}
        for number, stroke in enumerate(formula.ink.strokes):
            if owner := owners.get(stroke.tobytes()):
                groups.setdefault(owner, set()).add(number)
        yield {frozenset(strokes): str(owner.label) for owner, strokes in groups.items()}


def corrections_needed(sample: Sample, truth: Symbols) -> int:
    """`MOST` + 1 if that many are not enough. Groups come first, then labels, then the place that helps most."""
    page, traces = IncrementalReader(weights.bundled()), list(map(encode_stroke, sample.ink.timed_strokes()))
    made: tuple[Correction, ...] = ()

    def errors_after(correction: Correction) -> int:
        return compare_formulas(str(sample.label), page.read(traces, with_correction(made, correction)).latex).errors

    for count in range(MOST + 1):
        formula = page.read(traces, made)
        if not compare_formulas(str(sample.label), formula.latex).errors:
            return count
        places = (Correction(frozenset(symbol.strokes), place=place) for symbol in formula.symbols for place in Place)
        if count < MOST:
            made = with_correction(made, next(_wrong_symbols(formula, truth), None) or min(places, key=errors_after))
    return MOST + 1


def _wrong_symbols(formula: Formula, truth: Symbols) -> Iterator[Correction]:
    read = {frozenset(symbol.strokes): symbol.label for symbol in formula.symbols}
    yield from (Correction(strokes) for strokes in truth if strokes not in read)
    for strokes, label in truth.items():
        if _NAMED_AS.get(read[strokes], read[strokes]) != label:
            yield Correction(strokes, label)
