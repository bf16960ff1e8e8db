"""Shifting the probabilities of labels by what else is in the formula."""

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.vocabulary import NEIGHBOUR_LINKS
from strokeapp.models.formula.search.linking import LinkTree

_MIN_SIMILARITY = 0.55
"""The cosine, in the symbol space, above which one symbol starts to count as a repeat of another."""
_REPEAT_LOGIT = 2.0


def with_repeat_prior(probabilities: Floats, points: Floats) -> Floats:
    """Shift each symbol's probabilities towards the labels of similar symbols: a writer writes each label one way."""
    similarity = np.maximum(points @ points.T - _MIN_SIMILARITY, 0) / (1 - _MIN_SIMILARITY)
    np.fill_diagonal(similarity, 0)
    similarity /= np.maximum(similarity.sum(axis=1, keepdims=True), 1)
    return normalised(probabilities * np.exp(_REPEAT_LOGIT * similarity @ probabilities))


def with_neighbour_prior(probabilities: Floats, tree: LinkTree, neighbours: Floats) -> Floats:
    """Shift each symbol's probabilities towards labels that are often typed next to its parent and its children.

    This is for weights that have no language model.
    """
    count, labels = probabilities.shape
    # One more row and column stand for "no child".
    padded = np.zeros((count + 1, labels + 1), dtype=probabilities.dtype)
    padded[:count, :labels], padded[count, labels] = probabilities, 1
    shifts = np.zeros_like(probabilities)
    for link, table in zip(NEIGHBOUR_LINKS, neighbours, strict=True):
        child_of = np.array([children.get(link, count) for children in tree.children])
        has_child = child_of < count
        shifts += padded[child_of] @ table.T
        shifts[child_of[has_child]] += probabilities[has_child] @ table[:, :labels]
    return normalised(probabilities * np.exp(shifts))


def normalised(weights: Floats) -> Floats:
    return np.asarray(weights / (weights.sum(axis=1, keepdims=True) + 1e-30))
