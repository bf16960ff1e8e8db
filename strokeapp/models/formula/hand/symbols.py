"""The writer's own symbols, and how they shift the logits of labels.

The numbers were chosen on the notebooks' training writers.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine.arrays import Flags, Floats, Integers
from strokeapp.models.formula.context.passes import ReadingPass
from strokeapp.models.formula.hand.table import ArrayTable
from strokeapp.models.space import unit_length

MAX_PER_LABEL = 50
READ_AS = 3
"""This many of the reader's likeliest labels are remembered for each symbol."""

_NEIGHBOURS = 48
_RECENT_SYMBOLS = 40
_SIZE_WEIGHT = 0.3
_LET_PASS_DISTANCE = 0.04
"""A symbol that the user only let pass counts as this much farther away, and so about two thirds as much."""
_FAR = 2.0
_NEAR_SCALE, _VOTE_SCALE, _CONTEXT_SCALE, _NO_VOTE = 0.12, 0.1, 0.2, 0.05
_MAX_GAP = 0.5
_FAMILIAR_AS_READ, _FAMILIAR_AS_ANYTHING, _HALF_TRUSTED, _TRUST_STEEPNESS = 0.25, 0.12, 0.68, 6.6
_SMALL_HAND, _SMALL_HAND_TRUST = 100, 0.6
_SIMILARITY_FLOOR, _SIMILARITY_GAIN = 0.01, 100

FEATURE_WEIGHTS = {
    "error": 8.19,
    "vote": -0.56,
    "gap": -7.23,
    "size": -2.45,
    "seen": 3.59,
    "count": -0.2,
    "recent": 2.62,
}
"""Fitted by `python -m tools.formulas.fit_hand`. `LabelMemory.features` says what each is."""


@dataclass(frozen=True, eq=False)
class LearnedSymbols(ArrayTable):
    """Oldest first."""

    labels: NDArray[np.str_]
    columns: Integers
    """Each label's place in the vocabulary, which may be that of OTHER."""
    is_confirmed: Flags
    """The user gave the label, and did not only let it pass."""
    points: Floats
    log_sizes: Floats
    states: Floats
    """The reading network's, of unit length. They stand for the symbol's context."""
    read_columns: Integers
    """Shape (n, READ_AS): what the reader took it for, without any hand."""
    read_probabilities: Floats


class Neighbours(NamedTuple):
    """The learned symbols that are most like one group."""

    rows: Integers
    distances: Floats
    """1 − cosine in the symbol space."""


def within_bound(labels: Sequence[str] | NDArray[np.str_], is_confirmed: Sequence[bool] | Flags) -> Flags:
    """Which symbols, oldest first, are kept: of each label the latest, with confirmed ones before the others."""
    classes = np.unique(labels, return_inverse=True)[1]
    order = np.lexsort((-np.arange(len(classes)), np.logical_not(is_confirmed), classes))
    ranks = np.arange(len(classes)) - np.searchsorted(classes[order], classes[order])
    is_kept = np.empty(len(classes), dtype=bool)
    is_kept[order] = ranks < MAX_PER_LABEL
    return is_kept


def with_similarity(score: float, similarity: float) -> float:
    """A label's score by the centres, raised by its similarity to the writer's own symbols. For use without context."""
    return (score + _SIMILARITY_FLOOR * similarity) * (1 + _SIMILARITY_GAIN * similarity)


