"""Accuracy on the test files. No setting is chosen from these results."""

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
TAUGHT_SAMPLES, TRIALS_PER_WORD = 3, 8
CALIBRATION_BINS = 10
GOOD_MATCH = 0.5
"""There is no good match if the scores of all labels add up to less than this."""
SOBOLEV_MU = 0.16


def top_1_and_5(model: Model, examples: Examples) -> list[str]:
    result = evaluate(model, examples)
    return [f"{result.top(k):.2f}" for k in (1, 5)]


def top_1_and_5_by_character(model: Model, examples: Examples) -> list[str]:
    """For examples that are labelled with characters. Two commands of one character take two of the five places."""
    characters = np.array([symbol(label).character or "" for label in model.labels])
    ranking = np.argsort(-model.scores(examples.ink.features()), axis=1)
    truths = np.array(examples.labels)[examples.classes]
    hits = characters[ranking[:, :5]] == truths[:, None]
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
        yield f"{DETYPIFY}, by character", len(lookups), *top_1_and_5_by_character(model, lookups)
        for name in (DETEXIFY, EVERYDAY, UNIPEN, WRITEMATH):
            yield name, len(corpus.samples(name)), *top_1_and_5(model, corpus.examples(name))
        for name, reverse_all in (("some", False), ("all", True)):
            mixed = replace(plain, ink=scrambled(plain.ink, np.random.default_rng(0), reverse_all=reverse_all))
            yield f"Detexify, strokes shuffled and {name} reversed", len(plain), *top_1_and_5(model, mixed)
        for name, change in {
            "shrunk 1,000 times and moved by a million": lambda ink: replace(ink, points=ink.points / 1000 + 1e6),
            "at half the sampling rate": lambda ink: resampled(ink, 0.5),
            "at four times the sampling rate": lambda ink: resampled(ink, 4),
        }.items():
            changed = Batch.of(change(sample.ink) for sample in corpus.samples(DETEXIFY))
            yield f"Detexify, {name}", len(plain), *top_1_and_5(model, replace(plain, ink=changed))

    table("The bundled model", ["Test", "Samples", "Top-1", "Top-5"], rows())


def digits(corpus: Corpus) -> None:
    def rows() -> Iterator[Sequence[object]]:
        for name in (UNIPEN, CROHME, "crohme-2013.zip", "mathnote.zip"):
            own = [s for s in corpus.samples(name) if len(str(s.label)) == 1 and str(s.label).isdecimal()]
            own = [sample for sample in own if not sample.origin.endswith("formulas.jsonl")]
            yield name, len(own), *top_1_and_5(modelfile.bundled(), Examples.of(own))

    table("Digits alone, among all the labels", ["Test", "Digits", "Top-1", "Top-5"], rows())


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
    rows = ([name, len(group), *top_1_and_5(modelfile.bundled(), Examples.of(group))] for name, group in groups.items())
    table("Symbols that are hard to find elsewhere", ["Symbol", "Samples", "Top-1", "Top-5"], rows)


def calibration_error(best_scores: np.ndarray, is_right: np.ndarray) -> float:
    bins = (best_scores * CALIBRATION_BINS).astype(int)
    excess_per_bin = np.bincount(bins, best_scores - is_right)
    return float(np.abs(excess_per_bin).sum() / len(best_scores))


def rejected_share(probabilities: np.ndarray) -> float:
    return float(np.mean(probabilities.sum(axis=1) < GOOD_MATCH))


