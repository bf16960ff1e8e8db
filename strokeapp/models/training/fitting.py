"""From labelled samples to a model, in any of the three spaces."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers
from strokeapp.engine.ink import Sample
from strokeapp.models import modelfile
from strokeapp.models.centres.pictures import CentrePictures, mean_pictures
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.centres.sizes import CentreSizes
from strokeapp.models.model import Model
from strokeapp.models.space import SpaceKind, series_space, unit_length
from strokeapp.models.training.calibration import calibrated, tempered, with_default_calibration
from strokeapp.models.training.clustering import clustered, refined
from strokeapp.models.training.evaluation import Evaluation, embedded, evaluate
from strokeapp.models.training.examples import Examples, members
from strokeapp.models.training.membership import assign
from strokeapp.models.training.space_learning import Hyperparameters, learn
from strokeapp.progress import Progress, silent

_HELD_OUT_SHARE, _MAX_HELD_OUT, _MIN_TO_HOLD_OUT = 0.1, 2000, 4
_MIN_TO_CALIBRATE = 200
_MIN_TO_REFINE = 20
"""Samples per class. With fewer, moving the centres only fits their noise."""

_SERIES_SHARPNESS, _BUNDLED_SHARPNESS = 40.0, 16.0
_PRIOR_SAMPLES, _PRIOR_SIMILARITY = 1, 0.45


def train(
    samples: Sequence[Sample],
    kind: SpaceKind,
    seed: int = 0,
    progress: Progress = silent,
    *,
    with_sizes: bool = False,
    has_guide_lines: bool = False,
) -> tuple[Model, Evaluation | None]:
    """The model as its file will hold it, and its accuracy on samples held out from it, if any could be spared.

    Unless the space is learned, the centres are then placed again with those samples too.
    """
    random = np.random.default_rng(seed)
    examples = Examples.of(samples, progress, with_sizes)
    held = held_out(examples.classes, random)
    bundled = modelfile.bundled() if kind is SpaceKind.BUNDLED else None
    if kind is SpaceKind.LEARN:
        space, learned = learn(examples.where(~held), Hyperparameters(), random, progress)
    else:
        space, learned = bundled.space if bundled else series_space(), None
    points = embedded(space, examples.ink, progress)

    def place_centres(chosen: Flags) -> Centres:
        own_points, classes, sizes = points[chosen], examples.classes[chosen], examples.sizes_of(chosen)
        data = (examples.labels, own_points, classes, seed, progress)
        centres = learned or (_bundled_centres(bundled.centres, *data) if bundled else _series_centres(*data))
        if sizes is None:
            return centres
        sizes_by_label = [sizes[indices] for indices in members(classes)]
        return replace(centres, sizes=CentreSizes.fit(sizes_by_label, centres.owners, has_guide_lines))

    centres, evaluation = place_centres(np.ones_like(held)), None
    trial = place_centres(~held) if held.any() else centres
    if held.sum() >= _MIN_TO_CALIBRATE:
        trial = calibrated(trial, points[held], examples.classes[held], examples.sizes_of(held))
        centres = replace(tempered(centres, trial.sharpness / centres.sharpness), floor=trial.floor)
    else:
        centres = with_default_calibration(centres, kind, len(examples))
        trial = tempered(trial, centres.sharpness / trial.sharpness)
    if held.any():
        evaluation = replace(evaluate(Model(space, trial), examples.where(held)), sample_indices=np.flatnonzero(held))

    groups = assign(centres, points, examples.classes).by_centre(len(centres.points))
    pictures = CentrePictures.of(mean_pictures(examples.ink, groups), np.array(list(map(len, groups))))
    model = Model(space, centres, bundled.credits if bundled else "", stored_pictures=pictures)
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
    return centres


def _bundled_centres(
    known: Centres, labels: tuple[str, ...], points: Floats, classes: Integers, seed: int, progress: Progress
) -> Centres:
    sizes = np.bincount(classes)
    counts = np.clip(sizes // _MIN_TO_REFINE, 1, 6)
    centres = clustered(labels, points, classes, counts, _BUNDLED_SHARPNESS, seed)
    centres = _with_prior(replace(centres, points=unit_length(centres.points)), known, sizes)
    if len(points) >= _MIN_TO_REFINE * len(labels):
        centres = refined(centres, points, classes, epochs=4, rate=0.005, progress=progress)
    return centres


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
