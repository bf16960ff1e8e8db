"""Choose a sample for each single symbol, and the box that a writer puts it in.

Lengths are in x-heights, and y runs down from the baseline. The numbers in calls for random values are tuned ranges
and deviations.
"""

import re
from functools import cache
from random import Random
from typing import NamedTuple

import numpy as np

from strokeapp.engine.box import Box
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import PRIME, is_integral, role
from tools.formulas.synthesis.blocks import Block, Slot
from tools.formulas.synthesis.joined_words import JOINED_WORDS
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.synthesis.writer_style import WriterStyle
from tools.symbol_synthesis.fonts import outlines

_X_HEIGHT, _ASCENDER, _DESCENDER, _PLUS_SIZE, _LETTER_WIDTH = 440, 690, 205, 660, 550
"""In the units of the glyphs' outlines."""
_HEIGHT_FACTORS = {"0": 0.9, "X": 0.9, "i": 0.88, "t": 0.9, r"\pi": 1.15}
"""For symbols whose size in handwriting differs from that in print."""
_OFTEN_LOWERED = tuple("34579PFLTz")
"""These often hang below the baseline."""
_LOWERED_SHARE, _OFTEN_LOWERED_SHARE = 0.03, 0.25
_SIZED_AS_OPERATORS = (r"\infty", r"\circ", "*")
_FLAT_ASPECT = 2.5
"""A glyph that is flatter than this is sized as an operator too."""
_MIN_LETTER_HEIGHT, _MIN_TAIL = 0.3, 0.2


class _Extent(NamedTuple):
    width: float
    top: float
    bottom: float


class _SymbolStyle(NamedTuple):
    """How one writer always writes one symbol."""

    scale: float
    lowering: float


