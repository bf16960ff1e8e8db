"""Aligning ink with LaTeX, and learning a writer's hand."""

import json
import time
import zipfile
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from random import Random

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.formulas import VALIDATION, last_pen_up, page_of
from benchmarks.harness import Corpus, run, table
from benchmarks.simulated_user import true_symbols
from strokeapp import Formula, FormulaRecognizer, StrokeappError
from strokeapp.engine.ink import Sample
from strokeapp.models.formula.alignment import aligner
from strokeapp.models.training.formula_scores import compare_formulas
from strokeapp.notation.latex import latex
from strokeapp.notation.tree import walk
from strokeapp.notation.typed_latex import read_latex
from tools.notebooks import LABELLED, TRAINING, crohme_formulas, notebook_formulas

FIRST_SCORED, MAX_PER_WRITER, OTHER_HAND = 5, 80, 40
CURVE_STEPS = (0, 5, 10, 20, 40, MAX_PER_WRITER)
NOISY_SHARE = 0.1
LEARNED_SYMBOLS = 5_000

READER = FormulaRecognizer.load()


def aligned(sample: Sample, text: str | None = None) -> Formula | None:
    try:
        return READER.align(sample.ink.strokes, text or str(sample.label))
    except StrokeappError:
        return None


def strokes(corpus: Corpus) -> None:
    crohme = corpus.samples(VALIDATION)
    with zipfile.ZipFile(corpus.folder / "mathnote.zip") as archive:
        records = [json.loads(line) for line in archive.read("formulas.jsonl").splitlines()]
    mathnote = corpus.formulas("mathnote.zip")
    tests = {
        "CROHME 2013": (crohme, list(true_symbols(crohme, corpus.samples("crohme-2013.zip")))),
        "mathnote.zip": (mathnote, [[frozenset(group["strokes"]) for group in each["groups"]] for each in records]),
    }

    def rows() -> Iterator[Sequence[object]]:
        for name, (samples, truths) in tests.items():
            formulas, right = list(map(aligned, samples)), []
            for formula, truth in zip(formulas, truths, strict=True):
                found = {frozenset(symbol.strokes) for symbol in formula.symbols} if formula else set()
                right += [group in found for group in truth]
            yield (
                name,
                len(samples),
                f"{100 * np.mean(list(map(bool, formulas))):.1f}",
                len(right),
                f"{100 * np.mean(right):.1f}",
            )

    table("Symbols given exactly their strokes", ["Test", "Formulas", "Aligned", "Symbols", "Right"], rows())


