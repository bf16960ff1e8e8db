"""Choosing the strokes that each stroke of a page is compared with. Their number is fixed, so the cost is linear.

Page weights depend on every number here. Lengths are in units of the median stroke size.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.formula.strokes.geometry import Boxes

_ORDER_STEPS = (-2, -1, 1, 2)
_NEAREST_RANKS, _LEVEL_RANKS, _UPRIGHT_RANKS = tuple(range(8)), (0, 1, 3, 6), (0, 2)
"""Which strokes are taken, counted from the nearest that is not yet taken. Skipping some gives a wider view."""
NEIGHBOURS = len(_ORDER_STEPS) + len(_NEAREST_RANKS) + 2 * len(_LEVEL_RANKS) + 2 * len(_UPRIGHT_RANKS)

_TILE_STROKES, _STROKES_ROUND_TILE, _CANDIDATES = 256, 640, 96
_ACROSS_WEIGHT = 0.3
"""Candidates are sought farther along a line than across the lines."""
_CENTRE_WEIGHT, _MAX_CENTRE_DISTANCE = 0.3, 4
"""Centres order the boxes that overlap. The bound keeps a long bar near to the strokes at its ends."""
_MAX_LEVEL_GAP, _SIDEWAYS_WEIGHT = 0.7, 2


class _Offsets(NamedTuple):
    """Where each of some strokes' candidates lies. Every shape is (strokes, candidates)."""

    gap_x: Floats
    gap_y: Floats
    """Between the boxes, and 0 where they overlap."""
    right: Floats
    down: Floats
    """From centre to centre."""


def neighbours_of(boxes: Boxes) -> Integers:
    """Shape (NEIGHBOURS, n): the strokes written next to each, its nearest, and some on each of its four sides.

    Where there are too few, a stroke is its own neighbour.
    """
    own = np.arange(len(boxes))
    in_order = np.add.outer(_ORDER_STEPS, own)
    neighbours = np.empty((NEIGHBOURS, len(boxes)), dtype=np.int64)
    neighbours[: len(in_order)] = np.where((in_order >= 0) & (in_order < len(boxes)), in_order, own)
    for tile in _tiles(boxes, own):
        neighbours[len(in_order) :, tile] = _by_place(boxes, tile, _candidates(boxes, tile)).T
    return neighbours


def _tiles(boxes: Boxes, strokes: Integers) -> Iterator[Integers]:
    """Halve the strokes along their longer side until few are left, as a k-d tree does."""
    if len(strokes) <= _TILE_STROKES:
        yield strokes
        return
    centres = boxes.centres[strokes] * (_ACROSS_WEIGHT, 1)
    order = np.argsort(centres[:, np.ptp(centres, axis=0).argmax()], kind="stable")
    for half in np.array_split(strokes[order], 2):
        yield from _tiles(boxes, half)


def _candidates(boxes: Boxes, tile: Integers) -> Integers:
    """For each stroke of the tile, the nearest among those that lie in or round the tile."""
    centres = boxes.centres[tile]
    gaps = np.maximum(boxes.low - centres.max(axis=0), centres.min(axis=0) - boxes.high).clip(min=0)
    around = _smallest(gaps @ np.array([_ACROSS_WEIGHT, 1]), _STROKES_ROUND_TILE)
    offsets = _offsets(boxes, tile, around[None])
    return around[_smallest(_distances(offsets, across=_ACROSS_WEIGHT, down=1), _CANDIDATES)]


def _by_place(boxes: Boxes, tile: Integers, candidates: Integers) -> Integers:
    offsets, half_heights = _offsets(boxes, tile, candidates), boxes.extents[tile, 1:] / 2
    level = _distances(offsets, across=1, down=_SIDEWAYS_WEIGHT)
    upright = _distances(offsets, across=_SIDEWAYS_WEIGHT, down=1)
    is_level = offsets.gap_y < _MAX_LEVEL_GAP
    searches = (
        (_distances(offsets, across=1, down=1), True, _NEAREST_RANKS),
        (level, is_level & (offsets.right < 0), _LEVEL_RANKS),
        (level, is_level & (offsets.right >= 0), _LEVEL_RANKS),
        (upright, offsets.down < -half_heights, _UPRIGHT_RANKS),
        (upright, offsets.down > half_heights, _UPRIGHT_RANKS),
    )
    is_free = np.abs(candidates - tile[:, None]) > max(_ORDER_STEPS)
    rows, found = np.arange(len(tile))[:, None], []
    for distances, is_in_direction, ranks in searches:
        is_open = is_free & is_in_direction
        order = np.argsort(np.where(is_open, distances, np.inf), axis=1)
        columns = order.take(ranks, axis=1, mode="clip")
        is_found = np.less(ranks, is_open.sum(axis=1, keepdims=True))
        found.append(np.where(is_found, candidates[rows, columns], tile[:, None]))
        is_free[rows, columns] &= ~is_found
    return np.hstack(found)


def _offsets(boxes: Boxes, strokes: Integers, candidates: Integers) -> _Offsets:
    right, down = (axis[candidates] - axis[strokes, None] for axis in boxes.centres.T)
    reach_x, reach_y = (axis[candidates] + axis[strokes, None] for axis in boxes.extents.T / 2)
    return _Offsets(np.maximum(np.abs(right) - reach_x, 0), np.maximum(np.abs(down) - reach_y, 0), right, down)


def _distances(offsets: _Offsets, across: float, down: float) -> Floats:
    between_centres = np.minimum(across * np.abs(offsets.right) + down * np.abs(offsets.down), _MAX_CENTRE_DISTANCE)
    return np.asarray(across * offsets.gap_x + down * offsets.gap_y + _CENTRE_WEIGHT * between_centres)


def _smallest(values: Floats, count: int) -> Integers:
    """The indices of at most `count` smallest values along the last axis, in no order."""
    return np.argpartition(values, min(count, values.shape[-1]) - 1)[..., :count]
