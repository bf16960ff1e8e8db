"""Compose a symbol of other symbols' real ink: mirrored, turned, stacked, struck through, framed or double-struck."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations
from typing import TypeAlias

import numpy as np

from strokeapp.engine.box import Box
from strokeapp.engine.polylines import length, resampled
from tools.symbol_synthesis.centrelines import GlyphPart
from tools.symbol_synthesis.glyph_matching import GlyphMatch, GlyphMatcher, Reorientation
from tools.symbol_synthesis.shapes import Shape, box_of, boxed, fitted, forwards, in_writing_order
from tools.symbol_synthesis.tracing import trace_part

ShapeSampler: TypeAlias = Callable[[np.random.Generator], Shape]

_MAX_PARTS = 5
"""Every subset of a glyph's parts is tried."""
_COMBINING_SLASH = "\u0338"
_SLASH_ANGLE = 0.4
"""In radians from the vertical."""
_FRAMES = {"CIRCLED": "◯", "SQUARED": "□"}
_REORIENTED = {
    "REVERSED": Reorientation(mirrored=True, eighths=0),
    "TURNED": Reorientation(mirrored=False, eighths=4),
    "INVERTED": Reorientation(mirrored=True, eighths=4),
}
_REORDERED_SHARE, _FRAME_FIRST_SHARE, _STRAIGHT_STEM_SHARE = 0.5, 0.6, 0.5
_MIN_STEM_SLOPE = 0.8
_LEFT_STEM_PREFERENCE = 0.2


class SymbolComposer:
    def __init__(self, ink: Mapping[str, Sequence[Shape]], characters: Mapping[str, str | None]) -> None:
        """The keys of `ink` and `characters` are labels."""
        self._ink = ink
        self._by_character: dict[str, list[Shape]] = {}
        for label, shapes in ink.items():
            if character := characters.get(label):
                self._by_character.setdefault(character, []).extend(shapes)

    def by_glyph(self, label: str, parts: list[GlyphPart], matcher: GlyphMatcher) -> ShapeSampler | None:
        """Use real ink for the pieces of a glyph that repeat other glyphs of its font, and trace the rest."""
        if len(parts) > _MAX_PARTS:
            return None
        unmatched, pieces = list(range(len(parts))), []
        for count in range(len(parts), 0, -1):
            for chosen in combinations(unmatched, count):
                piece = [parts[index] for index in chosen]
                box = box_of([stroke for part in piece for stroke in part.shape])
                is_available = set(chosen) <= set(unmatched) and box.size > 0
                if is_available and (matches := [match for match in matcher.matches(piece) if match.label != label]):
                    pieces.append((box, matches))
                    unmatched = [index for index in unmatched if index not in chosen]
        return partial(self._assembled, pieces, [parts[index] for index in unmatched]) if pieces else None

    def by_name(self, character: str) -> Iterator[ShapeSampler]:
        """Yield the compositions that the character's Unicode name and decomposition describe."""
        name, decomposed = unicodedata.name(character, ""), unicodedata.normalize("NFD", character)
        if decomposed[1:] == _COMBINING_SLASH and (base := self._real(decomposed[0])):
            yield partial(_struck_through, base, _SLASH_ANGLE)
        struck = re.fullmatch(r"(?P<base>.*) WITH (?P<vertical>VERTICAL )?STROKE", name)
        if struck and (base := self._named(struck["base"])) and not character.isalpha():
            yield partial(_struck_through, base, 0 if struck["vertical"] else _SLASH_ANGLE)
        first, _, rest = name.partition(" ")
        if first in _FRAMES and (base := self._named(rest)) and (frame := self._real(_FRAMES[first])):
            yield partial(_framed, base, frame)
        for word, turn in _REORIENTED.items():
            if word in name.split() and (base := self._named(name.replace(f"{word} ", ""))):
                yield lambda random, base=base, turn=turn: _reoriented(base(random), turn, random)
        if "DOUBLE-STRUCK" in name and (base := self._real(unicodedata.normalize("NFKC", character))):
            yield partial(_double_struck, base)

    def _real(self, character: str) -> ShapeSampler | None:
        shapes = self._by_character.get(character)
        return (lambda random: boxed(shapes[random.integers(len(shapes))])) if shapes else None

    def _named(self, name: str) -> ShapeSampler | None:
        for full in (name, f"{name} SIGN", f"{name} OPERATOR", f"{name} TO"):
            try:
                return self._real(unicodedata.lookup(full))
            except KeyError:
                continue
        return None

    def _assembled(
        self, pieces: list[tuple[Box, list[GlyphMatch]]], unmatched: list[GlyphPart], random: np.random.Generator
    ) -> Shape:
        groups = [trace_part(part, random) for part in unmatched]
        for box, matches in pieces:
            label, reorientation = matches[random.integers(len(matches))]
            real = self._ink[label]
            shape = _reoriented(real[random.integers(len(real))], reorientation, random)
            if len(pieces) + len(unmatched) == 1:
                return shape
            groups.append(fitted(shape, box))
        centres = [box_of(group).centre for group in groups]
        from_top_left = np.argsort([centre.real + centre.imag for centre in centres])
        return [stroke for index in from_top_left for stroke in groups[index]]


def _reoriented(shape: Shape, reorientation: Reorientation, random: np.random.Generator) -> Shape:
    """The strokes get their usual direction back, because people do not write a mirrored symbol backwards."""
    if not any(reorientation):
        return shape
    strokes = [forwards(stroke) for stroke in reorientation(shape)]
    return in_writing_order(strokes, random) if random.random() < _REORDERED_SHARE else strokes


def _struck_through(base: ShapeSampler, angle: float, random: np.random.Generator) -> Shape:
    shape = base(random)
    overhang = random.uniform(0.08, 0.3)
    rotation = np.exp(1j * random.normal(angle, 0.12))
    curvature, sideways = random.normal(0, 0.04), random.normal(0, 0.07)
    half_slash = (box_of(shape).height / 2 + overhang) * 1j * rotation
    along = np.linspace(-1, 1, 12)
    return [*shape, half_slash * (along + 1j * curvature * along**2) + sideways]


def _framed(base: ShapeSampler, frame: ShapeSampler, random: np.random.Generator) -> Shape:
    outer = frame(random)
    box = box_of(outer)
    scale = min(box.width, box.height) * random.uniform(0.45, 0.75)
    inner = [stroke * scale for stroke in base(random)]
    return outer + inner if random.random() < _FRAME_FIRST_SHARE else inner + outer


def _double_struck(base: ShapeSampler, random: np.random.Generator) -> Shape:
    """Draw the letter's stem, which is its tallest steep stretch, a second time beside itself."""
    shape = base(random)
    runs = _runs_by_direction(shape)
    stem = forwards(max(runs, key=lambda run: np.ptp(run.imag) - _LEFT_STEM_PREFERENCE * run.real.mean()))
    if random.random() < _STRAIGHT_STEM_SHARE:
        stem = np.linspace(stem[0], stem[-1], 8)
    inwards = 1 if stem.real.mean() < 0 else -1
    return [*shape, stem + random.uniform(0.08, 0.18) * inwards]


def _runs_by_direction(shape: Shape) -> Shape:
    """Cut the strokes wherever they change between going up, going down and going sideways."""
    runs = []
    for stroke in shape:
        points = resampled(stroke, 4 + int(30 * length(stroke)))
        steps = np.diff(points)
        is_steep = np.abs(steps.imag) > _MIN_STEM_SLOPE * np.abs(steps.real)
        directions = np.sign(steps.imag) * is_steep
        runs += np.split(points, np.flatnonzero(np.diff(directions)) + 1)
    return runs
