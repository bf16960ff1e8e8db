"""Shifting the probabilities of labels by their shapes, and by what else is in the formula.

The weights were chosen on the validation formulas.
"""

from collections.abc import Sequence

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.vocabulary import JUNK, NEIGHBOUR_LINKS, STRAY
from strokeapp.models.formula.search.linking import LinkTree

_MIN_SIMILARITY = 0.55
"""The cosine, in the symbol space, above which one symbol starts to count as a repeat of another."""
_UNLIKE_FROM, _WHOLLY_UNLIKE = 0.8, 0.4
"""The cosines between which two symbols come to count as different."""
_REPEAT_LOGIT, _UNLIKE_LOGIT = 2.0, 1.0
_EVIDENCE_POWER, _MIN_EVIDENCE = 0.3, 1e-3


def evidence_shifts(evidence: Floats, vocabulary: Sequence[str]) -> Floats:
    """To add to the reading network's label logits. On a new writer it departs from the centres' scores too readily."""
    floored = evidence + _MIN_EVIDENCE
    shifts: Floats = _EVIDENCE_POWER * np.log(floored / floored.max(axis=1, keepdims=True))
    shifts[:, [vocabulary.index(label) for label in (JUNK, STRAY) if label in vocabulary]] = 0
    return shifts


def with_repeat_prior(probabilities: Floats, points: Floats) -> Floats:
    """Shift each symbol's probabilities towards the labels of similar symbols, and away from those of unlike ones.

    A writer writes each label one way, so a crossed X beside a curly x is another letter.
    """
    cosines = points @ points.T
    difference = np.clip((_UNLIKE_FROM - cosines) / (_UNLIKE_FROM - _WHOLLY_UNLIKE), 0, 1)
    similarity = np.maximum(cosines - _MIN_SIMILARITY, 0) / (1 - _MIN_SIMILARITY)
    np.fill_diagonal(similarity, 0)
    similarity /= np.maximum(similarity.sum(axis=1, keepdims=True), 1)
    shifts = _REPEAT_LOGIT * similarity @ probabilities - _UNLIKE_LOGIT * np.minimum(difference @ probabilities, 1)
    return normalised(probabilities * np.exp(shifts))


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
