"""Parse typed formulas into trees that a person could write by hand, and crop them."""

import re
from random import Random

from strokeapp.engine.ink import Link
from strokeapp.errors import LatexError
from strokeapp.models.formula.context.vocabulary import allows, plain_name
from strokeapp.notation.parsing import NEXT_LINE
from strokeapp.notation.phrases import PAIRS, closers
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import FUNCTIONS, LINES, QUAD, TABLE, WORDS, Node, Part, Row, is_text, role, walk
from strokeapp.notation.typed_latex import read_latex

_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_REPLACEMENTS = (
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
    (r"\\cdot ?\\cdot ?\\cdot\b", r"\\cdots "),
    (r"\. ?\. ?\.", r"\\ldots "),
    (r"\\(mathstrut|boldmath|mathsf|thinspace)\b|\\hspace ?\{[^{}]*\}", " "),
    (r"\\text ?\{ ?(?:such that|s\. ?t\.?) ?\}", r"\\text{s.t.}"),
)
"""Replacements for the macros of the typed sources."""
_MACROS = [(re.compile(pattern), replacement) for pattern, replacement in _REPLACEMENTS]
_SHORT_WORD = re.compile("[A-Za-z]{2,8}")
_FROM_THE_START_SHARE = 0.4
_TOLERATED_EXCESS = 6
"""In symbols. If the first piece exceeds the limit by more, a row inside it is cropped instead."""


def tree_of(latex: str) -> Row | None:
    """Return None for a formula with prose, an unknown macro, an empty part or several lines."""
    for pattern, replacement in _MACROS:
        latex = pattern.sub(replacement, latex)
    try:
        row = _normalised(read_latex(latex))
    except (LatexError, ValueError):
        return None
    return row if row and all(map(_is_writable, walk(row))) else None


def _normalised(row: Row) -> Row:
    """Give each label its usual name, and spell out any short word that the reader does not know."""
    result: Row = []
    for node in row:
        if node.cells and (node.parts or not result or result[-1].label not in PAIRS or result[-1].parts):
            raise ValueError("a table needs a bracket, and has no scripts")
        label = plain_name(node.label)
        is_spelled = is_text(label) and label not in WORDS and _SHORT_WORD.fullmatch(label)
        *letters, last = label if is_spelled else [label]
        parts = {part: _normalised(inner) for part, inner in node.parts.items()}
        result += [*map(Node, letters), Node(last, parts, [list(map(_normalised, line)) for line in node.cells])]
    return result


def _is_writable(node: Node) -> bool:
    is_known = node.label in WORDS or not (is_text(node.label) or symbol(node.label).mode == "text")
    has_fitting_parts = all(allows(node.label, Link[part.name]) for part in node.parts.keys() - {Part.SUB, Part.SUP})
    is_plain_bracket = not (node.has_scripts and role(node.label) == "open")
    return (
        is_known and node.label not in (LINES, NEXT_LINE) and all(node.rows) and has_fitting_parts and is_plain_bracket
    )


def size_of(row: Row) -> int:
    """Return the number of symbols. A word counts letter by letter."""
    return sum(len(node.label.removeprefix("\\")) if node.label in (*FUNCTIONS, *WORDS) else 1 for node in walk(row))


def cropped(row: Row, max_symbols: int, random: Random) -> Row:
    """Return a stretch of a formula or of one of its parts, of about `max_symbols` at most. Brackets stay paired."""
    if size_of(row) <= max_symbols:
        return row
    pieces = _indivisible_pieces(row)
    starts = [0] + [n + 1 for n, piece in enumerate(pieces[:-1]) if _is_infix(piece[0])]
    start = 0 if random.random() < _FROM_THE_START_SHARE else random.choice(starts)
    start += pieces[start][0].label == QUAD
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
    if between_brackets and between_brackets[0].label not in (TABLE, QUAD):
        rows.append(between_brackets)
    return rows


def _is_infix(node: Node) -> bool:
    return node.label == QUAD or role(node.label) in ("binary", "relation", "punctuation")
