import numpy as np
import pytest

from strokeapp.models.formula.page.reading_order import reading_order
from strokeapp.models.formula.strokes.geometry import Boxes


def order_of(**places):
    """Each region is one stroke: its left, middle and width. They are written in the order given; `_` is a mark."""
    names, (lefts, middles, widths) = list(places), np.array(list(places.values()), dtype=float).T
    boxes = Boxes(np.column_stack([lefts, middles - 0.5]), np.column_stack([lefts + widths, middles + 0.5]))
    order = reading_order(np.arange(len(names))[:, None], [name == "_" for name in names], boxes)
    return "".join(names[number] for number in order)


def test_lines_go_down_and_each_goes_right_even_if_it_slopes_upwards():
    assert order_of(d=(0, 3, 30), c=(22, -1.2, 8), a=(0, 0, 10), b=(11, -0.6, 10)) == "abcd"


def test_columns_are_read_one_after_the_other_between_what_spans_them():
    left, right = (
        {"b": (0, 3, 10), "c": (0, 6, 12), "d": (0, 9, 9)},
        {"e": (20, 3, 9), "f": (20, 6, 9), "g": (21, 9, 9)},
    )
    assert order_of(a=(0, 0, 30), **left, **right, h=(0, 12, 30), _=(16, 12, 0)) == "abcdefgh_"


def test_three_columns():
    places = {name: (20 * (number // 3), 3 * (number % 3), 10) for number, name in enumerate("abcdefghi")}
    assert order_of(**places) == "abcdefghi"


@pytest.mark.parametrize(("shift", "expected"), [(0, "abcdef"), (1.5, "acebdf")])
def test_what_was_written_across_is_rows_only_if_it_is_level(shift, expected):
    places = {name: (20 * (n % 2), 3 * (n // 2) + shift * (n % 2), 10) for n, name in enumerate("abcdef")}
    assert order_of(**places) == expected


def test_indented_lines_are_no_column():
    assert order_of(a=(0, 0, 5), d=(0, 9, 5), b=(10, 3, 9), c=(10, 6, 9)) == "abcd"


def test_a_mark_follows_what_it_is_near():
    assert order_of(a=(0, 0, 10), b=(0, 4, 10), _=(0, 1, 10)) == "a_b"
    assert order_of(_=(0, 0, 1)) == "_"
