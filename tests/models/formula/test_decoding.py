from dataclasses import replace

import numpy as np
import pytest

from strokeapp.engine.ink import Link
from strokeapp.models.formula import weights
from strokeapp.models.formula.context.network import Logits
from strokeapp.models.formula.context.vocabulary import JUNK, STRAY
from strokeapp.models.formula.hypotheses import Hypothesis, best_of
from strokeapp.models.formula.search.constraints import Constraints, lengthened_bars
from strokeapp.models.formula.search.decoding import Given, likeliest_parses
from strokeapp.models.formula.search.gaps import Gaps
from strokeapp.models.formula.search.grouping import Grouping
from strokeapp.models.formula.search.label_search import LabelSearch
from strokeapp.models.formula.search.linking import LinkScores, LinkTree, best_tree, likeliest_trees
from strokeapp.models.formula.search.priors import with_repeat_prior
from strokeapp.models.formula.strokes.geometry import Boxes
from strokeapp.models.formula.symbol_scorer import ScoredGroup

RIGHT, SUB, SUP = Link.RIGHT, Link.SUB, Link.SUP


def boxes(*spans):
    """Boxes of height 1 from (left, right) or (left, right, top)."""
    left, right, top = np.array([(*span, 0)[:3] for span in spans], dtype=float).T
    return Boxes(np.column_stack([left, top]), np.column_stack([right, top + 1]))


def in_a_row(count):
    return boxes(*((n, n + 0.8) for n in range(count)))


def link_scores(count, root, edges):
    scores = LinkScores(np.full((count, count, len(Link)), -40.0), np.where(np.arange(count) == root, 0, -40.0))
    for edge, score in edges.items():
        scores.links[edge] = score
    return scores


@pytest.mark.parametrize(
    ("labels", "other_score", "parent"), [("(x2)", -2, 1), ("(x2)", -20, 2), ("(x2y", -2, 2), ("yx()", -2, 2)]
)
def test_a_script_ends_before_a_bracket_that_it_did_not_open(labels, other_score, parent):
    scores = link_scores(4, 0, {(1, 0, RIGHT): 0, (2, 1, SUP): 0, (3, 2, RIGHT): 0, (3, 1, RIGHT): other_score})
    tree = best_tree(scores, Constraints(labels, in_a_row(4))).tree
    assert tree.roots == [0]
    assert sorted(tree.edges) == [(1, 0, RIGHT), (2, 1, SUP), (3, parent, RIGHT)]


@pytest.mark.parametrize(
    ("reach", "placed", "parents"), [(0.9, (), (3, 3)), (1.5, (), (0, 3)), (2.5, (), (0, 0)), (0.9, (1, 2), (0, 0))]
)
def test_an_accent_holds_only_what_begins_under_it(reach, placed, parents):
    edges = {(0, 3, Link.INSIDE): 0, (1, 0, SUB): 0, (2, 0, RIGHT): 0, (1, 3, SUB): -9, (2, 3, RIGHT): -9}
    rules = Constraints([*"x1y", r"\bar"], boxes((0, 0.9), (1, 1.9), (2, 2.9), (0, reach)), placed)
    tree = best_tree(link_scores(4, 3, edges), rules).tree
    assert sorted(tree.edges) == [(0, 3, Link.INSIDE), (1, parents[0], SUB), (2, parents[1], RIGHT)]


@pytest.mark.parametrize(("second_bar", "expected"), [((3, 6), [(0, 3)]), ((4, 7), []), ((3, 6, 2), [])])
def test_half_a_fraction_that_touches_a_fraction_is_its_extension(second_bar, expected):
    tree = LinkTree([{Link.ABOVE: 1, Link.BELOW: 2, RIGHT: 3}, {}, {}, {Link.ABOVE: 4}, {}], [0])
    spans = boxes((0, 3), (1, 2, -2), (1, 2, 2), second_bar, (4, 5, -2))
    assert list(lengthened_bars(tree, [r"\frac", "a", "b", r"\frac", "c"], spans)) == expected


