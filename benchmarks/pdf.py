"""Time and memory for reading PDFs of 1, 20 and 200 synthetic pages: `python -m benchmarks.pdf`."""

import argparse
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from benchmarks.harness import table
from benchmarks.memory import in_new_process
from strokeapp.formats.collection import SampleStream
from tests.formats.drawings import operators, pdf, stream, wave

_ROWS, _COLUMNS = 20, 10


def write_pdf(path: Path, page_count: int) -> None:
    """Ruled pages, with each segment of a stroke as a path of its own, as cairo writes ink with pressure."""
    rulings = [operators([1j * y, 600 + 1j * y]) for y in range(20, 800, 20)]
    strokes = [wave(30 + 55 * column, 30 + 38 * row) for row in range(_ROWS) for column in range(_COLUMNS)]
    pieces = [f"{1 + n / 50} w {operators(ends)}" for stroke in strokes for n, ends in enumerate(pairwise(stroke))]
    path.write_bytes(pdf(*[stream(f"0.8 G {''.join(rulings)} 0 G {''.join(pieces)}")] * page_count))


def measure(path: Path, pages: set[int] | None) -> tuple[float, float]:
    """Seconds to the first page and to the end."""
    started = time.perf_counter()
    arrivals = [time.perf_counter() - started for _ in SampleStream([path], pages=pages)]
    return arrivals[0], arrivals[-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=200, help="of the longest file")
    most = parser.parse_args().pages
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for count, pages in ((1, None), (most // 10, None), (most, None), (most, {most})):
            write_pdf(path := Path(folder, "notes.pdf"), count)
            # A new process each time, so that each pays for loading PDFium and has its own peak.
            (first, last), memory = in_new_process(partial(measure, path, pages))
            rows.append([count, "the last" if pages else "all", f"{first:.2f} s", f"{last:.2f} s", f"{memory:.0f} MB"])
    table("From a PDF to ink", ["Pages", "Read", "First page", "In all", "Peak memory"], rows)


if __name__ == "__main__":
    main()
