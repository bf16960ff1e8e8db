"""How well a symbol is learned from synthetic ink alone, measured by holding out all the real ink of whole classes."""

from dataclasses import replace

import numpy as np

from benchmarks.accuracy import top_1_and_5
from benchmarks.harness import Corpus, run, table
from strokeapp.models.model import Model
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.space_learning import learn
from strokeapp.notation.symbols import same_glyph
from tools.bundled_model import HYPERPARAMETERS, log_priors, with_prior
from tools.corpus import real_ink
from tools.symbol_dataset import samples_by_source, training_set

_HELD_OUT_PERIOD, _EPOCHS = 4, 8


def held_out(corpus: Corpus) -> None:
    """Hold out every fourth maths card that is not an everyday one, from synthesis and the prior as well.

    No ink from words or notebooks is used.
    """
    splits, random = real_ink(corpus.folder), np.random.default_rng(0)
    heads = {same_glyph(str(sample.label))[0] for sample in splits["Detexify"].training}
    cards = sorted(head.command for head in heads if head.mode != "text" and not head.everyday)
    unseen = {entry.command for card in cards[::_HELD_OUT_PERIOD] for entry in same_glyph(card)}
    real = [sample for split in splits.values() for sample in split.training if sample.label not in unseen]
    examples, plan = training_set(samples_by_source(real, [], [], random))
    space, centres = learn(examples, replace(HYPERPARAMETERS, epochs=_EPOCHS), random, plan=plan)
    model = Model(space, with_prior(centres, log_priors(corpus.folder, real)))
    tests = {
        "Synthetic ink alone": [sample for sample in splits["Detexify"].training if sample.label in unseen],
        "Real ink too": [sample for sample in splits["Detexify"].validation if sample.label not in unseen],
    }
    rows = (
        [name, len({s.label for s in own}), len(own), *top_1_and_5(model, Examples.of(own))]
        for name, own in tests.items()
    )
    table(f"Real Detexify ink, after {_EPOCHS} epochs", ["Learned from", "Labels", "Samples", "Top-1", "Top-5"], rows)


if __name__ == "__main__":
    run(__doc__, held_out)
