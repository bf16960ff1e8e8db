"""One of the many ways to draw a glyph's parts: which lines make a stroke, and how dots and areas are inked."""

from itertools import combinations

import numpy as np

from tools.symbol_synthesis.centrelines import Line, Part
from tools.symbol_synthesis.fonts import EM
from tools.symbol_synthesis.shapes import Box, Shape, Stroke, length

_SERIF = 0.13 * EM
_HEADING_POINTS = 6
_CORNER = 1.0
"""In radians."""

End = tuple[int, int]
"""A line's index, and 0 for its start or −1 for its end."""


def traced(part: Part, random: np.random.Generator) -> Shape:
    if part.dot is not None:
        return [dot(part.dot, EM, random)]
    lifting = random.choice([0, 0.15, 0.6])
    strokes = [piece for stroke in _joined(part.lines, random) for piece in _split(stroke, lifting, random)]
    if part.areas:
        strokes += [_opened(outline, random) for outline in part.areas]
        if random.random() < 0.88:
            strokes += _hatching(part.areas, random)
    return strokes


def dot(place: complex, em: float, random: np.random.Generator) -> Stroke:
    """A tap, a tick, a small ring or a small blot."""
    kind = random.random()
    if kind < 0.4:
        return np.array([place])
    if kind < 0.6:
        return place + np.array([0, 0.03 * em * complex(*random.normal(size=2))])
    turns = np.linspace(0, 1 if kind < 0.8 else random.uniform(2, 4), 24)
    radii = random.uniform(0.025, 0.07) * em * (1 - 0.2 * turns)
    return place + radii * np.exp(-2j * np.pi * (turns + random.random()))


def _joined(lines: list[Line], random: np.random.Generator) -> Shape:
    """At each fork the straightest way on is taken, mostly."""
    lines = _without_serifs(lines, _SERIF * random.uniform(0, 1.2))
    meeting: dict[int, list[End]] = {}
    for index, line in enumerate(lines):
        meeting.setdefault(line.start, []).append((index, 0))
        meeting.setdefault(line.end, []).append((index, -1))

    def leaving(end: End) -> Stroke:
        return lines[end[0]].points[:: -1 if end[1] else 1]

    def turn(first: End, second: End) -> float:
        a, b = (leaving(end)[:_HEADING_POINTS] for end in (first, second))
        return abs(np.angle((a[0] - a[-1]) * np.conj(b[-1] - b[0])))

    onward: dict[End, End] = {}
    for ends in meeting.values():
        for angle, a, b in sorted((turn(a, b) + random.normal(0, 0.25), a, b) for a, b in combinations(ends, 2)):
            if a not in onward and b not in onward and (len(ends) == 2 or angle < 2.1):
                onward[a], onward[b] = b, a
    strokes, drawn = [], set()
    for start in sorted((end for ends in meeting.values() for end in ends), key=onward.__contains__):
        pieces, end = [], start
        while end is not None and end[0] not in drawn:
            drawn.add(end[0])
            pieces.append(leaving(end))
            end = onward.get((end[0], -1 - end[1]))
        if pieces:
            stroke = np.concatenate(pieces)
            strokes.append(_opened(stroke, random) if start in onward else stroke)
    return strokes


def _without_serifs(lines: list[Line], shortest: float) -> list[Line]:
    ends = [end for line in lines for end in (line.start, line.end)]
    longest = max((length(line.points) for line in lines), default=0)

    def is_serif(line: Line) -> bool:
        is_twig = (ends.count(line.start) == 1) != (ends.count(line.end) == 1)
        return is_twig and length(line.points) < min(shortest, 0.2 * longest)

    return [line for line in lines if not is_serif(line)]


def _opened(loop: Stroke, random: np.random.Generator) -> Stroke:
    """A closed line, started near its top, and not closed exactly."""
    start = int(np.argmin((loop * np.exp(1j * random.normal(0.3, 0.8))).imag))
    count = max(round(len(loop) * random.normal(1.02, 0.03)), 2)
    return loop[(start + np.arange(count)) % len(loop)]


def _split(stroke: Stroke, chance: float, random: np.random.Generator) -> Shape:
    """The pen lifts at each sharp corner with this chance."""
    reach = 3
    if not chance or len(stroke) < 6 * reach:
        return [stroke]
    chords = stroke[reach:] - stroke[:-reach]
    turns = np.abs(np.angle(chords[reach:] * chords[:-reach].conj()))
    cuts = [0]
    for place in np.flatnonzero(turns > _CORNER):
        is_peak = turns[place] == turns[max(place - reach, 0) : place + reach + 1].max()
        if is_peak and cuts[-1] + reach < place < len(turns) - reach and random.random() < chance:
            cuts.append(place + reach)
    return [stroke[start : stop + 1] for start, stop in zip(cuts, [*cuts[1:], len(stroke)], strict=True)]


def _hatching(outlines: Shape, random: np.random.Generator) -> Shape:
    """Zigzags from edge to edge of an area, in one or two directions."""
    strokes = []
    for _ in range(1 + (random.random() < 0.35)):
        direction = np.exp(1j * random.normal(-0.9, 0.7))
        turned = [outline / direction for outline in outlines]
        box = Box.of(turned)
        starts, stops = np.concatenate(turned), np.concatenate([np.roll(outline, -1) for outline in turned])
        zigzags: list[list[complex]] = [[], [], []]
        for row, y in enumerate(np.linspace(box.top, box.bottom, random.integers(9, 26))[1:-1]):
            crossings = np.sort(starts.real[(starts.imag < y) != (stops.imag < y)])
            for zigzag, sides in zip(zigzags, crossings.reshape(-1, 2), strict=False):
                inset = random.normal(0.08, 0.08) * (sides[1 - row % 2] - sides[row % 2])
                zigzag.append(complex(sides[row % 2] + inset, y + random.normal(0, 0.02 * box.height)))
        strokes += [np.array(zigzag) * direction for zigzag in zigzags if len(zigzag) > 2]
    return strokes
