"""The two training tasks, grouping and reading: their data, initial weights, loss, epochs and learning rate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

import numpy as np
import torch

from strokeapp.models.formula.weights import FormulaModel
from tools.formulas.training import networks, warm_start
from tools.formulas.training.dataset import FormulaDataset
from tools.formulas.training.examples import Example
from tools.formulas.training.losses import TensorBatch, grouping_loss, reading_loss
from tools.formulas.training.networks import Weights

_EPOCHS, _FINE_TUNING_EPOCHS = (60, 130), (12, 34)
"""For grouping and for reading."""
_RATE, _FINE_TUNING_RATE = 4e-3, 2e-3
_MATCHING_PERIOD = 20
"""One of the bank's samples in this many serves to match two symbol spaces."""


@dataclass(frozen=True)
class TrainingTask:
    name: str
    initial_weights: Callable[[], Weights]
    examples: Callable[[Random], list[Example]]
    """Returns the examples of one epoch. It runs in another process, so it must be picklable."""
    loss: Callable[[Weights, TensorBatch], torch.Tensor]
    epochs: int
    rate: float
    passes: int = 1
    """Over each epoch's examples. A second pass helps if preparing them costs about as much as training on them."""


def training_tasks(
    dataset: FormulaDataset, pretrained: FormulaModel | None, epochs: Sequence[int] | None
) -> tuple[TrainingTask, TrainingTask]:
    """Return the grouping task and the reading task. They fine-tune `pretrained` if it is given."""
    if pretrained:
        grouping_weights = partial(warm_start.grouping_weights, pretrained, dataset.vocabulary)
        vectors = dataset.bank.ink.take(np.arange(0, len(dataset.bank.ink), _MATCHING_PERIOD)).boxed().features()
        reading_weights = partial(
            warm_start.reading_weights, pretrained, dataset.vocabulary, dataset.symbols.space, vectors
        )
        default_epochs, rate = _FINE_TUNING_EPOCHS, _FINE_TUNING_RATE
    else:
        labels, dimensions = len(dataset.vocabulary), dataset.symbols.centres.points.shape[1]
        grouping_weights = partial(networks.initial_grouping_weights, labels)
        reading_weights = partial(networks.initial_reading_weights, labels, dimensions)
        default_epochs, rate = _EPOCHS, _RATE
    grouping_epochs, reading_epochs = epochs or default_epochs
    return (
        TrainingTask("grouping", grouping_weights, dataset.grouping_epoch, grouping_loss, grouping_epochs, rate),
        TrainingTask("reading", reading_weights, dataset.reading_epoch, reading_loss, reading_epochs, rate, passes=2),
    )
