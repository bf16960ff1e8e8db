"""The page network, written once for NumPy, which reads, and for PyTorch, which trains.

It is a graph network. In each block, every stroke gets a message from each of its neighbours, which depends on both
strokes and on how they lie. The names of the weights are stored in model files.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from strokeapp.models.formula.context import network
from strokeapp.models.formula.context.network import Array


class Operations(NamedTuple):
    """What the two libraries spell differently."""

    normalise: Callable[[Array], Array]
    rectify: Callable[[Array], Array]
    """It may overwrite its argument."""
    take_rows: Callable[[Array, Array], Array]


NUMPY = Operations(
    network.NUMPY.normalise, lambda values: np.maximum(values, 0, out=values), lambda rows, chosen: rows.take(chosen, 0)
)


class PageLogits(NamedTuple):
    kinds: Array
    """(n, kinds of region)."""
    links: Array
    """(neighbours, n): that a stroke and its neighbour are in one region."""
    states: Array
    """(n, width): the last hidden layer."""


@dataclass(frozen=True, eq=False)
class PageNetwork:
    weights: Mapping[str, Array]
    operations: Operations = NUMPY

    def logits(self, strokes: Array, neighbours: Array, pairs: Array) -> PageLogits:
        """The arguments are those of `PageFeatures`."""
        normalise = self.operations.normalise
        states = self._perceptron("stroke", strokes)
        pairs = self.operations.rectify(self.linear("pair", pairs.reshape(-1, pairs.shape[-1])))
        block = 0
        while f"{block}.own" in self.weights:
            messages = self._messages(str(block), normalise(states), neighbours, pairs)
            states = states + self.linear(f"{block}.gathered", self._pooled(block, messages))
            states = states + self._perceptron(f"{block}.feed", normalise(states))
            block += 1
        states = normalise(states)
        messages = self._messages("link", states, neighbours, pairs)
        links = self._perceptron("link", messages.reshape(len(pairs), -1)).reshape(neighbours.shape)
        return PageLogits(self.linear("kind.label", states), links, states)

    def linear(self, name: str, inputs: Array) -> Array:
        outputs = inputs @ self.weights[name]
        if (bias := self.weights.get(f"{name}.bias")) is not None:
            outputs += bias
        return outputs

    def _perceptron(self, name: str, inputs: Array) -> Array:
        return self.linear(f"{name}.out", self.operations.rectify(self.linear(f"{name}.in", inputs)))

    def _messages(self, name: str, states: Array, neighbours: Array, pairs: Array) -> Array:
        """Shape (neighbours, n, message width)."""
        messages = self.operations.take_rows(self.linear(f"{name}.other", states), neighbours.reshape(-1))
        messages += self.linear(f"{name}.pair", pairs)
        own = self.linear(f"{name}.own", states)
        return self.operations.rectify(messages.reshape(*neighbours.shape, -1) + own)

    def _pooled(self, block: int, messages: Array) -> Array:
        """A few weighted sums of each stroke's messages, side by side. The weights go by the neighbour's direction."""
        neighbours, count, width = messages.shape
        sums = self.weights[f"{block}.pooling"] @ messages.reshape(neighbours, -1)
        return sums.reshape(-1, count, width).swapaxes(0, 1).reshape(count, -1)
