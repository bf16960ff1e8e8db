import math
from itertools import pairwise

import pytest

from strokeapp.engine.ink import Link
from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.models.formula.tree.syntax_tree import lines_of
from strokeapp.models.model import Candidate
from strokeapp.notation.latex import latex


def built(*symbols, **flags):
    """A row of symbols, each a label or its scores by label. A space is a gap, and two are a wide one."""
    row, spaces = [], 0
    for n, symbol in enumerate(symbols):
        if symbol != " ":
            candidates = [Candidate(*item) for item in (symbol if isinstance(symbol, dict) else {symbol: 1}).items()]
            row.append(SymbolNode((n,), candidates, 1, n, 0.1 + spaces if row else math.inf, spaces > 1, **flags))
        spaces = spaces + 1 if symbol == " " else 0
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
    ("written", "expected"),
    [
        ("x=3,14", "x = 3{,}14"),
        ("0,5+1,25", "0{,}5 + 1{,}25"),
        ("(1,5;2)", "(1{,}5; 2)"),
        ("i=1, 2", "i = 1, 2"),
        ("1,2,3", "1, 2, 3"),
        ("[0,1]", "[0, 1]"),
        ("1.5,2", "1.5, 2"),
        ("x,2", "x, 2"),
    ],
)
def test_a_decimal_comma_is_told_from_a_list(written, expected):
    assert built(*written) == expected


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("0 if x", r"0 \text{ if } x"),
        ("a mod n", r"a \text{ mod } n"),
        ("x s.t. y", r"x \text{ s.t. } y"),
        ("1 for all x", r"1 \text{ for all } x"),
        ("2if", "2if"),
        ("xor", "xor"),
    ],
)
def test_short_words_become_text(written, expected):
    assert built(*written) == expected


def test_a_wide_gap_is_written_except_beside_a_word():
    assert built(*"x=2  3y=6") == r"x = 2 \quad 3y = 6"
    assert built(*"x  if  y") == built(*"x if y")
