"""Gradient descent for the formula networks: Jordan and others' Muon for inner matrices, and AdamW for the rest."""

from typing import Any

import torch
from torch import Tensor

from tools.formulas.training.networks import Weights

_MOMENTUM, _DECAY = 0.93, 0.03
_WARM_UP, _COOLING = 0.02, 0.7
_OUTER = ("label", "evidence", "unlinked", "link.out", "attraction")
_QUINTIC = (3.4445, -4.7750, 2.0315)
"""Each pass of this odd polynomial moves all singular values towards 1."""


class Descent:
    """PyTorch's own Muon computes in bfloat16, which most processors only emulate."""

    def __init__(self, weights: Weights, rate: float) -> None:
        self._weights, self._rate = weights, rate
        inner = [name for name, weight in weights.items() if weight.ndim == 2 and not name.endswith(_OUTER)]
        self._momenta = {name: torch.zeros_like(weights[name]) for name in inner}
        others = [weight for name, weight in weights.items() if name not in inner]
        self._adam = torch.optim.AdamW(others, rate, (0.9, 0.98), weight_decay=0, fused=True)

    def step(self, loss: Tensor, progress: float) -> None:
        """`progress` runs from 0 to 1 over the training."""
        rate = self._rate * min(progress / _WARM_UP + 0.01, 1, (1 - progress) / _COOLING + 0.005)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(self._weights.values(), 1.0)
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        with torch.no_grad():
            for name, momentum in self._momenta.items():
                weight = self._weights[name]
                momentum.lerp_(weight.grad, 1 - _MOMENTUM)
                direction = _orthogonal(weight.grad.lerp(momentum, _MOMENTUM))
                # Scaled to the size of a typical step of Adam, so that one rate serves both.
                weight.mul_(1 - rate * _DECAY).sub_(direction, alpha=rate * 0.2 * max(weight.shape) ** 0.5)
        for weight in self._weights.values():
            weight.grad = None

    def state(self) -> dict[str, Any]:
        return {"momenta": self._momenta, "adam": self._adam.state_dict()}

    def restore(self, state: dict[str, Any]) -> None:
        self._momenta = state["momenta"]
        self._adam.load_state_dict(state["adam"])


def _orthogonal(matrix: Tensor) -> Tensor:
    if len(matrix) > matrix.shape[1]:
        return _orthogonal(matrix.T).T
    linear, cubic, quintic = _QUINTIC
    matrix = matrix / (matrix.norm() + 1e-9)
    for _ in range(4):
        square = matrix @ matrix.T
        matrix = torch.addmm(
            matrix, torch.addmm(square, square, square, beta=cubic, alpha=quintic), matrix, beta=linear
        )
    return matrix
