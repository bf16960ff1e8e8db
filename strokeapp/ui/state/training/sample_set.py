"""Labelled samples in a compact form, which another process can send and the window can show by the thousand."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Sample
from strokeapp.models.training.examples import Examples
from strokeapp.progress import Progress, silent


def sample_key(sample: Sample) -> str:
    """It identifies a sample by its label and points, so it stays the same when files are moved or added."""
    return hashlib.sha256(
        str(sample.label).encode(errors="replace") + sample.ink.points.astype("<f8").tobytes()
    ).hexdigest()[:16]


def sample_sources(samples: Sequence[Sample]) -> list[str]:
    """Each sample's file, and its number there if the file has several."""
    totals, seen, sources = Counter(sample.origin for sample in samples), Counter[str](), []
    for sample in samples:
        seen[sample.origin] += 1
        sources.append(sample.origin + (f", sample {seen[sample.origin]}" if totals[sample.origin] > 1 else ""))
    return sources


@dataclass(frozen=True, eq=False)
class SampleSet:
    examples: Examples
    sources: list[str]
    keys: list[str]

    @classmethod
    def of(cls, samples: Sequence[Sample], sources: Sequence[str], progress: Progress = silent) -> Self:
        return cls(Examples.of(samples, progress, with_sizes=True), list(sources), list(map(sample_key, samples)))

    def label(self, index: int) -> str:
        return self.examples.labels[int(self.examples.classes[index])]

    def strokes(self, index: int) -> list[Floats]:
        ink = self.examples.ink.take(np.array([index]))
        return np.split(ink.points.view(np.float32).reshape(-1, 2), np.cumsum(ink.stroke_sizes)[:-1])
