"""Write a formula as LaTeX, for maths mode."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from strokeapp.notation.phrases import (
    Braced,
    Fenced,
    Number,
    Phrase,
    Relation,
    first_node,
    label_of,
    last_node,
    phrases,
    role_of,
)
from strokeapp.notation.spacing import is_operand, spaces_before, typeset_spaces
from strokeapp.notation.symbols import UNICODE_PACKAGES, Symbol, symbol
from strokeapp.notation.tree import (
    ACCENTS,
    DECIMAL_COMMA,
    FRACTION,
    LINES,
    ROOT,
    TABLE,
    Node,
    Part,
    Row,
    is_integral,
    is_stretchy_arrow,
    is_text,
    is_wide,
    is_word,
    role,
    split_primes,
    starts_operand,
    walk,
)

_MATRICES = {("(", ")"): "pmatrix", ("[", "]"): "bmatrix", ("|", "|"): "vmatrix"}
_WIDE_ACCENTS = {r"\hat": r"\widehat", r"\tilde": r"\widetilde", r"\bar": r"\overline", r"\vec": r"\overrightarrow"}
_STACKED_DOTS = {r"\dot": r"\stackrel{.}", r"\ddot": r"\stackrel{..}"}
_TEXT_ESCAPES = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
_REPLACEMENTS = {"'": r"\prime", "\\\\": r"\backslash\backslash", r"\rightarrow": r"\to"}
"""For labels that would be markup in a formula, or that have a shorter usual name."""
_MAX_COLUMNS = 10
"""The limit of amsmath's matrix environments."""
_NEEDS_AMSMATH = re.compile(r"\\(begin|binom|text|tfrac|overset|underset|xrightarrow|xleftarrow)[{[]")


class _Margins(NamedTuple):
    """The typeset spaces that are written with a phrase."""

    before: bool = False
    after: bool = False
    follows_space: bool = False
    """There is a space before it, which may be written with the word before."""


def latex(row: Row, tight: bool = False) -> str:
    """`tight` leaves out the spaces round operators, as people do in scripts."""
    items = phrases(row)
    spaces, margins = spaces_before(items), _margins(items)
    source, in_integral = "", False
    for index, phrase in enumerate(items):
        word = _phrase(phrase, tight, margins[index])
        if word.startswith("^") and not (index > 0 and _can_take_superscript(items[index - 1])):
            word = "{}" + word
        touches_both_neighbours = spaces[index : index + 2] == [False, False]
        is_differential = in_integral and label_of(phrase) == "d" and touches_both_neighbours
        if is_differential:
            source += r" \, "
        elif margins[index].before and not _holds_spaces(phrase):
            source += r" \; "
        elif (spaces[index] and not tight) or margins[index].follows_space or _would_merge(source, word):
            source += " "
        source += word
        in_integral |= is_integral(label_of(phrase))
    return source


def preamble(row: Row) -> list[str]:
    """The preamble lines that a document needs for this formula."""
    lines = [r"\usepackage{amsmath}"] if _NEEDS_AMSMATH.search(latex(row)) else []
    lines += [entry.preamble for entry in _written_symbols(row) if entry.preamble]
    return list(dict.fromkeys(lines))


def needs_unicode_engine(row: Row) -> bool:
    """Whether only XeLaTeX and LuaLaTeX can typeset this formula."""
    return any(entry.package in UNICODE_PACKAGES for entry in _written_symbols(row))


def has_web_spelling(label: str) -> bool:
    """Whether KaTeX and MathJax accept what a formula has for this label: its own command, or an equivalent."""
    entry = symbol(label)
    return entry.works_on_web or entry.web_spelling is not None


def fails_on_web(row: Row) -> list[str]:
    """The formula's commands that KaTeX or MathJax refuses, each once."""
    return list(dict.fromkeys(node.label for node in walk(row) if not has_web_spelling(node.label)))


def _written_symbols(row: Row) -> Iterator[Symbol]:
    """The symbols whose commands are in the LaTeX. A web spelling may have several."""
    for node in walk(row):
        spelling = symbol(node.label).web_spelling or node.label
        is_compound = spelling != node.label and symbol(spelling).mode is None
        yield from map(symbol, re.findall(r"\\[A-Za-z]+", spelling) if is_compound else [spelling])


def _margins(items: list[Phrase]) -> list[_Margins]:
    """Each space goes inside the word before it, if it can, and otherwise to the phrase after it."""
    spaces = typeset_spaces(items)
    trailing = {index - 1 for index in spaces if _holds_spaces(items[index - 1])}
    return [
        _Margins(index in spaces and index - 1 not in trailing, index in trailing, index in spaces)
        for index in range(len(items))
    ]


