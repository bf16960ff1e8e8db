import base64
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from strokeapp.errors import FileError
from strokeapp.formats import limits
from strokeapp.formats.syntax import lzstring
from tests.inks import contents, read, read_samples

SCENE = {"type": "excalidraw", "elements": [{"type": "freedraw", "x": 1, "y": 2, "points": [[0, 0], [2, 2]]}]}
PLAIN = json.dumps(SCENE, indent="\t")
# The scene, packed by lz-string 1.5.0 and broken into paragraphs as the plugin does.
PACKED = """N4IgLgngDgpiBcIYA8DGBDANgSwCYCd0B3EAGiUxgFsYA7MAZwQG1RJYEQAzfGGA4mRDIEARnIQEAJnJQA9tnpN4zZg

AZSagLqlmMqVq0BfY0A=="""
INK = [(None, [[(1, 2), (3, 4)]])]
PROPERTIES = "---\n\ntags: [excalidraw]\nexcalidraw-plugin: parsed\n\n---\n"


def note(drawing, kind="json", start=PROPERTIES, heading="%%\n## Drawing"):
    return f"{start}# Text Elements\n```json\n[]\n```\n\n{heading}\n```{kind}\n{drawing}\n```\n%%"


@pytest.mark.parametrize(
    "text",
    [
        note(PLAIN),
        note(PLAIN, heading="# Drawing"),
        note(PLAIN, start=PROPERTIES + "# Drawing\n```json\n{}\n```\n" + "Long prose. " * 6000 + "\n"),
        note(PACKED, "compressed-json"),
        note(PACKED, "compressed-json").replace("\n", "\r\n"),
        note(PACKED, "compressed-json", start=""),
    ],
    ids=["plain", "first layout", "below prose", "compressed", "Windows", "no properties"],
)
def test_the_drawing_is_read_by_name_and_in_a_folder(tmp_path, text):
    assert contents(read(tmp_path, text, "a.excalidraw.md").samples) == INK
    assert contents(read_samples([tmp_path], strict=True, whole_documents=True).samples) == INK


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (note(PLAIN.replace('"y": 2', '"y": ?')), "line 21: not valid JSON"),
        (note(PLAIN)[:-9], "line 15: the drawing is cut short"),
        (note(PACKED[:40], "compressed-json"), "line 15: the compressed drawing is cut short"),
        (note("é" + PACKED, "compressed-json"), "is not Base64"),
        (note("////", "compressed-json"), "is damaged"),
        (note("Q===", "compressed-json"), "drawing is empty"),
        (PROPERTIES, "has no drawing"),
    ],
)
def test_faults_are_named(tmp_path, text, reason):
    with pytest.raises(FileError, match=reason):
        read(tmp_path, text, "a.md")


def test_what_it_unpacks_to_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "VALUE_BYTES", 50)
    with pytest.raises(FileError, match="unpacks to more than 50 characters"):
        read(tmp_path, note(PACKED, "compressed-json"), "a.md")


@settings(max_examples=300)
@given(st.binary(max_size=60))
def test_any_compressed_data(content):
    try:
        assert len(lzstring.decompress(base64.b64encode(content).decode(), 99)) <= 99
    except ValueError as error:
        assert str(error).startswith(("is ", "unpacks"))  # noqa: PT017


def test_the_plugin_s_export_beside_a_drawing_is_not_read_again(tmp_path):
    (tmp_path / "sum.excalidraw.md").write_text(note(PLAIN))
    (tmp_path / "sum.excalidraw.svg").write_text("<svg><path fill='none' stroke='black' d='M1 2L3 4'/></svg>")
    assert contents(read_samples([tmp_path], whole_documents=True).samples) == INK
