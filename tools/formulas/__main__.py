"""Train the formula networks. See docs/formulas.md.

With only CORPUS this rebuilds strokeapp/assets/formulas.model from synthetic formulas. With --real it fine-tunes the
bundled weights on your formulas mixed with synthetic ones, and writes --output.
"""

import argparse
import json
import sys
from pathlib import Path
from random import Random

import torch

from strokeapp.engine.ink import Sample
from strokeapp.errors import StrokeappError
from strokeapp.models import modelfile
from strokeapp.models.formula import weights
from strokeapp.models.formula.context.network import ContextNetwork
from strokeapp.notation.latex import latex
from strokeapp.storage import check_writable, make_folder, write_atomically
from tools.contact_sheet import draw_sheet
from tools.corpus import real_ink
from tools.formulas.annotated_formula import AnnotatedFormula
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.synthesis.synthesiser import synthesise
from tools.formulas.synthesis.tree_sampler import TreeSampler
from tools.formulas.training import reference_logits
from tools.formulas.training.dataset import FormulaDataset
from tools.formulas.training.language import train_language_model
from tools.formulas.training.loop import train
from tools.formulas.training.networks import TORCH
from tools.formulas.training.priors import neighbour_logits, with_typed_prior
from tools.formulas.training.real_formulas import read_real_formulas
from tools.formulas.training.tasks import training_tasks
from tools.formulas.training.token_sequences import TokenSequences
from tools.symbol_synthesis.shapes import ink_of
from tools.typed_formulas import label_counts, typed_formulas

CREDITS = (
    "Learned from synthetic formulas: the ink of the symbol model, set out as typed formulas from OpenStax, "
    "open textbooks and im2latex-100k."
)
_PROBLEMS_SHOWN, _FORMULAS_PER_SHEET = 10, 60


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tools.formulas", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that data/README.md describes")
    parser.add_argument("--checkpoints", type=Path, default=Path("checkpoints"), help="training resumes from here")
    parser.add_argument("--real", type=Path, nargs="+", default=[], help="InkML with symbol groups and MathML")
    parser.add_argument("-o", "--output", type=Path, help="a file for --model, in place of the bundled weights")
    parser.add_argument(
        "--rounds", dest="epochs", type=int, nargs=2, metavar=("GROUPING", "READING"), help="the epochs of each network"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--sheet", type=Path, help="only draw some synthetic formulas, as a PNG")
    parser.add_argument("--only", choices=("language", "grouping", "reading"), help="only train this part's checkpoint")
    arguments = parser.parse_args()
    if arguments.real and not arguments.output:
        parser.error("--real needs --output: the bundled weights never learn from real formulas")
    return arguments


def main(arguments: argparse.Namespace) -> None:
    output = arguments.output or weights.BUNDLED
    check_writable(output)
    real = _read_real(arguments.real) if arguments.real else []
    trees = TreeSampler(typed := typed_formulas(arguments.corpus))
    if arguments.only == "language":
        train_language_model(TokenSequences(typed, trees.vocabulary), arguments.seed, arguments.checkpoints)
        return
    samples = [sample for split in real_ink(arguments.corpus).values() for sample in split.training]
    bank = SymbolBank(samples, arguments.seed)
    if arguments.sheet:
        _draw_examples(trees, bank, Random(arguments.seed), arguments.sheet)
        return
    model = _trained_model(trees, bank, real, arguments)
    write_atomically(output, weights.to_bytes(model, with_symbols=arguments.output is not None))
    if not arguments.output:
        logits = reference_logits.logits(weights.load(output), TORCH, torch.tensor)
        reference_logits.RECORD.write_text(json.dumps(logits) + "\n")
    print(f"Wrote {output}")


def _read_real(paths: list[Path]) -> list[AnnotatedFormula]:
    real, problems = read_real_formulas(paths)
    summary = f"{len(real):,} real formulas; {len(problems):,} left out"
    print(*problems[:_PROBLEMS_SHOWN], summary, sep="\n", flush=True)
    if not real:
        raise StrokeappError("there is no real formula to learn from")
    return real


def _draw_examples(trees: TreeSampler, bank: SymbolBank, random: Random, path: Path) -> None:
    chosen = list(filter(bank.can_write, (trees.sample(random) for _ in range(_FORMULAS_PER_SHEET))))
    inks = [ink_of(formula.strokes) for formula in synthesise(chosen, bank, random)]
    draw_sheet(list(map(Sample, inks, map(latex, chosen))), path, columns=5, cell=(290, 80))


def _trained_model(
    trees: TreeSampler, bank: SymbolBank, real: list[AnnotatedFormula], arguments: argparse.Namespace
) -> weights.FormulaModel:
    make_folder(arguments.checkpoints)
    pretrained = weights.bundled() if real else None
    vocabulary = (pretrained or trees).vocabulary
    dataset = FormulaDataset(trees, bank, modelfile.bundled(), vocabulary, real)
    grouping, reading = (
        ContextNetwork(train(task, arguments.seed, arguments.checkpoints))
        for task in training_tasks(dataset, pretrained, arguments.epochs)
    )
    if not pretrained:  # Pretrained weights already include the prior.
        reading = with_typed_prior(reading, vocabulary, label_counts(arguments.corpus))
    neighbours = neighbour_logits(trees.typed_trees, vocabulary)
    credits = CREDITS + (f" Trained further on {', '.join(path.name for path in arguments.real)}." if real else "")
    return weights.FormulaModel(dataset.symbols, vocabulary, grouping, reading, neighbours, credits)


if __name__ == "__main__":
    try:
        main(options())
    except (StrokeappError, OSError) as error:
        sys.exit(str(error))
