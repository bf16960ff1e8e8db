"""Splitting ink into lines, and a long line into chunks that are small enough to read at once.

Lengths are in units of the median stroke size.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers
from strokeapp.models.formula.strokes.geometry import Boxes

MAX_CHUNK_STROKES = 72
"""The time to read a chunk grows with the square of its strokes."""

_WIDE_GAP = 2.5
"""An empty band this high always separates two lines, unless a fraction spans it."""
_NARROW_GAP, _FULL_LINE_STROKES = 1.0, 9
"""A band this high is enough if each side has this many strokes, which is more than a sum's limit has."""

_MIN_BAR_ASPECT = 2.0
_FRACTION_REACH = 1.2
"""No cut is made this near to a fraction's bar."""
_ROW_GAP, _ROW_GAP_PER_LENGTH, _LONG_BAR = 1.0, 0.1, 10
"""A numerator or denominator is at most this far from its bar. The limit grows with the bar's length, up to a point."""

_STROKES_PER_CROSSING = 30
"""Between close lines, one stroke in this many may cross the cut, as a descender does."""
_MIN_CENTRE_STEP = 0.25
_MIN_LINE_STROKES, _MIN_LINE_DIVISOR, _ENOUGH_LINE_STROKES = 3, 6, 12
"""Each side of a cut between close lines needs a sixth of the strokes, but at least 3, and 12 always suffice."""
_MAX_GAP_REWARD = 0.5


class _Cuts(NamedTuple):
    """The n − 1 places to cut n boxes apart along one axis. Cut k lies between `order[k]` and `order[k + 1]`."""

    order: Integers
    """The boxes, sorted by their centres."""
    centres: Floats
    """In that order."""
    gaps: Floats
    """The empty width at each cut. It is negative where boxes overlap."""
    crossings: Integers
    """How many boxes reach across each cut."""

    @property
    def smaller_sides(self) -> Integers:
        """How many boxes lie on the smaller side of each cut."""
        before = np.arange(1, len(self.order))
        return np.minimum(before, len(self.order) - before)


def split_into_chunks(boxes: Boxes, together: Collection[Collection[int]] = ()) -> list[list[list[int]]]:
    """The lines from the top, each as chunks from the left, each as ascending stroke indices.

    No cut separates the strokes of a group in `together`.
    """
    low, high = boxes.low.copy(), boxes.high.copy()
    for strokes in map(list, together):
        low[strokes], high[strokes] = low[strokes].min(axis=0), high[strokes].max(axis=0)
    page = Boxes(low, high)
    return [_rejoined(_chunks(page, line), together) for line in _lines(page, np.arange(len(page)))]


def _rejoined(chunks: list[Integers], together: Collection[Collection[int]]) -> list[list[int]]:
    """A group can be larger than a chunk. The chunks that it spans become one."""
    joined = [chunk.tolist() for chunk in chunks]
    for group in map(set, together if len(chunks) > 1 else ()):
        if spanned := [number for number, chunk in enumerate(joined) if not group.isdisjoint(chunk)]:
            span = slice(spanned[0], spanned[-1] + 1)
            joined[span] = [sorted(stroke for chunk in joined[span] for stroke in chunk)]
    return joined


def _lines(page: Boxes, strokes: Integers) -> list[Integers]:
    if len(strokes) == 1:
        return [strokes]
    boxes = page.take(strokes)
    cuts = _cuts(boxes, axis=1)
    is_allowed = ~_is_inside_fraction(cuts, boxes)
    min_gaps = np.where(cuts.smaller_sides >= _FULL_LINE_STROKES, _NARROW_GAP, _WIDE_GAP) * boxes.unit
    chosen = np.flatnonzero(is_allowed & (cuts.gaps > min_gaps)).tolist()
    if not chosen and len(strokes) > MAX_CHUNK_STROKES:
        chosen = _cut_between_close_lines(cuts, is_allowed, boxes.unit)
    if not chosen:
        return [strokes]
    parts = np.split(cuts.order, np.add(chosen, 1))
    return [line for part in parts for line in _lines(page, strokes[np.sort(part)])]


