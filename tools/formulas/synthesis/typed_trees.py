"""Parse typed formulas into trees that a person could write by hand, and crop them."""

import re
from collections.abc import Iterator
from random import Random

from strokeapp.models.formula.context.vocabulary import usual_name
from strokeapp.notation.parsing import NEXT_CELL, NEXT_LINE, TABLE_END, parse
from strokeapp.notation.phrases import closers
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import FUNCTIONS, TABLE, Node, Row, is_text, role, walk

_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_MACROS = (
    (r"\\([a-z])vec\b", r" \1 "),
    (r"\\([a-z])hat\b", r"\\hat{\1}"),
    (r"\\([RNCQZ])\b", r"\\mathbb{\1}"),
    (r"\\cal ([A-Z])\b", r"\\mathcal{\1}"),
    (r"\\[sbB]?abs" + _GROUP, r"|\1|"),
    (r"\\[sbB]?norm" + _GROUP, r"\\|\1\\|"),
    (r"\\coloneqq\b", ":="),
    (r"\\nicefrac" + 2 * _GROUP, r"\1/\2"),
    (r"\\twovec" + 2 * _GROUP, r"\\begin{bmatrix}\1\\\\\2\\end{bmatrix}"),
    (r"\\threevec" + 3 * _GROUP, r"\\begin{pmatrix}\1\\\\\2\\\\\3\\end{pmatrix}"),
    (r"\{([^{}]*)\\choose([^{}]*)\}", r"\\binom{\1}{\2}"),
    (r"\\begin ?\{array\} ?\{[^{}]*\}|\\begin\{smallmatrix\}", r"\\begin{matrix}"),
    (r"\\end ?\{(array|smallmatrix)\}", r"\\end{matrix}"),
    (r"\\cdot ?\\cdot ?\\cdot\b", r"\\cdots "),
    (r"\. ?\. ?\.", r"\\ldots "),
    (r"\\(mathstrut|boldmath|mathsf|thinspace)\b|\\hspace ?\{[^{}]*\}", " "),
    (r"\\(?:text|mathrm|textrm|mbox) ?\{[^{}]{9,}\}", r"\\prose "),
)
"""Replacements for the macros of the typed sources. Long text becomes an unknown macro, so that it is refused."""
_FROM_THE_START_SHARE = 0.4
_TOLERATED_EXCESS = 6
"""In symbols. If the first piece exceeds the limit by more, a row inside it is cropped instead."""


def tree_of(latex: str) -> Row | None:
    """Return None for a formula with prose, an unknown macro or an empty part."""
    for pattern, replacement in _MACROS:
        latex = re.sub(pattern, replacement, latex)
    try:
        row = _normalised(parse(latex))
    except ValueError:
        return None
    return row if row and all(map(_is_writable, walk(row))) else None


def _normalised(row: Row) -> Row:
    """Fold each table into cells, and give each label its usual name."""
    result: Row = []
    nodes = iter(row)
    for node in nodes:
        if node.label == TABLE:
            if not result or (role(result[-1].label) != "open" and result[-1].label != "|") or result[-1].parts:
                raise ValueError("a table needs a bracket")
            result.append(Node(TABLE, cells=_cells(nodes)))
        else:
            result.append(
                Node(usual_name(node.label), {part: _normalised(inner) for part, inner in node.parts.items()})
            )
    return result


def _cells(nodes: Iterator[Node]) -> list[list[Row]]:
    lines: list[list[Row]] = [[[]]]
    depth = 1
    for node in nodes:
        depth += (node.label == TABLE) - (node.label == TABLE_END)
        if not depth:
            return [[_normalised(cell) for cell in line] for line in lines]
        if depth == 1 and node.label == NEXT_LINE:
            lines.append([[]])
        elif depth == 1 and node.label == NEXT_CELL:
            lines[-1].append([])
        else:
            lines[-1][-1].append(node)
    raise ValueError("a table does not end")


def _is_writable(node: Node) -> bool:
    is_known = not is_text(node.label) and symbol(node.label).mode != "text" and node.label != NEXT_LINE
    return is_known and all(node.rows) and not (node.has_scripts and role(node.label) == "open")


def size_of(row: Row) -> int:
    """Return the number of symbols. A function name counts letter by letter."""
    return sum(len(node.label) - 1 if node.label in FUNCTIONS else 1 for node in walk(row))


def cropped(row: Row, max_symbols: int, random: Random) -> Row:
    """Return a stretch of a formula or of one of its parts, of about `max_symbols` at most. Brackets stay paired."""
    if size_of(row) <= max_symbols:
        return row
    pieces = _indivisible_pieces(row)
    starts = [0] + [n + 1 for n, piece in enumerate(pieces[:-1]) if _is_infix(piece[0])]
    start = 0 if random.random() < _FROM_THE_START_SHARE else random.choice(starts)
    kept = list(pieces[start])
    if size_of(kept) > max_symbols + _TOLERATED_EXCESS:
        inner = _inner_rows(kept)
        return cropped(max(inner, key=size_of), max_symbols, random) if inner else kept
    for piece in pieces[start + 1 :]:
        if size_of(kept) + size_of(piece) > max_symbols:
            break
        kept += piece
    while len(kept) > 1 and _is_infix(kept[-1]):
        kept.pop()
    return kept


def _indivisible_pieces(row: Row) -> list[Row]:
    """Split a row into single nodes, pairs of brackets with their content, and lone brackets with their table."""
    closer_of, pieces, first = closers(row), list[Row](), 0
    while first < len(row):
        has_table = first + 1 < len(row) and row[first + 1].label == TABLE
        last = closer_of.get(first, first + 1 if has_table else first)
        pieces.append(row[first : last + 1])
        first = last + 1
    return pieces


def _inner_rows(piece: Row) -> list[Row]:
    rows, between_brackets = list(piece[0].rows), piece[1:-1]
    if between_brackets and between_brackets[0].label != TABLE:
        rows.append(between_brackets)
    return rows


def _is_infix(node: Node) -> bool:
    return role(node.label) in ("binary", "relation", "punctuation")
