"""Write a formula as Typst, for maths mode."""

import re
from collections.abc import Iterable

from strokeapp.notation.phrases import Fenced, Number, Phrase, Relation, last_node, phrases, role_of
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import (
    ACCENTS,
    FRACTION,
    FUNCTIONS,
    LINES,
    ROOT,
    TABLE,
    Node,
    Part,
    Row,
    is_text,
    is_wide,
    role,
    split_primes,
)
from strokeapp.notation.typst_spacing import Token, is_letter, join

_ACCENTS = {r"\bar": "macron", r"\vec": "arrow", r"\ddot": "dot.double"}
_BRACKET_FUNCTIONS = {"|": "abs", r"\|": "norm", r"\lfloor": "floor", r"\lceil": "ceil"}
_PLAIN_PAIRS = {("(", ")"): "()", ("[", "]"): "[]", (r"\{", r"\}"): "{}"}
_DELIMITERS = {"(": "(", "[": "[", r"\{": "{", "|": "|", r"\|": "‖", r"\langle": "⟨", r"\lfloor": "⌊", r"\lceil": "⌈"}
_SHORTHANDS = {
    r"\leq": "<=",
    r"\geq": ">=",
    r"\neq": "!=",
    r"\rightarrow": "->",
    r"\Rightarrow": "=>",
    r"\ldots": "...",
}
_REPLACEMENTS = {"'": "prime", "\\\\": r"\\ \\", "/": r"\/"}
_EMPTY = '""'


def typst(row: Row, in_call: bool = False) -> str:
    """`in_call` escapes the punctuation that would end a function's argument."""
    return join([_token(phrase, in_call) for phrase in phrases(row)])


def _token(phrase: Phrase, in_call: bool) -> Token:
    node = last_node(phrase)
    source = _base(phrase, in_call) + _scripts(node)
    has_script = bool(node[Part.SUB] or split_primes(node)[1])  # Primes do not count.
    is_name = node.label in FUNCTIONS or is_letter(node.label)
    return Token(
        source,
        role="open" if isinstance(phrase, Fenced) else role_of(phrase),
        takes_arguments=is_name and not has_script,
        ends_in_operand=has_script or node.label == FRACTION,
    )


def _base(phrase: Phrase, in_call: bool) -> str:
    """The phrase without its scripts."""
    if isinstance(phrase, Number):
        return phrase.digits
    if isinstance(phrase, Relation):
        return phrase.characters
    if isinstance(phrase, Fenced):
        return _fenced(phrase)
    label, inside = phrase.label, phrase[Part.INSIDE]
    if label == FRACTION:
        above, below = phrase[Part.ABOVE], phrase[Part.BELOW]
        if phrase.has_scripts or not above or not below:
            return _call("frac", above, below)
        return f"{_operand(above)}/{_operand(below)}"
    if label == ROOT:
        return _call("root", phrase[Part.INDEX], inside) if phrase[Part.INDEX] else _call("sqrt", inside)
    if label in ACCENTS:
        is_long_bar = label == r"\bar" and is_wide(inside)  # Typst's other accents stretch by themselves.
        return _call("overline" if is_long_bar else _ACCENTS.get(label, label[1:]), inside)
    if label == TABLE:
        return _matrix(phrase.cells, "delim: #none, ")
    if label == LINES:
        return r" \ ".join(typst(line[0]) for line in phrase.cells)
    return _symbol(label, in_call)


def _symbol(label: str, in_call: bool) -> str:
    if label in FUNCTIONS:
        return label[1:]
    name = _REPLACEMENTS.get(label) or _SHORTHANDS.get(label) or symbol(label).typst
    if is_text(label) or not name:
        return _string(label)
    is_bracket = role(label) in ("open", "close", "fence") or name in set("()[]{}")
    ends_argument = in_call and name in (",", ";", ":")
    if len(name) == 1 and (is_bracket or ends_argument):
        return "\\" + name
    if in_call and name in ("...", "."):  # Two dots at the start of an argument are Typst's spread operator.
        return "dots.h" if name == "..." else r"\."
    return name


def _string(label: str) -> str:
    escaped = " ".join(label.split()).replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'


def _fenced(fenced: Fenced) -> str:
    (opening, closing), table = fenced.brackets, fenced.table
    if table and fenced.is_binomial:
        return _call("binom", table[0][0], table[1][0])
    if table and fenced.is_cases:  # Typst puts no space at an alignment point.
        lines = (" & quad ".join(_arguments(line)) for line in table)
        return f"cases({', '.join(lines)})"
    if table and not closing:
        return _matrix(table, f'delim: #("{_DELIMITERS[opening]}", none), ')
    if table and not fenced.is_half_open_interval:
        return _matrix(table, "" if opening == "(" else f'delim: "{_DELIMITERS[opening]}", ')
    if opening in _BRACKET_FUNCTIONS:
        return _call(_BRACKET_FUNCTIONS[opening], fenced.body)
    if pair := _PLAIN_PAIRS.get((opening, closing)):
        return pair[0] + typst(fenced.body) + pair[1]
    left, right = (_symbol(bracket, in_call=True) for bracket in fenced.brackets)
    return f"lr({left} {typst(fenced.body, in_call=True)} {right})"


def _scripts(node: Node) -> str:
    primes, sup = split_primes(node)
    scripts = (mark + _operand(row, in_script=True) for mark, row in (("_", node[Part.SUB]), ("^", sup)) if row)
    return "'" * primes + "".join(scripts)


def _operand(row: Row, in_script: bool = False) -> str:
    """A script, numerator or denominator. Typst removes one pair of round brackets, so a written pair is doubled."""
    text = typst(row)
    script = "" if in_script else r"([_^]\w+){0,2}"
    return text if re.fullmatch(rf"(\d+|[A-Za-z]+){script}", text) else f"({text})"


def _call(name: str, *rows: Row) -> str:
    return f"{name}({', '.join(_arguments(rows))})"


def _matrix(table: list[list[Row]], options: str) -> str:
    lines = (", ".join(_arguments(line)) for line in table)
    return f"mat({options}{'; '.join(lines)})"


def _arguments(rows: Iterable[Row]) -> list[str]:
    return [typst(row, in_call=True) or _EMPTY for row in rows]
