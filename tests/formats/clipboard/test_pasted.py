import json
import sys

import pytest

from strokeapp.errors import StrokeappError
from strokeapp.formats import limits
from strokeapp.formats.clipboard.copied_file import copied_paths
from strokeapp.formats.clipboard.pasted import read_pasted
from tests.formats.rnote_documents import brush, copied
from tests.formats.test_collection import zipped
from tests.inks import contents

INK = [(None, [[(1, 2), (3, 4)]])]
INKML = "<ink><trace>1 2,3 4</trace></ink>"
SVG = '<svg xmlns="http://www.w3.org/2000/svg"><path d="M1 2L3 4" stroke="black" fill="none"/></svg>'
OTHER_SVG, EMPTY_SVG = SVG.replace("L3", "L9"), '<svg xmlns="http://www.w3.org/2000/svg"><g/></svg>'
ELEMENT = {"type": "freedraw", "x": 1, "y": 2, "points": [[0, 0], [2, 2]]}
EXCALIDRAW = json.dumps({"type": "excalidraw/clipboard", "elements": [ELEMENT], "files": {}})
RNOTE = "application/rnote-stroke-content"
PICTURE = {"image/png": b"\x89PNG"}


def windows(name):
    return f'application/x-qt-windows-mime;value="{name}"'


def paste(offers):
    encoded = {name: data.encode() if isinstance(data, str) else data for name, data in offers.items()}
    return contents([read_pasted(encoded)])


@pytest.mark.parametrize(
    ("name", "data"),
    [
        (RNOTE, copied(brush((1, 2), (3, 4)))),
        ("text/plain", EXCALIDRAW),
        ("text/plain;charset=utf-8", INKML),
        ("application/inkml+xml", INKML),
        (windows("InkML Format"), INKML.encode() + b"\0\xab\xab"),
        (windows("InkML Format"), INKML.encode("utf-16") + b"\0\0\xab"),
    ],
)
@pytest.mark.parametrize("beside", [{}, {"image/svg+xml": EMPTY_SVG}, {"image/svg+xml": OTHER_SVG} | PICTURE])
def test_a_program_s_own_ink_wins(name, data, beside):
    assert paste(beside | {name: data}) == INK


@pytest.mark.parametrize("name", ["image/svg+xml", "image/svg", "image/x-inkscape-svg", "text/plain"])
@pytest.mark.parametrize(
    "beside", [{}, {"application/xournal": b"a later stream"}, {"application/inkml+xml": "<ink></ink>"}, {RNOTE: b""}]
)
def test_svg_stands_in_for_ink_that_cannot_be_read(name, beside):
    assert paste({"text/plain": "[1] is a note"} | PICTURE | beside | {name: SVG}) == INK


def test_office_s_shapes(tmp_path):
    parts = {"[Content_Types].xml": "<Types/>", "clipboard/ink/ink1.xml": INKML}
    assert paste({windows("Art::GVML ClipFormat"): zipped(tmp_path / "a.zip", parts).read_bytes()}) == INK
    no_ink = zipped(tmp_path / "b.zip", {"[Content_Types].xml": "<Types/>"}).read_bytes()
    with pytest.raises(StrokeappError, match="holds a picture"):
        paste({windows("Art::GVML ClipFormat"): no_ink} | PICTURE)


def test_only_the_format_that_is_needed_is_fetched():
    class Offers(dict):
        def __getitem__(self, name):
            fetched.append(name)
            return super().__getitem__(name)

    fetched = []
    read_pasted(Offers(PICTURE | {"image/svg+xml": SVG.encode(), "application/inkml+xml": INKML.encode()}))
    assert fetched == ["application/inkml+xml"]


@pytest.mark.parametrize(
    ("offers", "reason"),
    [
        ({}, "holds no ink"),
        ({"text/plain": "x^2"}, "holds text, not ink"),
        ({"text/plain": "[1] is a note"}, "holds text, not ink"),
        (PICTURE, "a picture, and strokeapp needs the pen's strokes"),
        ({"application/x-qt-image": b""}, "needs the pen's strokes"),
        (PICTURE | {"image/svg+xml": EMPTY_SVG}, "needs the pen's strokes"),
        (PICTURE | {"text/uri-list": "https://example.org/a.png"}, "needs the pen's strokes"),
        (PICTURE | {windows("Ink Serialized Format"): b"\0"}, r"Windows' own ink \(ISF\)"),
        ({RNOTE: copied({"textstroke": {}}), "image/svg+xml": SVG}, "it has no pen strokes"),
        ({"text/plain": EXCALIDRAW.replace("freedraw", "text")}, "no freehand strokes"),
        ({"text/plain": EXCALIDRAW[:-9]}, "the clipboard, line 1: not valid JSON"),
        ({"text/plain": f"{EXCALIDRAW}\n{EXCALIDRAW}"}, "several separate samples"),
    ],
)
def test_the_message_says_what_the_clipboard_holds(offers, reason):
    with pytest.raises(StrokeappError, match=reason):
        paste(offers)


def test_the_size_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 9)
    with pytest.raises(StrokeappError, match="holds more than"):
        paste({"text/plain": INKML})


def test_a_copied_file(tmp_path):
    (path := tmp_path / "é #1.inkml").write_text(INKML)
    assert paste(PICTURE | {"text/uri-list": f"# A comment\r\n{path.as_uri()}\r\n", "text/plain": str(path)}) == INK


def test_copied_files_that_are_not_one_sample(tmp_path):
    (notebook := tmp_path / "a.xopp").write_text(f"<xournal>{'<page><stroke>1 2</stroke></page>' * 2}</xournal>")
    (picture := tmp_path / "a.png").write_bytes(b"\x89PNG")
    for paths, reason in [
        ([notebook], "several pages, so open it instead"),
        ([picture], "it is a picture"),
        ([tmp_path], "it is a folder"),
        ([tmp_path / "gone.xopp"], r"gone\.xopp"),
        ([notebook, picture], "holds 2 files"),
    ]:
        with pytest.raises(StrokeappError, match=reason):
            paste({"text/uri-list": "\r\n".join(path.as_uri() for path in paths)})


@pytest.mark.parametrize(
    ("platform", "names"), [("win32", ["C:/My notes/a.xopp", "//server/share/b"]), ("linux", ["/C:/My notes/a.xopp"])]
)
def test_drives_and_shares(monkeypatch, platform, names):
    monkeypatch.setattr(sys, "platform", platform)
    paths = copied_paths(b"file:///C:/My%20notes/a.xopp\r\nfile://server/share/b\r\n\0")
    assert [path.as_posix() for path in paths] == names
