from itertools import product
from random import Random

import pytest

from strokeapp.notation.latex import latex
from strokeapp.notation.symbols import table
from strokeapp.notation.text import text
from strokeapp.notation.tree import DECIMAL_COMMA, FRACTION, LINES, QUAD, ROOT, Node, Part
from strokeapp.notation.typed_latex import read_latex
from tests import trees
from tests.notation.normal_form import normal_form, with_groups
from tests.notation.text_reader import read
from tools.formulas.synthesis.typed_trees import tree_of


def matrix(cells, kind="pmatrix"):
    return rf"\begin{{{kind}}} {cells} \end{{{kind}}}"


DIFFERENT_MEANINGS = [
    {r"6 \div \frac{2}{3}": "6 ÷ (2/3)", r"6 \div 2/3": "6 ÷ 2/3", r"\frac{6 \div 2}{3}": "(6 ÷ 2)/3"},
    {r"6 \div -\frac{2}{3}": "6 ÷ −(2/3)", r"6 \div -2/3": "6 ÷ −2/3"},
    {r"\sin \frac{x}{2}": "sin (x/2)", r"\sin x/2": "sin x/2", r"\frac{\sin x}{2}": "(sin x)/2"},
    {r"2\sqrt[5]{32}": "2 ⁵√32", r"2^5\sqrt{32}": "2⁵ √32"},
    {r"\sqrt[\alpha]{x}": "root(α, x)", r"(\alpha)\sqrt{x}": "(α)√x"},
    {r"\sqrt{(a+b)^2}": "√((a + b)²)", r"\sqrt{a+b}^2": "(√(a + b))²"},
    {r"\sqrt{x!}": "√(x!)", r"\sqrt{x}!": "√x !"},
    {r"2\frac{1}{2}": "2½", r"2(\frac{1}{2})": "2(1/2)", r"\frac{21}{2}": "21/2"},
    {r"2\frac{3}{7} + 1": "2 3/7 + 1", r"2\frac{3}{7}x": "(2 3/7)x"},
    {r"f\frac{a}{b}": "f (a/b)", r"f(\frac{a}{b})": "f(a/b)"},
    {matrix(r"r \\ \theta"): "(r; θ)", r"C(r, \theta)": "C(r, θ)", r"(r; \theta)": "(r ; θ)"},
    {r"a\vec{AB}": "a vec(AB)", "avec(AB)": "avec(AB)", "vec(AB)": "v e c(AB)"},
    {r"e^{x \sin y}": "e^(x sin y)", "e^{xsiny}": "eˣˢⁱⁿʸ"},
    {r"\overline{AB}": "A\u0305B\u0305", r"\bar{A}\bar{B}": "A\u0305 B\u0305"},
    {r"\overline{x^2}": "bar(x²)", r"\bar{x}^2": "x\u0305²"},
    {matrix(r"1, 2 & 3 \\ 4 & 5"): "((1, 2), 3; 4, 5)", matrix(r"1 & 2 & 3 \\ 4 & 5"): "(1, 2, 3; 4, 5)"},
    {matrix("a & b", "bmatrix"): "[a, b;]", "[a, b]": "[a, b]"},
    {matrix(r"a \\ b", "cases") + "+ 1": "cases(a; b) + 1", matrix(r"a \\ b + 1", "cases"): "{a; b + 1"},
    {r"\frac{(a}{b}": '("(" a)/b', r"((a)/b": "((a)/b"},
]


@pytest.mark.parametrize("texts", DIFFERENT_MEANINGS, ids=lambda texts: next(iter(texts)))
def test_formulas_that_differ_in_meaning_differ_in_text(texts):
    assert {source: text(tree_of(source)) for source in texts} == texts
    forms = [repr(normal_form(with_groups(tree_of(source)))) for source in texts]
    assert len(set(forms)) == len(forms), "the normal form would hide this difference"


DIFFERENT_LAYOUTS = [
    {r"x = 2 \quad 3y": "x = 2   3y", "x = 23y": "x = 23y"},
    {r"2 \quad \frac{3}{7}": "2   3/7", r"2\frac{3}{7}": "2 3/7"},
    {"x = 3{,}14": "x = 3,14", "x = 3,14": "x = 3, 14"},
    {"a_{1{,}2}": "a_(1,2)", "a_{1,2}": "a_(1, 2)"},
    {r"a \overset{n}{\sim} b": "a overset(n, ∼) b", r"a \sim^n b": "a ∼ⁿ b"},
    {r"\underbrace{ab}_n": "underbrace(ab, n)", r"\underbrace{a, n}": "underbrace((a, n))"},
    {"x {}^2 y": "x ²y", "x^2 y": "x²y"},
    {r"{}^5 \sqrt{2}": "⁵(√2)", r"\sqrt[5]{2}": "⁵√2"},
    {r"x \text{ if } y": "x if y", "xify": "xify", "if": "i f"},
    {r"\text{s.t.}": "s.t.", "s.t.": "s. t."},
    {r"\text{for all}": "for all", r"\text{for } all": "for a l l"},
]


