"""The geometry of the pictures that the typesetter draws. Lengths are in pixels, and y points down."""

from io import StringIO
from random import Random
from typing import NamedTuple

import pytest
from svgelements import SVG, Shape
from ziamath.config import config

from strokeapp.notation.mathml import mathml
from strokeapp.notation.tree import ACCENTS, FRACTION, FUNCTIONS, ROOT, Node, Part, walk
from strokeapp.notation.typed_latex import read_latex
from strokeapp.ui.state.background.typesetting import svg
from tools.formulas.synthesis.typed_trees import tree_of

EM = 24


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self):
        return self.right - self.left

    @property
    def height(self):
        return self.bottom - self.top


@pytest.fixture(autouse=True)
def _draw_as_the_program_does(monkeypatch):
    monkeypatch.setattr(config, "svg2", False)


def draw(formula, outlines=None):
    """The box of each shape in the order of drawing, and the picture's own box."""
    tree = tree_of(formula) if isinstance(formula, str) else formula
    picture = SVG.parse(StringIO(svg(mathml(tree), outlines or {})))
    shapes = [Box(*shape.bbox()) for shape in picture.elements() if isinstance(shape, Shape)]
    return shapes, Box(0, 0, picture.width, picture.height)


def union(boxes):
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


@pytest.mark.parametrize("base", ["abc", "a+b", "x^2", "a+b+c+d+e", r"\frac{ab}{c}"])
@pytest.mark.parametrize("accent", [r"\bar", r"\hat", r"\tilde", r"\vec", r"\underline"])
def test_an_accent_spans_its_base(accent, base):
    shapes, _ = draw(f"{accent}{{{base}}}")
    count = len(draw(base)[0])
    under, mark = union(shapes[:count]), union(shapes[count:])
    assert (mark.left, mark.right) == pytest.approx((under.left, under.right), abs=0.25 * EM)
    gap = mark.top - under.bottom if accent == r"\underline" else under.top - mark.bottom
    assert 0 < gap < 0.3 * EM


@pytest.mark.parametrize("accent", [label for label in ACCENTS if label != r"\underline"])
def test_an_accent_on_one_letter_stays_over_that_letter(accent):
    (before, letter, mark, after), _ = draw(f"a {accent}{{x}} c")
    assert before.right < mark.left < mark.right < after.left + 0.1 * EM
    assert 0 < letter.top - mark.bottom < 0.3 * EM


@pytest.mark.parametrize(("above", "below"), [("1", "2"), ("abc", "d"), ("g", "xyzw")])
def test_the_rows_of_a_fraction_are_centred_above_and_below_its_bar(above, below):
    shapes, _ = draw(rf"\frac{{{above}}}{{{below}}}")
    bar = min(shapes, key=lambda box: box.height)
    rows = [box for box in shapes if box.bottom < bar.top], [box for box in shapes if box.top > bar.bottom]
    assert [len(row) for row in rows] == [len(above), len(below)]
    for row in map(union, rows):
        assert row.left + row.right == pytest.approx(bar.left + bar.right, abs=0.3 * EM)
        assert row.width < bar.width + 0.1 * EM


def test_a_binomial_has_no_bar():
    shapes, _ = draw(r"\binom{n}{k}")
    opening, n, k, closing = (box for box in shapes if box.height)
    assert opening.top < n.top < n.bottom < k.top < closing.bottom


def test_scripts_are_small_and_raised_or_lowered():
    (base, sub, sup), _ = draw("x_x^x")
    assert sup.bottom < base.bottom - 0.2 * EM < base.bottom + 0.1 * EM < sub.bottom
    assert max(sub.height, sup.height) < 0.85 * base.height


@pytest.mark.parametrize("relation", [":=", "=:", "::="])
def test_a_definition_sign_is_one_relation(relation):
    (left, *sign, right), _ = draw(f"x {relation} x")
    (left_of_equals, equals, right_of_equals), _ = draw("x = x")
    assert len(sign) == 1
    assert sign[0].left - left.right == pytest.approx(equals.left - left_of_equals.right, abs=0.1 * EM)
    assert right.left - sign[0].right == pytest.approx(right_of_equals.left - equals.right, abs=0.1 * EM)


def test_the_cells_of_cases_do_not_run_together():
    (_brace, value, condition, *_), _ = draw(r"\begin{cases} 0 & 1 < x \end{cases}")
    assert condition.left - value.right > 0.7 * EM


