"""Accuracy on the test files. Nothing here chooses a setting."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from benchmarks.harness import Corpus, run, table
from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Ink, Sample
from strokeapp.models import modelfile
from strokeapp.models.model import Model
from strokeapp.models.scribbles import scribbles
from strokeapp.models.space import SpaceKind, series_space
from strokeapp.models.training.augmentation import scrambled
from strokeapp.models.training.clustering import clustered
from strokeapp.models.training.evaluation import embedded, evaluate
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.fitting import series_centre_counts, train
from strokeapp.notation.symbols import symbol
from tools.corpus import is_dot

DETEXIFY, EVERYDAY, UNIPEN = "detexify-test.zip", "everyday-2014.jsonl", "unipen-test.zip"
WRITEMATH, DETYPIFY = "writemath-test.zip", "detypify-test.zip"
CROHME, CROHME_TRAIN = "crohme-2014.zip", "crohme-train.zip"
WORDS = (r"\sin", r"\cos", r"\tan", r"\log", r"\lim")


def tops(model: Model, examples: Examples) -> list[str]:
    result = evaluate(model, examples)
    return [f"{result.top(k):.2f}" for k in (1, 5)]


def tops_by_character(model: Model, examples: Examples) -> list[str]:
    """For examples that are labelled with characters. Two commands of one character take two of the five places."""
    characters = np.array([symbol(label).character or "" for label in model.labels])
    best = np.argsort(-model.scores(examples.ink.features()), axis=1)[:, :5]
    hits = characters[best] == np.array(examples.labels)[examples.classes, None]
    return [f"{100 * hits[:, :k].any(axis=1).mean():.2f}" for k in (1, 5)]


def resampled(ink: Ink, rate: float) -> Ink:
    def stroke(points: np.ndarray) -> np.ndarray:
        places = np.append(np.arange(0, len(points) - 1, 1 / rate), len(points) - 1)
        return np.column_stack([np.interp(places, np.arange(len(points)), axis) for axis in points.T])

    strokes = list(map(stroke, ink.strokes))
    return Ink(np.concatenate(strokes), tuple(map(len, strokes)))


def bundled(corpus: Corpus) -> None:
    model, plain = modelfile.bundled(), corpus.examples(DETEXIFY)

    def rows() -> Iterator[Sequence[object]]:
        lookups = corpus.examples(DETYPIFY)
        yield f"{DETYPIFY}, by character", len(lookups), *tops_by_character(model, lookups)
        for name in (DETEXIFY, EVERYDAY, UNIPEN, WRITEMATH):
            yield name, len(corpus.samples(name)), *tops(model, corpus.examples(name))
        for name, reverse_all in (("some", False), ("all", True)):
            mixed = replace(plain, ink=scrambled(plain.ink, np.random.default_rng(0), reverse_all=reverse_all))
            yield f"Detexify, strokes shuffled and {name} reversed", len(plain), *tops(model, mixed)
        for name, change in {
            "shrunk 1,000 times and moved by a million": lambda ink: replace(ink, points=ink.points / 1000 + 1e6),
            "at half the sampling rate": lambda ink: resampled(ink, 0.5),
            "at four times the sampling rate": lambda ink: resampled(ink, 4),
        }.items():
            changed = Batch.of(change(sample.ink) for sample in corpus.samples(DETEXIFY))
            yield f"Detexify, {name}", len(plain), *tops(model, replace(plain, ink=changed))

    table("The bundled model", ["Test", "Samples", "Top-1", "Top-5"], rows())


def reported(corpus: Corpus) -> None:
    """Symbols that users of similar tools could not find."""
    samples = corpus.samples(DETEXIFY)
    groups = {
        r"`\wp`": [s for s in samples if s.label == r"\wp"],
        r"®, as `\textregistered`": [
            replace(s, label=r"\textregistered") for s in samples if s.label in (r"\textregistered", r"\circledR")
        ],
        r"`\ulcorner`, on the ink of `\textopencorner`": [
            replace(s, label=r"\ulcorner") for s in samples if s.label == r"\textopencorner"
        ],
        "Blackboard letters": [s for s in samples if str(s.label).startswith(r"\mathds")],
    }
    rows = ([name, len(group), *tops(modelfile.bundled(), Examples.of(group))] for name, group in groups.items())
    table("Symbols that are hard to find elsewhere", ["Symbol", "Samples", "Top-1", "Top-5"], rows)


def scores(corpus: Corpus) -> None:
    model = modelfile.bundled()

    def rows() -> Iterator[Sequence[object]]:
        for name in (DETEXIFY, EVERYDAY, UNIPEN):
            examples = corpus.examples(name)
            chances, right = model.scores(examples.ink.features()), evaluate(model, examples).ranks == 0
            best = chances.max(axis=1)
            gap = np.abs(np.bincount((best * 10).astype(int), best - right)).sum() / len(best)
            yield (
                name,
                *(f"{100 * x:.1f}" for x in (best.mean(), right.mean(), gap, np.mean(chances.sum(axis=1) < 0.5))),
            )
        junk = model.scores(scribbles(2000, np.random.default_rng(12345)).features())
        yield "2,000 synthetic scribbles", "", "", "", f"{100 * np.mean(junk.sum(axis=1) < 0.5):.1f}"

    table("Scores, in percent", ["Test", "Mean best score", "Top-1", "Calibration error", "No good match"], rows())


def dots(corpus: Corpus) -> None:
    """Recognition ignores size, so it could take a large symbol for a magnified dot."""
    model = modelfile.bundled()

    def rows() -> Iterator[Sequence[object]]:
        for name in (CROHME, UNIPEN, WRITEMATH):
            result = evaluate(model, corpus.examples(name))
            answers = [answer for truth, answer in zip(result.truths, result.answers, strict=True) if not is_dot(truth)]
            yield name, len(answers), sum(map(is_dot, answers))

    table("Other symbols that rank a dot first", ["Test", "Symbols", "Taken for a dot"], rows())


def teaching(corpus: Corpus) -> None:
    """Shapes that the bundled model has never seen, taught from three samples."""
    model, random, everyday = modelfile.bundled(), np.random.default_rng(0), corpus.examples(EVERYDAY)
    before, vectors = evaluate(model, everyday).top(1), everyday.ink.features()
    truths = np.array(everyday.labels)[everyday.classes]

    def trial(taught: list[Sample], others: list[Sample]) -> tuple[float, float]:
        new = model.taught_with(taught)
        kept = 100 * np.mean(np.array(new.labels)[new.scores(vectors).argmax(axis=1)] == truths)
        return evaluate(new, Examples.of(others)).top(1), before - kept

    def row(name: str, trials: list[tuple[float, float]]) -> Sequence[object]:
        hits, losses = np.array(trials).T
        return name, len(trials), f"{hits.mean():.1f}", f"{losses.mean():.2f}", f"{losses.max():.2f}"

    def same_writer() -> Iterator[tuple[float, float]]:
        by_writer: dict[tuple[str, str | None], list[Sample]] = {}
        for sample in corpus.samples(CROHME):
            # These files are named WRITER_em_NUMBER. The others' names do not tell the writer.
            if sample.label in WORDS and "_em_" in sample.origin:
                by_writer.setdefault((sample.origin.rpartition("_em_")[0], sample.label), []).append(sample)
        return (trial(own[:3], own[3:4]) for own in by_writer.values() if len(own) > 3)

    def any_writer() -> Iterator[tuple[float, float]]:
        for word in WORDS * 8:
            own = [sample for sample in corpus.samples(CROHME) if sample.label == word]
            own = [own[index] for index in random.permutation(len(own))]
            yield trial(own[:3], own[3:])

    rows = [row("The same writer's fourth", list(same_writer())), row("Anybody's", list(any_writer()))]
    table("Teaching a new shape", ["Sample", "Trials", "Ranks first", "Others lose, mean", "At worst"], rows)


def steps(corpus: Corpus) -> None:
    """What each part of the method adds, short of learning a space."""
    training, test = corpus.examples(CROHME_TRAIN), corpus.examples(CROHME)

    def nearest_centre(mu: float, counts: np.ndarray) -> Model:
        space = series_space(mu)
        centres = clustered(training.labels, embedded(space, training.ink), training.classes, counts, 1000)
        return Model(space, replace(centres, biases=np.zeros_like(centres.biases)))

    def rows() -> Iterator[Sequence[object]]:
        one = np.ones(len(training.labels), dtype=int)
        yield "Legendre, one centre a class", *tops(nearest_centre(0, one), test)
        yield "Legendre-Sobolev, one centre a class", *tops(nearest_centre(0.16, one), test)
        yield "and k-means centres", *tops(nearest_centre(0.16, series_centre_counts(training.classes)), test)
        yield trained(corpus, CROHME_TRAIN, SpaceKind.SERIES)
        yield trained(corpus, CROHME_TRAIN, SpaceKind.BUNDLED)
        yield trained(corpus, "five-each.jsonl", SpaceKind.BUNDLED)

    table("Trained on CROHME, tested on CROHME 2014", ["Model", "Top-1", "Top-5"], rows())


def learned(corpus: Corpus) -> None:
    row = trained(corpus, CROHME_TRAIN, SpaceKind.LEARN)
    table("A space learned from CROHME, tested on CROHME 2014", ["Model", "Top-1", "Top-5"], [row])


def trained(corpus: Corpus, name: str, kind: SpaceKind) -> Sequence[object]:
    model, _ = train(corpus.samples(name), kind)
    return f"`train {name} --space {kind}`", *tops(model, corpus.examples(CROHME))


if __name__ == "__main__":
    run(__doc__, bundled, reported, scores, dots, teaching, steps, learned)
