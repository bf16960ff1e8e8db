"""Commands for the characters of unicode-math and Typst that Detexify's list lacks."""

import re
import string
import unicodedata
from collections.abc import Container, Iterator

from tools.symbols import opentype, typst_names, unicode_math
from tools.symbols.sources import pairs, rows
from tools.symbols.typesetting import Command

_PLAIN_LETTER = re.compile(r"MATHEMATICAL (BOLD|ITALIC|SANS-SERIF|MONOSPACE) .*|PLANCK CONSTANT")
_BRACKET_PIECES = "⌠⌡⎛⎜⎝⎞⎟⎠⎡⎢⎣⎤⎥⎦⎧⎨⎩⎪⎫⎬⎭⎮⎯⎲⎳⎷⎸⎹"
_SHADES = "░▒▓"
_INVISIBLE_CATEGORIES = ("Zs", "Cf", "Mn", "Me")
"""Unicode's categories of spaces, format controls and combining marks."""


def is_drawable(character: str) -> bool:
    """A character with a variation selector does not count, because it is only a style of the plain one."""
    if (
        len(character) > 1
        or character in _BRACKET_PIECES + _SHADES
        or unicodedata.category(character) in _INVISIBLE_CATEGORIES
    ):
        return False
    return not _PLAIN_LETTER.fullmatch(unicodedata.name(character, ""))


def candidates(taken: Container[str]) -> Iterator[tuple[Command, str]]:
    """Yield commands and their characters, the most widely usable first. Names in `taken` have other meanings."""
    for package, mode, *words in rows("commands.txt"):
        for text, character in pairs(words):
            yield Command(text, None if package == "-" else package, mode), character
    yield from _alphabets()
    for row in unicode_math.table():
        text = "\\" + row.name.removeprefix("mup")
        if is_drawable(row.character) and text not in taken:
            yield Command(text, opentype.UNICODE_MATH), row.character
    for character in sorted({row.character for row in unicode_math.table()} | typst_names.characters()):
        if is_drawable(character) and (command := opentype.by_code_point(character)):
            yield command, character


def _alphabets() -> Iterator[tuple[Command, str]]:
    named = unicode_math.characters()
    for letter in string.ascii_lowercase:
        yield Command(rf"\mathcal{{{letter}}}", "dutchcal"), named["mscr" + letter]
        yield Command(rf"\mathbb{{{letter}}}", "bbold"), named["Bbb" + letter]
    for digit in string.digits:
        word = unicodedata.name(digit).removeprefix("DIGIT ").lower()
        yield Command(rf"\mathbb{{{digit}}}", "bbold"), named["Bbb" + word]
