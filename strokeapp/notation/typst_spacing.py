"""Join pieces of Typst maths with the spaces that they need. Formulas and lines of single symbols both use this.

A space is the safe choice, because Typst reads adjacent letters as one name and has many shorthands such as `->`.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

BARS = set("|‖⦀⦙⦚")
"""Typst typesets the spaces that are typed next to these."""
_LINE_BREAK = "\\"
_BEFORE_SIGNS = ("relation", "punctuation", "gap")
_PART_OF_NUMBER = re.compile(r"[0-9]+|\.")


class Token(NamedTuple):
    source: str
    role: str
    """As in the symbol table."""
    takes_arguments: bool = False
    """Whether `(` may follow directly, as in f(x). Typst would call a longer name as one of its own functions."""
    ends_in_operand: bool = False
    """Whether it ends in a script or a denominator, which a `!` directly after it would become part of."""


def join(tokens: Sequence[Token]) -> str:
    source = ""
    for index, token in enumerate(tokens):
        if index > 0 and _has_space(tokens[index - 1], token) and not _follows_sign(tokens, index):
            source += " "
        following = tokens[index + 1].source if index + 1 < len(tokens) else ""
        if token.source == "|" and (source.endswith(("|", "[")) or following == "]"):
            source += "\\"  # ||, [| and |] are shorthands for other symbols.
        source += token.source
    if tokens and tokens[-1].source == _LINE_BREAK:
        source += " "  # Otherwise it would escape the closing dollar.
    return source


def is_letter(source: str) -> bool:
    return re.fullmatch("[A-Za-z]", source) is not None


def _has_space(left: Token, right: Token) -> bool:
    if _LINE_BREAK in (left.source, right.source):
        return True
    if right.source == "!":
        return left.ends_in_operand
    if right.source in (",", ";") or (left.source, right.source) == (":", "="):
        return False
    if left.source in ("(", "[", "{") or right.source in (")", "]", "}"):
        return False
    if {left.role, right.role} & {"binary", "relation", "gap", "word"}:
        return True
    if right.source == "'" or left.source in BARS or right.source in BARS:
        return False
    is_call = left.takes_arguments and right.role == "open" and right.source.startswith("(")
    is_one_number = all(_PART_OF_NUMBER.fullmatch(token.source) for token in (left, right))
    return not (is_call or is_one_number)


def _follows_sign(tokens: Sequence[Token], index: int) -> bool:
    """Whether this token is the operand of a sign, as in `x = -1`."""
    start = tokens[index].source[0]
    if tokens[index - 1].source not in ("-", "+") or not (start.isalnum() or start == "("):
        return False
    return index == 1 or tokens[index - 2].role in _BEFORE_SIGNS or tokens[index - 2].source == "("
