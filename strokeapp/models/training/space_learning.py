"""Learning a space from labelled ink."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.space import Space, side_by_side
from strokeapp.models.training.augmentation import Augmentation
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.optimiser import AdamW
from strokeapp.models.training.sampling import BatchSampler, SamplingPlan, TrainingBatch
from strokeapp.models.training.tower import Architecture, TrainableTower
from strokeapp.progress import Progress, silent

_BATCH = 256
_STEPS_PER_BLOCK = 16
"""Examples are augmented this many steps at a time, while the towers train on the previous block."""
_SOFT_LABEL_RATE = 0.03


@dataclass(frozen=True)
class Hyperparameters:
    """The defaults were chosen on CROHME's validation ink."""

    architecture: Architecture = field(default_factory=Architecture)
    towers: int = 4
    epochs: float = 18
    min_steps: int = 300
    """A small set needs more passes than `epochs`."""
    rate: float = 5e-3
    decay: float = 0.1
    smoothing: float = 0.05
    """The share of a label that is spread over all classes."""
    softening: float = 0.05
    """The share that is spread as the network scores that class's samples."""
    augmentation: Augmentation = field(default_factory=Augmentation)
    scribbles_per_batch: int = 3


def learn(
    examples: Examples,
    settings: Hyperparameters,
    random: np.random.Generator,
    progress: Progress = silent,
    plan: SamplingPlan | None = None,
) -> tuple[Space, Centres]:
    """A space with one centre per class. Time is linear in the samples, and the result depends only on the seed."""
    plan = plan or SamplingPlan.uniform(examples)
    sampler = BatchSampler(examples, plan, settings.augmentation, random.spawn(1)[0])
    next_block = partial(sampler.next, _BATCH * _STEPS_PER_BLOCK, settings.scribbles_per_batch * _STEPS_PER_BLOCK)
    blocks = math.ceil(max(settings.epochs * plan.quotas.sum() / _BATCH, settings.min_steps) / _STEPS_PER_BLOCK)
    with threadpool_limits(1):  # The towers share the cores better than BLAS would, and rounding stays the same.
        batch = next_block()
        trainers = [_TowerTrainer(plan, settings, batch, blocks, own) for own in random.spawn(settings.towers)]
        with ThreadPoolExecutor(min(settings.towers + 1, os.cpu_count() or 1)) as executor:
            for done in range(1, blocks + 1):
                running = [executor.submit(trainer.train_on, batch) for trainer in trainers]
                batch = executor.submit(next_block).result()
                for task in running:
                    task.result()
                progress("Learning", done, blocks)
    parts = [trainer.network.finished_centres(examples.labels) for trainer in trainers]
    centres = replace(
        parts[0],
        points=side_by_side([part.points for part in parts]),
        biases=np.mean([part.biases for part in parts], axis=0),
        floor=float(np.mean([part.floor for part in parts])),
    )
    return Space(tuple(trainer.network.finished_tower() for trainer in trainers)), centres


class _TowerTrainer:
    """One tower in training. All see the same examples, from different initial weights and in different order."""

    def __init__(
        self,
        plan: SamplingPlan,
        settings: Hyperparameters,
        first: TrainingBatch,
        blocks: int,
        random: np.random.Generator,
    ):
        classes = plan.quotas.shape[1]
        self._logit_offsets = np.pad(plan.logit_offsets, ((0, 0), (0, 1)))  # "No symbol" has none.
        self.network = TrainableTower(settings.architecture, classes, first.vectors, random)
        self._optimiser = AdamW(self.network.weights, blocks * _STEPS_PER_BLOCK, settings.rate, settings.decay)
        self._targets, self._random = _SoftLabels(classes, settings), random

    def train_on(self, batch: TrainingBatch) -> None:
        vectors, classes, sources = batch
        for rows in self._random.permutation(len(classes)).reshape(_STEPS_PER_BLOCK, -1):
            targets, logit_offsets = self._targets.of(classes[rows]), self._logit_offsets[sources[rows]]
            scores = self.network.learn_from(vectors[rows], targets, self._random, logit_offsets)
            self._targets.observe(classes[rows], scores)
            self._optimiser.step()


class _SoftLabels:
    """Soft labels, after Zhang and others' online label smoothing. The last class, −1, is "no symbol".

    Where classes look alike, a hard label can only be met by memorising the samples.
    """

    def __init__(self, classes: int, settings: Hyperparameters) -> None:
        self._settings = settings
        self._usual = np.eye(classes + 1, dtype=np.float32)

    def of(self, classes: Integers) -> Floats:
        smoothing, softening = self._settings.smoothing, self._settings.softening
        targets: Floats = softening * self._usual[classes] + smoothing / len(self._usual)
        targets[np.arange(len(classes)), classes] += 1 - smoothing - softening
        return targets

    def observe(self, classes: Integers, scores: Floats) -> None:
        self._usual[classes] += _SOFT_LABEL_RATE * (scores - self._usual[classes])
