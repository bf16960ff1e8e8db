"""The networks' input features: each stroke's series, and the relative positions of boxes. They are scale-free.

Formula weights depend on every number here. Points and sizes are complex, x + iy, with y down.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine import features
from strokeapp.engine.arrays import Floats, Integers, Points

_SAMPLES = 16
_CURVE = legendre.legvander(np.linspace(-1, 1, _SAMPLES), features.PATH_ORDER - 1).T.astype(np.float32)
_DOT_SIZE = 0.25
"""In units. The shape of a smaller stroke fades, as it is mostly the pen's tremor."""
_MIN_EXTENT = 0.05
"""In units. It keeps the sizes of dots and straight lines from vanishing."""
_MAX_EXTENT = 1e4
"""In units. It keeps ink of absurd proportions within single precision."""
_MAX_ORDER_STEP = 4

BOX_FEATURES = 4
STROKE_FEATURES = 4 * _SAMPLES - 2 + BOX_FEATURES + 4
PAIR_FEATURES = 28


@dataclass(frozen=True, eq=False)
class Boxes:
    low: Floats
    """Shape (n, 2)."""
    high: Floats

    def __len__(self) -> int:
        return len(self.low)

    @cached_property
    def extents(self) -> Floats:
        return self.high - self.low

    @cached_property
    def sizes(self) -> Floats:
        """The longer sides."""
        return np.asarray(self.extents.max(axis=1))

    @cached_property
    def centres(self) -> Floats:
        return (self.low + self.high) / 2

    def take(self, chosen: Integers | slice) -> Self:
        return type(self)(self.low[chosen], self.high[chosen])

    @cached_property
    def unit(self) -> float:
        """The median size, dots left out."""
        sizes = np.sort(self.sizes)
        upper_quartile = sizes[3 * len(sizes) // 4]
        sizes = sizes[sizes > _DOT_SIZE * upper_quartile]
        if not len(sizes):
            return float(np.ptp(self.low, axis=0).max()) or 1.0
        return float(sizes[len(sizes) // 2] + sizes[(len(sizes) - 1) // 2]) / 2

    def features(self) -> Floats:
        """Shape (n, BOX_FEATURES), for boxes that are in units."""
        logs = np.log(np.column_stack([self.extents, self.sizes]) + _MIN_EXTENT)
        return np.column_stack([logs, np.tanh(logs[:, 0] - logs[:, 1])])


class StrokeGeometry:
    """The strokes of one formula, in the order written, measured in its own unit."""

    def __init__(self, series: Points, boxes: Boxes) -> None:
        """`series` (n, features.PATH_ORDER) holds each stroke's Legendre coefficients by arc length, in its own box."""
        origin = boxes.low.min(axis=0)
        unit = max(boxes.unit, (boxes.high - origin).max() / _MAX_EXTENT)
        self.boxes = Boxes(*(((edge - origin) / unit).astype(np.float32) for edge in (boxes.low, boxes.high)))
        self._shapes = series @ _CURVE
        self._curves = self._shapes * (self.boxes.sizes[:, None] / 2) + self.boxes.centres.view(np.complex64)

    def __len__(self) -> int:
        return len(self.boxes)

    @cached_property
    def distances(self) -> Floats:
        """The smallest distance between each two strokes, shape (n, n)."""
        points = np.ascontiguousarray(self._curves[:, ::2].T).view(np.float32).reshape(-1, 2)
        across, down = (np.subtract.outer(axis, axis) for axis in points.T)
        squares = (across * across + down * down).reshape(_SAMPLES // 2, -1).min(axis=0)
        return np.asarray(np.sqrt(squares.reshape(len(self), _SAMPLES // 2, len(self)).min(axis=1)))

    def stroke_features(self) -> Floats:
        """Shape (n, STROKE_FEATURES)."""
        moves = np.diff(self._shapes, axis=1)
        shapes = np.hstack([self._shapes, moves / (np.abs(moves) + 0.01)])
        shapes *= np.minimum(self.boxes.sizes / _DOT_SIZE, 1)[:, None]
        jumps = np.zeros((len(self), 2), dtype=np.complex64)
        jumps[1:, 0] = jumps[:-1, 1] = self._curves[1:, 0] - self._curves[:-1, -1]
        return np.hstack([shapes.view(np.float32), self.boxes.features(), np.arcsinh(2 * jumps.view(np.float32))])

    def stroke_pairs(self) -> Floats:
        return _pair_features(self.boxes, self.distances, np.zeros_like(self.distances))

    def boxes_of(self, groups: Sequence[Sequence[int]]) -> Boxes:
        order, firsts = _flattened(groups)
        return Boxes(
            np.minimum.reduceat(self.boxes.low[order], firsts), np.maximum.reduceat(self.boxes.high[order], firsts)
        )

    def of_groups(self, groups: Sequence[Sequence[int]], points: Floats) -> tuple[Floats, Floats]:
        """Box features and pair features of symbols. `points` are their places in the symbol space."""
        (order, firsts), boxes, group_min = _flattened(groups), self.boxes_of(groups), np.minimum.reduceat
        distances = group_min(group_min(self.distances[order][:, order], firsts), firsts, axis=1)
        return boxes.features(), _pair_features(boxes, distances, points @ points.T)


def _flattened(groups: Sequence[Sequence[int]]) -> tuple[Integers, Integers]:
    """The groups' strokes end to end, and where each group begins."""
    return np.concatenate(groups), np.cumsum([0, *map(len, groups[:-1])])


def _pair_features(boxes: Boxes, distances: Floats, similarity: Floats) -> Floats:
    """Shape (n, n, PAIR_FEATURES): how box j lies from box i, in units and again in the size of the smaller."""
    low, high, count = boxes.low, boxes.high, len(boxes)
    # Offsets between like corners, between opposite corners, and between centres.
    ends = np.hstack([low, high, low, high, boxes.centres])
    starts = np.hstack([low, high, high, low, boxes.centres])
    lengths = np.concatenate([ends - starts[:, None], distances[..., None]], axis=2)
    smaller = np.maximum(np.minimum.outer(boxes.sizes, boxes.sizes), _DOT_SIZE)
    logs = np.log(boxes.extents + _MIN_EXTENT)
    steps = np.arange(count) - np.arange(count)[:, None]
    order = [steps.clip(-_MAX_ORDER_STEP, _MAX_ORDER_STEP) / _MAX_ORDER_STEP, abs(steps) == 1, steps == 0]
    parts = [
        np.arcsinh(np.concatenate([2 * lengths, lengths * (3 / smaller)[..., None]], axis=2)) / 2,
        (logs - logs[:, None]) / 2,
        np.stack([*order, similarity], axis=2),
    ]
    return np.concatenate(parts, axis=2, dtype=np.float32)
