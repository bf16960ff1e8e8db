"""Finding and reading the formulas on pages of notes: how well, how fast, and in how much memory."""

import io
import time
import timeit
import zipfile
from collections import Counter
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.harness import Corpus, run, table
from benchmarks.memory import in_new_process, peak_allocated
from strokeapp import FormulaRecognizer
from strokeapp.cli.main import main
from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Ink
from strokeapp.models.formula.page.reader import segment_page
from tools.notebooks import LABELLED
from tools.pages.notebook_pages import NotebookPage, notebook_pages
from tools.pages.scores import is_exact, page_counts, page_rates

FEW_PAGES, TIMES = 6, 10

READER = FormulaRecognizer.load()


def cut_out(page: NotebookPage) -> list[tuple[list[Floats], str]]:
    strokes, formulas = page.ink.strokes, (region for region in page.regions if region["kind"] == "formula")
    return [([strokes[index] for index in sorted(each["strokes"])], each["latex"]) for each in formulas]


def seconds(work: Callable[[], object]) -> float:
    """The best of three, since the machine's speed varies."""
    return min(timeit.repeat(work, timer=time.process_time, repeat=3, number=1))


def goals(corpus: Corpus) -> None:
    pages = notebook_pages(corpus.folder / LABELLED)
    by_writer: dict[str, Counter[str]] = {}
    for page in pages:
        counts = page_counts(page, READER.read_page(page.ink.strokes))
        counts["alone"] = sum(is_exact(latex, READER.recognize(strokes)) for strokes, latex in cut_out(page))
        by_writer.setdefault(page.writer, Counter()).update(counts)
    rows = []
    named = ((f"Writer {number}", counts) for number, counts in enumerate(by_writer.values(), 1))
    for name, counts in (("All", sum(by_writer.values(), Counter())), *named):
        found, exact, dropped, prose = page_rates(counts)
        rates = found, exact, 100 * counts["alone"] / counts["formula"], dropped, prose
        rows.append([name, counts["formula"], *(f"{rate:.1f}" for rate in rates)])
    header = ["Pages", "Formulas", "Found", "Exact", "Exact when cut out", "Dropped", "Prose given as mathematics"]
    table(f"{LABELLED}, in percent", header, rows)


def cost(corpus: Corpus) -> None:
    pages = notebook_pages(corpus.folder / LABELLED)
    whole = labelled = found = 0.0
    for page in pages:
        strokes = page.ink.strokes
        regions = READER.read_page(strokes)
        whole += seconds(partial(READER.read_page, strokes))
        labelled += sum(seconds(partial(READER.recognize, own)) for own, _ in cut_out(page))
        own_inks = ([strokes[index] for index in region.strokes] for region in regions if region.formula)
        found += sum(seconds(partial(READER.recognize, own)) for own in own_inks)
    header = ["Seconds a page", "÷ the formulas that it finds, read alone", "÷ its labelled formulas, read alone"]
    table("The cost of a page", header, [[f"{whole / each:.2f}" for each in (len(pages), found, labelled)]])


def command_seconds(folder: Path) -> float:
    with TemporaryFile("w", encoding="utf-8") as output, redirect_stdout(output), redirect_stderr(io.StringIO()):
        started = time.process_time()
        with suppress(SystemExit), threadpool_limits(1):
            main(["formula", str(folder)])
        assert output.tell(), "no formula was printed"
        return time.process_time() - started


def many_pages(corpus: Corpus) -> None:
    """The command on a folder of one-page notebooks."""
    with zipfile.ZipFile(corpus.folder / LABELLED) as archive:
        files = [archive.read(name) for name in sorted(archive.namelist()) if name.endswith(".xopp")][:FEW_PAGES]
    rows = []
    for copies in (1, TIMES):
        with TemporaryDirectory() as name:
            for number, content in enumerate(files * copies):
                Path(name, f"{number}.xopp").write_bytes(content)
            rows.append([FEW_PAGES * copies, *in_new_process(partial(command_seconds, Path(name)))])
    growth_table("Ten times the pages", ["Pages", "Seconds", "Peak memory, MB"], rows)


def large_page(corpus: Corpus) -> None:
    """Finding the regions of one page that is made of real pages, one below another."""
    strokes, top = [], 0.0
    for page in notebook_pages(corpus.folder / LABELLED) * 3:
        strokes += [stroke + np.array([0, top]) for stroke in page.ink.strokes]
        top += page.ink.points[:, 1].max()
    rows = []
    for count in (2_000, 2_000 * TIMES):
        work = partial(segment_page, NotebookPage("", Ink.from_strokes(strokes[:count]), []).strokes())
        rows.append([count, seconds(work), peak_allocated(work)])
    growth_table("Ten times the strokes on one page, segmented", ["Strokes", "Seconds", "Peak MB allocated"], rows)


def growth_table(title: str, header: list[str], rows: list[list[float]]) -> None:
    small, large = rows
    figures = [[f"{count:,}", f"{spent:.2f}", f"{peak:.0f}"] for count, spent, peak in rows]
    ratios = [f"× {after / before:.1f}" for before, after in zip(small, large, strict=True)]
    table(title, header, [*figures, ratios])


if __name__ == "__main__":
    with threadpool_limits(1):
        run(__doc__, goals, cost, many_pages, large_page)
