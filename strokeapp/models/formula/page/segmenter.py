"""From a page's strokes to its regions: the network scores strokes and links, and the links are clustered."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats, Integers, Points
from strokeapp.engine.ink import REGION_KINDS, RegionKind
from strokeapp.models.formula.context.network import softmax
from strokeapp.models.formula.incremental_reader import MAX_STROKES
from strokeapp.models.formula.page.clustering import clusters_of
from strokeapp.models.formula.page.features import page_features
from strokeapp.models.formula.page.network import PageNetwork
from strokeapp.models.formula.page.reading_order import reading_order
from strokeapp.models.formula.page.regions import DRAWING, FORMULA, MARK
from strokeapp.models.formula.strokes.geometry import Boxes

_SURE_LINK, _WEAK_LINK = 0.7, 0.25
"""The mean probability of links above which strokes are joined, and then pieces of the same kind.

They were chosen on the held-out notebook writers.
"""
_SPECK_SIZE = 0.3
"""In units of the median stroke size."""
_FEW_REGIONS, _FEW_STROKES, _LAST_CHANCE = 3, 5, 0.02


class PageScores(NamedTuple):
    kinds: Floats
    """Shape (strokes, REGION_KINDS): probabilities."""
    neighbours: Integers
    links: Floats
    """Shape (neighbours, strokes): the probability that the two are in one region."""
    boxes: Boxes


def page_scores(network: PageNetwork, strokes: Sequence[Points]) -> PageScores:
    features = page_features(np.concatenate(strokes), np.array(list(map(len, strokes))))
    logits = network.logits(features.strokes, features.neighbours, features.pairs)
    links = (1 + np.tanh(logits.links / 2)) / 2  # The logistic function, in a form that cannot overflow.
    return PageScores(softmax(logits.kinds), features.neighbours, links, features.boxes)


def segments_of(scores: PageScores) -> list[tuple[RegionKind, Integers]]:
    """Each region's kind and strokes, in reading order."""
    pieces = clusters_of(scores.neighbours, scores.links - _SURE_LINK)
    kinds = _kind_shares(scores, pieces).argmax(axis=1)[pieces]
    links_within_kind = np.where(kinds == kinds[scores.neighbours], scores.links, 0)
    clusters = clusters_of(scores.neighbours, links_within_kind - _WEAK_LINK, start=pieces)

    groups = np.split(np.argsort(clusters, kind="stable"), np.cumsum(np.bincount(clusters))[:-1])
    kinds = _region_kinds(_kind_shares(scores, clusters), groups, scores.boxes)
    order = reading_order(groups, (kinds == MARK).tolist(), scores.boxes)
    return [(REGION_KINDS[kinds[number]], groups[number]) for number in order]


def _kind_shares(scores: PageScores, clusters: Integers) -> Floats:
    """Shape (clusters, REGION_KINDS): the mean probabilities of each cluster's strokes."""
    sums = np.column_stack([np.bincount(clusters, probabilities) for probabilities in scores.kinds.T])
    return np.asarray(sums / np.bincount(clusters)[:, None])


def _region_kinds(shares: Floats, groups: Sequence[Integers], boxes: Boxes) -> Integers:
    kinds: Integers = shares.argmax(axis=1)
    counts = np.array(list(map(len, groups)))
    is_speck = np.array([boxes.sizes[group].sum() < _SPECK_SIZE for group in groups])
    kinds[is_speck & (kinds == FORMULA)] = MARK
    kinds[(counts > MAX_STROKES) & (kinds == FORMULA)] = DRAWING
    # Someone who gives us only a little ink almost surely means a formula by it.
    is_content = ~is_speck & (kinds != MARK)
    if FORMULA not in kinds and is_content.sum() <= _FEW_REGIONS:
        is_possible = (shares[:, FORMULA] > _LAST_CHANCE) | (counts[~is_speck].sum() <= _FEW_STROKES)
        kinds[is_possible & (counts <= MAX_STROKES) & (is_content if is_content.any() else ~is_speck)] = FORMULA
    return kinds
