"""Write a formula as Presentation MathML, with its StarMath spelling as an annotation."""

import re
from html import escape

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
from strokeapp.notation.spacing import prefix_signs, typeset_spaces
from strokeapp.notation.starmath import starmath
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
    Node,
    Part,
    Row,
    has_limits,
    is_stretchy_arrow,
    is_text,
    is_wide,
    role,
)

_ACCENTS = {
    r"\hat": "\N{MODIFIER LETTER CIRCUMFLEX ACCENT}",
    r"\tilde": "\N{SMALL TILDE}",
    r"\dot": "\N{DOT ABOVE}",
    r"\ddot": "\N{DIAERESIS}",
}
_WIDE_ACCENTS = {r"\hat": "&#x302;", r"\vec": "&#x20D7;", r"\tilde": "~"}
"""Combining characters are written as references, so that an editor does not join them to the `>` before them."""
_CHARACTERS = {"-": "−", "*": "∗", "'": "′"}
_OPERATORS = set("/!.′%¬")
"""Ordinary in TeX, but operators in MathML's dictionary."""
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_FUNCTION_APPLICATION = "<mo>&#x2061;</mo>"
_SCRIPT_ELEMENTS = ("<msub", "<msup", "<munder", "<mover", "<mmultiscripts")
_WIDE_GAP, _WORD_SPACE, _ARROW_OVERHANG = "1em", "0.33em", "0.4em"
_UNDERBRACE, _OVERBRACE = "\N{BOTTOM CURLY BRACKET}", "\N{TOP CURLY BRACKET}"


def mathml(row: Row) -> str:
    # LibreOffice misreads much standard MathML, but uses this annotation instead when it is there.
    annotation = _element("annotation", _escaped(starmath(row)), encoding="StarMath 5.0")
    semantics = _element("semantics", _element("mrow", _content(row)), annotation)
    return _element("math", semantics, xmlns="http://www.w3.org/1998/Math/MathML", display="block")


def _content(row: Row) -> str:
    items = phrases(row)
    elements, spaces = [], typeset_spaces(items)
    signs = prefix_signs(items)  # MathML takes only a row's first operator for a prefix by itself.
    for index, phrase in enumerate(items):
        if index in spaces:
            elements.append(_element("mspace", width=_WORD_SPACE))
        element = _with_scripts(phrase)
        elements.append(element.replace("<mo>", '<mo form="prefix">', 1) if index in signs else element)
        if label_of(phrase) in FUNCTIONS:
            elements.append(_FUNCTION_APPLICATION)
    return "".join(elements)


def _group(row: Row) -> str:
    """The row as exactly one element."""
    is_single = len(phrases(row)) == 1 and row[0].label not in FUNCTIONS
    return _content(row) if is_single else _element("mrow", _content(row))


def _element(tag: str, *children: str, **attributes: str) -> str:
    listed = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f"<{tag}{listed}>{''.join(children)}</{tag}>"


def _script_element(tag: str, *children: str, **attributes: str) -> str:
    """Put an mrow round each child that has scripts itself. LibreOffice would read it as a double script."""
    grouped = (_element("mrow", child) if child.startswith(_SCRIPT_ELEMENTS) else child for child in children)
    return _element(tag, *grouped, **attributes)


def _escaped(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text), quote=False)


def _with_scripts(phrase: Phrase) -> str:
    first, last = first_node(phrase), last_node(phrase)
    base = _labelled(last, _base(phrase)) if last.has_labels else _base(phrase)
    sub, sup = (_group(last[part]) if last[part] else "" for part in (Part.SUB, Part.SUP))
    if has_limits(last.label):
        base, sub, sup = _attached(base, under=sub, over=sup), "", ""
    if not first.has_left_scripts:
        return _attached(base, sub=sub, sup=sup)
    none = _element("none")
    right = [sub or none, sup or none] if sub or sup else []
    left = [_group(first[part]) if first[part] else none for part in (Part.LEFT_SUB, Part.LEFT_SUP)]
    return _script_element("mmultiscripts", base, *right, _element("mprescripts"), *left)


def _attached(base: str, **scripts: str) -> str:
    """The element is named after those scripts that are not empty, as msubsup is after sub and sup."""
    present = {name: script for name, script in scripts.items() if script}
    return _script_element("m" + "".join(present), base, *present.values()) if present else base


