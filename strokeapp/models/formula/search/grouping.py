"""Grouping strokes into symbols, from the logit that each two strokes belong to one symbol."""

from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from strokeapp.engine.arrays import Floats

Group: TypeAlias = tuple[int, ...]

_MAX_GROUP_STROKES = 12
_MAX_CHANGE_COST = 4.0
"""A split or join that costs more logit than this is not worth reading."""


class Grouping(NamedTuple):
    groups: list[Group]
    """In the order of their first strokes."""
    cost: float
    """The logit that it loses against the likeliest grouping."""


class _Change(NamedTuple):
    cost: float
    removed: list[Group]
    added: list[Group]


def likeliest_groupings(logits: Floats, fixed: Collection[Group], count: int) -> list[Grouping]:
    """The likeliest grouping, then those that differ from it by one split or one join. All have the `fixed` groups."""
    free_strokes = sorted(set(range(len(logits))).difference(*fixed))
    groups = _merge_greedily(logits, free_strokes)
    groupings = [Grouping(sorted([*groups, *fixed]), 0)]
    for cost, removed, added in sorted(_changes(logits, groups))[: count - 1]:
        groupings.append(Grouping(sorted({*groups, *fixed, *added}.difference(removed)), cost))
    return groupings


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


def _changes(logits: Floats, groups: list[Group]) -> Iterator[_Change]:
    """The splits and joins that cost little."""
    table = logits.tolist()

    def affinity(first: Group, second: Group) -> float:
        return float(sum(table[a][b] for a in first for b in second) / (len(first) * len(second)) ** 0.5)

    for group in groups:
        prefixes = {group[:cut] for cut in range(1, len(group))}
        inner_strokes = {(stroke,) for stroke in group[1:-1]}
        for part in prefixes | inner_strokes:
            rest = tuple(stroke for stroke in group if stroke not in part)
            if (cost := affinity(part, rest)) < _MAX_CHANGE_COST:
                yield _Change(cost, [group], [part, rest])
    for first, second in combinations(groups, 2):
        # One pair of strokes rules most joins out, and is far cheaper than the sum.
        is_possible = table[first[-1]][second[0]] > -2 * _MAX_CHANGE_COST
        if is_possible and (cost := -affinity(first, second)) < _MAX_CHANGE_COST:
            yield _Change(cost, [first, second], [tuple(sorted(first + second))])
