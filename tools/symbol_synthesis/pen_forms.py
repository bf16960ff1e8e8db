"""Forms that pens make and type does not, from the sketches in data/pen-forms.txt."""

from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

from tools.symbol_synthesis.shapes import Box, Shape, Stroke

SKETCHES = Path(__file__).parents[2] / "data" / "pen-forms.txt"
_WOBBLE = 0.3
"""In the sketches' units, which run from 0 to 9."""
_FARTHEST_JOIN = 0.8


@cache
def sketches() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for line in SKETCHES.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith(";;"):
            label, forms = line.split(maxsplit=1)
            found.setdefault(label, []).extend(forms.split("|"))
    return found


def drawn(sketch: str, random: np.random.Generator) -> Shape:
    return [_curve(stroke.split(), random) for stroke in sketch.split("/")]


def _curve(words: list[str], random: np.random.Generator) -> Stroke:
    points = np.array([complex(int(word[0]), int(word[1])) for word in words])
    points += random.normal(0, _WOBBLE, 2 * len(points)).view(complex)
    corners = [0, *(place for place, word in enumerate(words) if word.endswith("!")), len(words) - 1]
    pieces = [points[start : stop + 1] for start, stop in pairwise(corners) if stop > start]
    return np.concatenate([_spline(piece) for piece in pieces]) if pieces else points


def _spline(points: Stroke) -> Stroke:
    along = np.concatenate([[0], np.cumsum(np.sqrt(np.abs(np.diff(points))))])
    return CubicSpline(along, points)(np.linspace(0, along[-1], 6 * len(points)))


def unlifted(shape: Shape, random: np.random.Generator) -> Shape:
    """The pen stays down across the shortest gap between strokes, as it does in haste."""
    gaps = [abs(after[0] - before[-1]) for before, after in pairwise(shape)]
    if not gaps or min(gaps) > _FARTHEST_JOIN * Box.of(shape).size:
        return shape
    place = int(np.argmin(gaps))
    before, after = shape[place : place + 2]
    along = np.linspace(0, 1, 8)[1:-1]
    link = before[-1] + (after[0] - before[-1]) * (along + 1j * random.normal(0, 0.3) * along * (1 - along))
    return [*shape[:place], np.concatenate([before, link, after]), *shape[place + 2 :]]