def _labelled(node: Node, base: str) -> str:
    under, over = (_group(node[part]) if node[part] else "" for part in (Part.BELOW, Part.ABOVE))
    if is_stretchy_arrow(node.label):
        base = _element("mo", symbol(node.label).character or "", stretchy="true")
        overhang = _element("mspace", width=_ARROW_OVERHANG)
        under, over = (label and _element("mrow", overhang, label, overhang) for label in (under, over))
    return _attached(base, under=under, over=over)


def _braced(braced: Braced) -> str:
    side, character = ("under", _UNDERBRACE) if braced.is_under else ("over", _OVERBRACE)
    # In an mrow, so that the brace is not taken for a limit of a lone operator.
    term = _element("mrow", _content(braced.term))
    with_brace = _element("m" + side, term, _element("mo", character, stretchy="true"))
    return _attached(with_brace, **{side: _group(braced.label) if braced.label else ""})


def _base(phrase: Phrase) -> str:
    """The phrase without its scripts and labels."""
    if isinstance(phrase, Braced):
        return _braced(phrase)
    if isinstance(phrase, Number):
        return _element("mn", phrase.digits)
    if isinstance(phrase, Relation):
        return _element("mo", phrase.characters)
    if isinstance(phrase, Fenced):
        return _fenced(phrase)
    label, inside = phrase.label, phrase[Part.INSIDE]
    if label == FRACTION:
        return _element("mfrac", _group(phrase[Part.ABOVE]), _group(phrase[Part.BELOW]))
    if label == ROOT:
        index = phrase[Part.INDEX]
        return _element("mroot", _group(inside), _group(index)) if index else _element("msqrt", _group(inside))
    if label in ACCENTS:
        return _accented(label, inside)
    return _table(phrase.cells) if label in (TABLE, LINES) else _symbol(label)


def _accented(label: str, inside: Row) -> str:
    if label == r"\underline":
        return _element("munder", *_base_and_line(inside, "_", side="bottom"), accentunder="true")
    if label == r"\bar":
        bar = "\N{OVERLINE}" if is_wide(inside) else "\N{MACRON}"
        return _element("mover", *_base_and_line(inside, bar, side="top"), accent="true")
    # Chromium centres the arrow only if it may stretch.
    if label == r"\vec" or (label in _WIDE_ACCENTS and is_wide(inside)):
        accent = _element("mo", _WIDE_ACCENTS[label], stretchy="true")
    else:
        accent = _element("mo", _ACCENTS[label], stretchy="false")
    return _script_element("mover", _group(inside), accent, accent="true")


def _base_and_line(inside: Row, character: str, side: str) -> tuple[str, str]:
    """Chromium does not stretch these characters, so a browser is told to draw a border in their place.

    A program that ignores CSS sees the standard markup.
    """
    base = _element("mrow", _content(inside), style=f"border-{side}:0.06em solid;padding-{side}:0.12em")
    return base, _element("mo", character, stretchy="true", style="font-size:0")


def _symbol(label: str) -> str:
    if label in FUNCTIONS:
        return _element("mi", label[1:])
    if label == QUAD:
        return _element("mspace", width=_WIDE_GAP)
    if label == DECIMAL_COMMA:
        return _element("mn", ",")
    character = _CHARACTERS.get(label) or symbol(label).character
    if is_text(label) or character is None:
        return _element("mtext", _escaped(label))
    text = _escaped(character)
    if role(label) in ("open", "close", "fence"):
        return _element("mo", text, stretchy="false")
    if role(label) != "ordinary" or character in _OPERATORS:
        return _element("mo", text)
    return _element("mi", text, mathvariant="normal") if symbol(label).is_upright_greek else _element("mi", text)


def _fenced(fenced: Fenced) -> str:
    table = fenced.table
    if table and fenced.is_binomial:
        body = _element("mfrac", _group(table[0][0]), _group(table[1][0]), linethickness="0")
    elif table and fenced.is_cases:
        body = _table(table, columnalign="left")
    else:
        body = _group(fenced.body)
    stretchy = str(fenced.is_tall).lower()
    opening, closing = (
        _element("mo", symbol(label).character or "", fence="true", form=form, stretchy=stretchy)
        for label, form in zip(fenced.brackets, ("prefix", "postfix"), strict=True)
    )
    return _element("mrow", opening, body, closing if fenced.last.label else "")


def _table(table: list[list[Row]], **attributes: str) -> str:
    lines = (_element("mtr", *(_element("mtd", _group(cell)) for cell in line)) for line in table)
    return _element("mtable", *lines, **attributes)
