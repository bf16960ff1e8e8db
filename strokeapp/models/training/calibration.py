"""Calibrating scores, so that they are probabilities on ink that training has not seen."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import logsumexp

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.space import SpaceKind

REJECTED_PERCENT = 0.5
"""This share of real symbols is called no good match."""


class _Defaults(NamedTuple):
    min_cosine: float
    """Ink whose cosine to the nearest centre is below this is no good match."""
    sharpness: tuple[float, float]
    """For at most ten labels, and for a hundred or more. The best of many labels needs more to reach the same score."""


_DEFAULTS = {
    SpaceKind.BUNDLED: _Defaults(0.53, (14, 16)),
    SpaceKind.SERIES: _Defaults(0.7, (11, 20)),
}
"""Chosen on CROHME 2013, with models of 3 to 101 labels from other writers' ink and from synthetic ink."""
_TYPICAL_COSINE = 0.6
"""Between two writers' samples of one label."""
_ENOUGH_PER_LABEL = 5


def tempered(centres: Centres, factor: float) -> Centres:
    """Every centre's logit times `factor`. The floor stays, so callers set it afterwards."""
    return replace(centres, biases=centres.biases * factor, sharpness=centres.sharpness * factor)


def calibrated(centres: Centres, points: Floats, classes: Integers, sizes: Floats | None = None) -> Centres:
    """Temperature scaling (Guo and others, 2017): the one factor under which the true labels are likeliest.

    "None of these" is then as likely as all labels together, at the edge of where `points` lie.
    """

    def cross_entropy(factor: float) -> float:
        scores = replace(tempered(centres, factor), floor=-np.inf).scores(points, sizes)
        return float(-np.log(scores[np.arange(len(points)), classes] + 1e-12).mean())

    best = minimize_scalar(cross_entropy, bounds=(0.4, 2), method="bounded", options={"xatol": 0.01})
    centres = tempered(centres, float(best.x))
    totals = logsumexp(centres.logits(points, sizes), axis=1)
    return replace(centres, floor=float(np.percentile(totals, REJECTED_PERCENT)))


def with_default_calibration(centres: Centres, kind: SpaceKind, samples: int) -> Centres:
    """For a model with too few held-out samples to calibrate on. The order of the labels does not change."""
    if kind is SpaceKind.LEARN:
        return centres  # It has learned its own floor, and label smoothing keeps its scores low.
    defaults, labels = _DEFAULTS[kind], len(centres.labels)
    sharpness = float(np.interp(math.log10(labels), (1, 2), defaults.sharpness))
    centres = tempered(centres, sharpness / centres.sharpness)
    # A centre of very few samples lies off the true mean, so new ink of its own label is farther from it.
    per_label = min(samples / labels, _ENOUGH_PER_LABEL)
    min_cosine = defaults.min_cosine * _expected_cosine(per_label) / _expected_cosine(_ENOUGH_PER_LABEL)
    # On unit vectors, distance² / 2 = 1 − cosine.
    return replace(centres, floor=float(np.median(centres.biases)) - sharpness * (1 - min_cosine))


def _expected_cosine(count: float) -> float:
    """Between a new sample and the direction of the mean of `count` others."""
    return _TYPICAL_COSINE * math.sqrt(count / (1 + (count - 1) * _TYPICAL_COSINE))
