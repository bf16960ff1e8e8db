"""Sampling the batches that a space learns from: which examples, how often, and with what augmentation."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.batch import Batch
from strokeapp.models.scribbles import scribbles
from strokeapp.models.training.augmentation import Augmentation, augmented
from strokeapp.models.training.examples import Examples, members

_SCRIBBLE_POOL = 4000


@dataclass(frozen=True, eq=False)
class SamplingPlan:
    """How often to draw examples from several sources, each of which has only some of the classes."""

    sources: Integers
    """The source of each example."""
    quotas: Integers
    """Shape (sources, classes): how many an epoch draws."""
    logit_offsets: Floats
    """Shape (sources, classes), added to the logits while learning.

    Where they are the logarithm of each class's share of its source, the space gains nothing by telling the sources
    apart: Menon and others' logit adjustment (2021).
    """

    @classmethod
    def uniform(cls, examples: Examples) -> Self:
        """One source, and every example once per epoch."""
        counts = np.bincount(examples.classes, minlength=len(examples.labels))[None]
        return cls(np.zeros_like(examples.classes), counts, np.zeros(counts.shape, dtype=np.float32))


class TrainingBatch(NamedTuple):
    vectors: Floats
    classes: Integers
    """−1 is "no symbol"."""
    sources: Integers


class BatchSampler:
    """An endless supply of augmented examples, with a few scribbles among them."""

    def __init__(self, examples: Examples, plan: SamplingPlan, augmentation: Augmentation, random: np.random.Generator):
        self._examples, self._plan, self._augmentation, self._random = examples, plan, augmentation, random
        groups = members(plan.sources * len(examples.labels) + examples.classes)
        self._groups = [(group, quota) for group, quota in zip(groups, plan.quotas.flat, strict=False) if quota]
        self._scribbles = scribbles(_SCRIBBLE_POOL, random)
        self._upcoming = np.zeros(0, dtype=int)

    def next(self, size: int, junk: int) -> TrainingBatch:
        """`junk` of the `size` are scribbles."""
        random = self._random
        while len(self._upcoming) < size - junk:
            self._upcoming = np.concatenate([self._upcoming, self._epoch()])
        chosen, self._upcoming = np.split(self._upcoming, [size - junk])
        parts = [self._examples.ink.take(chosen), self._scribbles.take(random.integers(_SCRIBBLE_POOL, size=junk))]
        vectors = augmented(Batch.joined(parts), self._augmentation, random).features()
        sources = self._plan.sources[chosen]
        classes = np.concatenate([self._examples.classes[chosen], np.full(junk, -1)])
        return TrainingBatch(vectors, classes, np.concatenate([sources, sources[:junk]]))

    def _epoch(self) -> Integers:
        drawn = [np.resize(self._random.permutation(group), quota) for group, quota in self._groups]
        return self._random.permutation(np.concatenate(drawn))
