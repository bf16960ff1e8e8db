"""Draw a glyph's part in one of the many possible ways: join its lines into strokes, and ink its dots and areas."""

from itertools import combinations

import numpy as np

from strokeapp.engine.polylines import length
from tools.symbol_synthesis.centrelines import Centreline, GlyphPart
from tools.symbol_synthesis.fonts import EM
from tools.symbol_synthesis.shapes import Shape, Stroke, box_of

_SERIF_LENGTH = 0.13 * EM
_MAX_SERIF_SHARE = 0.2
"""Of the part's longest line."""
_HEADING_POINTS, _CHORD_POINTS = 6, 3
"""Directions are measured over this many points: at the end of a line, and on each side of a corner."""
_MIN_CORNER, _MAX_TURN_AT_FORK, _TURN_DEVIATION = 1.0, 2.1, 0.25
"""In radians."""
_LIFT_PROBABILITIES = (0, 0.15, 0.6)
"""That the pen lifts at a sharp corner. Each part gets one of them."""
_HATCHED_SHARE, _CROSS_HATCHED_SHARE = 0.88, 0.35
_MAX_ZIGZAGS = 3
_TAP_BELOW, _TICK_BELOW, _RING_BELOW = 0.4, 0.6, 0.8
"""Cumulative probabilities of the kinds of dot. The rest are blots."""

LineEnd = tuple[int, int]
"""A line's index, and 0 for its start or −1 for its end."""


def trace_part(part: GlyphPart, random: np.random.Generator) -> Shape:
    if part.dot is not None:
        return [_dot(part.dot, random)]
    lift_probability = random.choice(_LIFT_PROBABILITIES)
    strokes = []
    for stroke in _joined(part.lines, random):
        strokes += _split_at_corners(stroke, lift_probability, random)
    if part.areas:
        strokes += [_opened(outline, random) for outline in part.areas]
        if random.random() < _HATCHED_SHARE:
            directions = 2 if random.random() < _CROSS_HATCHED_SHARE else 1
            for _ in range(directions):
                strokes += _hatching(part.areas, random)
    return strokes


def _dot(place: complex, random: np.random.Generator) -> Stroke:
    """Return a tap, a tick, a small ring or a small blot."""
    kind = random.random()
    if kind < _TAP_BELOW:
        return np.array([place])
    if kind < _TICK_BELOW:
        return place + np.array([0, 0.03 * EM * complex(*random.normal(size=2))])
    turns = np.linspace(0, 1 if kind < _RING_BELOW else random.uniform(2, 4), 24)
    outer_radius, start = random.uniform(0.025, 0.07) * EM, random.random()
    radii = outer_radius * (1 - 0.2 * turns)
    return place + radii * np.exp(-2j * np.pi * (turns + start))


def _joined(lines: list[Centreline], random: np.random.Generator) -> Shape:
    """Join lines end to end into strokes."""
    lines = _without_serifs(lines, _SERIF_LENGTH * random.uniform(0, 1.2))
    junctions: dict[int, list[LineEnd]] = {}
    for index, line in enumerate(lines):
        junctions.setdefault(line.start, []).append((index, 0))
        junctions.setdefault(line.end, []).append((index, -1))
    onward = _continuations(lines, list(junctions.values()), random)
    # Start at free ends, so that only closed loops are left for the others.
    starts = sorted((end for ends in junctions.values() for end in ends), key=lambda end: end in onward)
    strokes, drawn = [], set()
    for start in starts:
        pieces, end = [], start
        while end is not None and end[0] not in drawn:
            index, side = end
            drawn.add(index)
            pieces.append(_points_from(lines, end))
            other_side = -1 - side
            end = onward.get((index, other_side))
        if pieces:
            stroke = np.concatenate(pieces)
            strokes.append(_opened(stroke, random) if start in onward else stroke)
    return strokes


