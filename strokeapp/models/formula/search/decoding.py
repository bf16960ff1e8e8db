"""Choosing one label and one parent for each symbol, from the reading network's logits, so that they form a tree.

The weights in this module were chosen on the validation formulas.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.ink import Link, Place
from strokeapp.models.formula.context.network import Logits, softmax
from strokeapp.models.formula.context.vocabulary import JUNK, NEIGHBOUR_LINKS, allows
from strokeapp.models.formula.search.linking import FORBIDDEN, Edge, LinkTree, best_tree_with
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.notation.tree import ACCENTS, FRACTION

_LINK_FOR_PLACE = {Place.LEVEL: Link.RIGHT, Place.SUBSCRIPT: Link.SUB, Place.SUPERSCRIPT: Link.SUP}
_PARENT_WEIGHT = 0.5
"""The weight of a parent's choice among children, where a child's choice among parents has weight 1."""
_CONFIDENCE_WEIGHT = 1 / 3
"""In a parse's score: the weight of its labels and links, where "each group is a symbol" has weight 1."""
_MIN_SIMILARITY = 0.55
"""The cosine, in the symbol space, above which one symbol starts to count as a repeat of another."""
_REPEAT_LOGIT = 2.0


@dataclass(frozen=True, eq=False)
class Parse:
    probabilities: Floats
    """Shape (n, vocabulary). Labels that cannot have a symbol's children are ruled out."""
    tree: LinkTree
    links: "LinkProbabilities"
    score: float
    """A weighted log probability of the whole, for comparing groupings."""


class LinkProbabilities(NamedTuple):
    """The network scores each link twice: as the child's choice of a parent, and as the parent's choice of a child."""

    by_child: Floats
    """Shape (child, parent, link)."""
    by_parent: Floats
    """Shape (child, parent, link)."""
    no_parent: Floats
    """Shape (child,)."""

    @property
    def scores(self) -> Floats:
        return np.asarray(np.log(self.by_child) + _PARENT_WEIGHT * np.log(self.by_parent))

    @property
    def root_scores(self) -> Floats:
        """A root has no parent to choose it, so its own choice takes both weights."""
        return np.asarray((1 + _PARENT_WEIGHT) * np.log(self.no_parent))

    def of_tree(self, tree: LinkTree) -> Floats:
        """For each symbol, the probability of the link that it has in this tree."""
        chosen = self.no_parent.copy()
        for edge in tree.edges:
            chosen[edge.child] = self.by_child[edge]
        return chosen


def decode(
    logits: Logits,
    model: FormulaModel,
    labels: Mapping[int, int],
    places: Mapping[int, Place],
    edges: Collection[Edge] = (),
) -> Parse:
    """Decode one formula. `labels` (as vocabulary columns), `places` and `edges` hold the user's corrections."""
    vocabulary = model.vocabulary
    probabilities, not_junk = _label_probabilities(logits.labels, vocabulary, labels)
    links = link_probabilities(logits)

    # A link counts for less where its parent's likely labels cannot have such a child.
    allowed = _allowed_links(vocabulary)
    scores, root_scores = links.scores + np.log(probabilities @ allowed + 1e-12), links.root_scores
    for symbol, place in places.items():
        scores[symbol] = _scores_forcing(_LINK_FOR_PLACE[place], _without_self_links(logits.links)[symbol])
        if place is not Place.LEVEL:
            root_scores[symbol] = FORBIDDEN
    for symbol, column in labels.items():
        scores[:, symbol] += FORBIDDEN * ~allowed[column]
    likeliest_labels = [vocabulary[column] for column in probabilities.argmax(axis=1)]
    tree = best_tree_with(edges, scores, root_scores, likeliest_labels, is_given=labels.keys())

    for symbol, children in enumerate(tree.children):
        if symbol not in labels:
            probabilities[symbol] *= _labels_for_children(vocabulary, frozenset(children))
    chosen_links = links.of_tree(tree)
    confidence = np.log(probabilities.max(axis=1) + 1e-9).sum() + np.log(chosen_links + 1e-4).sum()
    score = float(np.log(not_junk).sum() + _CONFIDENCE_WEIGHT * confidence)
    return Parse(_with_neighbour_prior(_normalised(probabilities), tree, model.neighbours), tree, links, score)


