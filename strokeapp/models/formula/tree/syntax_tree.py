"""Building the formula tree from linked symbols."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE, allows, letters_of
from strokeapp.models.formula.tree.decimal_commas import decimal_commas
from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.models.formula.tree.words import with_words
from strokeapp.notation.phrases import PAIRS
from strokeapp.notation.tree import ACCENTS, DECIMAL_COMMA, FRACTION, PRIME, QUAD, TABLE, WORDS, Node, Part, Row

_PARTS = {link: Part[link.name] for link in Link if link.name in Part.__members__}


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

    def table(self, first: SymbolNode, has_lists: bool = False) -> Iterator[list[Row]]:
        """Yields one line of cells at a time. With `has_lists`, as in a subscript, no comma is a decimal one."""
        starts = [first]
        while starts:
            cells, line = [starts.pop(0)], list[Row]()
            while cells:
                chain = _chain(cells.pop(0))
                cells += filter(None, (symbol.children.get(Link.NEXT_CELL) for symbol in chain))
                starts += filter(None, (symbol.children.get(Link.NEXT_LINE) for symbol in chain))
                line.append(list(self._cell(with_words(chain), has_lists)))
            yield line

    def _cell(self, chain: list[SymbolNode], has_lists: bool) -> Iterator[Node]:
        decimal = () if has_lists else set(decimal_commas(chain))
        for before, symbol in zip([None, *chain], chain, strict=False):
            if before and _has_wide_gap(before, symbol):
                yield Node(QUAD)
            first, *others = self._nodes(symbol)
            yield from (Node(DECIMAL_COMMA, first.parts) if symbol in decimal else first, *others)

    def _row(self, first: SymbolNode, has_lists: bool = False) -> Row:
        """Where a table is not possible, its cells follow each other in one row."""
        return [node for line in self.table(first, has_lists) for cell in line for node in cell]

    def _nodes(self, symbol: SymbolNode) -> Row:
        self.symbols.append(symbol)
        *before, node = map(Node, letters_of(symbol.label))
        after = list[Node]()
        for link, part in _PARTS.items():
            if not (child := symbol.children.get(link)):
                continue
            if link is Link.INSIDE and symbol.label in PAIRS:
                is_one_cell = not any(each.children.keys() & {Link.NEXT_CELL, Link.NEXT_LINE} for each in _chain(child))
                cells = list(self.table(child, has_lists=is_one_cell))
                after += cells[0][0] if is_one_cell else [Node(TABLE, cells=cells)]
            elif allows(symbol.label, link) or _is_placed(child, link):
                node.parts[part] = self._row(child, has_lists=link is Link.SUB)
            else:
                after += self._row(child)
        if node.label in (FRACTION, *ACCENTS) and node.parts.keys() <= {Part.SUB, Part.SUP}:
            node.label = LOOKS_LIKE[node.label]
        return [*before, node, *after]


def _has_wide_gap(before: SymbolNode, symbol: SymbolNode) -> bool:
    """A word is set off by its own spaces, unless the user asked for more."""
    return symbol.is_apart and (symbol.has_given_place or not (before.label in WORDS or symbol.label in WORDS))


def _is_placed(child: SymbolNode, link: Link) -> bool:
    """Whether the user made it a script or a label, which any symbol can then have."""
    if link in (Link.INSIDE, Link.INDEX):
        return False
    return child.has_given_parent or (child.has_given_place and link not in (Link.SUB, Link.SUP))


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
    """A row's symbols."""
    chain = [first]
    while following := chain[-1].children.get(Link.RIGHT):
        chain.append(following)
    return chain
