"""A language model of formulas: an LSTM over their tokens, with an extra term for labels that have already occurred.

The tokens are the vocabulary's columns, then one per kind of link, then `close` and `end`. A formula is its symbols in
reading order. An inner row begins with its link's token and ends with `close`, and `Link.RIGHT`'s token is a wide gap.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link

INNER_LINKS = (Link.LEFT_SUP, Link.LEFT_SUB, Link.INDEX, Link.ABOVE, Link.BELOW, Link.INSIDE, Link.SUB, Link.SUP)
"""In the order in which a symbol's inner rows are read."""


class Marks(NamedTuple):
    """The tokens that stand for structure, after a vocabulary of this many labels."""

    labels: int

    def of(self, link: Link) -> int:
        return self.labels + link

    @property
    def gap(self) -> int:
        return self.of(Link.RIGHT)

    @property
    def close(self) -> int:
        return self.labels + len(Link)

    @property
    def end(self) -> int:
        """It also comes before the first token."""
        return self.close + 1


@dataclass(frozen=True, eq=False, slots=True)
class Prefix:
    """What the model keeps of the tokens so far."""

    probabilities: Floats
    """Of each token coming next."""
    gates: Floats
    """The hidden state's part in the next token's gates."""
    cells: Floats
    seen: Floats
    """For each token, 1 if it has occurred."""


@dataclass(frozen=True, eq=False)
class LanguageModel:
    weights: Mapping[str, Floats]
    """Their names are stored in model files. The LSTM's gates are in PyTorch's order: input, forget, cell, output."""

    @property
    def token_count(self) -> int:
        return len(self.weights["label.bias"])

    @property
    def baselines(self) -> Floats:
        """For each token, the log probability that says nothing for or against it."""
        return self.weights["baselines"]

    @cached_property
    def start(self) -> Prefix:
        """Before any token."""
        width, tokens = len(self.weights["recurrent"]), self.token_count
        empty = Prefix(*(np.zeros(size, dtype=np.float32) for size in (tokens, 4 * width, width, tokens)))
        return self.extended(empty, tokens - 1)

    def extended(self, prefix: Prefix, token: int) -> Prefix:
        # One tanh serves all four gates, since the logistic function is (1 + tanh(x / 2)) / 2.
        gates = np.tanh(prefix.gates + self._inputs[token]).reshape(4, -1)
        shares = 0.5 * gates + 0.5
        cells = shares[1] * prefix.cells + shares[0] * gates[2]
        seen = prefix.seen.copy()
        seen[token] = 1
        outputs = (shares[3] * np.tanh(cells)) @ self._from_hidden
        logits, repeats = outputs[gates.size :].reshape(2, -1)
        logits += self.weights["label.bias"] + seen * repeats
        odds = np.exp(logits - logits.max())
        return Prefix(odds / odds.sum(), outputs[: gates.size], cells, seen)

    @cached_property
    def _gate_scales(self) -> Floats:
        return np.repeat(np.array([0.5, 0.5, 1, 0.5], dtype=np.float32), len(self.weights["recurrent"]))

    @cached_property
    def _from_hidden(self) -> Floats:
        """Side by side, for one product: the next gates, each token's logit, and what a repeated token gains."""
        weights = self.weights
        repeats = weights["repeat.in"] @ weights["repeat.label"]
        return np.hstack([weights["recurrent"] * self._gate_scales, weights["label"], repeats])

    @cached_property
    def _inputs(self) -> Floats:
        """What each token adds to the gates."""
        return np.asarray(
            (self.weights["embedding"] @ self.weights["input"] + self.weights["input.bias"]) * self._gate_scales
        )
