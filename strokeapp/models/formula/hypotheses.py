"""Choosing among the readings of one chunk, which differ in their groups and their trees.

The weights were chosen on held-out notebook writers and the validation formulas.
"""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.search.constraints import lengthened_bars
from strokeapp.models.formula.search.decoding import Parse
from strokeapp.models.formula.search.grouping import Group, Grouping, Regrouping, regroupings
from strokeapp.models.formula.search.label_search import LabelSearch
from strokeapp.models.formula.search.priors import normalised, with_neighbour_prior, with_repeat_prior
from strokeapp.models.formula.strokes.geometry import Boxes
from strokeapp.models.formula.symbol_scorer import ScoredGroup

_GROUPING_WEIGHT, _SYMBOLS_WEIGHT = 0.6, 2.5
"""Of the grouping network's logits, and of "each group is a symbol", where labels and links have weight 1."""
_MAX_LANGUAGE_GAIN, _MAX_SEARCHED = 4.0, 5
"""A hypothesis that is this many logits behind is not shown to the language model."""
_MIN_PROMISE = -1.3
"""Of the regroupings that win, nearly all promise more than this."""
_UNUSUAL_COST = 1.0
"""Of reading without the language model. That wins only for a formula that is unlike any that it has seen."""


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

    @cached_property
    def structure_score(self) -> float:
        """A weighted log probability of its groups and links."""
        return (
            _SYMBOLS_WEIGHT * float(self.parse.symbol_scores.sum())
            + self.parse.links_score
            - _GROUPING_WEIGHT * self.grouping.cost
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


def promising_groupings(best: Hypothesis, fixed: Container[Group]) -> Iterator[Grouping]:
    """The groupings one split or join away that are worth reading, the most promising first.

    A change promises what the groups that it removes have lost as doubtful symbols, less its own cost.
    """
    parse, free = best.parse, [group for group in best.groups if group not in fixed]
    doubts = -_SYMBOLS_WEIGHT * parse.symbol_scores - np.log(
        parse.probabilities.max(axis=1) * parse.links.of_tree(parse.tree) + 1e-4
    )
    doubt_of = dict(zip(best.groups, doubts.tolist(), strict=True))
    changes = list(regroupings(best.grouping_logits, free))
    for pair in lengthened_bars(parse.tree, parse.labels, best.boxes):
        bars = [best.groups[bar] for bar in pair]
        if all(bar in free for bar in bars):
            changes.append(Regrouping(0, bars, [tuple(sorted(bars[0] + bars[1]))]))

    def promise(change: Regrouping) -> float:
        return sum(map(doubt_of.__getitem__, change.removed)) - _GROUPING_WEIGHT * change.cost

    promising = sorted((change for change in changes if promise(change) > _MIN_PROMISE), key=promise, reverse=True)
    return map(best.grouping.changed, promising)


def best_of(hypotheses: Sequence[Hypothesis], search: LabelSearch | None, neighbours: Floats | None) -> Hypothesis:
    """The best hypothesis, whose parse has the final probabilities of the labels.

    Weights with no language model have no `search`, but may have a table of `neighbours`.
    """
    ranked = sorted(hypotheses, key=lambda hypothesis: -hypothesis.score)[:_MAX_SEARCHED]
    if search:
        ranked = [each for each in ranked if each.score > ranked[0].score - _MAX_LANGUAGE_GAIN]
        found = {each: search.search(each.parse.tree, each.probabilities, each.parse.apart) for each in ranked}
        best = max(
            ranked,
            key=lambda each: each.structure_score + max(found[each].score, found[each].plain_score - _UNUSUAL_COST),
        )
        is_usual = found[best].score >= found[best].plain_score - _UNUSUAL_COST
        probabilities = normalised(found[best].reranked(best.probabilities) if is_usual else best.probabilities)
    else:
        best, probabilities = ranked[0], normalised(ranked[0].probabilities)
        if neighbours is not None:
            probabilities = with_neighbour_prior(probabilities, best.parse.tree, neighbours)
    return replace(best, parse=replace(best.parse, probabilities=probabilities))
