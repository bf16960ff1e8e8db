"""From labelled samples to a model, in any of the three spaces."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers
from strokeapp.engine.ink import Sample
from strokeapp.models import modelfile
from strokeapp.models.centres import Centres
from strokeapp.models.model import Model
from strokeapp.models.space import SpaceKind, series_space, unit_length
from strokeapp.models.training.calibration import calibrated, tempered
from strokeapp.models.training.clustering import clustered, refined
from strokeapp.models.training.evaluation import Evaluation, embedded, evaluate
from strokeapp.models.training.examples import Examples, members
from strokeapp.models.training.space_learning import Hyperparameters, learn
from strokeapp.progress import Progress, silent

_HELD_OUT_SHARE, _MAX_HELD_OUT, _MIN_TO_HOLD_OUT = 0.1, 2000, 4
_MIN_TO_CALIBRATE = 200
_MIN_TO_REFINE = 20
"""Samples per class. With fewer, moving the centres only fits their noise."""

_SERIES_SHARPNESS, _BUNDLED_SHARPNESS = 40.0, 16.0
_SERIES_REACH, _BUNDLED_REACH = 0.6, 0.35
"""Without enough held-out ink to measure it: the cosine to the nearest centre below which nothing matches."""
_PRIOR_SAMPLES, _PRIOR_SIMILARITY = 1, 0.45


def train(
    samples: Sequence[Sample], kind: SpaceKind, seed: int = 0, progress: Progress = silent
) -> tuple[Model, Evaluation | None]:
    """The model as its file will hold it, and its accuracy on samples held out from it, if any could be spared.

    Unless the space is learned, the centres are then placed again with those samples too.
    """
    random = np.random.default_rng(seed)
    examples = Examples.of(samples, progress)
    held = held_out(examples.classes, random)
    if kind is SpaceKind.LEARN:
        model = Model(*learn(examples.where(~held), Hyperparameters(), random, progress))
    else:
        bundled = modelfile.bundled() if kind is SpaceKind.BUNDLED else None
        space = bundled.space if bundled else series_space()
        points = embedded(space, examples.ink, progress)

        def place(chosen: Flags) -> Centres:
            data = (examples.labels, points[chosen], examples.classes[chosen], seed, progress)
            return _bundled_centres(bundled.centres, *data) if bundled else _series_centres(*data)

        model = Model(space, place(~held), bundled.credits if bundled else "")
    if not held.any():
        return modelfile.as_stored(model), None

    spare, trial = examples.where(held), model.centres
    if len(spare) >= _MIN_TO_CALIBRATE:
        model = replace(model, centres=calibrated(trial, embedded(model.space, spare.ink), spare.classes))
    evaluation = evaluate(model, spare)
    if kind is not SpaceKind.LEARN:
        final = tempered(place(np.ones_like(held)), model.centres.sharpness / trial.sharpness)
        model = replace(model, centres=replace(final, floor=model.centres.floor))
    return modelfile.as_stored(model), evaluation


def held_out(classes: Integers, random: np.random.Generator) -> Flags:
    """The same share of every class, and at least one from each that can spare one."""
    share = min(_HELD_OUT_SHARE, _MAX_HELD_OUT / len(classes))
    held = np.zeros(len(classes), dtype=bool)
    for indices in members(classes):
        if len(indices) >= _MIN_TO_HOLD_OUT:
            held[random.permutation(indices)[: max(round(share * len(indices)), 1)]] = True
    return held


def series_centre_counts(classes: Integers) -> Integers:
    """Each stroke order and direction is a cluster of its own in coefficient space, so classes need many."""
    return np.minimum(np.ceil(1.3 * np.sqrt(np.bincount(classes))), 32).astype(int)


def _series_centres(
    labels: tuple[str, ...], points: Floats, classes: Integers, seed: int, progress: Progress
) -> Centres:
    centres = clustered(labels, points, classes, series_centre_counts(classes), _SERIES_SHARPNESS, seed)
    if len(points) >= _MIN_TO_REFINE * len(labels):
        centres = refined(centres, points, classes, epochs=3, rate=0.01, progress=progress)
    return _reaching(centres, _SERIES_REACH)


def _bundled_centres(
    known: Centres, labels: tuple[str, ...], points: Floats, classes: Integers, seed: int, progress: Progress
) -> Centres:
    sizes = np.bincount(classes)
    counts = np.clip(sizes // _MIN_TO_REFINE, 1, 6)
    centres = clustered(labels, points, classes, counts, _BUNDLED_SHARPNESS, seed)
    centres = _with_prior(replace(centres, points=unit_length(centres.points)), known, sizes)
    if len(points) >= _MIN_TO_REFINE * len(labels):
        centres = refined(centres, points, classes, epochs=4, rate=0.005, progress=progress)
    return _reaching(centres, _BUNDLED_REACH)


def _with_prior(centres: Centres, known: Centres, sizes: Integers) -> Centres:
    """Where the bundled model knows a label, and the ink looks like it, its centre counts as one more sample."""
    rows = {known.labels[known.owners[row]]: row for row in np.argsort(known.biases)}  # Each label's likeliest centre.
    found = np.array([rows.get(label, -1) for label in centres.labels])[centres.owners]
    similarity = np.sum(centres.points * known.points[found], axis=1)
    agrees = (found >= 0) & (similarity > _PRIOR_SIMILARITY)
    if not agrees.any():
        return centres
    weights = agrees * _PRIOR_SAMPLES / (_PRIOR_SAMPLES + sizes[centres.owners])
    points = unit_length(centres.points + weights[:, None] * (known.points[found] - centres.points))
    biases = centres.biases + weights * (known.biases[found] - known.biases[found[agrees]].mean())
    return replace(centres, points=points.astype(np.float32), biases=biases.astype(np.float32))


def _reaching(centres: Centres, cosine: float) -> Centres:
    return replace(centres, floor=centres.sharpness * (cosine - 1) - math.log(len(centres.points)))
