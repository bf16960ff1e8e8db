"""Xournal and Xournal++ notebooks: the pen strokes that show on each page are one sample.

No version stores whether a layer is hidden, and the program opens a file with all its layers shown.
"""

from collections.abc import Iterator

import numpy as np

from strokeapp.engine.ink import Sample, check_point_count
from strokeapp.errors import InkError
from strokeapp.formats.points import strokes
from strokeapp.formats.points.colours import Colour, parse_colour
from strokeapp.formats.points.visibility import PaintedStroke, Tool, visible_ink
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import decimals, xmltree
from strokeapp.formats.syntax.xmltree import Element

NOT_INK = "text, pictures, highlighter and whiteout are not ink"
OPAQUE_FILL = 255


def read(source: Source) -> Iterator[Sample]:
    inked = False
    pages = xmltree.parse(source).all("page")
    source.page_count = len(pages)
    for number, page in enumerate(pages, 1):
        if not source.wants_page(number):
            continue
        with source.at(page.line):
            if ink := visible_ink(_painted_strokes(source, page), _paper(page)):
                inked = True
                yield source.page(ink, page.line, number=number)
    if not inked and source.wanted_pages is None:
        raise source.no_ink(f"no page has pen strokes; {NOT_INK}")


def _paper(page: Element) -> Colour | None:
    """None if the strokes can lie on a PDF or a picture."""
    background = page.first("background")
    if background is None or background.get("type") != "solid" or any(part.tag == "image" for part in page.walk()):
        return None
    return parse_colour(background.get("color"))


def _painted_strokes(source: Source, page: Element) -> list[PaintedStroke]:
    painted, count = [], 0
    for element in page.walk():
        is_whiteout = element.get("tool").lower() == "eraser"
        if element.tag == "stroke" and (is_whiteout or strokes.is_ink(element.attributes)):
            with source.at(element.line):
                painted.append(_stroke(element, Tool.WHITEOUT if is_whiteout else Tool.PEN))
                check_point_count(count := count + len(painted[-1].points))
    return painted


def _stroke(element: Element, tool: Tool) -> PaintedStroke:
    numbers = decimals.spaced(element.text)
    if len(numbers) % 2:
        raise InkError("a stroke has an x with no y")
    points = strokes.stroke(numbers.reshape(-1, 2))
    # The pen's own width, and then, if it sensed pressure, the width of each segment.
    widths = [strokes.measure(width) for width in element.get("width").replace(",", ".").split(None, len(points) + 1)]
    if len(widths) >= len(points) > 1 and widths[0] > 1e-6:
        segments = np.array([*widths[1:], widths[-1]][: len(points)])
        points[:, strokes.PRESSURE] = np.minimum(segments / widths[0], 1)
    is_filled = strokes.measure(element.get("fill")) == OPAQUE_FILL
    return PaintedStroke(points, widths[0] if widths else 0, parse_colour(element.get("color")), tool, is_filled)
