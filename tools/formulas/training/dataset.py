"""The source of training examples. It synthesises new formulas for every epoch."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from strokeapp.models.model import Model
from tools.formulas.annotated_formula import AnnotatedFormula
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.synthesis.synthesiser import synthesise
from tools.formulas.synthesis.tree_sampler import TreeSampler
from tools.formulas.training.examples import Example, grouping_examples, reading_examples
from tools.formulas.training.real_formulas import distorted

_FORMULAS_PER_EPOCH = 4000
_REAL_SHARE = 0.6
"""Of an epoch's formulas, if there are any real ones."""


@dataclass(frozen=True, eq=False)
class FormulaDataset:
    trees: TreeSampler
    bank: SymbolBank
    symbols: Model
    vocabulary: tuple[str, ...]
    real: Sequence[AnnotatedFormula] = ()

    def grouping_epoch(self, random: Random) -> list[Example]:
        return grouping_examples(self._formulas(random), self.vocabulary)

    def reading_epoch(self, random: Random) -> list[Example]:
        return reading_examples(self._formulas(random), self.vocabulary, self.symbols, random)

    def _formulas(self, random: Random) -> list[AnnotatedFormula]:
        real = random.choices(self.real, k=round(_REAL_SHARE * _FORMULAS_PER_EPOCH)) if self.real else []
        trees = [self.trees.sample(random) for _ in range(_FORMULAS_PER_EPOCH - len(real))]
        writable = list(filter(self.bank.can_write, trees))
        return [distorted(formula, random) for formula in real] + synthesise(writable, self.bank, random)
