"""Reading whole formulas: accuracy, speed as ratios within one run, corrections, and real LaTeX."""

import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from random import Random

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.harness import Corpus, run, table
from benchmarks.memory import peak_allocated
from benchmarks.simulated_user import corrections_needed, true_symbols
from strokeapp import Drawing, Formula, FormulaRecognizer, Recognizer, Writing
from strokeapp.engine.ink import Point, Sample
from strokeapp.models.formula.strokes.encoding import boxes_of, encode_stroke
from strokeapp.models.formula.symbol_or_formula import is_formula
from strokeapp.models.training.formula_scores import FormulaScores, compare_formulas
from strokeapp.notation import symbols
from strokeapp.notation.latex import fails_on_web, latex, preamble
from strokeapp.notation.parsing import parse
from strokeapp.notation.tree import Row, walk
from tests.trees import random_formula
from tools.corpus import real_ink
from tools.notebooks import LABELLED

TEST, VALIDATION, MATHWRITING = (f"formulas-{name}.zip" for name in ("2014", "2013", "mathwriting"))
VALIDATION_FILES = [LABELLED, MATHWRITING, "mathnote.zip", VALIDATION]
FILES = [*VALIDATION_FILES, TEST]

TURNS, SYMBOLS_PER_TURN = 100, 5
PAGE_STARTS = (0, 100, 200)
"""The first formula of each page that is timed."""

Strokes = list[list[Point]]


@cache
def readings(corpus: Corpus, name: str) -> list[tuple[str, Formula]]:
    """Return each formula's label, and what the bundled weights read."""
    reader = FormulaRecognizer.load()
    return [(str(sample.label), reader.recognize(sample.ink.timed_strokes())) for sample in corpus.formulas(name)]


def accuracy(corpus: Corpus) -> None:
    scores = {
        name: FormulaScores([compare_formulas(label, formula.latex) for label, formula in readings(corpus, name)])
        for name in FILES
    }
    rows = (
        [name, len(own.comparisons), *(f"{own.within(n):.1f}" for n in range(3)), f"{own.error_rate:.1f}"]
        for name, own in scores.items()
    )
    table("Formulas", ["Test", "Formulas", "Exact", "Within 1", "Within 2", "Errors in 100 tokens"], rows)
    cells = [{row.name: f"{row.exact:.0f} of {row.formulas}" for row in own.structures} for own in scores.values()]
    names = dict.fromkeys(name for own in cells for name in own)
    table(
        "Percent exact, and the number of formulas",
        ["With", *FILES],
        ([n, *(own.get(n, "") for own in cells)] for n in names),
    )


def last_pen_up(pen: Drawing | Writing, strokes: Strokes) -> float:
    """Write the strokes one by one, and return the seconds that the last pen-up takes."""
    for stroke in strokes:
        for point in stroke:
            pen.add(*point)
        started = time.perf_counter()
        getattr(pen.pen_up(), "latex", None)
    return time.perf_counter() - started


def page_of(samples: Sequence[Sample], count: int, in_lines: bool) -> Strokes:
    """Return `count` strokes of real formulas, scaled to one size and placed below or beside each other."""
    strokes, edge = [], 0.0
    for sample in samples:
        unit = boxes_of(list(map(encode_stroke, sample.ink.timed_strokes()))).unit
        low = sample.ink.points.min(axis=0)
        width, height = np.ptp(sample.ink.points, axis=0) / unit
        corner = (0, edge) if in_lines else (edge, -height / 2)
        strokes += [((stroke - low) / unit + corner).tolist() for stroke in sample.ink.strokes]
        edge += (height if in_lines else width) + 1
        if len(strokes) >= count:
            break
    return strokes[:count]


