"""A folder of notes, and the compression that Obsidian's drawings use."""

import pytest

from strokeapp.formats.syntax import lzstring
from tests.inks import contents, read, read_samples


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[[2024-01-31]] was a good day",
        "[1] is a footnote",
        '{{title}} has "data": [1]',
        "<svg> is how a drawing starts",
        "---\ntags: [excalidraw]\n---\nThe property `excalidraw-plugin: parsed` marks a drawing.",
        '# Drawing\n```json\n{"a": 1}\n```\n',
    ],
)
def test_ordinary_markdown_is_passed_over(tmp_path, text):
    read(tmp_path, '```json\n{"strokes": [[[1, 2]]]}\n```', "ink.md")
    (tmp_path / "note.md").write_text(text)
    found = read_samples([tmp_path], strict=True, whole_documents=True)
    assert (contents(found.samples), found.warnings) == ([(None, [[(1, 2)]])], [])


@pytest.mark.parametrize(
    ("packed", "text"),
    [("IY0iXiIRIvBuAB7wCNGKA===", "aaaaaaaaé∑\ud83d\ude00ababab"), ("ohEQ", "∑"), ("Q===", "")],
    ids=range(3),
)
def test_what_lz_string_itself_packed(packed, text):
    assert lzstring.decompress(packed, 99) == text
