"""The real and synthetic ink that the bundled symbol model is trained on, and how often each kind is sampled."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from strokeapp.engine.arrays import Integers
from strokeapp.engine.ink import Sample
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.sampling import SamplingPlan
from strokeapp.notation.symbols import symbol, table
from strokeapp.progress import Progress, silent
from tools.corpus import SPECK, without_fragments, without_specks
from tools.symbol_synthesis.pen_forms import join_nearest_strokes
from tools.symbol_synthesis.shapes import ink_of, shape_of
from tools.symbol_synthesis.synthesiser import SymbolSynthesiser

REAL, SYNTHETIC, PEN_FORMS, IN_WORDS, IN_FORMULAS = SOURCES = range(5)

_ENOUGH_REAL = 15
"""A label with this many real samples needs synthetic ink only as a supplement."""

# How many samples are synthesised, once, before training.
_SYNTHETIC_PER_LABEL, _SUPPLEMENT_PER_LABEL = 110, 36
_FORMS_PER_SKETCH, _JOINED_PER_LABEL = 60, 30

# The most samples of one label that an epoch draws from each source.
_REAL_QUOTA, _FORM_QUOTA, _DIGIT_FORM_QUOTA, _IN_WORDS_QUOTA, _IN_FORMULAS_QUOTA = 420, 80, 130, 70, 200
_SYNTHETIC_QUOTA, _SUPPLEMENT_QUOTA = 18, 8

_EVERYDAY_QUOTA, _MAX_REPEATS = 100, 3
"""The real samples of an everyday label are repeated to fill this quota."""
_MIN_SHARE = 0.05
"""The assumed frequency of a label in a source that lacks it, relative to a typical label of the real ink."""
_MIN_JOINED_STROKE_POINTS = 6


def samples_by_source(
    real: Sequence[Sample],
    in_words: Sequence[Sample],
    in_formulas: Sequence[Sample],
    random: np.random.Generator,
    progress: Progress = silent,
) -> list[list[Sample]]:
    """Return one list per source. Every label gets synthetic ink, so that the source says little about the label."""
    real = list(without_specks(without_fragments(real)))
    synthesiser = SymbolSynthesiser([sample for sample in real if sample.label != SPECK])
    real_counts = Counter(sample.label for sample in real)
    wanted = {
        label: _SUPPLEMENT_PER_LABEL if real_counts[label] >= _ENOUGH_REAL else _SYNTHETIC_PER_LABEL
        for label, entry in table().items()
        if not entry.synonym
    }
    synthetic = without_specks(synthesiser.samples(wanted, random, progress))
    forms = synthesiser.pen_form_samples(_FORMS_PER_SKETCH, random) + _joined_up(real, random)
    # An apostrophe and a prime are written alike.
    primes = [replace(sample, label=r"\prime") for sample in real if sample.label == "'"]
    return [
        real,
        [sample for sample in synthetic if sample.label != SPECK],
        forms + primes,
        list(without_specks(list(in_words))),
        list(without_specks(list(in_formulas))),
    ]


def training_set(by_source: Sequence[Sequence[Sample]], progress: Progress = silent) -> tuple[Examples, SamplingPlan]:
    examples = Examples.of([sample for samples in by_source for sample in samples], progress)
    sources = np.repeat(np.arange(len(by_source)), list(map(len, by_source)))
    return examples, _sampling_plan(examples, sources)


def _sampling_plan(examples: Examples, sources: Integers) -> SamplingPlan:
    counts = np.zeros((len(SOURCES), len(examples.labels)), dtype=int)
    np.add.at(counts, (sources, examples.classes), 1)
    is_everyday = np.array([symbol(label).everyday for label in examples.labels])
    limits = (_REAL_QUOTA, _SYNTHETIC_QUOTA, _FORM_QUOTA, _IN_WORDS_QUOTA, _IN_FORMULAS_QUOTA)
    quotas = np.minimum(counts, np.array(limits)[:, None])
    quotas[PEN_FORMS, np.char.isdigit(examples.labels)] = _DIGIT_FORM_QUOTA
    repeated = np.minimum(_EVERYDAY_QUOTA * is_everyday, _MAX_REPEATS * counts[REAL])
    quotas[REAL] = np.maximum(quotas[REAL], repeated)
    is_supplement = (counts[REAL] >= _ENOUGH_REAL) & ~is_everyday
    quotas[SYNTHETIC, is_supplement] = _SUPPLEMENT_QUOTA
    # Pen forms fill gaps in the real ink, so they and all kinds of real ink count as one source here.
    real = quotas.sum(axis=0) - quotas[SYNTHETIC]
    typical = np.median(real[real > 0])
    shares = np.array([quotas[SYNTHETIC] if source == SYNTHETIC else real for source in SOURCES]) / typical
    return SamplingPlan(sources, quotas, np.log(np.maximum(shares, _MIN_SHARE)).astype(np.float32))


def _joined_up(real: Sequence[Sample], random: np.random.Generator) -> list[Sample]:
    """Return copies of up to a third of the everyday letters and digits, with two of their strokes joined."""
    by_label: dict[str, list[Sample]] = {}
    for sample in filter(_can_be_joined, real):
        by_label.setdefault(str(sample.label), []).append(sample)
    joined = []
    for samples in by_label.values():
        count = min(_JOINED_PER_LABEL, len(samples) // 3)
        for index in random.permutation(len(samples))[:count]:
            shape = join_nearest_strokes(shape_of(samples[index].ink), random)
            joined.append(replace(samples[index], ink=ink_of(shape)))
    return joined


def _can_be_joined(sample: Sample) -> bool:
    entry, sizes = symbol(str(sample.label)), sample.ink.stroke_sizes
    is_everyday_letter = entry.everyday and (entry.character or "").isalnum()
    return is_everyday_letter and len(sizes) > 1 and min(sizes) >= _MIN_JOINED_STROKE_POINTS
