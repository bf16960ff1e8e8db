"""Gradient descent, for the learned space and for centres."""

from collections.abc import Sequence

import numpy as np

from strokeapp.engine.arrays import Floats

_WARM_UP = 0.05
_BETA_1, _BETA_2 = 0.9, 0.99


class Weight:
    """An array to be learned, with the gradient of the loss."""

    def __init__(self, value: Floats, decays: bool = False) -> None:
        self.value, self.decays = value, decays
        self.gradient: Floats = np.zeros_like(value)


class AdamW:
    """Loshchilov and Hutter's AdamW, with a short linear warm-up and then a linear decay to 0."""

    def __init__(self, weights: Sequence[Weight], steps: int, rate: float, decay: float = 0) -> None:
        self._state = [(weight, np.zeros_like(weight.value), np.zeros_like(weight.value)) for weight in weights]
        self._steps, self._rate, self._decay = steps, rate, decay
        self._done = 0

    def step(self) -> None:
        """Uses up the gradients: their arrays serve as scratch space."""
        self._done += 1
        along = (self._done - 0.5) / self._steps
        rate = self._rate * min(along / _WARM_UP, (1 - along) / (1 - _WARM_UP))
        unbiased = (1 - _BETA_1) / (1 - _BETA_1**self._done) * ((1 - _BETA_2**self._done) / (1 - _BETA_2)) ** 0.5
        for weight, total, squares in self._state:
            scratch = weight.gradient
            total *= _BETA_1
            total += scratch
            scratch *= scratch
            # The floor keeps an idle weight's squares from decaying into denormals, which are very slow.
            scratch += 1e-16
            squares *= _BETA_2
            squares += scratch
            np.divide(total, np.sqrt(squares, out=scratch), out=scratch)
            scratch *= rate * unbiased
            if weight.decays:
                weight.value *= 1 - rate * self._decay
            weight.value -= scratch
