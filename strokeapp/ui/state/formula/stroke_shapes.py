"""Geometry for editing: detecting a scratch-out, finding strokes inside a loop, and splitting a symbol."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.polylines import resampled_rows
from strokeapp.ui.state.ink.sketch import Stroke, corners_of

_SWEEPS = 6
"""The fewest sweeps in a scratch-out. An m has as many, but is not written over other ink."""
_SWEEP_SHARE, _COVERED_SHARE, _MARGIN_SHARE = 0.4, 0.6, 0.12
_DIRECTIONS = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(4) * np.pi / 4])
_LEAST_LENGTH = 2.5
"""The shortest scratch-out, in diagonals of its bounding box. A wavy line is shorter."""
_SAMPLES = 24


def scratched_out(points: Floats, strokes: Sequence[Stroke]) -> list[Stroke]:
    """Return the strokes that `points` scratches out. The list is empty unless `points` is a zigzag."""
    low, high = points.min(axis=0), points.max(axis=0)
    margin = _MARGIN_SHARE * (high - low).max()
    length, diagonal = np.hypot(*np.diff(points, axis=0).T).sum(), np.hypot(*(high - low))
    if length <= _LEAST_LENGTH * diagonal:
        return []
    if max(_sweeps(points @ direction) for direction in _DIRECTIONS) < _SWEEPS:
        return []

    def covered(stroke: Stroke, slack: float) -> float:
        along = _evenly(stroke)
        return float(((along >= low - slack) & (along <= high + slack)).all(axis=1).mean())

    return [stroke for stroke in strokes if covered(stroke, margin) >= _COVERED_SHARE and covered(stroke, 0)]


def enclosed(loop: Floats, strokes: Sequence[Stroke]) -> list[Stroke]:
    """Return the strokes that lie mostly inside the loop, by the even-odd rule."""
    (x0, y0), (x1, y1) = loop.T, np.roll(loop, -1, axis=0).T

    def inside(stroke: Stroke) -> float:
        x, y = _evenly(stroke).T[..., None]
        straddles = (y0 > y) != (y1 > y)
        heights = np.where(y1 == y0, 1, y1 - y0)  # A level edge straddles nothing, so any height will do.
        crossing_x = x0 + (y - y0) * (x1 - x0) / heights
        crossings_to_the_right = (straddles & (x < crossing_x)).sum(axis=1)
        return float((crossings_to_the_right % 2).mean())

    low, high = loop.min(axis=0), loop.max(axis=0)
    return [stroke for stroke in strokes if _box_meets(stroke, low, high) and inside(stroke) >= _COVERED_SHARE]


def passes_through(stroke: Stroke, low: Floats, high: Floats) -> bool:
    """Whether the stroke enters the box with these corners. Each segment is judged by its own box."""
    if not _box_meets(stroke, low, high):
        return False
    starts, ends = stroke.positions, np.vstack([stroke.positions[1:], stroke.positions[-1:]])
    return bool(((np.minimum(starts, ends) <= high) & (np.maximum(starts, ends) >= low)).all(axis=1).any())


def parts(strokes: Sequence[Stroke]) -> list[list[Stroke]]:
    """Split two or more strokes at every horizontal gap. If there is none, split where the pen jumped furthest."""
    columns: list[list[Stroke]] = []
    for stroke in sorted(strokes, key=lambda stroke: stroke.corners[0, 0]):
        if columns and stroke.corners[0, 0] <= corners_of(columns[-1])[1, 0]:
            columns[-1].append(stroke)
        else:
            columns.append([stroke])
    if len(columns) > 1:
        return columns
    cut = 1 + int(np.argmax([distance([before], [after]) for before, after in pairwise(strokes)]))
    return [list(strokes[:cut]), list(strokes[cut:])]


def distance(first: Sequence[Stroke], second: Sequence[Stroke]) -> float:
    """Return the approximate distance between the nearest points of two groups of strokes."""
    ours, theirs = (np.concatenate([_evenly(stroke) for stroke in group]) for group in (first, second))
    return float(np.linalg.norm(ours[:, None] - theirs, axis=2).min())


def _box_meets(stroke: Stroke, low: Floats, high: Floats) -> bool:
    (left, top), (right, bottom) = stroke.corners.tolist()
    return bool(left <= high[0] and right >= low[0] and top <= high[1] and bottom >= low[1])


def _evenly(stroke: Stroke) -> Floats:
    return resampled_rows(stroke.positions, _SAMPLES)


def _sweeps(values: Floats) -> int:
    """Count the runs that cover a large part of the values' range, in alternating directions."""
    least, count, heading = _SWEEP_SHARE * float(np.ptp(values)), 0, 0
    low = high = float(values[0])
    for value in values.tolist():
        low, high = min(low, value), max(high, value)
        turns_up = heading <= 0 and value - low > least
        turns_down = heading >= 0 and high - value > least
        if turns_up or turns_down:
            count += 1
            heading = 1 if turns_up else -1
            low = high = value
    return count
