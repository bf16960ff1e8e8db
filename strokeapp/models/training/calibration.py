"""Calibrating scores, so that they are probabilities on ink that training has not seen."""

from dataclasses import replace

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import logsumexp

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.centres import Centres

REJECTED_PERCENT = 0.5
"""This share of real symbols is called no good match."""


def tempered(centres: Centres, factor: float) -> Centres:
    """Every centre's logit times `factor`. The floor stays, so callers set it afterwards."""
    return replace(centres, biases=centres.biases * factor, sharpness=centres.sharpness * factor)


def _with_floor(centres: Centres, points: Floats) -> Centres:
    """With "none of these" as likely as all labels together, at the edge of where `points` lie."""
    totals = logsumexp(centres.logits(points), axis=1)
    return replace(centres, floor=float(np.percentile(totals, REJECTED_PERCENT)))


def calibrated(centres: Centres, points: Floats, classes: Integers) -> Centres:
    """Temperature scaling (Guo and others, 2017): the one factor under which the true labels are likeliest."""

    def cross_entropy(factor: float) -> float:
        scores = replace(tempered(centres, factor), floor=-np.inf).scores(points)
        return float(-np.log(scores[np.arange(len(points)), classes] + 1e-12).mean())

    best = minimize_scalar(cross_entropy, bounds=(0.4, 2), method="bounded", options={"xatol": 0.01})
    return _with_floor(tempered(centres, float(best.x)), points)
