"""Write strokeapp/assets/symbols.json and glyphs.json.gz, and list the commands that do not typeset."""

import gzip
import json
import re
import string
import sys
import unicodedata
import zipfile
from collections.abc import Iterator
from pathlib import Path

from tools.symbols import characters, typst_names
from tools.symbols.typesetting import Command, outlines

ROOT = Path(__file__).parents[2]
ASSETS = ROOT / "strokeapp" / "assets"
NEEDS_NO_PACKAGE = re.compile(r"\\(leq|geq|neq|ll|gg|mathcal\{.\})")
"""The kernel's own maths that Detexify lists under amssymb."""


def rows(name: str) -> Iterator[list[str]]:
    lines = (ROOT / "data" / name).read_text(encoding="utf-8").splitlines()
    return (line.split() for line in lines if line and not line.startswith(";;"))


def candidates(corpus: Path) -> dict[str, list[Command]]:
    """Each command's possible packages, the plainest first."""
    keyboard = [c for c in string.digits + string.ascii_letters + string.punctuation if c not in "#$%&{}_\\~^"]
    found = {c: [Command(c, mode="text" if c == "`" else "both")] for c in keyboard}
    with zipfile.ZipFile(corpus / "detexify-train.zip") as archive:
        for symbol in json.loads(archive.read("symbols.json"))["symbols"]:
            text, fontenc = symbol["command"], None if symbol["fontenc"] == "OT1" else symbol["fontenc"]
            if symbol.get("package") != "latex2e":
                package = None if NEEDS_NO_PACKAGE.fullmatch(text) else symbol.get("package")
                # In maths some of wasysym's text symbols compile, but come out of the wrong font.
                mode = "text" if package == "wasysym" and symbol["mode"] == "both" else symbol["mode"]
                found.setdefault(text, []).append(Command(text, package, mode, fontenc))
    found['"'] = [Command('"', mode="text", fontenc="T1")]
    for c in "<>|'":  # In text these give other characters.
        found[c] = [Command(c)]
    return {text: sorted(commands, key=lambda c: c.package is not None) for text, commands in found.items()}


def typeset_all(wanted: dict[str, list[Command]]) -> dict[str, tuple[Command, str | None]]:
    """For each command, the first of its packages with which it typesets, and the outline."""
    results = outlines(command for commands in wanted.values() for command in commands)
    typeset = {}
    for text, commands in wanted.items():
        working = next((command for command in commands if isinstance(results[command], str)), None)
        if not working:
            print(f"{text} does not typeset: {results[commands[-1]]}")
        typeset[text] = (working, results[working]) if working else (commands[-1], None)
    return typeset


def main(corpus: Path) -> None:
    wanted = candidates(corpus)
    synonym_of = {}
    for original, synonym, *package in rows("synonyms.txt"):
        synonym_of[synonym], wanted[synonym] = original, [Command(synonym, *package)]
    blackboard = {rf"\mathds{{{letter}}}": rf"\mathbb{{{letter}}}" for letter in string.ascii_uppercase}
    wanted |= {text: [Command(text, "amssymb")] for text in blackboard.values()}

    typeset = typeset_all(wanted)
    glyphs = {text: glyph for text, (_, glyph) in typeset.items() if glyph}

    leaders, cards = {}, dict(blackboard)
    for group in rows("twins.txt"):
        for before, sign, text in zip(group[::2], group[1::2], group[2::2], strict=False):
            leaders[text] = group[0]
            if sign == "=":
                cards[text] = cards.get(before, before)
    for synonym, original in synonym_of.items():
        if not _alike(glyphs[synonym], glyphs[original]):
            sys.exit(f"{synonym} does not typeset as {original} does")
        cards[synonym] = cards.get(original, original)
    everyday = {text for row in rows("everyday.txt") for text in row} | set(string.digits + string.ascii_letters)
    if unknown := (everyday | leaders.keys() | set(leaders.values())) - wanted.keys():
        sys.exit(f"unknown commands in data/: {sorted(unknown)}")

    own = {text: characters.character(command) for text, (command, _) in typeset.items()}
    symbols = []
    for text, (command, _) in typeset.items():
        card = cards.get(text, text)
        # A command that no table lists takes the character of another on its card.
        character = own[text] or next((own[t] for t in own if cards.get(t, t) == card and own[t]), None)
        leader = leaders.get(text)
        # Between two rare twins of one kind, the ink may as well decide.
        outranks = leader in everyday or (leader and command.mode == "text" != typeset[leader][0].mode)
        entry = {
            "command": text,
            "package": command.package,
            "fontenc": command.fontenc,
            "mode": command.mode,
            "character": character,
            "name": unicodedata.name(character, "").lower() if character else None,
            "typst": typst_names.spelling(text, character) if character else None,
            "card": cards.get(text),
            "leader": leader if outranks else None,
            "everyday": text in everyday,
            "synonym": text in synonym_of or text in blackboard.values(),
        }
        symbols.append(json.dumps({key: value for key, value in entry.items() if value}, ensure_ascii=False))
    (ASSETS / "symbols.json").write_text("[\n" + ",\n".join(symbols) + "\n]\n", encoding="utf-8")
    (ASSETS / "glyphs.json.gz").write_bytes(gzip.compress(json.dumps(glyphs, separators=(",", ":")).encode(), mtime=0))
    _report_identical(glyphs, cards)


def _alike(first: str, second: str) -> bool:
    """The same outline, but for rounding."""
    numbers = [[int(number) for number in re.findall(r"-?\d+", glyph)] for glyph in (first, second)]
    return len(numbers[0]) == len(numbers[1]) and all(abs(a - b) <= 2 for a, b in zip(*numbers, strict=True))


def _report_identical(glyphs: dict[str, str], cards: dict[str, str]) -> None:
    first_with: dict[str, str] = {}
    for text, glyph in glyphs.items():
        other = first_with.setdefault(glyph, text)
        if cards.get(other, other) != cards.get(text, text):
            print(f"{other} and {text} have one outline, and separate cards in data/twins.txt")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python -m tools.symbols CORPUS")
    main(Path(sys.argv[1]))
