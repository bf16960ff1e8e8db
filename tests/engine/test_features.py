import pickle

import numpy as np
import pytest
from hypothesis import given

from strokeapp.engine import features
from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Ink
from strokeapp.engine.live_features import LiveFeatures
from strokeapp.models.training.augmentation import scrambled
from tests import inks
from tests.engine import oracles


def live(ink):
    drawing = LiveFeatures()
    for stroke in ink.strokes:
        for x, y in stroke.tolist():
            drawing.add(x, y)
        drawing.end_stroke()
        drawing.vector()  # As at each pen-up, which must not disturb what follows.
    return drawing


@given(inks.any_strokes)
def test_live_and_batch_features_agree(strokes):
    ink = Ink.from_strokes(strokes)
    batch = Batch.of([inks.ink("pi"), ink, inks.ink("3")]).features()
    assert live(ink).vector()[0] == pytest.approx(batch[1], abs=3e-3)


def test_they_agree_on_real_ink(corpus):
    found = [sample.ink for sample in inks.read_samples([corpus / "five-each.jsonl"]).samples]
    assert np.vstack([live(ink).vector() for ink in found]) == pytest.approx(Batch.of(found).features(), abs=1e-3)


def test_features_begin_with_the_legendre_series_in_the_box():
    points = np.array([(-1, -0.5), (1, -0.5), (-0.2, 0.5), (0.9, 0.4)])
    expected = oracles.legendre_coefficients(points, oracles.arc(points), features.PATH_ORDER - 1)
    vector = live(Ink.from_strokes([50 * points + 7])).vector()[0]
    assert vector[: expected.size] == pytest.approx(expected.ravel(), abs=1e-5)


def test_the_picture_shows_each_slant_where_it_is():
    vector = live(Ink.from_strokes([[(0, 0), (10, 0), (10, 10)]])).vector()[0]
    picture = vector[features.PLAIN_SIZE :].reshape(9, 9, -1)  # x, y, channel
    assert picture[4, :, 0].argmax() == 0
    assert picture[:, 4, 2].argmax() == 8
    assert abs(picture[1, 7, :4]).max() < 0.2 * picture[4, 0, 0]


def test_the_picture_ignores_stroke_order_and_direction():
    batch = Batch.of([inks.ink("pi", seed) for seed in range(5)])
    mixed = scrambled(batch, np.random.default_rng(0), reverse_all=True)
    before, after = (b.features()[:, features.PLAIN_SIZE :].reshape(5, -1, 8) for b in (batch, mixed))
    assert after == pytest.approx(before * [1, 1, 1, 1, -1, -1, 1, -1], abs=2e-3)


@pytest.mark.parametrize(("scale", "offset"), [(1e-12, 0), (1e12, 0), (0.01, 1e6)])
def test_position_and_size_do_not_matter(scale, offset):
    ink = inks.ink("pi", 3)
    assert live(inks.moved(ink, scale, offset)).vector() == pytest.approx(live(ink).vector(), abs=1e-4)


def test_growth_over_many_magnitudes_overflows_nothing():
    spiral = [(10.0**n * np.cos(n), 10.0**n * np.sin(n)) for n in range(-18, 19)]
    ink = Ink.from_strokes([spiral])
    assert live(ink).vector() == pytest.approx(Batch.of([ink]).features(), abs=3e-3)


def test_no_points_are_kept():
    def state_size(turns):
        angles = np.arange(30 * turns) / 5
        return len(pickle.dumps(live(Ink.from_strokes([np.column_stack([np.cos(angles), np.sin(angles)])]))))

    assert state_size(300) == pytest.approx(state_size(3), rel=0.05)
