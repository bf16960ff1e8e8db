"""Labelled ink, ready for training."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers
from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Ink, Sample
from strokeapp.progress import Progress, silent


@dataclass(frozen=True, eq=False)
class Examples:
    labels: tuple[str, ...]
    ink: Batch
    classes: Integers
    """Each symbol's label, as an index."""
    sizes: Floats | None = None
    """The longer side of each symbol's box before it was scaled, if that is to count."""

    @classmethod
    def of(cls, samples: Sequence[Sample], progress: Progress = silent, with_sizes: bool = False) -> Self:
        """Every sample must have a label."""
        labels = tuple(sorted({str(sample.label) for sample in samples}))
        index = {label: number for number, label in enumerate(labels)}

        def inks() -> Iterator[Ink]:
            for done, sample in enumerate(samples, 1):
                yield sample.ink
                if done % 256 == 0:
                    progress("Preparing", done, len(samples))

        classes = np.array([index[str(sample.label)] for sample in samples])
        sizes = np.array([sample.ink.size for sample in samples]) if with_sizes else None
        return cls(labels, Batch.of(inks()), classes, sizes)

    def __len__(self) -> int:
        return len(self.classes)

    def where(self, chosen: Flags) -> Self:
        return type(self)(
            self.labels, self.ink.take(np.flatnonzero(chosen)), self.classes[chosen], self.sizes_of(chosen)
        )

    def sizes_of(self, chosen: Flags | Integers) -> Floats | None:
        return None if self.sizes is None else self.sizes[chosen]


def members(classes: Integers) -> list[Integers]:
    """For each class from 0 up, the indices that have it."""
    return np.split(np.argsort(classes, kind="stable"), np.cumsum(np.bincount(classes))[:-1])
