"""Find the numbers that span several phrases: mixed numbers such as 2½, and numbers with commas such as 1,000."""

import re
import unicodedata

from strokeapp.notation.phrases import Number, Phrase, last_node
from strokeapp.notation.tree import DECIMAL_COMMA, FRACTION, Node, Part, Row

_FRACTION_CHARACTERS = {
    unicodedata.normalize("NFKC", character).replace("\N{FRACTION SLASH}", "/"): character
    for character in "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
}
_WITH_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_NUMBERS_WITH_COMMAS = re.compile(r"\d+(\.\d+)?(,\d+(\.\d+)?)+")
_LEADING_ZERO = re.compile(r",0\d")


def with_mixed_numbers(row: list[Phrase]) -> list[Phrase]:
    """Join each whole number and a fraction of whole numbers after it into one `Number`: 2½, or 2 3/7."""
    result: list[Phrase] = []
    for before, phrase in zip([None, *row], row, strict=False):
        fraction = _numeric_fraction(phrase)
        if fraction and isinstance(before, Number) and before.digits.isdecimal() and not before.last.parts:
            result[-1] = Number(before.digits + _FRACTION_CHARACTERS.get(fraction, f" {fraction}"), before.last)
        else:
            result.append(phrase)
    return result


def with_commas_in_numbers(row: Row) -> Row:
    """Make decimal commas of the plain commas that cannot separate a list, as in 1,000 and 0,05."""
    result = list(row)
    for run in _NUMBERS_WITH_COMMAS.finditer("".join(map(_number_character, row))):
        has_inner_scripts = any(node.parts for node in row[run.start() : run.end() - 1])
        if not has_inner_scripts and (_WITH_THOUSANDS.fullmatch(run[0]) or _LEADING_ZERO.search(run[0])):
            for index in range(*run.span()):
                if row[index].label == ",":
                    result[index] = Node(DECIMAL_COMMA)
    return result


def _number_character(node: Node) -> str:
    is_in_number = node.label in set("0123456789.,") and not node.has_labels and not node.has_left_scripts
    return node.label if is_in_number else "x"


def _numeric_fraction(phrase: Phrase) -> str:
    """A fraction of two whole numbers as "3/7". Empty for any other phrase."""
    node = last_node(phrase)
    if node.label != FRACTION or node.has_scripts or node.has_left_scripts:
        return ""
    above, below = _whole_number(node[Part.ABOVE]), _whole_number(node[Part.BELOW])
    return f"{above}/{below}" if above and below else ""


def _whole_number(row: Row) -> str:
    is_whole = all(node.label in set("0123456789") and not node.parts for node in row)
    return "".join(node.label for node in row) if is_whole else ""
