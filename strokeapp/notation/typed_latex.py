"""LaTeX as a user types it, as the tree that the writers take: with words, and with tables as cells.

`parsing` does the parsing. This module first reduces the many ways to type a thing to those that it knows.
"""

import re
from collections.abc import Iterator

from strokeapp.errors import LatexError
from strokeapp.notation.parsing import NEXT_CELL, NEXT_LINE, TABLE_END, parse
from strokeapp.notation.symbols import label_for_folder, table
from strokeapp.notation.tree import FUNCTIONS, LINES, QUAD, TABLE, Node, Row, is_text

MAX_CHARACTERS = 2_000
_MAX_DEPTH = 40

_FIRST_WORD = 0xF0000
"""While the rest is parsed, each word is one character from this private-use plane."""
_WORD = re.compile(
    r"\\(text(?:rm|bf|it|sf|tt|normal)?|[mh]box|mathrm|operatorname\*?)\s*\{((?:[^{}\\]|\\[^A-Za-z])*)\}"
)
_LINES = r"(?:equation|align|aligned|gather|gathered|split|multline|eqnarray|displaymath|math)\*?"
_REWRITES = [
    (r"\\[\[\]()]", " "),
    (r"\\(?:[hv]space\*?|[hv]?phantom|label|tag)\s*\{[^{}]*\}|\\(?:[hv]fill|(?:en|thin|med|thick)space|notag|>)", " "),
    (rf"\\(?:begin|end)\s*\{{{_LINES}\}}", " "),
    (r"\\begin\s*\{array\}\s*\{[^{}]*\}|\\begin\s*\{smallmatrix\}", r"\\begin{matrix}"),
    (r"\\end\s*\{(?:array|smallmatrix)\}", r"\\end{matrix}"),
    (r"\\begin\s*\{Bmatrix\}", r"\\{\\begin{matrix}"),
    (r"\\end\s*\{Bmatrix\}", r"\\end{matrix}\\}"),
    (r"\\begin\s*\{Vmatrix\}", r"\\|\\begin{matrix}"),
    (r"\\end\s*\{Vmatrix\}", r"\\end{matrix}\\|"),
    (r"\\(begin|end)\s*\{d?([pbv]?matrix|cases)\}", r"\\\1{\2}"),
    (r"\\[dt]binom(?![A-Za-z])", r"\\binom"),
    (r"\\(?:bm|pmb|math(?:sf|tt|normal|bin|rel|ord))(?![A-Za-z])", r"\\mathbf"),
    (r"\\Bbb(?![A-Za-z])", r"\\mathbb"),
    (r"\\not\s*=", r"\\neq "),
    (r"\\not\s*\\in(?![A-Za-z])", r"\\notin "),
    (r"\\pmod\s*(\{[^{}]*\}|\w)", r"(\\text{mod}\1)"),
    (r"\\b?mod(?![A-Za-z])", r"\\text{mod}"),
    (r"\\dots[imo](?![A-Za-z])", r"\\ldots "),
]
_LINE_BREAK = re.compile(r"\\\\(?:\[[-\d.]+[a-z]{2}\])?")
_LINE_BREAK_STAND_IN = "\0"


def read_latex(latex: str) -> Row:
    """Raises LatexError, which says where or why."""
    if not isinstance(latex, str):
        raise LatexError("the LaTeX must be text")
    if len(latex) > MAX_CHARACTERS:
        raise LatexError(f"the LaTeX has more than {MAX_CHARACTERS:,} characters")
    _check_characters(latex)
    # Set aside, so that the second backslash of `\\` never starts a command.
    text = _LINE_BREAK.sub(_LINE_BREAK_STAND_IN, latex)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    words: list[str] = []
    text = _WORD.sub(lambda match: _word_token(match[1], match[2], words), text)
    if unknown := re.search(r"\\(?:begin|end)\s*\{(?![pbv]?matrix\}|cases\})([^{}]*)\}", text):
        raise LatexError(f"the environment {unknown[1]} is not one that strokeapp can read")
    text = re.sub(r"[^\x00-\x7f]", _as_command, text).replace(_LINE_BREAK_STAND_IN, r" \\ ")
    try:
        row = parse(text, with_layouts=True)
    except ValueError as error:
        raise LatexError(f"the LaTeX does not parse: {error}") from error
    return _lines(row, words)


