"""SVG's shapes and transforms as points, by svgelements. It is given single values, and never the document."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import svgelements

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import MAX_MAGNITUDE, check_point_count
from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.text import quoted

Size = tuple[float, float]

SHAPES = ("path", "polyline", "polygon", "line", "circle", "ellipse", "rect")

_STEPS_ACROSS = 32
"""A curve as long as its stroke is wide gets this many points."""
_MIN_STEPS = 4
_DEFAULT_SIZE = (300.0, 150.0)
_MAX_CLOSINGS = 16
_NUMBER = r"[-+]?(?:\d++(?:\.\d++)?|\.\d++)(?:[eE][-+]?\d++)?"
_BARE_POINT = re.compile(r"(?<=\d)\.(?!\d)")
_PATH_DATA = re.compile(rf"[Mm](?:[MmZzLlHhVvCcSsQqTtAa\s,]|{_NUMBER})*+", re.ASCII)
_TRANSFORMS = re.compile(
    rf"(?:[\s,]*+(?:matrix|translate|scale|rotate|skew)[XY]?\s*+\((?:[\s,]|{_NUMBER}(?:px|deg)?)++\))*+[\s,]*+"
)


class Polyline(NamedTuple):
    points: Floats
    """Shape (n, 2)."""
    segments: int
    closed: bool


@contextmanager
def _parse_errors(what: str, text: str) -> Iterator[None]:
    """svgelements meets bad values with whichever error comes first."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InkError:
        raise
    except (ValueError, TypeError, AttributeError, LookupError, ArithmeticError) as error:
        raise InkError(f"the {what} {quoted(text)} is not valid") from error


def transform(text: str) -> Floats:
    """Shape (3, 3), for a column (x, y, 1)."""
    if text in ("", "none"):
        return np.eye(3)
    with _parse_errors("transform", text):
        if not _TRANSFORMS.fullmatch(plain := _BARE_POINT.sub(".0", text)):
            raise ValueError(text)
        matrix = svgelements.Matrix(plain)
        return np.array([[matrix.a, matrix.c, matrix.e], [matrix.b, matrix.d, matrix.f], [0, 0, 1]], dtype=float)


def length(element: Element, name: str, whole: float, default: float = 0) -> float:
    """In pixels. `whole` is what 100% is."""
    if element.get(name) in ("", "auto"):
        return default
    with _parse_errors(name, element.get(name)):
        if not re.match(_NUMBER, element.get(name)):
            raise ValueError(name)
        return float(
            svgelements.Length(element.get(name)).value(ppi=96, relative_length=whole, font_size=16, font_height=16)
        )


def shift(element: Element, size: Size) -> Floats:
    return np.array([[1, 0, length(element, "x", size[0])], [0, 1, length(element, "y", size[1])], [0, 0, 1]])


def viewport(element: Element, sized: Element, outer: Size | None) -> tuple[Floats, Size]:
    """The transform that an `svg` or `symbol` starts, and its size inside. `sized` can override its own size."""
    with _parse_errors("viewBox", element.get("viewbox")):
        box = [float(value) for value in element.get("viewbox").replace(",", " ").split()]
        whole = outer or ((box[2], box[3]) if box else _DEFAULT_SIZE)
        width, height = (
            length(sized if sized.get(name) else element, name, full, default=full)
            for name, full in zip(("width", "height"), whole, strict=True)
        )
        if not box:
            return np.eye(3), (width, height)
        fitting = svgelements.Viewbox.viewbox_transform(
            0, 0, width, height, *box, element.get("preserveaspectratio") or None
        )
    return transform(fitting), (box[2], box[3])


