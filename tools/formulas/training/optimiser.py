"""The networks' optimiser: Muon (Jordan and others) for hidden matrices, and AdamW for the rest."""

from typing import Any

import torch
from torch import Tensor

from tools.formulas.training.networks import Weights

_MOMENTUM, _WEIGHT_DECAY, _ADAM_BETAS, _MAX_GRADIENT_NORM = 0.93, 0.03, (0.9, 0.98), 1.0
_WARM_UP, _COOL_DOWN = 0.02, 0.7
"""The shares of the training during which the learning rate rises and falls."""
_FIRST_RATE_FACTOR, _LAST_RATE_FACTOR = 0.01, 0.005
_ADAM_MATRICES = ("label", "embedding", "evidence", "unlinked", "link.out", "attraction")
"""The endings of the names of embeddings and output layers."""
_ADAM_STEP_RMS = 0.2
"""Muon's steps are scaled to the size of a typical step of Adam, so that one learning rate serves both."""
_NEWTON_SCHULZ_STEPS, _NEWTON_SCHULZ_COEFFICIENTS = 4, (3.4445, -4.7750, 2.0315)
"""Each application of this odd polynomial moves all singular values towards 1."""


class MuonWithAdamW:
    """PyTorch's own Muon is not used, because it computes in bfloat16, which most processors only emulate."""

    def __init__(self, weights: Weights, rate: float) -> None:
        self._weights, self._rate = weights, rate
        hidden = [name for name, weight in weights.items() if weight.ndim == 2 and not name.endswith(_ADAM_MATRICES)]
        self._momenta = {name: torch.zeros_like(weights[name]) for name in hidden}
        others = [weight for name, weight in weights.items() if name not in hidden]
        self._adam = torch.optim.AdamW(others, rate, _ADAM_BETAS, weight_decay=0, fused=True)

    def step(self, loss: Tensor, progress: float) -> None:
        """`progress` runs from 0 to 1 over the training."""
        rate = self._rate * _rate_factor(progress)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(self._weights.values(), _MAX_GRADIENT_NORM)
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        self._muon_step(rate)
        for weight in self._weights.values():
            weight.grad = None

    def state(self) -> dict[str, Any]:
        return {"momenta": self._momenta, "adam": self._adam.state_dict()}

    def restore(self, state: dict[str, Any]) -> None:
        self._momenta = state["momenta"]
        self._adam.load_state_dict(state["adam"])

    @torch.no_grad()
    def _muon_step(self, rate: float) -> None:
        for name, momentum in self._momenta.items():
            weight = self._weights[name]
            momentum.lerp_(weight.grad, 1 - _MOMENTUM)
            nesterov = weight.grad.lerp(momentum, _MOMENTUM)
            weight.mul_(1 - rate * _WEIGHT_DECAY)
            weight.sub_(_orthogonalised(nesterov), alpha=rate * _ADAM_STEP_RMS * max(weight.shape) ** 0.5)


def _rate_factor(progress: float) -> float:
    rising = progress / _WARM_UP + _FIRST_RATE_FACTOR
    falling = (1 - progress) / _COOL_DOWN + _LAST_RATE_FACTOR
    return min(rising, 1, falling)


def _orthogonalised(matrix: Tensor) -> Tensor:
    if len(matrix) > matrix.shape[1]:
        return _orthogonalised(matrix.T).T
    linear, cubic, quintic = _NEWTON_SCHULZ_COEFFICIENTS
    matrix = matrix / (matrix.norm() + 1e-9)
    for _ in range(_NEWTON_SCHULZ_STEPS):
        gram = matrix @ matrix.T
        higher_terms = torch.addmm(gram, gram, gram, beta=cubic, alpha=quintic)
        matrix = torch.addmm(matrix, higher_terms, matrix, beta=linear)
    return matrix
