"""Speed and memory, as ratios within one run. Recognition and elastic matching each get one thread."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from dtaidistance import dtw_ndim
from threadpoolctl import threadpool_limits

from benchmarks.harness import Corpus, run, table
from benchmarks.memory import peak_allocated
from strokeapp import Recognizer
from strokeapp.engine.curve import MAX_DEGREE
from strokeapp.engine.ink import Ink
from strokeapp.engine.moments import PenMoments
from strokeapp.engine.parameters import Parameter, parameter_steps, unit_interval
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.fitting import train

QUERIES = 300
DTW_POINTS, DTW_BAND = 32, 8
DTW_NEIGHBOURS = 500


def timed_drawing(recognizer: Recognizer, ink: Ink, warm: bool = False) -> tuple[float, float, list[str]]:
    """Return the seconds per point, the seconds at the last pen-up, and the ranked labels.

    `warm` ranks other ink just before, so that a long stroke is not charged for the caches going cold meanwhile.
    """
    drawing, adding = recognizer.begin(), 0.0
    for stroke in ink.timed_strokes():
        started = time.perf_counter()
        for x, y, t in stroke:
            drawing.add(x, y, t)
        adding += time.perf_counter() - started
        for _ in range(3 * warm):
            recognizer.recognize([[(0, 0), (1, 2)]])
        lifted = time.perf_counter()
        ranking = drawing.pen_up()
        pen_up = time.perf_counter() - lifted
    return adding / len(ink.points), pen_up, [candidate.label for candidate in ranking]


def even_points(ink: Ink) -> np.ndarray:
    tau, places = unit_interval(parameter_steps(ink, Parameter.ARC)[1]), np.linspace(-1, 1, DTW_POINTS)
    points = np.column_stack([np.interp(places, tau, axis) for axis in ink.points.T])
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    return (points - centre) / (ink.size or 1)


def elastic(corpus: Corpus) -> None:
    training = corpus.samples("detexify-train.zip") + corpus.samples("unipen-train.zip")
    test = corpus.samples("detexify-test.zip")
    queries = [test[index] for index in np.random.default_rng(0).permutation(len(test))[:QUERIES]]
    series = np.array([even_points(sample.ink) for sample in [queries[0], *training]])
    recognizer = Recognizer.load()

    def by_dtw(ink: Ink) -> tuple[float, list[str | None]]:
        started = time.perf_counter()
        series[0] = even_points(ink)
        block = ((0, 1), (1, len(series)))
        distances = dtw_ndim.distance_matrix_fast(series, window=DTW_BAND, block=block, compact=True, parallel=False)
        nearest = np.argpartition(distances, DTW_NEIGHBOURS)[:DTW_NEIGHBOURS]
        labels = dict.fromkeys(training[index].label for index in sorted(nearest, key=distances.__getitem__))
        return time.perf_counter() - started, list(labels)

    with threadpool_limits(1):
        ours = [timed_drawing(recognizer, query.ink)[1:] for query in queries]
        theirs = [by_dtw(query.ink) for query in queries]

    def row(name: str, results: Sequence[tuple[float, list]]) -> Sequence[object]:
        seconds = np.median([result[0] for result in results])
        right = [[q.label in labels[:k] for q, (_, labels) in zip(queries, results, strict=True)] for k in (1, 5)]
        ratio = seconds / np.median([result[0] for result in ours])
        return name, f"{1000 * seconds:.2f}", f"{ratio:.0f}", *(f"{100 * np.mean(hits):.1f}" for hits in right)

    rows = [row("strokeapp", ours), row(f"DTW over {len(training):,} samples", theirs)]
    table(
        f"Pen-up to ranked list, on {QUERIES} Detexify test samples", ["", "Median ms", "Ratio", "Top-1", "Top-5"], rows
    )


def streaming(corpus: Corpus) -> None:
    recognizer, real = Recognizer.load(), [sample.ink for sample in corpus.samples("everyday-2014.jsonl")]

    def loops(count: int) -> Ink:
        """Every point is far enough from the last to be kept, which is the most work."""
        angles = np.arange(count) * 0.3
        return Ink.from_strokes([np.column_stack([np.cos(angles), np.sin(1.3 * angles)])])

    def after_idling(ink: Ink) -> float:
        time.sleep(0.5)
        return timed_drawing(recognizer, Ink(ink.points, (len(ink.points),)))[1]

    def exact_seconds(ink: Ink) -> float:
        moments, events = PenMoments(MAX_DEGREE), [point for stroke in ink.timed_strokes() for point in stroke]
        started = time.perf_counter()
        for step, (x, y, _) in enumerate(events):
            moments.add(x, y, 8.0 * step)
        return (time.perf_counter() - started) / len(events)

    with threadpool_limits(1):
        # The three kinds take turns, so that all meet the same state of the machine.
        some = real[::8]
        kinds = {
            "Real symbols": some,
            "100 points": [loops(100)] * len(some),
            "10,000 points": [loops(10_000)] * len(some),
        }
        turns = [
            [timed_drawing(recognizer, ink, warm=True)[:2] for ink in turn]
            for turn in zip(*kinds.values(), strict=False)
        ]
        medians = 1e6 * np.median(turns, axis=0)
        idle = 1e6 * np.median([after_idling(ink) for ink in real[::40]])
        exact = [1e6 * np.median([exact_seconds(ink) for ink in inks[::10]]) for inks in kinds.values()]
    _, pen_up_at_100 = medians[1]
    rows = [
        [name, f"{point:.1f}", f"{pen_up:.0f}", f"{pen_up / pen_up_at_100:.2f}", f"{window:.0f}"]
        for name, (point, pen_up), window in zip(kinds, medians, exact, strict=True)
    ]
    rows.append(["Real symbols, after half a second idle", "", f"{idle:.0f}", "", ""])
    table(
        "Work against length, in µs", ["Ink", "Per point", "Pen-up", "÷ 100 points", "Per point, exact moments"], rows
    )


def other_model(corpus: Corpus) -> None:
    """Pen-up against the model that STROKEAPP_OTHER_MODEL names, such as an earlier release's bundled one."""
    if not (path := os.environ.get("STROKEAPP_OTHER_MODEL")):
        return
    recognizers = Recognizer.load(path), Recognizer.load()
    inks = [sample.ink for sample in corpus.samples("everyday-2014.jsonl")]
    with threadpool_limits(1):
        turns = [[timed_drawing(recognizer, ink, warm=True)[1] for recognizer in recognizers] for ink in inks]
    other, own = 1e6 * np.median(turns, axis=0)
    table(
        "Pen-up, in µs",
        ["The other model", "The bundled model", "Ratio"],
        [[f"{other:.0f}", f"{own:.0f}", f"{own / other:.2f}"]],
    )


