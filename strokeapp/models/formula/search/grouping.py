"""From the odds that two strokes are of one symbol to the likeliest ways of grouping them all."""

from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from strokeapp.engine.arrays import Floats

Group: TypeAlias = tuple[int, ...]

_MOST_STROKES = 12
_DOUBT = 4.0
"""A change of grouping that loses more logit than this is not worth reading."""


class Grouping(NamedTuple):
    groups: list[Group]
    """In the order in which each was begun."""
    cost: float
    """The logit that it loses against the likeliest grouping."""


def groupings(logits: Floats, fixed: Collection[Group], most: int) -> list[Grouping]:
    """The likeliest, then those that differ from it by one split or one join. `fixed` groups are in all."""
    free = sorted(set(range(len(logits))).difference(*fixed))
    groups = _merged(logits, free)
    changes = sorted(_changes(logits, groups))[: most - 1]
    others = (Grouping(sorted({*groups, *fixed, *new}.difference(old)), cost) for cost, old, new in changes)
    return [Grouping(sorted([*groups, *fixed]), 0), *others]


def _merged(logits: Floats, strokes: list[int]) -> list[Group]:
    """Joins the two groups of the highest mean logit, for as long as that is above 0."""
    groups = [[stroke] for stroke in strokes]
    means = logits[strokes][:, strokes].astype(float)
    np.fill_diagonal(means, -np.inf)
    while len(strokes) and means.flat[best := int(means.argmax())] > 0:
        kept, gone = divmod(best, len(strokes))
        if len(groups[kept]) + len(groups[gone]) > _MOST_STROKES:
            means[kept, gone] = means[gone, kept] = -np.inf
            continue
        share = len(groups[kept]) / (len(groups[kept]) + len(groups[gone]))
        means[kept] = means[:, kept] = share * means[kept] + (1 - share) * means[gone]
        means[gone] = means[:, gone] = -np.inf
        groups[kept], groups[gone] = groups[kept] + groups[gone], []
    return [tuple(sorted(group)) for group in groups if group]


def _changes(logits: Floats, groups: list[Group]) -> Iterator[tuple[float, list[Group], list[Group]]]:
    """Cost, the groups that go, and those that come."""
    table = logits.tolist()

    def bond(first: Group, second: Group) -> float:
        return float(sum(table[a][b] for a in first for b in second) / (len(first) * len(second)) ** 0.5)

    for group in groups:
        parts = {group[:cut] for cut in range(1, len(group))} | {(stroke,) for stroke in group[1:-1]}
        for part in parts:
            rest = tuple(stroke for stroke in group if stroke not in part)
            if (cost := bond(part, rest)) < _DOUBT:
                yield cost, [group], [part, rest]
    for first, second in combinations(groups, 2):
        if table[first[-1]][second[0]] > -2 * _DOUBT and (cost := -bond(first, second)) < _DOUBT:
            yield cost, [first, second], [tuple(sorted(first + second))]
