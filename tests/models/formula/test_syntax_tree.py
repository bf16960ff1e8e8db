from itertools import pairwise

import pytest

from strokeapp.engine.ink import Link
from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.models.formula.tree.syntax_tree import lines_of
from strokeapp.models.model import Candidate
from strokeapp.notation.latex import latex


def built(*symbols, **flags):
    """A row of symbols, each a label or its scores by label."""
    scores = (symbol if isinstance(symbol, dict) else {symbol: 1} for symbol in symbols)
    row = [
        SymbolNode((n,), [Candidate(*item) for item in own.items()], 1, n, n + 1, **flags)
        for n, own in enumerate(scores)
    ]
    for before, after in pairwise(row):
        before.children[Link.RIGHT] = after
    [line] = lines_of(row[:1])
    return latex(line.row)


@pytest.mark.parametrize(
    ("symbols", "expected"),
    [
        ("arcsinx", r"\arcsin x"),
        ("C0Sx", r"\cos x"),
        (({"5": 0.7, "s": 0.3}, "i", "n", "x"), r"\sin x"),
        ("5inx", "5inx"),
        (("a", {"7": 0.9, "r": 0.1}, *"ctanx"), r"\arctan x"),
        ("|n|", "|n|"),
        ("1,...", r"1, \ldots"),
        (("f", r"\prime"), "f'"),
        ((r"\frac", "x"), "-x"),
    ],
)
def test_names_dots_and_primes_are_put_together(symbols, expected):
    assert built(*symbols) == expected


def test_a_name_that_was_split_stays_apart():
    assert built(*"sin", has_given_strokes=True) == "sin"


@pytest.mark.parametrize(
    ("reach", "expected"), [(0.9, r"\bar{x}_1 y"), (1.5, r"\overline{x_1}y"), (2.5, r"\overline{x_1 y}")]
)
def test_an_accent_holds_only_what_begins_under_it(reach, expected):
    x, one, y = (SymbolNode((n,), [Candidate(label, 1)], 1, n, n + 0.9) for n, label in enumerate("x1y"))
    x.children = {Link.SUB: one, Link.RIGHT: y}
    [line] = lines_of([SymbolNode((3,), [Candidate(r"\bar", 1)], 1, 0, reach, children={Link.INSIDE: x})])
    assert latex(line.row) == expected
