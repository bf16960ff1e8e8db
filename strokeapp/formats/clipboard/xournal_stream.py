"""The selection that Xournal++ copies: a stream of nested objects, whose values each have a tag such as `_i`.

Lengths take 4 bytes until version 1.2, and from 1.3 as many as a pointer. Version 1.2 added a stroke's cap, and 1.3
tags its colour as unsigned. Text and pictures changed more often, so strokes are found by name and the rest is unread.
"""

import struct
from collections.abc import Iterator

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Sample, check_point_count
from strokeapp.errors import InkError
from strokeapp.formats.points import strokes
from strokeapp.formats.points.colours import Colour
from strokeapp.formats.points.visibility import PaintedStroke, Tool, visible_ink
from strokeapp.formats.readers.xournal import NOT_INK, OPAQUE_FILL
from strokeapp.formats.source import Source

_VERSION = b"XojStrm1:"
_TOOLS = {0: Tool.PEN, 1: Tool.WHITEOUT, 2: Tool.HIGHLIGHTER}
_POINT_BYTES = (24, 32)
"""x, y and the width of the next segment. A build in which points have virtual methods puts a pointer first."""
_UNKNOWN = "Xournal++'s selection is damaged, or is from a version that strokeapp does not know"


def read(source: Source) -> Iterator[Sample]:
    with source.at(None):
        ink = visible_ink(list(_Stream(source.content()).strokes()), paper=None)
        if ink is None:
            raise source.no_ink(f"Xournal++'s selection has no pen strokes; {NOT_INK}")
        yield source.page(ink)


class _Stream:
    def __init__(self, content: bytes) -> None:
        self._content, self._position = content, 0
        self._length_bytes = content.find(_VERSION) - len(b"_s")  # The stream starts with its version, as a string.
        if self._length_bytes not in (4, 8):
            raise InkError(_UNKNOWN)

    def strokes(self) -> Iterator[PaintedStroke]:
        opening, points = b"_{" + self._string(b"Stroke"), 0
        while (start := self._content.find(opening, self._position)) >= 0:
            self._position = start + len(opening)
            stroke = self._stroke()
            check_point_count(points := points + max(len(stroke.points), 1))
            yield stroke

    def _stroke(self) -> PaintedStroke:
        integers: list[int] = []
        doubles: list[float] = []
        while (tag := self._take(2)) != b"_b":
            match tag:
                case b"_i" | b"_u":
                    integers.append(self._number(4))
                case b"_d":
                    doubles.append(struct.unpack("<d", self._take(8))[0])
                case b"_s":
                    self._take(self._number(self._length_bytes))
                case b"_l":  # The time in an audio recording, as wide as a pointer.
                    self._take(4 if self._content.startswith(b"_}", self._position + 4) else 8)
                case b"_{" | b"_}":
                    pass
                case _:
                    raise InkError(_UNKNOWN)
        match integers, doubles:
            case [rgb, tool, fill, *_], [*_, width] if tool in _TOOLS:
                # Only some versions fill in the alpha, and the program takes a stroke's opacity from its tool.
                colour = Colour(*(level / 255 for level in rgb.to_bytes(4, "big")[1:]))
                return PaintedStroke(self._points(width), width, colour, _TOOLS[tool], fill == OPAQUE_FILL)
        raise InkError(_UNKNOWN)

    def _points(self, pen_width: float) -> Floats:
        count, point_bytes = self._number(self._length_bytes), self._number(self._length_bytes)
        if point_bytes not in _POINT_BYTES:
            raise InkError(_UNKNOWN)
        table = np.frombuffer(self._take(count * point_bytes), dtype="<f8").reshape(count, point_bytes // 8)
        x, y, widths = table.T[-3:]
        points = strokes.stroke(np.column_stack([x, y]))
        if count > 1 and 1e-6 < pen_width < 1e6 and (widths[:-1] > 0).all():  # They are −1 without pressure.
            points[:, strokes.PRESSURE] = np.minimum([*widths[:-1], widths[-2]], pen_width) / pen_width
        return points

    def _string(self, text: bytes) -> bytes:
        return b"_s" + len(text).to_bytes(self._length_bytes, "little") + text

    def _number(self, size: int) -> int:
        return int.from_bytes(self._take(size), "little")

    def _take(self, size: int) -> bytes:
        start, self._position = self._position, self._position + size
        if self._position > len(self._content):
            raise InkError("Xournal++'s selection is cut short")
        return self._content[start : self._position]
