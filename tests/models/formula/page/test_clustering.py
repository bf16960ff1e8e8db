import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from strokeapp.models.formula.page.clustering import clusters_of
from strokeapp.models.formula.page.neighbours import NEIGHBOURS, neighbours_of
from strokeapp.models.formula.page.segmenter import PageScores, segments_of
from strokeapp.models.formula.strokes.geometry import Boxes

FORMULA, TEXT, MARK = np.eye(4)[:3]


def grid(columns, rows):
    low = np.array([(1.5 * column, 3.0 * row) for row in range(rows) for column in range(columns)])
    return Boxes(low, low + 1)


def segments(kinds, links, boxes=None):
    """Of strokes in a row, where `links` joins each to the next."""
    count = len(kinds)
    following = np.minimum(np.arange(count) + 1, count - 1)[None]
    scores = PageScores(np.array(kinds), following, np.array([[*links, 1]]), boxes or grid(count, 1))
    return [(kind, strokes.tolist()) for kind, strokes in segments_of(scores)]


def best_pair_first(neighbours, scores):
    clusters, own = np.arange(neighbours.shape[1]), np.indices(neighbours.shape)[1]
    while True:
        ends = np.sort([clusters[own], clusters[neighbours]], axis=0)
        pairs = {(a, b) for a, b in ends.reshape(2, -1).T.tolist() if a != b}
        mean, a, b = max(((scores[(ends[0] == a) & (ends[1] == b)].mean(), a, b) for a, b in pairs), default=(0, 0, 0))
        if mean <= 0:
            return np.unique(clusters, return_inverse=True)[1]
        clusters[clusters == b] = a


@given(st.integers(1, 14), st.integers(0, 1000))
def test_rounds_of_joins_give_average_linkage(count, seed):
    random = np.random.default_rng(seed)
    neighbours, scores = random.integers(count, size=(3, count)), random.normal(size=(3, count))
    assert clusters_of(neighbours, scores).tolist() == best_pair_first(neighbours, scores).tolist()


def test_many_strokes_that_are_all_linked_to_one_become_one_cluster():
    neighbours = np.repeat([[499, 999]], 500, axis=1)
    assert clusters_of(neighbours, np.ones((1, 1000))).tolist() == [0] * 500 + [1] * 500


def test_on_a_large_page_each_stroke_has_those_above_and_below_it_once():
    neighbours = neighbours_of(grid(40, 50))
    assert neighbours.shape == (NEIGHBOURS, 2000)
    for stroke in range(40, 1960):
        others = [other for other in neighbours[:, stroke].tolist() if other != stroke]
        assert {stroke - 40, stroke + 40, stroke - 1, stroke + 1} <= set(others)
        assert len(set(others)) == len(others)


def test_a_weak_link_joins_only_pieces_of_one_kind():
    kinds = [TEXT, TEXT, FORMULA, FORMULA, FORMULA, FORMULA]
    assert segments(kinds, [0.9, 0.5, 0.9, 0.5, 0.1]) == [("text", [0, 1]), ("formula", [2, 3, 4]), ("formula", [5])]


def test_a_doubtful_stroke_takes_the_kind_of_its_region():
    assert segments([TEXT] * 8 + [FORMULA, MARK, FORMULA], [0.9] * 8 + [0, 0])[0] == ("text", list(range(9)))


def test_the_only_ink_is_a_formula_unless_it_is_surely_prose():
    assert segments([0.9 * TEXT + 0.1 * FORMULA] * 9, [1] * 8) == [("formula", list(range(9)))]
    assert segments([MARK, MARK], [1]) == [("formula", [0, 1])]
    assert segments([TEXT] * 9, [1] * 8) == [("text", list(range(9)))]


def test_a_speck_is_no_formula():
    low = np.array([(0.0, 0), (50, 50)])
    boxes = Boxes(low, low + np.array([[0], [1]]))
    assert segments([FORMULA, FORMULA], [0], boxes) == [("formula", [1]), ("mark", [0])]
