import pytest
from hypothesis import given
from hypothesis import strategies as st

from strokeapp.errors import LatexError
from strokeapp.notation.latex import latex
from strokeapp.notation.typed_latex import read_latex


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        (r"$$ \dfrac 1 x \le \left( a \right) \, \quad $$", r"\frac{1}{x} \leq (a)"),
        (r"\[ α \not= \Bbb R \]", r"\alpha \neq \mathbb{R}"),
        (r"\mathrm{d}x \operatorname{sin} y \mathrm{erf} \text{ if } 5\%", r"dx \sin y\text{erf}\text{if}5\%"),
        (r"\text{my\_house}^2", r"\text{my\_house}^2"),
        (r"a \pmod{n}", r"a \; (\text{mod } n)"),
        (
            r"\left[\begin{array}{cc} a & b \\[2pt] c & d \\ \end{array}\right]^T",
            r"\begin{bmatrix} a & b \\ c & d \end{bmatrix}^T",
        ),
        (r"\begin{align*} a &= b \\(c) &= d \end{align*}", r"\begin{aligned} a &= b \\ (c) &= d \end{aligned}"),
        (r"\dbinom nk", r"\binom{n}{k}"),
        (" ", ""),
    ],
)
def test_ways_of_typing(typed, written):
    assert latex(read_latex(typed)).replace(" ", "") == written.replace(" ", "")


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        (r"x^{2", "the { at character 3 is not closed"),
        (r"x\}}", "the } at character 4 has no {"),
        (r"\frac{1}", r"an argument is missing after \frac"),
        ("x^", "an argument is missing after ^"),
        (r"\alhpa", r"\alhpa is not a command"),
        (r"\begin{tikzcd} a \end{tikzcd}", "the environment tikzcd"),
        (r"\begin{pmatrix} a", r"a \begin has no \end"),
        (r"a \end{matrix}", r"an \end has no \begin"),
        ("{" * 99, "nests too deeply"),
        (r"\hat" * 300 + " x", "nests too deeply"),
        ("x" * 2001, "more than 2,000 characters"),
        (None, "must be text"),
    ],
)
def test_errors_say_where_or_why(typed, reason):
    with pytest.raises(LatexError) as caught:
        read_latex(typed)
    assert reason in str(caught.value)


PIECES = [
    *"x2{}^_&'$%[]( é",
    r"\\",
    r"\frac",
    r"\sqrt",
    r"\text{ab}",
    r"\begin{cases}",
    r"\end{cases}",
    r"\left",
    r"\mathbb",
    "\\",
]


@given(st.lists(st.sampled_from(PIECES), max_size=12))
def test_any_text_gives_a_tree_that_can_be_written_or_a_clear_error(pieces):
    try:
        tree = read_latex("".join(pieces))
    except LatexError:
        return
    assert isinstance(latex(tree), str)