def speed(corpus: Corpus) -> None:
    reader, recognizer, samples = FormulaRecognizer.load(), Recognizer.load(), corpus.samples(VALIDATION)
    twenty = [list(s.ink.timed_strokes())[:20] for s in samples if len(s.ink.stroke_sizes) >= 20]
    singles = [list(s.ink.timed_strokes()) for s in corpus.samples("crohme-2013.zip")[::10]]

    def at_once(strokes: Strokes) -> float:
        started = time.perf_counter()
        assert reader.recognize(strokes).latex
        return time.perf_counter() - started

    with threadpool_limits(1):
        # Symbols and formulas take turns, so that both meet the same state of the machine.
        turns = []
        for turn, ink in enumerate(twenty[:TURNS]):
            own_symbols = singles[SYMBOLS_PER_TURN * turn : SYMBOLS_PER_TURN * (turn + 1)]
            symbol_seconds = np.median([last_pen_up(recognizer.begin(), strokes) for strokes in own_symbols])
            turns.append((symbol_seconds, last_pen_up(reader.begin(), ink)))
        symbol, formula = np.median(turns, axis=0)
        rows = [("Pen-up on a symbol", symbol, 1), ("Pen-up on a formula's 20th stroke", formula, formula / symbol)]
        for name, in_lines in (("in lines", True), ("in one line", False)):
            pages = [page_of(samples[start:], 300, in_lines) for start in PAGE_STARTS]
            seconds = np.median([last_pen_up(reader.begin(), page) for page in pages])
            rows.append((f"Pen-up on the 300th stroke, {name}", seconds, seconds / symbol))
        for count in (20, 300, 3000):
            seconds = np.median([at_once(page_of(samples[start:], count, True)) for start in PAGE_STARTS])
            rows.append((f"{count:,} strokes in lines, read at once", seconds, seconds / symbol))
    table("Speed", ["", "Median ms", "In symbol pen-ups"], ((n, f"{1000 * s:.2f}", f"{r:.1f}") for n, s, r in rows))
    peak = peak_allocated(partial(at_once, page_of(samples, 300, False)))
    print(f"\nReading 300 strokes at once allocates {peak:.0f} MB at its peak.")


def corrections(corpus: Corpus) -> None:
    samples = corpus.samples(VALIDATION)
    needed = np.array(list(map(corrections_needed, samples, true_symbols(samples, corpus.samples("crohme-2013.zip")))))
    table("Exact after corrections", range(4), [[f"{100 * np.mean(needed <= count):.1f}" for count in range(4)]])


def offers(corpus: Corpus) -> None:
    """How often the Draw view offers a formula."""
    reader, recognizer = FormulaRecognizer.load(), Recognizer.load()
    inks = {
        "Formulas of three or more symbols": [
            s for s in corpus.samples(VALIDATION) if len(list(walk(parse(s.label)))) > 2
        ],
        "Detexify's validation symbols": real_ink(corpus.folder)["Detexify"].validation,
        "everyday-2014.jsonl": corpus.samples("everyday-2014.jsonl"),
    }

    def rows() -> Iterator[Sequence[object]]:
        for name, samples in inks.items():
            strokes = (list(sample.ink.timed_strokes()) for sample in samples)
            share = np.mean([is_formula(reader.recognize(own), recognizer.recognize(own)) for own in strokes])
            yield name, len(samples), f"{100 * share:.1f}"

    table("Offered as a formula", ["Ink", "Samples", "Percent"], rows())


def typesetting(corpus: Corpus) -> None:
    """Needs pdflatex. Random trees use only packages that can be loaded together."""
    random = Random(0)
    labels = [
        label for label, entry in symbols.table().items() if entry.package in (symbols.KERNEL, "amssymb", "stmaryrd")
    ]
    kinds = {
        "Readings of real ink": [formula.tree for name in VALIDATION_FILES for _, formula in readings(corpus, name)],
        "Random trees": [random_formula(random, labels) for _ in range(500)],
    }

    def compiles(trees: list[Row]) -> bool:
        head = dict.fromkeys(line for tree in trees for line in preamble(tree))
        body = (rf"\setbox0\hbox{{$\displaystyle {latex(tree)}$}}" for tree in trees)
        with tempfile.TemporaryDirectory() as folder:
            lines = [r"\documentclass{article}", *head, r"\begin{document}", *body, r"\end{document}"]
            Path(folder, "all.tex").write_text("\n".join(lines), encoding="utf-8")
            needs_unicode = any("unicode-math" in line or "fontspec" in line for line in head)
            command = ["lualatex" if needs_unicode else "pdflatex", "-halt-on-error", "all.tex"]
            return not subprocess.run(command, cwd=folder, input=b"", capture_output=True).returncode

    def failures(trees: list[Row]) -> int:
        if compiles(trees):
            return 0
        if len(trees) == 1:
            print("Does not compile:", latex(trees[0]))
            return 1
        half = len(trees) // 2
        return failures(trees[:half]) + failures(trees[half:])

    rows = [
        [name, len(trees), failures(trees), sum(bool(fails_on_web(tree)) for tree in trees)]
        for name, trees in kinds.items()
    ]
    table("Compiled by LaTeX", ["", "Formulas", "Failures", "With a command that fails on the web"], rows)


if __name__ == "__main__":
    run(__doc__, accuracy, speed, corrections, offers, typesetting)
