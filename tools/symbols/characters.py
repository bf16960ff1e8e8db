"""A command's Unicode character, from the tables of LaTeX, unicode-math, hyperref, xunicode and pylatexenc."""

import re
import unicodedata
from functools import cache

from pylatexenc.latex2text import LatexNodes2Text

from tools.symbols import unicode_math
from tools.symbols.sources import pairs, rows, tex_source
from tools.symbols.typesetting import Command

_ALPHABETS = {"mathcal": "mscr", "mathscr": "mscr", "mathfrak": "mfrak", "mathds": "Bbb", "mathbb": "Bbb"}
_MATH_NAMES = {"diamond": "smwhtdiamond", "blacksquare": "mdlgblksquare"}
"""unicode-math's names for these commands."""


@cache
def corrections() -> dict[str, str | None]:
    listed = (pair for row in rows("characters.txt") for pair in pairs(row))
    return {text: None if character == "none" else character for text, character in listed}


@cache
def _text_characters() -> dict[str, str]:
    """Map the names of text commands to characters. hyperref overrides xunicode, and the LaTeX kernel both."""
    xunicode = re.findall(r"\\DeclareUTFcharacter\[\\UTFencname\]\{x(\w{4})\}\{\\(\w+)\}", tex_source("xunicode.sty"))
    hyperref = re.findall(
        r"\\DeclareTextCommand\{\\(\w+)\}\{PU\}\{[^}]*\}%\*? *U\+(\w{4,5}) *\n", tex_source("puenc.def")
    )
    kernel = re.findall(r'\\DeclareUnicodeSymbol\{\\(\w+)\} *\{"(\w+)\}', tex_source("tuenc.def"))
    return {name: chr(int(code, 16)) for code, name in xunicode} | {
        name: chr(int(code, 16)) for name, code in hyperref + kernel
    }


def character(command: Command) -> str | None:
    text = command.text
    if text in corrections():
        return corrections()[text]
    if len(text) == 1 or re.fullmatch(r"\\[#$%&{}_]", text):
        return text[-1]
    if negated := re.fullmatch(r"\\not(\\\w+)", text):
        composed = unicodedata.normalize("NFC", f"{character(Command(negated[1]))}\u0338")
        return composed if len(composed) == 1 else None
    if styled := re.fullmatch(r"\\(\w+)\{(\w)\}", text):
        return unicode_math.characters().get(_ALPHABETS[styled[1]] + styled[2].replace("1", "one"))
    name = text.removeprefix("\\").removesuffix("{}")
    if command.package == "upgreek":
        name = name[2:].capitalize() if name.startswith("Up") else name[2:]
    # hyperref lists other packages' symbols under their names with "text" in front.
    candidates = [_text_characters().get(name), _text_characters().get("text" + name) if command.package else None]
    if command.mode != "text":
        converted = LatexNodes2Text().latex_to_text(text)
        last_resort = converted if len(converted) == 1 and not converted.isascii() else None
        named = unicode_math.characters()
        candidates = [named.get("mup" + name), named.get(_MATH_NAMES.get(name, name)), *candidates, last_resort]
    found = next(filter(None, candidates), None)
    # Private-use code points and combining marks do not stand for a symbol on their own.
    return found if found and unicodedata.category(found) not in ("Co", "Mn", "Me") else None
