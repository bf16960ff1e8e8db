import pytest

from strokeapp.engine.ink import Correction, Place
from strokeapp.models.formula import weights
from strokeapp.models.formula.corrections import corrections_within, with_correction
from strokeapp.models.formula.incremental_reader import IncrementalReader
from strokeapp.models.formula.strokes.encoding import encode_stroke
from tests.formulas import FRACTION, SQUARE


def correction_of(*strokes, **what):
    return Correction(frozenset(strokes), **what)


def read(strokes, *corrections):
    return IncrementalReader(weights.bundled()).read(
        [encode_stroke([(x, y, None) for x, y in stroke]) for stroke in strokes], corrections
    )


@pytest.mark.parametrize(
    ("correction", "latex"),
    [
        (correction_of(0, 1, label="X"), "X^2 + 7"),
        (correction_of(3, 4, label=r"\boxplus"), r"x^2 \boxplus 7"),
        (correction_of(5, label="my own"), r"x^2 + \text{my own}"),
        (correction_of(2, place=Place.LEVEL), "x2 + 7"),
        (correction_of(2, place=Place.SUBSCRIPT), "x_2 + 7"),
        (correction_of(5, place=Place.SUPERSCRIPT), "x^2 +^7"),
        (correction_of(0, 1, 2, label=r"\sin"), r"\sin + 7"),
    ],
)
def test_a_correction_holds_and_the_rest_is_read_around_it(correction, latex):
    assert read(SQUARE, correction).latex.replace(" ", "") == latex.replace(" ", "")


def test_a_symbol_can_be_split():
    assert {(3,), (4,)} <= {symbol.strokes for symbol in read(SQUARE, correction_of(3), correction_of(4)).symbols}


def test_a_label_that_cannot_hold_rows_loses_none_of_them():
    assert sorted(symbol.label for symbol in read(FRACTION, correction_of(1, label="=")).symbols) == ["2", "3", "="]


def test_a_later_correction_adds_to_one_of_the_same_symbol_and_replaces_an_overlapping_one():
    corrections = with_correction(
        [correction_of(0, label="a"), correction_of(1, 2)], correction_of(0, place=Place.LEVEL)
    )
    assert corrections == (correction_of(1, 2), correction_of(0, label="a", place=Place.LEVEL))
    assert with_correction(corrections, correction_of(2, 3)) == (corrections[1], correction_of(2, 3))


def test_a_correction_goes_with_any_of_its_strokes():
    assert corrections_within([correction_of(0, 1), correction_of(2, label="b")], [1, 2]) == (
        correction_of(1, label="b"),
    )
