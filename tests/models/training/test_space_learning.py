import pickle
from dataclasses import replace

import numpy as np

from strokeapp.engine.ink import Sample
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.sampling import SamplingPlan
from strokeapp.models.training.space_learning import Hyperparameters, SpaceTrainer, learn
from strokeapp.models.training.tower import Architecture
from tests import inks


def test_training_that_was_interrupted_ends_with_the_same_space():
    examples = Examples.of([Sample(inks.ink(name), name) for name in "237"])
    settings = Hyperparameters(Architecture(filters=(), widths=(8,), dimensions=4), towers=1, min_steps=32)
    trainer = SpaceTrainer(examples, settings, np.random.default_rng(0), SamplingPlan.uniform(examples))
    trainer.train(max_blocks=1)
    assert not trainer.is_finished
    resumed = pickle.loads(pickle.dumps(trainer))
    resumed.train()
    _, uninterrupted = learn(examples, settings, np.random.default_rng(0))
    assert resumed.is_finished
    assert np.array_equal(resumed.result()[1].points, uninterrupted.points)


def test_training_can_go_on_from_a_finished_space():
    examples = Examples.of([Sample(inks.ink(name), name) for name in "237"])
    settings = Hyperparameters(Architecture(((3, 2, 4),), widths=(16,), dimensions=8), towers=2, min_steps=160)
    space, centres = learn(examples, settings, np.random.default_rng(0))
    idle = replace(settings, min_steps=16, rate=0)
    trainer = SpaceTrainer(examples, idle, np.random.default_rng(1), SamplingPlan.uniform(examples))
    trainer.start_from(space, centres)
    trainer.train()
    again, same_centres = trainer.result()
    vectors = examples.ink.features()
    assert (again.embed(vectors) * space.embed(vectors)).sum(axis=1).min() > 0.98
    assert np.allclose(same_centres.points, centres.points, atol=1e-5)
