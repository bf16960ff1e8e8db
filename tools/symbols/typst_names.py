"""A character's spelling in Typst's maths, from the compiler's own symbol table and checked by typesetting."""

import json
import re
import unicodedata
from functools import cache

import typst

from strokeapp.notation.symbols import LINE_BREAK
from tools.symbols.typesetting import Command

_STYLES = {"mathcal": "cal", "mathscr": "scr", "mathfrak": "frak", "mathds": "bb", "mathbb": "bb"}
_SYNTAX = "#$&_\\/\"^`@'~*"
_BY_COMMAND = {
    LINE_BREAK: "\\",
    "'": "'",
    "*": "*",
    r"\sqrt{}": 'sqrt("")',
    r"\sqrt[3]{}": 'root(3, "")',
    r"\sqrt[4]{}": 'root(4, "")',
    # Typst's names give the Hebrew letters, where LaTeX's give Unicode's copies of them for maths.
    **{"\\" + letter: letter for letter in ("aleph", "beth", "gimel", "daleth")},
}
"""Spellings for the commands whose character alone would give the wrong result."""


def _query(expression: str) -> object:
    source = f"#metadata({expression}) <answer>".encode()
    return json.loads(typst.query(source, "<answer>", field="value", one=True))


@cache
def _names() -> dict[str, list[str]]:
    """Return the names of each character, shortest first."""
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


def characters() -> set[str]:
    return set(_names())


@cache
def _compiler() -> typst.Compiler:
    return typst.Compiler(ignore_system_fonts=True)


@cache
def _typeset(formula: str) -> bytes | None:
    """Return an SVG, or None if Typst gives an error or a warning. It warns about deprecated names."""
    source = f"#set page(width: auto, height: auto)\n${formula} $".encode()
    try:
        picture, warnings = _compiler().compile_with_warnings(source, format="svg")
    except typst.TypstError:
        return None
    return None if warnings else picture


def spelling(command: Command, character: str | None) -> str | None:
    form = _BY_COMMAND.get(command.text) or (character and _plain_spelling(command.text, character))
    if command.package == "upgreek" and command.text.startswith(r"\up"):
        form = f"upright({form})"
    return form if form and _typeset(form) else None


def _plain_spelling(command: str, character: str) -> str | None:
    if len(character) > 1 and not unicodedata.combining(character[1]):
        return " ".join(_plain_spelling(command, part) or part for part in character)
    if styled := re.fullmatch(r"\\(\w+)\{(\w)\}", command):
        call = f"{_STYLES[styled[1]]}({styled[2]})"
        # Unicode has one alphabet for the calligraphic and the script letters.
        same = _typeset(call.replace("scr", "cal")) == _typeset(character)
        return call if same else character
    names = [] if character.isascii() and character not in _SYNTAX else _names().get(character, [])
    words = f"{command} {unicodedata.name(character[0], '')}".lower()
    for name in sorted(names, key=lambda name: name.partition(".")[0].lower() not in words):
        # In maths a function can shadow a symbol's name.
        if (picture := _typeset(name)) and picture == _typeset(f"#sym.{name}"):
            return name
    literals = [character] if character not in _SYNTAX else []
    return next((literal for literal in [*literals, "\\" + character] if _typeset(literal)), None)
