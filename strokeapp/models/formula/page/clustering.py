"""Joining strokes into regions, by average linkage over the links that the page network has scored."""

from itertools import count

import numpy as np

from strokeapp.engine.arrays import Floats, Integers

_EXACT_ROUNDS = 40
"""Real pages need about 10. A heap of strokes on one spot would need one per stroke, so later rounds join more."""


def clusters_of(neighbours: Integers, scores: Floats, start: Integers | None = None) -> Integers:
    """Each stroke's cluster, from 0. Two clusters are joined while the mean score of their links is positive.

    `neighbours` and `scores` have the shape (neighbours, strokes). Each round joins all the pairs that are each other's
    best, which gives the same clusters as joining the best pair of the page each time.
    """
    strokes = neighbours.shape[1]
    clusters = np.arange(strokes) if start is None else start
    ends = clusters[np.stack([np.tile(np.arange(strokes), len(neighbours)), neighbours.ravel()])]
    sums: Floats = scores.ravel()
    counts: Floats = np.ones(scores.size)
    for rounds_done in count():
        ends, sums, counts = _merged_links(ends, sums, counts, strokes)
        chosen = _best_links(ends, sums / counts, strokes, is_mutual=rounds_done < _EXACT_ROUNDS)
        if not chosen.size:
            break
        new_names = _names_after_joining(chosen, strokes)
        clusters, ends = new_names[clusters], new_names[ends]
    return np.unique(clusters, return_inverse=True)[1]


def _merged_links(ends: Integers, sums: Floats, counts: Floats, clusters: int) -> tuple[Integers, Floats, Floats]:
    """One link for each pair of different clusters."""
    low, high = np.minimum(*ends), np.maximum(*ends)
    is_outer = low != high
    pairs, links = np.unique((low * clusters + high)[is_outer], return_inverse=True)
    sums, counts = (np.bincount(links, values[is_outer]).astype(float) for values in (sums, counts))
    return np.stack(np.divmod(pairs, clusters)), sums, counts


def _best_links(ends: Integers, means: Floats, clusters: int, is_mutual: bool) -> Integers:
    """The ends of the positive links that are the best of both their clusters, or of either. Ties go to the later."""
    positive = np.flatnonzero(means > 0)
    ends = ends[:, positive[np.argsort(means[positive], kind="stable")]]
    ranks, best_ranks = np.arange(ends.shape[1]), np.full(clusters, -1)
    for end in ends:
        np.maximum.at(best_ranks, end, ranks)
    is_best = best_ranks[ends] == ranks
    return np.asarray(ends[:, is_best.all(axis=0) if is_mutual else is_best.any(axis=0)])


def _names_after_joining(ends: Integers, clusters: int) -> Integers:
    """Each cluster takes the name of the lowest that it is linked to, and then that one's new name."""
    (low, high), names = ends, np.arange(clusters)
    np.minimum.at(names, high, low)
    while (names != names[names]).any():
        names = names[names]
    return names
