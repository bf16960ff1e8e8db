"""Wide gaps, labels, braces, left scripts, decimal commas and specks, from the ink to the LaTeX."""

import numpy as np
import pytest

from strokeapp import FormulaRecognizer
from strokeapp.engine.ink import Correction, Place
from strokeapp.models.formula import weights
from strokeapp.models.formula.incremental_reader import IncrementalReader
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.notation.latex import latex
from strokeapp.notation.typed_latex import read_latex
from tests.formulas import SQUARE, SUM, digit, put, shifted


def polyline(*corners):
    places = np.linspace(0, len(corners) - 1, 8 * len(corners))
    return [
        np.column_stack([np.interp(places, range(len(corners)), axis) for axis in zip(*corners, strict=True)]).tolist()
    ]


def x_at(left, top=22):
    return put("x", left, top, 38, 38)


ARROW = polyline((60, 40), (180, 40)) + polyline((164, 28), (182, 40), (164, 52))
BRACE = polyline(
    (-4, 72), (2, 84), (16, 88), (66, 88), (78, 92), (83, 104), (88, 92), (100, 88), (150, 88), (164, 84), (170, 72)
)
EQUATION = x_at(0) + put("=", 56, 30, 38, 18) + digit("2", 112)
LAYOUTS = {
    r"x = 2 \quad 3x = 7": EQUATION + digit("3", 270) + x_at(318) + put("=", 374, 30, 38, 18) + digit("7", 430),
    r"x \xrightarrow{\alpha} 0": x_at(0) + ARROW + put("alpha", 104, 2, 30, 24) + digit("0", 205),
    r"\underbrace{2 + 3}_x": SUM + BRACE + put("x", 68, 118, 30, 30),
    r"{}^{3}\alpha": digit("3", 0, -8, 0.5) + put("alpha", 26, 22, 46, 38),
    r"x = 2{,}7": EQUATION + polyline((162, 54), (161, 64), (155, 74)) + digit("7", 170),
}


@pytest.fixture(scope="module")
def recognizer():
    return FormulaRecognizer.load()


def read(strokes, *corrections):
    encoded = [encode_stroke([(x, y, None) for x, y in stroke]) for stroke in strokes]
    return IncrementalReader(weights.bundled()).read(encoded, corrections).latex


@pytest.mark.parametrize("text", LAYOUTS)
def test_each_layout_is_read(recognizer, text):
    assert recognizer.recognize(LAYOUTS[text]).latex == latex(read_latex(text))


@pytest.mark.parametrize("text", LAYOUTS)
def test_each_layout_can_be_typed_as_a_correction(recognizer, text):
    assert recognizer.align(LAYOUTS[text], text).latex == latex(read_latex(text))


@pytest.mark.parametrize(("ink", "typed"), [(r"x = 2 \quad 3x = 7", "x = 23x = 7"), ("x = 2{,}7", "x = 2, 7")])
def test_typed_latex_takes_a_gap_or_a_decimal_comma_away(recognizer, ink, typed):
    assert recognizer.align(LAYOUTS[ink], typed).latex == typed


@pytest.mark.parametrize(
    ("strokes", "stroke", "place", "expected"),
    [
        (SUM, 3, Place.APART, r"2 + \quad 3"),
        (LAYOUTS[r"x = 2 \quad 3x = 7"], 5, Place.LEVEL, "x = 23x = 7"),
        (x_at(0) + digit("2", 10, -24, 0.5), 2, Place.OVER, r"\overset{2}{x}"),
        (x_at(0) + digit("2", 10, 72, 0.5), 2, Place.UNDER, r"\underset{2}{x}"),
        (SQUARE[:3] + x_at(76), 2, Place.LEFT_SUPERSCRIPT, "x {}^2x"),
        (digit("3", 0, 44, 0.5) + x_at(26), 0, Place.LEFT_SUBSCRIPT, "{}_3x"),
    ],
)
def test_the_user_can_give_each_place(strokes, stroke, place, expected):
    assert read(strokes, Correction(frozenset({stroke}), place=place)) == latex(read_latex(expected))


def test_a_speck_is_no_symbol_and_is_not_lost(recognizer):
    formula = recognizer.recognize([*SUM[:3], *shifted([[(0, 0), (0.5, 0.5)]], 112, -25), *SUM[3:]])
    assert formula.latex == "2 + 3"
    assert sorted(stroke for symbol in formula.symbols for stroke in symbol.strokes) == list(range(5))
