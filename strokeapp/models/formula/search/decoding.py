"""From the reading network's logits to the likeliest trees over one grouping's symbols.

The weights in this module were chosen on the validation formulas.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.ink import Link, Place
from strokeapp.models.formula.context.network import Logits, softmax
from strokeapp.models.formula.context.vocabulary import JUNK, NEIGHBOUR_LINKS, STRAY, allows
from strokeapp.models.formula.search.constraints import Constraints
from strokeapp.models.formula.search.gaps import Gaps
from strokeapp.models.formula.search.layout_costs import LayoutCosts
from strokeapp.models.formula.search.link_probabilities import LinkProbabilities, link_probabilities, without_self_links
from strokeapp.models.formula.search.linking import (
    FORBIDDEN,
    Edge,
    LinkScores,
    LinkTree,
    likeliest_trees,
    with_given_edges,
)
from strokeapp.models.formula.search.priors import normalised
from strokeapp.models.formula.strokes.geometry import Boxes
from strokeapp.notation.tree import ACCENTS, BRACES, FRACTION

_LINK_FOR_PLACE = {
    Place.LEVEL: Link.RIGHT,
    Place.APART: Link.RIGHT,
    Place.SUBSCRIPT: Link.SUB,
    Place.SUPERSCRIPT: Link.SUP,
    Place.OVER: Link.ABOVE,
    Place.UNDER: Link.BELOW,
    Place.LEFT_SUBSCRIPT: Link.LEFT_SUB,
    Place.LEFT_SUPERSCRIPT: Link.LEFT_SUP,
}
_TREES_TRIED = 3
_MIN_STRAY_PROBABILITY = 0.6
_TREE_WEIGHT = 2 / 3
"""Of the difference between two trees' scores, which count each link one and a half times."""
_LAYOUT_WEIGHT = 3.0


@dataclass(frozen=True)
class Given:
    """The user's corrections, by symbol."""

    labels: Mapping[int, int] = field(default_factory=dict)
    """As columns of the vocabulary."""
    places: Mapping[int, Place] = field(default_factory=dict)
    edges: Collection[Edge] = ()
    symbols: Collection[int] = ()
    """All that have a correction of any kind."""

    @property
    def placed(self) -> set[int]:
        return {*self.places, *(edge.child for edge in self.edges)}


@dataclass(frozen=True, eq=False)
class Parse:
    probabilities: Floats
    """Shape (n, vocabulary). Labels that cannot have a symbol's children are ruled out."""
    labels: Sequence[str]
    """Each symbol's likeliest, whatever the tree."""
    tree: LinkTree
    links: LinkProbabilities
    strays: list[int]
    """The groups that are no part of the formula, and are not in the tree."""
    gaps: Mapping[int, float]
    """The empty width before each symbol that follows another, in units."""
    apart: frozenset[int]
    """The symbols that come after a wide gap."""
    symbol_scores: Floats
    """For each group, the log probability that it is one symbol."""
    links_score: float
    """The log probability of the tree."""


def likeliest_parses(logits: Logits, vocabulary: Sequence[str], boxes: Boxes, given: Given) -> list[Parse]:
    probabilities, not_junk, strays = _label_probabilities(logits.labels, vocabulary, given)
    if strays:
        logits = logits._replace(links=logits.links + FORBIDDEN * _involves(strays, len(boxes))[..., None])
    links, labels = link_probabilities(logits), [vocabulary[column] for column in probabilities.argmax(axis=1)]
    rules = Constraints(labels, boxes, given.placed)
    scores = _link_scores(logits, links, probabilities @ _allowed_links(vocabulary), boxes, given)
    if strays:
        scores.links[strays] = scores.links[:, strays] = scores.roots[strays] = FORBIDDEN
    is_free = np.array([symbol not in given.places for symbol in range(len(boxes))])
    for symbol, column in given.labels.items():
        scores.links[is_free, symbol] += FORBIDDEN * ~_allowed_links(vocabulary)[column]
    trees = likeliest_trees(with_given_edges(scores, given.edges, rules, given.labels.keys()), rules, _TREES_TRIED)

    first_score = float(np.log(np.delete(links.of_tree(trees[0].tree), strays) + 1e-4).sum())
    first_score -= trees[0].breach_cost
    parses, symbol_scores = [], np.log(not_junk)
    for score, whole, _ in trees:
        tree = LinkTree(whole.children, [root for root in whole.roots if root not in strays])
        gaps = Gaps(tree, boxes)
        apart = {symbol for symbol in gaps.wide(labels) if symbol not in given.placed}
        apart |= {symbol for symbol, place in given.places.items() if place is Place.APART and symbol in gaps.widths}
        fitting = _fitting_labels(probabilities, tree, vocabulary, given)
        links_score = first_score + _TREE_WEIGHT * (score - trees[0].score)
        parses.append(
            Parse(fitting, labels, tree, links, strays, gaps.widths, frozenset(apart), symbol_scores, links_score)
        )
    return parses


