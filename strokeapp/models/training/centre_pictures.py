"""Centres as pictures."""

from collections.abc import Sequence

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Sample
from strokeapp.engine.series import Basis, Series
from strokeapp.models.model import Model
from strokeapp.models.training.evaluation import embedded
from strokeapp.models.training.examples import Examples, members
from strokeapp.progress import Progress, silent


def centre_pictures(
    model: Model, samples: Sequence[Sample], progress: Progress = silent
) -> dict[str, list[list[Floats]]]:
    """For each label, the strokes of each of its centres. `samples` are the ones that the model was trained on.

    A centre in coefficient space is itself a curve. A learned space has no way back, so the nearest sample stands in.
    """
    centres = model.centres
    groups = [centres.points[indices] for indices in members(centres.owners)]
    if not model.space.is_learned:
        return {
            label: [[_curve(point)] for point in group] for label, group in zip(centres.labels, groups, strict=True)
        }
    examples = Examples.of(samples, progress)
    points = embedded(model.space, examples.ink, progress)
    return {
        label: [samples[index].ink.strokes for index in own[(group @ points[own].T).argmax(axis=1)]]
        for label, group, own in zip(centres.labels, groups, members(examples.classes), strict=True)
    }


def _curve(point: Floats) -> Floats:
    coefficients = np.vstack([[0, 0], point.reshape(-1, 2)])
    return Series(coefficients, Basis.SOBOLEV)(np.linspace(-1, 1, 80))
