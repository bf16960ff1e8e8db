"""Function names such as sin, written joined up from samples of single letters. Lengths are in x-heights."""

from collections.abc import Callable
from random import Random

import numpy as np

from strokeapp.engine.box import Box
from tools.symbol_synthesis.shapes import Shape, box_of, connecting_arc, fitted

JOINED_WORDS = (
    r"\sin",
    r"\cos",
    r"\tan",
    r"\log",
    r"\lim",
    r"\ln",
    r"\exp",
    r"\max",
    r"\min",
    r"\det",
    r"\sup",
    r"\inf",
    r"\arg",
    "if",
    "for",
    "and",
    "or",
    "mod",
    "else",
)
"""Names that are read as one symbol when they are joined up. Printed names are read letter by letter."""

_ASCENDING, _DESCENDING = "bdfhklit", "gpq"
_JOINED_SHARE, _TALL_INITIAL_SHARE, _DOTTED_SHARE = 0.65, 0.2, 0.9
_MAX_WIDTH, _MAX_M_WIDTH, _MAX_STRETCH = 1.2, 1.7, 3
_MAX_BULGE, _ARC_POINTS = 0.6, 5


def joined_word(word: str, sample_of: Callable[[str], Shape], random: Random) -> Shape:
    """The pen stays down between at least two of the letters, and comes back for dots and crossbars at the end."""
    ascender, gap = random.uniform(1.4, 2.4), random.uniform(-0.05, 0.35)
    joins = [random.random() < _JOINED_SHARE for _ in word]
    joins[random.randrange(1, len(word))] = True
    strokes: Shape = []
    marks: Shape = []
    left = 0.0
    for letter, is_joined in zip(word, joins, strict=True):
        shape = sample_of(letter)
        top, bottom = _top_and_bottom(letter, ascender, not strokes, random)
        box = box_of(shape)
        natural_width = (bottom - top) * box.width / (box.height or 1)
        width = min(natural_width, _MAX_M_WIDTH if letter == "m" else _MAX_WIDTH)
        shape = fitted(shape, Box(left, top, left + width, bottom), _MAX_STRETCH)
        if letter in "it" and len(shape) > 1:
            stem, *others = sorted(shape, key=lambda stroke: -np.ptp(stroke.imag))
            shape = [stem]
            if random.random() < _DOTTED_SHARE or letter == "t":
                marks += others
        if strokes and is_joined:
            before, after = strokes.pop(), shape[0]
            arc = connecting_arc(before[-1], after[0], random.uniform(0, _MAX_BULGE), _ARC_POINTS)
            shape = [np.concatenate([before, arc, after]), *shape[1:]]
        strokes += shape
        left += width + gap
    return strokes + marks


def _top_and_bottom(letter: str, ascender: float, is_initial: bool, random: Random) -> tuple[float, float]:
    is_tall = letter in _ASCENDING or (is_initial and random.random() < _TALL_INITIAL_SHARE)
    top = -(ascender if is_tall else 1) * random.gauss(1, 0.1)
    descender = random.uniform(0.7, 1.3) * (letter in _DESCENDING)
    return top, descender + random.gauss(0, 0.06)
