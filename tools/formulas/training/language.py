"""Training the language model on typed formulas."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from random import Random

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.language_model import Marks
from tools.formulas.training.buckets import buckets_by_length
from tools.formulas.training.checkpoints import save_checkpoint, start_or_resume
from tools.formulas.training.examples import IGNORED
from tools.formulas.training.networks import Weights, linear, set_up_torch
from tools.formulas.training.token_sequences import TokenSequences

EPOCHS = 20
_WIDTH, _EMBEDDING_WIDTH, _REPEAT_RANK = 256, 64, 12
_RATE, _FORMULAS_PER_EPOCH, _TOKENS_PER_BATCH = 5e-3, 36_000, 2500
_DROPOUT, _LENGTH_JITTER = 0.08, 0.15
_MISREAD_SHARE = 0.02
"""Of the labels in the input, so that one wrong label does not spoil the rest of the formula."""


def train_language_model(text: TokenSequences, seed: int, checkpoints: Path, epochs: int = EPOCHS) -> dict[str, Floats]:
    """Return the weights of a `LanguageModel`."""
    set_up_torch(seed)
    path, marks = checkpoints / "language.checkpoint", text.marks
    weights, optimiser, epochs_done = start_or_resume(path, lambda: _initial_weights(marks.end + 1), _RATE)
    for epoch in range(epochs_done, epochs):
        random, started, losses = Random(f"{seed} language {epoch}"), time.monotonic(), []
        torch.manual_seed(random.getrandbits(63))
        steps = list(_batches(text.sample(_FORMULAS_PER_EPOCH, random), random))
        for step, targets in enumerate(steps):
            logits = next_token_logits(weights, _misread(_inputs(targets, marks), marks), _DROPOUT)
            loss = functional.cross_entropy(logits.flatten(0, 1), targets.flatten())
            optimiser.step(loss, progress=(epoch + step / len(steps)) / epochs)
            losses.append(loss.item())
        save_checkpoint(path, weights, optimiser, epoch + 1)
        seconds = time.monotonic() - started
        print(f"language: epoch {epoch + 1} of {epochs}, loss {np.mean(losses):.4f}, {seconds:.0f} s", flush=True)
    arrays = {name: weight.detach().numpy() for name, weight in weights.items()}
    return arrays | {"baselines": _baselines(weights, text, Random(seed))}


def next_token_logits(weights: Mapping[str, Tensor], inputs: Tensor, dropout: float = 0) -> Tensor:
    """From tokens (length, formulas) to logits (length, formulas, tokens)."""
    bias, start = weights["input.bias"], torch.zeros(1, inputs.shape[1], len(weights["recurrent"]))
    layer = [weights["input"].T.contiguous(), weights["recurrent"].T.contiguous(), bias, torch.zeros_like(bias)]
    embedded = functional.embedding(inputs, weights["embedding"])
    # The arguments after the layer: has biases, layers, dropout, training, bidirectional, batch first.
    hidden, *_ = torch.lstm(embedded, (start, start), layer, True, 1, 0.0, True, False, False)
    hidden = functional.dropout(hidden, dropout)
    seen = (
        torch.zeros(*inputs.shape, len(weights["embedding"])).scatter_(2, inputs[..., None], 1).cumsum_(0).clamp_(max=1)
    )
    repeats = hidden @ weights["repeat.in"] @ weights["repeat.label"]
    return torch.addcmul(functional.linear(hidden, weights["label"].T, weights["label.bias"]), seen, repeats)


def _initial_weights(tokens: int) -> Weights:
    weights = {"embedding": torch.randn(tokens, _EMBEDDING_WIDTH)}
    weights |= linear("input", _EMBEDDING_WIDTH, 4 * _WIDTH, gain=0.7)
    weights |= linear("recurrent", _WIDTH, 4 * _WIDTH, gain=0.7, bias=False)
    weights |= linear("label", _WIDTH, tokens, gain=0.5)
    weights |= linear("repeat.in", _WIDTH, _REPEAT_RANK, bias=False)
    weights["repeat.label"] = torch.full((_REPEAT_RANK, tokens), 0.2) + 0.1 * torch.randn(_REPEAT_RANK, tokens)
    weights["input.bias"][_WIDTH : 2 * _WIDTH] = 1  # The forget gate starts open.
    return weights


def _inputs(targets: Tensor, marks: Marks) -> Tensor:
    return functional.pad(targets[:-1].clamp(min=0), (0, 0, 1, 0), value=marks.end)


def _misread(inputs: Tensor, marks: Marks) -> Tensor:
    others = inputs.flatten()[torch.randperm(inputs.numel())].view_as(inputs)
    is_replaced = (torch.rand(inputs.shape) < _MISREAD_SHARE) & (inputs < marks.labels) & (others < marks.labels)
    return torch.where(is_replaced, others, inputs)


def _batches(sequences: list[Sequence[int]], random: Random) -> Iterator[Tensor]:
    """Yield tokens of shape (length, formulas), from formulas of similar length."""
    for bucket in buckets_by_length(sequences, len, random, jitter=_LENGTH_JITTER, max_tokens=_TOKENS_PER_BATCH):
        tokens = np.full((max(map(len, bucket)), len(bucket)), IGNORED)
        for column, sequence in enumerate(bucket):
            tokens[: len(sequence), column] = sequence
        yield torch.from_numpy(tokens)


@torch.no_grad()
def _baselines(weights: Weights, text: TokenSequences, random: Random) -> Floats:
    """A label's baseline is its log frequency. A mark's is its mean log probability, so structure gains nothing."""
    size = text.marks.end + 1
    counts, sums = np.ones(size), np.full(size, -math.log(size))
    for targets in _batches(text.sample(_FORMULAS_PER_EPOCH, random), random):
        logits = next_token_logits(weights, _inputs(targets, text.marks)).flatten(0, 1)
        losses = functional.cross_entropy(logits, targets.flatten(), reduction="none").numpy()
        tokens = targets.flatten().numpy()
        counts += np.bincount(tokens[tokens >= 0], minlength=size)
        sums -= np.bincount(tokens[tokens >= 0], losses[tokens >= 0], minlength=size)
    is_label = np.arange(size) < text.marks.labels
    return np.where(is_label, np.log(counts / counts.sum()), sums / counts).astype(np.float32)
