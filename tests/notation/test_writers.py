from random import Random

import pytest

from strokeapp.notation.latex import latex, preamble
from strokeapp.notation.mathml import mathml
from strokeapp.notation.symbols import table
from strokeapp.notation.text import text
from strokeapp.notation.tree import FRACTION, LINES, Node, Part
from strokeapp.notation.typed_latex import read_latex
from strokeapp.notation.typst import typst
from tests import trees
from tools.formulas.synthesis.typed_trees import tree_of

SPELLINGS = [
    (r"x^2 + \frac{1}{2}", "x^2 + 1/2", "x² + 1/2"),
    (r"\sin x", "sin x", "sin x"),
    (r"f'(x) = -2.5x^{10}", "f'(x) = -2.5 x^10", "f′(x) = −2.5x¹⁰"),
    (r"x_{i+1}^2 y", "x_(i + 1)^2 y", "xᵢ₊₁²y"),
    (r"\left( \frac{a + b}{c} \right)^n", "((a + b)/c)^n", "((a + b)/c)ⁿ"),
    (r"\sqrt[3]{x + 1}", "root(3, x + 1)", "∛(x + 1)"),
    (r"\sum_{i=1}^n i", "sum_(i = 1)^n i", "∑ᵢ₌₁ⁿ i"),
    (r"\int_0^1 x \, dx", "integral_0^1 x d x", "∫₀¹ xdx"),
    (r"\lim_{x\to 0} x", "lim_(x -> 0) x", "lim_(x→0) x"),
    (r"|x| + |y| \leq \|z\|", "abs(x) + abs(y) <= norm(z)", "|x| + |y| ≤ ‖z‖"),
    (r"P(A | B)", r"P(A \| B)", "P(A | B)"),
    (r"\hat{x} + \overline{yz}", "hat(x) + overline(y z)", "x\u0302 + y\u0305z\u0305"),
    (r"\binom{n}{k}", "binom(n, k)", "C(n, k)"),
    (r"\begin{pmatrix} x \\ y \end{pmatrix}", "mat(x; y)", "(x; y)"),
    (r"\begin{bmatrix} 1 & 0 \\ 0 & -1 \end{bmatrix}^T", 'mat(delim: "[", 1, 0; 0, -1)^T', "[1, 0; 0, −1]ᵀ"),
    (
        r"\begin{cases} 1 & x > 0 \\ 0 & x \leq 0 \end{cases}",
        "cases(1 & quad x > 0, 0 & quad x <= 0)",
        "{1, x > 0; 0, x ≤ 0",
    ),
    (r"\sqrt{a, b}", r"sqrt(a \, b)", "√(a, b)"),
    (r"x^{(n)}", "x^((n))", "x⁽ⁿ⁾"),
    (r"(a + b", r"\( a + b", "(a + b"),
    (r"x \in \mathbb{R}", "x in bb(R)", "x ∈ ℝ"),
    (r"x := 1", "x := 1", "x := 1"),
    (r"\sqrt{x =: y}", "sqrt(x =: y)", "√(x =: y)"),
    (r"n! + n_1!", "n! + n_1 !", "n! + n₁!"),
]


@pytest.mark.parametrize("spellings", SPELLINGS, ids=lambda spellings: spellings[0])
def test_spellings(spellings):
    tree = tree_of(spellings[0])
    assert (latex(tree), typst(tree), text(tree)) == spellings


@pytest.mark.parametrize(
    ("base", "is_long"),
    [("x", False), (r"\hat{x}", False), ("x^2", True), (r"\frac{a}{b}", True), (r"\sqrt{x}", True), (r"\sin", True)],
)
def test_a_bar_over_one_wide_thing_is_long(base, is_long):
    tree = tree_of(rf"\overline{{{base}}}")
    assert latex(tree).startswith(r"\overline{" if is_long else r"\bar{")
    assert typst(tree).startswith("overline(" if is_long else "macron(")


@pytest.mark.parametrize(
    ("cells", "is_binomial"),
    [
        *((cells, True) for cells in (r"n \\ x", r"2n \\ n", r"m + 1 \\ k - 1", r"r \\ 2", r"5 \\ 2")),
        *((cells, False) for cells in (r"r \\ \theta", r"r \\ z", r"k \\ \omega", r"n, m \\ k", r"1 \\ 2")),
    ],
)
def test_a_column_vector_is_no_binomial(cells, is_binomial):
    assert latex(tree_of(rf"\begin{{pmatrix}} {cells} \end{{pmatrix}}")).startswith(r"\binom") == is_binomial


def test_lines_align_at_their_relations():
    lines = [Node(LINES, cells=[[tree_of("a = b + c")], [tree_of("= d")]])]
    assert latex(lines) == r"\begin{aligned} a &= b + c \\ &= d \end{aligned}"
    assert (typst(lines), text(lines)) == (r"a = b + c \ = d", "a = b + c; = d")


def test_a_taught_label_stays_text():
    tree = [Node("x"), Node("+"), Node('a_"b" <\\')]
    assert latex(tree) == r'x + \text{a\_"b" <\textbackslash{}}'
    assert typst(tree) == r'x + "a_\"b\" <\\"'
    assert '<mtext>a_"b" &lt;\\</mtext>' in mathml(tree)
    assert text(tree) == 'x + "a_""b"" <\\"'


def test_half_a_fraction_is_still_a_formula():
    tree = [Node(FRACTION, {Part.ABOVE: [Node("1")]})]
    assert (latex(tree), typst(tree)) == (r"\frac{1}{}", 'frac(1, "")')


def test_the_preamble_names_each_package_once():
    assert preamble(tree_of("x^2")) == []
    needed = preamble(tree_of(r"\binom{n}{k} \mathbb{R} \nleq \mapsfrom"))
    assert needed == [rf"\usepackage{{{name}}}" for name in ("amsmath", "amssymb", "stmaryrd")]


def test_random_trees_are_well_formed_in_every_notation():
    random = Random(0)
    formulas = [trees.random_formula(random) for _ in range(500)]
    for tree in formulas:
        trees.check_latex(latex(tree))
        trees.check_mathml(mathml(tree))
        assert len(text(tree).splitlines()) == 1
    assert trees.typst_complaints(list(map(typst, formulas))) == []


def test_every_symbol_compiles_in_a_typst_formula():
    formulas = [[Node(FRACTION, {Part.ABOVE: [Node(label, {Part.SUP: [Node(label)]})]})] for label in table()]
    assert trees.typst_complaints(list(map(typst, formulas))) == []


def test_deep_brackets_do_not_overflow_the_stack():
    tree = [Node(label) for label in "(" * 2000 + "x" + ")" * 2000]
    assert latex(tree).count("(") == text(tree).count(")") == 2000


def test_an_accent_over_two_others_is_not_a_narrow_amsmath_accent():
    assert latex(tree_of(r"\hat{\frac{\dot x}{\dot y}}")) == r"\widehat{\frac{\dot{x}}{\dot{y}}}"
    assert latex(tree_of(r"\dot{\hat x \hat y}")) == r"\stackrel{.}{\hat{x}\hat{y}}"


def test_a_script_inside_two_accents_does_not_clash_with_the_outer_one():
    """amsmath reports a double superscript without the outer braces."""
    assert latex(read_latex(r"\ddot{\ddot{a^b}x}^c")) == r"{\ddot{\ddot{a^b}x}}^c"
