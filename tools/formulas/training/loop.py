"""Training one of the two networks, a round of new formulas at a time. It is seeded, and resumes after any round."""

import io
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random

import numpy as np
import torch
from threadpoolctl import threadpool_limits

from strokeapp.engine.arrays import Floats
from strokeapp.storage import write_atomically
from tools.formulas.training.examples import Lesson, batches
from tools.formulas.training.networks import Batch, Weights
from tools.formulas.training.optimiser import Descent


@dataclass(frozen=True)
class Course:
    name: str
    first_weights: Callable[[], Weights]
    lessons: Callable[[Random], list[Lesson]]
    """One round's. It is sent to another process."""
    loss: Callable[[Weights, Batch], torch.Tensor]
    rounds: int
    rate: float
    passes: int = 1
    """Over each round's formulas, where they cost about as much to prepare as to learn from."""


def train(course: Course, seed: int, checkpoints: Path) -> dict[str, Floats]:
    """On one core, while another prepares the next round."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)
    path = checkpoints / f"{course.name}.checkpoint"
    saved = torch.load(path, weights_only=True) if path.exists() else None
    weights = saved["weights"] if saved else course.first_weights()
    descent = Descent({name: weight.requires_grad_() for name, weight in weights.items()}, course.rate)
    if saved:
        descent.restore(saved["descent"])
    numbers = range(saved["rounds"] if saved else 0, course.rounds)
    for number, lessons in zip(numbers, _prepared(course, [f"{seed} {course.name} {n}" for n in numbers]), strict=True):
        started, random = time.monotonic(), Random(f"{seed} {number}")
        torch.manual_seed(random.getrandbits(63))
        steps, losses = [batch for _ in range(course.passes) for batch in batches(lessons, random)], []
        for step, batch in enumerate(steps):
            loss = course.loss(weights, {name: torch.from_numpy(values) for name, values in batch.items()})
            descent.step(loss, (number + step / len(steps)) / course.rounds)
            losses.append(loss.item())
        torch.save({"weights": weights, "descent": descent.state(), "rounds": number + 1}, content := io.BytesIO())
        write_atomically(path, content.getvalue())
        seconds, loss = time.monotonic() - started, np.mean(losses[: len(steps) // course.passes])
        print(f"{course.name}: round {number + 1} of {course.rounds}, loss {loss:.4f}, {seconds:.0f} s", flush=True)
    return {name: weight.detach().numpy() for name, weight in weights.items()}


def _prepared(course: Course, seeds: list[str]) -> Iterator[list[Lesson]]:
    if not seeds:
        return
    context = get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    context.Process(target=_prepare, args=(course.lessons, seeds, sender), daemon=True).start()
    sender.close()
    for _ in seeds:
        yield receiver.recv()


def _prepare(lessons: Callable[[Random], list[Lesson]], seeds: list[str], sender: Connection) -> None:
    """Sending waits for the receiver, so this stays one round ahead."""
    threadpool_limits(1)
    for seed in seeds:
        sender.send(lessons(Random(seed)))
