"""Commands that need XeLaTeX or LuaLaTeX: their fonts, their outlines, and a check that they compile."""

import re
import subprocess
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from fontTools.pens.basePen import decomposeQuadraticSegment
from fontTools.pens.recordingPen import DecomposingRecordingPen, RecordingPen
from fontTools.ttLib import TTFont

from strokeapp.notation.symbols import MATH_FONT, Symbol
from tools.symbols.sources import tex_path
from tools.symbols.typesetting import UNITS_PER_EM, Command, placed_path, run

UNICODE_MATH, FONTSPEC = "unicode-math", "fontspec"
_MISDRAWN = "⧊⧋☆⭐⭒⏠⏡⦗⦘"
"""Some releases of the maths font lose a part of these, or draw another character."""
_SPARE_MATH_FONT = "STIXTwoMath-Regular.otf"
_TEXT_FONTS = (
    "DejaVu Sans",
    "Noto Sans",
    *(f"Noto Sans {script}" for script in ("Symbols", "Symbols2", "Arabic", "Armenian", "Bengali", "Khmer", "NKo")),
    *("Noto Sans Tamil", "Noto Sans Wancho", "Noto Music", "IPAexGothic"),
)
"""A label contains the name of the first font that has its character. Add new fonts last, so that no label changes."""


@cache
def _font(name: str) -> TTFont:
    if name in (MATH_FONT, _SPARE_MATH_FONT):
        return TTFont(tex_path(name))
    query = ["fc-match", "--format=%{family[0]}\n%{file}", name]
    family, path = subprocess.run(query, capture_output=True, text=True, check=True).stdout.splitlines()
    if family != name:
        raise SystemExit(f"the font {name} is not installed")
    return TTFont(path)


def by_code_point(character: str) -> Command | None:
    """Return a command for a character that no package names, or None if no font has it."""
    code = rf'\symbol{{"{ord(character):04X}}}'
    if ord(character) in _font(MATH_FONT).getBestCmap():
        return Command(code, UNICODE_MATH)
    name = next((name for name in _TEXT_FONTS if ord(character) in _font(name).getBestCmap()), None)
    return Command(rf"{{\fontspec{{{name}}}{code}}}", FONTSPEC, "text") if name else None


def outline(command: Command, character: str) -> str:
    """Return the glyph's outline in the form of `typesetting.outlines`."""
    named = re.search(r"\\fontspec\{(.*?)\}", command.text)
    maths_font = _SPARE_MATH_FONT if character in _MISDRAWN else MATH_FONT
    font = _font(named[1] if named else maths_font)
    glyphs = font.getGlyphSet()
    drawing = DecomposingRecordingPen(glyphs)
    glyphs[font.getBestCmap()[ord(character)]].draw(drawing)
    scale = UNITS_PER_EM / font["head"].unitsPerEm
    return placed_path(_single_segments(drawing), scale, -scale)


def _single_segments(drawing: RecordingPen) -> RecordingPen:
    """TrueType leaves out the points between quadratic curves, and may leave out a contour's start."""
    plain = RecordingPen()
    for operator, points in drawing.value:
        if operator != "qCurveTo":
            getattr(plain, operator)(*points)
            continue
        if points[-1] is None:
            start = tuple((first + last) / 2 for first, last in zip(points[0], points[-2], strict=True))
            plain.moveTo(start)
            points = (*points[:-1], start)
        for segment in decomposeQuadraticSegment(points):
            plain.qCurveTo(*segment)
    return plain


def check(commands: Iterable[Command]) -> None:
    """Raise TypesettingError unless LuaLaTeX typesets all the commands with the preamble that their cards show."""
    lines = [
        r"\documentclass{article}\tracinglostchars=3",
        Symbol("", UNICODE_MATH).preamble or "",
        r"\begin{document}",
    ]
    lines += [(command.text if command.mode == "text" else f"${command.text}$") + r"\par" for command in commands]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "check.tex").write_text("\n".join([*lines, r"\end{document}"]), encoding="utf-8")
        run(folder, "lualatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "check.tex")
