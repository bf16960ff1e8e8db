"""Cutting a page into lines, and a long line into stretches, each small enough to be read at once."""

from collections.abc import Collection

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers
from strokeapp.models.formula.strokes.geometry import Boxes

_LARGEST = 72
"""Strokes in a stretch. Reading costs the square of it."""
_CLEAR_GAP = 2.5
"""In units. A band this empty always parts two lines, unless a fraction's bar lies along it."""
_LINE_GAP, _FULL_LINE = 1.0, 9
"""A narrower band does, where more strokes than a limit has lie on each side."""
_LEAST_BAR = 2.0
_LEAST_LINE = 3


def regions(boxes: Boxes, together: Collection[Collection[int]] = ()) -> list[list[Integers]]:
    """The lines from the top, each as stretches from the left, each as ascending indices of strokes."""
    low, high = boxes.low.copy(), boxes.high.copy()
    for strokes in map(list, together):
        low[strokes], high[strokes] = low[strokes].min(axis=0), high[strokes].max(axis=0)
    page = Boxes(low, high)
    return [_stretches(page, line) for line in _lines(page, np.arange(len(page)))]


def _lines(page: Boxes, strokes: Integers) -> list[Integers]:
    boxes = page.take(strokes)
    order, gaps, crossings = _cuts(boxes, axis=1)
    if not len(gaps):
        return [strokes]
    unit, centres = boxes.unit, boxes.centres[order, 1]
    # Ink that a cut would part from a bar above or below it is a fraction's row.
    is_bar = _has_rows(boxes)
    held = np.zeros(len(gaps), dtype=bool)
    for bar in np.flatnonzero(is_bar):
        held |= (centres[1:] > boxes.centres[bar, 1] - 1.2 * unit) & (centres[:-1] < boxes.centres[bar, 1] + 1.2 * unit)
    counts = np.minimum(np.arange(1, len(strokes)), np.arange(len(strokes) - 1, 0, -1))
    cuts = np.flatnonzero((gaps > np.where(counts >= _FULL_LINE, _LINE_GAP, _CLEAR_GAP) * unit) & ~held)
    if not len(cuts) and len(strokes) > _LARGEST:
        # Close lines. Limits and matrix rows are few strokes, or are spanned by others.
        is_thin = (crossings <= counts // 30) & (np.diff(centres) > 0.25 * unit) & ~held
        if (usable := is_thin & (counts >= max(_LEAST_LINE, min(len(strokes) // 6, 12)))).any():
            evenness = counts / len(strokes)
            cuts = np.array([np.argmax(np.where(usable, np.minimum(gaps / unit, 0.5) + evenness - crossings, -np.inf))])
    if not len(cuts):
        return [strokes]
    return [line for part in np.split(order, cuts + 1) for line in _lines(page, strokes[np.sort(part)])]


def _stretches(page: Boxes, strokes: Integers) -> list[Integers]:
    if len(strokes) <= _LARGEST:
        return [strokes]
    boxes = page.take(strokes)
    order, gaps, crossings = _cuts(boxes, axis=0)
    stretches, start = [], 0
    # From the left, so that more ink at the end leaves the earlier stretches as they were.
    while len(strokes) - start > _LARGEST:
        near = slice(start + _LARGEST // 2, start + _LARGEST)
        stop = near.start + 1 + int(np.argmax(gaps[near] / boxes.unit - crossings[near]))
        stretches.append(strokes[np.sort(order[start:stop])])
        start = stop
    return [*stretches, strokes[np.sort(order[start:])]]


def _cuts(boxes: Boxes, axis: int) -> tuple[Integers, Floats, Integers]:
    """The boxes in order along an axis; and between each two, the empty width, and how many boxes reach across."""
    order = np.argsort(boxes.centres[:, axis], kind="stable")
    low, high, centres = (values[order, axis] for values in (boxes.low, boxes.high, boxes.centres))
    gaps = np.minimum.accumulate(low[::-1])[-2::-1] - np.maximum.accumulate(high)[:-1] if len(low) > 1 else low[:0]
    middles = (centres[:-1] + centres[1:]) / 2
    crossings = np.searchsorted(np.sort(low), middles) - np.searchsorted(np.sort(high), middles, side="right")
    return order, gaps, np.where(gaps > 0, 0, np.maximum(crossings, 1))


def _has_rows(boxes: Boxes) -> Flags:
    """Whether each box is a bar with ink that is no bar close above it, and close below it."""
    found = np.zeros(len(boxes), dtype=bool)
    x, y = boxes.centres.T
    is_flat = boxes.extents[:, 0] > _LEAST_BAR * boxes.extents[:, 1]
    for bar in np.flatnonzero(is_flat):
        over = (x > boxes.low[bar, 0]) & (x < boxes.high[bar, 0]) & ~is_flat
        above, below = y[bar] - boxes.high[over, 1], boxes.low[over, 1] - y[bar]
        reach = boxes.unit * (1 + 0.1 * min(boxes.extents[bar, 0] / boxes.unit, 10))
        found[bar] = all(((distances > 0) & (distances < reach)).any() for distances in (above, below))
    return found
