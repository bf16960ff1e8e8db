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
    trainer = SpaceTrainer(examples, settings, random, plan or SamplingPlan.uniform(examples))
    trainer.train(progress)
    return trainer.result()


class SpaceTrainer:
    """A space in training. It can be pickled between two calls of `train`, and then goes on as it would have."""

    def __init__(self, examples: Examples, settings: Hyperparameters, random: np.random.Generator, plan: SamplingPlan):
        sampler = BatchSampler(examples, plan, settings.augmentation, random.spawn(1)[0])
        scribbles = settings.scribbles_per_batch * _STEPS_PER_BLOCK
        self._next_block = partial(sampler.next, _BATCH * _STEPS_PER_BLOCK, scribbles)
        steps = max(settings.epochs * plan.quotas.sum() / _BATCH, settings.min_steps)
        self._labels, self._blocks, self._done = examples.labels, math.ceil(steps / _STEPS_PER_BLOCK), 0
        with threadpool_limits(1):
            self._batch = self._next_block()
            self._towers = [
                _TowerTrainer(plan, settings, self._batch, self._blocks, own) for own in random.spawn(settings.towers)
            ]

    def start_from(self, space: Space, centres: Centres) -> None:
        """Go on from a learned space of the same architecture. The biases are learned again."""
        first_points = {label: centres.points[centres.owners == n][0] for n, label in enumerate(centres.labels)}
        known = {number: first_points[label] for number, label in enumerate(self._labels) if label in first_points}
        for index, (trainer, tower) in enumerate(zip(self._towers, space.towers, strict=True)):
            own_parts = {number: np.split(point, len(self._towers))[index] for number, point in known.items()}
            trainer.network.start_from(tower, own_parts, self._batch.vectors)

    @property
    def is_finished(self) -> bool:
        return self._done == self._blocks

    def train(self, progress: Progress = silent, max_blocks: float = math.inf) -> None:
        stop, threads = min(self._done + max_blocks, self._blocks), min(len(self._towers) + 1, os.cpu_count() or 1)
        # The towers share the cores better than BLAS would, and rounding stays the same.
        with threadpool_limits(1), ThreadPoolExecutor(threads) as executor:
            while self._done < stop:
                running = [executor.submit(tower.train_on, self._batch) for tower in self._towers]
                self._batch = executor.submit(self._next_block).result()
                for task in running:
                    task.result()
                self._done += 1
                progress("Learning", self._done, self._blocks)

    def result(self) -> tuple[Space, Centres]:
        parts = [tower.network.finished_centres(self._labels) for tower in self._towers]
        centres = replace(
            parts[0],
            points=side_by_side([part.points for part in parts]),
            biases=np.mean([part.biases for part in parts], axis=0),
            floor=float(np.mean([part.floor for part in parts])),
        )
        return Space(tuple(tower.network.finished_tower() for tower in self._towers)), centres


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
