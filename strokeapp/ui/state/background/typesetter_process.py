"""The client of the typesetter's process. ziamath is pure Python, so on a thread it would delay pen events."""

import json
import re
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple

from strokeapp.notation.mathml import mathml
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import Row, is_word, walk
from strokeapp.ui.desktop.child_python import NO_CONSOLE

_PROGRAM = Path(__file__).with_name("typesetting.py")
_PLAIN_WORDS = re.compile(r"[A-Za-z][A-Za-z. ]{1,59}")
"""These are set in the formula's own font, and other text in a font of the system."""
_FIRST_STAND_IN = 0xF0000
"""A private-use plane."""


class GlyphOutline(NamedTuple):
    """An SVG path and its bounds. The baseline is at 0, and y points down."""

    path: str
    left: float
    top: float
    right: float
    bottom: float
    em: float


class TypesetterProcess:
    """The process starts when first needed, and restarts if it dies. Use it from one thread at a time."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._in_font: dict[str, bool] = {}
        self._is_interrupted = False

    def svg(self, tree: Row, outlines: Mapping[str, GlyphOutline]) -> bytes | None:
        """Typeset a tree and wait for its SVG, or None on failure. `outlines` replace glyphs that the font lacks."""
        lacking = [label for label in outlines if not self._can_show(label)]
        names = {label: _stand_in(label, number) for number, label in enumerate(lacking)}
        fallbacks = {name: outlines[label]._asdict() for label, name in names.items()}
        tree = deepcopy(tree)
        for node in walk(tree):
            node.label = names.get(node.label, node.label)
        picture = self._ask("svg", mathml(tree), fallbacks)
        return None if picture is None else str(picture).encode()

    def interrupt(self) -> None:
        """Stop typesetting permanently. Any thread may call this."""
        self._is_interrupted = True
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:  # Leaving the block closes the pipes and waits for the process.
                process.kill()

    def _can_show(self, label: str) -> bool:
        if label not in self._in_font:
            text = label if _PLAIN_WORDS.fullmatch(label) else (symbol(label).character or "").strip()
            self._in_font[label] = bool(text and self._ask("can_show", text))
        return self._in_font[label]

    def _ask(self, *request: object) -> Any:
        for _attempt in range(2):
            if self._is_interrupted:
                break
            try:
                process = self._process = self._process or _started()
                assert process.stdin is not None
                assert process.stdout is not None
                process.stdin.write(json.dumps(request).encode() + b"\n")
                process.stdin.flush()
                reply = json.loads(process.stdout.readline())
            except (OSError, ValueError):
                self.close()
                continue
            print(reply.get("error", ""), end="", file=sys.stderr)
            return reply.get("answer")
        return None


def _stand_in(label: str, number: int) -> str:
    """The text that is replaced by a label's outline. It is a word only if the label is, since words are spaced."""
    return chr(_FIRST_STAND_IN + number) * (2 if is_word(label) else 1)


def _started() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", _PROGRAM],  # Not `child_python.command`, which would import strokeapp and NumPy.
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=NO_CONSOLE,
    )
