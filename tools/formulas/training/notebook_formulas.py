"""The aligned formulas of the notebooks as annotated formulas, weighted so that no writer dominates."""

from collections.abc import Mapping, Sequence

from strokeapp.engine.ink import Link, Sample
from strokeapp.models.formula.context.vocabulary import STRAY, letters_of, plain_name
from strokeapp.notation.tree import DECIMAL_COMMA, is_text
from tools.formulas.annotated_formula import (
    MAX_STROKES,
    NO_PARENT,
    UNKNOWN_LABEL,
    UNKNOWN_PARENT,
    AnnotatedFormula,
    thinned_strokes,
)
from tools.formulas.synthesis.joined_words import JOINED_WORDS
from tools.notebooks import copy_key

_WRITER_POWER = 0.5
"""A writer's share of the training is their number of formulas to this power."""
_MAX_STRAYS = 2
"""More strokes left over than this are a sign of a wrong label."""


def weighted_formulas(by_writer: Mapping[str, Sequence[Sample]]) -> tuple[list[AnnotatedFormula], list[float]]:
    """Return the formulas, and how often to draw each. Copies that a writer pasted count once."""
    formulas, weights = [], []
    for samples in by_writer.values():
        distinct = {copy_key(sample.ink): sample for sample in samples}.values()
        own = [annotated(sample) for sample in distinct if len(sample.ink.stroke_sizes) <= MAX_STROKES]
        own = [formula for formula in own if formula.labels.count(STRAY) <= _MAX_STRAYS]
        formulas += own
        weights += [len(own) ** (_WRITER_POWER - 1) for _ in own]
    return formulas, weights


def annotated(sample: Sample) -> AnnotatedFormula:
    """A stroke that is in none of the sample's corrections is a stray."""
    symbol_of = {stroke: symbol for symbol in sample.corrections or () for stroke in symbol.strokes}
    keys = [symbol_of.get(stroke, stroke) for stroke in range(len(sample.ink.stroke_sizes))]
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    formula = AnnotatedFormula(thinned_strokes(sample.ink), [numbers[key] for key in keys], [], [], [])
    for key in numbers:
        is_stray = isinstance(key, int)
        parent = None if is_stray else key.parent
        formula.labels.append(STRAY if is_stray else _label(str(key.label)))
        formula.parents.append(
            numbers[symbol_of[parent.stroke]] if parent else UNKNOWN_PARENT if is_stray else NO_PARENT
        )
        formula.links.append(parent.link if parent else Link.RIGHT)
    return formula


def _label(aligned: str) -> str:
    """Letters that share a stroke have a label only if they are a word that the reader knows."""
    if aligned in ("{...}", DECIMAL_COMMA):
        return "," if aligned == DECIMAL_COMMA else r"\ldots"
    word = "".join(letters_of(aligned)).removeprefix("\\")
    if known := next((label for label in (word, f"\\{word}") if label in JOINED_WORDS), None):
        return known
    return UNKNOWN_LABEL if is_text(aligned) else plain_name(aligned)