def _label_probabilities(logits: Floats, vocabulary: Sequence[str], given: Given) -> tuple[Floats, Floats, list[int]]:
    """Each label's probability if the group is a symbol, the probability that it is one or a stray, and the strays."""
    probabilities, strays = softmax(logits), list[int]()
    for symbol, column in given.labels.items():
        probabilities[symbol] = np.arange(len(vocabulary)) == column
    probabilities[:, vocabulary.index(JUNK)] = 0
    not_junk = probabilities.sum(axis=1) + 1e-9
    if STRAY in vocabulary:
        column = vocabulary.index(STRAY)
        likely = np.flatnonzero(probabilities[:, column] > _MIN_STRAY_PROBABILITY * not_junk).tolist()
        strays = [symbol for symbol in likely if symbol not in given.symbols] if len(likely) < len(logits) else []
        probabilities[:, column] = 0
    return normalised(probabilities), not_junk, strays


def _involves(symbols: list[int], count: int) -> Flags:
    """For each pair, whether one of the two is among these symbols."""
    is_among = np.isin(np.arange(count), symbols)
    return np.asarray(is_among[:, None] | is_among)


def _link_scores(
    logits: Logits, links: LinkProbabilities, is_allowed: Floats, boxes: Boxes, given: Given
) -> LinkScores:
    """A link counts for less where its parent's likely labels cannot have such a child."""
    scores = LinkScores(links.scores + np.log(is_allowed + 1e-12), links.root_scores)
    by_edge = {edge.child for edge in given.edges}
    for symbol, place in ((symbol, place) for symbol, place in given.places.items() if symbol not in by_edge):
        own, link = without_self_links(logits.links)[symbol], _LINK_FOR_PLACE[place]
        # The network may have the parent right and only the kind of link wrong. It knows the rare kinds poorly.
        if link in NEIGHBOUR_LINKS:
            preference = own[:, link] + own[:, NEIGHBOUR_LINKS].max(axis=1)
        else:
            preference = own[:, link] - _LAYOUT_WEIGHT * LayoutCosts(boxes).of_link(link, "")[:, symbol]
        scores.links[symbol] = FORBIDDEN
        # The best is positive, so it is taken before all others.
        scores.links[symbol, :, link] = (preference - preference.max()) / 2 + 1
        if link is not Link.RIGHT:
            scores.roots[symbol] = FORBIDDEN
    return scores


def _fitting_labels(probabilities: Floats, tree: LinkTree, vocabulary: Sequence[str], given: Given) -> Floats:
    """Rule out the labels that cannot have a symbol's children, except for a rare kind that the user placed."""
    fitting = probabilities.copy()
    for symbol, children in enumerate(tree.children):
        if symbol not in given.labels:
            found = frozenset(
                link for link, child in children.items() if child not in given.places or link in NEIGHBOUR_LINKS
            )
            fitting[symbol] *= _labels_for_children(vocabulary, frozenset(children), found)
    return fitting


@cache
def _allowed_links(vocabulary: Sequence[str]) -> Flags:
    """Shape (labels, links)."""
    return np.array([[allows(label, link) for link in Link] for label in vocabulary])


@cache
def _labels_for_children(vocabulary: Sequence[str], links: frozenset[Link], to_allow: frozenset[Link]) -> Floats:
    """1 for each label that allows `to_allow` and needs no links but `links`, and almost 0 for the rest."""
    fits = _allowed_links(vocabulary)[:, list(to_allow)].all(axis=1)
    if not links & {Link.ABOVE, Link.BELOW}:
        fits &= np.not_equal(vocabulary, FRACTION)
    if Link.INSIDE not in links:
        fits &= ~np.isin(vocabulary, (*ACCENTS, *BRACES))
    return np.where(fits, 1, 1e-20).astype(np.float32)
