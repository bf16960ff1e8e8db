"""All the ink that the bundled symbol model learns from, real and made, and how much of each it sees."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from strokeapp.engine.ink import Sample
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.sampling import SamplingPlan
from strokeapp.notation.symbols import symbol, table
from strokeapp.progress import Progress, silent
from tools.corpus import SPECK, without_specks
from tools.symbol_synthesis.pen_forms import unlifted
from tools.symbol_synthesis.shapes import ink_of, shape_of
from tools.symbol_synthesis.synthesiser import Workshop

REAL, MADE, PEN_FORMS = range(3)

_ENOUGH_REAL = 15
_MADE_POOL, _SIDE_POOL, _FORM_POOL, _UNLIFTED_POOL = 110, 36, 60, 30
_REAL_QUOTA, _EVERYDAY_QUOTA, _MADE_QUOTA, _SIDE_QUOTA, _FORM_QUOTA = 480, 100, 18, 8, 80
"""Samples of a label an epoch: at most, at least if it is an everyday one, made, made beside real ones, and forms."""
_UNSEEN_SHARE = 0.05
"""How likely a label that has no real ink is taken to be among real ink, against one that has some."""


def gathered(real: Sequence[Sample], random: np.random.Generator, progress: Progress = silent) -> list[list[Sample]]:
    """The samples of each source. Every label gets made ink, so that being made says little of the label."""
    real = list(without_specks(list(real)))
    workshop, known = Workshop([s for s in real if s.label != SPECK]), Counter(sample.label for sample in real)
    labels = [label for label, entry in table().items() if not entry.synonym]
    counts = {label: _SIDE_POOL if known[label] >= _ENOUGH_REAL else _MADE_POOL for label in labels}
    made = [sample for sample in without_specks(workshop.samples(counts, random, progress)) if sample.label != SPECK]
    primes = [replace(sample, label=r"\prime") for sample in real if sample.label == "'"]  # A pen writes them alike.
    return [real, made, workshop.pen_forms(_FORM_POOL, random) + _joined_up(real, random) + primes]


def curriculum(sources: Sequence[Sequence[Sample]], progress: Progress = silent) -> tuple[Examples, SamplingPlan]:
    examples = Examples.of([sample for samples in sources for sample in samples], progress)
    origins = np.repeat(np.arange(len(sources)), list(map(len, sources)))
    return examples, syllabus(examples, origins)


def syllabus(examples: Examples, origins: np.ndarray) -> SamplingPlan:
    counts = np.zeros((3, len(examples.labels)), dtype=int)
    np.add.at(counts, (origins, examples.classes), 1)
    everyday = np.array([symbol(label).everyday for label in examples.labels])
    quotas = np.minimum(counts, np.array([[_REAL_QUOTA], [_MADE_QUOTA], [_FORM_QUOTA]]))
    quotas[REAL] = np.maximum(quotas[REAL], np.minimum(_EVERYDAY_QUOTA * everyday, 3 * counts[REAL]))
    quotas[MADE] = np.where((counts[REAL] >= _ENOUGH_REAL) & ~everyday, _SIDE_QUOTA, quotas[MADE])
    # Pen forms are what real ink lacks, so they count as real.
    real = quotas[REAL] + quotas[PEN_FORMS]
    shares = np.array([real, quotas[MADE], real]) / np.median(real[real > 0])
    return SamplingPlan(origins, quotas, np.log(np.maximum(shares, _UNSEEN_SHARE)).astype(np.float32))


def _joined_up(real: Sequence[Sample], random: np.random.Generator) -> list[Sample]:
    """Everyday symbols written with the pen left down between two strokes."""
    by_label: dict[str, list[Sample]] = {}
    for sample in real:
        ink = sample.ink
        is_letter = (symbol(str(sample.label)).character or "").isalnum()
        if is_letter and symbol(str(sample.label)).everyday and min(ink.stroke_sizes) > 5 and len(ink.stroke_sizes) > 1:
            by_label.setdefault(str(sample.label), []).append(sample)
    return [
        replace(samples[index], ink=ink_of(unlifted(shape_of(samples[index].ink), random)))
        for samples in by_label.values()
        for index in random.permutation(len(samples))[: min(_UNLIFTED_POOL, len(samples) // 3)]
    ]
