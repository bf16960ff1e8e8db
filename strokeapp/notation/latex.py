"""A formula as LaTeX, for maths mode."""

import re
from collections.abc import Iterable

from strokeapp.notation.phrases import Fenced, Number, Phrase, last_node, spaced
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import (
    ACCENTS,
    FRACTION,
    LINES,
    ROOT,
    TABLE,
    Node,
    Part,
    Row,
    is_integral,
    is_text,
    role,
    split_primes,
    walk,
)

_MATRICES = {("(", ")"): "pmatrix", ("[", "]"): "bmatrix", ("|", "|"): "vmatrix"}
_WIDE = {r"\hat": r"\widehat", r"\tilde": r"\widetilde", r"\bar": r"\overline", r"\vec": r"\overrightarrow"}
_STACKED_DOTS = {r"\dot": r"\stackrel{.}", r"\ddot": r"\stackrel{..}"}
_IN_TEXT = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
_STAND_INS = {"'": r"\prime", "\\\\": r"\backslash\backslash", r"\rightarrow": r"\to"}
"""Labels that would be markup in a formula, or that nobody types in full."""
_MOST_COLUMNS = 10
"""amsmath's matrices refuse more."""
_NEEDS_AMSMATH = re.compile(r"\\(begin|binom|text)\{")


def latex(row: Row, tight: bool = False) -> str:
    """`tight` leaves out the spaces round operators, as people do in scripts."""
    text, in_integral = "", False
    items = list(spaced(row))
    for place, (apart, phrase) in enumerate(items):
        label = phrase.label if isinstance(phrase, Node) else ""
        word = _base(phrase, tight) + _scripts(last_node(phrase))
        if in_integral and label == "d" and not apart and place + 1 < len(items) and not items[place + 1][0]:
            text += r" \, "
        elif (apart and not tight) or _run_together(text, word):
            text += " "
        text += word
        in_integral |= is_integral(label)
    return text


def preamble(row: Row) -> list[str]:
    """The lines that a document needs for this formula."""
    needed = [r"\usepackage{amsmath}"] if _NEEDS_AMSMATH.search(latex(row)) else []
    return list(dict.fromkeys(needed + [line for node in walk(row) if (line := symbol(node.label).preamble)]))


def _run_together(before: str, after: str) -> bool:
    """A letter would lengthen a command, or seem to lengthen a script."""
    ends_open = re.search(r"(\\[A-Za-z]+|[_^][^\\{])$", before[-40:])
    return bool(ends_open) and (after[0].isalnum() or (after[0] == "\\" and before[-2] in "_^"))


def _base(phrase: Phrase, tight: bool) -> str:
    if isinstance(phrase, Number):
        return phrase.digits
    if isinstance(phrase, Fenced):
        return _fenced(phrase, tight)
    label, inside = phrase.label, phrase[Part.INSIDE]
    if label == FRACTION:
        return rf"\frac{{{latex(phrase[Part.ABOVE], tight)}}}{{{latex(phrase[Part.BELOW], tight)}}}"
    if label == ROOT:
        index = latex(phrase[Part.INDEX], tight=True)
        for _ in range(2 if "&" in index else "]" in index):  # TeX takes one pair of braces off.
            index = f"{{{index}}}"
        bracketed = f"[{index}]" if index else ""
        return rf"\sqrt{bracketed}{{{latex(inside, tight)}}}"
    if label in ACCENTS:
        return _accented(phrase, tight)
    if label == TABLE:
        return _environment("matrix", phrase.cells)
    if label == LINES:
        return _lines([line[0] for line in phrase.cells])
    if is_text(label):
        escaped = re.sub(r"[\\^~#$%&_{}]", lambda found: _IN_TEXT.get(found[0], "\\" + found[0]), label)
        return rf"\text{{{' '.join(escaped.split())}}}"
    return _STAND_INS.get(label) or (rf"\text{{{label}}}" if symbol(label).mode == "text" else label)


def _accented(node: Node, tight: bool) -> str:
    inside = node[Part.INSIDE]
    # amsmath moves the scripts of an accent's accent outside, where they would clash with the outer one's.
    guard = "{}" * (len(inside) == 1 and inside[0].label in ACCENTS and node.has_scripts)
    if sum(inner.label in ACCENTS for inner in walk(inside)) > 1:  # And its narrow accents break over two others.
        command = (_WIDE | _STACKED_DOTS).get(node.label, node.label)
    else:
        command = _WIDE.get(node.label, node.label) if len(inside) > 1 else node.label
    return f"{command}{{{latex(inside, tight)}{guard}}}"


def _fenced(fenced: Fenced, tight: bool) -> str:
    opening, closing, table = fenced.opening, fenced.last.label, fenced.table
    if table and fenced.is_binomial:
        return rf"\binom{{{latex(table[0][0], tight)}}}{{{latex(table[1][0], tight)}}}"
    if table and (columns := max(map(len, table))) <= _MOST_COLUMNS:
        if (opening, closing) == (r"\{", "") and columns <= 2:
            return _environment("cases", table)
        if (opening, closing) in _MATRICES:
            return _environment(_MATRICES[opening, closing], table)
    body = latex(fenced.body, tight)
    if fenced.is_tall:
        return rf"\left{opening} {body} \right{closing or '.'}"
    return f"{opening} {body} {closing}" if opening[-1].isalpha() else opening + body + closing


def _scripts(node: Node) -> str:
    primes, sup = split_primes(node)
    bodies = {mark: latex(script, tight=True) for mark, script in (("_", node[Part.SUB]), ("^", sup)) if script}
    sub_text, sup_text = (_script(mark, bodies[mark]) if mark in bodies else "" for mark in "_^")
    return sub_text + "'" * primes + sup_text


def _script(mark: str, body: str) -> str:
    is_single = re.fullmatch(r"[A-Za-z0-9*+-]", body) or (symbol(body).everyday and _is_letterlike(body))
    return mark + body if is_single else f"{mark}{{{body}}}"


def _is_letterlike(command: str) -> bool:
    """Many other commands are macros that break as a bare script."""
    return command == r"\infty" or symbol(command).name.startswith("greek")


def _environment(name: str, table: list[list[Row]]) -> str:
    columns = max(map(len, table))
    body = _stacked(" & ".join(map(latex, line)) for line in table)
    if columns > _MOST_COLUMNS:
        return rf"\begin{{array}}{{{'c' * columns}}} {body} \end{{array}}"
    return rf"\begin{{{name}}} {body} \end{{{name}}}"


def _lines(lines: list[Row]) -> str:
    """Aligned at each line's first relation, if every line has one."""
    places = [next((n for n, node in enumerate(line) if role(node.label) == "relation"), None) for line in lines]
    if None in places or any(node.label == TABLE for line in lines for node in line):
        return rf"\begin{{gathered}} {_stacked(map(latex, lines))} \end{{gathered}}"
    halves = (f"{latex(line[:place])} &{latex(line[place:])}" for line, place in zip(lines, places, strict=True))
    return rf"\begin{{aligned}} {_stacked(half.strip() for half in halves)} \end{{aligned}}"


def _stacked(lines: Iterable[str]) -> str:
    # After `\\` or `\begin{…}`, a bracket or a star would be read as an option.
    return r" \\ ".join("{}" + line if line.startswith(("[", "*")) else line for line in lines)
