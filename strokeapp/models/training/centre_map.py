"""A map of centres and samples in two dimensions, on which neighbours in the model's space stay neighbours."""

import numpy as np

from strokeapp.engine.arrays import Floats, Integers, Points
from strokeapp.models.training.membership import squared_distances

_NEIGHBOURS = 12
_STEPS, _EXAGGERATED_STEPS, _EXAGGERATION, _MOMENTUM = 250, 60, 4.0, 0.8
_PAIRS_PER_STEP, _MIN_REPELLING = 500_000, 32
"""Each step, the centres are repelled by a random few, so that the time is linear in their number."""
_ANCHORS = 3
"""A sample is placed among this many of its nearest centres."""
_ANCHOR_SHARPNESS = 4.0
_SPREAD = 0.3
"""Samples scatter round their centre by about this share of the distance to the next centre on the map."""
_BATCH = 1024


def map_centres(centres: Floats) -> Points:
    """Positions as x + iy, by t-SNE (van der Maaten and Hinton, 2008), starting from the principal components."""
    count = len(centres)
    if count <= 2:
        return np.arange(count, dtype=np.complex64)
    starts, ends, affinities = _affinities(centres)
    random = np.random.default_rng(0)
    # The noise separates centres that coincide.
    positions = _principal_components(centres) + 0.01 * (random.normal(size=count) + 1j * random.normal(size=count))
    positions, velocities = positions.astype(np.complex64), np.zeros(count, dtype=np.complex64)
    repelling_count = min(count, max(_PAIRS_PER_STEP // count, _MIN_REPELLING))
    for step in range(_STEPS):
        offsets = positions[starts] - positions[ends]
        pulls = affinities * offsets * _kernel(offsets)
        attraction = np.bincount(starts, pulls.real, count) + 1j * np.bincount(starts, pulls.imag, count)

        offsets = positions[:, None] - positions[random.permutation(count)[:repelling_count]]
        kernel = _kernel(offsets)
        total = kernel.sum() - repelling_count  # Without each centre's pair with itself.
        repulsion = (kernel * kernel * offsets).sum(axis=1) / total

        gradient = attraction * (_EXAGGERATION if step < _EXAGGERATED_STEPS else 1) - repulsion
        velocities = (_MOMENTUM * velocities - count / _EXAGGERATION * gradient).astype(np.complex64)
        positions += velocities
    return positions


def map_samples(points: Floats, centres: Floats, centre_positions: Points) -> Points:
    """Each sample lies between its nearest centres, moved aside in proportion to its distance from the nearest."""
    anchors, squares = _nearest(points, centres, min(_ANCHORS, len(centres)))
    weights = np.exp(-_ANCHOR_SHARPNESS * (squares / np.maximum(squares[:, :1], 1e-6) - 1).clip(0, 20))
    positions = (weights * centre_positions[anchors]).sum(axis=1) / weights.sum(axis=1)
    spacing = 1.0
    if len(centres) > 1:
        plane = np.column_stack([centre_positions.real, centre_positions.imag])
        spacing = float(np.median(np.sqrt(_nearest(plane, plane, 2)[1][:, 1])))
    residuals = points - centres[anchors[:, 0]]
    directions = np.exp(1j * np.angle(_principal_components(residuals)))
    lengths = np.sqrt(squares[:, 0]) / (float(np.sqrt(squares[:, 0].mean())) or 1)
    return np.asarray(positions + _SPREAD * spacing * lengths * directions)


def _kernel(offsets: Points) -> Floats:
    return np.asarray(1 / (1 + offsets.real**2 + offsets.imag**2))


def _affinities(centres: Floats) -> tuple[Integers, Integers, Floats]:
    """The edges between near centres, in both directions, with weights that add up to 1."""
    neighbours, squares = (table[:, 1:] for table in _nearest(centres, centres, min(_NEIGHBOURS + 1, len(centres))))
    beyond_nearest = squares - squares[:, :1]
    weights = np.exp(-2 * beyond_nearest / (beyond_nearest.mean(axis=1, keepdims=True) + 1e-6))
    weights = (weights / weights.sum(axis=1, keepdims=True)).ravel() / (2 * len(centres))
    own, others = np.repeat(np.arange(len(centres)), neighbours.shape[1]), neighbours.ravel()
    return np.concatenate([own, others]), np.concatenate([others, own]), np.tile(weights, 2)


def _nearest(points: Floats, targets: Floats, count: int) -> tuple[Integers, Floats]:
    """Each point's nearest targets and its squared distances to them, nearest first."""
    indices, squares = np.empty((len(points), count), dtype=int), np.empty((len(points), count))
    for start in range(0, len(points), _BATCH):
        part = slice(start, start + _BATCH)
        table = squared_distances(points[part], targets)
        best = np.argpartition(table, count - 1, axis=1)[:, :count]
        indices[part] = np.take_along_axis(best, np.take_along_axis(table, best, axis=1).argsort(axis=1), axis=1)
        squares[part] = np.take_along_axis(table, indices[part], axis=1).clip(min=0)
    return indices, squares


def _principal_components(points: Floats) -> Points:
    """The first two as x + iy, scaled to a standard deviation of 1."""
    centred = points - points.mean(axis=0)
    _, axes = np.linalg.eigh(centred.T @ centred)
    components = centred @ (axes[:, -1] + 1j * axes[:, -2])
    return np.asarray(components / (components.std() or 1))
