"""Training the page network on one core. It is seeded, and can resume from a checkpoint after any epoch."""

import time
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple, Self

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.batch import starts_of
from strokeapp.engine.ink import REGION_KINDS
from strokeapp.models.formula.page.features import PAIR_FEATURES, STROKE_FEATURES, page_features
from strokeapp.models.formula.page.neighbours import NEIGHBOURS
from strokeapp.models.formula.page.network import Operations, PageNetwork
from strokeapp.models.formula.page.regions import FORMULA, MARK
from tools.formulas.training import networks
from tools.formulas.training.checkpoints import save_checkpoint, start_or_resume
from tools.formulas.training.networks import Weights, linear, set_up_torch
from tools.pages.dataset import PageDataset
from tools.pages.labelled_ink import SYMBOLS, UNKNOWN, LabelledInk

TORCH = Operations(networks.TORCH.normalise, torch.relu, lambda rows, chosen: rows.index_select(0, chosen))

_WIDTH, _FEED_WIDTH, _PAIR_WIDTH, _MESSAGE_WIDTH, _LINK_WIDTH, _SUMS, _BLOCKS = 96, 144, 32, 32, 48, 6, 6
_RATE, _EPOCHS, _PAGES_PER_EPOCH, _PASSES, _BATCH_STROKES = 3e-3, 80, 500, 2, 900
_LINK_WEIGHT, _SYMBOL_WEIGHT = 3.0, 0.35
_OTHER_LINK_WEIGHT, _BOUNDARY_WEIGHT = 0.25, 2.0
"""Of a pair that has no stroke of a formula, and of one between two formulas. Others have 1."""
_TYPICAL_REGION, _SIZE_WEIGHTS = 24, (0.6, 2)
"""The strokes of a small region count for more, since a short formula matters as much as a long one."""
_DROPPED_SHAPE_SHARE, _SHAPE_FEATURES = 0.04, 62
"""Some strokes lose their shape, so that their neighbours must say what they are."""


class Example(NamedTuple):
    """One page or several. The arrays about pairs have the neighbours as their first axis."""

    strokes: Floats
    kinds: Integers
    kind_weights: Floats
    symbols: Integers
    neighbours: Integers
    pairs: Floats
    is_linked: Floats
    link_weights: Floats

    @classmethod
    def of(cls, page: LabelledInk) -> Self:
        strokes, neighbours, pairs, _ = page_features(page.points, page.sizes)
        own, other = page.kinds, page.kinds[neighbours]
        is_linked = page.regions == page.regions[neighbours]
        weights = np.where((own == FORMULA) | (other == FORMULA), 1, _OTHER_LINK_WEIGHT)
        weights[(own == FORMULA) & (other == FORMULA) & ~is_linked] = _BOUNDARY_WEIGHT
        # The labels do not say which strokes are one mark.
        is_unknown = (own == UNKNOWN) | (other == UNKNOWN) | ((own == MARK) & (other == MARK) & ~is_linked)
        weights[is_unknown | (neighbours == np.arange(len(page)))] = 0
        region_sizes = np.bincount(page.regions)[page.regions]
        by_size = np.float32(np.sqrt(_TYPICAL_REGION / region_sizes).clip(*_SIZE_WEIGHTS))
        return cls(
            strokes, own, by_size, page.symbols, neighbours, pairs, np.float32(is_linked), np.float32(weights * by_size)
        )

    @classmethod
    def joined(cls, examples: Sequence["Example"]) -> Self:
        firsts = starts_of(np.array([len(each.kinds) for each in examples]))
        moved = [
            each._replace(neighbours=each.neighbours + first) for each, first in zip(examples, firsts, strict=True)
        ]
        axes = (0, 0, 0, 0, 1, 1, 1, 1)
        return cls(*(np.concatenate(arrays, axis) for arrays, axis in zip(zip(*moved, strict=True), axes, strict=True)))


