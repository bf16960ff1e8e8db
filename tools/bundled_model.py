"""Train strokeapp/assets/bundled.model: `python -m tools.bundled_model CORPUS`. See data/README.md."""

import argparse
import math
import pickle
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from strokeapp.cli.terminal import progress_bars
from strokeapp.engine.ink import Sample
from strokeapp.errors import StrokeappError
from strokeapp.models import modelfile
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.formula import weights
from strokeapp.models.model import Model
from strokeapp.models.training.augmentation import Augmentation
from strokeapp.models.training.calibration import calibrated
from strokeapp.models.training.evaluation import embedded, evaluate
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.space_learning import Hyperparameters, SpaceTrainer
from strokeapp.models.training.tower import Architecture
from strokeapp.notation.symbols import symbol, table
from strokeapp.progress import Progress
from strokeapp.storage import make_folder, write_atomically
from tools.corpus import SPECK, ink_in_words, real_ink
from tools.notebooks import add_notebook_options, aligned_formulas, notebook_symbols
from tools.symbol_dataset import samples_by_source, training_set
from tools.typed_formulas import TEXTBOOKS, label_counts, typed_formulas

CREDITS = (
    "Learned from Detexify (Daniel Kirsch and Detexify's visitors; ODbL 1.0), "
    "UNIPEN Train-R01/V07 (International Unipen Foundation), "
    "write-math (Martin Thoma and the site's visitors; ODbL), "
    "eleven writers' published notebooks (MIT, BSD, CC BY 4.0 and the Unlicense), and the glyphs of open fonts."
)
HYPERPARAMETERS = Hyperparameters(
    Architecture(filters=((3, 2, 96), (2, 1, 128)), widths=(768, 512), dimensions=128, dropout=0.15),
    towers=1,  # A second would not fit the time allowed for a pen-up.
    epochs=66,
    rate=5e-3,
    decay=0.2,
    smoothing=0.03,
    softening=0.2,
    augmentation=Augmentation(distortion=1.1, scrambled=0.25, retouched=0.35, simplified=0.12, coarsened=0.06),
)
_GOING_ON = replace(HYPERPARAMETERS, epochs=44, rate=2.5e-3)

_BLOCKS_PER_CHECKPOINT = 100

# docs/method.md gives the formula of the prior. Its numbers were chosen on validation ink.
TYPED_POWER, MAX_TYPED = 0.12, 8000
DRAWN_POWER, DRAWN_PSEUDOCOUNT = 1.0, 30
"""A label's prior is the product of two powers: of its count in typed formulas, and of its real samples."""
TYPED_PER_DRAWN, MAX_DRAWN = 15, 200
"""A floor for the count of real samples, from the typed count. UNIPEN has many samples of D, but none of Δ."""
DIGIT_BONUS = 1.0
"""In logits. A lone digit is far commoner than the letter that it resembles, such as g, l or O."""
SPECK_PRIOR = 2.5
"""The log prior of a magnified dot. It is so low that any symbol of the same shape ranks first."""


def log_priors(corpus: Path, real: Sequence[Sample]) -> dict[str, float]:
    typed, drawn = label_counts(typed_formulas(corpus, [TEXTBOOKS])), Counter(sample.label for sample in real)
    drawn |= Counter({label: min(count // TYPED_PER_DRAWN, MAX_DRAWN) for label, count in typed.items()})
    return {
        label: TYPED_POWER * math.log1p(min(typed[label], MAX_TYPED))
        + DRAWN_POWER * math.log1p(drawn[label] / DRAWN_PSEUDOCOUNT)
        + DIGIT_BONUS * label.isdecimal()
        for label in table()
    } | {SPECK: SPECK_PRIOR}


def with_prior(centres: Centres, priors: Mapping[str, float]) -> Centres:
    """Add the log priors to the biases, and give the centre of the specks to the full stop."""
    labels = tuple(label for label in centres.labels if label != SPECK)
    index = {label: number for number, label in enumerate(labels)}
    biases = centres.biases + [priors[label] for label in centres.labels]
    owners = np.array([index.get(label, index["."]) for label in centres.labels])
    order = np.argsort(owners, kind="stable")
    return replace(
        centres,
        labels=labels,
        points=centres.points[order],
        owners=owners[order],
        biases=biases.astype(np.float32)[order],
        leaders=np.array([index.get(symbol(label).leader, number) for label, number in index.items()]),
    )


def final_model(learned: Model, priors: Mapping[str, float], validation: Mapping[str, list[Sample]]) -> Model:
    """Add the prior, and calibrate the scores on equal amounts of UNIPEN and Detexify ink."""
    centres = with_prior(learned.centres, priors)
    step = len(validation["UNIPEN"]) // len(validation["Detexify"])
    mixed = Examples.of(validation["Detexify"] + validation["UNIPEN"][::step])
    model_classes = np.array([centres.labels.index(label) for label in mixed.labels])
    classes = model_classes[mixed.classes]
    return Model(learned.space, calibrated(centres, embedded(learned.space, mixed.ink), classes), CREDITS)


def _learned(real: Sequence[Sample], arguments: argparse.Namespace) -> Model:
    """Learn the space, or go on from the checkpoint."""
    path = arguments.checkpoint
    with progress_bars() as progress:
        trainer = pickle.loads(path.read_bytes()) if path.exists() else _new_trainer(real, arguments, progress)
        while not trainer.is_finished:
            trainer.train(progress, _BLOCKS_PER_CHECKPOINT)
            write_atomically(path, pickle.dumps(trainer))
    return modelfile.as_stored(Model(*trainer.result()))


def _new_trainer(real: Sequence[Sample], arguments: argparse.Namespace, progress: Progress) -> SpaceTrainer:
    start = weights.load(arguments.start).symbols if arguments.start else None
    by_writer = aligned_formulas(arguments.notebooks, arguments.hold_out)
    in_words, in_formulas = ink_in_words(arguments.corpus, "letters"), notebook_symbols(by_writer)
    random = np.random.default_rng(0)
    examples, plan = training_set(samples_by_source(real, in_words, in_formulas, random, progress), progress)
    trainer = SpaceTrainer(examples, _GOING_ON if start else HYPERPARAMETERS, random, plan)
    if start:
        trainer.start_from(start.space, start.centres)
    return trainer


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.bundled_model", description=__doc__)
    parser.add_argument("corpus", type=Path)
    add_notebook_options(parser)
    parser.add_argument(
        "--checkpoint", type=Path, default=Path("checkpoints", "space.checkpoint"), help="training resumes from here"
    )
    parser.add_argument("--start", type=Path, help="go on from the symbol model in this file of formula weights")
    arguments = parser.parse_args()
    make_folder(arguments.checkpoint.parent)
    splits = real_ink(arguments.corpus)
    real = [sample for split in splits.values() for sample in split.training]
    validation = {name: split.validation for name, split in splits.items()}
    model = final_model(_learned(real, arguments), log_priors(arguments.corpus, real), validation)
    modelfile.save(model, modelfile.BUNDLED)
    for name, samples in validation.items():
        print(evaluate(modelfile.load(modelfile.BUNDLED), Examples.of(samples)).summary(f"{name} validation sample"))


if __name__ == "__main__":
    try:
        main()
    except (StrokeappError, OSError) as error:
        sys.exit(str(error))
