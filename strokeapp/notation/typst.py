"""Write a formula as Typst, for maths mode."""

import re
from collections.abc import Iterable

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
from strokeapp.notation.spacing import typeset_spaces
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import (
    ACCENTS,
    DECIMAL_COMMA,
    FRACTION,
    FUNCTIONS,
    LINES,
    QUAD,
    ROOT,
    TABLE,
    Part,
    Row,
    has_limits,
    is_stretchy_arrow,
    is_text,
    is_wide,
    is_word,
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
_REPLACEMENTS = {"'": "prime", "\\\\": r"\\ \\", "/": r"\/", QUAD: "quad", DECIMAL_COMMA: r'class("normal", \,)'}
_EMPTY = '""'


def typst(row: Row, in_call: bool = False) -> str:
    """`in_call` escapes the punctuation that would end a function's argument."""
    items = phrases(row)
    tokens, spaces = [], typeset_spaces(items)
    for index, phrase in enumerate(items):
        # Typst keeps the spaces that are typed next to a string, but not those next to a script or a bracket.
        if index in spaces and not any(map(_is_string, items[index - 1 : index + 1])):
            tokens.append(Token("space", role="gap"))
        tokens.append(_token(phrase, in_call))
    return join(tokens)


def _is_string(phrase: Phrase) -> bool:
    return is_word(label_of(phrase)) and not last_node(phrase).parts


def _token(phrase: Phrase, in_call: bool) -> Token:
    node = last_node(phrase)
    has_script = bool(node[Part.SUB] or split_primes(node)[1] or node.has_labels)  # Primes do not count.
    is_name = node.label in FUNCTIONS or is_letter(node.label)
    return Token(
        _with_scripts(phrase, in_call),
        role="open" if isinstance(phrase, Fenced) else role_of(phrase),
        takes_arguments=is_name and not has_script,
        ends_in_operand=has_script or node.label == FRACTION,
    )


def _with_scripts(phrase: Phrase, in_call: bool) -> str:
    first, node = first_node(phrase), last_node(phrase)
    if first.has_left_scripts or (node.has_labels and node.has_scripts):
        return _attach_call(phrase)
    if node.has_labels:
        return _with_limits(phrase) + _attachments(node[Part.BELOW], node[Part.ABOVE])
    primes, sup = split_primes(node)
    # Typst would put a relation's scripts over and under it, where they would be labels.
    is_relation = role_of(phrase) == "relation" and bool(node[Part.SUB] or sup)
    base = f"scripts({_base(phrase, in_call=True)})" if is_relation else _base(phrase, in_call)
    return base + "'" * primes + _attachments(node[Part.SUB], sup)


def _with_limits(phrase: Phrase) -> str:
    """The base of labels."""
    function = "stretch" if is_stretchy_arrow(label_of(phrase)) else "limits"
    return f"{function}({_base(phrase, in_call=True)})"


def _attach_call(phrase: Phrase) -> str:
    first, node = first_node(phrase), last_node(phrase)
    rows = {"tl": first[Part.LEFT_SUP], "bl": first[Part.LEFT_SUB]}
    if node.has_labels:
        rows |= {"t": node[Part.ABOVE], "b": node[Part.BELOW]}
    top, bottom = ("t", "b") if has_limits(node.label) else ("tr", "br")
    rows |= {top: node[Part.SUP], bottom: node[Part.SUB]}
    base = _with_limits(phrase) if node.has_labels else _base(phrase, in_call=True)
    places = (f"{place}: {typst(row, in_call=True)}" for place, row in rows.items() if row)
    return f"attach({base}, {', '.join(places)})"


def _base(phrase: Phrase, in_call: bool) -> str:
    """The phrase without its scripts and labels."""
    if isinstance(phrase, Number):
        return _string(phrase.digits) if "," in phrase.digits else phrase.digits  # A bare comma has space after it.
    if isinstance(phrase, Braced):
        rows = [phrase.term, phrase.label] if phrase.label else [phrase.term]
        return _call(phrase.last.label[1:], *rows)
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


def _attachments(bottom: Row, top: Row) -> str:
    return "".join(mark + _operand(row, in_script=True) for mark, row in (("_", bottom), ("^", top)) if row)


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
