"""The two networks in PyTorch: their sizes, first weights and losses."""

from collections.abc import Mapping
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from strokeapp.models.formula.context.network import ContextNetwork, Operations
from strokeapp.models.formula.context.vocabulary import Link, token_size
from strokeapp.models.formula.strokes.geometry import BOX_FEATURES, PAIR_FEATURES, STROKE_FEATURES
from tools.formulas.synthesis.synthesiser import NO_PARENT
from tools.formulas.training.examples import IGNORED

TORCH = Operations(
    lambda values: values * torch.rsqrt(values.square().mean(-1, keepdim=True) + 1e-5),
    lambda logits: logits.softmax(-1),
    torch.relu,
    torch.log,
)

_NEVER = -1e4
_STROKE_LABEL_WEIGHT = 0.3
_BLINDED_SHARE, _SHAPE_NOISE = 0.06, 0.25
"""The symbol space has seen this ink, and is surer of it than of a stranger's. So its word is blurred, or withheld."""

Weights = dict[str, Tensor]
Batch = Mapping[str, Tensor]


class Sizes(NamedTuple):
    width: int
    blocks: int
    heads: int
    pair: int
    link: int


GROUPING, READING = Sizes(96, 3, 4, 24, 48), Sizes(144, 4, 6, 24, 64)


def first_grouping_weights(labels: int) -> Weights:
    return _trunk(GROUPING, STROKE_FEATURES, 1) | _linear("label", GROUPING.width, labels, 0.3)


def first_reading_weights(labels: int, dimensions: int) -> Weights:
    heads = _linear("label", READING.width, labels, 0.1) | _linear("unlinked", READING.width, len(Link) + 1, 0.1)
    evidence = {"evidence": 0.7 * torch.randn(labels, READING.width), "trust": torch.full((labels,), 0.8)}
    return _trunk(READING, token_size(dimensions), len(Link)) | heads | evidence


def _linear(name: str, inputs: int, outputs: int, gain: float = 1, bias: bool = True) -> Weights:
    weights = {name: torch.randn(inputs, outputs) * gain / inputs**0.5}
    return weights | ({f"{name}.bias": torch.zeros(outputs)} if bias else {})


def _trunk(sizes: Sizes, inputs: int, links: int) -> Weights:
    width = sizes.width
    weights = _linear("token.in", inputs, 2 * width, 1.4) | _linear("token.out", 2 * width, width)
    weights |= _linear("pair.in", PAIR_FEATURES, 64, 1.4) | _linear("pair.out", 64, sizes.pair)
    for block in range(sizes.blocks):
        for name in ("query", "key", "value", "gathered"):
            weights |= _linear(f"{block}.{name}", width, width, 0.5, bias=False)
        weights |= _linear(f"{block}.attraction", sizes.pair, sizes.heads, bias=False)
        weights |= _linear(f"{block}.whereabouts", sizes.heads * sizes.pair, width, 0.5, bias=False)
        weights |= _linear(f"{block}.feed.in", width, 2 * width) | _linear(f"{block}.feed.out", 2 * width, width, 0.5)
    weights |= _linear("link.own", width, sizes.link, 0.5) | _linear("link.other", width, sizes.link, 0.5, bias=False)
    return weights | _linear("link.pair", sizes.pair, sizes.link, bias=False) | _linear("link.out", sizes.link, links)


def grouping_loss(weights: Weights, batch: Batch) -> Tensor:
    network, present, owners = ContextNetwork(weights, TORCH), batch["present"], batch["owners"]
    logits, states = network.grouping(batch["tokens"], batch["pairs"], _NEVER * ~present)
    counted = (present[:, :, None] & present[:, None]).triu(1)
    same = (owners[:, :, None] == owners[:, None]).float()
    pairs = functional.binary_cross_entropy_with_logits(logits, same, counted.float(), reduction="sum")
    labels = _cross_entropy(network.linear("label", states), batch["labels"])
    return (2 * pairs + _STROKE_LABEL_WEIGHT * labels) / present.sum()


def reading_loss(weights: Weights, batch: Batch) -> Tensor:
    present, parents, links = batch["present"], batch["parents"], batch["links"]
    formulas, count = present.shape
    tokens, evidence = _blurred(batch["tokens"], batch["evidence"])
    verdicts = ContextNetwork(weights, TORCH).reading(tokens, evidence, batch["pairs"], _NEVER * ~present)
    possible = present[:, :, None] & present[:, None] & ~torch.eye(count, dtype=torch.bool)
    logits = verdicts.links + _NEVER * ~possible[..., None]

    choices = torch.cat([logits.flatten(2), verdicts.unlinked[..., -1:]], dim=2)
    chosen = torch.where(parents == NO_PARENT, count * len(Link), parents * len(Link) + links)
    of_children = _cross_entropy(choices, torch.where(parents < NO_PARENT, IGNORED, chosen))

    # The same logits from the parents' side: each link of a symbol leads to one child, or to none.
    offers = torch.cat([logits.permute(0, 2, 3, 1), verdicts.unlinked[..., :-1, None]], dim=3)
    children = torch.full((formulas, count, len(Link)), count)
    formula, child = torch.nonzero(parents >= 0, as_tuple=True)
    children[formula, parents[formula, child], links[formula, child]] = child
    is_whole = ((parents >= NO_PARENT) | ~present).all(dim=1, keepdim=True)
    of_parents = _cross_entropy(offers, torch.where((present & is_whole)[..., None], children, IGNORED))

    labels = _cross_entropy(verdicts.labels, batch["labels"], smoothing=0.01)
    return (labels + 0.7 * of_children + 0.5 * of_parents) / present.sum()


def _blurred(tokens: Tensor, evidence: Tensor) -> tuple[Tensor, Tensor]:
    seen = torch.rand(*tokens.shape[:2], 1) > _BLINDED_SHARE
    shapes, boxes = tokens[..., :-BOX_FEATURES], tokens[..., -BOX_FEATURES:]
    shapes = (shapes + _SHAPE_NOISE * torch.rand(*seen.shape) * torch.randn_like(shapes)) * seen
    evidence = evidence * torch.exp(0.7 * torch.randn_like(evidence))
    return torch.cat([shapes, boxes], dim=2), evidence / (evidence.sum(dim=2, keepdim=True) + 1e-9) * seen


def _cross_entropy(logits: Tensor, targets: Tensor, smoothing: float = 0) -> Tensor:
    return functional.cross_entropy(
        logits.flatten(0, -2), targets.flatten(), reduction="sum", label_smoothing=smoothing
    )
