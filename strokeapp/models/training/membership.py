"""Which centre each sample belongs to, and which samples seem to be mislabelled."""

from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.training.examples import members

_BATCH = 1024


class Membership(NamedTuple):
    centres: Integers
    """Each sample's centre: the nearest one of its own label."""
    squared_distances: Floats

    def by_centre(self, count: int) -> list[Integers]:
        """Each of `count` centres' samples, nearest first."""
        order = np.lexsort((self.squared_distances, self.centres))
        return np.split(order, np.cumsum(np.bincount(self.centres, minlength=count))[:-1])


class Suspect(NamedTuple):
    sample: int
    nearer_centre: int
    """The centre of another label that it lies nearest to."""
    distance: float
    own_distance: float


def assign(centres: Centres, points: Floats, classes: Integers) -> Membership:
    """`classes` index `centres.labels`. Every centre gets a sample, if its label has enough."""
    assigned, squares = np.zeros(len(points), dtype=int), np.zeros(len(points))
    for own_centres, samples in zip(members(centres.owners), members(classes), strict=False):
        if not len(samples):
            continue
        table = squared_distances(points[samples], centres.points[own_centres])
        nearest = table.argmin(axis=1)
        # Training can move a centre away from all its samples. It takes the nearest that another can spare.
        for empty in np.flatnonzero(np.bincount(nearest, minlength=len(own_centres)) == 0):
            can_move = np.bincount(nearest)[nearest] > 1
            if can_move.any():
                nearest[np.where(can_move, table[:, empty], np.inf).argmin()] = empty
        assigned[samples], squares[samples] = own_centres[nearest], table[np.arange(len(samples)), nearest]
    return Membership(assigned, squares)


def find_suspects(centres: Centres, points: Floats, membership: Membership, sizes: Floats | None) -> list[Suspect]:
    """The samples that lie nearer to another label's centre than to their own label's, the clearest first.

    A sample pulls its centre towards itself, and can be a centre on its own. So it is compared with that centre as it
    would be without it. The only sample of a label cannot be judged.
    """
    counts = np.bincount(membership.centres, minlength=len(centres.points))
    sums = np.zeros_like(centres.points)
    np.add.at(sums, membership.centres, points)
    lengths = np.linalg.norm(centres.points, axis=1) / np.maximum(np.linalg.norm(sums, axis=1), 1e-9) * counts
    suspects = []
    for start in range(0, len(points), _BATCH):
        part = slice(start, start + _BATCH)
        own, rows = membership.centres[part], np.arange(len(points[part]))
        squares = centres.squared_distances(points[part], None if sizes is None else sizes[part])
        others = np.maximum(counts[own] - 1, 1)[:, None]
        # `lengths` rescales a mean as its centre was rescaled, to unit length for instance.
        without = (sums[own] - points[part]) / others * lengths[own, None]
        squares[rows, own] += _row_squares(points[part] - without) - _row_squares(points[part] - centres.points[own])
        squares[rows[counts[own] == 1], own[counts[own] == 1]] = np.inf

        is_own_label = centres.owners == centres.owners[own, None]
        to_own = np.sqrt(np.where(is_own_label, squares, np.inf).min(axis=1).clip(min=0))
        squares[is_own_label] = np.inf
        rival, to_rival = squares.argmin(axis=1), np.sqrt(squares.min(axis=1))
        for row in np.flatnonzero((to_rival < to_own) & np.isfinite(to_own)).tolist():
            suspects.append(Suspect(start + row, int(rival[row]), float(to_rival[row]), float(to_own[row])))
    return sorted(suspects, key=lambda suspect: suspect.distance - suspect.own_distance)


def _row_squares(rows: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", rows, rows))


def squared_distances(points: Floats, centres: Floats) -> Floats:
    return np.asarray(_row_squares(points)[:, None] - 2 * points @ centres.T + _row_squares(centres))
