"""Find the numbers that span several phrases: mixed numbers such as 2½, and numbers with commas such as 1,000."""

import re
import unicodedata

from strokeapp.notation.phrases import Number, Phrase, label_of, last_node
from strokeapp.notation.tree import FRACTION, Part, Row

_FRACTION_CHARACTERS = {
    unicodedata.normalize("NFKC", character).replace("\N{FRACTION SLASH}", "/"): character
    for character in "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
}
_WITH_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_WITH_DECIMAL_COMMA = re.compile(r"\d+,\d+")


def with_mixed_numbers(row: list[Phrase]) -> list[Phrase]:
    """Join each whole number and a fraction of whole numbers after it into one `Number`: 2½, or 2 3/7."""
    result: list[Phrase] = []
    for before, phrase in zip([None, *row], row, strict=False):
        fraction = _numeric_fraction(phrase)
        if fraction and isinstance(before, Number) and before.digits.isdecimal() and not before.last.has_scripts:
            result[-1] = Number(before.digits + _FRACTION_CHARACTERS.get(fraction, f" {fraction}"), before.last)
        else:
            result.append(phrase)
    return result


def commas_in_numbers(row: list[Phrase], is_bracketed: bool) -> set[int]:
    """The indices of the commas that may be part of a number. A space after one would make the number a list."""
    kinds = "".join(_kind(phrase) for phrase in row)
    commas: set[int] = set()
    for run in re.finditer("(n,)+[ns]", kinds):
        start, end = run.span()
        written = "".join(phrase.digits if isinstance(phrase, Number) else "," for phrase in row[start:end])
        continues_list = kinds[:start].endswith(",") or kinds[end:].startswith(",")
        is_pair = is_bracketed and end - start == len(row)  # As in the point (1, 2).
        is_decimal = _WITH_DECIMAL_COMMA.fullmatch(written) and not continues_list and not is_pair
        has_leading_zero = re.search(r",0\d", written)
        if _WITH_THOUSANDS.fullmatch(written) or is_decimal or has_leading_zero:
            commas.update(range(start + 1, end, 2))
    return commas


def _kind(phrase: Phrase) -> str:
    """`n` for a number, `s` for a number with a script, `,` for a comma, and `x` for anything else."""
    if isinstance(phrase, Number):
        return "s" if phrase.last.has_scripts else "n"
    return "," if label_of(phrase) == "," else "x"


def _numeric_fraction(phrase: Phrase) -> str:
    """A fraction of two whole numbers as "3/7". Empty for any other phrase."""
    node = last_node(phrase)
    if node.label != FRACTION or node.has_scripts:
        return ""
    above, below = _whole_number(node[Part.ABOVE]), _whole_number(node[Part.BELOW])
    return f"{above}/{below}" if above and below else ""


def _whole_number(row: Row) -> str:
    is_whole = all(node.label in set("0123456789") and not node.parts for node in row)
    return "".join(node.label for node in row) if is_whole else ""
