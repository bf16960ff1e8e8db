"""Forms of symbols that occur in handwriting but not in fonts, drawn from the sketches in data/pen-forms.txt."""

from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

from tools.symbol_synthesis.shapes import Shape, Stroke, box_of, connecting_arc

SKETCHES = Path(__file__).parents[2] / "data" / "pen-forms.txt"
_KNOT_DEVIATION = 0.3
"""In the units of the sketches, which run from 0 to 9."""
_POINTS_PER_KNOT = 6
_MAX_JOINED_GAP = 0.8
"""As a share of the symbol's size."""
_JOIN_BULGE_DEVIATION, _JOIN_POINTS = 0.3, 6


@cache
def sketches() -> dict[str, list[str]]:
    """Return the sketches of each label."""
    found: dict[str, list[str]] = {}
    for line in SKETCHES.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith(";;"):
            label, forms = line.split(maxsplit=1)
            found.setdefault(label, []).extend(forms.split("|"))
    return found


def draw_sketch(sketch: str, random: np.random.Generator) -> Shape:
    return [_curve(stroke.split(), random) for stroke in sketch.split("/")]


def _curve(words: list[str], random: np.random.Generator) -> Stroke:
    knots = np.array([complex(int(word[0]), int(word[1])) for word in words])
    knots += random.normal(0, _KNOT_DEVIATION, 2 * len(knots)).view(complex)
    corners = [0, *(place for place, word in enumerate(words) if word.endswith("!")), len(words) - 1]
    pieces = [knots[start : stop + 1] for start, stop in pairwise(corners) if stop > start]
    return np.concatenate([_spline(piece) for piece in pieces]) if pieces else knots


def _spline(knots: Stroke) -> Stroke:
    """Return a cubic spline with the centripetal parameter, whose steps are the square roots of the chords."""
    steps = np.sqrt(np.abs(np.diff(knots)))
    along = np.concatenate([[0], np.cumsum(steps)])
    return CubicSpline(along, knots)(np.linspace(0, along[-1], _POINTS_PER_KNOT * len(knots)))


def join_nearest_strokes(shape: Shape, random: np.random.Generator) -> Shape:
    """Keep the pen down across the shortest gap between two strokes, as in fast writing."""
    gaps = [abs(after[0] - before[-1]) for before, after in pairwise(shape)]
    if not gaps or min(gaps) > _MAX_JOINED_GAP * box_of(shape).size:
        return shape
    place = int(np.argmin(gaps))
    before, after = shape[place : place + 2]
    arc = connecting_arc(before[-1], after[0], random.normal(0, _JOIN_BULGE_DEVIATION), _JOIN_POINTS)
    return [*shape[:place], np.concatenate([before, arc, after]), *shape[place + 2 :]]
