"""Beam search over the labels of a tree, with the language model.

The weights were chosen on held-out notebook writers and the validation formulas.
"""

import math
from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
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
_LABELS_TRIED, _MAX_LABEL_MARGIN = 6, 8.0
"""Context does not make up for more logits than this."""
_BEAM_SIZE, _BEAM_MARGIN = 4, 4.0
"""A sequence is dropped when it falls this many logits behind the best one."""
_CACHED_PREFIXES = 2400
_MARK = -1
"""In place of a symbol, for a token that stands for structure."""


class _Step(NamedTuple):
    """One token of the formula."""

    symbol: int
    tokens: list[int]
    """Those that were tried."""
    margins: list[float]
    """For each sequence so far, and then each token: how far the longer sequence lies behind the best."""
    kept: list[int]
    """The indices of those that the next step goes on from."""


@dataclass(frozen=True, eq=False)
class Labelling:
    """The result of searching one tree."""

    score: float
    """The log probability of its best labels, plus what the language model makes of them."""
    plain_score: float
    """The same without the language model."""
    steps: list[_Step]

    def reranked(self, probabilities: Floats) -> Floats:
        """The searched probabilities, with the tried labels of each symbol ranked by their best sequences."""
        probabilities, later = probabilities.copy(), list[float]()
        for symbol, tokens, own_margins, kept in reversed(self.steps):
            margins, count = own_margins.copy(), len(tokens)
            for index, margin in zip(kept, later, strict=False):
                margins[index] = margin
            later = [max(margins[first : first + count]) for first in range(0, len(margins), count)]
            if symbol != _MARK and count > 1:
                row, odds = probabilities[symbol], np.exp([max(margins[choice::count]) for choice in range(count)])
                row[tokens] = odds * (row[tokens].sum() / odds.sum())
        return probabilities


class LabelSearch:
    """It caches the language model's states. Trees of the same ink, and later pen-ups, mostly begin alike."""

    def __init__(self, language: LanguageModel, labels: int) -> None:
        self._start, self._extended = language.start, lru_cache(_CACHED_PREFIXES)(language.extended)
        self._marks = Marks(labels)
        self._priors = _FREQUENCY_WEIGHT * (language.baselines[:labels] - _TYPICAL_LOG_FREQUENCY) - _LABEL_COST
        self._odds_scales: list[float] = ((1 - _UNEXPECTED_SHARE) * np.exp(-language.baselines)).tolist()

    def search(self, tree: LinkTree, probabilities: Floats, apart: Container[int]) -> Labelling:
        """`probabilities` has shape (symbols, vocabulary), and `apart` holds the symbols after a wide gap."""
        choices, steps = self._choices(probabilities), list[_Step]()
        beam, best, plain_score = [(0.0, self._start)], 0.0, 0.0
        for symbol, mark in reading_order(tree, apart, self._marks):
            scores = {mark: 0.0} if symbol == _MARK else choices[symbol]
            totals = [
                total + score + self._gain(prefix.probabilities.item(token), token)
                for total, prefix in beam
                for token, score in scores.items()
            ]
            best, tokens = max(totals), list(scores)
            margins = [total - best for total in totals]
            close = [index for index, margin in enumerate(margins) if margin > -_BEAM_MARGIN]
            kept = [] if mark == self._marks.end else sorted(close, key=lambda index: -margins[index])[:_BEAM_SIZE]
            steps.append(_Step(symbol, tokens, margins, kept))
            beam = [(totals[i], self._extended(beam[i // len(tokens)][1], tokens[i % len(tokens)])) for i in kept]
            plain_score += max(scores.values())
        return Labelling(best, plain_score, steps)

    def _gain(self, probability: float, token: int) -> float:
        """For how much likelier a token is in its context than in general."""
        return _LANGUAGE_WEIGHT * math.log(probability * self._odds_scales[token] + _UNEXPECTED_SHARE)

    def _choices(self, probabilities: Floats) -> list[dict[int, float]]:
        """For each symbol, the labels that are worth trying, with their scores before any context."""
        logs = np.log(probabilities + 1e-30) + self._priors
        tried = np.argpartition(-logs, _LABELS_TRIED, axis=1)[:, :_LABELS_TRIED]
        scores = np.take_along_axis(logs, tried, axis=1)
        floors = scores.max(axis=1) - _MAX_LABEL_MARGIN
        return [
            {label: score for label, score in zip(labels, own_scores, strict=True) if score > floor}
            for labels, own_scores, floor in zip(tried.tolist(), scores.tolist(), floors.tolist(), strict=True)
        ]


def reading_order(tree: LinkTree, apart: Container[int], marks: Marks) -> list[tuple[int, int]]:
    """The language model's tokens, as (symbol, 0) for a symbol and (−1, token) for a mark."""

    def table(first: int) -> Iterator[tuple[int, int]]:
        lines = [first]
        for line in lines:  # The list grows as the lines are found, and so does `cells`.
            yield from [(_MARK, marks.of(Link.NEXT_LINE))] * (line != first)
            cells = [line]
            for cell in cells:
                yield from [(_MARK, marks.of(Link.NEXT_CELL))] * (cell != line)
                for symbol in tree.row(cell):
                    children = tree.children[symbol]
                    yield from [(_MARK, marks.gap)] * (symbol in apart)
                    yield symbol, 0
                    for link in filter(children.__contains__, INNER_LINKS):
                        yield from ((_MARK, marks.of(link)), *table(children[link]), (_MARK, marks.close))
                    cells += [children[Link.NEXT_CELL]] if Link.NEXT_CELL in children else []
                    lines += [children[Link.NEXT_LINE]] if Link.NEXT_LINE in children else []

    return [*(item for root in tree.roots for item in table(root)), (_MARK, marks.end)]
