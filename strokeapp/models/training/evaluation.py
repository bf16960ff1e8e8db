"""How often a model is right. Labels are compared strictly, with no credit for look-alikes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.batch import Batch
from strokeapp.models.model import Model
from strokeapp.models.space import Space
from strokeapp.models.training.examples import Examples
from strokeapp.progress import Progress, silent

_BATCH = 2048
UNKNOWN = 1 << 30
"""The rank of a label that the model lacks."""


class ClassResult(NamedTuple):
    label: str
    samples: int
    correct: int


class Confusion(NamedTuple):
    label: str
    taken_for: str
    times: int


@dataclass(frozen=True, eq=False)
class Evaluation:
    truths: list[str]
    answers: list[str]
    ranks: Integers
    """The rank of each true label, from 0."""
    sample_indices: Integers | None = None
    """If these were held out of a larger set: where each is in that set."""

    def top(self, k: int) -> float:
        """The percentage of samples whose label is among the first k."""
        return float(100 * np.mean(self.ranks < k))

    def summary(self, noun: str) -> str:
        count = len(self.ranks)
        return f"Top-1 {self.top(1):.1f}% and top-5 {self.top(5):.1f}% on {count:,} {noun}{'s' * (count != 1)}"

    @property
    def unknown(self) -> int:
        return int(np.sum(self.ranks == UNKNOWN))

    def classes(self) -> list[ClassResult]:
        """Worst first."""
        correct = Counter(truth for truth, rank in zip(self.truths, self.ranks, strict=True) if rank == 0)
        results = [ClassResult(label, count, correct[label]) for label, count in Counter(self.truths).items()]
        return sorted(results, key=lambda result: (result.correct / result.samples, -result.samples, result.label))

    def confusions(self) -> list[Confusion]:
        """Commonest first."""
        pairs = Counter(pair for pair in zip(self.truths, self.answers, strict=True) if pair[0] != pair[1])
        return [Confusion(*pair, times) for pair, times in pairs.most_common()]


def _features(ink: Batch, stage: str, progress: Progress) -> Iterator[tuple[Integers, Floats]]:
    """One batch at a time, so that memory does not grow with the samples."""
    for start in range(0, len(ink), _BATCH):
        part = np.arange(start, min(start + _BATCH, len(ink)))
        yield part, ink.take(part).features()
        progress(stage, start + len(part), len(ink))


def embedded(space: Space, ink: Batch, progress: Progress = silent) -> Floats:
    return np.concatenate([space.embed(vectors) for _, vectors in _features(ink, "Measuring", progress)])


def evaluate(model: Model, examples: Examples, progress: Progress = silent) -> Evaluation:
    columns = {label: column for column, label in enumerate(model.labels)}
    wanted = np.array([columns.get(label, -1) for label in examples.labels])[examples.classes]
    ranks, answers = np.empty(len(examples), dtype=int), []
    for part, vectors in _features(examples.ink, "Evaluating", progress):
        scores = model.scores(vectors, examples.sizes_of(part))
        own = np.take_along_axis(scores, wanted[part, None], axis=1)
        # Ties go to the earlier label, as they do in a ranking.
        ahead = (scores > own) | ((scores == own) & (np.arange(scores.shape[1]) < wanted[part, None]))
        ranks[part] = np.where(wanted[part] < 0, UNKNOWN, ahead.sum(axis=1))
        answers += [model.labels[column] for column in scores.argmax(axis=1)]
    return Evaluation([examples.labels[index] for index in examples.classes], answers, ranks)
