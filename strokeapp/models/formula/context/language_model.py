"""A language model of formulas: an LSTM over their tokens, with an extra term for labels that have already occurred.

The tokens are the vocabulary's columns, then one per kind of link, then `close` and `end`. A formula is its symbols in
reading order. An inner row begins with its link's token and ends with `close`, and `Link.RIGHT`'s token is a wide gap.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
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


class History(NamedTuple):
    """What the model keeps of some token sequences, one per row."""

    hidden: Floats
    cells: Floats
    seen: Floats
    """Shape (n, tokens): 1 where the token has occurred."""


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
    def start(self) -> History:
        """One row, before any token."""
        zeros = np.zeros((1, len(self.weights["recurrent"])), dtype=np.float32)
        empty = History(zeros, zeros, np.zeros((1, self.token_count), dtype=np.float32))
        return self.extended(empty, np.array([0]), np.array([self.token_count - 1]))

    def extended(self, history: History, rows: Integers, tokens: Integers) -> History:
        """These rows of `history`, each followed by one token."""
        # One tanh serves all four gates, since the logistic function is (1 + tanh(x / 2)) / 2.
        gates = np.tanh(history.hidden[rows] @ self._recurrent + self._inputs[tokens]).reshape(len(rows), 4, -1)
        shares = 0.5 * gates + 0.5
        cells = shares[:, 1] * history.cells[rows] + shares[:, 0] * gates[:, 2]
        seen = history.seen[rows]
        seen[np.arange(len(rows)), tokens] = 1
        return History(shares[:, 3] * np.tanh(cells), cells, seen)

    def probabilities(self, history: History) -> Floats:
        """Of each token coming next. Shape (n, tokens)."""
        weights = self.weights
        logits = history.hidden @ weights["label"] + weights["label.bias"]
        logits += history.seen * (history.hidden @ weights["repeat.in"] @ weights["repeat.label"])
        odds = np.exp(logits - logits.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))

    @cached_property
    def _gate_scales(self) -> Floats:
        return np.repeat(np.array([0.5, 0.5, 1, 0.5], dtype=np.float32), len(self.weights["recurrent"]))

    @cached_property
    def _recurrent(self) -> Floats:
        return np.ascontiguousarray(self.weights["recurrent"] * self._gate_scales)

    @cached_property
    def _inputs(self) -> Floats:
        """What each token adds to the gates."""
        return np.asarray(
            (self.weights["embedding"] @ self.weights["input"] + self.weights["input.bias"]) * self._gate_scales
        )
