from collections import Counter
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from strokeapp import FormulaRecognizer, StrokeappError
from strokeapp.engine.ink import RegionCorrection
from strokeapp.formats.collection import read_samples
from strokeapp.models.formula import weights
from strokeapp.models.formula.page.reader import PageReader, segment_page
from strokeapp.models.formula.page.regions import corrected_groups, found_by_stroke, region_of
from strokeapp.models.formula.page.strokes import PageStroke
from strokeapp.models.formula.strokes.encoding import encode_stroke
from tests.formulas import READINGS, SQUARE, SUBSCRIPT, SUM, digit, shifted
from tests.pages import THREE_LINES, box_round, line
from tools.pages.notebook_pages import notebook_pages
from tools.pages.scores import page_counts, page_rates

READER = FormulaRecognizer.load()


def page_of(strokes):
    return [PageStroke([(x, y, None) for x, y in stroke]) for stroke in strokes]


def regions(strokes):
    return [(region.kind, region.strokes) for region in segment_page(page_of(strokes))]


def formula(start, strokes):
    return "formula", tuple(range(start, start + len(strokes)))


@pytest.mark.parametrize("strokes", [*READINGS.values(), digit("2", 0), [line((0, 0), (50, 0))]])
def test_a_page_can_be_one_formula_or_one_symbol(strokes):
    assert regions(strokes) == [formula(0, strokes)]


@pytest.mark.parametrize("mark", [line((-15, 85), (215, 88)), box_round(SQUARE), [(-900, -700)]])
def test_an_underline_a_box_and_a_stray_point_are_marks(mark):
    assert regions([*SQUARE, mark]) == [formula(0, SQUARE), ("mark", (len(SQUARE),))]


def test_two_formulas_side_by_side_are_read_from_the_left():
    assert regions(shifted(SUBSCRIPT, across=700) + SQUARE) == [formula(len(SUBSCRIPT), SQUARE), formula(0, SUBSCRIPT)]


@pytest.mark.parametrize(("scale", "origin"), [(1e-9, 0), (1e9, 0), (1, 1e9)])
def test_the_unit_and_the_origin_do_not_matter(scale, origin):
    assert regions(shifted(THREE_LINES, origin, -origin, scale)) == regions(THREE_LINES)


def test_the_order_of_strokes_does_not_matter():
    order = Random(0).sample(range(len(THREE_LINES)), len(THREE_LINES))
    shuffled = regions([THREE_LINES[index] for index in order])
    assert [(kind, tuple(sorted(order[index] for index in own))) for kind, own in shuffled] == regions(THREE_LINES)


COORDINATES = st.one_of(st.integers(0, 3), st.floats(-1e19, 1e19))


@settings(max_examples=40)
@given(st.lists(st.lists(st.tuples(COORDINATES, COORDINATES), max_size=4), max_size=8))
def test_every_stroke_of_any_ink_is_in_exactly_one_region(strokes):
    found = READER.read_page(strokes)
    assert sorted(index for region in found for index in region.strokes) == list(range(len(strokes)))
    for region in (region for region in found if region.kind == "formula"):
        assert sorted(index for symbol in region.formula.symbols for index in symbol.strokes) == list(region.strokes)


def test_bad_ink_is_refused():
    with pytest.raises(StrokeappError, match="finite"):
        READER.read_page([[(0, float("nan"))]])
    with pytest.raises(StrokeappError, match="more than 50,000 strokes"):
        READER.read_page([[(0, 0)]] * 50_001)


def test_encoded_strokes_give_the_same_regions():
    encoded = [stroke.encoded for stroke in page_of(THREE_LINES)]
    assert [(region.kind, region.strokes) for region in segment_page(encoded)] == regions(THREE_LINES)


def test_formulas_are_read_one_at_a_time_with_progress():
    strokes, steps = page_of(THREE_LINES), []
    readings = PageReader(weights.bundled()).read_formulas(
        strokes, segment_page(strokes), progress=lambda _, *step: steps.append(step)
    )
    number, region = next(readings)
    assert (number, region.formula.latex, "encoded" in vars(strokes[-1])) == (0, "2 + 3", False)
    assert (dict(readings).keys() >= {1, 2}, steps) == (True, [(1, 3), (2, 3), (3, 3)])


def test_a_learned_hand_is_used():
    [region] = READER.adapted([(SUM, "z + 3")] * 3).read_page(SUM)
    assert region.formula.latex == "z + 3"


def test_given_regions_take_their_strokes_from_those_that_were_found():
    strokes = page_of(THREE_LINES)
    found = [region_of("text", range(4, 7), strokes), region_of("formula", range(4), strokes)]
    given = [RegionCorrection({3}, "mark"), RegionCorrection({4, 5, 6}, "formula")]
    expected = [("formula", [4, 5, 6]), ("formula", [0, 1, 2]), ("mark", [3])]
    assert corrected_groups(found_by_stroke(found), given) == expected


@pytest.mark.parametrize(
    ("name", "formulas", "marks"),
    [("underlined", 1, 1), ("boxed", 1, 2), ("side-by-side", 2, 0), ("margin-rule", 3, 1)],
)
def test_marks_on_real_ink(real_formats, name, formulas, marks):
    [sample] = read_samples([real_formats / "pages" / f"{name}.xopp"]).samples
    found = regions(sample.ink.strokes)
    sizes = [len(strokes) for kind, strokes in found if kind == "formula"]
    assert (len(sizes), sizes[0], len(sample.ink.strokes) - sum(sizes)) == (formulas, 16, marks)


@given(st.lists(st.tuples(st.floats(-1e4, 1e4), st.floats(-1e4, 1e4), st.none()), min_size=1, max_size=80))
def test_a_stroke_of_a_page_is_encoded_as_if_it_were_written(points):
    found, expected = PageStroke(points).encoded, encode_stroke(points)
    assert (found.vector.tolist(), found.vertices.tolist()) == (expected.vector.tolist(), expected.vertices.tolist())
    assert (found.low, found.high) == (expected.low, expected.high)


def test_most_formulas_of_real_notes_are_found_and_most_prose_is_left_out(corpus):
    pages = notebook_pages(corpus / "notebooks-labelled.zip")
    rates = page_rates(sum((page_counts(page, segment_page(page.strokes())) for page in pages), Counter()))
    assert (rates.found > 75, rates.dropped < 5, rates.prose < 15) == (True, True, True)
