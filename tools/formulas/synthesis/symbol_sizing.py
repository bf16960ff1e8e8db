"""The box in which a writer puts each single symbol."""

import re
from functools import cache
from random import Random
from typing import NamedTuple

import numpy as np

from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import FUNCTIONS, PRIME, is_integral, role
from tools.formulas.synthesis.blocks import Block, Slot
from tools.formulas.synthesis.symbol_bank import Stock
from tools.formulas.synthesis.writer_style import Habits
from tools.symbol_synthesis.fonts import outlines
from tools.symbol_synthesis.shapes import Box

_X_HEIGHT, _ASCENDER, _DESCENDER, _PLUS = 440, 690, 205, 660
"""In the units of the glyphs' outlines."""
_SAME_HAND = 0.85
"""How often a symbol that comes again is written the same way."""
_HEIGHTS = {"0": 0.9, "X": 0.9, "i": 0.88, "t": 0.9, r"\pi": 1.15}
"""Where hands size a symbol otherwise than type does."""
_SINKING = tuple("34579PFLTz")
"""These often hang below the line."""
_LOW_OPERATORS = (r"\infty", r"\circ", "*")


@cache
def _glyph_box(label: str) -> Box:
    x, y = np.array(re.findall(r"-?\d+", outlines()[label]), dtype=float).reshape(-1, 2).T
    return Box(x.min(), y.min(), x.max(), y.max())


class _Quirk(NamedTuple):
    """How one writer always makes one symbol."""

    scale: float
    sinking: float


class Lettering:
    def __init__(self, stock: Stock, habits: Habits, random: Random) -> None:
        self._stock, self._habits, self._random = stock, habits, random
        self._used: dict[str, int] = {}
        self._quirks: dict[str, _Quirk] = {}

    def noise(self, deviation: float) -> float:
        return self._random.gauss(0, deviation * self._habits.sloppiness)

    def factor(self, deviation: float) -> float:
        return self._random.lognormvariate(0, deviation * self._habits.sloppiness)

    def sample(self, label: str) -> tuple[int, float]:
        """Its index in the stock, and its width over its height."""
        like = self._used.get(label) if self._random.random() < _SAME_HAND else None
        index = self._stock.pick(label, self._random, like)
        self._used.setdefault(label, index)
        return index, self._stock.aspects[index]

    def symbol(self, label: str, size: float) -> Block:
        """At the origin, for text whose x-height is `size`."""
        index, aspect = self.sample(label)
        width, top, bottom = self._measures(label, aspect)
        return Block(Slot(label, index, 0, top * size, width * size, bottom * size))

    def bracket(self, label: str, size: float, top: float, bottom: float) -> Block:
        index, aspect = self.sample(label)
        is_bar = label == "|"
        reach = self._habits.bracket + 0.15 * is_bar
        top -= size * (reach + self.noise(0.2))
        bottom = max(bottom + size * (reach + self.noise(0.2)), top + size)
        widest = (size * self._random.uniform(0.28, 0.85) + 0.06 * (bottom - top)) * (0.3 if is_bar else 1)
        return Block(Slot(label, index, 0, top, min(aspect * (bottom - top), widest), bottom))

    def flat(self, label: str, ink_label: str, width: float, most_height: float) -> Block:
        """A bar or an accent, centred on the origin."""
        index, aspect = self.sample(ink_label)
        height = min(width / aspect, most_height)
        return Block(Slot(label, index, -width / 2, -height / 2, width / 2, height / 2))

    def _measures(self, label: str, aspect: float) -> tuple[float, float, float]:
        """Width, top and bottom."""
        habits, between, kind = self._habits, self._random.uniform, role(label)
        axis = -habits.axis + self.noise(0.13)
        if label in (".", r"\cdot"):
            return _centred(between(0.02, 0.25), aspect, self.noise(0.1) if label == "." else axis)
        if label in (r"\ldots", r"\cdots"):
            return _centred(between(1.2, 3), max(aspect, 6), self.noise(0.12) if label == r"\ldots" else axis)
        if label in (",", PRIME):
            return _centred(between(0.22, 1.05), min(aspect, 0.9), 0.15 + self.noise(0.15) if label == "," else -0.4)
        if label in (":", ";"):
            return _centred(between(0.7, 1.3) + 0.4 * (label == ";"), min(aspect, 0.35), axis + 0.35 * (label == ";"))
        if kind == "operator":
            height = between(2.2, 4.6) if is_integral(label) else between(1.7, 3.2)
            return _centred(height, min(aspect, 0.55 if label == r"\int" else 1.3), axis + self.noise(0.15))
        if label == "/":
            return _centred(habits.ascender * between(1, 2.3), min(aspect, between(0.25, 0.8)), axis - 0.1)
        if label in FUNCTIONS:
            tall, deep = (bool(set(label) & set(letters)) for letters in ("dilt", "gp"))
            top = -(habits.ascender if tall else 1.1 * habits.x_height) * self.factor(0.12)
            bottom = habits.descender * deep
            return (bottom - top) * aspect * habits.width, top, bottom
        glyph = _glyph_box(label)
        if kind in ("binary", "relation") or label in _LOW_OPERATORS or glyph.width > 2.5 * glyph.height:
            if label == "=":
                return _centred(0.88 * habits.operator * self.factor(0.22), aspect * between(0.9, 1.6), axis)
            scale = max(glyph.size / _PLUS, 0.9) * (1.2 if kind == "relation" else 1)
            return _centred(habits.operator * scale * self.factor(0.2), aspect, axis)
        return self._letter_measures(label, aspect, glyph)

    def _letter_measures(self, label: str, aspect: float, glyph: Box) -> tuple[float, float, float]:
        habits, between, character = self._habits, self._random.uniform, symbol(label).character or ""
        heights = (-_ASCENDER, -_X_HEIGHT, 0, _DESCENDER), (-habits.ascender, -habits.x_height, 0, habits.descender)
        top, bottom = np.interp((glyph.top, glyph.bottom), *heights).tolist()
        bottom *= habits.f_descends or label != "f"
        if not character.islower() and bottom < 0.5 * habits.descender:
            bottom = 0
        quirk = self._quirk(label, is_short=top > -1.15 * habits.x_height)
        height = max(bottom - top, 0.3) * quirk.scale * self.factor(0.1)
        height *= habits.capital if character.isupper() else 1
        if bottom > 0.2:  # Tails are the least regular: many a p or y sits almost on the line.
            bottom *= between(0.35, 1.15) if label == "p" else between(0.6, 1.3)
        width = min(height * aspect * habits.width * self.factor(0.13), between(1.2, 1.9) * max(1, glyph.width / 550))
        return width, bottom - height + 0.3 * quirk.sinking, bottom + quirk.sinking

    def _quirk(self, label: str, is_short: bool) -> _Quirk:
        if label not in self._quirks:
            scale = _HEIGHTS.get(label, 1) * self._random.lognormvariate(0, 0.15 if is_short else 0.08)
            sinks = self._random.random() < (0.25 if label in _SINKING else 0.03)
            self._quirks[label] = _Quirk(scale, sinks * self._random.uniform(0.1, 0.6))
        return self._quirks[label]


def _centred(size: float, aspect: float, middle: float) -> tuple[float, float, float]:
    width, height = (size, size / aspect) if aspect > 1 else (size * aspect, size)
    return width, middle - height / 2, middle + height / 2
