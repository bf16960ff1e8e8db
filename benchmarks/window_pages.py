"""Time the window's opening of PDFs of 1 and 200 synthetic pages: `xvfb-run python -m benchmarks.window_pages`."""

import argparse
import os
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from benchmarks.harness import table
from benchmarks.window_probes import FRAME, in_frames, wait
from strokeapp.ui.launch import application

_ROWS, _ROW_PITCH = 24, 130


def write_pdf(path: Path, page_count: int) -> None:
    from PySide6.QtCore import QPointF
    from PySide6.QtGui import QPainter, QPdfWriter, QPolygonF

    from strokeapp.ui.widgets.painting import round_pen
    from tests.ui import formulas

    strokes = [stroke for row in range(_ROWS) for stroke in formulas.row("2+3=7+0+23+7", top=row * _ROW_PITCH)]
    polylines = [QPolygonF([QPointF(x, y) for x, y in stroke]) for stroke in strokes]
    pdf = QPdfWriter(str(path))
    pdf.setResolution(300)
    with QPainter(pdf) as painter:
        for number in range(page_count):
            if number:
                pdf.newPage()
            painter.setPen(round_pen("black", 4))
            for polyline in polylines:
                painter.drawPolyline(polyline)


def measure(path: Path) -> list[str]:
    from PySide6.QtCore import QPointF

    from strokeapp.ui.state.workspace import Workspace
    from strokeapp.ui.window import Window

    window = Window(workspace := Workspace())
    window.show()
    wait(window.windowHandle().isExposed)
    page, canvas, turns = workspace.page, window.formula.canvas, [time.perf_counter()]

    def seconds_until(condition: Callable[[], object]) -> str:
        wait(lambda: turns.append(time.perf_counter()) or condition())
        return f"{turns[-1] - turns[0]:.2f}"

    window.ink_actions.open_path(path)
    stages = (lambda: page.is_shown, lambda: page.reading.regions, lambda: page.reading.is_finished)
    row = list(map(seconds_until, stages))
    row.append(f"{max(after - before for before, after in pairwise(turns)) / FRAME:.1f}")
    scrolls = []
    for _ in range(20):
        started = time.perf_counter()
        canvas.pan(QPointF(0, -10))
        canvas.repaint()
        scrolls.append(time.perf_counter() - started)
    window.close()
    return [*row, in_frames(scrolls)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=200, help="the length of the longer PDF")
    page_counts = (1, 1, parser.parse_args().pages)
    application()
    rows = []
    for count in page_counts:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["STROKEAPP_HOME"] = folder
            write_pdf(path := Path(folder) / "notes.pdf", count)
            rows.append([str(count), *measure(path)])
    headings = ["Pages", "Ink shown, s", "Framed, s", "All read, s", "Longest stall, frames", "A scroll, frames"]
    table("Pages in the window", headings, rows[1:])  # The first run only loads the models.


if __name__ == "__main__":
    main()