def _is_inside_fraction(cuts: _Cuts, boxes: Boxes) -> Flags:
    """Whether each cut would separate a fraction's bar from its numerator or denominator."""
    centres_above, centres_below = cuts.centres[:-1], cuts.centres[1:]
    reach = _FRACTION_REACH * boxes.unit
    is_inside = np.zeros(len(cuts.gaps), dtype=bool)
    for bar_y in boxes.centres[_is_fraction_bar(boxes), 1]:
        is_inside |= (centres_below > bar_y - reach) & (centres_above < bar_y + reach)
    return is_inside


def _cut_between_close_lines(cuts: _Cuts, is_allowed: Flags, unit: float) -> list[int]:
    """The best cut where no band is empty enough, or none. Limits and matrix rows are too small, or are crossed."""
    count, sides = len(cuts.order), cuts.smaller_sides
    is_seldom_crossed = cuts.crossings <= sides // _STROKES_PER_CROSSING
    is_step = np.diff(cuts.centres) > _MIN_CENTRE_STEP * unit
    min_side = max(_MIN_LINE_STROKES, min(count // _MIN_LINE_DIVISOR, _ENOUGH_LINE_STROKES))
    is_usable = is_allowed & is_seldom_crossed & is_step & (sides >= min_side)
    if not is_usable.any():
        return []
    evenness = sides / count
    quality = np.minimum(cuts.gaps / unit, _MAX_GAP_REWARD) + evenness - cuts.crossings
    return [int(np.argmax(np.where(is_usable, quality, -np.inf)))]


def _chunks(page: Boxes, strokes: Integers) -> list[Integers]:
    if len(strokes) <= MAX_CHUNK_STROKES:
        return [strokes]
    boxes = page.take(strokes)
    cuts = _cuts(boxes, axis=0)
    quality = cuts.gaps / boxes.unit - cuts.crossings
    chunks, start = [], 0
    # Cut from the left, so that more ink at the end leaves the earlier chunks as they were.
    while len(strokes) - start > MAX_CHUNK_STROKES:
        earliest = start + MAX_CHUNK_STROKES // 2
        stop = earliest + int(np.argmax(quality[earliest : start + MAX_CHUNK_STROKES])) + 1
        chunks.append(strokes[np.sort(cuts.order[start:stop])])
        start = stop
    return [*chunks, strokes[np.sort(cuts.order[start:])]]


def _cuts(boxes: Boxes, axis: int) -> _Cuts:
    """For two boxes or more."""
    order = np.argsort(boxes.centres[:, axis], kind="stable")
    low, high, centres = (values[order, axis] for values in (boxes.low, boxes.high, boxes.centres))
    end_of_earlier = np.maximum.accumulate(high)[:-1]
    start_of_later = np.minimum.accumulate(low[::-1])[::-1][1:]
    gaps = start_of_later - end_of_earlier
    middles = (centres[:-1] + centres[1:]) / 2
    begun, ended = np.searchsorted(np.sort(low), middles), np.searchsorted(np.sort(high), middles, side="right")
    return _Cuts(order, centres, gaps, np.where(gaps > 0, 0, np.maximum(begun - ended, 1)))


def _is_fraction_bar(boxes: Boxes) -> Flags:
    """Whether each box is flat, with ink that is not flat close above it and close below it."""
    found = np.zeros(len(boxes), dtype=bool)
    x, y = boxes.centres.T
    widths, heights = boxes.extents.T
    is_flat = widths > _MIN_BAR_ASPECT * heights
    for bar in np.flatnonzero(is_flat):
        is_in_span = (x > boxes.low[bar, 0]) & (x < boxes.high[bar, 0]) & ~is_flat
        gaps_above, gaps_below = y[bar] - boxes.high[is_in_span, 1], boxes.low[is_in_span, 1] - y[bar]
        max_gap = boxes.unit * (_ROW_GAP + _ROW_GAP_PER_LENGTH * min(widths[bar] / boxes.unit, _LONG_BAR))
        found[bar] = all(((gaps > 0) & (gaps < max_gap)).any() for gaps in (gaps_above, gaps_below))
    return found
