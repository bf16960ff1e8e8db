"""Write a formula as StarMath, the language of LibreOffice Math.

StarMath has a grammar of operators, and shows ¿ where an operand is missing. Handwriting need not follow that grammar,
so each missing operand is written as `{}`. A symbol that StarMath has no name for is written as quoted text.
"""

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
    is_wide,
    role,
    split_primes,
)

_EMPTY = "{}"
_WORD_SPACE, _WIDE_GAP = "`", "~~"
_PRIME = '"′"'
_INFIX_OPERATORS = {
    **{label: label for label in "+-*/=<>"},
    **{"\\" + name: name for name in ("cdot", "times", "div", "approx", "sim", "simeq", "equiv", "in", "notin")},
    r"\pm": "+-",
    r"\mp": "-+",
    r"\leq": "<=",
    r"\geq": ">=",
    r"\neq": "<>",
    r"\cup": "union",
    r"\cap": "intersection",
    r"\subset": "subset",
    r"\subseteq": "subseteq",
    r"\rightarrow": "toward",
}
_SIGNS = ("+", "-")
_LARGE_OPERATORS = {
    **{"\\" + name: name for name in ("sum", "prod", "coprod", "int", "iint", "iiint")},
    r"\oint": "lint",
}
_BRACKETS = {
    r"\{": "lbrace",
    r"\}": "rbrace",
    r"\langle": "langle",
    r"\rangle": "rangle",
    r"\lfloor": "lfloor",
    r"\rfloor": "rfloor",
    r"\lceil": "lceil",
    r"\rceil": "rceil",
    "": "none",
}
_BAR_PAIRS = {"|": ("lline", "rline"), r"\|": ("ldline", "rdline")}
_WIDE_ACCENTS = {r"\hat": "widehat", r"\tilde": "widetilde", r"\bar": "overline", r"\vec": "widevec"}


def starmath(row: Row) -> str:
    words: list[str] = []
    has_operand, needs_operand = False, False
    items = phrases(row)
    spaces = typeset_spaces(items)
    for index, phrase in enumerate(items):
        if index in spaces:
            words.append(_WORD_SPACE)
        label = label_of(phrase)
        is_infix = label in _INFIX_OPERATORS
        can_be_prefix = label in _SIGNS and not any(last_node(phrase).rows)
        if is_infix and not has_operand and not can_be_prefix:
            words.append(_EMPTY)
        needs_operand = is_infix or _is_large_operator(label)
        has_operand = not needs_operand
        words.append(_with_scripts(phrase, is_operator=needs_operand))
    if needs_operand or not words:
        words.append(_EMPTY)
    return " ".join(words)


def _with_scripts(phrase: Phrase, is_operator: bool) -> str:
    first, node, base = first_node(phrase), last_node(phrase), _base(phrase)
    others = {" lsub ": first[Part.LEFT_SUB], " lsup ": first[Part.LEFT_SUP]}
    if node.has_labels:
        others |= {" csub ": node[Part.BELOW], " csup ": node[Part.ABOVE]}
    if not node.has_scripts and not any(others.values()):
        return base
    # The font's prime is already raised, so it follows the base. An operator cannot be put in a group with it.
    primes, sup = (0, node[Part.SUP]) if is_operator else split_primes(node)
    if primes or node.label in (ROOT, *ACCENTS):
        base = "{" + " ".join([base, *[_PRIME] * primes]) + "}"
    marks = ("_", "^")
    if has_limits(node.label):
        # `from` and `to` cannot be mixed with other scripts.
        marks = (" from ", " to ") if is_operator and not first.has_left_scripts else (" csub ", " csup ")
    scripts = [*zip(marks, (node[Part.SUB], sup), strict=True), *others.items()]
    return base + "".join(mark + _group(row) for mark, row in scripts if row)


def _base(phrase: Phrase) -> str:
    """The phrase without its scripts and labels."""
    if isinstance(phrase, Braced):
        return f"{{{_group(phrase.term)} {phrase.last.label[1:]} {_group(phrase.label)}}}"
    if isinstance(phrase, Number):
        return phrase.digits
    if isinstance(phrase, Relation):
        return _quoted(phrase.characters)
    if isinstance(phrase, Fenced):
        return _fenced(phrase)
    label, inside = phrase.label, phrase[Part.INSIDE]
    if label == FRACTION:
        return f"{{{_centred(phrase[Part.ABOVE])} over {_centred(phrase[Part.BELOW])}}}"
    if label == ROOT:
        index = phrase[Part.INDEX]
        return f"nroot {_group(index)} {_group(inside)}" if index else f"sqrt {_group(inside)}"
    if label in ACCENTS:
        name = _WIDE_ACCENTS.get(label, label[1:]) if is_wide(inside) else label[1:]
        return f"{name} {_group(inside)}"
    if label in (TABLE, LINES):
        return _matrix([[_centred(cell) for cell in line] for line in phrase.cells])
    return _symbol(label)


def _symbol(label: str) -> str:
    if label in FUNCTIONS:
        return f"func {label[1:]}"
    if label == QUAD:
        return _WIDE_GAP
    if label == DECIMAL_COMMA:
        return _quoted(",")
    if name := _INFIX_OPERATORS.get(label) or _LARGE_OPERATORS.get(label):
        return name
    entry = symbol(label)
    if _is_large_operator(label):
        return f"oper {entry.character}"
    is_latin = len(label) == 1 and label.isascii() and label.isalpha()
    is_italic_greek = entry.name.startswith("greek") and entry.mode == "math" and not entry.is_upright_greek
    if entry.character and entry.character.isalpha() and (is_latin or is_italic_greek):
        return entry.character
    return _PRIME if label == "'" else _quoted(entry.character or label)


def _is_large_operator(label: str) -> bool:
    """`oper` makes a large operator of one UTF-16 code unit, and no more."""
    character = symbol(label).character or ""
    return role(label) == "operator" and len(character.encode("utf-16-le")) == 2


def _quoted(text: str) -> str:
    escaped = " ".join(text.split()).replace('"', '\\"')
    # A backslash has no escape of its own, and at the end it would escape the closing quote.
    return f'"{escaped} "' if escaped.endswith("\\") else f'"{escaped}"'


def _fenced(fenced: Fenced) -> str:
    table = fenced.table
    if table and fenced.is_binomial:
        body = f"binom {_centred(table[0][0])} {_centred(table[1][0])}"
    elif table and fenced.is_cases:
        body = _matrix([[f"alignl {starmath(cell)}" for cell in line] for line in table])
    else:
        body = starmath(fenced.body)
    opening, closing = _BAR_PAIRS.get(fenced.opening) or (_BRACKETS.get(label, label) for label in fenced.brackets)
    if not fenced.last.label:
        closing = _BRACKETS[""]
    if fenced.is_tall or fenced.is_half_open_interval:  # Only `left` and `right` accept brackets of two kinds.
        return f"left {opening} {body} right {closing}"
    return f"{opening} {body} {closing}"


def _matrix(cells: list[list[str]]) -> str:
    columns = max(map(len, cells))
    lines = (" # ".join(line + [_EMPTY] * (columns - len(line))) for line in cells)  # All must be of one length.
    return f"matrix {{{' ## '.join(lines)}}}"


def _group(row: Row) -> str:
    return f"{{{starmath(row)}}}" if row else _EMPTY


def _centred(row: Row) -> str:
    """A group for a fraction or a table. LibreOffice aligns one that starts with quoted text to the left."""
    group = _group(row)
    return f"{{{_EMPTY} {group[1:]}" if group.lstrip("{").startswith('"') else group
