"""The lines that an SVG document shows, with how each is painted."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import check_point_count
from strokeapp.formats import limits
from strokeapp.formats.readers.svg import geometry
from strokeapp.formats.readers.svg.geometry import Polyline, Size
from strokeapp.formats.readers.svg.styles import Style, Styles
from strokeapp.formats.source import Source
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.text import quoted

_GROUPS = ("g", "a", "switch")


class Figure(NamedTuple):
    tag: str
    line: Polyline
    style: Style
    scale: float
    """What the transforms do to a width."""


class _Frame(NamedTuple):
    """What an element takes from those round it."""

    matrix: Floats
    size: Size
    style: Style
    depth: int


class SvgDocument:
    def __init__(self, source: Source, root: Element) -> None:
        self._source, self._root = source, root
        self._styles = Styles(root)
        self._by_id = {element.get("id"): element for element in root.walk()}
        self._points = self._visits = self._characters = 0
        with source.at(root.line):
            self._matrix, self._size = geometry.viewport(root, root, None)
            self.page = np.abs(np.diag(self._matrix)[:2] * self._size)

    def figures(self) -> list[Figure]:
        with np.errstate(all="ignore"):  # What overflows is refused as a coordinate.
            return list(self._figures(self._root, _Frame(self._matrix, self._size, {}, 0)))

    def _figures(self, element: Element, outer: _Frame, user: Element | None = None) -> Iterator[Figure]:
        """`user` is the `use` element that shows this one."""
        self._count(element, outer.depth)
        style = self._styles.of(element, outer.style)
        is_viewport = element.tag == "svg" or (element.tag == "symbol" and user is not None)
        if style.get("display") == "none" or not (is_viewport or element.tag in (*_GROUPS, "use", *geometry.SHAPES)):
            return
        with self._source.at(element.line):
            matrix, size = outer.matrix @ geometry.transform(element.get("transform")), outer.size
            if element.tag == "use" or (is_viewport and element is not self._root):
                matrix = matrix @ geometry.shift(element, size)
            if is_viewport and element is not self._root:
                fitting, size = geometry.viewport(element, user or element, size)
                matrix = matrix @ fitting
            if element.tag in geometry.SHAPES and style.get("visibility") not in ("hidden", "collapse"):
                scale = float(np.sqrt(abs(matrix[0, 0] * matrix[1, 1] - matrix[0, 1] * matrix[1, 0])))
                for line in geometry.lines(element, matrix, size):
                    self._points += len(line.points)
                    check_point_count(self._points)
                    yield Figure(element.tag, line, style, scale)
        frame = _Frame(matrix, size, style, outer.depth + 1)
        if element.tag == "use":
            yield from self._used(element, frame)
        elif element.tag not in geometry.SHAPES:
            for child in element.children:
                yield from self._figures(child, frame)

    def _used(self, use: Element, frame: _Frame) -> Iterator[Figure]:
        reference = use.get("href")
        if reference.startswith("#") and reference[1:] and (target := self._by_id.get(reference[1:])):
            yield from self._figures(target, frame, use)
        else:
            self._source.warn(f"{quoted(reference)} is not in this file, so it is left out", use.line)

    def _count(self, element: Element, depth: int) -> None:
        """References can multiply the work."""
        self._visits += 1
        self._characters += sum(map(len, element.attributes.values())) if element.tag != "image" else 0
        if depth > limits.NESTING:
            raise self._source.error("<use> elements refer to each other in a loop", element.line)
        self._source.limit(self._visits, limits.SVG_ELEMENTS, "SVG elements, counting each use", element.line)
        self._source.limit(
            self._characters, limits.VALUE_BYTES, "characters of shapes, counting each use", element.line
        )
