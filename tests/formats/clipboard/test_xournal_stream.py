import struct
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from strokeapp.errors import StrokeappError
from strokeapp.formats.clipboard.pasted import read_pasted
from tests.inks import contents

A, B = [(1, 2), (3, 4), (5, 6)], [(50, 60), (70, 80)]
ERASER, HIGHLIGHTER = 1, 2


@dataclass
class Build:
    """Writes the stream as one build of Xournal++ does."""

    version: tuple[int, int]
    pointer_bytes: int = 8

    def length(self, count):
        return count.to_bytes(self.pointer_bytes if self.version >= (1, 3) else 4, "little")

    def string(self, text):
        return b"_s" + self.length(len(text)) + text

    def named(self, name, *parts):
        return b"_{" + self.string(name) + b"".join(parts) + b"_}"

    def stroke(self, places, tool=0, rgb=0, widths=None):
        colour = (b"_u" if self.version >= (1, 3) else b"_i") + struct.pack("<I", rgb)
        element = self.named(b"Element", 2 * struct.pack("<2sd", b"_d", 9), colour)
        audio = self.named(b"AudioElement", element, self.string(b"a_b.mp3"), b"_l" + b"_}".ljust(self.pointer_bytes))
        style = struct.pack("<2sd2si2si", b"_d", 2, b"_i", tool, b"_i", -1) + b"_i\0\0\0\0" * (self.version >= (1, 2))
        table = np.column_stack([places, widths or [-1] * len(places)]).astype("<f8")
        points = b"_b" + self.length(len(places)) + self.length(24) + table.tobytes()
        return self.named(
            b"Stroke", audio, style, points, self.named(b"LineStyle", b"_b", self.length(0), self.length(8))
        )

    def selection(self, *elements):
        count = struct.pack("<2si", b"_i", len(elements))
        return b"".join(
            [self.string(b"XojStrm1:"), self.string(b"xournalpp"), self.named(b"EditSelection"), count, *elements]
        )


BUILDS = [Build(version, pointer_bytes) for version in ((1, 1), (1, 2), (1, 3)) for pointer_bytes in (4, 8)]


def paste(stream):
    return read_pasted({"application/xournal": stream})


@pytest.mark.parametrize("build", BUILDS, ids=str)
@pytest.mark.parametrize("padding", [b"", b"\0\0\xab"])
def test_only_the_pen_strokes_that_show_are_pasted(build, padding):
    others = build.named(b"Text", build.string(b"Stroke")), build.named(b"Image", b"_m\x89PNG_{_s")
    hidden = build.stroke(B), build.stroke(B, ERASER), build.stroke(A, HIGHLIGHTER)
    stream = build.selection(build.stroke(A), *others, *hidden, build.stroke(B[::-1], rgb=0xFF0000FF))
    assert contents([paste(stream + padding)]) == [(None, [A, B[::-1]])]


def test_pressure_is_the_share_of_the_pen_s_width():
    build = Build((1, 3))
    assert paste(build.selection(build.stroke(A, widths=[1, 3, -1]))).ink.pressures.tolist() == [0.5, 1, 1]


def test_white_writing_from_dark_paper_is_ink():
    build = Build((1, 1))
    assert contents([paste(build.selection(build.stroke(A, rgb=0xFFFFFF)))]) == [(None, [A])]


def test_faults_are_named():
    build = Build((1, 2))
    for stream, reason in [
        (build.selection(build.stroke(A, HIGHLIGHTER)), "has no pen strokes"),
        (build.selection(build.stroke(A))[:-50], "cut short"),
        (build.selection(build.stroke([(0, np.nan)])), "must be finite"),
        (build.selection(build.stroke(A)).replace(b"XojStrm1", b"XojStrm2"), "a version that strokeapp does not know"),
    ]:
        with pytest.raises(StrokeappError, match=reason):
            paste(stream)


@settings(max_examples=500)
@given(st.sampled_from(BUILDS), st.lists(st.tuples(st.integers(0, 999), st.integers(0, 3), st.binary(max_size=3))))
def test_any_damage(build, edits):
    stream = build.selection(build.stroke(A, widths=[1, 2, -1]), build.stroke(B), build.stroke(B, ERASER))
    for place, cut, splinter in edits:
        place %= len(stream)
        stream = stream[:place] + splinter + stream[place + cut :]
    try:
        assert np.isfinite(paste(stream).ink.points).all()
    except StrokeappError as error:
        assert "the clipboard" in str(error)  # noqa: PT017
