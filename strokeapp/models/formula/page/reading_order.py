"""Putting a page's regions in reading order: line by line, and where there are columns, column by column.

Lengths are in units of the median stroke size.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple, TypeAlias

import numpy as np

from strokeapp.engine.arrays import Integers
from strokeapp.models.formula.strokes.geometry import Boxes

_CORE_MARGIN, _MAX_OVERLAP = 0.4, 1.5
"""A region's core reaches this far beyond its middle strokes. Regions of one line can overlap sideways by this much."""
_MIN_GUTTER, _MIN_COLUMN_LINES, _MAX_COLUMN_DEPTH = 2.0, 2, 8
_ALIGNED_SHARE = 0.7


class _Place(NamedTuple):
    number: int
    left: float
    right: float
    top: float
    bottom: float
    """Of its core: the height of its middle strokes, which tall symbols do not stretch into the next line."""
    time: int
    """Its middle stroke's index."""

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def is_level_with(self, other: "_Place") -> bool:
        return self.top < other.bottom and other.top < self.bottom


_Places: TypeAlias = list[_Place]


def reading_order(groups: Sequence[Integers], is_mark: Sequence[bool], boxes: Boxes) -> list[int]:
    """The positions in `groups`, each of which has a region's ascending strokes. A mark follows the nearest other."""
    places = [_place(number, strokes, boxes) for number, strokes in enumerate(groups)]
    content = _in_order([place for place in places if not is_mark[place.number]] or places, _MAX_COLUMN_DEPTH)
    ranks = {place.number: (rank, 0) for rank, place in enumerate(content)}
    lefts, rights, middles = np.array([(place.left, place.right, place.middle) for place in content]).T
    for mark in (place for place in places if place.number not in ranks):
        gaps = np.maximum(lefts - mark.right, mark.left - rights).clip(min=0)
        ranks[mark.number] = (int(np.argmin(gaps + np.abs(middles - mark.middle))), 1)
    return sorted(ranks, key=ranks.__getitem__)


def _place(number: int, strokes: Integers, boxes: Boxes) -> _Place:
    heights, quarter = np.sort(boxes.centres[strokes, 1]).tolist(), len(strokes) // 4
    top, bottom = heights[quarter] - _CORE_MARGIN, heights[-1 - quarter] + _CORE_MARGIN
    left, right = float(boxes.low[strokes, 0].min()), float(boxes.high[strokes, 0].max())
    return _Place(number, left, right, top, bottom, int(strokes[len(strokes) // 2]))


def _in_order(places: _Places, depth: int) -> _Places:
    """Columns are sought within columns, down to this depth."""
    ordered: _Places = []
    for section, gutter in _sections(_bands(places)):
        left, right = [p for p in section if p.left < gutter], [p for p in section if p.left >= gutter]
        if depth and _are_columns(left, right):
            ordered += _in_order(left, depth - 1) + _in_order(right, depth - 1)
        else:
            ordered += _by_lines(section)
    return ordered


def _bands(places: _Places) -> list[_Places]:
    """From the top, cut wherever no core reaches across."""
    bands: list[_Places] = []
    bottom = -np.inf
    for place in sorted(places, key=lambda place: place.top):
        if place.top >= bottom:
            bands.append([])
        bands[-1].append(place)
        bottom = max(bottom, place.bottom)
    return bands


def _sections(bands: list[_Places]) -> Iterator[tuple[_Places, float]]:
    """Runs of bands that share an empty gutter, each with the gutter's middle. That is infinite if there is none."""
    start = 0
    while start < len(bands):
        first = [place for band in bands[start : start + 2] for place in band]
        edges = min(place.left for place in first), max(place.right for place in first)
        gutter, stop = _widest_gutter(first, *edges) or _widest_gutter(bands[start], *edges), start + 1
        while gutter and stop < len(bands) and (narrower := _widest_gutter(bands[stop], *gutter)):
            gutter, stop = narrower, stop + 1
        yield [place for band in bands[start:stop] for place in band], fmean(gutter) if gutter else np.inf
        start = stop


def _widest_gutter(places: _Places, left: float, right: float) -> tuple[float, float] | None:
    """The widest empty stretch between `left` and `right`, if it is wide enough."""
    gaps = []
    for place in sorted(places, key=lambda place: place.left):
        gaps.append((left, min(place.left, right)))
        left = max(left, place.right)
    start, stop = max([*gaps, (left, right)], key=lambda gap: gap[1] - gap[0])
    return (start, stop) if stop - start >= _MIN_GUTTER else None


def _are_columns(left: _Places, right: _Places) -> bool:
    """Lines that stand level across the gutter are rows, unless they were written one side after the other."""
    if min(len(_lines(left)), len(_lines(right))) < _MIN_COLUMN_LINES:
        return False
    on_right, lines = set(right), _lines(left + right)

    def crossings(places: _Places) -> int:
        return sum((one in on_right) != (other in on_right) for one, other in pairwise(places))

    by_lines = crossings([place for line in lines for place in line])
    if by_lines <= 2:  # One side lies above the other, or between two of its lines.
        return False
    shared_lines = sum(crossings(line) > 0 for line in lines)
    is_aligned = shared_lines >= _ALIGNED_SHARE * min(len(_lines(left)), len(_lines(right)))
    return not is_aligned or 2 * crossings(sorted(left + right, key=lambda place: place.time)) <= by_lines


def _by_lines(places: _Places) -> _Places:
    return [place for line in _lines(places) for place in line]


def _lines(places: _Places) -> list[_Places]:
    """A line grows to the right from its last region, so it can slope."""
    found: list[_Places] = []
    for band in _bands(places):
        lines: list[_Places] = []
        for place in sorted(band, key=lambda place: place.left):
            before = (line for line in lines if line[-1].right < place.left + _MAX_OVERLAP)
            if level := [line for line in before if line[-1].is_level_with(place)]:
                min(level, key=lambda line: abs(line[-1].middle - place.middle)).append(place)
            else:
                lines.append([place])
        found += sorted(lines, key=lambda line: fmean(place.middle for place in line))
    return found
