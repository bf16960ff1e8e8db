"""Joining strokes into regions, by average linkage over the links that the page network has scored."""

import numpy as np

from strokeapp.engine.arrays import Floats, Integers


def clusters_of(neighbours: Integers, scores: Floats, start: Integers | None = None) -> Integers:
    """Each stroke's cluster, from 0. Two clusters are joined while the mean score of their links is positive.

    `neighbours` and `scores` have the shape (neighbours, strokes). Each round joins all the pairs that are each other's
    best, which gives the same clusters as joining the best pair of the page each time.
    """
    count = neighbours.shape[1]
    clusters = np.arange(count) if start is None else start
    ends = clusters[np.stack([np.tile(np.arange(count), len(neighbours)), neighbours.ravel()])]
    sums, counts = scores.ravel().astype(float), np.ones(scores.size)
    while True:
        ends, sums, counts = _merged_links(ends, sums, counts, count)
        kept, joined = _mutually_best(ends, sums / counts, count)
        if not len(kept):
            return np.unique(clusters, return_inverse=True)[1]
        new_names = np.arange(count)
        new_names[joined] = kept
        clusters, ends = new_names[clusters], new_names[ends]


def _merged_links(ends: Integers, sums: Floats, counts: Floats, clusters: int) -> tuple[Integers, Floats, Floats]:
    """One link for each pair of different clusters."""
    low, high = np.minimum(*ends), np.maximum(*ends)
    is_outer = low != high
    pairs, links = np.unique((low * clusters + high)[is_outer], return_inverse=True)
    return (
        np.stack(np.divmod(pairs, clusters)),
        np.bincount(links, sums[is_outer]),
        np.bincount(links, counts[is_outer]),
    )


def _mutually_best(ends: Integers, means: Floats, clusters: int) -> Integers:
    """The ends of the positive links that are the best of both their clusters. Of equal links, the later is better."""
    positive = np.flatnonzero(means > 0)
    ends = ends[:, positive[np.argsort(means[positive], kind="stable")]]
    ranks, best_ranks = np.arange(ends.shape[1]), np.full(clusters, -1)
    for end in ends:
        np.maximum.at(best_ranks, end, ranks)
    return np.asarray(ends[:, (best_ranks[ends] == ranks).all(axis=0)])
