"""Typed formulas, and how often each symbol occurs in them."""

import re
import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from tools.corpus import model_label

TEXTBOOKS, UNIVERSITY = "latex-text.zip", "latex-more.zip"

_TEXT_COMMAND = re.compile(r"\\(?:text|textrm|mbox|operatorname|begin|end|label|mathrm) ?\{[^{}]*\}")
_SYMBOL = re.compile(r"\\math(?:bb|cal|frak|scr) ?\{ ?\w ?\}|\\[A-Za-z]+|\\.|\S")
_COUNTED_AS = {r"\sqrt": (r"\sqrt{}",), "'": ("'", r"\prime"), r"\prime": ("'", r"\prime"), "\\\\": ()}
"""The commands that a token counts for, where that is not the token itself."""


def typed_formulas(corpus: Path, archives: Sequence[str] = (TEXTBOOKS, UNIVERSITY)) -> dict[str, list[str]]:
    """Return the LaTeX of each source's formulas."""
    sources = {}
    for path in (corpus / name for name in archives):
        with zipfile.ZipFile(path) as archive:
            names = sorted(name for name in archive.namelist() if name.endswith(".txt"))
            sources |= {name: archive.read(name).decode().splitlines() for name in names}
    return sources


def label_counts(typed: Mapping[str, list[str]]) -> Counter[str]:
    """Count each of the symbol model's labels."""
    tokens = Counter[str]()
    for formulas in typed.values():
        maths = _TEXT_COMMAND.sub("", "\n".join(formulas))
        tokens.update(token.replace(" ", "") for token in _SYMBOL.findall(maths))
    counts = Counter[str]()
    for token, count in tokens.items():
        for label in filter(None, map(model_label, _COUNTED_AS.get(token, (token,)))):
            counts[label] += count
    return counts
