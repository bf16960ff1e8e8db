"""Choosing among the readings of one chunk, which differ in their groups and their trees.

The weights were chosen on held-out notebook writers and the validation formulas.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.search.decoding import Parse
from strokeapp.models.formula.search.grouping import Group, Grouping
from strokeapp.models.formula.search.label_search import LabelSearch, Reading
from strokeapp.models.formula.search.priors import normalised, with_neighbour_prior, with_repeat_prior
from strokeapp.models.formula.strokes.geometry import Boxes
from strokeapp.models.formula.symbol_scorer import ScoredGroup
from strokeapp.models.formula.weights import FormulaModel

_GROUPING_WEIGHT, _SYMBOLS_WEIGHT = 1.2, 3.0
"""Of the grouping network's logits, and of "each group is a symbol", where labels and links have weight 1."""
_MAX_LANGUAGE_GAIN, _MAX_SEARCHED = 4.0, 5
"""A hypothesis that is this many logits behind is not shown to the language model."""


@dataclass(frozen=True, eq=False)
class Hypothesis:
    grouping_logits: Floats
    grouping: Grouping
    scored: list[ScoredGroup]
    boxes: Boxes
    parse: Parse

    @property
    def groups(self) -> list[Group]:
        return self.grouping.groups

    @property
    def structure_score(self) -> float:
        """A weighted log probability of its groups and links."""
        return (
            _SYMBOLS_WEIGHT * self.parse.symbols_score + self.parse.links_score - _GROUPING_WEIGHT * self.grouping.cost
        )

    @cached_property
    def score(self) -> float:
        """The same with each symbol's likeliest label."""
        best = np.delete(self.parse.probabilities.max(axis=1), self.parse.strays)
        return self.structure_score + float(np.log(best + 1e-9).sum())

    @cached_property
    def probabilities(self) -> Floats:
        """The parse's, shifted towards the labels of similar symbols. Each row keeps its sum."""
        own, points = self.parse.probabilities, np.array([group.point for group in self.scored])
        return np.asarray(with_repeat_prior(normalised(own), points) * np.maximum(own.sum(axis=1, keepdims=True), 1e-9))


def can_win(grouping: Grouping, others: Sequence[Hypothesis]) -> bool:
    """Whether the grouping is worth reading. All the other terms of a score are at most 0."""
    return all(-_GROUPING_WEIGHT * grouping.cost > other.score - _MAX_LANGUAGE_GAIN for other in others)


def best_of(hypotheses: Sequence[Hypothesis], model: FormulaModel) -> Hypothesis:
    """The best hypothesis, whose parse has the final probabilities of the labels."""
    ranked = sorted(hypotheses, key=lambda hypothesis: -hypothesis.score)[:_MAX_SEARCHED]
    if model.language:
        ranked = [each for each in ranked if each.score > ranked[0].score - _MAX_LANGUAGE_GAIN]
        search = LabelSearch(
            model.language, [Reading(each.parse.tree, each.probabilities, each.parse.apart) for each in ranked]
        )
        number = int(np.argmax(search.scores + [each.structure_score for each in ranked]))
        best, probabilities = ranked[number], normalised(search.probabilities(number))
    else:
        best, probabilities = ranked[0], normalised(ranked[0].probabilities)
        if model.neighbours is not None:
            probabilities = with_neighbour_prior(probabilities, best.parse.tree, model.neighbours)
    return replace(best, parse=replace(best.parse, probabilities=probabilities))
