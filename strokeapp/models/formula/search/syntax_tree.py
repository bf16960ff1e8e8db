"""Building the formula tree from linked symbols, and joining letters into function names and dots into ellipses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE, SPELLINGS, allows, letters_of
from strokeapp.models.model import Candidate
from strokeapp.notation.phrases import PAIRS
from strokeapp.notation.tree import ACCENTS, FRACTION, PRIME, TABLE, Node, Part, Row

_PARTS = {link: Part[link.name] for link in Link if link.name in Part.__members__}
_ROWS = (Link.ABOVE, Link.BELOW)
_MAX_BAR_GAP = 0.05
"""The gap between two pieces of one fraction bar, as a share of the whole bar's length."""
_LONGEST_SPELLINGS_FIRST = sorted(SPELLINGS.items(), key=lambda item: -len(item[1]))
_MISTAKEN_FOR = {"0": "o", "1": "l", "|": "l", r"\ell": "l", "9": "g", "+": "t", r"\cdot": "."}
"""In a name these, and capitals, may stand for a letter."""
_COMMON_WORDS = (r"\sin", r"\cos", r"\tan", r"\log", r"\lim", r"\ldots")
_LONG_WORD = 5
"""This many letters seldom resemble a name by chance, so a name this long is treated like a common one."""
_WORD_ODDS, _COMMON_WORD_ODDS = 4.0, 60.0
"""A name is accepted even if its letters are up to this many times less likely than the best labels."""
_LOOKALIKE_WEIGHT, _COMMON_LOOKALIKE_WEIGHT = 0.1, 0.5
"""How much the score of a look-alike, such as 0 for o, counts towards a letter."""


@dataclass(eq=False)
class SymbolNode:
    """One symbol of the reading, with links to its children."""

    strokes: tuple[int, ...]
    candidates: list[Candidate]
    place_score: float
    """The probability of its link to its parent."""
    left: float
    right: float
    has_given_label: bool = False
    """A correction gave its label."""
    has_given_strokes: bool = False
    """A correction gave only its strokes, as when a name is split into letters."""
    has_given_parent: bool = False
    """A correction gave its link, so no rule may move it."""
    children: dict[Link, "SymbolNode"] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return self.candidates[0].label

    @cached_property
    def letters(self) -> dict[str, tuple[float, float]]:
        """For each letter that it could be: the score of that label and of its look-alikes, over its best score."""
        if self.has_given_label:
            return {self.label: (1, 0)}
        letters, best = dict[str, tuple[float, float]](), self.candidates[0].score + 1e-9
        for label, score in self.candidates:
            if score * _COMMON_WORD_ODDS >= best:
                own, alike = letters.get(label, (0, 0))
                letters[label] = (own + score / best, alike)
                if (letter := _MISTAKEN_FOR.get(label, label.lower())) != label:
                    own, alike = letters.get(letter, (0, 0))
                    letters[letter] = (own, alike + score / best)
        return letters


class Line(NamedTuple):
    row: Row
    symbols: list[SymbolNode]
    """In reading order."""


def lines_of(roots: Sequence[SymbolNode]) -> list[Line]:
    """Extra roots are symbols that fitted nowhere. They join the first line, in order from the left."""
    lines, builder = [Line([], [])], _RowBuilder()
    for root in sorted(roots, key=lambda root: root.left):
        for number, cells in enumerate(builder.table(root)):
            if number:
                lines.append(Line([], []))
            row, symbols = lines[-1 if number else 0]
            row += _with_primes([node for cell in cells for node in cell])
            symbols += builder.symbols
            builder.symbols.clear()
    return lines


class _RowBuilder:
    def __init__(self) -> None:
        self.symbols: list[SymbolNode] = []
        """The symbols built so far, in reading order."""

    def table(self, first: SymbolNode) -> Iterator[list[Row]]:
        """Yields one line of cells at a time."""
        starts = [first]
        while starts:
            cells, line = [starts.pop(0)], list[Row]()
            while cells:
                chain = _with_whole_bars(_chain(cells.pop(0)))
                cells += filter(None, (symbol.children.get(Link.NEXT_CELL) for symbol in chain))
                starts += filter(None, (symbol.children.get(Link.NEXT_LINE) for symbol in chain))
                line.append([node for symbol in _with_words(chain) for node in self._nodes(symbol)])
            yield line

    def _row(self, first: SymbolNode) -> Row:
        """Where a table is not possible, its cells follow each other in one row."""
        return [node for line in self.table(first) for cell in line for node in cell]

    def _nodes(self, symbol: SymbolNode) -> Row:
        self.symbols.append(symbol)
        *before, node = map(Node, letters_of(symbol.label))
        after = list[Node]()
        for link, part in _PARTS.items():
            if not (child := symbol.children.get(link)):
                continue
            if link is Link.INSIDE and symbol.label in PAIRS:
                cells = list(self.table(child))
                after += cells[0][0] if list(map(len, cells)) == [1] else [Node(TABLE, cells=cells)]
            elif allows(symbol.label, link) or (child.has_given_parent and link in (Link.SUB, Link.SUP)):
                node.parts[part] = self._row(child)
            else:
                after += self._row(child)
        if node.label in (FRACTION, *ACCENTS) and node.parts.keys() <= {Part.SUB, Part.SUP}:
            node.label = LOOKS_LIKE[node.label]
        return [*before, node, *after]


