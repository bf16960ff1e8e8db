"""A character's spelling in Typst's maths, from the compiler's own symbol table and checked by typesetting."""

import json
import re
import unicodedata
from functools import cache

import typst

_STYLES = {"mathcal": "cal", "mathscr": "scr", "mathfrak": "frak", "mathds": "bb", "mathbb": "bb"}
_SYNTAX = "#$&_\\/\"^`@'~*"


def _query(expression: str) -> object:
    source = f"#metadata({expression}) <answer>".encode()
    return json.loads(typst.query(source, "<answer>", field="value", one=True))


@cache
def _names() -> dict[str, list[str]]:
    """For each character, its names, shortest first."""
    listed = _query("dictionary(sym).pairs().filter(((_, s)) => type(s) == symbol).map(((n, s)) => (n, repr(s)))")
    # A bare name that only defaults to a variant (`arrow` for `arrow.r`) is left out: the full one is clearer.
    names = {name for name, variants in listed if re.search(r'(?:symbol\(|\),)\s*"', variants)}
    for name, variants in listed:
        names.update(f"{name}.{modifiers}" for modifiers in re.findall(r'\(\s*"([a-z.]+)",\s*"', variants))
    ordered = sorted(names, key=lambda name: (name.count("."), len(name), name))
    by_character: dict[str, list[str]] = {}
    for name, text in zip(ordered, _query(f"({','.join(f'str(sym.{name})' for name in ordered)})"), strict=True):
        by_character.setdefault(text.rstrip("\ufe0e"), []).append(name)
    return by_character


def _typeset(formula: str) -> bytes | None:
    """None if Typst refuses the formula or warns of it, as it does for deprecated names."""
    source = f"#set page(width: auto, height: auto)\n${formula}$".encode()
    try:
        picture, warnings = typst.compile_with_warnings(source, format="svg", ignore_system_fonts=True)
    except typst.TypstError:
        return None
    return None if warnings else picture


def spelling(command: str, character: str) -> str | None:
    if styled := re.fullmatch(r"\\(\w+)\{(\w)\}", command):
        call = f"{_STYLES[styled[1]]}({styled[2]})"
        # Unicode has one alphabet for the calligraphic and the script letters.
        same = _typeset(call.replace("scr", "cal")) == _typeset(character)
        return call if same and _typeset(call) else None
    names = [] if character.isascii() and character not in _SYNTAX else _names().get(character, [])
    words = f"{command} {unicodedata.name(character, '')}".lower()
    for name in sorted(names, key=lambda name: name.partition(".")[0].lower() not in words):
        # In maths a function can shadow a symbol's name.
        if (picture := _typeset(name)) and picture == _typeset(f"#sym.{name}"):
            return name
    literals = ['sqrt("")'] if command == r"\sqrt{}" else [character] if character not in _SYNTAX else []
    return next((literal for literal in [*literals, "\\" + character] if _typeset(literal)), None)