def _holds_spaces(phrase: Phrase) -> bool:
    return is_word(label_of(phrase)) and not last_node(phrase).parts


def _can_take_superscript(phrase: Phrase) -> bool:
    """A degree sign on the line is spelled as a superscript of the phrase before it."""
    node = last_node(phrase)
    is_raised = (symbol(node.label).web_spelling or "").startswith("^")
    return is_operand(role_of(phrase)) and not node[Part.SUP] and not is_raised and not isinstance(phrase, Braced)


def _would_merge(before: str, after: str) -> bool:
    """Whether `after` would become part of a command, or look like part of a script."""
    if before and after.startswith(("{}^", "{}_")):
        return True  # With no space, as in R^a{}_b, it is one more index of the symbol before.
    ending = before[-40:]  # Longer than any command. Searching all of a long row would take quadratic time.
    if re.search(r"[_^][^\\{]$", ending):
        return after[0].isalnum() or after[0] == "\\"
    return bool(re.search(r"\\[A-Za-z]+$", ending)) and (after[0].isalnum() or after[0] == "@")  # A letter, to KaTeX.


def _phrase(phrase: Phrase, tight: bool, margins: _Margins) -> str:
    if _holds_spaces(phrase):
        return _text(label_of(phrase), margins)
    first, last = first_node(phrase), last_node(phrase)
    source = _base(phrase, tight)
    if source.startswith("^") and last.parts:
        source = "{{}" + source + "}"
    if last.has_labels:
        source = _labelled(last, source)
    if isinstance(phrase, Braced) and last.has_scripts:
        source = f"{{{source}}}"  # Otherwise the script would be a second label.
    elif source.startswith(r"\underset") and last[Part.SUB]:
        # Otherwise MathJax finds a double subscript.
        source = rf"\mathrel{{{source}}}" if role_of(phrase) == "relation" else f"{{{source}}}"
    source += _scripts(last)
    if not first.has_left_scripts:
        return source
    scripts = "{}" + _script("^", first[Part.LEFT_SUP]) + _script("_", first[Part.LEFT_SUB])
    source = scripts + " " * _would_merge(scripts, source) + source
    return source if starts_operand(first.label) else f"{{{source}}}"


def _labelled(node: Node, base: str) -> str:
    above, below = node[Part.ABOVE], node[Part.BELOW]
    if is_stretchy_arrow(node.label):
        return rf"\x{node.label[1:]}{_optional_argument(below)}{{{latex(above, tight=True)}}}"
    for command, label in ((r"\overset", above), (r"\underset", below)):
        if label:
            base = f"{command}{{{latex(label, tight=True)}}}{{{base}}}"
    return base


def _base(phrase: Phrase, tight: bool) -> str:
    """The phrase without its scripts and labels."""
    if isinstance(phrase, Number):
        return phrase.digits.replace(",", DECIMAL_COMMA)
    if isinstance(phrase, Braced):
        label = _script("_" if phrase.is_under else "^", phrase.label)
        return f"{phrase.last.label}{{{latex(phrase.term, tight)}}}{label}"
    if isinstance(phrase, Relation):
        return phrase.characters
    if isinstance(phrase, Fenced):
        return _fenced(phrase, tight)
    label = phrase.label
    if label == FRACTION:
        return rf"\frac{{{latex(phrase[Part.ABOVE], tight)}}}{{{latex(phrase[Part.BELOW], tight)}}}"
    if label == ROOT:
        return rf"\sqrt{_optional_argument(phrase[Part.INDEX])}{{{latex(phrase[Part.INSIDE], tight)}}}"
    if label in ACCENTS:
        return _accented(phrase, tight)
    if label == TABLE:
        return _environment("matrix", phrase.cells)
    if label == LINES:
        return _lines([line[0] for line in phrase.cells])
    return _symbol(label)


def _text(label: str, margins: _Margins) -> str:
    escaped = re.sub(r"[\\^~#$%&_{}]", lambda found: _TEXT_ESCAPES.get(found[0], "\\" + found[0]), label)
    return rf"\text{{{' ' * margins.before}{' '.join(escaped.split())}{' ' * margins.after}}}"


