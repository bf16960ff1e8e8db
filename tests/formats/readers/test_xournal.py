import gzip

import pytest

from strokeapp.errors import FileError
from tests.formats.test_collection import zipped
from tests.inks import contents, read, read_samples

NOTES = """<?xml version="1.0" standalone="no"?><xournal fileversion="4"><title>Notes</title>
<page width="600" height="800"><background type="pdf" filename="absent.pdf"/>
<layer><stroke tool="pen" width="2 1 0.5">1 2 3 4
5,5 6</stroke><stroke tool="highlighter" width="9">0 0 9 9</stroke><text x="1" y="1">typed</text></layer>
<layer><stroke tool="eraser" width="9">20 0 29 9</stroke><stroke tool="pen" width="2 2">7 8 7 8</stroke></layer></page>
<page><layer/></page><page><layer><stroke width="1.41">1 1 2 2</stroke></layer></page></xournal>"""
PAGES = [(None, [[(1, 2), (3, 4), (5.5, 6)], [(7, 8), (7, 8)]]), (None, [[(1, 1), (2, 2)]])]


@pytest.mark.parametrize("pack", [str.encode, lambda text: gzip.compress(text.encode())])
@pytest.mark.parametrize("name", ["a.xopp", "a.xoj", "no-suffix"])
def test_each_page_s_pen_strokes_are_a_sample(tmp_path, pack, name):
    first, second = read(tmp_path, pack(NOTES), name).samples
    assert contents([first, second]) == PAGES
    assert (first.ink.pressures.tolist(), second.ink.pressures) == ([0.5, 0.25, 0.25, 1, 1], None)


def page(background, *strokes):
    drawn = "".join(
        f'<stroke tool="{tool}" color="{colour}" width="2">0 {y} 9 {y}</stroke>' for tool, colour, y in strokes
    )
    return f"<xournal><page><background {background}/><layer>{drawn}</layer></page></xournal>"


def test_an_eraser_hides_the_ink_under_it_and_renumbers_nothing(tmp_path):
    strokes = ("pen", "black", 0), ("pen", "black", 10), ("eraser", "white", 0), ("pen", "black", 0)
    [sample] = read(tmp_path, page('type="solid" color="white"', *strokes)).samples
    assert ([stroke[0, 1] for stroke in sample.ink.strokes], sample.ink.stroke_numbers) == ([10, 0], (1, 2))


@pytest.mark.parametrize(
    ("background", "colours", "shown"),
    [
        ('type="solid" color="#ffffffff"', ["black", "#ffffffff", "#ffff007f", "blue"], [0, 3]),
        ('type="solid" color="#312d2dff"', ["#312d2dff", "white", "black"], [1, 2]),
        ('type="pdf" filename="dark.pdf"', ["white", "white", "#ffff00ff"], [0, 1, 2]),
    ],
)
def test_a_pen_that_is_translucent_or_in_the_paper_s_colour_is_not_ink(tmp_path, background, colours, shown):
    strokes = [("pen", colour, 10 * number) for number, colour in enumerate(colours)]
    [sample] = read(tmp_path, page(background, *strokes)).samples
    assert list(sample.ink.stroke_numbers) == shown


def test_a_notebook_that_is_a_zip(tmp_path):
    parts = {"mimetype": "application/xournal++", "content.xml": NOTES, "attachments/a.json": "[[[1, 2]]]"}
    path = zipped(tmp_path / "a.xopp", parts)
    for given in (path, tmp_path):
        assert contents(read_samples([given], strict=True, whole_documents=True).samples) == PAGES


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (NOTES.replace("3 4", "3"), "line 3: a stroke has an x with no y"),
        (NOTES.replace("3 4", "3 inf"), "line 3: 'inf' is not a finite number"),
        ("<xournal><page><layer><text>a</text></layer></page></xournal>", "no page has pen strokes"),
        (gzip.compress(NOTES.encode())[:-20], "the gzip file is cut short"),
    ],
    ids=["odd", "infinite", "typed", "cut"],
)
def test_faults_are_named(tmp_path, content, reason):
    with pytest.raises(FileError, match=reason):
        read(tmp_path, content, "a.xopp")
