"""Grouping strokes into symbols, from the logit that each two strokes belong to one symbol."""

from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from strokeapp.engine.arrays import Floats

Group: TypeAlias = tuple[int, ...]

_MAX_GROUP_STROKES = 12
_MAX_CHANGE_COST = 7.0
"""A split or join that costs more logit than this is not worth reading."""
_STRICT_LOGIT = 4.0
"""A group is also split into the parts that hold together by this much, as letters that touch may."""


class Regrouping(NamedTuple):
    """One split or one join."""

    cost: float
    """The logit that it loses."""
    removed: list[Group]
    added: list[Group]


class Grouping(NamedTuple):
    groups: list[Group]
    """In the order of their first strokes."""
    cost: float
    """The logit that it loses against the likeliest grouping."""

    def changed(self, change: Regrouping) -> "Grouping":
        return Grouping(sorted({*self.groups, *change.added}.difference(change.removed)), self.cost + change.cost)


def likeliest_grouping(logits: Floats, fixed: Collection[Group]) -> Grouping:
    free_strokes = sorted(set(range(len(logits))).difference(*fixed))
    return Grouping(sorted([*_merge_greedily(logits, free_strokes), *fixed]), 0)


def _merge_greedily(logits: Floats, strokes: list[int]) -> list[Group]:
    """Average-linkage clustering: join the two groups with the highest mean logit, while that is above 0."""
    groups = [[stroke] for stroke in strokes]
    means = logits[strokes][:, strokes].astype(float)
    np.fill_diagonal(means, -np.inf)
    while len(strokes) and means.flat[best := int(means.argmax())] > 0:
        kept, merged = divmod(best, len(strokes))
        size = len(groups[kept]) + len(groups[merged])
        if size > _MAX_GROUP_STROKES:
            means[kept, merged] = means[merged, kept] = -np.inf
            continue
        share = len(groups[kept]) / size
        means[kept] = means[:, kept] = share * means[kept] + (1 - share) * means[merged]
        means[merged] = means[:, merged] = -np.inf
        groups[kept], groups[merged] = groups[kept] + groups[merged], []
    return [tuple(sorted(group)) for group in groups if group]


def regroupings(logits: Floats, groups: list[Group]) -> Iterator[Regrouping]:
    """The splits and joins of these groups that cost little."""
    table = logits.tolist()

    def affinity(first: Group, second: Group) -> float:
        return float(sum(table[a][b] for a in first for b in second) / (len(first) * len(second)) ** 0.5)

    for group in groups:
        prefixes = {group[:cut] for cut in range(1, len(group))}
        inner_strokes = {(stroke,) for stroke in group[1:-1]}
        splits = [
            [part, tuple(stroke for stroke in group if stroke not in part)] for part in sorted(prefixes | inner_strokes)
        ]
        if len(group) > 2 and len(parts := _merge_greedily(logits - _STRICT_LOGIT, list(group))) > 2:
            splits.append(parts)
        for parts in splits:
            if (cost := sum(affinity(*pair) for pair in combinations(parts, 2)) * 2 / len(parts)) < _MAX_CHANGE_COST:
                yield Regrouping(cost, [group], parts)
    for first, second in combinations(groups, 2):
        # One pair of strokes rules most joins out, and is far cheaper than the sum.
        is_possible = table[first[-1]][second[0]] > -2 * _MAX_CHANGE_COST
        if is_possible and (cost := -affinity(first, second)) < _MAX_CHANGE_COST:
            yield Regrouping(cost, [first, second], [tuple(sorted(first + second))])
