import numpy as np
import pytest

from strokeapp import Recognizer
from strokeapp.engine.ink import Ink, Sample
from strokeapp.notation.symbols import symbol
from tests import inks
from tools.corpus import SPECK, model_label, without_specks
from tools.symbol_synthesis import pen_forms
from tools.symbol_synthesis.centrelines import parts_of
from tools.symbol_synthesis.composition import SymbolComposer
from tools.symbol_synthesis.fonts import Font, outline_picture
from tools.symbol_synthesis.glyph_matching import GlyphMatcher, Reorientation
from tools.symbol_synthesis.shapes import box_of, ink_of, shape_of
from tools.symbol_synthesis.stroke_replacement import StrokeReplacer
from tools.symbol_synthesis.tracing import trace_part


@pytest.fixture
def random():
    return np.random.default_rng(0)


def glyph(label):
    return parts_of(outline_picture(label))


@pytest.fixture(scope="module")
def top_five():
    recognizer = Recognizer.load()
    return lambda shape: [symbol(label).character for label, _ in recognizer.recognize(ink_of(shape).strokes, top=5)]


@pytest.fixture(scope="module")
def replacer():
    return StrokeReplacer(shape_of(sample.ink) for sample in inks.samples(5))


def test_a_glyph_splits_into_lines_dots_and_areas():
    assert [part.dot is not None for part in glyph(r"\div")] == [True, False, True]
    [triangle] = glyph(r"\blacktriangle")
    assert (len(triangle.lines), len(triangle.areas)) == (0, 1)


def test_lines_that_cross_are_drawn_straight_through(random):
    [plus] = glyph("+")
    strokes = trace_part(plus, random)
    assert sorted(round(box_of([stroke]).width / box_of(strokes).width) for stroke in strokes) == [0, 1]


@pytest.mark.parametrize("label", [r"\leftouterjoin", r"\boxplus", r"\blacktriangleleft", r"\therefore"])
def test_a_traced_glyph_with_replaced_strokes_is_still_that_symbol(label, random, replacer, top_five):
    parts = glyph(label)
    shapes = replacer.apply([[s for part in parts for s in trace_part(part, random)] for _ in range(40)], random)
    assert sum(symbol(label).character in top_five(shape) for shape in shapes) >= 28


def test_a_mirrored_or_turned_glyph_matches_the_original():
    matcher = GlyphMatcher({label: glyph(label) for label in (r"\leq", r"\cup", r"\sqcup")})
    assert matcher.matches(glyph(r"\geq")) == [(r"\leq", Reorientation(mirrored=True, eighths=0))]
    assert [match.label for match in matcher.matches(glyph(r"\cap"))] == [r"\cup"]
    assert matcher.matches(glyph("+")) == []


def test_a_struck_through_symbol_is_composed_from_its_unicode_decomposition(random, top_five):
    [sampler] = SymbolComposer({"=": [shape_of(inks.ink("="))]}, {"=": "="}).by_name("≠")
    assert top_five(sampler(random))[0] == "≠"


def test_every_pen_form_has_a_known_label_and_can_be_drawn(random):
    for label, sketches in pen_forms.sketches().items():
        assert model_label(label) == label
        assert [len(pen_forms.draw_sketch(sketch, random)) for sketch in sketches] == [
            s.count("/") + 1 for s in sketches
        ]


def test_tiny_marks_become_specks_or_are_dropped():
    corner, point = Ink.from_strokes([[(0, 0), (0, 2), (1, 2)]]), Ink.from_strokes([[(1, 1)]])
    samples = [Sample(corner, "."), Sample(corner, r"\cdot"), Sample(corner, ","), Sample(point, ".")]
    assert [sample.label for sample in without_specks([*samples, Sample(inks.ink("3"), "3")])] == [
        SPECK,
        SPECK,
        ".",
        "3",
    ]


def test_a_missing_font_is_named_even_without_the_programs_that_list_fonts(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FileNotFoundError, match=r"the font Absent\.otf is not installed"):
        Font("Absent.otf", 1).picture("a")
