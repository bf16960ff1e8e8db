"""Synthetic underlines, boxes, loops, rules, arrows, ticks, bullets and crossings-out. Lengths are in x-heights."""

from collections.abc import Callable
from itertools import pairwise
from random import Random

import numpy as np

from strokeapp.engine.box import Box
from strokeapp.engine.polylines import resampled
from strokeapp.models.formula.page.regions import MARK
from tools.pages.labelled_ink import LabelledInk
from tools.symbol_synthesis.shapes import Shape, Stroke

_POINTS = 28
"""About as many as thinning keeps of a long stroke."""
_RULED_SHARE = 0.2
"""Of the lines and boxes. Note programs can make them perfectly straight."""
_DOUBLE_SHARE, _WAVY_SHARE = 0.15, 0.12


def underline(box: Box, random: Random) -> Shape:
    overhangs = (random.uniform(-0.08 * box.width, 1.2) for _ in range(2))
    y = box.bottom + random.triangular(-0.3, 1.5, 0.3)
    start, stop = complex(box.left - next(overhangs), y), complex(box.right + next(overhangs), y)
    if random.random() < _WAVY_SHARE:
        return [_zigzag(start + 0.3j, stop + 0.3j, random.uniform(0.1, 0.3), random.uniform(0.4, 1.2), random)]
    shifts = (0, complex(random.gauss(0, 0.3), random.uniform(0.2, 0.5)))[: 1 + (random.random() < _DOUBLE_SHARE)]
    unsteadiness = _unsteadiness(random)
    return [_drawn([start + shift, stop + shift], unsteadiness, random) for shift in shifts]


def frame(box: Box, random: Random) -> Shape:
    """In one to four strokes."""
    left, top, right, bottom = _padded(box, random)
    corners = [complex(left, top), complex(left, bottom), complex(right, bottom), complex(right, top)]
    first = random.choice((0, 0, 0, 1, 3))
    corners = (corners[first:] + corners[: first + 1])[:: random.choice((1, -1))]
    cuts = [0, *sorted(random.sample((1, 2, 3), random.choice((0, 0, 0, 1, 1, 2, 3, 3)))), 4]
    sides, unsteadiness = [corners[start : stop + 1] for start, stop in pairwise(cuts)], _unsteadiness(random)
    return [
        _drawn(sorted(side, key=_from_top_left) if len(side) == 2 else side, unsteadiness, random) for side in sides
    ]


def loop(box: Box, random: Random) -> Shape:
    padded, squareness = _padded(box, random), random.uniform(0.5, 1)
    angles = random.uniform(0, 7) + random.choice((1, -1)) * np.linspace(0, random.uniform(5.9, 7.4), 2 * _POINTS)
    across, down = (np.sign(wave) * np.abs(wave) ** squareness for wave in (np.cos(angles), np.sin(angles)))
    outline = padded.centre + (0.5 + 0.12 * squareness) * (across * padded.width + 1j * down * padded.height)
    return [_drawn(list(outline), 2 * _unsteadiness(random), random)]


def tick(box: Box, random: Random) -> Shape:
    corner, size = complex(box.right + random.uniform(1.2, 4), box.centre.imag + 0.7), random.uniform(1, 2.5)
    ends = complex(-0.3, -random.uniform(0.2, 0.5)), complex(random.uniform(0.7, 1.4), -1.1)
    return [_drawn([corner + size * ends[0], corner, corner + size * ends[1]], 0.4, random)]


def bullet(box: Box, random: Random) -> Shape:
    centre, radius = complex(box.left - random.uniform(1.2, 3), random.gauss(0, 0.2)), random.uniform(0.03, 0.25)
    turns = np.linspace(0, 1, _POINTS)
    return [centre + radius * (1 - random.random() * turns) * np.exp(1j * random.uniform(6, 20) * turns)]


def pointer(box: Box, random: Random) -> Shape:
    """An arrow that points at the box from below."""
    tip = complex(random.uniform(box.left, box.right), box.bottom + random.uniform(0.3, 1))
    direction = np.exp(1j * random.uniform(0.5, 2.6))
    shaft = [tip + direction * random.uniform(2, 5), tip]
    head = [tip + 0.7 * direction * np.exp(0.6j), tip, tip + 0.7 * direction * np.exp(-0.6j)]
    return [_drawn(corners, 0.5, random) for corners in ([shaft, head] if random.random() < 0.7 else [shaft + head])]


def rule(start: complex, stop: complex, random: Random) -> LabelledInk:
    return LabelledInk.of([_drawn([start, stop], _unsteadiness(random), random)], MARK)


def crossed_out(ink: LabelledInk, random: Random) -> LabelledInk:
    """The ink and what crosses it out are all one mark."""
    box, middle = ink.box, float(np.median(ink.points.imag))
    left, right = complex(box.left - 0.3, middle), complex(box.right + 0.3, middle)
    rise = 0.5j * box.height
    strokes = random.choice(
        (
            [_drawn([left, right], 0.7, random)],
            [_drawn([left + shift, right + shift], 0.7, random) for shift in (-0.2j, 0.2j)],
            [_drawn([left - slope, right + slope], 0.7, random) for slope in (rise, -rise)],
            [_zigzag(left, right, random.uniform(0.3, 0.6) * box.height, random.uniform(0.15, 0.6), random)],
            [_drawn([(left, right)[turn % 2] + rise * (turn / 4 - 0.7) for turn in range(7)], 1.5, random)],
        )
    )
    return LabelledInk.joined([ink, LabelledInk.of(strokes, MARK)]).as_region(MARK)


_WEIGHTS: dict[Callable[[Box, Random], Shape], int] = {underline: 8, frame: 8, loop: 4, tick: 2, pointer: 1}


def mark_for(ink: LabelledInk, random: Random) -> LabelledInk:
    [draw] = random.choices(list(_WEIGHTS), list(_WEIGHTS.values()))
    return LabelledInk.of(draw(ink.box, random), MARK)


def _from_top_left(point: complex) -> float:
    return point.real + point.imag


def _padded(box: Box, random: Random) -> Box:
    room = random.uniform(0.25, 1.5)
    left, top, right, bottom = (room * random.uniform(0.5, 1.5) for _ in range(4))
    return Box(box.left - left, box.top - top, box.right + right, box.bottom + bottom)


def _unsteadiness(random: Random) -> float:
    return 0 if random.random() < _RULED_SHARE else random.uniform(0.2, 1.3)


def _drawn(corners: list[complex], unsteadiness: float, random: Random) -> Stroke:
    """A line through the corners, which wanders as a hand does."""
    line = resampled(np.array(corners), _POINTS * min(len(corners) - 1, 3))
    along, size = np.linspace(0, 1, len(line)), min(np.abs(line - line[0]).max() / 8, 1)
    for waves in (0.3, 1, 2.5):
        amplitude = complex(random.gauss(0, 0.12), random.gauss(0, 0.12)) * unsteadiness * size / waves**0.7
        line = line + amplitude * np.sin(2 * np.pi * (waves * along + random.random()))
    return line


def _zigzag(start: complex, stop: complex, amplitude: float, step: float, random: Random) -> Stroke:
    middles = np.linspace(start, stop, max(round(abs(stop - start) / step), 4))
    slant = complex(random.uniform(-0.7, 0.2), 1)
    return middles + [slant * amplitude * (-1) ** turn * random.uniform(0.6, 1.2) for turn in range(len(middles))]