def refusals(corpus: Corpus) -> None:
    def rows() -> Iterator[Sequence[object]]:
        for name in (TRAINING, LABELLED):
            samples = [sample for own in notebook_formulas(corpus.folder / name).values() for sample in own]
            labels, random, refused = sorted({str(sample.label) for sample in samples}), Random(0), []
            for sample in samples[:: max(len(samples) // 500, 1)]:
                others = (label for label in random.sample(labels, len(labels)) if label != sample.label)
                refused.append(
                    not aligned(sample, min(others, key=lambda label: abs(len(label) - len(str(sample.label)))))
                )
            share = np.mean([bool(aligned(sample)) for sample in samples])
            yield name, len(samples), f"{100 * share:.1f}", len(refused), f"{100 * np.mean(refused):.1f}"

    table("Aligned and refused", ["Ink", "Formulas", "Own LaTeX aligns", "Tried", "Another's is refused"], rows())


def with_one_wrong_symbol(label: str, random: Random) -> str:
    try:
        tree = read_latex(label)
    except StrokeappError:
        return label
    if nodes := [node for node in walk(tree) if len(node.label) == 1 and node.label.isalnum()]:
        node = random.choice(nodes)
        node.label = random.choice("0123456789abcdkmnpqrstxyzABCRS".replace(node.label, ""))
    return latex(tree)


def is_exact(reader: FormulaRecognizer, sample: Sample) -> bool:
    try:
        return not compare_formulas(str(sample.label), reader.recognize(sample.ink.strokes).latex).errors
    except ValueError:  # The label is not LaTeX.
        return False


def replay(samples: Sequence[Sample], before: Sequence[Sample]) -> np.ndarray:
    """Shape (formulas, 5): the position, and exact with no hand, the own, a noisy own, and that of `before`."""
    random, own, noisy, rows = Random(0), READER, READER, []
    other = READER.adapted((sample.ink.strokes, str(sample.label)) for sample in before[:OTHER_HAND])
    for position, sample in enumerate(samples[:MAX_PER_WRITER]):
        rows.append([position, *(is_exact(reader, sample) for reader in (READER, own, noisy, other))])
        label = str(sample.label)
        own = own.adapted([(sample.ink.strokes, label)])
        noisy = noisy.adapted(
            [(sample.ink.strokes, with_one_wrong_symbol(label, random) if random.random() < NOISY_SHARE else label)]
        )
    return np.array(rows)


def learning(corpus: Corpus) -> None:
    sets = {LABELLED: notebook_formulas(corpus.folder / LABELLED)}
    sets["crohme-train.zip"] = crohme_formulas(corpus.folder / "crohme-train.zip", writers=12, each=25)
    results = {}
    for name, by_writer in sets.items():
        writers = list(by_writer.values())
        results[name] = np.vstack([replay(samples, writers[number - 1]) for number, samples in enumerate(writers)])

    def summary(name: str) -> Sequence[object]:
        scored = results[name][results[name][:, 0] >= FIRST_SCORED]
        none, own, noisy, other = 100 * scored[:, 1:].mean(axis=0)
        with_fewer = (f"{rate:.1f} ({100 * (rate - none) / (100 - none):.0f}% fewer wrong)" for rate in (own, noisy))
        return name, len(sets[name]), len(scored), f"{none:.1f}", *with_fewer, f"{other:.1f}"

    header = ["Ink", "Writers", "Formulas", "No hand", "Own hand", "With wrong labels", "Another's hand"]
    table("Exact, from each writer's sixth formula on", header, map(summary, results))

    def cell(own: np.ndarray, start: int, stop: int) -> str:
        part = own[(own[:, 0] >= start) & (own[:, 0] < stop)]
        return f"{100 * part[:, 1].mean():.0f} → {100 * part[:, 2].mean():.0f} of {len(part)}" if len(part) else ""

    rows = ([f"{a} to {b - 1}", *(cell(own, a, b) for own in results.values())] for a, b in pairwise(CURVE_STEPS))
    table("Exact without and with the hand", ["Formulas learned", *results], rows)


def speed(corpus: Corpus) -> None:
    samples = corpus.samples(VALIDATION)
    pool = [sample for own in notebook_formulas(corpus.folder / TRAINING).values() for sample in own]
    Random(0).shuffle(pool)

    def seconds(work: Callable[..., object], *arguments: object) -> float:
        started = time.perf_counter()
        work(*arguments)
        return time.perf_counter() - started

    def learned(reader: FormulaRecognizer) -> int:
        return len(reader._hand.observations.symbols) if reader._hand else 0

    mine, examples = READER, ((sample.ink.strokes, str(sample.label)) for sample in pool + samples)
    with threadpool_limits(1):
        while learned(mine) < LEARNED_SYMBOLS:
            mine = mine.adapted(next(examples) for _ in range(25))
        twenty = [list(s.ink.timed_strokes())[:20] for s in samples if len(s.ink.stroke_sizes) >= 20][:100]
        plain, adapted = np.median([[last_pen_up(r.begin(), ink) for r in (READER, mine)] for ink in twenty], axis=0)
        some = [(sample, [(sample.ink.strokes, str(sample.label))]) for sample in pool[-100:]]
        ratios = [seconds(aligned, sample) / seconds(READER.recognize, sample.ink.strokes) for sample, _ in some]
        first, later = np.median([[seconds(r.adapted, example) for r in (READER, mine)] for _, example in some], axis=0)
        page = page_of(samples, aligner.MAX_STROKES, in_lines=False)
        longest = seconds(READER.align, page, READER.recognize(page).latex)
    rows = [
        (f"Pen-up on the 20th stroke with {learned(mine):,} learned symbols ÷ with none", f"{adapted / plain:.2f}"),
        ("Aligning ÷ reading", f"median {np.median(ratios):.1f}, worst {max(ratios):.1f}"),
        ("Learning one more formula with those symbols ÷ with none", f"{later / first:.2f}"),
        (f"Aligning {aligner.MAX_STROKES} strokes, seconds", f"{longest:.1f}"),
    ]
    table("Speed", ["Measure", "Result"], rows)


if __name__ == "__main__":
    run(__doc__, strokes, refusals, learning, speed)
