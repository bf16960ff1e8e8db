"""The losses of the two networks, per token of a batch of b formulas with up to n tokens each."""

from collections.abc import Mapping

import torch
from torch import Tensor
from torch.nn import functional

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.network import ContextNetwork
from strokeapp.models.formula.strokes.geometry import BOX_FEATURES
from tools.formulas.annotated_formula import NO_PARENT, UNKNOWN_PARENT
from tools.formulas.training.examples import IGNORED
from tools.formulas.training.networks import TORCH, Weights

_MASKED = -1e4
"""Added to the logits of what is impossible."""
_PAIR_WEIGHT, _STROKE_LABEL_WEIGHT = 2, 0.3
_PARENT_WEIGHT, _CHILD_WEIGHT = 0.7, 0.5
_LABEL_SMOOTHING = 0.01
_SHAPE_DROPOUT, _SHAPE_NOISE, _EVIDENCE_NOISE = 0.06, 0.25, 0.7

TensorBatch = Mapping[str, Tensor]


def grouping_loss(weights: Weights, batch: TensorBatch) -> Tensor:
    """Score whether each two strokes are of one symbol, and as an auxiliary task each stroke's label."""
    network, present, owners = ContextNetwork(weights, TORCH), batch["present"], batch["owners"]
    logits, states = network.grouping(batch["tokens"], batch["pairs"], _MASKED * ~present)
    counted = _both_present(present).triu(1).float()
    same_symbol = (owners[:, :, None] == owners[:, None]).float()
    pair_loss = functional.binary_cross_entropy_with_logits(logits, same_symbol, counted, reduction="sum")
    label_loss = _cross_entropy(network.linear("label", states), batch["labels"])
    return (_PAIR_WEIGHT * pair_loss + _STROKE_LABEL_WEIGHT * label_loss) / present.sum()


def reading_loss(weights: Weights, batch: TensorBatch) -> Tensor:
    """Score each symbol's label, its choice of a parent, and its choice of a child for each kind of link."""
    present = batch["present"]
    tokens, evidence = _with_noise(batch["tokens"], batch["evidence"])
    logits = ContextNetwork(weights, TORCH).reading(tokens, evidence, batch["pairs"], _MASKED * ~present)
    is_itself = torch.eye(present.shape[1], dtype=torch.bool)
    is_possible = _both_present(present) & ~is_itself
    link_logits = logits.links + _MASKED * ~is_possible[..., None]

    parent_loss = _parent_loss(link_logits, logits.unlinked[..., -1:], batch)
    child_loss = _child_loss(link_logits, logits.unlinked[..., :-1], batch)
    label_loss = _cross_entropy(logits.labels, batch["labels"], _LABEL_SMOOTHING)
    return (label_loss + _PARENT_WEIGHT * parent_loss + _CHILD_WEIGHT * child_loss) / present.sum()


def _parent_loss(link_logits: Tensor, no_parent_logits: Tensor, batch: TensorBatch) -> Tensor:
    """Each symbol chooses one pair of a parent and a kind of link, or no parent."""
    parents, links = batch["parents"], batch["links"]
    choices = torch.cat([link_logits.flatten(2), no_parent_logits], dim=2)  # (b, n, n × kinds + 1)
    no_parent = choices.shape[2] - 1
    targets = torch.where(parents == NO_PARENT, no_parent, parents * len(Link) + links)
    is_ignored = (parents == UNKNOWN_PARENT) | ~batch["present"]
    return _cross_entropy(choices, torch.where(is_ignored, IGNORED, targets))


def _child_loss(link_logits: Tensor, no_child_logits: Tensor, batch: TensorBatch) -> Tensor:
    """For each kind of link, each symbol chooses one child or none. Formulas with an unknown parent are skipped."""
    present, parents, links = batch["present"], batch["parents"], batch["links"]
    choices = torch.cat([link_logits.permute(0, 2, 3, 1), no_child_logits[..., None]], dim=3)  # (b, n, kinds, n + 1)
    no_child = choices.shape[3] - 1
    targets = torch.full(choices.shape[:3], no_child)
    formula, child = torch.nonzero(parents >= 0, as_tuple=True)
    targets[formula, parents[formula, child], links[formula, child]] = child
    is_complete = ((parents != UNKNOWN_PARENT) | batch["is_stray"]).all(dim=1, keepdim=True)
    is_counted = present & is_complete
    return _cross_entropy(choices, torch.where(is_counted[..., None], targets, IGNORED))


def _with_noise(tokens: Tensor, evidence: Tensor) -> tuple[Tensor, Tensor]:
    """Add noise to what the symbol model says about each symbol, and sometimes drop it altogether.

    That model was trained on this ink, so it is more confident here than on the ink of a new writer.
    """
    is_kept = torch.rand(*tokens.shape[:2], 1) > _SHAPE_DROPOUT
    shapes, boxes = tokens[..., :-BOX_FEATURES], tokens[..., -BOX_FEATURES:]
    deviations = _SHAPE_NOISE * torch.rand(*is_kept.shape)
    shapes = shapes + deviations * torch.randn_like(shapes)
    evidence = evidence * torch.exp(_EVIDENCE_NOISE * torch.randn_like(evidence))
    evidence = evidence / (evidence.sum(dim=2, keepdim=True) + 1e-9)
    return torch.cat([shapes * is_kept, boxes], dim=2), evidence * is_kept


def _both_present(present: Tensor) -> Tensor:
    return present[:, :, None] & present[:, None]


def _cross_entropy(logits: Tensor, targets: Tensor, smoothing: float = 0) -> Tensor:
    return functional.cross_entropy(
        logits.flatten(0, -2), targets.flatten(), reduction="sum", label_smoothing=smoothing
    )
