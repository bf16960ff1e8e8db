"""Beam search over labels with the language model, for several readings of the same ink at once.

The weights were chosen on held-out notebook writers and the validation formulas.
"""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.language_model import INNER_LINKS, LanguageModel, Marks
from strokeapp.models.formula.search.linking import LinkTree

_LANGUAGE_WEIGHT = 0.45
_UNEXPECTED_SHARE = 0.08
"""The share of tokens that are assumed not to depend on their context. It bounds the cost of an unusual one."""
_FREQUENCY_WEIGHT = 0.15
"""The reading network has learned most of how common each label is."""
_TYPICAL_LOG_FREQUENCY, _LABEL_COST = -4.0, 0.2
"""These keep a reading from gaining or losing by its number of symbols."""
_LABELS_TRIED, _MAX_ROWS, _BEAM = 6, 14, 5.5
"""A hypothesis is dropped when it falls this many logits behind the best one of its reading."""
_NEVER = -1e4


class Reading(NamedTuple):
    """A tree whose labels are still open."""

    tree: LinkTree
    probabilities: Floats
    """Shape (symbols, vocabulary)."""
    apart: Container[int]
    """The symbols that come after a wide gap."""


class _Slots(NamedTuple):
    """The choices at each step of each reading. The arrays have shape (steps, readings, choices)."""

    symbols: list[list[int]]
    """For each reading and step, the symbol, or −1 for a mark."""
    tokens: Integers
    scores: Floats
    weights: Floats
    """Of the language model. It is 0 after a reading's end."""


class _Step(NamedTuple):
    readings: Integers
    """For each hypothesis before this step."""
    margins: Floats
    """Shape (hypotheses, choices): how far each lies behind the best of its reading."""
    kept: Integers
    """The flat indices of those that are the next step's hypotheses."""


class LabelSearch:
    def __init__(self, language: LanguageModel, readings: Sequence[Reading]) -> None:
        self._readings, self._slots, self._steps = readings, _slots(language, readings), list[_Step]()
        history, owners, totals = language.start, np.arange(len(readings)), np.zeros(len(readings))
        history = type(history)(*(np.repeat(array, len(readings), axis=0) for array in history))
        odds_scales = (1 - _UNEXPECTED_SHARE) * np.exp(-language.baselines)
        for all_tokens, scores, weights in zip(*self._slots[1:], strict=True):
            tokens = all_tokens[owners]
            expected = language.probabilities(history)[np.arange(len(owners))[:, None], tokens]
            gains = np.log(expected * odds_scales[tokens] + _UNEXPECTED_SHARE)
            options = totals[:, None] + scores[owners] + weights[owners] * gains
            best = np.full(len(readings), -np.inf)
            np.maximum.at(best, owners, options.max(axis=1))
            margins = options - best[owners, None]
            kept = np.argsort(-margins, axis=None, kind="stable")[:_MAX_ROWS]
            kept = kept[margins.flat[kept] > -_BEAM]
            self._steps.append(_Step(owners, margins, kept))
            rows = kept // _LABELS_TRIED
            history, owners, totals = (
                language.extended(history, rows, tokens.flat[kept]),
                owners[rows],
                options.flat[kept],
            )
        self.scores: Floats = best
        """For each reading: the log probability of its best labels, plus what the language model makes of them."""
        self.plain_scores: Floats = self._slots.scores.max(axis=2).sum(axis=0)
        """The same without the language model."""

    def probabilities(self, number: int) -> Floats:
        """That reading's probabilities, with the tried labels of each symbol ranked by their best hypotheses."""
        probabilities, later = self._readings[number].probabilities.copy(), None
        symbols = self._slots.symbols[number]
        for place, step in reversed(list(enumerate(self._steps))):
            margins = step.margins.copy()
            if later is not None:
                margins.flat[step.kept] = later.max(axis=1)
            later = margins
            if place < len(symbols) and symbols[place] >= 0:
                row, tokens = probabilities[symbols[place]], self._slots.tokens[place, number]
                odds = np.exp(margins[step.readings == number].max(axis=0))
                row[tokens] = odds * (row[tokens].sum() / odds.sum())
        return probabilities


def reading_order(tree: LinkTree, apart: Container[int], marks: Marks) -> list[tuple[int, int]]:
    """The language model's tokens, as (symbol, 0) for a symbol and (−1, token) for a mark."""

    def table(first: int) -> Iterator[tuple[int, int]]:
        lines = [first]
        for line in lines:  # The list grows as the lines are found, and so does `cells`.
            yield from [(-1, marks.of(Link.NEXT_LINE))] * (line != first)
            cells = [line]
            for cell in cells:
                yield from [(-1, marks.of(Link.NEXT_CELL))] * (cell != line)
                for symbol in tree.row(cell):
                    children = tree.children[symbol]
                    yield from [(-1, marks.gap)] * (symbol in apart)
                    yield symbol, 0
                    for link in filter(children.__contains__, INNER_LINKS):
                        yield from ((-1, marks.of(link)), *table(children[link]), (-1, marks.close))
                    cells += [children[Link.NEXT_CELL]] if Link.NEXT_CELL in children else []
                    lines += [children[Link.NEXT_LINE]] if Link.NEXT_LINE in children else []

    return [*(item for root in tree.roots for item in table(root)), (-1, marks.end)]


def _slots(language: LanguageModel, readings: Sequence[Reading]) -> _Slots:
    marks = Marks(readings[0].probabilities.shape[1])
    orders = [np.array(reading_order(reading.tree, reading.apart, marks)) for reading in readings]
    shape = (max(map(len, orders)), len(readings), _LABELS_TRIED)
    tokens, scores, weights = np.full(shape, marks.end), np.full(shape, _NEVER), np.zeros((*shape[:2], 1))
    scores[..., 0] = 0
    priors = _FREQUENCY_WEIGHT * (language.baselines[: marks.labels] - _TYPICAL_LOG_FREQUENCY) - _LABEL_COST
    for number, (reading, order) in enumerate(zip(readings, orders, strict=True)):
        tokens[: len(order), number], weights[: len(order), number] = order[:, 1:], _LANGUAGE_WEIGHT
        places = np.flatnonzero(order[:, 0] >= 0)
        logs = np.log(reading.probabilities[order[places, 0]] + 1e-30) + priors
        tried = np.argpartition(-logs, _LABELS_TRIED, axis=1)[:, :_LABELS_TRIED]
        tokens[places, number], scores[places, number] = tried, np.take_along_axis(logs, tried, axis=1)
    return _Slots([order[:, 0].tolist() for order in orders], tokens, scores, weights)