def lines(element: Element, matrix: Floats, size: Size) -> Iterator[Polyline]:
    """A shape's unbroken lines, in the order drawn."""
    with _parse_errors(element.tag, element.get("d") or element.get("points") or " ".join(element.attributes.values())):
        pieces: list[list[Any]] = []
        for segment in _path(element, size):
            if isinstance(segment, svgelements.Move):
                pieces.append([])
            elif pieces[-1] and isinstance(pieces[-1][-1], svgelements.Close):
                pieces.append([segment])
            else:
                pieces[-1].append(segment)
        for segments in filter(None, pieces):
            points = _points(segments) @ matrix[:2, :2].T + matrix[:2, 2]
            if not np.abs(points).max() <= MAX_MAGNITUDE:
                raise InkError(f"coordinates must be finite, and at most {MAX_MAGNITUDE:g} in size")
            yield Polyline(points, len(segments), math.dist(points[0], points[-1]) < 1e-8)


def _path(element: Element, size: Size) -> Any:
    def lengths(*names: str) -> list[float]:
        return [length(element, name, size["y" in name or name == "height"]) for name in names]

    match element.tag:
        case "path":
            return _parsed(element.get("d"))
        case "polyline" | "polygon":
            listed = element.get("points")
            # A single point is a dot, as the tools that write one mean it.
            return _parsed(listed and f"M{listed}{'z' if element.tag == 'polygon' or _is_one_point(listed) else ''}")
        case "line":
            return svgelements.Path(svgelements.SimpleLine(*lengths("x1", "y1", "x2", "y2")))
        case "rect":
            return svgelements.Path(svgelements.Rect(*lengths("x", "y", "width", "height")))
        case "circle":
            return svgelements.Path(svgelements.Ellipse(*lengths("cx", "cy", "r", "r")))
        case _:
            return svgelements.Path(svgelements.Ellipse(*lengths("cx", "cy", "rx", "ry")))


def _is_one_point(listed: str) -> bool:
    return len(listed) < 100 and len(re.findall(_NUMBER, listed)) == 2


def _parsed(data: str) -> Any:
    if data in ("", "none"):
        return []
    if len(data) > limits.PATH_CHARACTERS:
        raise InkError(f"a path has more than {limits.PATH_CHARACTERS:,} characters")
    # svgelements stops without a word at what it cannot read, and searches back from every `z`.
    data = _BARE_POINT.sub(".0", data)
    if not _PATH_DATA.fullmatch(data) or any(part.count("z") > _MAX_CLOSINGS for part in data.lower().split("m")):
        raise ValueError(data)
    path = svgelements.Path()
    parser = svgelements.SVGLexicalParser()
    parser.parse(path, data)
    if parser.pos < len(data):
        raise ValueError(data)
    return path


def _points(segments: list[Any]) -> Floats:
    ends = np.array(
        [tuple(point) for point in (segments[0].start, *(segment.end for segment in segments))], dtype=float
    )
    curves = {n: _outline(segment) for n, segment in enumerate(segments) if not isinstance(segment, svgelements.Linear)}
    if not curves:
        return ends
    extent = np.ptp(np.concatenate([ends, *curves.values()]), axis=0).max()
    parts, count = [ends[:1]], 0
    for n, segment in enumerate(segments):
        span = np.hypot(*np.diff(curves[n], axis=0).T).sum() if n in curves and extent else 0
        steps = max(_MIN_STEPS, math.ceil(_STEPS_ACROSS * span / extent)) if span else 1
        check_point_count(count := count + steps)
        parts.append(_along(segment, np.arange(1, steps + 1) / steps) if steps > 1 else ends[n + 1 : n + 2])
    return np.concatenate(parts)


def _outline(curve: Any) -> Floats:
    """Enough points to tell a curve's length."""
    return _along(curve, np.linspace(0, 1, 5))


def _along(curve: Any, fractions: Floats) -> Floats:
    if isinstance(curve, svgelements.Arc) and not curve.sweep:  # An arc with no radius is a line.
        return np.asarray(np.outer(1 - fractions, tuple(curve.start)) + np.outer(fractions, tuple(curve.end)))
    return np.asarray(curve.npoint(fractions), dtype=float)
