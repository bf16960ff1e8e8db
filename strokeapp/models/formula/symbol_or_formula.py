"""Whether ink that was drawn as one symbol reads better as several."""

import math

from strokeapp.models.formula.formula import Formula
from strokeapp.models.model import Ranking

_WEIGHT_PER_SYMBOL, _MAX_WEIGHT = 0.25, 0.9
"""Many symbols have two or three parts, and few have more. A nearly certain one, as ∭ can be, always wins."""


def is_formula(formula: Formula, ranking: Ranking) -> bool:
    """`ranking` is of the same ink as one symbol."""
    count = len(formula.symbols)
    confidence = math.prod((symbol.score * symbol.place_score) ** (1 / count) for symbol in formula.symbols)
    return count > 1 and ranking[0].score < min(_WEIGHT_PER_SYMBOL * count, _MAX_WEIGHT) * confidence
