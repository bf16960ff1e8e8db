"""Write a formula as Typst, for maths mode."""

import re
from collections.abc import Iterable

from strokeapp.notation.phrases import Fenced, Number, Phrase, last_node, phrases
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
    role,
    split_primes,
)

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
    text = ""
    before: Phrase | None = None
    is_sign = False
    for phrase in phrases(row):
        word = _base(phrase, in_call) + _scripts(last_node(phrase))
        is_joined = (is_sign and (word[0].isalnum() or word[0] == "(")) or word in (",", ";", "!")
        is_joined |= word == "=" and text.endswith(" :")
        is_joined |= word[0] == "(" and isinstance(phrase, Fenced) and _takes_arguments(before)
        text += word if not text or is_joined else " " + word
        is_sign = word in ("-", "+") and (
            before is None or role(last_node(before).label) in ("relation", "punctuation")
        )
        before = phrase
    return text


def _takes_arguments(phrase: Phrase | None) -> bool:
    """Other names would be called as Typst's own functions, and a script would swallow the brackets."""
    if not isinstance(phrase, Node) or phrase[Part.SUB] or split_primes(phrase)[1]:
        return False
    return phrase.label in FUNCTIONS or (len(phrase.label) == 1 and phrase.label.isalpha() and phrase.label.isascii())


def _base(phrase: Phrase, in_call: bool) -> str:
    if isinstance(phrase, Number):
        return phrase.digits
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
        return _call("overline" if label == r"\bar" and len(inside) > 1 else _ACCENTS.get(label, label[1:]), inside)
    if label == TABLE:
        return _matrix(phrase.cells, "delim: #none, ")
    if label == LINES:
        return r" \ ".join(typst(line[0]) for line in phrase.cells)
    return _atom(label, in_call)


def _atom(label: str, in_call: bool) -> str:
    if label in FUNCTIONS:
        return label[1:]
    known = None if is_text(label) else _REPLACEMENTS.get(label) or _SHORTHANDS.get(label) or symbol(label).typst
    is_bracket = role(label) in ("open", "close", "fence") or known in set("()[]{}")
    if known and len(known) == 1 and (is_bracket or (in_call and known in ",;:")):
        return "\\" + known
    if in_call and known in ("...", "."):  # An argument that starts with two dots is spread.
        return "dots.h" if known == "..." else r"\."
    return known or '"' + re.sub(r'["\\]', r"\\\g<0>", " ".join(label.split())) + '"'


def _fenced(fenced: Fenced) -> str:
    opening, closing, table = fenced.opening, fenced.last.label, fenced.table
    if table and fenced.is_binomial:
        return _call("binom", table[0][0], table[1][0])
    if table and (opening, closing) == (r"\{", ""):
        return f"cases({', '.join(' & '.join(_arguments(line)) for line in table)})"
    if table and not closing:
        return _matrix(table, f'delim: #("{_DELIMITERS[opening]}", none), ')
    if table and (opening, closing) not in (("(", "]"), ("[", ")")):
        return _matrix(table, "" if opening == "(" else f'delim: "{_DELIMITERS[opening]}", ')
    if opening in _BRACKET_FUNCTIONS:
        return _call(_BRACKET_FUNCTIONS[opening], fenced.body)
    if pair := _PLAIN_PAIRS.get((opening, closing)):
        return pair[0] + typst(fenced.body) + pair[1]
    return f"lr({_atom(opening, True)} {typst(fenced.body, in_call=True)} {_atom(closing, True)})"


def _scripts(node: Node) -> str:
    primes, sup = split_primes(node)
    scripts = (mark + _operand(row, in_script=True) for mark, row in (("_", node[Part.SUB]), ("^", sup)) if row)
    return "'" * primes + "".join(scripts)


def _operand(row: Row, in_script: bool = False) -> str:
    """Typst takes one pair of round brackets off an operand, so a pair that was written is doubled."""
    text = typst(row)
    script = "" if in_script else r"([_^]\w+){0,2}"
    return text if re.fullmatch(rf"(\d+|[A-Za-z]+){script}", text) else f"({text})"


def _call(name: str, *rows: Row) -> str:
    return f"{name}({', '.join(_arguments(rows))})"


def _matrix(table: list[list[Row]], options: str) -> str:
    return f"mat({options}{'; '.join(', '.join(_arguments(line)) for line in table)})"


def _arguments(rows: Iterable[Row]) -> list[str]:
    return [typst(row, in_call=True) or _EMPTY for row in rows]
