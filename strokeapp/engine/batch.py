"""Many symbols as flat arrays, and their features all at once. Training needs no streaming."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine import features
from strokeapp.engine.arrays import Floats, Integers, Points
from strokeapp.engine.ink import Ink
from strokeapp.engine.moments import legendre_from_slopes
from strokeapp.engine.projection import segment_means
from strokeapp.engine.thinning import thinned

Plane: TypeAlias = NDArray[np.complex64]
"""Points as x + iy."""

_SYMBOLS_AT_ONCE = 2048
_PADDED_AT_ONCE = 8192
"""Keeps the work arrays in the processor's cache."""
_LONGEST_PIECE = 0.25
_NODES, _NODE_WEIGHTS = (values.astype(np.float32) for values in features.gauss_rule(3))


def starts_of(sizes: Integers) -> Integers:
    return np.cumsum(sizes) - sizes


def runs(starts: Integers, sizes: Integers) -> Integers:
    """The ranges [start, start + size), end to end."""
    return np.repeat(starts - starts_of(sizes), sizes) + np.arange(sizes.sum())


@dataclass(frozen=True, eq=False)
class Batch:
    """Thinned ink, symbol after symbol."""

    points: Plane
    stroke_sizes: Integers
    stroke_counts: Integers

    @classmethod
    def of(cls, inks: Iterable[Ink]) -> Self:
        points, stroke_sizes, stroke_counts = list[Plane](), list[int](), list[int]()
        for strokes in (thinned(ink.strokes) for ink in inks):
            points.append(np.array(list(chain.from_iterable(strokes)), dtype=np.complex64))
            stroke_sizes += map(len, strokes)
            stroke_counts.append(len(strokes))
        return cls(np.concatenate(points), np.array(stroke_sizes), np.array(stroke_counts)).boxed()

    @classmethod
    def joined(cls, batches: Sequence["Batch"]) -> Self:
        return cls(
            np.concatenate([batch.points for batch in batches]),
            np.concatenate([batch.stroke_sizes for batch in batches]),
            np.concatenate([batch.stroke_counts for batch in batches]),
        )

    def __len__(self) -> int:
        return len(self.stroke_counts)

    @cached_property
    def sizes(self) -> Integers:
        """Points in each symbol."""
        return np.add.reduceat(self.stroke_sizes, self._first_strokes)

    @cached_property
    def _first_strokes(self) -> Integers:
        return starts_of(self.stroke_counts)

    @cached_property
    def _first_points(self) -> Integers:
        return starts_of(self.sizes)

    def take(self, symbols: Integers) -> Self:
        points = runs(self._first_points[symbols], self.sizes[symbols])
        strokes = runs(self._first_strokes[symbols], self.stroke_counts[symbols])
        return type(self)(self.points[points], self.stroke_sizes[strokes], self.stroke_counts[symbols])

    def boxed(self) -> Self:
        """Each symbol centred, with its longer side on [−1, 1]."""
        low, high = self.bounds()
        radius = (high - low).max(axis=1) / 2
        centre = ((low + high) / 2).view(np.complex64)[:, 0]
        points = (self.points - np.repeat(centre, self.sizes)) / np.repeat(np.where(radius, radius, 1), self.sizes)
        return type(self)(points, self.stroke_sizes, self.stroke_counts)

    def features(self) -> Floats:
        """Shape (len(self), features.SIZE)."""
        result = np.empty((len(self), features.SIZE), dtype=np.float32)
        for start in range(0, len(self), _SYMBOLS_AT_ONCE):
            symbols = np.arange(start, min(start + _SYMBOLS_AT_ONCE, len(self)))
            result[symbols] = self.take(symbols).boxed()._features_in_box()
        return result

    def series(self) -> Points:
        """Only the Legendre coefficients with which the features begin. Shape (len(self), features.PATH_ORDER)."""
        boxed = self.boxed()
        moves = boxed._moves()
        slopes = _path_slopes(moves, np.abs(moves), np.zeros(len(moves)), self.sizes)
        series = legendre_from_slopes(slopes[..., :2].swapaxes(0, 1)).swapaxes(0, 1) @ np.array([1, 1j])
        series[:, 0] += boxed.points[self._first_points]
        return np.asarray(series, dtype=np.complex64)

    def bounds(self) -> tuple[Floats, Floats]:
        """Each symbol's least and greatest x and y."""
        xy = self.points.view(np.float32).reshape(-1, 2)
        return np.minimum.reduceat(xy, self._first_points), np.maximum.reduceat(xy, self._first_points)

    def _moves(self) -> Plane:
        """Each point owns the segment that leads to it. A symbol's first has none."""
        moves = np.diff(self.points, prepend=self.points[:1])
        moves[self._first_points] = 0
        return moves

    def _features_in_box(self) -> Floats:
        firsts, stroke_starts = self._first_points, starts_of(self.stroke_sizes)
        moves = self._moves()
        lengths = np.abs(moves)
        gaps = np.zeros_like(lengths)
        gaps[stroke_starts] = lengths[stroke_starts]
        totals = np.add.reduceat(np.column_stack([lengths - gaps, gaps]), firsts)

        ends = np.column_stack([stroke_starts, stroke_starts + self.stroke_sizes - 1]).ravel()
        end_weights = np.tile(np.array([[1, 1], [1, -1]], dtype=np.float32), len(stroke_starts))
        shape = [
            _shape_moments(*self._ink_sites(moves, lengths - gaps)),
            _shape_moments(self.points[ends], end_weights, 2 * self.stroke_counts),
        ]
        return features.assemble(
            slopes=_path_slopes(moves, lengths, gaps, self.sizes),
            start=self.points[firsts].view(np.float32).reshape(-1, 2),
            box=np.abs(self.bounds()[1]),
            lengths=totals,
            strokes=self.stroke_counts[:, None].astype(np.float32),
            shape=np.concatenate(shape, axis=1),
        )

    def _ink_sites(self, moves: Plane, inked: Floats) -> tuple[Plane, Floats, Integers]:
        """Quadrature over the ink: its nodes, their weights (features.INK_WEIGHTS, nodes), and nodes per symbol."""
        pieces = np.ceil(inked / _LONGEST_PIECE).astype(int)
        segment = np.repeat(np.arange(len(moves)), pieces)
        move = moves[segment] / pieces[segment].astype(np.float32)
        end = self.points[segment] - move * runs(np.zeros_like(pieces), pieces).astype(np.float32)
        length = np.abs(move)
        twice = _twice(move, length)
        fourfold = _twice(twice, length)
        weights = np.stack([length, twice.real, twice.imag, fourfold.real, fourfold.imag, move.real, move.imag])
        sites = np.stack([end - move * node for node in _NODES], axis=1).ravel()
        site_weights = np.stack([weights * weight for weight in _NODE_WEIGHTS], axis=2).reshape(len(weights), -1)
        return sites, site_weights, np.add.reduceat(pieces, self._first_points) * len(_NODES)


