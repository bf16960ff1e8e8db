"""One of the things that Rnote calls strokes: a brush stroke, a shape, text or a picture."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import check_point_count, checked_point
from strokeapp.errors import InkError
from strokeapp.formats.points import strokes
from strokeapp.formats.points.colours import Colour
from strokeapp.formats.points.visibility import PaintedStroke, Tool
from strokeapp.formats.text import quoted

_CURVE_STEPS = 4
"""A curved segment joins two of the pen's samples, so it is short."""
_LEVEL_SLOPE = 0.1
_MOUSE_PRESSURE = 0.5
"""Given to a ruled line, since one stroke without pressures would drop those of the whole page."""

_Row = tuple[float, float, float, float]


class Element(NamedTuple):
    kind: str
    painted: PaintedStroke | None = None
    """A brush stroke, a level line, or the inside of a filled rectangle."""
    ignores_pressure: bool = False

    @property
    def is_picture(self) -> bool:
        return self.kind in ("bitmapimage", "vectorimage")


def parse_element(value: object) -> Element:
    kind, fields = _variant(value)
    if kind not in ("brushstroke", "shapestroke"):
        return Element(kind)
    style = _variant(fields.get("style") or {"smooth": {}})[1]
    width, colour = strokes.measure(style.get("stroke_width"), 0), parse_rgba(style.get("stroke_color"))
    if kind == "brushstroke":
        painted = PaintedStroke(strokes.stroke(_path(fields.get("path"))), width, colour)
        return Element(kind, painted, ignores_pressure=style.get("pressure_curve") == "const")
    shape, geometry = _variant(fields.get("shape"))
    if shape == "line":  # People rule their fraction bars.
        ends = strokes.stroke([_position(geometry.get("start")), _position(geometry.get("end"))])
        run, rise = np.ptp(ends[:, : strokes.TIME], axis=0)
        if rise <= _LEVEL_SLOPE * run:
            ends[:, strokes.PRESSURE] = _MOUSE_PRESSURE
            return Element(shape, PaintedStroke(ends, width, colour))
    if shape == "rect" and (fill := parse_rgba(style.get("fill_color"))) and fill.alpha == 1:
        return Element(shape, PaintedStroke(_corners(geometry), 0, fill, Tool.WHITEOUT, is_filled=True))
    return Element(shape)


def parse_rgba(value: object) -> Colour | None:
    match value:
        case {"r": red, "g": green, "b": blue, "a": alpha}:
            return Colour(*(strokes.measure(channel, 1) for channel in (red, green, blue, alpha)))
    return None


def _variant(value: object) -> tuple[str, dict[str, Any]]:
    """The name and the fields of a Rust enum."""
    match list(value.items()) if isinstance(value, dict) else None:
        case [(name, dict(fields))]:
            return name, fields
    raise InkError(f"{quoted(value)} is not a stroke, a style, a shape or a segment as Rnote writes them")


def _path(path: object) -> list[_Row]:
    match path:
        case {"start": start, "segments": list(segments)}:
            rows = [_row(start)]
        case list(segments):  # Until version 0.5.8, each segment had its own start.
            rows = []
        case {} if not path:  # An empty path of those versions, saved again by a later one.
            return []
        case _:
            raise InkError('a brush stroke\'s "path" must have a "start" and "segments"')
    for segment in segments:
        fields = _variant(segment)[1]
        if not rows and "start" in fields:
            rows.append(_row(fields["start"]))
        end = _row(fields.get("end", fields.get("element")))
        controls = [_position(fields[name]) for name in ("cp", "cp1", "cp2") if name in fields]
        if controls and rows:
            rows += _inside_curve(rows[-1], controls, end)
        rows.append(end)
        check_point_count(len(rows))
    return rows


def _inside_curve(start: _Row, controls: list[tuple[float, float]], end: _Row) -> list[_Row]:
    """The points between the ends of a Bézier curve, by de Casteljau's algorithm."""
    rows = []
    for step in range(1, _CURVE_STEPS):
        share = step / _CURVE_STEPS
        places = [complex(*place[:2]) for place in (start, *controls, end)]
        while len(places) > 1:
            places = [first + share * (second - first) for first, second in pairwise(places)]
        pressure = start[strokes.PRESSURE] + share * (end[strokes.PRESSURE] - start[strokes.PRESSURE])
        rows.append((places[0].real, places[0].imag, np.nan, pressure))
    return rows


def _row(point: object) -> _Row:
    if not isinstance(point, dict):
        raise InkError(f"{quoted(point)} is not a point")
    return *_position(point.get("pos")), np.nan, strokes.measure(point.get("pressure"))


def _position(pair: object) -> tuple[float, float]:
    if not isinstance(pair, list) or len(pair) != 2:
        raise InkError(f"{quoted(pair)} is not a position: it needs an x and a y")
    return checked_point(*pair)[:2]


def _corners(rectangle: dict[str, Any]) -> Floats:
    # The matrix is by columns. Version 0.15 dropped its third row, and the object round it.
    matrix = rectangle.get("transform", rectangle.get("affine"))
    match rectangle.get("cuboid"), matrix.get("affine") if isinstance(matrix, dict) else matrix:
        case {"half_extents": half_size}, [a, b, c, d, x, y] | [a, b, _, c, d, _, x, y, _]:
            corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * _position(half_size)
            return strokes.stroke(corners @ [_position([a, b]), _position([c, d])] + _position([x, y]))
    raise InkError("a rectangle has no size or no place")
