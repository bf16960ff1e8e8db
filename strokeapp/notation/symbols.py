"""The symbol table: each LaTeX command's package, other names, and spelling in Unicode and Typst."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib.resources import files

from strokeapp.notation import typst_spacing

KERNEL = "LaTeX"
"""The `package` of a command that needs no package."""
UNICODE_PACKAGES = ("unicode-math", "fontspec")
"""These need XeLaTeX or LuaLaTeX."""
MATH_FONT = "NewCMMath-Regular.otf"
"""This font has every symbol of unicode-math. The default font lacks many."""
LINE_BREAK = "\\\\"
_SHAPE_WORDS = {"dagger", "cup", "cap", "wedge"}
"""A folder with one of these names may hold drawings of the thing, and not of the command."""


class Notation(StrEnum):
    """The values are shown to the user, and stored in the settings."""

    LATEX = "LaTeX"
    TYPST = "Typst"
    MATHML = "MathML"
    UNICODE = "Unicode"

    @property
    def key(self) -> str:
        """Its name on the command line and in JSON, and the property of a `Formula` that writes it."""
        return "text" if self is Notation.UNICODE else self.name.lower()


SYMBOL_NOTATIONS = (Notation.LATEX, Notation.UNICODE, Notation.TYPST)
"""Those in which the table spells a symbol, and symbols can be joined into a line."""


@dataclass(frozen=True)
class Symbol:
    command: str
    package: str = KERNEL
    fontenc: str | None = None
    mode: str | None = None
    """math, text or both. None for a user's own label."""
    character: str | None = None
    name: str = ""
    """The character's name in Unicode."""
    typst: str | None = None
    role: str = "ordinary"
    """In a formula: ordinary, binary, relation, operator (a large one), open, close, fence or punctuation."""
    card: str | None = None
    """The first command on this command's card, if it is a different one."""
    leader: str | None = None
    """The commoner command that is drawn the same way, if there is one."""
    everyday: bool = False
    synonym: bool = False
    """True for another name of a command. A synonym is never a model's label."""
    works_on_web: bool = True
    """Whether KaTeX and MathJax both accept the command in a formula. True for every label outside the table."""
    web_spelling: str | None = None
    """What a formula's LaTeX has in place of the command, so that pdfLaTeX, KaTeX and MathJax all accept it."""

    @property
    def in_maths(self) -> str:
        """The command as maths mode takes it."""
        return rf"\text{{{self.command}}}" if self.mode == "text" else self.command

    @property
    def needs(self) -> str:
        """Package and mode, as a card shows them."""
        if self.mode is None:
            return "your own label"
        if self.package in UNICODE_PACKAGES:
            # The engines come first, because a narrow card cuts off the end.
            return f"Xe/LuaLaTeX · {self.package} · {self.mode}"
        package = "no package" if self.package == KERNEL else self.package
        if self.fontenc:
            package = f"fontenc {self.fontenc}"
        return f"{package} · {'math or text' if self.mode == 'both' else self.mode}"

    @property
    def is_upright_greek(self) -> bool:
        return self.name.startswith("greek capital") or self.package == "upgreek"

    @property
    def preamble(self) -> str | None:
        if self.fontenc:
            return rf"\usepackage[{self.fontenc}]{{fontenc}}"
        if self.package == "unicode-math":
            return rf"\usepackage{{unicode-math}}\setmathfont{{{MATH_FONT}}}"
        return None if self.package == KERNEL else rf"\usepackage{{{self.package}}}"

    def spelling(self, notation: Notation) -> str | None:
        """None if the table has no spelling. A user's own plain text is the same in every notation."""
        if notation is Notation.LATEX or (self.mode is None and "\\" not in self.command):
            return self.command
        return {Notation.UNICODE: self.character, Notation.TYPST: self.typst}.get(notation)

    def matches(self, query: str) -> bool:
        text = f"{self.command} {self.name} {self.package} {self.typst or ''}".lower()
        return all(word.lower() in text or word == self.character for word in query.split())


@cache
def table() -> dict[str, Symbol]:
    entries = json.loads(files("strokeapp").joinpath("assets/symbols.json").read_text(encoding="utf-8"))
    return {entry["command"]: Symbol(**entry) for entry in entries}


def symbol(label: str) -> Symbol:
    return table().get(label) or Symbol(label)


@cache
def _cards() -> dict[str, list[Symbol]]:
    cards: dict[str, list[Symbol]] = {}
    for entry in sorted(table().values(), key=lambda entry: (entry.card is not None, not entry.synonym)):
        cards.setdefault(entry.card or entry.command, []).append(entry)
    return cards


def same_glyph(label: str) -> list[Symbol]:
    """The commands on this label's card. The usual one is first."""
    return _cards().get(symbol(label).card or label) or [symbol(label)]


def _rarity(entry: Symbol) -> tuple[bool, bool, bool]:
    is_variant = re.match(r"\\(n?short|small|dots[a-z])", entry.command) is not None  # Of size or spacing.
    return not entry.everyday, is_variant, entry.leader is not None


@cache
def _folder_names() -> dict[str, str]:
    names = {"µ": r"\mu", "−": "-"}  # The micro sign and the true minus.
    for entry in sorted(table().values(), key=_rarity):
        is_math = entry.mode != "text" and not entry.synonym
        if is_math and entry.character and not entry.character.isascii():
            names.setdefault(entry.character, entry.command)
        word = re.fullmatch(r"\\([A-Za-z]{2,})(?:\{\})?", entry.command)
        is_greek = entry.name.startswith("greek") and entry.package == KERNEL
        if word and (entry.everyday or is_greek) and word[1] not in _SHAPE_WORDS:
            names.setdefault(word[1], entry.command)
    return names


def label_for_folder(name: str) -> str:
    """Turn `alpha` or `α` into `\\alpha`, because Windows allows no backslash in a name. Other names are kept."""
    return _folder_names().get(name, name)


def line(symbols: Iterable[Symbol], notation: Notation) -> str:
    """Join symbols into one line of source. A symbol with no spelling in this notation is written as LaTeX."""
    if notation is Notation.TYPST:
        return typst_spacing.join([_typst_token(entry) for entry in symbols])
    text = ""
    for entry in symbols:
        word = entry.spelling(notation) or entry.command
        if re.search(r"\\[A-Za-z]+$", text) and word[0].isalpha():
            text += " "
        elif notation is Notation.LATEX and text.endswith(LINE_BREAK) and word[0] in "[*":
            text += "{}"  # Otherwise the line break reads [ or * as its option.
        text += word
    return text


def _typst_token(entry: Symbol) -> typst_spacing.Token:
    source = entry.spelling(Notation.TYPST) or entry.command
    if entry.character in typst_spacing.BARS:
        source = entry.character  # Its name would need spaces round it, and Typst would typeset them.
    return typst_spacing.Token(source, entry.role, takes_arguments=typst_spacing.is_letter(source))
