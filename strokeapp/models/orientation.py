"""Ink that was stored with y up: turning it over, and noticing a collection that needs it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Sample
from strokeapp.models.model import Model

_TRIED = 96
_MAX_POINTS = 2_000
"""Longer ink is hardly one symbol, and would make the check slow."""
_MIN_GAINS, _MIN_SHARE, _GAINS_PER_LOSS = 3, 1 / 4, 3
_MIN_RISE = 0.2
_LABEL_FACTOR, _BEST_FACTOR = 10, 1.5
"""How many times a score must grow. A `)` turned over is still a `)`, and its score can double by chance."""
_MIN_ANSWERS, _MIN_UNLABELLED_GAINS, _MAX_ANSWER_SHARE = 3, 6, 3 / 4


def flipped(sample: Sample) -> Sample:
    points = sample.ink.points.copy()
    points[:, 1] = 0 - points[:, 1]  # Unlike −y, this makes no −0.0.
    return replace(sample, ink=replace(sample.ink, points=points))


def reads_better_flipped(model: Model, samples: Sequence[Sample]) -> bool:
    """Whether the model reads these symbols far better upside down. Only a bounded number are tried.

    Labels that the model knows decide. Without them, its confidence does, which takes more samples of several kinds.
    """
    chosen = np.random.default_rng(0).choice(len(samples), min(len(samples), _TRIED), replace=False)
    tried = [samples[index] for index in chosen if len(samples[index].ink.points) <= _MAX_POINTS]
    if len(tried) < _MIN_GAINS:
        return False
    upright, turned = _scores(model, tried), _scores(model, [flipped(sample) for sample in tried])
    columns = {label: column for column, label in enumerate(model.labels)}
    known = [(row, columns[sample.label]) for row, sample in enumerate(tried) if sample.label in columns]
    if 2 * len(known) >= len(tried):
        own = tuple(np.transpose(known))
        return _mostly_gains(upright[own], turned[own], _LABEL_FACTOR)
    before, after = upright.max(axis=1), turned.max(axis=1)
    answers = turned.argmax(axis=1)[_gains(before, after, _BEST_FACTOR)]
    is_varied = len(answers) >= _MIN_UNLABELLED_GAINS and len(set(answers)) >= _MIN_ANSWERS
    is_varied = is_varied and np.bincount(answers).max() <= _MAX_ANSWER_SHARE * len(answers)
    return is_varied and _mostly_gains(before, after, _BEST_FACTOR)


def _scores(model: Model, samples: Sequence[Sample]) -> Floats:
    return model.scores(Batch.of(sample.ink for sample in samples).features())


def _gains(before: Floats, after: Floats, factor: float) -> Flags:
    return (after > before + _MIN_RISE) & (after > factor * before)


def _mostly_gains(before: Floats, after: Floats, factor: float) -> bool:
    gains, losses = int(_gains(before, after, factor).sum()), int(_gains(after, before, factor).sum())
    return gains >= max(_MIN_GAINS, _MIN_SHARE * len(before), _GAINS_PER_LOSS * losses)