def test_a_doubtful_link_gives_a_second_tree_in_which_the_rest_fits_again():
    edges = {(1, 0, RIGHT): -0.5, (1, 0, SUB): -1, (2, 1, RIGHT): -0.4, (2, 0, RIGHT): -6}
    first, second = likeliest_trees(link_scores(3, 0, edges), Constraints("x2y", in_a_row(3)), 3)
    assert (first.score, sorted(first.tree.edges)) == (-0.9, [(1, 0, RIGHT), (2, 1, RIGHT)])
    assert (second.score, sorted(second.tree.edges)) == (-1.4, [(1, 0, SUB), (2, 1, RIGHT)])


@pytest.mark.parametrize(
    ("labels", "lefts", "wide"),
    [
        ("x=23y", (0, 1, 2, 5, 6), [3]),
        ("x=23y", (0, 1, 2, 3.4, 4.4), []),
        ("xy=23", (0, 1, 4, 7, 8), []),
        ("abcde", (0, 3, 6, 9, 12), []),
    ],
    ids=["two formulas", "an uneven number", "room round a relation", "wide spacing throughout"],
)
def test_a_gap_is_wide_for_its_place_and_its_writer(labels, lefts, wide):
    tree = LinkTree([{RIGHT: 1}, {RIGHT: 2}, {RIGHT: 3}, {RIGHT: 4}, {}], [0])
    assert list(Gaps(tree, boxes(*((left, left + 0.8) for left in lefts))).wide(labels)) == wide


def test_a_script_fills_the_gap_after_its_base():
    tree = LinkTree([{SUP: 1, RIGHT: 2}, {}, {}], [0])
    assert Gaps(tree, boxes((0, 1), (1, 4), (4.25, 5))).widths == {2: 0.25}


def read(symbols, edges=None, model=None, given=None):
    """The labels and the parse of symbols that look unlike each other. Each is a label, or its logits by label."""
    model, count = model or weights.bundled(), len(symbols)
    labels, links = np.full((count, len(model.vocabulary)), -20.0), np.full((count, count, len(Link)), -20.0)
    for row, symbol in zip(labels, symbols, strict=True):
        for label, logit in (symbol if isinstance(symbol, dict) else {symbol: 0}).items():
            row[model.vocabulary.index(label)] = logit
    for edge, logit in (edges or {(n + 1, n, RIGHT): 20 for n in range(count - 1)}).items():
        links[edge] = logit
    logits = Logits(labels, links, np.full((count, len(Link) + 1), 10.0))
    scored = [ScoredGroup(None, point, None, [], 0) for point in np.eye(count)]
    parses = likeliest_parses(logits, model.vocabulary, in_a_row(count), given or Given())
    grouping = Grouping([(n,) for n in range(count)], 0)
    hypotheses = [Hypothesis(None, grouping, scored, in_a_row(count), parse) for parse in parses]
    search = model.language and LabelSearch(model.language, len(model.vocabulary))
    best = best_of(hypotheses, search, model.neighbours).parse
    return [model.vocabulary[column] for column in best.probabilities.argmax(axis=1)], best


@pytest.mark.parametrize(
    ("symbols", "expected"),
    [
        ([*"f(x", {"1": 0, ")": -1}], "f(x)"),
        ([{"(": 0, "|": -0.5}, *"x-y|"], "|x-y|"),
        ([*"a+|", r"\psi", {")": 0, r"\rangle": -0.7}], r"a+|\psi\rangle"),
        ([*"g(w)=3+7", {r"\omega": 0, "w": -0.5}], "g(w)=3+7w"),
        ([*"g(", r"\omega", *")=3+7", {r"\omega": -0.5, "w": 0}], r"g(\omega)=3+7\omega"),
        ([*"f(x", {"1": 0, ")": -9}], "f(x1"),
    ],
)
def test_the_language_model_pairs_brackets_and_keeps_variables_unless_the_ink_is_clear(symbols, expected, monkeypatch):
    monkeypatch.setattr("strokeapp.models.formula.search.priors._UNLIKE_LOGIT", 0)
    labels, parse = read(symbols)
    assert "".join(labels) == expected
    assert parse.probabilities.sum(axis=1) == pytest.approx(1)