def _with_primes(row: Row, in_script: bool = False) -> Row:
    """A prime that was read as level belongs to the symbol before it."""
    kept: Row = []
    for node in row:
        parts = {part: _with_primes(inner, part is Part.SUP) for part, inner in node.parts.items()}
        node = Node(node.label, parts, [[_with_primes(cell) for cell in line] for line in node.cells])
        if node.label == PRIME and kept and not (in_script and kept[-1].label == PRIME) and not parts:
            kept[-1].parts[Part.SUP] = [*kept[-1][Part.SUP], node]
        else:
            kept.append(node)
    return kept


def _chain(first: SymbolNode) -> list[SymbolNode]:
    """A row's symbols, including those that were wrongly linked under its accents."""
    chain = list[SymbolNode]()
    following: SymbolNode | None = first
    while following:
        if following.label in ACCENTS:
            _release_uncovered(following)
        chain.append(following)
        following = following.children.get(Link.RIGHT)
    return chain


def _release_uncovered(accent: SymbolNode) -> None:
    """An accent covers only what begins under it. Link what follows to the accent itself."""
    if not (last := accent.children.get(Link.INSIDE)) or last.has_given_parent:
        return
    while (following := last.children.get(Link.RIGHT)) and following.left < accent.right:
        last = following
    for link in (Link.RIGHT, Link.SUB, Link.SUP):
        if link in last.children and link not in accent.children and last.children[link].left >= accent.right:
            accent.children[link] = last.children.pop(link)


def _with_whole_bars(chain: list[SymbolNode]) -> list[SymbolNode]:
    """Merge half a fraction with a fraction that touches it: the writer lengthened the bar."""
    whole = chain[:1]
    for symbol in chain[1:]:
        before = whole[-1]
        is_half = not all(link in bar.children for bar in (before, symbol) for link in _ROWS)
        touches = symbol.left - before.right < _MAX_BAR_GAP * (symbol.right - before.left)
        is_corrected = any(bar.has_given_label or bar.has_given_strokes for bar in (before, symbol))
        if is_corrected or not (before.label == symbol.label == FRACTION and is_half and touches):
            whole.append(symbol)
            continue
        for link, child in symbol.children.items():
            if link is Link.RIGHT or link not in before.children:
                before.children[link] = child
            else:
                _chain(before.children[link])[-1].children[Link.RIGHT] = child
        before.strokes, before.right = tuple(sorted(before.strokes + symbol.strokes)), symbol.right
    return whole


def _with_words(chain: list[SymbolNode]) -> list[SymbolNode]:
    joined, place = [], 0
    while place < len(chain):
        symbol, count = chain[place], 1
        for name, letters in (word for word in _LONGEST_SPELLINGS_FIRST if word[1][0] in symbol.letters):
            run = chain[place : place + len(letters)]
            if len(run) == len(letters) and (word := _word(name, letters, run)):
                symbol, count = word, len(run)
                break
        joined.append(symbol)
        place += count
    return joined


def _word(name: str, letters: tuple[str, ...], run: list[SymbolNode]) -> SymbolNode | None:
    is_common = name in _COMMON_WORDS or len(letters) >= _LONG_WORD
    min_odds = 1 / (_COMMON_WORD_ODDS if is_common else _WORD_ODDS)
    lookalike_weight = _COMMON_LOOKALIKE_WEIGHT if is_common else _LOOKALIKE_WEIGHT
    if all(symbol.has_given_strokes for symbol in run) or all(symbol.has_given_parent for symbol in run[1:]):
        return None
    odds = 1.0
    for symbol, letter in zip(run, letters, strict=True):
        own, alike = symbol.letters.get(letter, (0, 0))
        if (odds := odds * min(own + lookalike_weight * alike, 1)) < min_odds:
            return None
    # The limit under `lim` can be linked to any of its letters. Other scripts belong to the last letter.
    scripts = [(link, child) for symbol in run for link, child in symbol.children.items() if link in _PARTS]
    inner = {link for symbol in run[:-1] for link in symbol.children if link in _PARTS}
    if len(dict(scripts)) < len(scripts) or inner - ({Link.SUB} if name == r"\lim" else set()):
        return None
    strokes = tuple(sorted(stroke for symbol in run for stroke in symbol.strokes))
    score = float(odds ** (1 / len(run)) * max(symbol.candidates[0].score for symbol in run))
    return SymbolNode(
        strokes, [Candidate(name, score)], run[0].place_score, run[0].left, run[-1].right, children=dict(scripts)
    )