def _twice(moves: Plane, lengths: Floats) -> Plane:
    """The same lengths at twice the angle."""
    return np.asarray(moves * moves * (1 / np.maximum(lengths, 1e-18)), dtype=np.complex64)


def _padded(sizes: Integers) -> Iterator[tuple[Integers, Integers]]:
    """Groups of symbols of like size, each with a table of indices to their items, padded with −1."""
    order, starts = np.argsort(-sizes, kind="stable"), starts_of(sizes)
    done = 0
    while done < len(order):
        width = max(int(sizes[order[done]]), 1)
        symbols = order[done : done + max(_PADDED_AT_ONCE // width, 1)]
        places = np.arange(width)
        yield symbols, np.where(places < sizes[symbols, None], starts[symbols, None] + places, -1)
        done += len(symbols)


def _path_slopes(moves: Plane, lengths: Floats, gaps: Floats, sizes: Integers) -> Floats:
    twice = _twice(moves, lengths)
    table = np.zeros((len(moves) + 1, 1 + features.PATH_FUNCTIONS), dtype=np.float32)
    table[:-1] = np.column_stack([lengths, moves.real, moves.imag, gaps, twice.real, twice.imag])
    slopes = np.empty((len(sizes), features.PATH_ORDER + 1, features.PATH_FUNCTIONS), dtype=np.float32)
    for symbols, items in _padded(sizes):
        rows = table.take(items, axis=0)
        along = np.cumsum(rows[..., 0], axis=1)
        tau = 2 * along / np.maximum(along[:, -1:], 1e-18) - 1
        slopes[symbols] = segment_means(tau, features.PATH_ORDER).swapaxes(0, 1) @ rows[:, 1:, 1:]
    return slopes


def _shape_moments(sites: Plane, weights: Floats, sizes: Integers) -> Floats:
    """Σ w·Pᵢ(x)·Pⱼ(y) for each symbol. Shape (symbols, weights, degree + 1, degree + 1)."""
    terms = features.SHAPE_DEGREE + 1
    table = np.pad(np.vstack([sites.real, sites.imag, weights]), ((0, 0), (0, 1)))
    moments = np.empty((len(sizes), len(weights), terms, terms), dtype=np.float32)
    for symbols, items in _padded(sizes):
        rows = table.take(items, axis=1)
        values = np.empty((terms, 2, *items.shape), dtype=np.float32)
        values[0], values[1] = 1, rows[:2]
        for n in range(1, terms - 1):
            values[n + 1] = (2 * n + 1) / (n + 1) * rows[:2] * values[n] - n / (n + 1) * values[n - 1]
        weighted = (rows[2:, None] * values[:, 0]).reshape(-1, *items.shape)
        sums = weighted.swapaxes(0, 1) @ values[:, 1].transpose(1, 2, 0)
        moments[symbols] = sums.reshape(len(symbols), -1, terms, terms)
    return moments