def _check_characters(latex: str) -> None:
    """Braces are checked here, where their positions are still known."""
    opened: list[int] = []
    for match in re.finditer(r"\\.|[{}]|[\0\U000F0000-\U000FFFFF]", latex):
        position = match.start() + 1
        if match[0] == "{":
            opened.append(position)
            if len(opened) > _MAX_DEPTH:
                raise LatexError(f"the LaTeX nests too deeply at character {position}")
        elif match[0] == "}":
            if not opened:
                raise LatexError(f"the LaTeX does not parse: the }} at character {position} has no {{")
            opened.pop()
        elif len(match[0]) == 1:
            raise LatexError(f"the LaTeX has an unknown character at position {position}")
    if opened:
        raise LatexError(f"the LaTeX does not parse: the {{ at character {opened[-1]} is not closed")


def _word_token(command: str, body: str, words: list[str]) -> str:
    word = " ".join(re.sub(r"\\[,;:! ]|[~\0]|(?<!\\)\$", " ", body).split())
    is_maths = command.startswith(("mathrm", "operatorname"))
    if is_maths and (name := "\\" + word.replace(" ", "")) in FUNCTIONS:
        return f"{{{name}}}"
    if word == ",":  # In braces it would be a decimal comma.
        return word
    if len(word) < 2 or (is_maths and not word.replace(" ", "").isalpha()) or word in table():
        return f"{{{word}}}"
    words.append(re.sub(r"\\(.)", r"\1", word))
    return chr(_FIRST_WORD + len(words) - 1)


def _as_command(match: re.Match[str]) -> str:
    return f"{label_for_folder(match[0])} "


def _lines(row: Row, words: list[str]) -> Row:
    """The top level, where a line break starts a new line and `&` only aligns."""
    nodes = _with_tables(iter(row), words, 0)
    if [node.label for node in nodes] == [TABLE] and not nodes[0].parts:
        lines = [[node for cell in line for node in cell] for line in nodes[0].cells]
    else:
        lines = [[node for node in line if node.label != NEXT_CELL] for line in _split(nodes, NEXT_LINE)]
    lines = [line for line in map(_without_idle_gaps, lines) if line]
    return [Node(LINES, cells=[[line] for line in lines])] if len(lines) > 1 else lines[0] if lines else []


def _with_tables(nodes: Iterator[Node], words: list[str], depth: int, open_table: Node | None = None) -> Row:
    """Takes nodes up to the end of `open_table`, or else to the end of the row."""
    if depth > _MAX_DEPTH:
        raise LatexError("the LaTeX nests too deeply")
    row: Row = []
    for node in nodes:
        parts = {
            part: _without_idle_gaps(_with_tables(iter(inner), words, depth + 1)) for part, inner in node.parts.items()
        }
        if node.label == TABLE_END:
            if open_table is None:
                raise LatexError(r"the LaTeX does not parse: an \end has no \begin")
            open_table.parts = parts
            return row
        row.append(Node(_label(node.label, words), parts))
        if node.label == TABLE:
            inside = _with_tables(nodes, words, depth + 1, row[-1])
            lines = (_split(line, NEXT_CELL) for line in _split(inside, NEXT_LINE))
            row[-1].cells = [[_without_idle_gaps(cell) for cell in line] for line in lines]
    if open_table is not None:
        raise LatexError(r"the LaTeX does not parse: a \begin has no \end")
    return row


def _without_idle_gaps(row: Row) -> Row:
    """A wide gap counts only between two symbols, and only once."""
    if any(node.label == QUAD and node.parts for node in row):
        raise LatexError("the LaTeX has a script with nothing before it, which strokeapp cannot read")
    kept: Row = []
    for node in row:
        if node.label != QUAD or (kept and kept[-1].label != QUAD):
            kept.append(node)
    return kept[:-1] if kept and kept[-1].label == QUAD else kept


def _label(token: str, words: list[str]) -> str:
    if len(token) == 1 and 0 <= ord(token) - _FIRST_WORD < len(words):
        return words[ord(token) - _FIRST_WORD]
    token = {"%": r"\%", "#": r"\#"}.get(token, token)
    if token.startswith("\\") and is_text(token):
        raise LatexError(f"{token} is not a command that strokeapp can read")
    return token


def _split(row: Row, separator: str) -> list[Row]:
    parts: list[Row] = [[]]
    for node in row:
        if node.label == separator:
            parts.append([])
        else:
            parts[-1].append(node)
    return parts
