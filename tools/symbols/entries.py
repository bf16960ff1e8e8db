"""Gather the table's entries: every command with its character, its glyph and its card."""

import re
import string
from dataclasses import dataclass
from pathlib import Path

from strokeapp.notation.symbols import LINE_BREAK, UNICODE_PACKAGES
from tools.symbols import additions, characters, detexify, opentype, typesetting, unicode_math
from tools.symbols.sources import rows
from tools.symbols.typesetting import Command

_ROUNDING_ERROR = 2
"""In the units of the outlines."""


@dataclass
class Entry:
    command: Command
    glyph: str
    character: str | None
    card: str | None = None
    """The command that heads its card, if that is a different command."""
    is_synonym: bool = False
    is_added: bool = False
    """True if it is not on Detexify's list."""

    @property
    def head(self) -> str:
        return self.card or self.command.text


def gather(corpus: Path, cards: dict[str, str]) -> dict[str, Entry]:
    entries = _typeset(detexify.candidates(corpus))
    for text, entry in entries.items():
        entry.card = cards.get(text)
    _add_synonyms(entries)
    _share_characters(entries)
    _add_missing_characters(entries, cards)
    return entries


def _typeset(wanted: dict[str, list[Command]]) -> dict[str, Entry]:
    """Typeset each command with the first of its packages that works."""
    outlines = typesetting.outlines(command for commands in wanted.values() for command in commands)
    entries = {}
    for text, commands in wanted.items():
        for command in commands:
            if isinstance(glyph := outlines[command], str):
                entries[text] = Entry(command, glyph, characters.character(command))
                break
        else:
            raise SystemExit(f"{text} does not typeset: {glyph}")
    return entries


def _add_synonyms(entries: dict[str, Entry]) -> None:
    listed = list(rows("synonyms.txt"))
    synonyms = _typeset({synonym: [Command(synonym, *package)] for _, synonym, *package in listed})
    for original, synonym, *_ in listed:
        if not _same_outline(synonyms[synonym].glyph, entries[original].glyph):
            raise SystemExit(f"{synonym} does not typeset as {original} does")
        synonyms[synonym].card = entries[original].head
    blackboard = {rf"\mathds{{{letter}}}": rf"\mathbb{{{letter}}}" for letter in string.ascii_uppercase}
    synonyms |= _typeset({text: [Command(text, "amssymb")] for text in blackboard.values()})
    for label, text in blackboard.items():
        entries[label].card = text
    for entry in synonyms.values():
        entry.is_synonym = True
    entries |= synonyms


def _same_outline(first: str, second: str) -> bool:
    """Return whether two outlines are equal, apart from rounding."""
    numbers = [[int(number) for number in re.findall(r"-?\d+", glyph)] for glyph in (first, second)]
    return len(numbers[0]) == len(numbers[1]) and all(
        abs(a - b) <= _ROUNDING_ERROR for a, b in zip(*numbers, strict=True)
    )


def _share_characters(entries: dict[str, Entry]) -> None:
    """Give each command that has no character the character of another command on its card."""
    of_card = {entry.head: entry.character for entry in reversed(entries.values()) if entry.character}
    for text, entry in entries.items():
        if text != LINE_BREAK:
            entry.character = entry.character or of_card.get(entry.head)


def _add_missing_characters(entries: dict[str, Entry], cards: dict[str, str]) -> None:
    """Add a label for each character without one, and a maths synonym for maths characters with only text commands."""
    mathematical = {row.character for row in unicode_math.table()}
    added = []
    for command, character in additions.candidates(entries):
        existing = [entry for entry in entries.values() if entry.character == character]
        heads = {entry.head for entry in existing}
        if not existing:
            entry = Entry(command, "", character, cards.get(command.text), is_added=True)
        elif character in mathematical and command.mode != "text" and not command.text.startswith(r"\symbol"):
            if any(entry.head in heads and entry.command.mode != "text" for entry in entries.values()):
                continue
            entry = Entry(command, "", character, existing[-1].head, is_synonym=True, is_added=True)
        else:
            continue
        if entries.setdefault(command.text, entry) is not entry:
            raise SystemExit(f"{command.text} cannot stand for {character} too")
        added.append(entry)
    _add_outlines(added)


def _add_outlines(added: list[Entry]) -> None:
    from_fonts = [entry for entry in added if entry.command.package in UNICODE_PACKAGES]
    for entry in from_fonts:
        entry.glyph = opentype.outline(entry.command, entry.character or "")
    opentype.check(entry.command for entry in from_fonts)
    rest = [entry for entry in added if not entry.glyph]
    outlines = typesetting.outlines(entry.command for entry in rest)
    for entry in rest:
        if not isinstance(glyph := outlines[entry.command], str):
            raise SystemExit(f"{entry.command.text} does not typeset: {glyph}")
        entry.glyph = glyph
