"""Set `works_on_web` and `web_spelling` in the table's file. Nothing else in it changes."""

import json
from pathlib import Path

from strokeapp.notation.symbols import UNICODE_PACKAGES, Symbol
from tools.symbols.sources import pairs, rows
from tools.symbols.web import receivers

_FIELDS = ("works_on_web", "web_spelling")
_DRAWN_WRONGLY = ("!`",)
"""Accepted, but only TeX's fonts join these two characters into one."""


def mark(path: Path) -> None:
    if not receivers.are_installed():
        raise SystemExit(receivers.NOT_INSTALLED)
    stored = json.loads(path.read_text(encoding="utf-8"))
    entries = [{key: value for key, value in entry.items() if key not in _FIELDS} for entry in stored]
    symbols = [Symbol(**entry) for entry in entries]
    accepted = _accepted(symbols)
    spellings = _spellings(symbols, accepted)
    for entry in entries:
        if entry["command"] not in accepted:
            entry["works_on_web"] = False
        if spelling := spellings.get(entry["command"]):
            entry["web_spelling"] = spelling
    lines = (json.dumps(entry, ensure_ascii=False) for entry in entries)
    path.write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")
    print(f"{len(accepted)} of {len(symbols)} commands work on the web, and {len(spellings)} are spelled another way")


def _accepted(symbols: list[Symbol]) -> set[str]:
    complaints = receivers.complaints([f"x {entry.in_maths} y" for entry in symbols])
    accepted = {entry.command for entry, complaint in zip(symbols, complaints, strict=True) if not complaint}
    return accepted.difference(_DRAWN_WRONGLY)


def _spellings(symbols: list[Symbol], accepted: set[str]) -> dict[str, str]:
    """The listed spelling, or else a command on the same card, or else one for the same character."""
    listed = _listed_spellings({entry.command for entry in symbols})
    portable = [entry for entry in symbols if entry.command in accepted and entry.package not in UNICODE_PACKAGES]
    portable.sort(key=lambda entry: (entry.card is not None, not entry.everyday))
    on_card: dict[str, str] = {}
    for_character: dict[str | None, str] = {}
    for entry in portable:
        on_card.setdefault(entry.card or entry.command, entry.in_maths)
        for_character.setdefault(entry.character, entry.in_maths)
    for entry in symbols:
        if entry.command in listed:
            for_character.setdefault(entry.character, listed[entry.command])
    for_character.pop(None, None)
    found = {
        entry.command: on_card.get(entry.card or entry.command) or for_character.get(entry.character)
        for entry in symbols
        if entry.command not in accepted
    }
    return {command: spelling for command, spelling in found.items() if spelling} | listed


def _listed_spellings(commands: set[str]) -> dict[str, str]:
    listed = dict(pair for words in rows("web-spellings.txt") for pair in pairs(words))
    if unknown := listed.keys() - commands:
        raise SystemExit(f"unknown commands in data/web-spellings.txt: {sorted(unknown)}")
    formulas = [f"x {spelling} y" for spelling in listed.values()]
    for command, complaint in zip(listed, receivers.complaints(formulas), strict=True):
        if complaint:
            raise SystemExit(f"the spelling of {command} does not work on the web: {complaint}")
    return listed
