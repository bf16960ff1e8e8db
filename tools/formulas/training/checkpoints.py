"""What training resumes from: a network and its optimiser after each epoch."""

import io
from collections.abc import Callable
from pathlib import Path

import torch

from strokeapp.storage import write_atomically
from tools.formulas.training.networks import Weights
from tools.formulas.training.optimiser import MuonWithAdamW

_WEIGHTS_KEY, _OPTIMISER_KEY, _EPOCHS_KEY = "weights", "descent", "rounds"
"""These are stored in checkpoints."""


def start_or_resume(
    path: Path, initial_weights: Callable[[], Weights], rate: float
) -> tuple[Weights, MuonWithAdamW, int]:
    """Return the weights, their optimiser, and the number of epochs that are done."""
    saved = torch.load(path, weights_only=True) if path.exists() else None
    weights = saved[_WEIGHTS_KEY] if saved else initial_weights()
    optimiser = MuonWithAdamW({name: weight.requires_grad_() for name, weight in weights.items()}, rate)
    if not saved:
        return weights, optimiser, 0
    optimiser.restore(saved[_OPTIMISER_KEY])
    return weights, optimiser, saved[_EPOCHS_KEY]


def save_checkpoint(path: Path, weights: Weights, optimiser: MuonWithAdamW, epochs_done: int) -> None:
    content = io.BytesIO()
    torch.save({_WEIGHTS_KEY: weights, _OPTIMISER_KEY: optimiser.state(), _EPOCHS_KEY: epochs_done}, content)
    write_atomically(path, content.getvalue())
