import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strokeapp.errors import InkError
from strokeapp.formats.points import coverage, strokes
from strokeapp.formats.points.colours import BLACK, WHITE, Colour, parse_colour
from strokeapp.formats.points.visibility import PaintedStroke, Tool, visible_ink, visible_parts

YELLOW, SLATE = Colour(1, 1, 0), Colour(0.2, 0.2, 0.2)


def line(left, right, y=0, width=1, colour=BLACK, tool=Tool.PEN, points=11):
    rows = [(x, y) for x in np.linspace(left, right, points)]
    return PaintedStroke(strokes.stroke(rows), width, colour, tool)


def shown(*painted, paper=WHITE):
    return list(visible_parts(painted, paper))


@pytest.mark.parametrize(
    ("text", "colour"),
    [
        ("#FFF", WHITE),
        (" white ", WHITE),
        ("#ffff0033", Colour(1, 1, 0, 0.2)),
        ("#ff03", Colour(1, 1, 0, 0.2)),
        ("#ff03f", None),
        (None, None),
    ],
)
def test_colours(text, colour):
    assert parse_colour(text) == colour


@pytest.mark.parametrize("cover", [{"tool": Tool.WHITEOUT, "colour": None}, {"colour": Colour(0.98, 0.98, 1)}])
def test_whiteout_hides_only_what_was_under_it(cover):
    assert shown(line(0, 10), line(0, 10, y=9), line(0, 10, y=1, width=4, **cover), line(0, 10)) == [1, 3]


def test_several_strokes_can_hide_one_between_them():
    halves = [line(left, left + 5, width=2, colour=WHITE) for left in (0, 5)]
    assert shown(line(0, 10), line(0, 10, y=9), *halves) == [1]


def test_a_whited_out_end_is_cut_off_but_a_gap_is_not():
    assert visible_parts([line(0, 100), line(70, 100, width=2, colour=WHITE)], WHITE) == {0: slice(0, 8)}
    assert visible_parts([line(0, 100), line(40, 60, width=2, colour=WHITE)], WHITE) == {0: slice(0, 11)}


def test_a_long_segment_is_not_hidden_by_covering_its_ends():
    dots = [line(x, x, width=4, colour=WHITE, points=1) for x in (0, 100)]
    assert shown(line(0, 100, points=2), line(0, 0, points=1), *dots) == [0]


@pytest.mark.parametrize(("is_filled", "expected"), [(True, [1]), (False, [0, 1])])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_filled_shape_hides_its_inside(is_filled, expected, direction):
    box = strokes.stroke([(-5, -5), (15, -5), (15, 5), (-5, 5)][::direction])
    assert shown(line(0, 10), line(12, 40), PaintedStroke(box, 1, WHITE, is_filled=is_filled)) == expected


def test_on_dark_paper_white_is_ink_and_dark_is_whiteout():
    assert shown(line(0, 9, colour=WHITE), line(0, 9, 5, colour=WHITE), line(0, 9, 5, 3, SLATE), paper=SLATE) == [0]


def test_on_unknown_paper_white_is_whiteout_only_beside_other_writing():
    assert shown(line(0, 9), line(0, 9, 5), line(0, 9, 5, colour=WHITE), paper=None) == [0]
    chalk = [line(0, 9, y, colour=WHITE) for y in (0, 5)]
    assert shown(*chalk, paper=None) == [0, 1]
    assert shown(*chalk, line(0, 9, 9), paper=None) == [0, 1, 2]
    assert shown(chalk[0], line(0, 9, 5, colour=YELLOW), paper=None) == [0, 1]


def test_translucent_strokes_are_highlighters_unless_they_are_the_writing():
    pale = YELLOW._replace(alpha=128 / 255)
    assert shown(line(0, 9), line(0, 9, colour=pale)) == [0]
    assert shown(line(0, 9), *[line(0, 9, width=3, colour=pale)] * 2) == [0]
    assert shown(line(0, 9), *[line(0, 9, colour=pale)] * 2) == [0, 1, 2]


def test_a_wide_opaque_stroke_is_a_highlighter_only_with_ink_inside_it():
    writing = [line(0, 9), line(0, 9, 20), line(0, 9, 40)]
    assert shown(line(0, 9, 1, 8, YELLOW), line(0, 9, 60, 8, YELLOW), *writing) == [1, 2, 3, 4]


def test_hidden_pen_strokes_keep_their_numbers():
    others = [line(0, 9, 30, tool=Tool.HIGHLIGHTER), line(0, 9, 30, tool=Tool.WHITEOUT), line(0, 9, points=0)]
    assert list(visible_ink([line(0, 9), *others, line(0, 9, 5)], WHITE).stroke_numbers) == [0, 1]
    page = [line(0, 9), line(0, 9, 5), *others, line(0, 9, colour=WHITE), line(0, 9, 9)]
    assert list(visible_ink(page, WHITE).stroke_numbers) == [1, 3]


def test_the_work_is_bounded(monkeypatch):
    monkeypatch.setattr(coverage, "_MOST_COMPARISONS", 100)
    with pytest.raises(InkError, match="too many strokes are painted over"):
        shown(line(0, 9), line(0, 9, colour=WHITE))


numbers = st.sampled_from([0, 1, 2.5, -7, 1e-300, 1e19, -1e19])
any_stroke = st.builds(
    PaintedStroke,
    st.lists(st.tuples(numbers, numbers), max_size=4).map(strokes.stroke),
    numbers | st.sampled_from([np.nan, np.inf]),
    st.sampled_from([None, BLACK, WHITE, YELLOW._replace(alpha=0.3)]),
    st.sampled_from(Tool),
    st.booleans(),
)


@given(st.lists(any_stroke, max_size=5), st.sampled_from([None, WHITE]))
def test_what_shows_is_always_some_of_a_pen_stroke(page, paper):
    for index, span in visible_parts(page, paper).items():
        assert page[index].tool is Tool.PEN
        assert len(page[index].points[span])
