"""Models trained from a few samples: what they refuse, their pictures, sizes, and their cost against a checkout."""

import os
import string
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from benchmarks.accuracy import EVERYDAY, GOOD_MATCH
from benchmarks.harness import Corpus, run, table
from strokeapp import Recognizer
from strokeapp.engine.ink import Sample
from strokeapp.formats.collection import read_samples
from strokeapp.models import modelfile
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.evaluation import evaluate
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.fitting import train
from strokeapp.notation.symbols import label_for_folder
from tools.synthetic import FOLDER

SPACES = (SpaceKind.BUNDLED, SpaceKind.SERIES)
SURE = 0.9
LETTERS_AND_DIGITS = set(string.ascii_letters + string.digits)
TRAINED_PER_LABEL, MIN_LABELS = 3, 55
WILD_SIZE = 8
"""UNIPEN has samples with one stray point far away. Those this many times a writer's median size are left out."""
TURNS = 5

_TIMING_PROGRAM = """
import sys, time
from pathlib import Path
import numpy as np
from strokeapp import Recognizer
from strokeapp.formats.collection import read_samples
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.fitting import train

few, many = (read_samples([Path(sys.argv[1], name)]).labelled for name in ("five-each.jsonl", "crohme-2013.zip"))
recognizer, pen_ups = Recognizer.load(), []
for sample in few:
    drawing = recognizer.begin()
    for stroke in sample.ink.timed_strokes():
        for point in stroke:
            drawing.add(*point)
        started = time.perf_counter()
        drawing.pen_up()
    pen_ups.append(time.perf_counter() - started)
print(np.median(pen_ups))
for samples in (few, many):
    for kind in (SpaceKind.BUNDLED, SpaceKind.SERIES):
        started = time.perf_counter()
        train(samples, kind)
        print(time.perf_counter() - started)
"""
"""It uses only names that every release has."""


def small_models(corpus: Corpus) -> None:
    test, five = corpus.examples(EVERYDAY), corpus.samples("five-each.jsonl")
    vectors, truths = test.ink.features(), np.array(test.labels)[test.classes]
    sets = {
        "data/samples": read_samples([FOLDER], folder_label=label_for_folder).labelled,
        "the digits of five-each.jsonl": [sample for sample in five if str(sample.label).isdigit()],
    }

    def rows() -> Iterator[Sequence[object]]:
        for kind in SPACES:
            for name, samples in sets.items():
                model = train(samples, kind)[0]
                scores, is_own = model.scores(vectors), np.isin(truths, model.labels)
                is_right = np.array(model.labels)[scores.argmax(axis=1)] == truths
                is_refused, is_sure = scores.sum(axis=1) < GOOD_MATCH, scores.max(axis=1) > SURE
                shares = (is_right[is_own], is_refused[is_own], is_refused[~is_own], is_sure & ~is_right)
                yield kind, name, *(f"{100 * flags.mean():.1f}" for flags in shares)

    header = ["Space", "Trained on", "Own labels right", "and refused", "Others refused", "Wrong and sure"]
    table(f"Ten labels, on {EVERYDAY}", header, rows())


def pictures(corpus: Corpus) -> None:
    models = {f"five-each.jsonl, {kind} space": train(corpus.samples("five-each.jsonl"), kind)[0] for kind in SPACES}

    def rows() -> Iterator[Sequence[object]]:
        for name, model in (models | {"bundled": modelfile.bundled()}).items():
            recognizer = Recognizer(model)
            centres = [centre for label in recognizer.labels for centre in recognizer.centres(label)]
            nearest = [[near.label for near, _ in recognizer.nearest(centre.strokes)] for centre in centres]
            hits = ([centre.label in own[:top] for centre, own in zip(centres, nearest, strict=True)] for top in (1, 5))
            yield name, len(centres), *(f"{100 * np.mean(flags):.1f}" for flags in hits)

    table(
        "Pictures that lie nearest to their own label",
        ["Model", "Centres", "Nearest", "Among the nearest five"],
        rows(),
    )


def _writers(samples: Sequence[Sample]) -> Iterator[list[list[Sample]]]:
    """For each writer who gave enough of most digits and letters: their samples by label, shuffled."""
    by_writer, random = dict[str, list[Sample]](), np.random.default_rng(0)
    for index in random.permutation(len(samples)):
        if samples[index].label in LETTERS_AND_DIGITS:
            by_writer.setdefault(samples[index].origin, []).append(samples[index])
    for own in by_writer.values():
        largest, by_label = WILD_SIZE * np.median([sample.ink.size for sample in own]), dict[str | None, list[Sample]]()
        for sample in (sample for sample in own if 0 < sample.ink.size < largest):
            by_label.setdefault(sample.label, []).append(sample)
        if sum(len(group) > TRAINED_PER_LABEL for group in by_label.values()) >= MIN_LABELS:
            yield list(by_label.values())


def sizes(corpus: Corpus) -> None:
    def measure(groups: list[list[Sample]]) -> list[float]:
        trained = [sample for group in groups for sample in group[:TRAINED_PER_LABEL]]
        test = Examples.of([sample for group in groups for sample in group[TRAINED_PER_LABEL:]], with_sizes=True)
        spread = np.median([np.log([s.ink.size for s in group]).std(ddof=1) for group in groups if len(group) > 1])
        models = (train(trained, SpaceKind.BUNDLED, with_sizes=with_sizes)[0] for with_sizes in (False, True))
        return [spread, *(evaluate(model, test).top(1) for model in models)]

    def rows() -> Iterator[Sequence[object]]:
        for name in ("unipen-test.zip", "unipen-train.zip"):
            results = np.array(list(map(measure, _writers(corpus.samples(name))))).reshape(-1, 3)
            steadiest = results[np.argsort(results[:, 0])[: len(results) // 4]]
            for which, chosen in (("all", results), ("the quarter with the steadiest sizes", steadiest)):
                if len(chosen):
                    yield f"{name}, {which}", len(chosen), *(f"{rate:.1f}" for rate in chosen[:, 1:].mean(axis=0))

    table("One writer's digits and letters", ["Writers", "Number", "By shape", "With --sizes"], rows())


def other_checkout(corpus: Corpus) -> None:
    """Pen-up and training against the checkout that STROKEAPP_OTHER_CHECKOUT names. The two take turns."""
    if not (other := os.environ.get("STROKEAPP_OTHER_CHECKOUT")):
        return

    def seconds(checkout: Path) -> list[float]:
        command = [sys.executable, "-c", _TIMING_PROGRAM, str(corpus.folder.absolute())]
        variables = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        return list(map(float, subprocess.check_output(command, cwd=checkout, env=variables).split()))

    theirs, ours = np.median([[seconds(Path(other)), seconds(Path(__file__).parents[1])] for _ in range(TURNS)], axis=0)
    names = ["Pen-up", *(f"Training on {count} samples, {kind}" for count in ("504", "6,082") for kind in SPACES)]
    rows = (
        [name, f"{1000 * own:.2f}", f"{own / their:.2f}"] for name, own, their in zip(names, ours, theirs, strict=True)
    )
    table("Against the other checkout", ["", "Median ms", "Ratio"], rows)


if __name__ == "__main__":
    run(__doc__, small_models, pictures, sizes, other_checkout)
