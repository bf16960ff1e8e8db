"""Typed formulas as trees that a person could write by hand."""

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


def tree_of(latex: str) -> Row | None:
    """None for a formula with prose, an unknown macro or an empty part."""
    for pattern, replacement in _MACROS:
        latex = re.sub(pattern, replacement, latex)
    try:
        row = _tidied(parse(latex))
    except ValueError:
        return None
    return row if row and all(map(_is_writable, walk(row))) else None


def _tidied(row: Row) -> Row:
    """With tables folded into cells, and each label under its usual name."""
    tidy: Row = []
    nodes = iter(row)
    for node in nodes:
        if node.label == TABLE:
            if not tidy or (role(tidy[-1].label) != "open" and tidy[-1].label != "|") or tidy[-1].parts:
                raise ValueError("a table needs a bracket")
            tidy.append(Node(TABLE, cells=_cells(nodes)))
        else:
            tidy.append(Node(usual_name(node.label), {part: _tidied(inner) for part, inner in node.parts.items()}))
    return tidy


def _cells(nodes: Iterator[Node]) -> list[list[Row]]:
    lines: list[list[Row]] = [[[]]]
    depth = 1
    for node in nodes:
        depth += (node.label == TABLE) - (node.label == TABLE_END)
        if not depth:
            return [[_tidied(cell) for cell in line] for line in lines]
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
    return sum(len(node.label) - 1 if node.label in FUNCTIONS else 1 for node in walk(row))


def cropped(row: Row, most: int, random: Random) -> Row:
    """A stretch of a formula, or of one of its parts, with about `most` symbols at most and its brackets whole."""
    if size_of(row) <= most:
        return row
    pairs, pieces, place = closers(row), list[Row](), 0
    while place < len(row):
        end = pairs.get(place, place + (place + 1 < len(row) and row[place + 1].label == TABLE))
        pieces.append(row[place : end + 1])
        place = end + 1
    starts = [0] + [n + 1 for n, piece in enumerate(pieces[:-1]) if _is_infix(piece[0])]
    start = 0 if random.random() < 0.4 else random.choice(starts)
    kept = list(pieces[start])
    if size_of(kept) > most + 6:
        inner = [*kept[0].rows, *([kept[1:-1]] if len(kept) > 2 and kept[1].label != TABLE else [])]
        return cropped(max(inner, key=size_of), most, random) if inner else kept
    for piece in pieces[start + 1 :]:
        if size_of(kept) + size_of(piece) > most:
            break
        kept += piece
    while len(kept) > 1 and _is_infix(kept[-1]):
        kept.pop()
    return kept


def _is_infix(node: Node) -> bool:
    return role(node.label) in ("binary", "relation", "punctuation")
