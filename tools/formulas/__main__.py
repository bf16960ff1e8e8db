"""Train the formula networks. See docs/formulas.md.

With only CORPUS this rebuilds strokeapp/assets/formulas.model from synthetic formulas. With --real it goes on from the
bundled weights, on your formulas mixed with synthetic ones, and writes --output.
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
from tools.formulas.synthesis.symbol_bank import Stock
from tools.formulas.synthesis.synthesiser import written
from tools.formulas.synthesis.tree_sampler import Library
from tools.formulas.training import reference_logits
from tools.formulas.training.loop import train
from tools.formulas.training.networks import TORCH
from tools.formulas.training.priors import neighbour_logits, with_typed_prior
from tools.formulas.training.real_formulas import real_formulas
from tools.formulas.training.tasks import Teacher, courses
from tools.symbol_synthesis.shapes import ink_of
from tools.typed_formulas import label_counts, typed_formulas

CREDITS = (
    "Learned from synthetic formulas: the ink of the symbol model, set out as typed formulas from OpenStax, "
    "open textbooks and im2latex-100k."
)


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tools.formulas", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that data/README.md describes")
    parser.add_argument("--checkpoints", type=Path, default=Path("checkpoints"), help="training resumes from here")
    parser.add_argument("--real", type=Path, nargs="+", default=[], help="InkML with symbol groups and MathML")
    parser.add_argument("-o", "--output", type=Path, help="a file for --model, in place of the bundled weights")
    parser.add_argument("--rounds", type=int, nargs=2, metavar=("GROUPING", "READING"))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--sheet", type=Path, help="only draw some synthetic formulas, as a PNG")
    arguments = parser.parse_args()
    if arguments.real and not arguments.output:
        parser.error("--real needs --output: the bundled weights never learn from real formulas")
    return arguments


def main(arguments: argparse.Namespace) -> None:
    output = arguments.output or weights.BUNDLED
    check_writable(output)
    real, complaints = real_formulas(arguments.real)
    if arguments.real:
        print("\n".join([*complaints[:10], f"{len(real):,} real formulas; {len(complaints):,} left out"]), flush=True)
        if not real:
            raise StrokeappError("there is no real formula to learn from")
    library = Library(typed_formulas(arguments.corpus))
    stock = Stock(
        [sample for split in real_ink(arguments.corpus).values() for sample in split.training], arguments.seed
    )
    if arguments.sheet:
        random = Random(arguments.seed)
        trees = list(filter(stock.can_write, (library.formula(random) for _ in range(60))))
        inks = [ink_of(formula.strokes) for formula in written(trees, stock, random)]
        draw_sheet(list(map(Sample, inks, map(latex, trees))), arguments.sheet, columns=5, cell=(290, 80))
        return
    make_folder(arguments.checkpoints)
    start = weights.bundled() if real else None
    teacher = Teacher(library, stock, modelfile.bundled(), (start or library).vocabulary, real)
    grouping, reading = (
        ContextNetwork(train(course, arguments.seed, arguments.checkpoints))
        for course in courses(teacher, start, arguments.rounds)
    )
    if not start:
        reading = with_typed_prior(reading, teacher.vocabulary, label_counts(arguments.corpus))
    neighbours = neighbour_logits(library.typed_trees, teacher.vocabulary)
    credits = CREDITS + (f" Trained further on {', '.join(path.name for path in arguments.real)}." if real else "")
    model = weights.FormulaModel(teacher.symbols, teacher.vocabulary, grouping, reading, neighbours, credits)
    write_atomically(output, weights.to_bytes(model, with_symbols=arguments.output is not None))
    if not arguments.output:
        reference_logits.RECORD.write_text(
            json.dumps(reference_logits.logits(weights.load(output), TORCH, torch.tensor)) + "\n"
        )
    print(f"Wrote {output}")


if __name__ == "__main__":
    try:
        main(options())
    except (StrokeappError, OSError) as error:
        sys.exit(str(error))
