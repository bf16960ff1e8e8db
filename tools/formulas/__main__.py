"""Train the formula networks and the language model. See docs/formulas.md.

With only CORPUS this rebuilds strokeapp/assets/formulas.model from the aligned notebooks and synthetic formulas. With
--real it fine-tunes the bundled weights on your formulas mixed with synthetic ones, and writes --output.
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
from strokeapp.models.formula.context.language_model import LanguageModel
from strokeapp.models.formula.context.network import ContextNetwork
from strokeapp.storage import check_writable, make_folder, write_atomically
from tools.contact_sheet import draw_sheet
from tools.formulas.annotated_formula import AnnotatedFormula
from tools.formulas.synthesis.tree_sampler import TreeSampler
from tools.formulas.training import reference_logits
from tools.formulas.training.bank import symbol_bank
from tools.formulas.training.dataset import FormulaDataset
from tools.formulas.training.language import next_token_logits, train_language_model
from tools.formulas.training.loop import train
from tools.formulas.training.networks import TORCH
from tools.formulas.training.notebook_formulas import weighted_formulas
from tools.formulas.training.real_formulas import read_real_formulas
from tools.formulas.training.tasks import training_tasks
from tools.formulas.training.token_sequences import TokenSequences
from tools.formulas.training.warm_start import averaged
from tools.notebooks import add_notebook_options, aligned_formulas
from tools.symbol_synthesis.shapes import ink_of
from tools.typed_formulas import typed_formulas

CREDITS = (
    "Learned from the model-labelled formulas of eleven writers' published notebooks (MIT, BSD, CC BY 4.0 and the "
    "Unlicense), and from synthetic formulas: the ink of the symbol model, set out as typed formulas from OpenStax, "
    "open textbooks, Wikipedia, PlanetMath and im2latex-100k. The language model learned from the same typed formulas."
)
_NOTEBOOK_SHARE, _OWN_SHARE = 0.35, 0.6
"""Of an epoch's formulas: the notebooks', or those of --real."""
_PROBLEMS_SHOWN, _FORMULAS_PER_SHEET = 10, 60


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tools.formulas", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that data/README.md describes")
    parser.add_argument("--checkpoints", type=Path, default=Path("checkpoints"), help="training resumes from here")
    add_notebook_options(parser)
    parser.add_argument("--start", type=Path, help="go on from these weights, whatever their symbol space")
    parser.add_argument("--real", type=Path, nargs="+", default=[], help="InkML with symbol groups and MathML")
    parser.add_argument("-o", "--output", type=Path, help="a file for --model, in place of the bundled weights")
    parser.add_argument(
        "--rounds", dest="epochs", type=int, nargs=2, metavar=("GROUPING", "READING"), help="the epochs of each network"
    )
    parser.add_argument(
        "--average", type=float, default=0, metavar="SHARE", help="mix this share of --start into the reading network"
    )
    parser.add_argument("--only", choices=("language", "grouping", "reading"), help="only make this part's checkpoint")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--sheet", type=Path, help="only draw some training formulas, as a PNG")
    arguments = parser.parse_args()
    if arguments.real and not arguments.output:
        parser.error("--real needs --output: the bundled weights learn only from ink that may be passed on")
    if arguments.average and not (arguments.start or arguments.real):
        parser.error("--average needs --start")
    return arguments


def main(arguments: argparse.Namespace) -> None:
    output = arguments.output or weights.BUNDLED
    check_writable(output)
    make_folder(arguments.checkpoints)
    typed = typed_formulas(arguments.corpus)
    start = weights.load(arguments.start) if arguments.start else weights.bundled() if arguments.real else None
    trees = TreeSampler(typed)
    if arguments.sheet:
        _draw_examples(_dataset(trees, trees.vocabulary, arguments), Random(arguments.seed), arguments.sheet)
        return
    # A language model does not depend on the ink, so one that has the right vocabulary is kept.
    vocabulary = start.vocabulary if start and start.language else trees.vocabulary
    language = start.language if start else None
    if not language and arguments.only in (None, "language"):
        language = LanguageModel(
            train_language_model(TokenSequences(typed, vocabulary), arguments.seed, arguments.checkpoints)
        )
    if arguments.only == "language":
        return
    dataset = _dataset(trees, vocabulary, arguments)
    tasks = [task for task in training_tasks(dataset, start, arguments.epochs) if arguments.only in (None, task.name)]
    trained = [train(task, arguments.seed, arguments.checkpoints) for task in tasks]
    if not arguments.only:
        grouping, reading = trained
        networks = map(ContextNetwork, (grouping, averaged(reading, tasks[1].initial_weights(), arguments.average)))
        further = f" Trained further on {', '.join(path.name for path in arguments.real)}." if arguments.real else ""
        model = weights.FormulaModel(dataset.symbols, vocabulary, *networks, language, credits=CREDITS + further)
        _write(model, arguments.output)


def _dataset(trees: TreeSampler, vocabulary: tuple[str, ...], arguments: argparse.Namespace) -> FormulaDataset:
    corpus = arguments.corpus
    by_writer = {} if arguments.real else aligned_formulas(arguments.notebooks, arguments.hold_out)
    real, real_weights = (_read_real(arguments.real), None) if arguments.real else weighted_formulas(by_writer)
    real_share = _OWN_SHARE if arguments.real else _NOTEBOOK_SHARE
    bank = symbol_bank(corpus, by_writer, arguments.checkpoints, arguments.seed)
    return FormulaDataset(trees, bank, modelfile.bundled(), vocabulary, real, real_weights, real_share)


def _read_real(paths: list[Path]) -> list[AnnotatedFormula]:
    real, problems = read_real_formulas(paths)
    summary = f"{len(real):,} real formulas; {len(problems):,} left out"
    print(*problems[:_PROBLEMS_SHOWN], summary, sep="\n", flush=True)
    if not real:
        raise StrokeappError("there is no real formula to learn from")
    return real


def _draw_examples(dataset: FormulaDataset, random: Random, path: Path) -> None:
    formulas = dataset.formulas(_FORMULAS_PER_SHEET, random)
    samples = [Sample(ink_of(formula.strokes), " ".join(formula.labels)) for formula in formulas]
    draw_sheet(samples, path, columns=5, cell=(290, 80))


def _write(model: weights.FormulaModel, own_file: Path | None) -> None:
    output = own_file or weights.BUNDLED
    write_atomically(output, weights.to_bytes(model, with_symbols=own_file is not None))
    if not own_file:
        stored = weights.load(output)
        language = {name: torch.tensor(values) for name, values in stored.language.weights.items()}
        tokens = torch.tensor(reference_logits.fixed_tokens(stored.language))[:, None]
        logits = reference_logits.logits(stored, TORCH, torch.tensor)
        logits += reference_logits.recorded(next_token_logits(language, tokens)[-1, 0].log_softmax(0))
        reference_logits.RECORD.write_text(json.dumps(logits) + "\n")
    print(f"Wrote {output}")


if __name__ == "__main__":
    try:
        main(options())
    except (StrokeappError, OSError) as error:
        sys.exit(str(error))