def link_probabilities(logits: Logits) -> LinkProbabilities:
    links = _without_self_links(logits.links)
    count = len(links)
    no_child, no_parent = logits.unlinked[:, :-1], logits.unlinked[:, -1]
    # A child chooses among all (parent, link) pairs, and no parent.
    by_child = softmax(np.column_stack([links.reshape(count, -1), no_parent]))
    # For each kind of link, a parent chooses among all children, and no child.
    by_parent = softmax(np.concatenate([links, no_child[None]]).T).T
    return LinkProbabilities(by_child[:, :-1].reshape(links.shape), by_parent[:count], by_child[:, -1])


def with_repeat_prior(probabilities: Floats, points: Floats) -> Floats:
    """Shift each symbol's probabilities towards the labels of similar symbols: a writer writes each label one way."""
    similarity = np.maximum(points @ points.T - _MIN_SIMILARITY, 0) / (1 - _MIN_SIMILARITY)
    np.fill_diagonal(similarity, 0)
    similarity /= np.maximum(similarity.sum(axis=1, keepdims=True), 1)
    return _normalised(probabilities * np.exp(_REPEAT_LOGIT * similarity @ probabilities))


def _label_probabilities(logits: Floats, vocabulary: Sequence[str], given: Mapping[int, int]) -> tuple[Floats, Floats]:
    """Each label's probability if the group is a symbol, and the probability that it is one."""
    probabilities = softmax(logits)
    for symbol, column in given.items():
        probabilities[symbol] = np.arange(len(vocabulary)) == column
    probabilities[:, vocabulary.index(JUNK)] = 0
    not_junk = probabilities.sum(axis=1, keepdims=True) + 1e-9
    return probabilities / not_junk, not_junk


def _without_self_links(links: Floats) -> Floats:
    return np.asarray(links + FORBIDDEN * np.eye(len(links))[..., None])


def _scores_forcing(link: Link, logits: Floats) -> Floats:
    """One child's scores, shape (parent, link), with only this link allowed.

    The best is positive, so it is taken before all others. A parent scores by this link and by its best of right, sub
    and sup, because the network may have the parent right and only the kind of link wrong.
    """
    preference = logits[:, link] + logits[:, NEIGHBOUR_LINKS].max(axis=1)
    scores = np.full_like(logits, FORBIDDEN)
    scores[:, link] = (preference - preference.max()) / 2 + 1
    return scores


def _with_neighbour_prior(probabilities: Floats, tree: LinkTree, neighbours: Floats) -> Floats:
    """Shift each symbol's probabilities towards labels that are often typed next to its parent and its children."""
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
    return _normalised(probabilities * np.exp(shifts))


def _normalised(weights: Floats) -> Floats:
    return np.asarray(weights / (weights.sum(axis=1, keepdims=True) + 1e-30))


@cache
def _allowed_links(vocabulary: Sequence[str]) -> Flags:
    """Shape (labels, links)."""
    return np.array([[allows(label, link) for link in Link] for label in vocabulary])


@cache
def _labels_for_children(vocabulary: Sequence[str], links: frozenset[Link]) -> Floats:
    """1 for each label that can have these children and needs no others, and almost 0 for the rest."""
    fits = _allowed_links(vocabulary)[:, list(links)].all(axis=1)
    if not links & {Link.ABOVE, Link.BELOW}:
        fits &= np.not_equal(vocabulary, FRACTION)
    if Link.INSIDE not in links:
        fits &= ~np.isin(vocabulary, ACCENTS)
    return np.where(fits, 1, 1e-20).astype(np.float32)
