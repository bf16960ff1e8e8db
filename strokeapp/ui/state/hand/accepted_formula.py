"""From a formula that the user accepted to what is stored of it."""

from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from strokeapp.engine.ink import Correction, Ink, Point
from strokeapp.errors import LatexError
from strokeapp.formats.learned_formula import LearnedFormula
from strokeapp.models.formula import weights
from strokeapp.models.formula.alignment.aligner import align
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.corrections import corrections_within
from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.ui.state.ink.sketch import SketchSnapshot

_MOST_STROKES_TO_LINK = 100
"""Aligning more can take seconds, and `pick` waits for it before it exits."""


class AcceptedFormula(NamedTuple):
    snapshot: SketchSnapshot
    reading: Formula | None = None
    """One line of the snapshot's ink. With None, the corrections label all the symbols."""

    def to_learn(self) -> LearnedFormula:
        given = {correction.strokes for correction in self.snapshot.corrections if correction.label}
        formula = formula_of([stroke.points for stroke in self.snapshot.strokes], self._symbols(), given)
        if self.reading and sum(symbol.parent is None for symbol in formula.symbols) > 1:
            return formula._replace(symbols=_with_links(formula.ink, formula.symbols, self.reading.latex))
        return formula

    def _symbols(self) -> list[Correction]:
        corrections = self.snapshot.corrections
        if self.reading is None:
            symbols = [correction for correction in corrections if correction.label]
        else:
            parents = {correction.strokes: correction.parent for correction in corrections}
            labels = {frozenset(symbol.strokes): symbol.label for symbol in self.reading.symbols}
            symbols = [Correction(strokes, label, parent=parents.get(strokes)) for strokes, label in labels.items()]
        return sorted(symbols, key=lambda symbol: min(symbol.strokes))


def formula_of(
    strokes: Sequence[Sequence[Point]], symbols: Sequence[Correction], corrected: Container[frozenset[int]]
) -> LearnedFormula:
    """The formula of just these symbols, with their strokes renumbered."""
    kept = sorted(index for symbol in symbols for index in symbol.strokes)
    renumbered = corrections_within(symbols, kept)
    still_corrected = {new.strokes for old, new in zip(symbols, renumbered, strict=True) if old.strokes in corrected}
    return LearnedFormula(Ink.from_strokes(strokes[index] for index in kept), renumbered, still_corrected)


def _with_links(ink: Ink, symbols: Sequence[Correction], latex: str) -> tuple[Correction, ...]:
    """A reading does not name its links, so alignment finds them. They count only if it finds the same symbols."""
    if len(ink.stroke_sizes) <= _MOST_STROKES_TO_LINK:
        with suppress(LatexError):
            aligned = align(list(map(encode_stroke, ink.timed_strokes())), latex, ChunkReader(weights.bundled()))
            parents = {correction.strokes: correction.parent for correction in aligned}
            if parents.keys() == {symbol.strokes for symbol in symbols}:
                return tuple(replace(symbol, parent=parents[symbol.strokes]) for symbol in symbols)
    return tuple(symbols)
