"""Wide gaps, decimal commas, labels, braces, left scripts and words: reading and writing them."""

from random import Random

import pytest

from strokeapp.errors import LatexError
from strokeapp.notation.latex import latex, preamble
from strokeapp.notation.mathml import mathml
from strokeapp.notation.parsing import parse
from strokeapp.notation.starmath import starmath
from strokeapp.notation.text import text
from strokeapp.notation.tree import DECIMAL_COMMA, OVERBRACE, PRIME, QUAD, UNDERBRACE, WORDS, Node, Part, walk
from strokeapp.notation.typed_latex import read_latex
from strokeapp.notation.typst import typst
from tests import trees

SPELLINGS = [
    (r"x = 2 \quad 3y", "x = 2 quad 3 y", "x = 2   3y", "x = 2 ~~ 3 y"),
    ("3{,}14^2", '"3,14"^2', "3,14²", "3,14^{2}"),
    ("{,}5", r'class("normal", \,) 5', '"," 5', '"," 5'),
    (r"A \xrightarrow{f} B", "A stretch(->)^f B", "A overset(f, →) B", "A toward csup {f} B"),
    (r"\xleftarrow[g]{}", "stretch(arrow.l)_g", "underset(g, ←)", '"←" csub {g}'),
    (
        r"a \mathrel{\underset{g}{\overset{f}{=}}}_2 b",
        "a attach(limits(=), t: f, b: g, br: 2) b",
        "a overset(f, underset(g, =))₂ b",
        "a =_{2} csub {g} csup {f} b",
    ),
    (r"a \leq_p b", "a scripts(<=)_p b", "a ≤ₚ b", "a <=_{p} b"),
    (r"\underbrace{a + b}_n", "underbrace(a + b, n)", "underbrace(a + b, n)", "{{a + b} underbrace {n}}"),
    (r"{\overbrace{a}}_2", "overbrace(a)_2", "overbrace(a)₂", "{{a} overbrace {}}_{2}"),
    (r"\underbrace{}_n", 'underbrace("", n)', "underbrace((), n)", "{{} underbrace {n}}"),
    ("{}^{14}_6 C", "attach(C, tl: 14, bl: 6)", "¹⁴₆C", "C lsub {6} lsup {14}"),
    (r"2 \; {}^1 H", "2 space attach(H, tl: 1)", "2 ¹H", "2 ` H lsup {1}"),
    ("{}^t(AB)", "attach((A B), tl: t)", "ᵗ(AB)", "( A B ) lsup {t}"),
    (r"x \text{ if } y", 'x "if" y', "x if y", 'x ` "if" ` y'),
    (r"b \; (\text{mod } n)", 'b space ("mod" n)', "b (mod n)", 'b ` ( "mod" ` n )'),
    (r"x \text{ when } (y)", 'x "when" (y)', 'x "when" (y)', 'x ` "when" ` ( y )'),
]


@pytest.mark.parametrize("spellings", SPELLINGS, ids=lambda spellings: spellings[0])
def test_spellings(spellings):
    tree = read_latex(spellings[0])
    assert (latex(tree), typst(tree), text(tree), starmath(tree)) == spellings


@pytest.mark.parametrize(
    ("source", "markup"),
    [
        (r"a \quad b", '<mi>a</mi><mspace width="1em"></mspace><mi>b</mi>'),
        ("3{,}14", "<mn>3,14</mn>"),
        (r"\overset{a}{=}", "<mover><mo>=</mo><mi>a</mi></mover>"),
        (r"\xrightarrow[a]{}", '<munder><mo stretchy="true">→</mo>'),
        (r"\underbrace{a}_n", '<mrow><mi>a</mi></mrow><mo stretchy="true">⏟</mo></munder></mrow><mi>n</mi></munder>'),
        ("{}_a C^b", "<mi>C</mi><none></none><mi>b</mi><mprescripts></mprescripts><mi>a</mi><none></none>"),
        (r"\text{if} x", '<mtext>if</mtext><mspace width="0.33em"></mspace><mi>x</mi>'),
    ],
)
def test_markup(source, markup):
    assert markup in mathml(read_latex(source))


