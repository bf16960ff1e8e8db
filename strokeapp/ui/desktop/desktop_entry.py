"""strokeapp's entry in a Linux desktop's applications menu, after freedesktop.org's Desktop Entry Specification."""

import re
import sys
from pathlib import Path

import platformdirs

from strokeapp.storage import make_folder, write_atomically

NAME = "strokeapp"
"""The entry's file name, without its suffix. Wayland finds a window's entry and icon by it."""
COMMAND = (sys.executable, "-P", "-m", "strokeapp")
"""The command that starts this installation from any folder."""

_ENTRY = """[Desktop Entry]
Type=Application
Name=strokeapp
GenericName=Handwritten maths
Comment=Turn handwritten symbols and formulas into LaTeX, Typst or MathML
Exec={command} %f
Icon={icon}
Terminal=false
Categories=Education;Math;
Keywords=LaTeX;Typst;MathML;handwriting;formula;
StartupWMClass=strokeapp
Actions=pick;

[Desktop Action pick]
Name=Pick a symbol or formula
Exec={command} pick
"""


def install(icon: Path) -> Path:
    make_folder(folder := platformdirs.user_data_path() / "applications")
    entry = _ENTRY.format(command=" ".join(map(_argument, COMMAND)), icon=_value(str(icon)))
    write_atomically(path := folder / f"{NAME}.desktop", entry.encode(errors="surrogateescape"))
    return path


def _argument(word: str) -> str:
    if re.fullmatch(r"[\w./-]+", word):
        return word
    return _value('"' + re.sub(r'["`$\\]', r"\\\g<0>", word).replace("%", "%%") + '"')


def _value(text: str) -> str:
    return text.replace("\\", "\\\\").replace("\n", "\\n")
