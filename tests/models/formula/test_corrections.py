import pytest

from strokeapp.engine.ink import Correction, Place
from strokeapp.models.formula import weights
from strokeapp.models.formula.corrections import renumbered, with_correction
from strokeapp.models.formula.page import Page
from strokeapp.models.formula.traces import trace_of
from tests.formulas import FRACTION, SQUARE


def said(*strokes, **what):
    return Correction(frozenset(strokes), **what)


def read(strokes, *corrections):
    return Page(weights.bundled()).read(
        [trace_of([(x, y, None) for x, y in stroke]) for stroke in strokes], corrections
    )


@pytest.mark.parametrize(
    ("correction", "latex"),
    [
        (said(0, 1, label="X"), "X^2 + 7"),
        (said(3, 4, label=r"\boxplus"), r"x^2 \boxplus 7"),
        (said(5, label="my own"), r"x^2 + \text{my own}"),
        (said(2, place=Place.LEVEL), "x2 + 7"),
        (said(2, place=Place.SUBSCRIPT), "x_2 + 7"),
        (said(5, place=Place.SUPERSCRIPT), "x^2 +^7"),
        (said(0, 1, 2, label=r"\sin"), r"\sin + 7"),
    ],
)
def test_a_correction_holds_and_the_rest_is_read_around_it(correction, latex):
    assert read(SQUARE, correction).latex.replace(" ", "") == latex.replace(" ", "")


def test_a_symbol_can_be_split():
    assert {(3,), (4,)} <= {symbol.strokes for symbol in read(SQUARE, said(3), said(4)).symbols}


def test_a_label_that_cannot_hold_rows_loses_none_of_them():
    assert sorted(symbol.label for symbol in read(FRACTION, said(1, label="=")).symbols) == ["2", "3", "="]


def test_a_later_correction_adds_to_one_of_the_same_symbol_and_replaces_an_overlapping_one():
    corrections = with_correction([said(0, label="a"), said(1, 2)], said(0, place=Place.LEVEL))
    assert corrections == (said(1, 2), said(0, label="a", place=Place.LEVEL))
    assert with_correction(corrections, said(2, 3)) == (corrections[1], said(2, 3))


def test_a_correction_goes_with_any_of_its_strokes():
    assert renumbered([said(0, 1), said(2, label="b")], {1: 0, 2: 1}) == (said(1, label="b"),)
