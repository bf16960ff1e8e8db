"""A handwritten formula with its ground truth. Synthesis produces it, and training consumes it."""

from dataclasses import dataclass

import numpy as np

from strokeapp.engine.ink import Ink, Link
from strokeapp.engine.thinning import thinned
from strokeapp.models.formula.strokes.geometry import Boxes
from tools.symbol_synthesis.shapes import Shape

MAX_STROKES = 90
"""Of a real formula that is learned from."""
X_HEIGHTS_PER_UNIT = 1.3

NO_PARENT = -1
UNKNOWN_PARENT = -2
"""The symbol or its parent is wrongly grouped, or the parent has not been written yet. A stray has it too."""
UNKNOWN_LABEL = "(unknown)"
"""Letters that share a stroke. No label is learned from them."""


@dataclass
class AnnotatedFormula:
    strokes: Shape
    """In the order written."""
    owners: list[int]
    """The index of each stroke's symbol."""
    labels: list[str]
    parents: list[int]
    links: list[Link]
    """`labels`, `parents` and `links` have one entry per symbol."""

    def groups(self) -> list[list[int]]:
        """Return the indices of each symbol's strokes."""
        groups: list[list[int]] = [[] for _ in self.labels]
        for index, owner in enumerate(self.owners):
            groups[owner].append(index)
        return groups

    def shapes(self) -> list[Shape]:
        """Return each symbol's strokes."""
        return [[self.strokes[index] for index in group] for group in self.groups()]

    def renumbered(self) -> "AnnotatedFormula":
        """Return the formula with its symbols in the order in which they begin, as the reader numbers them."""
        numbers = {symbol: number for number, symbol in enumerate(dict.fromkeys(self.owners))}
        return AnnotatedFormula(
            self.strokes,
            [numbers[owner] for owner in self.owners],
            [self.labels[symbol] for symbol in numbers],
            [numbers.get(self.parents[symbol], self.parents[symbol]) for symbol in numbers],
            [self.links[symbol] for symbol in numbers],
        )


def thinned_strokes(ink: Ink) -> Shape:
    """Thin each stroke relative to its own size, as the formula reader does, and scale all to about x-heights."""
    strokes = [stroke - ink.points[0] for stroke in ink.strokes]
    unit = Boxes(*(np.array([edge(stroke, axis=0) for stroke in strokes]) for edge in (np.min, np.max))).unit
    return [(np.array(thinned([s])[0]) + complex(*s[0])) * (X_HEIGHTS_PER_UNIT / unit) for s in strokes]
