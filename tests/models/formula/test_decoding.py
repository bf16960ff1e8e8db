from dataclasses import replace

import numpy as np
import pytest

from strokeapp.engine.ink import Link
from strokeapp.models.formula import weights
from strokeapp.models.formula.context.network import Logits
from strokeapp.models.formula.search.decoding import decode, with_repeat_prior
from strokeapp.models.formula.search.linking import best_tree


@pytest.mark.parametrize(
    ("labels", "other_score", "parent"), [("(x2)", -2, 1), ("(x2)", -20, 2), ("(x2y", -2, 2), ("yx()", -2, 2)]
)
def test_a_script_ends_before_a_bracket_that_it_did_not_open(labels, other_score, parent):
    scores = np.full((4, 4, len(Link)), -40.0)
    scores[1, 0, Link.RIGHT] = scores[2, 1, Link.SUP] = scores[3, 2, Link.RIGHT] = 0
    scores[3, 1, Link.RIGHT] = other_score
    tree = best_tree(scores, np.array([0, -40.0, -40, -40]), labels)
    assert tree.roots == [0]
    assert sorted(tree.edges) == [(1, 0, Link.RIGHT), (2, 1, Link.SUP), (3, parent, Link.RIGHT)]


@pytest.mark.parametrize(
    ("link", "corrected", "expected"), [(Link.SUP, "", "2"), (Link.SUB, "", "z"), (Link.SUP, "z", "z")]
)
def test_a_doubtful_label_shifts_to_what_is_typed_in_its_place(link, corrected, expected):
    bundled = weights.bundled()
    x, two, z = map(bundled.vocabulary.index, "x2z")
    neighbours = np.zeros_like(bundled.neighbours)
    neighbours[Link.SUP, x, two] = 1
    labels, links = np.zeros((2, len(bundled.vocabulary))), np.zeros((2, 2, len(Link)))
    labels[0, x], labels[1, two], labels[1, z], links[1, 0, link] = 20, 19.5, 20, 20
    logits = Logits(labels, links, np.full((2, len(Link) + 1), 10.0))
    parse = decode(logits, replace(bundled, neighbours=neighbours), {1: z} if corrected else {}, {})
    assert bundled.vocabulary[parse.probabilities[1].argmax()] == expected


@pytest.mark.parametrize(("angle", "probability", "expected"), [(0.1, 0.6, 1), (1.2, 0.6, 0), (0.1, 0.95, 0)])
def test_a_doubtful_label_shifts_to_that_of_a_symbol_which_looks_the_same(angle, probability, expected):
    points = np.array([[1, 0], [np.cos(angle), np.sin(angle)]])
    probabilities = with_repeat_prior(np.array([[probability, 1 - probability], [0, 1]]), points)
    assert probabilities.argmax(axis=1).tolist() == [expected, 1]
    assert probabilities.sum(axis=1) == pytest.approx(1)