def _symbol(label: str) -> str:
    if is_text(label):
        return _text(label, _Margins())
    if label in _REPLACEMENTS:
        return _REPLACEMENTS[label]
    entry = symbol(label)
    spelling = entry.web_spelling or entry.in_maths
    return _REPLACEMENTS.get(spelling, spelling)


def _optional_argument(row: Row) -> str:
    index = latex(row, tight=True)
    if "&" in index:  # TeX removes one pair of braces, and a table needs one to remain.
        return "[{{" + index + "}}]"
    if "]" in index or index.startswith("{"):  # KaTeX removes a first and a last brace, even if they are no pair.
        return "[{" + index + "}]"
    return f"[{index}]" if index else ""


def _accented(node: Node, tight: bool) -> str:
    inside = node[Part.INSIDE]
    command, body = node.label, latex(inside, tight)
    inner_accents = sum(inner.label in ACCENTS for inner in walk(inside))
    if inner_accents > 1:  # amsmath's narrow accents fail over two other accents.
        command = (_WIDE_ACCENTS | _STACKED_DOTS).get(command, command)
    elif is_wide(inside):
        command = _WIDE_ACCENTS.get(command, command)
    if len(inside) == 1 and inside[0].label in ACCENTS and node.has_scripts:
        body += "{}"  # Otherwise amsmath moves the inner accent's scripts outside, where they clash with these.
    inner_ends = (inner[Part.INSIDE][-1] for inner in walk(inside) if inner.label in ACCENTS and inner[Part.INSIDE])
    if node.has_scripts and any(last.has_scripts for last in inner_ends):
        return f"{{{command}{{{body}}}}}"  # A script that ends the inner accent's body would clash in the same way.
    return f"{command}{{{body}}}"


def _fenced(fenced: Fenced, tight: bool) -> str:
    (opening, closing), table = fenced.brackets, fenced.table
    if table and fenced.is_binomial:
        return rf"\binom{{{latex(table[0][0], tight)}}}{{{latex(table[1][0], tight)}}}"
    if table and (columns := max(map(len, table))) <= _MAX_COLUMNS:
        if fenced.is_cases and columns <= 2:
            return _environment("cases", table)
        if (opening, closing) in _MATRICES:
            return _environment(_MATRICES[opening, closing], table)
    body = latex(fenced.body, tight)
    if fenced.is_tall:
        return rf"\left{opening} {body} \right{closing or '.'}"
    return f"{opening} {body} {closing}" if opening[-1].isalpha() else opening + body + closing


def _scripts(node: Node) -> str:
    primes, sup = split_primes(node)
    return _script("_", node[Part.SUB]) + "'" * primes + _script("^", sup)


def _script(mark: str, row: Row) -> str:
    if not row:
        return ""
    body = latex(row, tight=True)
    if mark == "^" and len(row) == 1 and body == r"{}^\circ":
        return r"^\circ"  # A degree sign that is written as a superscript is raised only once.
    is_single = re.fullmatch(r"[A-Za-z0-9*+-]", body) or (symbol(body).everyday and _is_letterlike(body))
    return mark + body if is_single else f"{mark}{{{body}}}"


def _is_letterlike(command: str) -> bool:
    """Many other commands are macros that fail as a script without braces."""
    return command == r"\infty" or symbol(command).name.startswith("greek")


def _environment(name: str, table: list[list[Row]]) -> str:
    columns = max(map(len, table))
    body = _join_lines(" & ".join(map(latex, line)) for line in table)
    if columns > _MAX_COLUMNS:
        return rf"\begin{{array}}{{{'c' * columns}}} {body} \end{{array}}"
    return rf"\begin{{{name}}} {body} \end{{{name}}}"


def _lines(lines: list[Row]) -> str:
    """Align the lines at their first relations, if every line has one."""
    relations = [_first_relation(line) for line in lines]
    has_table = any(node.label == TABLE for line in lines for node in line)
    if None in relations or has_table:
        return rf"\begin{{gathered}} {_join_lines(map(latex, lines))} \end{{gathered}}"
    aligned = (f"{latex(line[:at])} &{latex(line[at:])}".strip() for line, at in zip(lines, relations, strict=True))
    return rf"\begin{{aligned}} {_join_lines(aligned)} \end{{aligned}}"


def _first_relation(row: Row) -> int | None:
    return next((index for index, node in enumerate(row) if role(node.label) == "relation"), None)


def _join_lines(lines: Iterable[str]) -> str:
    # After `\\` or `\begin{…}`, a bracket or a star would be read as an option.
    return r" \\ ".join("{}" + line if line.startswith(("[", "*")) else line for line in lines)
