"""SVG's shapes and transforms, by svgelements. It is given single values, and never the document."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import svgelements

from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.text import quoted
from strokeapp.formats.vector.drawing import Matrix, Subpath

Size = tuple[float, float]

SHAPES = ("path", "polyline", "polygon", "line", "circle", "ellipse", "rect")

_DEFAULT_SIZE = (300.0, 150.0)
_MAX_CLOSINGS = 16
_ARC_STEP = 0.8
"""In radians: an eighth of a circle, with room for rounding."""
_NUMBER = r"[-+]?(?:\d++(?:\.\d++)?|\.\d++)(?:[eE][-+]?\d++)?"
_BARE_POINT = re.compile(r"(?<=\d)\.(?!\d)")
_PATH_DATA = re.compile(rf"[Mm](?:[MmZzLlHhVvCcSsQqTtAa\s,]|{_NUMBER})*+", re.ASCII)
_TRANSFORMS = re.compile(
    rf"(?:[\s,]*+(?:matrix|translate|scale|rotate|skew)[XY]?\s*+\((?:[\s,]|{_NUMBER}(?:px|deg)?)++\))*+[\s,]*+"
)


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


def transform(text: str) -> Matrix:
    if text in ("", "none"):
        return Matrix()
    with _parse_errors("transform", text):
        if not _TRANSFORMS.fullmatch(plain := _BARE_POINT.sub(".0", text)):
            raise ValueError(text)
        matrix = svgelements.Matrix(plain)
        return Matrix.of(*map(float, (matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f)))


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


def shift(element: Element, size: Size) -> Matrix:
    return Matrix(origin=complex(length(element, "x", size[0]), length(element, "y", size[1])))


def viewbox(element: Element) -> list[float]:
    return [float(value) for value in element.get("viewbox").replace(",", " ").split()]


def viewport(element: Element, sized: Element, outer: Size | None) -> tuple[Matrix, Size]:
    """The transform that an `svg` or `symbol` starts, and its size inside. `sized` can override its own size."""
    with _parse_errors("viewBox", element.get("viewbox")):
        box = viewbox(element)
        whole = outer or ((box[2], box[3]) if box else _DEFAULT_SIZE)
        width, height = (
            length(sized if sized.get(name) else element, name, full, default=full)
            for name, full in zip(("width", "height"), whole, strict=True)
        )
        if not box:
            return Matrix(), (width, height)
        fitting = svgelements.Viewbox.viewbox_transform(
            0, 0, width, height, *box, element.get("preserveaspectratio") or None
        )
    return transform(fitting), (box[2], box[3])


def subpaths(element: Element, matrix: Matrix, size: Size) -> Iterator[Subpath]:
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
            controls, curve_starts = [complex(segments[0].start)], []
            for segment in segments:
                if _is_line(segment):
                    controls.append(complex(segment.end))
                    continue
                for curve in _cubics(segment):
                    curve_starts.append(len(controls) - 1)
                    controls += curve
            yield Subpath.placed(controls, curve_starts, matrix)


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


def _is_line(segment: Any) -> bool:
    """An arc with no radius is one."""
    return isinstance(segment, svgelements.Linear) or (isinstance(segment, svgelements.Arc) and not segment.sweep)


def _cubics(curve: Any) -> Iterator[tuple[complex, complex, complex]]:
    """The two handles and the end of each cubic Bézier curve that makes up this one."""
    if isinstance(curve, svgelements.QuadraticBezier):
        start, handle, end = complex(curve.start), complex(curve.control), complex(curve.end)
        yield (start + 2 * handle) / 3, (end + 2 * handle) / 3, end
        return
    is_arc = isinstance(curve, svgelements.Arc)
    for cubic in curve.as_cubic_curves(math.ceil(abs(curve.sweep) / _ARC_STEP)) if is_arc else [curve]:
        yield complex(cubic.control1), complex(cubic.control2), complex(cubic.end)
