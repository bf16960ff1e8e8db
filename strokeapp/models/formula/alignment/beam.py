"""Beam search for the group of each target, in reading order, so that no stroke is used twice."""

from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.formula.alignment.costs import Costs

_WIDTH = 128
_OVERSAMPLING = 3
"""This many times the width is ranked, since many of those hypotheses turn out to be duplicates."""


class Assignment(NamedTuple):
    groups: Integers
    """For each target, an index into the lattice. Joined targets have the same one."""
    cost: float


def best_assignment(costs: Costs) -> Assignment | None:
    """None if there are too few strokes."""
    members = costs.lattice.members.astype(np.float32)
    stroke_estimates, passed = _stroke_estimates(costs), _strokes_passed(costs)
    group_estimates = members @ stroke_estimates
    hash_keys = np.random.default_rng(0).random(members.shape[1])
    # One row per hypothesis: its groups so far, the strokes that they use, and the letters in its latest group.
    chosen, used = np.zeros((1, 0), dtype=int), np.zeros((1, members.shape[1]), dtype=np.float32)
    totals, letters = np.zeros(1), np.zeros(1, dtype=int)
    for target in costs.targets:
        steps = costs.of_shape(target) + costs.of_groups + costs.of_place(target, chosen)
        steps[used @ members.T > 0] = np.inf
        # Hypotheses have used different strokes, so they are ranked with an estimate of what the others will cost.
        unused = 1 - used
        estimates = (unused @ stroke_estimates)[:, None] - group_estimates + unused @ passed.T
        if target.can_join:
            rows, latest = np.arange(len(chosen)), chosen[:, -1]
            steps[rows, latest] = costs.of_joining(target, latest, letters)
            estimates[rows, latest] += group_estimates[latest]
        parents, groups = _cheapest(totals[:, None] + steps + estimates, _OVERSAMPLING * _WIDTH)
        if not len(parents):
            return None
        new_used = np.maximum(used[parents], members[groups])
        kept = _first_of_each(new_used @ hash_keys + groups * np.pi)[:_WIDTH]
        parents, groups, used = parents[kept], groups[kept], new_used[kept]
        is_joined = groups == chosen[parents, -1] if target.can_join else False
        letters = np.where(is_joined, letters[parents] + 1, 1) * np.ones_like(groups)
        totals = totals[parents] + steps[parents, groups]
        chosen = np.column_stack([chosen[parents], groups])
    totals = totals + (1 - used) @ costs.of_leaving_out
    return Assignment(chosen[totals.argmin()], float(totals.min()))


def _stroke_estimates(costs: Costs) -> Floats:
    """The least that each stroke can cost: its share of its best group as any target, or being left out."""
    members = costs.lattice.members
    best = np.min([costs.of_shape(target) for target in costs.targets], axis=0) + costs.of_groups
    shares = np.where(members, (best / members.sum(axis=1))[:, None], np.inf)
    return np.asarray(np.minimum(shares.min(axis=0), costs.of_leaving_out))


def _strokes_passed(costs: Costs) -> Floats:
    """Shape (groups, strokes): the cost of a stroke that is level with a group and left of it, if it is still unused.

    Reading order does not come back to such a stroke.
    """
    groups, (x, y) = costs.lattice.boxes, costs.lattice.geometry.boxes.centres.T
    is_level = (y > groups.low[:, 1:]) & (y < groups.high[:, 1:])
    return np.asarray((is_level & (x < groups.low[:, :1])) * costs.of_leaving_out / 2, dtype=np.float32)


def _cheapest(table: Floats, count: int) -> tuple[Integers, Integers]:
    """The rows and columns of the lowest finite values, lowest first."""
    values = table.ravel()
    best = np.argpartition(values, count)[:count] if len(values) > count else np.arange(len(values))
    best = best[np.argsort(values[best], kind="stable")]
    rows, columns = np.divmod(best[np.isfinite(values[best])], table.shape[1])
    return rows, columns


def _first_of_each(keys: Floats) -> Integers:
    return np.sort(np.unique(keys.round(9), return_index=True)[1])
