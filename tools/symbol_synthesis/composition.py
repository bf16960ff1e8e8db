"""Ink for one symbol out of real ink of others: mirrored, turned, stacked, struck through, circled or doubled."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations
from typing import TypeAlias

import numpy as np

from tools.symbol_synthesis.centrelines import Part
from tools.symbol_synthesis.glyph_matching import Lookalikes, Match, Move
from tools.symbol_synthesis.shapes import Box, Shape, boxed, fitted, forwards, in_writing_order, length, resampled
from tools.symbol_synthesis.tracing import traced

Maker: TypeAlias = Callable[[np.random.Generator], Shape]

_MOST_PARTS = 5
_STROKE = "\u0338"
_FRAMES = {"CIRCLED": "◯", "SQUARED": "□"}
_MOVED = {"REVERSED": Move(True, 0), "TURNED": Move(False, 4), "INVERTED": Move(True, 4)}


class Relations:
    def __init__(self, ink: Mapping[str, Sequence[Shape]], characters: Mapping[str, str | None]) -> None:
        """`ink` and `characters` are by label."""
        self._ink = ink
        self._by_character: dict[str, list[Shape]] = {}
        for label, shapes in ink.items():
            if character := characters.get(label):
                self._by_character.setdefault(character, []).extend(shapes)

    def by_glyph(self, label: str, parts: list[Part], lookalikes: Lookalikes) -> Maker | None:
        """Where the glyph, or pieces of it, repeat other glyphs of its font. The rest is traced."""
        if len(parts) > _MOST_PARTS:
            return None
        left, pieces = list(range(len(parts))), []
        for count in range(len(parts), 0, -1):
            for chosen in combinations(left, count):
                piece = [parts[index] for index in chosen]
                box = Box.of([stroke for part in piece for stroke in part.shape])
                is_free = set(chosen) <= set(left) and box.size > 0
                if is_free and (matches := [match for match in lookalikes.of(piece) if match.label != label]):
                    pieces.append((box, matches))
                    left = [index for index in left if index not in chosen]
        return partial(self._assembled, pieces, [parts[index] for index in left]) if pieces else None

    def by_name(self, character: str) -> Iterator[Maker]:
        """What Unicode's name and decomposition say of a character."""
        name, decomposed = unicodedata.name(character, ""), unicodedata.normalize("NFD", character)
        if decomposed[1:] == _STROKE and (base := self._real(decomposed[0])):
            yield partial(_struck, base, 0.4)
        struck = re.fullmatch(r"(.*) WITH (VERTICAL )?STROKE", name)
        if struck and (base := self._named(struck[1])) and not character.isalpha():
            yield partial(_struck, base, 0 if struck[2] else 0.4)
        first, _, rest = name.partition(" ")
        if first in _FRAMES and (base := self._named(rest)) and (frame := self._real(_FRAMES[first])):
            yield partial(_framed, base, frame)
        for word, move in _MOVED.items():
            if word in name.split() and (base := self._named(name.replace(f"{word} ", ""))):
                yield lambda random, base=base, move=move: _moved(base(random), move, random)
        if "DOUBLE-STRUCK" in name and (base := self._real(unicodedata.normalize("NFKC", character))):
            yield partial(_double_struck, base)

    def _real(self, character: str) -> Maker | None:
        shapes = self._by_character.get(character)
        return (lambda random: boxed(shapes[random.integers(len(shapes))])) if shapes else None

    def _named(self, name: str) -> Maker | None:
        for full in (name, f"{name} SIGN", f"{name} OPERATOR", f"{name} TO"):
            try:
                return self._real(unicodedata.lookup(full))
            except KeyError:
                continue
        return None

    def _assembled(self, pieces: list[tuple[Box, list[Match]]], rest: list[Part], random: np.random.Generator) -> Shape:
        groups = [traced(part, random) for part in rest]
        for box, matches in pieces:
            label, move = matches[random.integers(len(matches))]
            shape = _moved(self._ink[label][random.integers(len(self._ink[label]))], move, random)
            if len(pieces) + len(rest) == 1:
                return shape
            groups.append(fitted(shape, box))
        places = [(Box.of(group).centre * (1 - 1j)).real for group in groups]
        return [stroke for index in np.argsort(places) for stroke in groups[index]]


def _moved(shape: Shape, move: Move, random: np.random.Generator) -> Shape:
    """A mirrored symbol is not written backwards."""
    if not any(move):
        return shape
    moved = [forwards(stroke) for stroke in move(shape)]
    return in_writing_order(moved, random) if random.random() < 0.5 else moved


def _struck(base: Maker, slant: float, random: np.random.Generator) -> Shape:
    shape = base(random)
    reach = (Box.of(shape).height / 2 + random.uniform(0.08, 0.3)) * 1j * np.exp(1j * random.normal(slant, 0.12))
    along = np.linspace(-1, 1, 12)
    return [*shape, reach * (along + 1j * random.normal(0, 0.04) * along**2) + random.normal(0, 0.07)]


def _framed(base: Maker, frame: Maker, random: np.random.Generator) -> Shape:
    outer = frame(random)
    scale = min(Box.of(outer).width, Box.of(outer).height) * random.uniform(0.45, 0.75)
    inner = [stroke * scale for stroke in base(random)]
    return outer + inner if random.random() < 0.6 else inner + outer


def _double_struck(base: Maker, random: np.random.Generator) -> Shape:
    """The steepest long stretch of a letter is drawn again, beside itself."""
    shape = base(random)
    runs = []
    for stroke in shape:
        points = resampled(stroke, 4 + int(30 * length(stroke)))
        moves = np.diff(points)
        heading = np.sign(moves.imag) * (np.abs(moves.imag) > 0.8 * np.abs(moves.real))
        runs += np.split(points, np.flatnonzero(np.diff(heading)) + 1)
    stem = forwards(max(runs, key=lambda run: np.ptp(run.imag) - 0.2 * run.real.mean()))
    if random.random() < 0.5:
        stem = np.linspace(stem[0], stem[-1], 8)
    return [*shape, stem + random.uniform(0.08, 0.18) * (1 if stem.real.mean() < 0 else -1)]