@pytest.mark.parametrize(
    "source",
    [r"1 + \text{erf}(x)", r"x_{\text{max}}", r"\text{km}/\text{hr}", r"a \text{ and } \text{for all } b"],
)
def test_a_word_gets_no_needless_space(source):
    assert latex(read_latex(source)) == source


@pytest.mark.parametrize("word", WORDS)
def test_each_word_is_one_node(word):
    tree = [Node("a"), Node(word), Node("b")]
    assert (latex(tree), text(tree), read_latex(latex(tree))) == (rf"a \text{{ {word} }} b", f"a {word} b", tree)


def node(label, **parts):
    return Node(label, {Part(name): list(map(Node, labels)) for name, labels in parts.items()})


@pytest.mark.parametrize(
    ("source", "tree"),
    [
        (r"\quad a \qquad \quad b \quad", [node("a"), node(QUAD), node("b")]),
        ("a{,}b", [node("a"), node(DECIMAL_COMMA), node("b")]),
        (r"x_{,}\text{, }", [node("x", sub=","), node(",")]),
        (r"\stackrel{!}{=}", [node("=", above="!")]),
        (r"\xRightarrow[a]{b}", [node(r"\Rightarrow", above="b", below="a")]),
        (r"\underset{n}{\lim}", [node(r"\lim", sub="n")]),
        (r"\underset{n}{\underbrace{ab}}", [node(UNDERBRACE, inside="ab", sub="n")]),
        (r"\overbrace{}", [node(OVERBRACE)]),
        (r"\stackrel{..}{ab}", [node(r"\ddot", inside="ab")]),
        ("^{14}_6C", [node("C", left_sup="14", left_sub="6")]),
        ("R^a{}_b x", [node("R", sup="a", sub="b"), node("x")]),
        ("x{}^2 + 1", [node("x", sup="2"), node("+"), node("1")]),
    ],
)
def test_ways_of_typing(source, tree):
    assert read_latex(source) == tree


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (r"\overset{a}{bc}", "must stand on one symbol"),
        (r"\overset{a}{\frac12}", "must stand on one symbol"),
        (r"\xrightarrow[a", "a ] is missing"),
        (r"a \quad ^2", "a script with nothing before it"),
    ],
)
def test_errors_say_why(source, reason):
    with pytest.raises(LatexError, match=reason):
        read_latex(source)


def test_the_parser_for_scoring_knows_no_layouts():
    assert parse(r"1{,}5 \quad x {}^2 y") == parse("1,5 x^2 y")
    assert [each.label for each in parse(r"\overset{a}{=}")] == [r"\overset", "a", "="]


@pytest.mark.parametrize("source", [r"\overset{a}{=}", r"\underset{a}{=}", r"\xleftarrow[a]{}", r"\text{if}"])
def test_the_preamble_names_amsmath(source):
    assert preamble(read_latex(source)) == [r"\usepackage{amsmath}"]


def test_the_other_layouts_need_no_package():
    assert preamble(read_latex(r"\underbrace{1{,}5}_n \quad {}^2 x")) == []


def test_a_label_over_a_sum_is_its_limit():
    tree = [node(r"\sum", above="n", sub="i")]
    assert (latex(tree), typst(tree), text(tree)) == (r"\sum_i^n", "sum_i^n", "∑ᵢⁿ")


def test_the_latex_of_a_random_tree_reads_back_as_that_tree():
    # A prime on the line is read as a superscript, and LaTeX has no way to say that a row is missing.
    random, special = Random(0), [label for label in trees.SPECIAL_LABELS if label not in ("'", '"', PRIME)]
    for _ in range(400):
        tree = trees.random_formula(random, [r"\sim", r"\beta", r"\Rightarrow"], special, ["my word"])
        if len(source := latex(tree)) < 2000:
            assert without_empty_rows(read_latex(source)) == tree, source


def without_empty_rows(tree):
    for each in walk(tree):
        each.parts = {part: row for part, row in each.parts.items() if row}
    return tree
