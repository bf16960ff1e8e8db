"""The source of training examples. It synthesises new formulas, and varies the real ones, for every epoch."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from strokeapp.models.model import Model
from tools.formulas.annotated_formula import AnnotatedFormula
from tools.formulas.synthesis.distortion import distorted
from tools.formulas.synthesis.pen_slips import with_pen_slips
from tools.formulas.synthesis.rewriting import rewritten
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.synthesis.synthesiser import synthesise
from tools.formulas.synthesis.tree_sampler import TreeSampler
from tools.formulas.training.examples import Example, grouping_examples, reading_examples

_FORMULAS_PER_EPOCH = 4000
_REWRITTEN_SHARE = 0.55
"""Of the real formulas. The networks would otherwise learn a few writers, and their formulas, by heart."""


@dataclass(frozen=True, eq=False)
class FormulaDataset:
    trees: TreeSampler
    bank: SymbolBank
    symbols: Model
    vocabulary: tuple[str, ...]
    real: Sequence[AnnotatedFormula]
    real_weights: Sequence[float] | None
    real_share: float
    """Of an epoch's formulas."""

    def grouping_epoch(self, random: Random) -> list[Example]:
        return grouping_examples(self.formulas(_FORMULAS_PER_EPOCH, random), self.vocabulary)

    def reading_epoch(self, random: Random) -> list[Example]:
        return reading_examples(self.formulas(_FORMULAS_PER_EPOCH, random), self.vocabulary, self.symbols, random)

    def formulas(self, count: int, random: Random) -> list[AnnotatedFormula]:
        real = random.choices(self.real, self.real_weights, k=round(self.real_share * count))
        cut = round(_REWRITTEN_SHARE * len(real))
        real = rewritten(real[:cut], self.bank, random) + real[cut:]
        trees = [self.trees.sample(random) for _ in range(count - len(real))]
        synthetic = synthesise(list(filter(self.bank.can_write, trees)), self.bank, random)
        return [
            with_pen_slips(formula, random) for formula in (*(distorted(each, random) for each in real), *synthetic)
        ]
