"""The outlines of symbols, as TeX typesets them."""

import gzip
import json
import re
from collections.abc import Callable
from functools import cache
from importlib.resources import files

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainterPath

from strokeapp.notation.symbols import symbol

EM = 1000
"""The size of an em, in the outlines' units."""


@cache
def _outlines() -> dict[str, str]:
    packed = files("strokeapp").joinpath("assets/glyphs.json.gz").read_bytes()
    outlines: dict[str, str] = json.loads(gzip.decompress(packed))
    return outlines


@cache
def glyph(label: str) -> QPainterPath | None:
    """Return a label's outline, or None if it is unknown. A command with no outline of its own uses its card's."""
    outline = _outlines().get(label) or _outlines().get(symbol(label).card or "")
    if outline is None:
        return None
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    operators: dict[str, Callable[..., None]] = {
        "M": path.moveTo,
        "L": path.lineTo,
        "C": path.cubicTo,
        "Q": path.quadTo,
        "Z": path.closeSubpath,
    }
    for operator, numbers in re.findall(r"([A-Z])([^A-Z]*)", outline):
        operators[operator](*map(float, numbers.split()))
    return path
