"""The groups of strokes that could be symbols, with what the reader's networks make of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Self

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers
from strokeapp.engine.ink import Link
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.search.grouping import Group
from strokeapp.models.formula.strokes.encoding import EncodedStroke, geometry_of
from strokeapp.models.formula.strokes.geometry import Boxes, StrokeGeometry
from strokeapp.models.formula.strokes.line_splitting import split_into_chunks
from strokeapp.models.formula.symbol_scorer import ScoredGroup

_MAX_PAIR_LOGIT = 6.0
"""The grouping network can be sure and wrong, so no pair of strokes costs more than this."""
_MAX_JOIN_GAP = 0.6
"""In units. Farther groups are joined only if the grouping network finds that possible."""
_POSSIBLE_LOGIT = -5.0
_MAX_STROKES, _MAX_SUBSET_STROKES = 8, 4
_MAX_NEIGHBOURS, _GROUPS_PER_STROKE, _SPARE_GROUPS = 8, 5, 20
"""These bound the work for a tangle, in which every stroke is near every other."""


@dataclass(frozen=True, eq=False)
class Lattice:
    geometry: StrokeGeometry
    groups: list[Group]
    """The free reading's groups come first."""
    scored: list[ScoredGroup]
    pair_logits: Floats
    """For each two strokes, that they are one symbol."""
    free_labels: Floats
    """Shape (free groups, vocabulary): the free reading's probabilities."""
    free_links: Floats
    """Shape (child, parent, link) over the free groups: probabilities, or NaN between chunks."""

    @classmethod
    def of(cls, strokes: Sequence[EncodedStroke], reader: ChunkReader) -> Self:
        geometry = geometry_of(strokes)
        pair_logits = np.full((len(strokes),) * 2, -_MAX_PAIR_LOGIT)
        free_links = np.full((len(strokes), len(strokes), len(Link)), np.nan, dtype=np.float32)
        free, free_labels = list[Group](), []
        for chunk in (chunk for line in split_into_chunks(geometry.boxes) for chunk in line):
            hypothesis = reader.best_hypothesis([strokes[index] for index in chunk], {})
            pair_logits[np.ix_(chunk, chunk)] = hypothesis.grouping_logits
            own = slice(len(free), len(free) + len(hypothesis.groups))
            free_links[own, own] = hypothesis.parse.links.by_child
            free += (tuple(chunk[index] for index in group) for group in hypothesis.groups)
            free_labels.append(hypothesis.parse.probabilities)
        singles = [(stroke,) for stroke in range(len(strokes))]
        others = list(dict.fromkeys(_other_groups(free, geometry.distances, pair_logits)))
        costs = _grouping_costs(_members(others, len(strokes)), pair_logits)
        cheapest = np.argsort(costs, kind="stable")[: _GROUPS_PER_STROKE * len(strokes) + _SPARE_GROUPS]
        groups = list(dict.fromkeys([*free, *singles, *(others[index] for index in cheapest)]))
        scored = reader.scorer.score_groups(strokes, groups)
        return cls(geometry, groups, scored, pair_logits, np.vstack(free_labels), free_links[: len(free), : len(free)])

    @cached_property
    def members(self) -> Flags:
        """Shape (groups, strokes)."""
        return _members(self.groups, len(self.geometry))

    @cached_property
    def boxes(self) -> Boxes:
        """Of the groups, in units."""
        strokes, is_member = self.geometry.boxes, self.members[..., None]
        low, high = np.where(is_member, strokes.low, np.inf), np.where(is_member, strokes.high, -np.inf)
        return Boxes(low.min(axis=1), high.max(axis=1))

    @cached_property
    def nearest_free(self) -> Integers:
        """For each group, the free group that has its largest stroke. Its links stand in for the group's own."""
        owners = self.members[: len(self.free_labels)].argmax(axis=0)
        return np.asarray(owners[np.where(self.members, self.geometry.boxes.sizes, -1).argmax(axis=1)])

    @cached_property
    def grouping_costs(self) -> Floats:
        return _grouping_costs(self.members, self.pair_logits)


def _members(groups: Sequence[Group], strokes: int) -> Flags:
    members = np.zeros((len(groups), strokes), dtype=bool)
    for row, group in zip(members, groups, strict=True):
        row[list(group)] = True
    return members


def _grouping_costs(members: Flags, pair_logits: Floats) -> Floats:
    """For each group, the logit lost by the pairs that it joins, and half of that lost by those that it parts."""
    logits = pair_logits.clip(-_MAX_PAIR_LOGIT, _MAX_PAIR_LOGIT)
    np.fill_diagonal(logits, 0)
    joined = np.sum((members @ np.maximum(-logits, 0)) * members, axis=1) / 2
    parted = np.sum((members @ np.maximum(logits, 0)) * ~members, axis=1) / 2
    return np.asarray((joined + parted) / np.sqrt(members.sum(axis=1)))


def _other_groups(free: list[Group], distances: Floats, pair_logits: Floats) -> Iterator[Group]:
    """Parts of the free groups; joins of two, or of one with a stroke of another; and runs of strokes in time."""
    is_near = (distances < _MAX_JOIN_GAP) | (pair_logits > _POSSIBLE_LOGIT)
    owners = {stroke: group for group in free for stroke in group}
    for group in free:
        yield from _parts(group)
        is_neighbour, logits = is_near[list(group)].sum(axis=0) > 0, pair_logits[list(group)].max(axis=0)
        is_neighbour[list(group)] = False
        by_distance = np.argsort(distances[list(group)].min(axis=0), kind="stable")
        neighbours = by_distance[is_neighbour[by_distance]][:_MAX_NEIGHBOURS].tolist()
        additions = [owners[stroke] for stroke in neighbours]
        additions += [(stroke,) for stroke in neighbours if logits[stroke] > _POSSIBLE_LOGIT]
        yield from (tuple(sorted(group + other)) for other in additions if len(group + other) <= _MAX_STROKES)
    for first in range(len(distances)):
        for last in range(first + 1, min(first + _MAX_SUBSET_STROKES, len(distances))):
            if not is_near[last, first:last].any():
                break
            yield tuple(range(first, last + 1))


def _parts(group: Group) -> Iterator[Group]:
    if len(group) <= _MAX_SUBSET_STROKES:
        yield from (part for size in range(1, len(group)) for part in combinations(group, size))
        return
    for cut, stroke in enumerate(group):
        yield from ((stroke,), group[: cut + 1], group[cut:], group[:cut] + group[cut + 1 :])