def scores(corpus: Corpus) -> None:
    model = modelfile.bundled()

    def rows() -> Iterator[Sequence[object]]:
        for name in (DETEXIFY, EVERYDAY, UNIPEN):
            examples = corpus.examples(name)
            probabilities, is_right = model.scores(examples.ink.features()), evaluate(model, examples).ranks == 0
            best = probabilities.max(axis=1)
            shares = (best.mean(), is_right.mean(), calibration_error(best, is_right), rejected_share(probabilities))
            yield name, *(f"{100 * share:.1f}" for share in shares)
        junk = model.scores(scribbles(2000, np.random.default_rng(12345)).features())
        yield "2,000 synthetic scribbles", "", "", "", f"{100 * rejected_share(junk):.1f}"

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

    def trial(samples: list[Sample]) -> tuple[float, float]:
        """Teach the first few samples. Return the top-1 on the rest, and the loss of top-1 on everyday symbols."""
        taught = model.taught_with(samples[:TAUGHT_SAMPLES])
        answers = np.array(taught.labels)[taught.scores(vectors).argmax(axis=1)]
        after = 100 * np.mean(answers == truths)
        return evaluate(taught, Examples.of(samples[TAUGHT_SAMPLES:])).top(1), before - after

    def row(name: str, trials: list[tuple[float, float]]) -> Sequence[object]:
        hits, losses = np.array(trials).T
        return name, len(trials), f"{hits.mean():.1f}", f"{losses.mean():.2f}", f"{losses.max():.2f}"

    def same_writer() -> Iterator[tuple[float, float]]:
        by_writer: dict[tuple[str, str | None], list[Sample]] = {}
        for sample in corpus.samples(CROHME):
            # These files are named WRITER_em_NUMBER. The others' names do not tell the writer.
            if sample.label in WORDS and "_em_" in sample.origin:
                by_writer.setdefault((sample.origin.rpartition("_em_")[0], sample.label), []).append(sample)
        return (trial(own[: TAUGHT_SAMPLES + 1]) for own in by_writer.values() if len(own) > TAUGHT_SAMPLES)

    def any_writer() -> Iterator[tuple[float, float]]:
        for word in WORDS * TRIALS_PER_WORD:
            own = [sample for sample in corpus.samples(CROHME) if sample.label == word]
            own = [own[index] for index in random.permutation(len(own))]
            yield trial(own)

    rows = [row("The same writer's fourth", list(same_writer())), row("Anybody's", list(any_writer()))]
    table("Teaching a new shape", ["Sample", "Trials", "Ranks first", "Others lose, mean", "At worst"], rows)


def steps(corpus: Corpus) -> None:
    """What each part of the method adds, without learning a space."""
    training, test = corpus.examples(CROHME_TRAIN), corpus.examples(CROHME)

    def nearest_centre(mu: float, counts: np.ndarray) -> Model:
        space = series_space(mu)
        centres = clustered(training.labels, embedded(space, training.ink), training.classes, counts, 1000)
        return Model(space, replace(centres, biases=np.zeros_like(centres.biases)))

    def rows() -> Iterator[Sequence[object]]:
        one = np.ones(len(training.labels), dtype=int)
        yield "Legendre, one centre per class", *top_1_and_5(nearest_centre(0, one), test)
        yield "Legendre-Sobolev, one centre per class", *top_1_and_5(nearest_centre(SOBOLEV_MU, one), test)
        yield (
            "and k-means centres",
            *top_1_and_5(nearest_centre(SOBOLEV_MU, series_centre_counts(training.classes)), test),
        )
        yield trained(corpus, CROHME_TRAIN, SpaceKind.SERIES)
        yield trained(corpus, CROHME_TRAIN, SpaceKind.BUNDLED)
        yield trained(corpus, "five-each.jsonl", SpaceKind.BUNDLED)

    table("Trained on CROHME, tested on CROHME 2014", ["Model", "Top-1", "Top-5"], rows())


def learned(corpus: Corpus) -> None:
    row = trained(corpus, CROHME_TRAIN, SpaceKind.LEARN)
    table("A space learned from CROHME, tested on CROHME 2014", ["Model", "Top-1", "Top-5"], [row])


def trained(corpus: Corpus, name: str, kind: SpaceKind) -> Sequence[object]:
    model, _ = train(corpus.samples(name), kind)
    return f"`train {name} --space {kind}`", *top_1_and_5(model, corpus.examples(CROHME))


if __name__ == "__main__":
    run(__doc__, bundled, digits, reported, scores, dots, teaching, steps, learned)
