"""Dropping points that say nothing about shape, as they arrive."""

from collections.abc import Callable, Iterable
from copy import copy
from typing import Self

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import MIN_EXTENT

SPACING = 0.0351
"""Of the size so far. It flattens pixel staircases and evens out sampling rates. Not round, so pixels never tie."""


class Thinning:
    """Passes on each stroke's ends, and between them the points that are far enough from the last one passed.

    Points go to `on_vertex` as complex offsets from the first, with whether they start a stroke.
    """

    def __init__(self, on_vertex: Callable[[complex, bool], None]) -> None:
        self._on_vertex = on_vertex
        self._origin: complex | None = None
        self._left = self._right = self._top = self._bottom = 0.0
        self._spacing = MIN_EXTENT
        self._kept: complex | None = None
        self._latest = 0j

    def copy(self, on_vertex: Callable[[complex, bool], None]) -> Self:
        """An independent copy."""
        clone = copy(self)
        clone._on_vertex = on_vertex
        return clone

    @property
    def size(self) -> float:
        """The longer side of the box round all the points so far."""
        return max(self._right - self._left, self._bottom - self._top)

    def add(self, x: float, y: float) -> None:
        if self._origin is None:
            self._origin = complex(x, y)
        self._latest = point = complex(x, y) - self._origin
        x, y = point.real, point.imag
        if not (self._left <= x <= self._right and self._top <= y <= self._bottom):
            self._grow_box(x, y)
        if self._kept is None or abs(point - self._kept) > self._spacing:
            self._on_vertex(point, self._kept is None)
            self._kept = point

    def end_stroke(self) -> bool:
        """False if no stroke was open."""
        if self._kept is None:
            return False
        if abs(self._latest - self._kept) > MIN_EXTENT:
            self._on_vertex(self._latest, False)
        self._kept = None
        return True

    def _grow_box(self, x: float, y: float) -> None:
        """Most points of a page come here, and comparisons cost far less than calls of min and max."""
        if x < self._left:
            self._left = x
        elif x > self._right:
            self._right = x
        if y < self._top:
            self._top = y
        elif y > self._bottom:
            self._bottom = y
        width, height = self._right - self._left, self._bottom - self._top
        if (spacing := SPACING * (width if width > height else height)) > MIN_EXTENT:
            self._spacing = spacing


def thinned(strokes: Iterable[Floats]) -> list[list[complex]]:
    """What `Thinning` passes on of each finished stroke, of shape (n, 2)."""
    kept: list[list[complex]] = []
    thinning = Thinning(lambda point, _: kept[-1].append(point))
    for stroke in strokes:
        kept.append([])
        for x, y in stroke.tolist():
            thinning.add(x, y)
        thinning.end_stroke()
    return kept