@pytest.mark.parametrize(("source", "ems"), [(r"1 \quad 1", 1), (r"1 \text{ if}", 0.3), ("1 {}^1 x", 0.3)])
def test_a_gap_keeps_symbols_apart(source, ems):
    (first, second, *_), _ = draw(read_latex(source))
    assert ems * EM < second.left - first.right < (ems + 0.6) * EM


@pytest.mark.parametrize("label", ["f", "abcdefgh"])
def test_an_arrow_is_longer_than_its_labels_and_between_them(label):
    (before, *shapes, after), _ = draw(read_latex(rf"1 \xrightarrow[0]{{{label}}} 1"))
    *pieces, below = shapes[: -len(label)]
    arrow, above = union(pieces), union(shapes[-len(label) :])
    assert before.right < arrow.left < above.left < above.right < arrow.right < after.left
    assert above.bottom < arrow.top < arrow.bottom < below.top
    assert below.left + below.right == pytest.approx(arrow.left + arrow.right, abs=0.2 * EM)


@pytest.mark.parametrize("term", ["x", "a+b", "a+b+c+d+e+f+g+h"])
@pytest.mark.parametrize(("command", "mark"), [(r"\underbrace", "_"), (r"\overbrace", "^")])
def test_a_brace_spans_its_term_and_points_at_its_label(command, mark, term):
    shapes, picture = draw(read_latex(f"{command}{{{term}}}{mark}0"))
    inside, brace, label = union(shapes[: len(term)]), union(shapes[len(term) : -1]), shapes[-1]
    assert (brace.left, brace.right) == pytest.approx((inside.left, inside.right), abs=0.2 * EM)
    assert label.left + label.right == pytest.approx(brace.left + brace.right, abs=0.2 * EM)
    upper, lower = (inside, label) if mark == "_" else (label, inside)
    assert 0 < upper.top < upper.bottom < brace.top < brace.bottom < lower.top < lower.bottom < picture.bottom


def test_left_scripts_end_at_their_base():
    (sub, _, sup, base), picture = draw(read_latex("{}^{16}_6 C"))
    assert (sub.right, sup.right, picture.right) == pytest.approx((base.left, base.left, base.right), abs=0.25 * EM)
    assert sup.top < base.top < sup.bottom < sub.top < base.bottom < sub.bottom


def test_an_outline_is_drawn_in_place_of_its_label():
    square = {"path": "M0 0 L500 0 L500 -500 L0 -500 Z", "left": 0, "top": -500, "right": 500, "bottom": 0, "em": 1000}
    (letter, drawn), _ = draw([Node("x"), Node("mine")], {"mine": square})
    assert (drawn.width, drawn.height, drawn.bottom) == pytest.approx((EM / 2, EM / 2, letter.bottom), abs=0.5)
    assert drawn.left > letter.right


def random_row(random, depth=0):
    row = []
    for _ in range(random.randint(1, 3)):
        label = random.choice([*"abx12+=", r"\alpha", r"\sin", r"\sum"])
        parts = []
        if depth < 2 and random.random() < 0.5:
            label, parts = random.choice(
                [
                    (FRACTION, [Part.ABOVE, Part.BELOW]),
                    (random.choice([ROOT, *ACCENTS]), [Part.INSIDE]),
                    ("x", random.sample([Part.SUB, Part.SUP], random.randint(1, 2))),
                ]
            )
        row.append(Node(label, {part: random_row(random, depth + 1) for part in parts}))
    return row


def shapes_expected(node):
    """One per letter of a function's name. A root has its sign and its bar."""
    return len(node.label) - 1 if node.label in FUNCTIONS else 2 if node.label == ROOT else 1


def test_every_symbol_is_drawn_inside_a_picture_that_is_in_proportion_to_the_tree():
    random = Random(0)
    for tree in (random_row(random) for _ in range(40)):
        shapes, picture = draw(tree)
        assert len(shapes) == sum(map(shapes_expected, walk(tree))), tree
        ink = union(shapes)
        assert union([ink, picture]) == pytest.approx(picture, abs=0.5), tree
        assert tuple(ink) == pytest.approx(picture, abs=0.6 * EM), tree
        assert 0.2 * EM * len(tree) < picture.width < 1.6 * EM * len(shapes), tree
        assert picture.height < 1.6 * EM * len(shapes), tree
