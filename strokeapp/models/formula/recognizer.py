"""The public interface for formulas. Nothing here may be removed or change its meaning."""

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Self

from strokeapp.engine.ink import Strokes, check_point_count, checked_point, checked_strokes
from strokeapp.errors import LatexError
from strokeapp.models.formula import weights
from strokeapp.models.formula.alignment.aligner import align
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.formula import Formula, renumbered
from strokeapp.models.formula.hand.hand import Hand, hand_with
from strokeapp.models.formula.hand.observing import observe
from strokeapp.models.formula.incremental_reader import IncrementalReader, check_stroke_count
from strokeapp.models.formula.page.reader import PageReader, check_page_stroke_count, segment_page
from strokeapp.models.formula.page.regions import Region
from strokeapp.models.formula.page.strokes import PageStroke
from strokeapp.models.formula.strokes.encoding import EncodedStroke, StrokeEncoder, encode_stroke
from strokeapp.models.formula.weights import FormulaModel


class Writing:
    """One formula in progress, from `FormulaRecognizer.begin`. Use it from one thread at a time."""

    def __init__(self, model: FormulaModel, hand: Hand | None = None) -> None:
        self._reader = IncrementalReader(model, hand)
        self._strokes: list[EncodedStroke] = []
        self._open: StrokeEncoder | None = None

    def add(self, x: float, y: float, t: float | None = None) -> None:
        """One pen event, in any unit, y down. t is in ms; the answer never depends on the speed of writing."""
        x, y, _ = checked_point(x, y, t)
        if self._open:
            self._open.add(x, y)
        else:
            check_stroke_count(len(self._strokes) + 1)
            self._open = StrokeEncoder(x, y)

    def pen_up(self) -> Formula:
        """End the stroke and read all the ink so far. `add` then starts the next stroke."""
        if self._open:
            self._strokes.append(self._open.finish())
            self._open = None
        return self._reader.read(self._strokes)


class FormulaRecognizer:
    """Reads handwritten formulas. It never changes, so threads can share one."""

    def __init__(self, model: FormulaModel, hand: Hand | None = None) -> None:
        self._model, self._hand = model, hand

    @classmethod
    def load(cls, path: str | os.PathLike[str] | None = None) -> Self:
        """The bundled weights, or formula weights that were trained elsewhere."""
        return cls(weights.bundled() if path is None else weights.load(Path(path)))

    def begin(self) -> Writing:
        return Writing(self._model, self._hand)

    def recognize(self, strokes: Strokes) -> Formula:
        """The answer that writing `[[(x, y), ...], ...]` would give. Points may have a third value, t."""
        encoded, numbers = _encoded(strokes)
        return IncrementalReader(self._model, self._hand).read(encoded, numbers=numbers)

    def read_page(self, strokes: Strokes) -> list[Region]:
        """The formulas, text, marks and drawings of a page, in reading order. Each stroke is in exactly one."""
        lists = checked_strokes(strokes)
        check_page_stroke_count(len(lists))
        check_point_count(sum(map(len, lists)))
        page = {number: PageStroke(points) for number, points in enumerate(lists) if points}
        drawn = list(page.values())
        regions = PageReader(self._model, self._hand).read(drawn, segment_page(drawn))
        return regions if len(drawn) == len(lists) else _with_empty_strokes(regions, list(page), len(lists))

    def align(self, strokes: Strokes, latex: str) -> Formula:
        """The formula that says `latex`, with each symbol's strokes. A stray speck is in no symbol.

        Raises StrokeappError if the LaTeX does not parse or does not fit the ink.
        """
        encoded, numbers = _encoded(strokes)
        reader = IncrementalReader(self._model, self._hand)
        return reader.read(encoded, align(encoded, latex, reader.chunk_reader), numbers)

    def adapted(self, examples: Iterable[tuple[Strokes, str]]) -> Self:
        """A new recognizer that also knows the hand of these (strokes, latex) pairs, which come oldest first.

        Examples that do not align are skipped.
        """
        reader, observations = ChunkReader(self._model), []
        for strokes, latex in examples:
            with suppress(LatexError):
                encoded, _ = _encoded(strokes)
                observations += observe(encoded, align(encoded, latex, reader), reader)
        return type(self)(self._model, hand_with(self._hand, observations, len(self._model.vocabulary)))


def _encoded(strokes: Strokes) -> tuple[list[EncodedStroke], list[int]]:
    """The strokes that have points, and their indices."""
    lists = checked_strokes(strokes)
    drawn = [number for number, points in enumerate(lists) if points]
    check_stroke_count(len(drawn))
    check_point_count(sum(map(len, lists)))
    return [encode_stroke(lists[number]) for number in drawn], drawn


def _with_empty_strokes(regions: list[Region], drawn: list[int], count: int) -> list[Region]:
    """Number the strokes as they were given. Those that have no points are a last mark, whose box has no size."""
    numbered = []
    for region in regions:
        strokes = tuple(drawn[index] for index in region.strokes)
        numbered.append(replace(region, strokes=strokes, formula=region.formula and renumbered(region.formula, drawn)))
    empty = Region("mark", tuple(sorted(set(range(count)).difference(drawn))), (0.0, 0.0, 0.0, 0.0))
    return [*numbered, empty]
