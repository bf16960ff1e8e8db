"""Train strokeapp/assets/bundled.model: `python -m tools.bundled_model CORPUS`. See data/README.md."""

import argparse
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from strokeapp.cli.terminal import progress_bars
from strokeapp.engine.ink import Sample
from strokeapp.models import modelfile
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.model import Model
from strokeapp.models.training.augmentation import Augmentation
from strokeapp.models.training.calibration import calibrated
from strokeapp.models.training.evaluation import embedded, evaluate
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.space_learning import Hyperparameters, learn
from strokeapp.models.training.tower import Architecture
from strokeapp.notation.symbols import symbol, table
from tools.corpus import SPECK, real_ink
from tools.symbol_dataset import samples_by_source, training_set
from tools.typed_formulas import label_counts

CREDITS = (
    "Learned from Detexify (Daniel Kirsch and Detexify's visitors; ODbL 1.0), "
    "UNIPEN Train-R01/V07 (International Unipen Foundation), "
    "write-math (Martin Thoma and the site's visitors; ODbL), and the glyphs of open fonts."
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

# docs/method.md gives the formula of the prior. Its numbers were chosen on validation ink.
TYPED_POWER, MAX_TYPED = 0.2, 8000
DRAWN_POWER, DRAWN_PSEUDOCOUNT = 0.8, 30
"""A label's prior is the product of two powers: of its count in typed formulas, and of its real samples."""
TYPED_PER_DRAWN, MAX_DRAWN = 15, 500
"""A floor for the count of real samples, from the typed count. UNIPEN has many samples of D, but none of Δ."""
KEPT_BIAS = 0.8
"""The share of each learned bias that is kept. The biases reflect the training set more than what people write."""
SPECK_PRIOR = 2.5
"""The log prior of a magnified dot. It is so low that any symbol of the same shape ranks first."""


def log_priors(corpus: Path, real: Sequence[Sample]) -> dict[str, float]:
    typed, drawn = label_counts(corpus), Counter(sample.label for sample in real)
    drawn |= Counter({label: min(count // TYPED_PER_DRAWN, MAX_DRAWN) for label, count in typed.items()})
    return {
        label: TYPED_POWER * math.log1p(min(typed[label], MAX_TYPED))
        + DRAWN_POWER * math.log1p(drawn[label] / DRAWN_PSEUDOCOUNT)
        for label in table()
    } | {SPECK: SPECK_PRIOR}


def with_prior(centres: Centres, priors: Mapping[str, float]) -> Centres:
    """Add the log priors to the biases, and give the centre of the specks to the full stop."""
    labels = tuple(label for label in centres.labels if label != SPECK)
    index = {label: number for number, label in enumerate(labels)}
    learned = KEPT_BIAS * centres.biases + (1 - KEPT_BIAS) * centres.biases.mean()
    biases = learned + [priors[label] for label in centres.labels]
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--checkpoint", type=Path, help="save the learned space here, or load it if the file exists")
    arguments = parser.parse_args()
    splits, checkpoint = real_ink(arguments.corpus), arguments.checkpoint
    real = [sample for split in splits.values() for sample in split.training]
    if checkpoint and checkpoint.exists():
        learned = modelfile.load(checkpoint)
    else:
        random = np.random.default_rng(0)
        with progress_bars() as progress:
            examples, plan = training_set(samples_by_source(real, random, progress), progress)
            learned = modelfile.as_stored(Model(*learn(examples, HYPERPARAMETERS, random, progress, plan)))
        if checkpoint:
            modelfile.save(learned, checkpoint)
    validation = {name: split.validation for name, split in splits.items()}
    modelfile.save(final_model(learned, log_priors(arguments.corpus, real), validation), modelfile.BUNDLED)
    for name, samples in validation.items():
        print(evaluate(modelfile.load(modelfile.BUNDLED), Examples.of(samples)).summary(f"{name} validation sample"))


if __name__ == "__main__":
    main()
