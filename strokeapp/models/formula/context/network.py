"""The two context networks, written once for NumPy, which reads, and for PyTorch, which trains.

Both are transformers over a set of tokens. The features of each pair of tokens bias their attention, and are passed
on with the values. The grouping network scores which strokes form a symbol. The reading network scores each symbol's
label and its link to a parent. The names of the weights are stored in model files.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from strokeapp.engine.arrays import Floats

Array: TypeAlias = Any
"""A NumPy array or a PyTorch tensor."""

MIN_EVIDENCE = 1e-4


class Operations(NamedTuple):
    """What the two libraries spell differently. `normalise` and `softmax` work along the last axis."""

    normalise: Callable[[Array], Array]
    softmax: Callable[[Array], Array]
    rectify: Callable[[Array], Array]
    log: Callable[[Array], Array]


def _normalise(values: Floats) -> Floats:
    squares = np.einsum("...i,...i->...", values, values)[..., None]
    return np.asarray(values / np.sqrt(squares / values.shape[-1] + 1e-5))


def softmax(logits: Floats) -> Floats:
    weights = np.exp(np.maximum(logits - logits.max(axis=-1, keepdims=True), -60))
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


NUMPY = Operations(_normalise, softmax, lambda values: np.maximum(values, 0), np.log)


class Logits(NamedTuple):
    """The reading network's output, for b formulas of n symbols."""

    labels: Array
    """(b, n, labels)."""
    links: Array
    """(b, child, parent, kinds of link)."""
    unlinked: Array
    """(b, n, kinds of link + 1): that a symbol has no child of each kind, and last that it has no parent."""


class Hidden(NamedTuple):
    """A network's last hidden layers, from which its logits are linear."""

    tokens: Array
    """(b, n, width)."""
    pairs: Array
    """(b, n, n, width)."""


@dataclass(frozen=True, eq=False)
class ContextNetwork:
    weights: Mapping[str, Array]
    operations: Operations = NUMPY

    def grouping(self, strokes: Array, pairs: Array, padding: Array | None = None) -> tuple[Array, Array]:
        """Logits that each two strokes are of one symbol (b, n, n), and the strokes' states."""
        hidden = self.grouping_features(strokes, pairs, padding)
        return self.grouping_logits(hidden), hidden.tokens

    def grouping_features(self, strokes: Array, pairs: Array, padding: Array | None = None) -> Hidden:
        return self._hidden(self._perceptron("token", strokes), pairs, padding)

    def grouping_logits(self, hidden: Hidden) -> Array:
        logits = self.linear("link.out", hidden.pairs)[..., 0]
        return logits + logits.swapaxes(1, 2)

    def reading(self, symbols: Array, evidence: Array, pairs: Array, padding: Array | None = None) -> Logits:
        """`evidence` is each label's score by the cluster centres, which the context then corrects."""
        return self.reading_logits(self.reading_features(symbols, evidence, pairs, padding), evidence)

    def reading_features(self, symbols: Array, evidence: Array, pairs: Array, padding: Array | None = None) -> Hidden:
        tokens = self._perceptron("token", symbols) + evidence**0.5 @ self.weights["evidence"]
        return self._hidden(tokens, pairs, padding)

    def reading_logits(self, hidden: Hidden, evidence: Array) -> Logits:
        from_centres = self.weights["trust"] * self.operations.log(evidence + MIN_EVIDENCE)
        labels = from_centres + self.linear("label", hidden.tokens)
        return Logits(labels, self.linear("link.out", hidden.pairs), self.linear("unlinked", hidden.tokens))

    def linear(self, name: str, inputs: Array) -> Array:
        weights = self.weights[name]
        outputs = inputs.reshape(-1, len(weights)) @ weights
        if (bias := self.weights.get(f"{name}.bias")) is not None:
            outputs += bias
        return outputs.reshape(*inputs.shape[:-1], -1)

    def _perceptron(self, name: str, inputs: Array) -> Array:
        return self.linear(f"{name}.out", self.operations.rectify(self.linear(f"{name}.in", inputs)))

    def _context(self, states: Array, pairs: Array, padding: Array | None) -> tuple[Array, Array]:
        """`padding` (b, n) is very negative where a formula has no token, and else 0."""
        normalise, pairs = self.operations.normalise, self._perceptron("pair", pairs)
        block = 0
        while f"{block}.query" in self.weights:
            states = states + self._attention(block, normalise(states), pairs, padding)
            states = states + self._perceptron(f"{block}.feed", normalise(states))
            block += 1
        return normalise(states), pairs

    def _attention(self, block: int, states: Array, pairs: Array, padding: Array | None) -> Array:
        biases = self.linear(f"{block}.attraction", pairs)
        formulas, count, _, heads = biases.shape
        queries, keys, values = (
            self.linear(f"{block}.{name}", states).reshape(formulas, count, heads, -1).swapaxes(1, 2)
            for name in ("query", "key", "value")
        )
        logits = queries @ keys.swapaxes(2, 3) / math.sqrt(keys.shape[3]) + biases.swapaxes(2, 3).swapaxes(1, 2)
        attention = self.operations.softmax(logits if padding is None else logits + padding[:, None, None])
        attended_values = (attention @ values).swapaxes(1, 2).reshape(formulas, count, -1)
        attended_pairs = (attention.swapaxes(1, 2) @ pairs).reshape(formulas, count, -1)
        return self.linear(f"{block}.gathered", attended_values) + self.linear(f"{block}.whereabouts", attended_pairs)

    def _hidden(self, tokens: Array, pairs: Array, padding: Array | None) -> Hidden:
        states, pairs = self._context(tokens, pairs, padding)
        with_own = self.linear("link.pair", pairs) + self.linear("link.own", states)[:, :, None]
        return Hidden(states, self.operations.rectify(with_own + self.linear("link.other", states)[:, None]))
