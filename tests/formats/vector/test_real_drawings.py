"""SVG and PDF from real programs."""

import pytest

from strokeapp.formats.collection import read_samples


@pytest.mark.parametrize(
    ("name", "strokes"),
    [
        ("write.svgz", {1: 40}),
        ("cairo.pdf", {1: 149}),
        ("macos.pdf", {2: 235, 3: 305}),
        ("dotted-paper.svg", {1: 6}),
        ("filled-on-lined-paper.svg", {1: 6}),
        ("remarkable-pieces.svg", {1: 10}),
        ("remarkable-highlighter.svg", {1: 12}),
        ("joplin.svg", {1: 10}),
        ("goodnotes.svg", {1: 19}),
    ],
)
def test_the_strokes_on_each_page(real_formats, name, strokes):
    found = read_samples([real_formats / "pages" / name], pages=range(1, 4), strict=True)
    assert {sample.page: len(sample.ink.strokes) for sample in found.samples} == strokes