class SymbolSizer:
    """Sizes the symbols of one formula, and remembers its choices so that repeated symbols look alike."""

    def __init__(self, bank: SymbolBank, style: WriterStyle, random: Random) -> None:
        self._bank, self._style, self._random = bank, style, random
        self._hand = bank.hand(random)
        self._symbol_styles: dict[str, _SymbolStyle] = {}

    def noise(self, deviation: float) -> float:
        """Return a random offset around 0."""
        return self._random.gauss(0, deviation * self._style.irregularity)

    def factor(self, deviation: float) -> float:
        """Return a random factor around 1."""
        return self._random.lognormvariate(0, deviation * self._style.irregularity)

    def sample(self, label: str) -> tuple[int, float]:
        """Return a sample's index in the bank, and its width over its height."""
        index = self._hand.sample(label)
        return index, self._bank.aspects[index]

    def symbol(self, label: str, size: float) -> Block:
        """Return a symbol at the origin, for text whose x-height is `size`."""
        index, aspect = self.sample(label)
        width, top, bottom = self._extent(label, aspect)
        return Block(Slot(label, index, 0, top * size, width * size, bottom * size))

    def bracket(self, label: str, size: float, top: float, bottom: float) -> Block:
        """Return a bracket for content that reaches from `top` to `bottom`."""
        index, aspect = self.sample(label)
        is_bar = label == "|"
        overhang = self._style.bracket_overhang + 0.15 * is_bar
        top -= size * (overhang + self.noise(0.2))
        bottom = max(bottom + size * (overhang + self.noise(0.2)), top + size)
        height = bottom - top
        max_width = size * self._random.uniform(0.28, 0.85) + 0.06 * height
        if is_bar:
            max_width *= 0.3
        return Block(Slot(label, index, 0, top, min(aspect * height, max_width), bottom))

    def flat(self, label: str, ink_label: str, width: float, max_height: float) -> Block:
        """Return a bar or an accent, centred on the origin."""
        index, aspect = self.sample(ink_label)
        height = min(width / aspect, max_height)
        return Block(Slot(label, index, -width / 2, -height / 2, width / 2, height / 2))

    def _extent(self, label: str, aspect: float) -> _Extent:
        style, uniform, kind = self._style, self._random.uniform, role(label)
        axis = -style.axis + self.noise(0.13)
        if punctuation := self._punctuation_extent(label, aspect, axis):
            return punctuation
        if kind == "operator":
            height = uniform(2.2, 4.6) if is_integral(label) else uniform(1.7, 3.2)
            max_aspect = 0.55 if label == r"\int" else 1.3
            return _centred(height, min(aspect, max_aspect), middle=axis + self.noise(0.15))
        if label == "/":
            height, max_aspect = style.ascender * uniform(1, 2.3), uniform(0.25, 0.8)
            return _centred(height, min(aspect, max_aspect), middle=axis - 0.1)
        if label in JOINED_WORDS:
            return self._word_extent(label, aspect)
        if label == "=":
            return _centred(0.88 * style.operator_size * self.factor(0.22), aspect * uniform(0.9, 1.6), axis)
        glyph = _glyph_box(label)
        if kind in ("binary", "relation") or label in _SIZED_AS_OPERATORS or glyph.width > _FLAT_ASPECT * glyph.height:
            in_plus_signs = max(glyph.size / _PLUS_SIZE, 0.9) * (1.2 if kind == "relation" else 1)
            return _centred(style.operator_size * in_plus_signs * self.factor(0.2), aspect, axis)
        return self._letter_extent(label, aspect, glyph)

    def _punctuation_extent(self, label: str, aspect: float, axis: float) -> _Extent | None:
        uniform = self._random.uniform
        if label in (".", r"\cdot"):
            size = uniform(0.02, 0.25)
            middle = self.noise(0.1) if label == "." else axis
        elif label in (r"\ldots", r"\cdots"):
            size, aspect = uniform(1.2, 3), max(aspect, 6)
            middle = self.noise(0.12) if label == r"\ldots" else axis
        elif label in (",", PRIME):
            size, aspect = uniform(0.22, 1.05), min(aspect, 0.9)
            middle = 0.15 + self.noise(0.15) if label == "," else -0.4
        elif label in (":", ";"):
            has_tail = label == ";"
            size, aspect = uniform(0.7, 1.3) + 0.4 * has_tail, min(aspect, 0.35)
            middle = axis + 0.35 * has_tail
        else:
            return None
        return _centred(size, aspect, middle)

    def _word_extent(self, label: str, aspect: float) -> _Extent:
        style = self._style
        ascends, descends = (any(letter in label for letter in letters) for letters in ("dfilt", "gp"))
        top = -(style.ascender if ascends else 1.1 * style.x_height) * self.factor(0.12)
        bottom = style.descender * descends
        return _Extent((bottom - top) * aspect * style.letter_width, top, bottom)

    def _letter_extent(self, label: str, aspect: float, glyph: Box) -> _Extent:
        style, uniform, character = self._style, self._random.uniform, symbol(label).character or ""
        printed_levels = (-_ASCENDER, -_X_HEIGHT, 0, _DESCENDER)
        written_levels = (-style.ascender, -style.x_height, 0, style.descender)
        top, bottom = np.interp((glyph.top, glyph.bottom), printed_levels, written_levels).tolist()
        barely_descends = not character.islower() and bottom < 0.5 * style.descender
        if barely_descends or (label == "f" and not style.f_descends):
            bottom = 0
        scale, lowering = self._symbol_style(label, is_short=top > -1.15 * style.x_height)
        height = max(bottom - top, _MIN_LETTER_HEIGHT) * scale * self.factor(0.1)
        if character.isupper():
            height *= style.capital_height
        if bottom > _MIN_TAIL:  # Tails vary the most: a p or a y often sits almost on the baseline.
            bottom *= uniform(0.35, 1.15) if label == "p" else uniform(0.6, 1.3)
        width = height * aspect * style.letter_width * self.factor(0.13)
        max_width = uniform(1.2, 1.9) * max(1, glyph.width / _LETTER_WIDTH)
        return _Extent(min(width, max_width), bottom - height + 0.3 * lowering, bottom + lowering)

    def _symbol_style(self, label: str, is_short: bool) -> _SymbolStyle:
        if label not in self._symbol_styles:
            scale = _HEIGHT_FACTORS.get(label, 1) * self._random.lognormvariate(0, 0.15 if is_short else 0.08)
            is_lowered = self._random.random() < (_OFTEN_LOWERED_SHARE if label in _OFTEN_LOWERED else _LOWERED_SHARE)
            self._symbol_styles[label] = _SymbolStyle(scale, is_lowered * self._random.uniform(0.1, 0.6))
        return self._symbol_styles[label]


@cache
def _glyph_box(label: str) -> Box:
    coordinates = np.array(re.findall(r"-?\d+", outlines()[label]), dtype=float)
    x, y = coordinates.reshape(-1, 2).T
    return Box(x.min(), y.min(), x.max(), y.max())


def _centred(size: float, aspect: float, middle: float) -> _Extent:
    """`size` is the longer side, and `middle` is the y of the centre."""
    width, height = (size, size / aspect) if aspect > 1 else (size * aspect, size)
    return _Extent(width, middle - height / 2, middle + height / 2)