def initial_weights() -> Weights:
    weights = linear("stroke.in", STROKE_FEATURES, 4 * _WIDTH, 1.4) | linear("stroke.out", 4 * _WIDTH, _WIDTH)
    weights |= linear("pair", PAIR_FEATURES, _PAIR_WIDTH, 1.4)
    for block in range(_BLOCKS):
        weights |= _message_weights(str(block), _MESSAGE_WIDTH)
        weights[f"{block}.pooling"] = (torch.randn(_SUMS, NEIGHBOURS) + 0.3) / NEIGHBOURS**0.5
        weights |= linear(f"{block}.gathered", _SUMS * _MESSAGE_WIDTH, _WIDTH, 0.5)
        weights |= linear(f"{block}.feed.in", _WIDTH, _FEED_WIDTH)
        weights |= linear(f"{block}.feed.out", _FEED_WIDTH, _WIDTH, 0.5)
    weights |= _message_weights("link", _LINK_WIDTH)
    weights |= linear("link.in", _LINK_WIDTH, _LINK_WIDTH // 2, 1.4) | linear("link.out", _LINK_WIDTH // 2, 1)
    return (
        weights
        | linear("kind.label", _WIDTH, len(REGION_KINDS), 0.3)
        | linear("symbol.label", _WIDTH, len(SYMBOLS), 0.3)
    )


def _message_weights(name: str, width: int) -> Weights:
    own, other = linear(f"{name}.own", _WIDTH, width, 0.6), linear(f"{name}.other", _WIDTH, width, 0.6, bias=False)
    return own | other | linear(f"{name}.pair", _PAIR_WIDTH, width, bias=False)


def train(dataset: PageDataset, seed: int, checkpoint: Path) -> PageNetwork:
    set_up_torch(seed)
    weights, optimiser, epochs_done = start_or_resume(checkpoint, initial_weights, _RATE)
    for epoch in range(epochs_done, _EPOCHS):
        started, random = time.process_time(), Random(f"{seed} {epoch}")
        torch.manual_seed(random.getrandbits(63))
        examples = [Example.of(dataset.sample(random)) for _ in range(_PAGES_PER_EPOCH)]
        batches, losses = [batch for _ in range(_PASSES) for batch in _batches(examples, random)], []
        for step, batch in enumerate(batches):
            parts = _losses(PageNetwork(weights, TORCH), Example(*map(torch.from_numpy, Example.joined(batch))))
            loss = parts @ torch.tensor([1, _LINK_WEIGHT, _SYMBOL_WEIGHT])
            optimiser.step(loss, progress=(epoch + step / len(batches)) / _EPOCHS)
            losses.append(parts.tolist())
        save_checkpoint(checkpoint, weights, optimiser, epoch + 1)
        # In the first pass the examples are new to the network.
        kinds, links, symbols = np.mean(losses[: len(losses) // _PASSES], axis=0)
        figures = f"kinds {kinds:.4f}, links {links:.4f}, symbols {symbols:.3f}"
        print(f"epoch {epoch + 1} of {_EPOCHS}, losses: {figures}, {time.process_time() - started:.0f} s", flush=True)
    return PageNetwork({name: weight.detach().numpy() for name, weight in weights.items()})


def _batches(examples: list[Example], random: Random) -> list[list[Example]]:
    batches: list[list[Example]] = [[]]
    for example in random.sample(examples, len(examples)):
        if sum(len(each.kinds) for each in batches[-1]) >= _BATCH_STROKES:
            batches.append([])
        batches[-1].append(example)
    return batches


def _losses(network: PageNetwork, batch: Example) -> Tensor:
    """Of kinds, links and symbols."""
    is_dropped = torch.rand(len(batch.kinds)) < _DROPPED_SHAPE_SHARE
    batch.strokes[is_dropped, :_SHAPE_FEATURES] = 0
    logits = network.logits(batch.strokes, batch.neighbours, batch.pairs)
    symbol_logits = network.linear("symbol.label", logits.states)
    kinds = functional.cross_entropy(logits.kinds, batch.kinds, ignore_index=UNKNOWN, reduction="none")
    symbols = functional.cross_entropy(symbol_logits, batch.symbols, ignore_index=UNKNOWN, reduction="none")
    links = functional.binary_cross_entropy_with_logits(logits.links, batch.is_linked, batch.link_weights)
    return torch.stack([(kinds * batch.kind_weights).mean(), links, symbols.mean()])
