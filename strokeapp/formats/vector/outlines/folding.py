"""The middle line of a stroke's outline, found by folding the outline in two.

A program draws an outline up one side of the stroke and back down the other. Folding pairs each point with the one
opposite it, in order, so that the pairs are as close as can be. The middles of the pairs are the pen's path, even
where it crosses or retraces itself.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Floats, Integers, Points

_SAMPLE_COUNTS = (16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768)
"""Outlines with the same count are folded together. The work is the count's square."""
_SAMPLES_PER_WIDTH = 1.7
_CELLS_AT_ONCE = 16_000_000
_INWARD_WIDTHS = 0.25
"""Best of 0 to 0.5 on outlines made from the training notebooks' strokes."""
_CAP_WIDTHS, _MAX_CAP_PAIRS = 0.65, 16
"""A round cap reaches half a width from the end of the line, and a square one's corners 0.71."""
_MAX_PAIR_WIDTHS = 2.5
_BOTH, _LEFT, _RIGHT = range(3)
"""Which sides advance from one pair to the next."""


class Fold(NamedTuple):
    points: Points
    width: float
    starts_at_tip: bool
    """The outline starts where the line does. If not, the line's direction is unknown."""


def middle_lines(contours: Sequence[Points], widths: Sequence[float]) -> list[Fold | None]:
    """None for a contour that branches, and so is not the outline of one line. `widths` are estimates."""
    by_count = defaultdict(list)
    for index, (contour, width) in enumerate(zip(contours, widths, strict=True)):
        wanted = _SAMPLES_PER_WIDTH * polylines.length(contour)
        by_count[next((n for n in _SAMPLE_COUNTS if n * width >= wanted), _SAMPLE_COUNTS[-1])].append(index)
    folds: list[Fold | None] = [None] * len(contours)
    for count, indices in by_count.items():
        batch_size = _CELLS_AT_ONCE // count**2
        for first in range(0, len(indices), batch_size):
            batch = indices[first : first + batch_size]
            rings = np.array([polylines.resampled(contours[index], count + 1)[:-1] for index in batch])
            pairs = _pairs(_moved_inwards(rings, np.array([widths[index] for index in batch])))
            for index, ring, (left, right) in zip(batch, rings, pairs, strict=True):
                folds[index] = _fold(contours[index], ring, left, right, widths[index])
    return folds


def _moved_inwards(rings: Points, widths: Floats) -> Points:
    """Points move towards the middle line, so that opposite sides are nearer than two passes along the same side."""
    rings = rings - rings[:, :1]
    tangents = np.roll(rings, -1, axis=1) - np.roll(rings, 1, axis=1)
    orientations = np.sign((rings.conj() * tangents).imag.sum(axis=1))
    normals = 1j * tangents / (np.abs(tangents).mean(axis=1, keepdims=True) + 1e-30)
    return np.asarray(rings + _INWARD_WIDTHS * (orientations * widths)[:, None] * normals)


def _pairs(rings: Points) -> list[tuple[Integers, Integers]]:
    """For each row, the indices of its left and right points, from one tip to the other. Right ones exceed the count.

    The cost of folding an arc is the distance between its ends plus that of the cheapest arc just inside it.
    """
    rows, count = rings.shape
    twice = np.tile(rings, 2).astype(np.complex64)
    moves = np.zeros((count + 1, rows, count), dtype=np.int8)
    # The last column repeats the first, since arcs wrap round.
    shorter, shortest = np.zeros((2, rows, count + 1), dtype=np.float32)
    for span in range(1, count + 1):
        distances = np.abs(twice[:, :count] - twice[:, span : span + count])
        both, left, right = shortest[:, 1:] + distances, shorter[:, 1:], shorter[:, :-1]
        one_side = np.minimum(left, right)
        moves[span] = (one_side < both) * (np.int8(_LEFT) + (right < left))
        shortest[:, :-1] = np.minimum(both, one_side) + distances
        shortest[:, -1] = shortest[:, 0]
        shorter, shortest = shortest, shorter

    lefts, spans = [shorter[:, :-1].argmin(axis=1)], [np.full(rows, count)]
    while (is_open := spans[-1] > 1).any():
        move = moves[spans[-1], np.arange(rows), lefts[-1] % count]
        lefts.append(lefts[-1] + is_open * (move != _RIGHT))
        spans.append(spans[-1] - is_open * (1 + (move == _BOTH)))
    steps = (np.array(spans) > 1).sum(axis=0) + 1
    return [
        (left[:step], (left + span)[:step])
        for left, span, step in zip(np.transpose(lefts), np.transpose(spans), steps, strict=True)
    ]


def _fold(contour: Points, ring: Points, left: Integers, right: Integers, estimated_width: float) -> Fold | None:
    count = len(ring)
    spacing = polylines.length(ring) / (count - 1)
    left_points, right_points = ring[left % count], ring[right % count]
    middles, chords = (left_points + right_points) / 2, np.abs(left_points - right_points)
    width = max(estimated_width, float(np.partition(chords, len(chords) // 4)[len(chords) // 4]))

    # A long chord across a wide part of the stroke has room round its middle. One along a branch has none.
    is_long = chords > _MAX_PAIR_WIDTHS * width + 2 * spacing
    has_branch = is_long.any() and (np.abs(middles[is_long, None] - ring).min(axis=1) < chords[is_long] / 5).any()
    # Only merging makes branches, and merging leaves no loops.
    if has_branch and not polylines.has_loops(contour):
        return None

    from_first_tip, from_last_tip = (count - right + left) * spacing / 2, (right - left) * spacing / 2
    first = _cap_end(left_points, right_points)
    last = len(middles) - 1 - _cap_end(left_points[::-1], right_points[::-1])
    if first >= last:
        return Fold(ring.mean(keepdims=True), width, True)
    points = polylines.smoothed(middles[first : last + 1])

    # The outline's first point is in the pair at which one side passes index 0.
    passed = np.flatnonzero((left >= count) | (right <= count) | (left == 0))
    start = passed[0] if len(passed) else len(middles) - 1
    to_first, to_last = from_first_tip[start], from_last_tip[start]
    starts_at_tip = min(to_first, to_last) <= 2 * (width + spacing)
    return Fold(points if to_first <= to_last else points[::-1], width, bool(starts_at_tip))


def _cap_end(left: Points, right: Points) -> int:
    """The pair at which the pen stopped: the last one with all the outline before it close round its middle."""
    left, right = left[:_MAX_CAP_PAIRS], right[:_MAX_CAP_PAIRS]
    middles = ((left + right) / 2)[:, None]
    reaches = np.tril(np.maximum(np.abs(left - middles), np.abs(right - middles))).max(axis=1)
    return int(np.flatnonzero(reaches <= _CAP_WIDTHS * np.abs(left - right))[-1])
