"""Cluster centres in a space, and the scores that they give a point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.centres.sizes import CentreSizes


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
    sizes: CentreSizes | None = None
    """If the ink's size counts. It then adds to |z − c|² wherever the ink's `sizes` are given."""

    def squared_distances(self, points: Floats, sizes: Floats | None = None) -> Floats:
        """Shape (n, centres)."""
        return np.maximum((self.biases - self.logits(points, sizes)) * (2 / self.sharpness), 0)

    def logits(self, points: Floats, sizes: Floats | None = None) -> Floats:
        """Shape (n, centres)."""
        logits: Floats = points @ self._scaled
        logits += self._constants
        logits -= self.sharpness / 2 * np.einsum("ij,ij->i", points, points)[:, None]
        if self.sizes and sizes is not None:
            logits -= self.sharpness / 2 * self.sizes.squared_distances(sizes)
        return logits

    def scores(self, points: Floats, sizes: Floats | None = None) -> Floats:
        """Shape (n, labels). 1 minus a row's sum is the score of "none of these"."""
        logits = self.logits(points, sizes).astype(float)
        highest = np.maximum(logits.max(axis=1, keepdims=True), self.floor)
        logits -= highest
        scores: Floats = np.exp(logits, out=logits)
        total = scores.sum(axis=1, keepdims=True)
        shared = total / (total + np.exp(self.floor - highest))
        if len(self.owners) > len(self.labels):
            scores = np.add.reduceat(scores, self._firsts, axis=1)
        lookalikes, firsts, leaders = self._lookalikes
        if len(lookalikes):
            # A leader gains its best look-alike's score, so it always ranks first.
            gains = np.maximum.reduceat(scores.take(lookalikes, axis=1), firsts, axis=1)
            scores[:, leaders] += gains
            total += gains.sum(axis=1, keepdims=True)
        scores *= shared / np.maximum(total, 1e-300)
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
    def _lookalikes(self) -> tuple[Integers, Integers, Integers]:
        """The labels that have a leader, grouped by it; where each group starts; and each group's leader."""
        own = np.arange(len(self.labels))
        leaders = own if self.leaders is None else self.leaders
        lookalikes = own[leaders != own]
        lookalikes = lookalikes[np.argsort(leaders[lookalikes])]
        distinct, firsts = np.unique(leaders[lookalikes], return_index=True)
        return lookalikes, firsts, distinct
