"""The two networks in PyTorch: their operations, sizes and initial weights. `ContextNetwork` has the forward pass."""

from typing import NamedTuple

import torch
from torch import Tensor

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.network import Operations
from strokeapp.models.formula.context.vocabulary import token_size
from strokeapp.models.formula.strokes.geometry import PAIR_FEATURES, STROKE_FEATURES

TORCH = Operations(
    lambda values: values * torch.rsqrt(values.square().mean(-1, keepdim=True) + 1e-5),
    lambda logits: logits.softmax(-1),
    torch.relu,
    torch.log,
)

Weights = dict[str, Tensor]


class TransformerSizes(NamedTuple):
    width: int
    blocks: int
    heads: int
    pair_width: int
    link_width: int


_GROUPING = TransformerSizes(width=96, blocks=3, heads=4, pair_width=24, link_width=48)
_READING = TransformerSizes(width=144, blocks=4, heads=6, pair_width=24, link_width=64)
_PAIR_HIDDEN_WIDTH = 64
_RELU_GAIN, _BRANCH_GAIN = 1.4, 0.5
_EVIDENCE_DEVIATION, _INITIAL_TRUST = 0.7, 0.8


def set_up_torch(seed: int) -> None:
    """On one core. Denormal numbers are flushed to zero, because they are very slow to compute with."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)


def initial_grouping_weights(labels: int) -> Weights:
    return _transformer(_GROUPING, STROKE_FEATURES, links=1) | linear("label", _GROUPING.width, labels, gain=0.3)


def initial_reading_weights(labels: int, dimensions: int) -> Weights:
    """`dimensions` is that of the symbol model's space."""
    width = _READING.width
    heads = linear("label", width, labels, gain=0.1) | linear("unlinked", width, len(Link) + 1, gain=0.1)
    evidence = {
        "evidence": _EVIDENCE_DEVIATION * torch.randn(labels, width),
        "trust": torch.full((labels,), _INITIAL_TRUST),
    }
    return _transformer(_READING, token_size(dimensions), links=len(Link)) | heads | evidence


def linear(name: str, inputs: int, outputs: int, gain: float = 1, bias: bool = True) -> Weights:
    weights = {name: torch.randn(inputs, outputs) * gain / inputs**0.5}
    return weights | ({f"{name}.bias": torch.zeros(outputs)} if bias else {})


def _transformer(sizes: TransformerSizes, inputs: int, links: int) -> Weights:
    """The names of the weights are stored in model files."""
    width, blocks, heads, pair_width, link_width = sizes
    weights = linear("token.in", inputs, 2 * width, _RELU_GAIN)
    weights |= linear("token.out", 2 * width, width)
    weights |= linear("pair.in", PAIR_FEATURES, _PAIR_HIDDEN_WIDTH, _RELU_GAIN)
    weights |= linear("pair.out", _PAIR_HIDDEN_WIDTH, pair_width)
    for block in range(blocks):
        for name in ("query", "key", "value", "gathered"):
            weights |= linear(f"{block}.{name}", width, width, _BRANCH_GAIN, bias=False)
        weights |= linear(f"{block}.attraction", pair_width, heads, bias=False)
        weights |= linear(f"{block}.whereabouts", heads * pair_width, width, _BRANCH_GAIN, bias=False)
        weights |= linear(f"{block}.feed.in", width, 2 * width)
        weights |= linear(f"{block}.feed.out", 2 * width, width, _BRANCH_GAIN)
    weights |= linear("link.own", width, link_width, _BRANCH_GAIN)
    weights |= linear("link.other", width, link_width, _BRANCH_GAIN, bias=False)
    weights |= linear("link.pair", pair_width, link_width, bias=False)
    return weights | linear("link.out", link_width, links)
