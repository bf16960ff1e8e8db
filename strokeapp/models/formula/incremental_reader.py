"""All the ink of a formula, read a stretch at a time. A stretch that has not changed is not read again."""

from collections.abc import Sequence
from typing import NamedTuple

from strokeapp.engine.ink import Correction
from strokeapp.errors import InkError
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.corrections import corrections_within
from strokeapp.models.formula.formula import Formula, FormulaSymbol
from strokeapp.models.formula.search.syntax_tree import Line, SymbolNode, lines_of
from strokeapp.models.formula.strokes.encoding import EncodedStroke, boxes_of
from strokeapp.models.formula.strokes.line_splitting import regions
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.notation.tree import LINES, Node, Row

MAX_STROKES = 5_000


def check_stroke_count(count: int) -> None:
    if count > MAX_STROKES:
        raise InkError(f"the formula has more than {MAX_STROKES:,} strokes; read it in parts")


class _Stretch(NamedTuple):
    traces: tuple[EncodedStroke, ...]
    corrections: tuple[Correction, ...]


class IncrementalReader:
    def __init__(self, model: FormulaModel) -> None:
        self._reader = ChunkReader(model)
        self._known: dict[_Stretch, list[Line]] = {}

    def read(
        self, traces: Sequence[EncodedStroke], corrections: Sequence[Correction] = (), numbers: Sequence[int] = ()
    ) -> Formula:
        """`numbers` are the indices by which the symbols name the traces, if not their places."""
        check_stroke_count(len(traces))
        if not traces:
            return Formula()
        known, self._known = self._known, {}
        lines, numbers = list[tuple[Row, list[FormulaSymbol]]](), numbers or range(len(traces))
        for region in regions(boxes_of(traces), [correction.strokes for correction in corrections]):
            first = len(lines)
            for indices in (stretch.tolist() for stretch in region):
                own = corrections_within(corrections, indices)
                stretch = _Stretch(tuple(traces[index] for index in indices), own)
                self._known[stretch] = known.get(stretch) or lines_of(self._reader.read(*stretch))
                for number, (row, readings) in enumerate(self._known[stretch], first):
                    lines += [([], [])] * (number == len(lines))
                    lines[number][0].extend(row)
                    lines[number][1].extend(_published(r, [numbers[indices[n]] for n in r.strokes]) for r in readings)
        return _stacked([Formula(row, tuple(symbols)) for row, symbols in lines])


def _stacked(lines: list[Formula]) -> Formula:
    if len(lines) == 1:
        return lines[0]
    symbols = tuple(symbol for line in lines for symbol in line.symbols)
    return Formula([Node(LINES, cells=[[line.tree] for line in lines])], symbols, tuple(lines))


def _published(reading: SymbolNode, strokes: list[int]) -> FormulaSymbol:
    best, *others = reading.candidates
    return FormulaSymbol(best.label, best.score, tuple(strokes), tuple(others), reading.certainty)
