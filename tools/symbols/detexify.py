"""The commands that Detexify lists, and the keyboard's characters, which have real ink too."""

import json
import re
import string
import zipfile
from pathlib import Path

from tools.symbols.typesetting import Command

_NEEDS_NO_PACKAGE = re.compile(r"\\(leq|geq|neq|ll|gg|mathcal\{.\})")
"""Commands of the LaTeX kernel that Detexify lists under amssymb."""


def candidates(corpus: Path) -> dict[str, list[Command]]:
    """Return each command with every package that may provide it. A form that needs no package comes first."""
    keyboard = [c for c in string.digits + string.ascii_letters + string.punctuation if c not in "#$%&{}_\\~^"]
    found = {c: [Command(c, mode="text" if c == "`" else "both")] for c in keyboard}
    with zipfile.ZipFile(corpus / "detexify-train.zip") as archive:
        for symbol in json.loads(archive.read("symbols.json"))["symbols"]:
            text, fontenc = symbol["command"], None if symbol["fontenc"] == "OT1" else symbol["fontenc"]
            if symbol.get("package") != "latex2e":
                package = None if _NEEDS_NO_PACKAGE.fullmatch(text) else symbol.get("package")
                # In maths some of wasysym's text symbols compile, but come out of the wrong font.
                mode = "text" if package == "wasysym" and symbol["mode"] == "both" else symbol["mode"]
                found.setdefault(text, []).append(Command(text, package, mode, fontenc))
    found['"'] = [Command('"', mode="text", fontenc="T1")]
    found["\\\\"] = [Command("\\\\", mode="both")]
    found[r"\Diamond"] = [Command(r"\Diamond", "latexsym")]  # amssymb's is a lozenge.
    for c in "<>|'":  # In text these give other characters.
        found[c] = [Command(c)]
    return {text: sorted(commands, key=lambda c: c.package is not None) for text, commands in found.items()}