def training(corpus: Corpus) -> None:
    samples = corpus.samples("crohme-train.zip")

    def cost(kind: SpaceKind, count: int) -> np.ndarray:
        step = len(samples) // count
        part = samples[: step * count : step]
        started = time.perf_counter()
        peak = peak_allocated(partial(train, part, kind))
        return np.array([time.perf_counter() - started, peak])

    def rows() -> Iterator[Sequence[object]]:
        for kind, count in ((SpaceKind.SERIES, 8000), (SpaceKind.BUNDLED, 8000), (SpaceKind.LEARN, 4000)):
            small, large = cost(kind, count), cost(kind, 10 * count)
            figures = (f"{a:.0f} → {b:.0f} (×{b / a:.1f})" for a, b in zip(small, large, strict=True))
            yield kind, f"{count:,} → {10 * count:,}", *figures

    table(
        "Training at ten times the size, slowed by tracing memory", ["Space", "Samples", "Seconds", "Peak MB"], rows()
    )


def window(_corpus: Corpus) -> None:
    with tempfile.TemporaryDirectory() as home:
        variables = {**os.environ, "STROKEAPP_HOME": home}
        if not os.environ.get("DISPLAY"):
            variables.setdefault("QT_QPA_PLATFORM", "offscreen")
        subprocess.run([sys.executable, "-m", "benchmarks.window", str(time.time())], env=variables, check=True)


if __name__ == "__main__":
    run(__doc__, elastic, streaming, other_model, training, window)
