"""A page is by one writer, so each symbol takes votes for its label from similar symbols in the other formulas.

No network runs again: only the order of a symbol's candidates changes. The numbers were fitted by softmax regression on
the pages of the three held-out notebook writers.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.ink import Correction
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.incremental_reader import Chunk, read_in_chunks
from strokeapp.models.formula.strokes.encoding import EncodedStroke, boxes_of
from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.models.formula.tree.syntax_tree import Line, lines_of
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.model import Candidate

_VOTE_LOGIT, _DISTANCE_SCALE, _SIZE_WEIGHT, _NO_VOTE = 5.0, 0.15, 0.3, 0.1
"""The last is added to the sum of the votes, so that a few distant voters count for little."""
_MIN_SIZE = 0.05
"""As a share of the median size. It keeps the sizes of dots from differing."""
_SURE_ODDS = float(np.exp(_VOTE_LOGIT))
"""No vote can change a symbol whose best label is this many times likelier than its second."""
_MAX_VOTERS = 2000
"""The nearest in reading order. This keeps the cost linear on a very large page."""


class PageSymbol(NamedTuple):
    node: SymbolNode
    point: Floats
    """In the symbol space."""
    size: float


class VotingReader:
    """Reads the formulas of one page, and then lets them revise each other."""

    def __init__(self, model: FormulaModel, hand: Hand | None) -> None:
        self.symbols: list[PageSymbol] = []
        self._owners: list[int] = []
        """Each symbol's formula."""
        self._chunk_reader = ChunkReader(model, hand)
        self._roots: dict[Chunk, list[SymbolNode]] = {}
        self._inks: list[tuple[Sequence[EncodedStroke], Sequence[Correction], Sequence[int]]] = []

    def read(
        self, strokes: Sequence[EncodedStroke], corrections: Sequence[Correction], numbers: Sequence[int]
    ) -> Formula:
        """`numbers` are the indices that the result gives the strokes."""
        formula = read_in_chunks(strokes, corrections, numbers, self._read_chunk)
        self._inks.append((strokes, corrections, numbers))
        return formula

    def revised(self) -> Iterator[tuple[int, Formula]]:
        """The formulas in which votes change a label, each with its position among those that were read."""
        for changed in sorted(_apply_votes(self.symbols, np.array(self._owners)) if self.symbols else ()):
            yield changed, read_in_chunks(*self._inks[changed], lambda chunk: lines_of(self._roots[chunk]))

    def _read_chunk(self, chunk: Chunk) -> list[Line]:
        roots = self._roots[chunk] = self._chunk_reader.read(*chunk)
        nodes, boxes = list(_descendants(roots)), boxes_of(chunk.strokes)
        groups = self._chunk_reader.scorer.score_groups(chunk.strokes, [node.strokes for node in nodes])
        for node, group in zip(nodes, groups, strict=True):
            own = boxes.take(np.array(node.strokes))
            self.symbols.append(PageSymbol(node, group.point, (own.high.max(axis=0) - own.low.min(axis=0)).max()))
            self._owners.append(len(self._inks))
        return lines_of(roots)


def _apply_votes(symbols: Sequence[PageSymbol], owners: Integers) -> set[int]:
    """Change the nodes' candidates, and return the owners of those that changed."""
    nodes = [symbol.node for symbol in symbols]
    points, sizes = np.array([symbol.point for symbol in symbols]), np.array([symbol.size for symbol in symbols])
    log_sizes = np.log(sizes + (_MIN_SIZE * np.median(sizes) or 1))
    labels = np.array([node.label for node in nodes])
    # Squaring a symbol's score lets the sure ones count for more.
    strengths = np.square([node.candidates[0].score for node in nodes])
    changed = set()
    for number, node in enumerate(nodes):
        if not _is_open(node):
            continue
        near = slice(max(number - _MAX_VOTERS // 2, 0), number + _MAX_VOTERS // 2)
        distances = 1 - points[near] @ points[number] + _SIZE_WEIGHT * (log_sizes[near] - log_sizes[number]) ** 2
        votes = np.exp(-distances / _DISTANCE_SCALE) * strengths[near] * (owners[near] != owners[number])
        candidates = _shifted(node.candidates, labels[near], votes / (votes.sum() + _NO_VOTE))
        # A symbol that keeps its label keeps its score too, so agreement hides no doubt.
        if candidates[0].label != node.label:
            node.candidates = candidates
            changed.add(int(owners[number]))
    return changed


def _is_open(node: SymbolNode) -> bool:
    best, *others = node.candidates
    return bool(others) and best.score < _SURE_ODDS * others[0].score


def _shifted(candidates: Sequence[Candidate], labels: NDArray[np.str_], votes: Floats) -> list[Candidate]:
    """Best first. The sum of the scores stays the same."""
    names, scores = zip(*candidates, strict=True)
    shares = (np.array(names)[:, None] == labels) @ votes
    weights = np.exp(_VOTE_LOGIT * shares) * scores
    shifted = np.minimum(weights * sum(scores) / weights.sum(), 1).tolist()
    return sorted(map(Candidate, names, shifted), key=lambda candidate: -candidate.score)


def _descendants(nodes: Sequence[SymbolNode]) -> Iterator[SymbolNode]:
    waiting = list(nodes)
    while waiting:
        yield (node := waiting.pop())
        waiting += node.children.values()
