"""Typed formulas, and how often each symbol occurs in them."""

import re
import zipfile
from collections import Counter
from pathlib import Path

from tools.corpus import model_label

_TEXT_COMMAND = re.compile(r"\\(?:text|textrm|mbox|operatorname|begin|end|label|mathrm) ?\{[^{}]*\}")
_SYMBOL = re.compile(r"\\math(?:bb|cal|frak|scr) ?\{ ?\w ?\}|\\[A-Za-z]+|\\.|\S")
_COUNTED_AS = {r"\sqrt": (r"\sqrt{}",), "'": ("'", r"\prime"), r"\prime": ("'", r"\prime"), "\\\\": ()}
"""The commands that a token counts for, where that is not the token itself."""


def typed_formulas(corpus: Path) -> dict[str, list[str]]:
    """Return the LaTeX of each source's formulas."""
    with zipfile.ZipFile(corpus / "latex-text.zip") as archive:
        names = sorted(name for name in archive.namelist() if name.endswith(".txt"))
        return {name: archive.read(name).decode().splitlines() for name in names}


def label_counts(corpus: Path) -> Counter[str]:
    tokens = Counter[str]()
    for formulas in typed_formulas(corpus).values():
        maths = _TEXT_COMMAND.sub("", "\n".join(formulas))
        tokens.update(token.replace(" ", "") for token in _SYMBOL.findall(maths))
    counts = Counter[str]()
    for token, count in tokens.items():
        for label in filter(None, map(model_label, _COUNTED_AS.get(token, (token,)))):
            counts[label] += count
    return counts
