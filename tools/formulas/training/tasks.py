"""What each of the two networks is trained on, for how long, and from what start."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

import torch

from strokeapp.models.formula.context.network import ContextNetwork
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.model import Model
from tools.formulas.synthesis.symbol_bank import Stock
from tools.formulas.synthesis.synthesiser import Written, written
from tools.formulas.synthesis.tree_sampler import Library
from tools.formulas.training import networks
from tools.formulas.training.examples import Lesson, grouping_lessons, reading_lessons
from tools.formulas.training.loop import Course
from tools.formulas.training.real_formulas import redrawn

ROUNDS, FURTHER_ROUNDS = (60, 130), (12, 34)
"""For grouping and for reading: from nothing, and going on with real formulas."""

_FORMULAS_A_ROUND = 4000
_RATE, _FURTHER_RATE = 4e-3, 1.5e-3
_REAL_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class Teacher:
    """Makes a round's lessons."""

    library: Library
    stock: Stock
    symbols: Model
    vocabulary: tuple[str, ...]
    real: Sequence[Written] = ()

    def grouping(self, random: Random) -> list[Lesson]:
        return grouping_lessons(self._formulas(random), self.vocabulary)

    def reading(self, random: Random) -> list[Lesson]:
        return reading_lessons(self._formulas(random), self.vocabulary, self.symbols, random)

    def _formulas(self, random: Random) -> list[Written]:
        real = random.choices(self.real, k=round(_REAL_SHARE * _FORMULAS_A_ROUND)) if self.real else []
        trees = [self.library.formula(random) for _ in range(_FORMULAS_A_ROUND - len(real))]
        return [redrawn(formula, random) for formula in real] + written(
            list(filter(self.stock.can_write, trees)), self.stock, random
        )


def courses(teacher: Teacher, start: FormulaModel | None, rounds: Sequence[int] | None) -> tuple[Course, Course]:
    """Grouping and reading, from nothing or from the weights of `start`."""
    labels, dimensions = len(teacher.vocabulary), teacher.symbols.centres.points.shape[1]
    if start:
        first_grouping, first_reading = partial(_copied, start.grouping), partial(_copied, start.reading)
    else:
        first_grouping = partial(networks.first_grouping_weights, labels)
        first_reading = partial(networks.first_reading_weights, labels, dimensions)
    grouping_rounds, reading_rounds = rounds or (FURTHER_ROUNDS if start else ROUNDS)
    rate = _FURTHER_RATE if start else _RATE
    return (
        Course("grouping", first_grouping, teacher.grouping, networks.grouping_loss, grouping_rounds, rate),
        Course("reading", first_reading, teacher.reading, networks.reading_loss, reading_rounds, rate, passes=2),
    )


def _copied(network: ContextNetwork) -> networks.Weights:
    return {name: torch.tensor(values) for name, values in network.weights.items()}
