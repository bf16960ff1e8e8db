"""Typeset commands with LaTeX, and read their outlines back through dvisvgm."""

import re
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from defusedxml import ElementTree
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.recordingPen import RecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.svgLib.path import parse_path

from strokeapp.notation.symbols import LINE_BREAK

UNITS_PER_EM = 1000
_UNITS_PER_POINT = UNITS_PER_EM / 10
_SVG = "{http://www.w3.org/2000/svg}"
_OPERATORS = {"moveTo": "M", "lineTo": "L", "curveTo": "C", "qCurveTo": "Q", "closePath": "Z", "endPath": "Z"}


@dataclass(frozen=True)
class Command:
    text: str
    package: str | None = None
    mode: str = "math"
    fontenc: str | None = None


class TypesettingError(Exception):
    pass


def outlines(commands: Iterable[Command]) -> dict[Command, str | TypesettingError]:
    """Return each command's outline as an SVG path in whole units, from its left edge and baseline, y down."""
    by_preamble: dict[tuple[str | None, str | None], list[Command]] = {}
    for command in commands:
        by_preamble.setdefault((command.package, command.fontenc), []).append(command)
    return {command: result for group in by_preamble.values() for command, result in _bisect(group)}


def _bisect(commands: list[Command]) -> list[tuple[Command, str | TypesettingError]]:
    try:
        return list(zip(commands, _typeset(commands), strict=True))
    except TypesettingError as error:
        half = len(commands) // 2
        return _bisect(commands[:half]) + _bisect(commands[half:]) if half else [(commands[0], error)]


def _typeset(commands: list[Command]) -> list[str]:
    """Typeset one page per command. The document loads only their package, which proves that it is enough."""
    lines = [
        r"\documentclass{article}\tracinglostchars=3",
        rf"\usepackage[{commands[0].fontenc}]{{fontenc}}" if commands[0].fontenc else "",
        rf"\usepackage{{{commands[0].package}}}" if commands[0].package else "",
        r"\begin{document}",
    ]
    for command in commands:
        shown = _shown(command.text)
        if command.mode == "both":
            lines.append(rf"\setbox0\hbox{{{shown}}}")
        body = shown if command.mode == "text" else f"${shown}$"
        lines.append(rf"\shipout\hbox{{\raisebox{{0pt}}[0pt][0pt]{{{body}}}}}")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "glyphs.tex").write_text("\n".join([*lines, r"\end{document}"]))
        run(folder, "latex", "-halt-on-error", "-interaction=nonstopmode", "glyphs.tex")
        run(folder, "dvisvgm", "--no-fonts=1", "--page=1-", "--output=%4p", "--verbosity=1", "glyphs.dvi")
        return [_path(page.read_text()) for page in sorted(Path(folder).glob("*.svg"))]


def _shown(text: str) -> str:
    """Return what to typeset. Some commands show nothing, or too little, on their own."""
    if text == LINE_BREAK:
        return r"\texttt{\char92\char92}"
    if re.fullmatch(r"\\[lr](group|moustache)", text):
        return r"\Big" + text
    return re.sub(r"(brace|bracket)\{\}", r"\1{\\qquad}", text)


def run(folder: str, *arguments: str) -> None:
    result = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    if result.returncode:
        complaints = [line for line in result.stdout.splitlines() if line.startswith("!")]
        raise TypesettingError(complaints[0] if complaints else result.stderr.strip())


def _path(svg: str) -> str:
    drawing = RecordingPen()
    for element in ElementTree.fromstring(svg).iter():
        if element.get("transform"):
            raise TypesettingError("the outline is transformed")
        if element.tag == _SVG + "path":
            parse_path(element.get("d"), drawing)
        elif element.tag == _SVG + "rect":
            x, y, width, height = (float(element.get(name)) for name in ("x", "y", "width", "height"))
            parse_path(f"M{x} {y}h{width}v{height}h{-width}z", drawing)
    return placed_path(drawing, _UNITS_PER_POINT, _UNITS_PER_POINT)


def placed_path(drawing: RecordingPen, x_scale: float, y_scale: float) -> str:
    """Return an SVG path in whole units, with its left edge at 0."""
    bounds = BoundsPen(None)
    drawing.replay(bounds)
    if bounds.bounds is None:
        raise TypesettingError("it typesets nothing")
    placed = RecordingPen()
    drawing.replay(TransformPen(placed, (x_scale, 0, 0, y_scale, -bounds.bounds[0] * x_scale, 0)))
    return "".join(
        _OPERATORS[operator] + " ".join(str(round(value)) for point in points for value in point)
        for operator, points in placed.value
    )
