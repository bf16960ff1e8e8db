"""A formula as it was read: a public, immutable value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from strokeapp.models.model import Candidate
from strokeapp.notation import latex, mathml, text, typst
from strokeapp.notation.tree import Row


@dataclass(frozen=True)
class FormulaSymbol:
    label: str
    score: float
    """From 0 to 1: the probability that this label is the one meant."""
    strokes: tuple[int, ...]
    """Indices into the strokes as they were given, from 0."""
    alternatives: tuple[Candidate, ...]
    """Other labels that it could have, best first."""
    place_score: float = 1.0
    """The probability that its place in the formula is right."""


@dataclass(frozen=True)
class Formula:
    """No notation has `$` round it. With no ink, each is empty."""

    tree: Row = field(default_factory=list, hash=False, repr=False)
    symbols: tuple[FormulaSymbol, ...] = ()
    """In reading order."""
    lines: tuple["Formula", ...] = field(default=(), repr=False)
    """If there are several, each as a formula of its own."""

    @cached_property
    def latex(self) -> str:
        return latex.latex(self.tree)

    @cached_property
    def typst(self) -> str:
        return typst.typst(self.tree)

    @cached_property
    def mathml(self) -> str:
        return mathml.mathml(self.tree) if self.tree else ""

    @cached_property
    def text(self) -> str:
        return text.text(self.tree)


def renumbered(formula: Formula, numbers: Sequence[int] | Mapping[int, int]) -> Formula:
    """The same formula, with `numbers[index]` in place of each stroke's index."""
    symbols = tuple(replace(each, strokes=tuple(numbers[index] for index in each.strokes)) for each in formula.symbols)
    return Formula(formula.tree, symbols, tuple(renumbered(line, numbers) for line in formula.lines))
