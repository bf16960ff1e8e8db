"""Refusing LaTeX that is not what the ink says, with the reason."""

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers
from strokeapp.errors import LatexError
from strokeapp.models.formula.alignment.costs import LEFT_OUT_COST, Costs

_COST_PER_SYMBOL, _SPARE_COST = 2.3, 7.5
"""In the training formulas, a true label costs about 0.3 per symbol and another formula's about 7. The spare cost lets
one symbol of the shortest formula look like nothing that the model knows."""
_GROUP_WEIGHT, _PLACE_WEIGHT, _JOIN_WEIGHT, _LETTER_WEIGHT = 0.5, 0.7, 0.5, 0.5
_SYMBOLS_PER_STRAY = 8
"""One stroke of a symbol's size may be left out for this many symbols."""
_NAMED = 3


def check_fit(costs: Costs, groups: Integers, is_stray: Flags) -> None:
    """`groups` has each target's group in the lattice."""
    misfits = _misfits(costs, groups)
    symbols = sum(_LETTER_WEIGHT if target.word else 1 for target in costs.targets)
    is_unused = ~costs.lattice.members[groups].any(axis=0)
    is_large = costs.of_leaving_out > LEFT_OUT_COST * 3 / 4
    left_out = costs.of_leaving_out[is_unused & is_large].sum()
    strays = np.flatnonzero(is_stray & is_large).tolist()
    is_too_costly = misfits.sum() + left_out > _COST_PER_SYMBOL * symbols + _SPARE_COST
    if is_too_costly and misfits.sum() >= left_out:
        worst = sorted(np.argsort(-misfits, kind="stable")[:_NAMED].tolist())
        targets = ((index, costs.targets[index]) for index in worst if misfits[index] >= misfits.max() / 2)
        names = ", ".join(f"{target.word or target.label} (symbol {index + 1})" for index, target in targets)
        raise LatexError(f"the LaTeX does not fit the ink: no strokes in the right place look like {names}")
    if is_too_costly or len(strays) > symbols // _SYMBOLS_PER_STRAY:
        numbers = strays or np.flatnonzero(is_unused & is_large).tolist()
        listed = ", ".join(str(number + 1) for number in numbers[:_NAMED]) + ", …" * (len(numbers) > _NAMED)
        raise LatexError(
            f"the LaTeX does not fit the ink: it has no symbol for stroke{'s' * (len(numbers) > 1)} {listed}"
        )


def _misfits(costs: Costs, groups: Integers) -> Floats:
    """For each target, how badly its group suits it in shape, grouping and place."""
    misfits = np.zeros(len(groups))
    for index, (target, group) in enumerate(zip(costs.targets, groups.tolist(), strict=True)):
        if target.can_join and group == groups[index - 1]:
            misfits[index] = (
                _JOIN_WEIGHT * costs.of_joining(target, groups[index : index + 1], np.ones(1, dtype=int))[0]
            )
        else:
            place = costs.of_place(target, groups[None, :index])[0, group]
            misfits[index] = (
                costs.of_shape(target)[group] + _GROUP_WEIGHT * costs.of_groups[group] + _PLACE_WEIGHT * place
            )
    return misfits
