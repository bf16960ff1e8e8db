"""From the reading network's logits to one label and one parent for each symbol, such that they make a tree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.ink import Place
from strokeapp.models.formula.context.network import Logits, softmax
from strokeapp.models.formula.context.vocabulary import JUNK, NEIGHBOUR_LINKS, Link, allows
from strokeapp.models.formula.search.linking import FORBIDDEN, LinkTree, best_tree
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.notation.tree import ACCENTS, FRACTION

_LINKS_OF = {Place.LEVEL: Link.RIGHT, Place.SUBSCRIPT: Link.SUB, Place.SUPERSCRIPT: Link.SUP}
_LEAST_LIKENESS = 0.55
"""The cosine, in the symbol space, from which one symbol begins to count as a repeat of another."""
_REPEAT_LOGIT = 2.0


@dataclass(frozen=True, eq=False)
class Parse:
    chances: Floats
    """Shape (n, vocabulary), of the labels that suit each symbol's children."""
    tree: LinkTree
    certainties: Floats
    """The chance of each symbol's link."""
    logit: float
    """How well the whole fits, to compare groupings by."""


def decoded(verdicts: Logits, model: FormulaModel, labels: Mapping[int, int], places: Mapping[int, Place]) -> Parse:
    """For one formula. `labels` (as columns) and `places` are what the writer has said of some symbols."""
    vocabulary = model.vocabulary
    count, allowed, junk = len(verdicts.labels), _allowed(vocabulary), vocabulary.index(JUNK)
    chances = softmax(verdicts.labels)
    for symbol, column in labels.items():
        chances[symbol] = np.arange(len(vocabulary)) == column
    chances[:, junk] = 0
    whole = chances.sum(axis=1, keepdims=True) + 1e-9
    chances /= whole

    logits = verdicts.links + FORBIDDEN * np.eye(count)[..., None]
    of_children = softmax(np.column_stack([logits.reshape(count, -1), verdicts.unlinked[:, -1]]))
    of_parents = softmax(np.concatenate([logits, verdicts.unlinked[None, :, :-1]]).T).T[:count]
    links = of_children[:, :-1].reshape(logits.shape)
    scores = np.log(links) + 0.5 * np.log(of_parents) + np.log(chances @ allowed + 1e-12)
    rootless = 1.5 * np.log(of_children[:, -1])
    for symbol, place in places.items():
        _insist(scores[symbol], logits[symbol], _LINKS_OF[place])
        rootless[symbol] = rootless[symbol] if place is Place.LEVEL else FORBIDDEN
    scores[:, list(labels)] += FORBIDDEN * ~allowed[list(labels.values())]
    tree = best_tree(scores, rootless, [vocabulary[column] for column in chances.argmax(axis=1)])

    certainties = of_children[:, -1].copy()
    for parent, own in enumerate(tree.children):
        for link, child in own.items():
            certainties[child] = links[child, parent, link]
        if parent not in labels:
            chances[parent] *= _suited(vocabulary, frozenset(own))
    fit = np.log(whole).sum() + np.log(chances.max(axis=1) + 1e-9).sum() / 3 + np.log(certainties + 1e-4).sum() / 3
    return Parse(_among_neighbours(_shares(chances), tree, model.neighbours), tree, certainties, float(fit))


def among_repeats(chances: Floats, points: Floats) -> Floats:
    """The chances, leant towards the labels of symbols that look the same: one writer has one way to write each."""
    bonds = np.maximum(points @ points.T - _LEAST_LIKENESS, 0) / (1 - _LEAST_LIKENESS)
    np.fill_diagonal(bonds, 0)
    bonds /= np.maximum(bonds.sum(axis=1, keepdims=True), 1)
    return _shares(chances * np.exp(_REPEAT_LOGIT * bonds @ chances))


def _insist(scores: Floats, logits: Floats, link: Link) -> None:
    """Only this link, and before all others. Its parent is one that the network favours, by whatever link."""
    favour = logits[:, link] + logits[:, : Link.SUP + 1].max(axis=1)
    scores[:] = FORBIDDEN
    scores[:, link] = (favour - favour.max()) / 2 + 1


def _among_neighbours(chances: Floats, tree: LinkTree, neighbours: Floats) -> Floats:
    """The chances, leant towards labels that are often typed beside those of each symbol's parent and children."""
    count, logits = len(chances), np.zeros_like(chances)
    or_nothing = np.zeros((count + 1, chances.shape[1] + 1), dtype=chances.dtype)
    or_nothing[:-1, :-1], or_nothing[-1, -1] = chances, 1
    for link, table in zip(NEIGHBOUR_LINKS, neighbours, strict=True):
        children = np.array([own.get(link, count) for own in tree.children])
        logits += or_nothing[children] @ table.T
        logits[children[children < count]] += chances[children < count] @ table[:, :-1]
    return _shares(chances * np.exp(logits))


def _shares(weights: Floats) -> Floats:
    return np.asarray(weights / (weights.sum(axis=1, keepdims=True) + 1e-30))


@cache
def _allowed(vocabulary: Sequence[str]) -> Flags:
    """Shape (labels, links)."""
    return np.array([[allows(label, link) for link in Link] for label in vocabulary])


@cache
def _suited(vocabulary: Sequence[str], links: frozenset[Link]) -> Floats:
    """1 for the labels that can have these children and need no others, and for the rest almost nothing."""
    suited = _allowed(vocabulary)[:, list(links)].all(axis=1)
    if not links & {Link.ABOVE, Link.BELOW}:
        suited &= np.not_equal(vocabulary, FRACTION)
    if Link.INSIDE not in links:
        suited &= ~np.isin(vocabulary, ACCENTS)
    return np.where(suited, 1, 1e-20).astype(np.float32)
