"""Xournal and Xournal++ notebooks: the pen strokes of each page are one sample."""

from collections.abc import Iterator

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Sample, check_point_count
from strokeapp.errors import InkError
from strokeapp.formats.points import strokes
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import decimals, xmltree
from strokeapp.formats.syntax.xmltree import Element


def read(source: Source) -> Iterator[Sample]:
    inked = False
    pages = xmltree.parse(source).all("page")
    source.page_count = len(pages)
    for number, page in enumerate(pages, 1):
        drawn, count = [], 0
        for element in page.walk():
            if element.tag == "stroke" and strokes.is_ink(element.attributes):
                with source.at(element.line):
                    drawn.append(_stroke(element))
                    check_point_count(count := count + len(drawn[-1]))
        if count:
            inked = True
            with source.at(page.line):
                yield source.page(strokes.joined(drawn), page.line, number=number)
    if not inked:
        raise source.no_ink("no page has pen strokes; text, pictures, highlighter and eraser are not ink")


def _stroke(element: Element) -> Floats:
    numbers = decimals.spaced(element.text)
    if len(numbers) % 2:
        raise InkError("a stroke has an x with no y")
    points = strokes.stroke(numbers.reshape(-1, 2))
    # The pen's own width, and then, if it sensed pressure, the width of each segment.
    widths = [strokes.pressure(width) for width in element.get("width").replace(",", ".").split(None, len(points) + 1)]
    if len(widths) >= len(points) > 1 and widths[0] > 1e-6:
        segments = np.array([*widths[1:], widths[-1]][: len(points)])
        points[:, strokes.PRESSURE] = np.minimum(segments / widths[0], 1)
    return points