@pytest.mark.parametrize("texts", DIFFERENT_LAYOUTS, ids=lambda texts: next(iter(texts)))
def test_layouts_that_differ_in_meaning_differ_in_text(texts):
    assert {source: text(read_latex(source)) for source in texts} == texts
    forms = [repr(normal_form(with_groups(read_latex(source)))) for source in texts]
    assert len(set(forms)) == len(forms), "the normal form would hide this difference"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("1,000", "1,000"),
        ("f(12,345,678.5)", "f(12,345,678.5)"),
        ("x = 0,05", "x = 0,05"),
        ("(1, 2)", "(1, 2)"),
        ("[0, 100]", "[0, 100]"),
        (r"1, 2, \ldots, n", "1, 2, …, n"),
        ("1, 2, 3", "1, 2, 3"),
        (r"x = -\frac{b}{2a}", "x = −b/(2a)"),
        (r"\frac{\sqrt{3}}{2} + \frac{|x|}{x^2}", "√3/2 + |x|/x²"),
        (r"\sum_n \frac{1}{n}", "∑ₙ 1/n"),
        (r"x^{\frac{1}{2}}", "x^(1/2)"),
        (r"90^\circ", "90°"),
        (matrix(r"1, & x > 0, \\ 0, & x < 0", "cases"), "{1, x > 0; 0, x < 0"),
        (matrix(r"a & b \\ c & d", "vmatrix"), "|[a, b; c, d]|"),
    ],
)
def test_ordinary_formulas_stay_plain(source, expected):
    assert text(tree_of(source)) == expected


def test_a_degree_sign_or_prime_on_the_line_is_not_quoted():
    assert text([Node(label) for label in ["9", r"\textdegree", "+", "f", "'", "'"]]) == "9° + f′′"


def assert_reads_back(tree):
    written = text(tree)
    assert normal_form(read(written)) == normal_form(with_groups(tree)), (written, latex(tree))


def test_the_text_of_a_random_tree_reads_back_with_the_same_meaning():
    random = Random(0)
    for _ in range(150):
        assert_reads_back(trees.random_formula(random))


PIECES = [
    *map(tree_of, ["2", "n", "l", "C", "-", "/", r"\div", ",", ";", ".", "|", "(", ")", r"\sin", r"\sum_i", "x^2"]),
    *map(tree_of, [r"x_\alpha", r"\frac12", r"\frac{3}{7}", r"\frac{|a|}{b}", r"\sqrt2", r"\sqrt[5]{x}", r"\bar x"]),
    *map(tree_of, [r"\vec{AB}", r"\binom{n}{k}", "(a, b)", matrix(r"a \\ b"), matrix("a & b", "cases")]),
    [Node("ln")],
    *map(read_latex, [r"\text{or}", "1{,}5", "{}^2l", r"{}_\alpha(a)", r"\overset{a}{=}", r"\underbrace{a}_n"]),
    [Node(DECIMAL_COMMA)],
    [Node("2"), Node(QUAD), Node("3")],
]
PLACES = [
    lambda row: row,
    lambda row: [Node("e", {Part.SUP: row})],
    lambda row: [Node(FRACTION, {Part.ABOVE: row, Part.BELOW: row})],
    lambda row: [Node(ROOT, {Part.INDEX: row, Part.INSIDE: row})],
    lambda row: [Node(ROOT, {Part.INSIDE: row})],
    lambda row: [Node(LINES, cells=[[row], [row]])],
]


def test_the_text_of_any_two_neighbours_reads_back_with_the_same_meaning():
    cases = [*product([[]], PIECES, PLACES), *product(PIECES, PIECES, PLACES[:2])]  # A script has the fewest spaces.
    for left, right, place in cases:
        assert_reads_back(place(left + right))


def test_brackets_round_cases_read_back():
    assert_reads_back(tree_of("(" + matrix(r"a \\ b", "cases") + ")"))


def test_the_text_of_a_short_row_reads_back_with_the_same_meaning():
    random = Random(0)
    for _ in range(600):
        row = [node for piece in random.choices(PIECES, k=random.randint(3, 5)) for node in piece]
        assert_reads_back(random.choice(PLACES)(row))


def test_no_symbol_is_read_as_structure():
    half = tree_of(r"\frac{1}{2}")
    for label in table().keys() - {ROOT}:
        assert_reads_back([Node("x"), Node(label), *half, Node(label), Node(ROOT, {Part.INSIDE: [Node(label)]})])
