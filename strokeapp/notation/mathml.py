"""Write a formula as Presentation MathML."""

import re
from html import escape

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
    has_limits,
    is_text,
    role,
)

_ACCENTS = {r"\hat": "^", r"\bar": "¯", r"\vec": "→", r"\tilde": "~", r"\dot": "˙", r"\ddot": "¨", r"\underline": "_"}
_CHARACTERS = {"-": "−", "*": "∗", "'": "′"}
_OPERATORS = set("/!.′%¬")
"""Ordinary in TeX, but operators in MathML's dictionary."""
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_FUNCTION_APPLICATION = "<mo>&#x2061;</mo>"


def mathml(row: Row) -> str:
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML" display="block">{_content(row)}</math>'


def _content(row: Row) -> str:
    return "".join(_scripted(phrase) + _FUNCTION_APPLICATION * (last_node(phrase).label in FUNCTIONS) for phrase in phrases(row))


def _group(row: Row) -> str:
    """Exactly one element."""
    is_single = len(phrases(row)) == 1 and row[0].label not in FUNCTIONS
    return _content(row) if is_single else _element("mrow", _content(row))


def _element(tag: str, *children: str, **attributes: str) -> str:
    listed = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f"<{tag}{listed}>{''.join(children)}</{tag}>"


def _scripted(phrase: Phrase) -> str:
    node, base = last_node(phrase), _base(phrase)
    sub, sup = node[Part.SUB], node[Part.SUP]
    if not node.has_scripts:
        return base
    lower, upper = ("under", "over") if has_limits(node.label) else ("sub", "sup")
    return _element("m" + lower * bool(sub) + upper * bool(sup), base, *(_group(row) for row in (sub, sup) if row))


def _base(phrase: Phrase) -> str:
    if isinstance(phrase, Number):
        return _element("mn", phrase.digits)
    if isinstance(phrase, Fenced):
        return _fenced(phrase)
    label, inside = phrase.label, phrase[Part.INSIDE]
    if label == FRACTION:
        return _element("mfrac", _group(phrase[Part.ABOVE]), _group(phrase[Part.BELOW]))
    if label == ROOT:
        index = phrase[Part.INDEX]
        return _element("mroot", _group(inside), _group(index)) if index else _element("msqrt", _group(inside))
    if label == r"\underline":
        return _element("munder", _group(inside), _element("mo", _ACCENTS[label]), accentunder="true")
    if label in ACCENTS:
        return _element("mover", _group(inside), _element("mo", _ACCENTS[label]), accent="true")
    return _table(phrase.cells) if label in (TABLE, LINES) else _atom(phrase)


def _atom(node: Node) -> str:
    if node.label in FUNCTIONS:
        return _element("mi", node.label[1:])
    character = _CHARACTERS.get(node.label) or symbol(node.label).character
    if is_text(node.label) or character is None:
        return _element("mtext", escape(_NOT_XML.sub(" ", node.label), quote=False))
    kind, text = role(node.label), escape(character, quote=False)
    if kind in ("open", "close", "fence"):
        return _element("mo", text, stretchy="false")
    if kind != "ordinary" or character in _OPERATORS:
        return _element("mo", text)
    is_upright = symbol(node.label).name.startswith("greek capital") or symbol(node.label).package == "upgreek"
    return _element("mi", text, mathvariant="normal") if is_upright else _element("mi", text)


def _fenced(fenced: Fenced) -> str:
    table, labels = fenced.table, (fenced.opening, fenced.last.label)
    if table and fenced.is_binomial:
        body = _element("mfrac", _group(table[0][0]), _group(table[1][0]), linethickness="0")
    elif table and labels == (r"\{", ""):
        body = _table(table, columnalign="left")
    else:
        body = _group(fenced.body)
    stretchy = str(fenced.is_tall).lower()
    opening, closing = (
        _element("mo", symbol(label).character or "", fence="true", form=form, stretchy=stretchy)
        for label, form in zip(labels, ("prefix", "postfix"), strict=True)
    )
    return _element("mrow", opening, body, closing if fenced.last.label else "")


def _table(table: list[list[Row]], **attributes: str) -> str:
    lines = (_element("mtr", *(_element("mtd", _group(cell)) for cell in line)) for line in table)
    return _element("mtable", *lines, **attributes)
