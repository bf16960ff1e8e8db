"""Write strokeapp/assets/symbols.json and glyphs.json.gz, and list the characters that are left without a label."""

import gzip
import json
import string
import sys
import unicodedata
from pathlib import Path

from tools.symbols import additions, characters, lookalikes, roles, typst_names, unicode_math
from tools.symbols.entries import Entry, gather
from tools.symbols.sources import ROOT, rows
from tools.symbols.web import marking, receivers

ASSETS = ROOT / "strokeapp" / "assets"


def main(corpus: Path) -> None:
    if not receivers.are_installed():
        sys.exit(receivers.NOT_INSTALLED)
    alike = lookalikes.read()
    entries = gather(corpus, alike.cards)
    everyday = {text for row in rows("everyday.txt") for text in row} | set(string.digits + string.ascii_letters)
    named = {*everyday, *alike.leaders, *alike.leaders.values(), *roles.corrections(), *characters.corrections()}
    if unknown := named - entries.keys():
        sys.exit(f"unknown commands in data/: {sorted(unknown)}")

    lines = []
    for text, entry in entries.items():
        leader = alike.leaders.get(text)
        if leader and not _outranks(entries[leader], entry, everyday):
            leader = None
        fields = _fields(entry) | {"leader": leader, "everyday": text in everyday}
        lines.append(json.dumps({key: value for key, value in fields.items() if value}, ensure_ascii=False))
    (ASSETS / "symbols.json").write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")
    marking.mark(ASSETS / "symbols.json")
    glyphs = json.dumps({text: entry.glyph for text, entry in entries.items()}, separators=(",", ":"))
    (ASSETS / "glyphs.json.gz").write_bytes(gzip.compress(glyphs.encode(), mtime=0))
    _report_identical(entries, alike.leaders)
    _report_missing(entries)


def _outranks(leader: Entry, entry: Entry, everyday: set[str]) -> bool:
    """If two look-alikes are both rare, are of one kind and both have real ink, the ink decides between them."""
    is_maths_over_text = entry.command.mode == "text" and leader.command.mode != "text"
    return leader.command.text in everyday or entry.is_added or is_maths_over_text


def _fields(entry: Entry) -> dict[str, str | bool | None]:
    command, character = entry.command, entry.character
    role = roles.role(command, character)
    return {
        "command": command.text,
        "package": command.package,
        "fontenc": command.fontenc,
        "mode": command.mode,
        "character": character,
        "name": ", ".join(unicodedata.name(part, "") for part in character or "").lower(),
        "typst": typst_names.spelling(command, character),
        "role": None if role == "ordinary" else role,
        "card": entry.card,
        "synonym": entry.is_synonym,
    }


def _report_identical(entries: dict[str, Entry], leaders: dict[str, str]) -> None:
    first_with: dict[str, str] = {}
    for text, entry in entries.items():
        other = first_with.setdefault(entry.glyph, text)
        first, second = entries[other].head, entry.head
        if leaders.get(first, first) != leaders.get(second, second):
            print(f"{other} and {text} have one outline, and are not in one group of data/lookalikes.txt")


def _report_missing(entries: dict[str, Entry]) -> None:
    wanted = {row.character for row in unicode_math.table()} | typst_names.characters()
    missing = wanted - {entry.character for entry in entries.values() if not entry.is_synonym}
    print("no font has", *(f"U+{ord(character):04X}" for character in sorted(filter(additions.is_drawable, missing))))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python -m tools.symbols CORPUS")
    main(Path(sys.argv[1]))
