import numpy as np

from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Ink
from strokeapp.models.training.augmentation import distorted, retouched, simplified
from tests import inks


def test_distortions_change_the_ink_a_little():
    batch, random = Batch.of([inks.ink(name) for name in inks.SHAPES]), np.random.default_rng(0)
    for changed in (distorted(batch, random), retouched(batch, random, 0.5)):
        assert 1e-3 < np.abs(changed.points - batch.points).mean() < 0.3


def test_simplifying_keeps_ends_and_corners():
    side = np.linspace(0, 1, 15)
    corner = Ink.from_strokes([np.vstack([np.outer(side, (1, 0)), [(1, y) for y in side[1:]]]), [(0, 1)]])
    simple = simplified(Batch.of([corner] * 2), np.random.default_rng(0), share=1)
    assert simple.points.tolist() == [-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j] * 2
    assert simple.stroke_sizes.tolist() == [3, 1] * 2
