from dataclasses import replace

import numpy as np
import pytest

from strokeapp.engine.batch import Batch
from strokeapp.engine.curve import Curve, Method, Projection
from strokeapp.engine.ink import Ink, Sample
from strokeapp.engine.parameters import Parameter
from strokeapp.models import modelfile
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.model import Model
from strokeapp.models.space import SpaceKind, series_space
from strokeapp.models.training import clustering
from strokeapp.models.training.calibration import calibrated
from strokeapp.models.training.evaluation import evaluate
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.fitting import held_out, train
from strokeapp.models.training.space_learning import Hyperparameters, learn
from strokeapp.models.training.tower import Architecture, TrainableTower
from tests import inks

TINY = Architecture(filters=((3, 2, 6), (2, 1, 5)), widths=(24, 16), dimensions=8)
UNSEEN = Examples.of(inks.samples(5, first_seed=500))


def slope(loss, array, index, step=1e-6):
    array[index] += step
    above = loss()
    array[index] -= 2 * step
    below = loss()
    array[index] += step
    return (above - below) / (2 * step)


def test_every_gradient_of_the_network_matches_finite_differences():
    random = np.random.default_rng(0)
    vectors, classes = UNSEEN.ink.features()[::4].astype(float), UNSEEN.classes[::4]
    targets = 0.8 * np.eye(11)[[-1, *classes[1:]]] + 0.2 / 11
    network = TrainableTower(TINY, 10, vectors, random)
    for weight in network.weights:
        weight.value = weight.value + random.normal(0, 0.05, weight.value.shape)

    def loss():
        return -np.sum(targets * np.log(network.learn_from(vectors, targets, np.random.default_rng(1)))) / len(targets)

    loss()
    for weight, gradient in [(weight, weight.gradient.copy()) for weight in network.weights]:
        for index in zip(*(random.integers(size, size=6) for size in gradient.shape), strict=True):
            assert gradient[index] == pytest.approx(slope(loss, weight.value, index), rel=1e-4, abs=1e-7)


def test_the_finished_space_is_the_network_that_was_trained():
    vectors, classes = UNSEEN.ink.features(), UNSEEN.classes
    network = TrainableTower(replace(TINY, dropout=0), 10, vectors, np.random.default_rng(0))
    trained = network.learn_from(vectors, np.eye(11)[classes], np.random.default_rng(0))
    scores = network.finished_centres(UNSEEN.labels).scores(network.finished_tower()(vectors))
    assert scores == pytest.approx(trained[:, :-1], abs=1e-4)


def test_the_gradient_of_the_centres_matches_finite_differences():
    random = np.random.default_rng(0)
    places, points, classes = random.normal(size=(5, 3)), random.normal(size=(20, 3)), random.integers(3, size=20)
    centres = Centres(("a", "b", "c"), places, np.array([0, 0, 1, 2, 2]), random.normal(size=5), 2.0, -np.inf)

    def loss():
        return -np.log(replace(centres).scores(points)[np.arange(20), classes]).mean()

    for array, gradient in zip((places, centres.biases), clustering.gradients(centres, points, classes), strict=True):
        expected = [slope(loss, array, index, 1e-3) for index in np.ndindex(array.shape)]
        assert gradient.ravel() == pytest.approx(expected, abs=1e-3)


def test_learning_is_repeatable_and_learns():
    examples, recipe = (
        Examples.of(inks.samples(8)),
        Hyperparameters(TINY, towers=2, epochs=0, min_steps=48, rate=0.03),
    )
    first, again, other = (Model(*learn(examples, recipe, np.random.default_rng(seed))) for seed in (1, 1, 2))
    assert modelfile.to_bytes(first) == modelfile.to_bytes(again) != modelfile.to_bytes(other)
    assert evaluate(first, UNSEEN).top(1) > 90


@pytest.mark.parametrize(
    ("kind", "each"),
    [("bundled", 1), ("bundled", 5), ("bundled", 45), ("series", 1), ("series", 25), ("learn", 5)],
)
def test_training_in_each_space(kind, each):
    samples = inks.samples(each)
    model, held = train(samples, SpaceKind(kind))
    assert evaluate(model, UNSEEN).top(1) >= 96
    assert (held is None) == (each < 4)
    assert not any(model.rank(vector[None], 1).no_good_match for vector in Examples.of(samples).ink.features())
    assert (len(model.pictures.members), model.pictures.members.sum()) == (len(model.centres.points), len(samples))


@pytest.mark.parametrize("kind", [SpaceKind.BUNDLED, SpaceKind.SERIES])
def test_identical_dots_and_a_single_label_train(kind):
    dots = [Sample(Ink.from_strokes([[(1, 2)]]), "dot")] * 50
    assert evaluate(train(dots, kind)[0], Examples.of(dots)).top(1) == 100


def test_a_label_that_the_bundled_model_uses_for_another_shape_follows_the_user():
    swapped = [Sample(inks.ink(name, n), label) for name, label in (("3", "+"), ("+", "3")) for n in range(2)]
    model, _ = train(swapped, SpaceKind.BUNDLED)
    assert model.rank(Batch.of([inks.ink("3", 9)]).features(), 1)[0].label == "+"


def test_the_series_space_holds_the_papers_coefficients():
    ink = Ink.from_strokes([[(0, 0), (9, 1), (2, 7)], [(8, 8), (3, 3)]])
    expected = Curve(ink, Parameter.ARC).fit(12, Method(Projection.SOBOLEV_VIA_LEGENDRE)).coefficients[1:].ravel()
    point = series_space().embed(Batch.of([ink]).features())[0]
    assert point == pytest.approx(expected / np.linalg.norm(expected), abs=1e-4)


def test_holding_out_never_empties_a_class():
    classes = np.repeat([0, 1, 2, 3], [1, 3, 4, 100])
    assert np.bincount(classes[held_out(classes, np.random.default_rng(0))]).tolist() == [0, 0, 1, 10]


def test_calibration_recovers_the_true_spread():
    random, means = np.random.default_rng(0), np.array([[0.0, 0], [1, 0]])
    classes = random.integers(2, size=5000)
    points = means[classes] + random.normal(0, 0.5, (5000, 2))
    centres = calibrated(Centres(("a", "b"), means, np.arange(2), np.zeros(2), 8.0, -np.inf), points, classes)
    assert centres.sharpness == pytest.approx(1 / 0.5**2, rel=0.1)
    assert np.mean(centres.scores(points).sum(axis=1) < 0.5) == pytest.approx(0.005, abs=0.001)


def test_evaluation_counts_strictly():
    model, _ = train(inks.samples(3), SpaceKind.SERIES)
    labelled = [("3", "3"), ("3", "7"), ("3", "7"), ("+", "never seen")]
    result = evaluate(model, Examples.of([Sample(inks.ink(name), label) for name, label in labelled]))
    assert (result.top(1), result.top(10), result.unknown) == (25, 75, 1)
    assert result.confusions() == [("7", "3", 2), ("never seen", "+", 1)]
    assert result.classes() == [("7", 2, 0), ("never seen", 1, 0), ("3", 1, 1)]


def test_five_real_samples_a_class_are_enough(corpus):
    model, _ = train(inks.read_samples([corpus / "five-each.jsonl"]).samples, SpaceKind.BUNDLED)
    assert evaluate(model, Examples.of(inks.read_samples([corpus / "crohme-2013.zip"]).samples)).top(1) > 79
