"""Reading all of a formula's ink, one chunk at a time. A chunk that has not changed is not read again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from strokeapp.engine.ink import Correction
from strokeapp.errors import InkError
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.corrections import corrections_within, linked_strokes
from strokeapp.models.formula.formula import Formula, FormulaSymbol
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.strokes.encoding import EncodedStroke, boxes_of
from strokeapp.models.formula.strokes.line_splitting import split_into_chunks
from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.models.formula.tree.syntax_tree import Line, lines_of
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.notation.tree import LINES, Node, Row

MAX_STROKES = 5_000


def check_stroke_count(count: int) -> None:
    if count > MAX_STROKES:
        raise InkError(f"the formula has more than {MAX_STROKES:,} strokes; read it in parts")


class Chunk(NamedTuple):
    strokes: tuple[EncodedStroke, ...]
    corrections: tuple[Correction, ...]


@dataclass
class _JoinedLine:
    """One line of the formula, to which each chunk adds its part from left to right."""

    row: Row = field(default_factory=list)
    symbols: list[FormulaSymbol] = field(default_factory=list)

    def extend(self, part: Line, stroke_numbers: Sequence[int]) -> None:
        self.row += part.row
        self.symbols += (_public_symbol(node, stroke_numbers) for node in part.symbols)


class IncrementalReader:
    """Reads the same formula again and again as it is written and corrected."""

    def __init__(self, model: FormulaModel, hand: Hand | None = None) -> None:
        self.chunk_reader = ChunkReader(model, hand)
        self._cache: dict[Chunk, list[Line]] = {}

    def read(
        self, strokes: Sequence[EncodedStroke], corrections: Sequence[Correction] = (), numbers: Sequence[int] = ()
    ) -> Formula:
        """`numbers` are the indices that the result gives the strokes. The default is their positions."""
        # Only the chunks of the latest reading are kept, which bounds the cache.
        previous, self._cache = self._cache, {}

        def read_chunk(chunk: Chunk) -> list[Line]:
            self._cache[chunk] = previous.get(chunk) or lines_of(self.chunk_reader.read(*chunk))
            return self._cache[chunk]

        return read_in_chunks(strokes, corrections, numbers or range(len(strokes)), read_chunk)


def read_in_chunks(
    strokes: Sequence[EncodedStroke],
    corrections: Sequence[Correction],
    numbers: Sequence[int],
    read_chunk: Callable[[Chunk], list[Line]],
) -> Formula:
    check_stroke_count(len(strokes))
    if stray := {index for correction in corrections if correction.is_stray for index in correction.strokes}:
        kept = [index for index in range(len(strokes)) if index not in stray]
        corrections = corrections_within(corrections, kept)
        strokes, numbers = [strokes[index] for index in kept], [numbers[index] for index in kept]
    if not strokes:
        return Formula()
    lines: list[_JoinedLine] = []
    for band in split_into_chunks(boxes_of(strokes), linked_strokes(corrections)):
        # The network can still find several lines in what the splitter took for one.
        band_lines: list[_JoinedLine] = []
        for indices in band:
            own_strokes = tuple(strokes[index] for index in indices)
            parts = read_chunk(Chunk(own_strokes, corrections_within(corrections, indices)))
            band_lines += [_JoinedLine() for _ in range(len(parts) - len(band_lines))]
            for line, part in zip(band_lines, parts, strict=False):
                line.extend(part, [numbers[index] for index in indices])
        lines += band_lines
    return _stacked([Formula(line.row, tuple(line.symbols)) for line in lines])


def _stacked(lines: list[Formula]) -> Formula:
    if len(lines) == 1:
        return lines[0]
    symbols = tuple(symbol for line in lines for symbol in line.symbols)
    return Formula([Node(LINES, cells=[[line.tree] for line in lines])], symbols, tuple(lines))


def _public_symbol(node: SymbolNode, stroke_numbers: Sequence[int]) -> FormulaSymbol:
    best, *others = node.candidates
    strokes = tuple(stroke_numbers[index] for index in node.strokes)
    return FormulaSymbol(best.label, best.score, strokes, tuple(others), node.place_score)
