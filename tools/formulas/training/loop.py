"""The training loop for one network. It is seeded, and can resume from a checkpoint after any epoch."""

import time
from collections.abc import Callable, Iterator
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random

import numpy as np
import torch
from threadpoolctl import threadpool_limits

from strokeapp.engine.arrays import Floats
from tools.formulas.training.checkpoints import save_checkpoint, start_or_resume
from tools.formulas.training.examples import Example, batches
from tools.formulas.training.networks import Weights, set_up_torch
from tools.formulas.training.optimiser import MuonWithAdamW
from tools.formulas.training.tasks import TrainingTask


def train(task: TrainingTask, seed: int, checkpoints: Path) -> dict[str, Floats]:
    """Train on one core, while another core prepares the examples of the next epoch."""
    set_up_torch(seed)
    path = checkpoints / f"{task.name}.checkpoint"
    weights, optimiser, epochs_done = start_or_resume(path, task.initial_weights, task.rate)
    epochs = range(epochs_done, task.epochs)
    example_seeds = [f"{seed} {task.name} {epoch}" for epoch in epochs]
    for epoch, examples in zip(epochs, _prefetched(task, example_seeds), strict=True):
        started = time.monotonic()
        loss = _train_epoch(task, weights, optimiser, examples, epoch, Random(f"{seed} {epoch}"))
        save_checkpoint(path, weights, optimiser, epoch + 1)
        seconds = time.monotonic() - started
        print(f"{task.name}: epoch {epoch + 1} of {task.epochs}, loss {loss:.4f}, {seconds:.0f} s", flush=True)
    return {name: weight.detach().numpy() for name, weight in weights.items()}


def _train_epoch(
    task: TrainingTask, weights: Weights, optimiser: MuonWithAdamW, examples: list[Example], epoch: int, random: Random
) -> float:
    """Return the mean loss of the first pass, in which the examples are new to the network."""
    torch.manual_seed(random.getrandbits(63))
    steps = [batch for _ in range(task.passes) for batch in batches(examples, random)]
    losses = []
    for step, batch in enumerate(steps):
        loss = task.loss(weights, {name: torch.from_numpy(values) for name, values in batch.items()})
        optimiser.step(loss, progress=(epoch + step / len(steps)) / task.epochs)
        losses.append(loss.item())
    first_pass = losses[: len(steps) // task.passes]
    return float(np.mean(first_pass))


def _prefetched(task: TrainingTask, seeds: list[str]) -> Iterator[list[Example]]:
    """Yield the examples for each seed, from another process."""
    if not seeds:
        return
    context = get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    context.Process(target=_send_examples, args=(task.examples, seeds, sender), daemon=True).start()
    sender.close()
    for _ in seeds:
        yield receiver.recv()


def _send_examples(examples: Callable[[Random], list[Example]], seeds: list[str], sender: Connection) -> None:
    """Sending waits for the receiver, so this stays one epoch ahead."""
    threadpool_limits(1)
    for seed in seeds:
        sender.send(examples(Random(seed)))
