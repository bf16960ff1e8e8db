"""Pictures of centres: the mean of a centre's members, as one Legendre series per stroke."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine.arrays import Floats, Integers, Points
from strokeapp.engine.batch import Batch, starts_of

DEGREE = 12
MAX_AVERAGED = 24
"""More members than this change a picture little, and the work grows with their square."""

_MAX_STROKES_COMPARED = 400
_POINTS_PER_STROKE = 48
_SAMPLED_POLYNOMIALS = legendre.legvander(np.linspace(-1, 1, _POINTS_PER_STROKE), DEGREE)
_NORMS = 1 / np.sqrt(2 * np.arange(DEGREE + 1) + 1, dtype=np.float32)
"""With these factors, the squared distance between two series is the papers' Σ|Δcₖ|² / (2k + 1)."""
_REVERSAL = (-1) ** np.arange(DEGREE + 1, dtype=np.int8)
"""Drawing a stroke backwards multiplies cₖ by (−1)ᵏ."""


@dataclass(frozen=True, eq=False)
class CentrePictures:
    """A picture and a member count for each of a model's centres."""

    series: Points
    """Shape (all strokes, DEGREE + 1): the Legendre coefficients of x + iy, in a box whose longer side is [−1, 1]."""
    stroke_counts: Integers
    members: Integers
    """How many samples each centre stands for. It is 0 for a picture of synthetic ink."""

    @classmethod
    def of(cls, pictures: Sequence[Points], members: Integers) -> Self:
        return cls(np.concatenate(pictures), np.array(list(map(len, pictures))), members)

    def series_of(self, centre: int) -> Points:
        return self.series[self._first_strokes[centre] :][: self.stroke_counts[centre]]

    @cached_property
    def _first_strokes(self) -> Integers:
        return starts_of(self.stroke_counts)


def strokes_of(series: Points) -> list[Floats]:
    """A picture as polylines of shape (n, 2), in a box that starts at (0, 0) and whose longer side is 1."""
    curves = series @ _SAMPLED_POLYNOMIALS.T
    points = np.stack([curves.real, curves.imag], axis=2)
    points -= points.min(axis=(0, 1))
    points /= points.max() or 1
    is_dot = np.count_nonzero(series[:, 1:], axis=1) == 0
    return [stroke[:1] if dot else stroke for stroke, dot in zip(points, is_dot, strict=True)]


def mean_pictures(ink: Batch, groups: Iterable[Integers], min_averaged: int = 1) -> list[Points]:
    """One picture for each group of symbols in `ink`, which must be boxed. List the most typical members first.

    A picture is the mean of at least `min_averaged` members, if that many have the commonest number of strokes.
    """
    chosen = [_with_commonest_stroke_count(group, ink.stroke_counts) for group in groups]
    series = stroke_series(ink.take(np.concatenate(chosen)))
    ends = np.cumsum([0, *(ink.stroke_counts[group].sum() for group in chosen)])
    return [
        _mean_of_nearer_half(series[start:stop].reshape(len(group), -1, DEGREE + 1), min_averaged)
        for group, (start, stop) in zip(chosen, pairwise(ends), strict=True)
    ]


def stroke_series(ink: Batch) -> Points:
    """Each stroke's own series by arc length, where the stroke lies in its symbol. Shape (strokes, DEGREE + 1)."""
    strokes = Batch(ink.points, ink.stroke_sizes, np.ones_like(ink.stroke_sizes))
    low, high = strokes.bounds()
    # `series` scales each stroke to its own box, which is undone here.
    series: Points = strokes.series()[:, : DEGREE + 1] * ((high - low).max(axis=1, keepdims=True) / 2)
    series[:, 0] += ((low + high) / 2).view(np.complex64)[:, 0]
    return series


def _with_commonest_stroke_count(group: Integers, stroke_counts: Integers) -> Integers:
    counts = stroke_counts[group]
    frequencies = np.bincount(counts)[counts]
    count = counts[frequencies.argmax()]  # In a tie, that of the most typical member.
    alike: Integers = group[counts == count]
    return alike[: min(MAX_AVERAGED, max(_MAX_STROKES_COMPARED // count, 1))]


def _mean_of_nearer_half(members: Points, min_averaged: int) -> Points:
    """`members` has shape (m, strokes, DEGREE + 1). Their strokes are matched to the medoid's, in either direction."""
    count, strokes, _ = members.shape
    if count <= 2 and min_averaged == 1:
        return np.asarray(members[0])  # The nearer half of two is the more typical one.
    forwards, backwards = _stroke_distances(members)
    distances = np.minimum(forwards, backwards)
    # The nearest stroke stands in for the matched one here, which spares a matching for every pair of members.
    between_members = distances.min(axis=3).sum(axis=1)
    medoid = int((between_members + between_members.T).sum(axis=1).argmin())

    costs = distances[medoid].swapaxes(0, 1)
    partners = _greedy_matching(costs)
    member, stroke = np.ogrid[:count, :strokes]
    is_reversed = (backwards[medoid] < forwards[medoid])[stroke, member, partners]
    aligned = members[member, partners] * np.where(is_reversed[..., None], _REVERSAL, 1)
    to_medoid = costs[member, stroke, partners].sum(axis=1)
    nearer = np.argsort(to_medoid, kind="stable")[: max((count + 1) // 2, min_averaged)]
    return np.asarray(aligned[nearer].mean(axis=0), dtype=np.complex64)


def _stroke_distances(members: Points) -> tuple[Floats, Floats]:
    """Squared distances, of shape (member, stroke, member, stroke): as drawn, and with the second stroke reversed."""
    scaled = members.reshape(-1, DEGREE + 1) * _NORMS
    squares = (np.abs(scaled) ** 2).sum(axis=1)
    sums, shape = np.add.outer(squares, squares), members.shape[:2] * 2
    forwards, backwards = (sums - 2 * (scaled @ other.conj().T).real for other in (scaled, scaled * _REVERSAL))
    return forwards.reshape(shape), backwards.reshape(shape)


def _greedy_matching(costs: Floats) -> Integers:
    """For each of m square tables, each row's column, taking the cheapest free pair first. Shape (m, rows)."""
    count, size, _ = costs.shape
    costs, tables, partners = costs.copy(), np.arange(count), np.zeros((count, size), dtype=int)
    for _ in range(size):
        rows, columns = np.divmod(costs.reshape(count, -1).argmin(axis=1), size)
        partners[tables, rows] = columns
        costs[tables, rows], costs[tables, :, columns] = np.inf, np.inf
    return partners