def test_the_language_model_chooses_between_trees():
    edges = {(1, 0, RIGHT): 15, (1, 0, SUP): 14.8}
    assert read("x2", edges)[1].tree.edges == [(1, 0, SUP)]
    assert read("x2", edges, replace(weights.bundled(), language=None))[1].tree.edges == [(1, 0, RIGHT)]


@pytest.mark.parametrize(("is_corrected", "strays"), [(False, [1]), (True, [])])
def test_a_stray_is_left_out_unless_the_user_made_it_a_symbol(is_corrected, strays):
    edges = {(1, 0, RIGHT): 15, (2, 1, RIGHT): 15, (2, 0, RIGHT): 14}
    _, parse = read(["a", {STRAY: 0, ".": -2, JUNK: -2}, "b"], edges, given=Given(symbols=[1] * is_corrected))
    assert (parse.strays, parse.tree.roots, len(parse.tree.edges)) == (strays, [0], 2 - len(strays))


@pytest.mark.parametrize(("link", "corrected", "expected"), [(SUP, "", "2"), (SUB, "", "z"), (SUP, "z", "z")])
def test_without_a_language_model_a_doubtful_label_shifts_to_what_is_typed_in_its_place(link, corrected, expected):
    bundled = weights.bundled()
    x, two, z = map(bundled.vocabulary.index, "x2z")
    neighbours = np.zeros((3, len(bundled.vocabulary), len(bundled.vocabulary) + 1))
    neighbours[SUP, x, two] = 1
    model, given = replace(bundled, language=None, neighbours=neighbours), Given({1: z} if corrected else {})
    assert read(["x", {"2": -0.5, "z": 0}], {(1, 0, link): 20}, model, given)[0][1] == expected


@pytest.mark.parametrize(("angle", "probability", "expected"), [(0.1, 0.6, 1), (1.2, 0.6, 0), (0.1, 0.95, 0)])
def test_a_doubtful_label_shifts_to_that_of_a_symbol_which_looks_the_same(angle, probability, expected):
    points = np.array([[1, 0], [np.cos(angle), np.sin(angle)]])
    probabilities = with_repeat_prior(np.array([[probability, 1 - probability], [0, 1]]), points)
    assert probabilities.argmax(axis=1).tolist() == [expected, 1]
    assert probabilities.sum(axis=1) == pytest.approx(1)


def test_a_search_that_has_cached_other_formulas_gives_the_same_scores():
    model, random = weights.bundled(), np.random.default_rng(0)
    tree = LinkTree([{RIGHT: n + 1} for n in range(5)] + [{}], [0])
    first, second = random.dirichlet(np.full(len(model.vocabulary), 0.02), (2, 6))
    second[:3] = first[:3]
    used, fresh = (LabelSearch(model.language, len(model.vocabulary)) for _ in range(2))
    used.search(tree, first, ())
    again, anew = used.search(tree, second, ()), fresh.search(tree, second, ())
    assert again.score == anew.score != anew.plain_score
    assert np.array_equal(again.reranked(second), anew.reranked(second))


@pytest.mark.parametrize(("cosine", "label"), [(0.95, 0), (0.2, 1)])
def test_a_doubtful_symbol_takes_the_label_of_a_similar_one_and_avoids_that_of_an_unlike_one(cosine, label):
    points = np.array([[1, 0], [cosine, (1 - cosine**2) ** 0.5]])
    assert with_repeat_prior(np.array([[1, 0], [0.5, 0.5]]), points)[1, label] > 0.7
