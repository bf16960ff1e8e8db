"""Features of the drawing in progress: constant work for each point, and constant work at pen-up.

Features stop at degree 14, where doubles still leave six digits, more than recognition can use. So these sums are
doubles, which NumPy can add a block at a time; the exact ones in `moments` serve the curves that people look at.
"""

import math
from collections.abc import Callable, Sequence
from copy import copy
from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine import features
from strokeapp.engine.arrays import Floats
from strokeapp.engine.moments import shifted_legendre
from strokeapp.engine.thinning import Thinning

_BLOCK = 12
"""Segments wait until there are this many: still constant work and space, for far fewer calls into NumPy."""

_PATH_TERMS, _SHAPE_TERMS = features.PATH_ORDER + 1, features.SHAPE_DEGREE + 1
_SHAPE_WEIGHTS = features.INK_WEIGHTS + features.END_WEIGHTS
_NODES, _NODE_WEIGHTS = features.gauss_rule(features.PATH_ORDER // 2 + 1)  # Exact on a straight segment.
_START_AND_STEP = np.vstack([np.ones_like(_NODES), _NODES])

_POWERS = np.arange(2 * _SHAPE_TERMS)
_TOTAL_POWERS = np.add.outer(_POWERS[:_SHAPE_TERMS], _POWERS[:_SHAPE_TERMS])
_SHIFTED_LEGENDRE = np.array([(*shifted_legendre(n), *(0,) * (_PATH_TERMS - n - 1)) for n in range(_PATH_TERMS)], float)


def _taylor_table() -> Floats:
    """Row j holds, for each n and k, the coefficient of bʲxᵏ in Pₙ(x + b)."""
    table = np.zeros((_SHAPE_TERMS,) * 3)
    for n in range(_SHAPE_TERMS):
        for power, coefficient in enumerate(legendre.leg2poly([0] * n + [1])):
            for k in range(power + 1):
                table[power - k, n, k] = coefficient * math.comb(power, k)
    return table.reshape(_SHAPE_TERMS, -1)


_TAYLOR = _taylor_table()


class _Segment(NamedTuple):
    """A straight piece of the path, as three lines: x, y and arc length, each from its end value back along it."""

    x: float
    x_back: float
    y: float
    y_back: float
    arc: float
    arc_back: float


class _ShapeWeights(NamedTuple):
    """The integral over a segment of each w in the shape moments ∫Pᵢ(x)Pⱼ(y)·w ds. θ is the segment's direction."""

    ink: float = 0
    cos_2θ: float = 0
    sin_2θ: float = 0
    cos_4θ: float = 0
    sin_4θ: float = 0
    cos_θ: float = 0
    sin_θ: float = 0
    end: float = 0
    signed_end: float = 0


class _PathChanges(NamedTuple):
    """How much each of the path functions grows over a segment."""

    x: float = 0
    y: float = 0
    gap: float = 0
    cos_2θ: float = 0
    sin_2θ: float = 0


_NO_INK, _NO_CHANGE = _ShapeWeights(), _PathChanges()
_STROKE_START, _STROKE_FINISH = _ShapeWeights(end=1, signed_end=1), _ShapeWeights(end=1, signed_end=-1)
_SEGMENT_COLUMNS = len(_Segment._fields)


class LiveFeatures:
    """Power sums about the first point. Only pen-up knows the box and the length, and shifts and scales them."""

    def __init__(self, on_vertex: Callable[[complex], None] | None = None) -> None:
        """`on_vertex` gets the points that thinning keeps, as offsets from the first."""
        self.strokes = 0
        self._on_vertex = on_vertex
        self._thinning = Thinning(self._add_vertex)
        self._last = 0j
        self._left = self._right = self._top = self._bottom = 0.0
        self._inked = self._gaps = 0.0
        self._waiting: list[float] = []
        self._waiting_rows = 0
        self._path = np.zeros((_PATH_TERMS, features.PATH_FUNCTIONS))
        self._shape = np.zeros((_SHAPE_WEIGHTS, _SHAPE_TERMS, _SHAPE_TERMS))
        self._radius = self._length = 0.0

    def copy(self) -> Self:
        """An independent copy. It costs the same however long the ink is."""
        clone = copy(self)
        clone._on_vertex = None
        clone._thinning = self._thinning.copy(clone._add_vertex)
        clone._waiting, clone._path, clone._shape = self._waiting.copy(), self._path.copy(), self._shape.copy()
        return clone

    @property
    def size(self) -> float:
        """The longer side of the ink's box, in the ink's unit. The features themselves do not depend on it."""
        return self._thinning.size

    def add(self, x: float, y: float) -> None:
        self._thinning.add(x, y)

    def end_stroke(self) -> None:
        if self._thinning.end_stroke():
            self._wait(0j, _STROKE_FINISH, _NO_CHANGE)

    @classmethod
    def of_thinned(cls, offsets: Sequence[complex]) -> Self:
        """Of one finished stroke, from what `Thinning` passed on. It has no `size`, and takes no more points."""
        whole = cls()
        for index, offset in enumerate(offsets):
            whole._add_vertex(offset, index == 0)
        whole._wait(0j, _STROKE_FINISH, _NO_CHANGE)
        return whole

    def vector(self) -> Floats:
        """Shape (1, features.SIZE). At least one stroke must have ended."""
        self._sum_waiting()
        left, right, top, bottom, side = self._left, self._right, self._top, self._bottom, 2 * self._radius
        # In the box's own coordinates, on which the first point lies at minus the centre.
        start = np.array([[-(left + right) / side, -(top + bottom) / side]])
        box = np.array([[(right - left) / side, (bottom - top) / side]])
        lengths = np.array([[self._inked / self._radius, self._gaps / self._radius]])
        across, down = (start.T ** _POWERS[:_SHAPE_TERMS] @ _TAYLOR).reshape(2, _SHAPE_TERMS, _SHAPE_TERMS)
        shape = across @ self._shape @ down.T
        shape[: features.INK_WEIGHTS] /= self._radius
        slopes = _SHIFTED_LEGENDRE @ self._path / self._radius
        return features.assemble(slopes[None], start, box, lengths, np.array([[float(self.strokes)]]), shape[None])

    def _add_vertex(self, point: complex, starts_stroke: bool) -> None:
        if self._on_vertex:
            self._on_vertex(point)
        move = point - self._last
        length = abs(move)
        twice = move * move / (length or 1)
        self._last = point
        self._left, self._right = min(self._left, point.real), max(self._right, point.real)
        self._top, self._bottom = min(self._top, point.imag), max(self._bottom, point.imag)
        changes = _PathChanges(move.real, move.imag, length * starts_stroke, twice.real, twice.imag)
        if starts_stroke:
            self.strokes += 1
            self._gaps += length
            self._wait(move, _NO_INK, changes)
            self._wait(0j, _STROKE_START, _NO_CHANGE)
        else:
            self._inked += length
            fourfold = twice * twice / length
            weights = _ShapeWeights(length, twice.real, twice.imag, fourfold.real, fourfold.imag, move.real, move.imag)
            self._wait(move, weights, changes)

    def _wait(self, move: complex, weights: _ShapeWeights, changes: _PathChanges) -> None:
        """Queue the segment that `move` draws up to the last vertex."""
        end, arc = self._last, self._inked + self._gaps
        self._waiting += _Segment(end.real, -move.real, end.imag, -move.imag, arc, -abs(move)) + weights + changes
        self._waiting_rows += 1
        if self._waiting_rows == _BLOCK:
            self._sum_waiting()

    def _sum_waiting(self) -> None:
        if not self._waiting_rows:
            return
        # The sums are kept in units of the box and the length so far, so that no power can overflow.
        radius = max(self._right - self._left, self._bottom - self._top) / 2 or 1.0
        length = self._inked + self._gaps or 1.0
        if radius != self._radius:
            self._shape *= (min(self._radius / radius, 1.0) ** _POWERS)[_TOTAL_POWERS]
        self._path *= min(self._length / length, 1.0) ** _POWERS[:_PATH_TERMS, None]
        self._radius, self._length = radius, length

        rows = np.array(self._waiting, dtype=float).reshape(self._waiting_rows, -1)
        self._waiting, self._waiting_rows = [], 0
        units = _Segment(x=radius, x_back=radius, y=radius, y_back=radius, arc=length, arc_back=length)
        lines = (rows[:, :_SEGMENT_COLUMNS] / units).reshape(-1, 3, 2).swapaxes(0, 1)
        powers = np.empty((_PATH_TERMS, 3, len(rows) * len(_NODES)))
        powers[0] = 1
        powers[1:] = (lines @ _START_AND_STEP).reshape(3, -1)
        np.multiply.accumulate(powers, axis=0, out=powers)
        x_powers, y_powers, arc_powers = powers[:_SHAPE_TERMS, 0], powers[:_SHAPE_TERMS, 1], powers[:, 2]
        at_nodes = (rows.T[_SEGMENT_COLUMNS:, :, None] * _NODE_WEIGHTS).reshape(-1, powers.shape[2])
        shape_weights, path_changes = at_nodes[:_SHAPE_WEIGHTS], at_nodes[_SHAPE_WEIGHTS:]
        self._shape += (shape_weights[:, None] * x_powers) @ y_powers.T
        self._path += arc_powers @ path_changes.T
