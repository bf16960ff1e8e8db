import numpy as np
import pytest

from strokeapp import Recognizer
from strokeapp.engine.ink import Ink, Sample
from strokeapp.notation.symbols import symbol
from tests import inks
from tools.corpus import SPECK, model_label, without_specks
from tools.symbol_synthesis import pen_forms
from tools.symbol_synthesis.centrelines import parts_of
from tools.symbol_synthesis.composition import Relations
from tools.symbol_synthesis.fonts import outline_picture
from tools.symbol_synthesis.glyph_matching import Lookalikes, Move
from tools.symbol_synthesis.shapes import Box, ink_of, shape_of
from tools.symbol_synthesis.stroke_replacement import Hands
from tools.symbol_synthesis.tracing import traced


@pytest.fixture
def random():
    return np.random.default_rng(0)


def glyph(label):
    return parts_of(outline_picture(label))


def top_five(shape):
    return [symbol(label).character for label, _ in Recognizer.load().recognize(ink_of(shape).strokes, top=5)]


def test_a_glyph_falls_into_lines_dots_and_areas():
    assert [part.dot is not None for part in glyph(r"\div")] == [True, False, True]
    [triangle] = glyph(r"\blacktriangle")
    assert (len(triangle.lines), len(triangle.areas)) == (0, 1)


def test_lines_that_cross_are_drawn_straight_through(random):
    [plus] = glyph("+")
    strokes = traced(plus, random)
    assert sorted(round(Box.of([stroke]).width / Box.of(strokes).width) for stroke in strokes) == [0, 1]


@pytest.mark.parametrize("label", [r"\leftouterjoin", r"\boxplus", r"\blacktriangleleft", r"\therefore"])
def test_a_traced_glyph_in_a_real_hand_is_still_that_symbol(label, random):
    hands = Hands(shape_of(sample.ink) for sample in inks.samples(5))
    shapes = hands.written([[s for part in glyph(label) for s in traced(part, random)] for _ in range(40)], random)
    assert sum(symbol(label).character in top_five(shape) for shape in shapes) >= 28


def test_a_mirrored_or_turned_glyph_finds_its_lender():
    lookalikes = Lookalikes({label: glyph(label) for label in (r"\leq", r"\cup", r"\sqcup")})
    assert lookalikes.of(glyph(r"\geq")) == [(r"\leq", Move(mirrored=True, eighths=0))]
    assert [match.label for match in lookalikes.of(glyph(r"\cap"))] == [r"\cup"]
    assert lookalikes.of(glyph("+")) == []


def test_unicode_says_what_is_struck_through(random):
    [make] = Relations({"=": [shape_of(inks.ink("="))]}, {"=": "="}).by_name("≠")
    assert top_five(make(random))[0] == "≠"


def test_every_pen_form_is_of_a_label_and_can_be_drawn(random):
    for label, sketches in pen_forms.sketches().items():
        assert model_label(label) == label
        assert [len(pen_forms.drawn(sketch, random)) for sketch in sketches] == [s.count("/") + 1 for s in sketches]


def test_tiny_marks_teach_no_shapes():
    corner, point = Ink.from_strokes([[(0, 0), (0, 2), (1, 2)]]), Ink.from_strokes([[(1, 1)]])
    samples = [Sample(corner, "."), Sample(corner, r"\cdot"), Sample(corner, ","), Sample(point, ".")]
    assert [sample.label for sample in without_specks([*samples, Sample(inks.ink("3"), "3")])] == [
        SPECK,
        SPECK,
        ".",
        "3",
    ]
