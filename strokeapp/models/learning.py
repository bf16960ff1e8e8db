"""Learning a space from labelled ink."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np
from threadpoolctl import threadpool_limits

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.batch import Batch
from strokeapp.engine.distortion import distorted, retouched, scrambled, scribbles
from strokeapp.engine.progress import Progress, silent
from strokeapp.models.centres import Centres
from strokeapp.models.examples import Examples, members
from strokeapp.models.network import Architecture, Network
from strokeapp.models.optimiser import AdamW
from strokeapp.models.space import Space

_BATCH = 256
_BATCHES_A_ROUND = 16
_SCRIBBLE_POOL = 4000


@dataclass(frozen=True)
class Recipe:
    architecture: Architecture = field(default_factory=Architecture)
    epochs: float = 60
    least_steps: int = 300
    """A small set needs more passes than `epochs`."""
    class_cap: int | None = None
    """An epoch draws at most this many samples of a class."""
    rate: float = 3e-3
    decay: float = 0.1
    distortion: float = 1.0
    scrambled_share: float = 0.1
    retouched_share: float = 0.0
    scribbles_a_batch: int = 3


def learn(
    examples: Examples, recipe: Recipe, random: np.random.Generator, progress: Progress = silent
) -> tuple[Space, Centres]:
    """A space with one centre a class. Time is linear in the samples, and the same generator gives the same result."""
    lessons = _Lessons(examples, recipe, random.spawn(1)[0])
    rounds = math.ceil(max(recipe.epochs * lessons.epoch_size / _BATCH, recipe.least_steps) / _BATCHES_A_ROUND)
    # The next round's features are made on a second core. BLAS keeps to one, which also fixes its rounding.
    with threadpool_limits(1), ThreadPoolExecutor(1) as executor:
        vectors, classes = lessons.next_round()
        network = Network(recipe.architecture, len(examples.labels), vectors, random)
        optimiser = AdamW(network.weights, rounds * _BATCHES_A_ROUND, recipe.rate, recipe.decay)
        for done in range(1, rounds + 1):
            coming = executor.submit(lessons.next_round)
            for batch in range(_BATCHES_A_ROUND):
                network.learn_from(vectors[batch::_BATCHES_A_ROUND], classes[batch::_BATCHES_A_ROUND], random)
                optimiser.step()
            progress("Learning", done, rounds)
            vectors, classes = coming.result()
    return network.space(), network.finished_centres(examples.labels)


class _Lessons:
    """An endless supply of distorted examples, with a few scribbles among them."""

    def __init__(self, examples: Examples, recipe: Recipe, random: np.random.Generator) -> None:
        self._examples, self._recipe, self._random = examples, recipe, random
        self._members = members(examples.classes)
        self.epoch_size = sum(len(indices[: recipe.class_cap]) for indices in self._members)
        self._scribbles = scribbles(_SCRIBBLE_POOL, random)
        self._order = self._epochs()

    def next_round(self) -> tuple[Floats, Integers]:
        random, recipe = self._random, self._recipe
        junk = recipe.scribbles_a_batch * _BATCHES_A_ROUND
        chosen = np.fromiter(self._order, dtype=int, count=_BATCH * _BATCHES_A_ROUND - junk)
        parts = [self._examples.ink.take(chosen), self._scribbles.take(random.integers(_SCRIBBLE_POOL, size=junk))]
        ink = retouched(Batch.joined(parts), random, recipe.retouched_share)
        ink = distorted(scrambled(ink, random, recipe.scrambled_share), random, recipe.distortion)
        return ink.features(), np.concatenate([self._examples.classes[chosen], np.full(junk, -1)])

    def _epochs(self) -> Iterator[int]:
        while True:
            drawn = [self._random.permutation(indices)[: self._recipe.class_cap] for indices in self._members]
            yield from self._random.permutation(np.concatenate(drawn)).tolist()