class LabelMemory:
    def __init__(self, symbols: LearnedSymbols, vocabulary_size: int) -> None:
        self.symbols, self._size = symbols, vocabulary_size
        self._counts = np.bincount(symbols.columns, minlength=vocabulary_size)
        self._mean_sizes = np.bincount(symbols.columns, symbols.log_sizes, vocabulary_size) / self._counts.clip(min=1)
        self._is_recent = np.isin(np.arange(vocabulary_size), symbols.columns[-_RECENT_SYMBOLS:])
        self._handicaps = np.where(symbols.is_confirmed, 0, _LET_PASS_DISTANCE).astype(np.float32)

    def neighbours(self, point: Floats) -> Neighbours:
        distances = 1 - self.symbols.points @ point + self._handicaps
        nearest_first = np.argpartition(distances, min(_NEIGHBOURS, len(distances)) - 1)
        rows = nearest_first[:_NEIGHBOURS].copy()  # A view would keep the whole array alive in the scorer's cache.
        return Neighbours(rows, distances[rows])

    def similarities(self, neighbours: Neighbours) -> dict[str, float]:
        """For each label among the neighbours, from 0 to 1: how like the group its most similar symbol is."""
        order = np.argsort(-neighbours.distances)
        values = np.exp(-neighbours.distances[order] / _NEAR_SCALE)
        return dict(zip(self.symbols.labels[neighbours.rows[order]].tolist(), values.tolist(), strict=True))

    def shifts(self, reading: ReadingPass, neighbours: Sequence[Neighbours], for_strangers: Floats) -> Floats:
        """To add to the logits of the labels, in place of `for_strangers`. Shape (symbols, vocabulary)."""
        features, trust = self.features(reading, neighbours)
        shifts = sum(weight * features[name] for name, weight in FEATURE_WEIGHTS.items())
        strangeness = (1 - trust) * (1 - features["vote"])
        return np.asarray(trust * shifts + strangeness * for_strangers, dtype=np.float32)

    def features(
        self, reading: ReadingPass, neighbours: Sequence[Neighbours]
    ) -> tuple[dict[str, Floats | Flags], float]:
        """The features, which broadcast to the shape (symbols, vocabulary), and how far to trust them."""
        learned, rows = self.symbols, np.array([each.rows for each in neighbours])
        columns, sizes, is_seen = learned.columns[rows], reading.log_sizes[:, None], self._counts > 0
        distances = (
            np.array([each.distances for each in neighbours]) + _SIZE_WEIGHT * (sizes - learned.log_sizes[rows]) ** 2
        )
        nearest = np.full((len(rows), self._size), _FAR, dtype=np.float32)
        np.minimum.at(nearest, (np.arange(len(rows))[:, None], columns), distances)

        weights = _shares(np.exp(-distances / _VOTE_SCALE))
        read_as = self._sums(learned.read_columns[rows], weights[..., None] * learned.read_probabilities[rows])
        context_distances = 1 - (learned.states[rows] @ unit_length(reading.states)[..., None])[..., 0]
        features: dict[str, Floats | Flags] = {
            # By how much the reader underrated the label on similar symbols. This is what undoes a habitual error.
            "error": self._sums(columns, weights) - read_as,
            # The label's share of the symbols that are similar both in shape and in context.
            "vote": self._sums(columns, _shares(np.exp(-(distances + context_distances) / _CONTEXT_SCALE))),
            # The writer uses this label, but writes another more like this.
            "gap": is_seen * np.minimum(nearest - nearest.min(axis=1, keepdims=True), _MAX_GAP),
            # The writer uses this label, but at another size.
            "size": is_seen * np.minimum((sizes - self._mean_sizes) ** 2, 1),
            "seen": is_seen,
            "count": np.log1p(self._counts),
            "recent": self._is_recent,
        }
        return features, self._trust(reading, nearest)

    def _trust(self, reading: ReadingPass, nearest: Floats) -> float:
        """From 0 to 1. It is low if few of the formula's symbols are familiar, as when someone else is writing.

        A small hand is unfamiliar with most of its own writer's symbols too, so it is trusted somewhat in any case.
        """
        as_read = nearest[np.arange(len(nearest)), reading.logits.labels.argmax(axis=1)]
        familiar = np.mean((as_read < _FAMILIAR_AS_READ) | (nearest.min(axis=1) < _FAMILIAR_AS_ANYTHING))
        by_familiarity = 1 / (1 + math.exp(_TRUST_STEEPNESS * (_HALF_TRUSTED - familiar)))
        return max(by_familiarity, _SMALL_HAND_TRUST * math.exp(-len(self.symbols) / _SMALL_HAND))

    def _sums(self, columns: Integers, weights: Floats) -> Floats:
        """For each symbol (the first axis), the sum of the weights in each column of the vocabulary."""
        cells = columns.reshape(len(columns), -1) + self._size * np.arange(len(columns))[:, None]
        sums = np.bincount(cells.ravel(), weights.ravel(), len(columns) * self._size)
        return np.asarray(sums, dtype=float).reshape(len(columns), -1)


def _shares(weights: Floats) -> Floats:
    """Rows add up to less than 1 where no neighbour is near."""
    return np.asarray(weights / (weights.sum(axis=1, keepdims=True) + _NO_VOTE))
