from dataclasses import replace

import numpy as np
import pytest

from strokeapp.models.centres.scoring import Centres
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.centre_map import map_centres, map_samples
from strokeapp.models.training.evaluation import embedded
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.fitting import train
from strokeapp.models.training.membership import assign, find_suspects
from tests import inks


@pytest.mark.parametrize("kind", [SpaceKind.BUNDLED, SpaceKind.SERIES])
def test_a_mislabelled_sample_is_the_first_suspect_even_as_a_centre_of_its_own(kind):
    samples = inks.samples(5)
    wrong = next(index for index, sample in enumerate(samples) if sample.label == "3")
    samples[wrong] = replace(samples[wrong], label="7")
    samples.append(replace(samples[0], label="the only one"))
    model, examples = train(samples, kind)[0], Examples.of(samples)
    points = embedded(model.space, examples.ink)
    suspects = find_suspects(model.centres, points, assign(model.centres, points, examples.classes), None)
    assert (suspects[0].sample, model.labels[model.centres.owners[suspects[0].nearer_centre]]) == (wrong, "3")
    assert len(samples) - 1 not in [suspect.sample for suspect in suspects]


def test_a_centre_far_from_every_sample_still_gets_one():
    centres = Centres(("a",), np.array([[0.0], [9]]), np.array([0, 0]), np.zeros(2), 1, -np.inf)
    membership = assign(centres, np.array([[1.0], [0], [2]]), np.zeros(3, dtype=int))
    assert [members.tolist() for members in membership.by_centre(2)] == [[1, 0], [2]]


def test_the_map_keeps_clusters_together_and_samples_by_their_centres():
    random, cluster = np.random.default_rng(0), np.repeat(np.arange(8), 6)
    centres = np.eye(20)[cluster] + random.normal(0, 0.05, (48, 20))
    positions = map_centres(centres)
    samples = map_samples(centres + random.normal(0, 0.02, centres.shape), centres, positions)
    between = np.abs(positions[:, None] - positions) + 1e9 * np.eye(48)
    assert (cluster[between.argmin(axis=1)] == cluster).all()
    assert (cluster[np.abs(samples[:, None] - positions).argmin(axis=1)] == cluster).all()


@pytest.mark.parametrize("count", [1, 2, 3, 5])
def test_identical_centres_can_be_mapped(count):
    centres = np.ones((count, 4))
    assert np.isfinite(map_samples(centres, centres, map_centres(centres))).all()
