"""Placing centres among labelled points: k-means in each class, then gradient descent on the classification loss."""

import math
import warnings
from dataclasses import replace

import numpy as np
from scipy.cluster.vq import kmeans2

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.training.examples import members
from strokeapp.models.training.optimiser import AdamW, Weight
from strokeapp.progress import Progress, silent

_BATCH = 256
_MIN_STEPS = 100


def clustered(
    labels: tuple[str, ...], points: Floats, classes: Integers, counts: Integers, sharpness: float, seed: int = 0
) -> Centres:
    """Up to `counts[class]` centres per class, each with the logarithm of its share of the points as its bias."""
    found, owners, sizes = [], [], []
    for owner, indices in enumerate(members(classes)):
        own = points[indices].astype(float)
        distinct = np.unique(own, axis=0)
        starts = np.random.default_rng(seed).permutation(distinct)[: counts[owner]]
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # An empty cluster is just dropped.
            means, nearest = kmeans2(own, starts, minit="matrix")
        kept, size = np.unique(nearest, return_counts=True)
        found.append(means[kept])
        sizes.append(size)
        owners += [owner] * len(kept)
    biases = np.log(np.concatenate(sizes) / len(points)).astype(np.float32)
    return Centres(labels, np.vstack(found).astype(np.float32), np.array(owners), biases, sharpness, -np.inf)


def gradients(centres: Centres, points: Floats, classes: Integers) -> tuple[Floats, Floats]:
    """The gradients of the mean cross-entropy, with respect to the centres' positions and their biases."""
    logits = centres.logits(points)
    logits -= logits.max(axis=1, keepdims=True)
    residuals = np.exp(np.maximum(logits, -60, out=logits), out=logits)
    own = residuals * (centres.owners == classes[:, None])
    residuals /= residuals.sum(axis=1, keepdims=True) * len(points)
    residuals -= own / (own.sum(axis=1, keepdims=True) * len(points))
    totals = residuals.sum(axis=0)
    return centres.sharpness * (residuals.T @ points - totals[:, None] * centres.points), totals


def refined(
    centres: Centres, points: Floats, classes: Integers, epochs: int, rate: float, progress: Progress = silent
) -> Centres:
    """Centres moved to tell the classes apart: Seo and Obermayer's soft learning vector quantisation."""
    random = np.random.default_rng(0)
    positions, biases = Weight(centres.points.copy()), Weight(centres.biases.copy())
    steps = max(math.ceil(epochs * len(points) / _BATCH), _MIN_STEPS)
    optimiser = AdamW([positions, biases], steps, rate)
    for step in range(1, steps + 1):
        batch = random.integers(len(points), size=_BATCH)
        current = replace(centres, points=positions.value, biases=biases.value)
        positions.gradient, biases.gradient = gradients(current, points[batch], classes[batch])
        optimiser.step()
        progress("Placing centres", step, steps)
    return replace(centres, points=positions.value, biases=biases.value)
