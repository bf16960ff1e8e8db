"""Cluster centres in a space, and the scores that they give a point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from strokeapp.engine.arrays import Floats, Integers

LEADER_SHARE = 0.505
"""Of a rare twin's score, this goes to its everyday leader. Over a half, so the leader always ranks first."""


@dataclass(frozen=True, eq=False)
class Centres:
    """A centre c gives a point z the logit bias − sharpness·|z − c|²/2. A label scores its centres' softmax."""

    labels: tuple[str, ...]
    points: Floats
    """Shape (centres, dimensions)."""
    owners: Integers
    """Each centre's label, as an index. Ascending, and every label has a centre."""
    biases: Floats
    sharpness: float
    floor: float
    """The logit of "none of these", which takes the score of ink that is far from every centre."""
    leaders: Integers | None = None
    """For each label, the everyday label that is drawn the same way, or itself."""

    def logits(self, points: Floats) -> Floats:
        """Shape (n, centres)."""
        logits: Floats = points @ self._scaled
        logits += self._constants
        logits -= self.sharpness / 2 * np.einsum("ij,ij->i", points, points)[:, None]
        return logits

    def scores(self, points: Floats) -> Floats:
        """Shape (n, labels). What a row lacks of 1 is the score of "none of these"."""
        logits = self.logits(points).astype(float)
        highest = np.maximum(logits.max(axis=1, keepdims=True), self.floor)
        weights = np.exp(logits - highest)
        scores: Floats = weights / (weights.sum(axis=1, keepdims=True) + np.exp(self.floor - highest))
        if len(self.owners) > len(self.labels):
            scores = np.add.reduceat(scores, self._firsts, axis=1)
        if self.leaders is not None:
            twins, leaders = self._twins
            given = scores[:, twins] * LEADER_SHARE
            scores[:, twins] -= given
            np.add.at(scores.T, leaders, given.T)
        return scores

    @cached_property
    def _scaled(self) -> Floats:
        return np.ascontiguousarray(self.sharpness * self.points.T)

    @cached_property
    def _constants(self) -> Floats:
        return np.asarray(self.biases - self.sharpness / 2 * np.sum(self.points**2, axis=1), dtype=np.float32)

    @cached_property
    def _firsts(self) -> Integers:
        return np.searchsorted(self.owners, np.arange(len(self.labels)))

    @cached_property
    def _twins(self) -> tuple[Integers, Integers]:
        assert self.leaders is not None
        twins = np.flatnonzero(self.leaders != np.arange(len(self.labels)))
        return twins, self.leaders[twins]