def _continuations(
    lines: list[Centreline], junctions: list[list[LineEnd]], random: np.random.Generator
) -> dict[LineEnd, LineEnd]:
    """Pair the line ends at each junction. The pen usually takes the straightest way on."""

    def turn(first: LineEnd, second: LineEnd) -> float:
        arrival, departure = (_points_from(lines, end)[:_HEADING_POINTS] for end in (first, second))
        inwards, outwards = arrival[0] - arrival[-1], departure[-1] - departure[0]
        return abs(np.angle(inwards * np.conj(outwards)))

    onward: dict[LineEnd, LineEnd] = {}
    for ends in junctions:
        pairs = [(turn(a, b) + random.normal(0, _TURN_DEVIATION), a, b) for a, b in combinations(ends, 2)]
        for angle, a, b in sorted(pairs):
            if a not in onward and b not in onward and (len(ends) == 2 or angle < _MAX_TURN_AT_FORK):
                onward[a], onward[b] = b, a
    return onward


def _points_from(lines: list[Centreline], end: LineEnd) -> Stroke:
    index, side = end
    return lines[index].points[::-1] if side else lines[index].points


def _without_serifs(lines: list[Centreline], max_length: float) -> list[Centreline]:
    ends = [end for line in lines for end in (line.start, line.end)]
    longest = max((length(line.points) for line in lines), default=0)

    def is_serif(line: Centreline) -> bool:
        has_one_free_end = (ends.count(line.start) == 1) != (ends.count(line.end) == 1)
        return has_one_free_end and length(line.points) < min(max_length, _MAX_SERIF_SHARE * longest)

    return [line for line in lines if not is_serif(line)]


def _opened(loop: Stroke, random: np.random.Generator) -> Stroke:
    """Start a closed line near its top, and end it a little before or after that point."""
    tilted = loop * np.exp(1j * random.normal(0.3, 0.8))
    start = int(np.argmin(tilted.imag))
    turns = random.normal(1.02, 0.03)
    count = max(round(len(loop) * turns), 2)
    return loop[(start + np.arange(count)) % len(loop)]


def _split_at_corners(stroke: Stroke, probability: float, random: np.random.Generator) -> Shape:
    reach = _CHORD_POINTS
    if not probability or len(stroke) < 6 * reach:
        return [stroke]
    chords = stroke[reach:] - stroke[:-reach]
    before, after = chords[:-reach], chords[reach:]
    turns = np.abs(np.angle(after * before.conj()))  # turns[n] is at stroke[n + reach].
    cuts = [0]
    for place in np.flatnonzero(turns > _MIN_CORNER):
        nearby = turns[max(place - reach, 0) : place + reach + 1]
        has_room = cuts[-1] + reach < place < len(turns) - reach
        if turns[place] == nearby.max() and has_room and random.random() < probability:
            cuts.append(place + reach)
    return [stroke[start : stop + 1] for start, stop in zip(cuts, [*cuts[1:], len(stroke)], strict=True)]


def _hatching(outlines: Shape, random: np.random.Generator) -> Shape:
    """Fill an area with zigzags from edge to edge, in a random direction."""
    direction = np.exp(1j * random.normal(-0.9, 0.7))
    turned = [outline / direction for outline in outlines]
    box = box_of(turned)
    starts, stops = np.concatenate(turned), np.concatenate([np.roll(outline, -1) for outline in turned])
    heights = np.linspace(box.top, box.bottom, random.integers(9, 26))
    zigzags: list[list[complex]] = [[] for _ in range(_MAX_ZIGZAGS)]
    for row, y in enumerate(heights[1:-1]):
        is_crossing = (starts.imag < y) != (stops.imag < y)
        spans = np.sort(starts.real[is_crossing]).reshape(-1, 2)
        for zigzag, (left, right) in zip(zigzags, spans, strict=False):
            near, far = (right, left) if row % 2 else (left, right)
            inset = random.normal(0.08, 0.08) * (far - near)
            zigzag.append(complex(near + inset, y + random.normal(0, 0.02 * box.height)))
    return [np.array(zigzag) * direction for zigzag in zigzags if len(zigzag) > 2]
