"""The writer's groupings and script positions: the networks' errors on pairs, applied again to similar pairs.

The numbers were chosen on the notebooks' training writers.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.formula.context.passes import GroupingPass, ReadingPass
from strokeapp.models.formula.context.vocabulary import NEIGHBOUR_LINKS
from strokeapp.models.formula.hand.table import ArrayTable
from strokeapp.models.formula.search.link_probabilities import link_probabilities
from strokeapp.models.formula.search.linking import Edge
from strokeapp.models.space import side_by_side, unit_length

MAX_REMEMBERED = 800
"""Of each kind of pair. The latest are kept."""

_NEAR_STROKES = 0.8
"""In units. Farther strokes are seldom of one symbol."""
_MARGIN, _SURE_LOGIT = 7.0, 9.0
"""A pair's logit should be this far on the right side of 0. One beyond the second value is not remembered."""
_UNCHANGEABLE_LOGIT = 14.0
_GROUPING_SCALE, _GROUPING_PRIOR, _GROUPING_GAIN = 0.05, 0.05, 1.5
_LINK_SCALE, _LINK_PRIOR, _LINK_GAIN = 0.05, 0.02, 8.0
_PARENTS_TRIED, _LIKELY_PARENT = 2, 0.1
_KINDS = len(NEIGHBOUR_LINKS)


@dataclass(frozen=True, eq=False)
class PairErrors(ArrayTable):
    keys: Floats
    """Of unit length. Pairs that the network sees alike have similar keys."""
    errors: Floats
    """Shape (n, outputs): what the network's output lacked."""

    def expected(self, keys: Floats, scale: float, prior: float) -> Floats:
        """Kernel regression, which falls to 0 away from every remembered pair."""
        weights = np.exp((keys @ self.keys.T - 1) / scale)
        return np.asarray(weights @ self.errors / (weights.sum(axis=1, keepdims=True) + prior))


def grouping_errors(grouping: GroupingPass, symbol_of: Integers) -> PairErrors:
    """`symbol_of` gives each stroke's true symbol, or −1 if that is not known."""
    is_known = np.logical_or.outer(symbol_of >= 0, symbol_of >= 0)
    first, second = np.nonzero(np.triu(is_known & (grouping.distances < _NEAR_STROKES), 1))
    signs = np.where(symbol_of[first] == symbol_of[second], 1, -1)
    margins = signs * grouping.logits[first, second]
    errors = (signs * np.maximum(_MARGIN - margins, 0)).astype(np.float32)
    return PairErrors(_stroke_keys(grouping, first, second), errors[:, None]).take(margins < _SURE_LOGIT)


def adapted_grouping_logits(grouping: GroupingPass, memory: PairErrors) -> Floats:
    is_open = (grouping.distances < _NEAR_STROKES) & (np.abs(grouping.logits) < _UNCHANGEABLE_LOGIT)
    first, second = np.nonzero(np.triu(is_open, 1))
    errors = memory.expected(_stroke_keys(grouping, first, second), _GROUPING_SCALE, _GROUPING_PRIOR)
    logits = grouping.logits.copy()
    logits[first, second] = logits[second, first] = logits[first, second] + _GROUPING_GAIN * errors[:, 0]
    return logits


def link_errors(reading: ReadingPass, edges: Sequence[Edge]) -> PairErrors:
    """How much probability right, sub and sup each lacked, to a symbol's true parent and to any likely wrong one."""
    children, parents, links = np.array([edge for edge in edges if edge.link < _KINDS], dtype=int).reshape(-1, 3).T
    errors = -link_probabilities(reading.logits).by_child[children, :, :_KINDS].astype(np.float32)
    is_kept = errors.sum(axis=2) < -_LIKELY_PARENT
    errors[np.arange(len(children)), parents, links] += 1
    is_kept[np.arange(len(children)), parents] = True
    rows, kept_parents = np.nonzero(is_kept)
    return PairErrors(_link_keys(reading, children[rows], kept_parents), errors[is_kept])


def adapted_link_logits(reading: ReadingPass, memory: PairErrors) -> Floats:
    """Only the links to each symbol's likeliest parents change."""
    logits: Floats = reading.logits.links.copy()
    parents = np.argsort(-logits[..., :_KINDS].max(axis=2), axis=1)[:, :_PARENTS_TRIED]
    children, parents = np.repeat(np.arange(len(logits)), parents.shape[1]), parents.ravel()
    errors = memory.expected(_link_keys(reading, children, parents), _LINK_SCALE, _LINK_PRIOR)
    logits[children, parents, :_KINDS] += _LINK_GAIN * errors
    return logits


def _stroke_keys(grouping: GroupingPass, first: Integers, second: Integers) -> Floats:
    return unit_length(np.hstack([grouping.pair_features[first, second], grouping.pair_features[second, first]]))


def _link_keys(reading: ReadingPass, children: Integers, parents: Integers) -> Floats:
    """The two symbols' shapes count as much as the network's view of the pair."""
    shapes = side_by_side([reading.points[children], reading.points[parents]])
    return side_by_side([unit_length(reading.pair_features[children, parents]), shapes])
