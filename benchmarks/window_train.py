"""The Train view with every bundled label and 80,000 samples: `xvfb-run python -m benchmarks.window_train`."""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.window_probes import in_frames, megabytes
from strokeapp import Recognizer
from strokeapp.engine.ink import Ink, Sample
from strokeapp.formats.store import export
from strokeapp.ui.launch import application

_SAMPLES, _FILES = 80_000, 20
_STEPS = 30


def write_dataset(folder: Path) -> None:
    """The bundled centres' pictures, slanted and stretched at random."""
    recognizer, random = Recognizer.load(), np.random.default_rng(0)
    centres = [recognizer.centres(label)[0] for label in recognizer.labels]
    for file in range(_FILES):
        samples = []
        for number in range(file, _SAMPLES, _FILES):
            centre, matrix = centres[number % len(centres)], 100 * (np.eye(2) + random.normal(0, 0.1, (2, 2)))
            strokes = [(np.array(stroke)[::2] @ matrix).round(1) for stroke in centre.strokes]
            samples.append(Sample(Ink(np.concatenate(strokes), tuple(map(len, strokes))), centre.label))
        export(samples, folder / f"{file}.jsonl")


def main(folder: Path) -> None:
    write_dataset(folder)
    app = application()
    from benchmarks.harness import table
    from strokeapp.ui.state.workspace import Workspace
    from strokeapp.ui.window import Window

    window = Window(workspace := Workspace())
    window.show()
    window.views.setCurrentWidget(view := window.train)

    def longest_stall(start: Callable[[], object], is_done: Callable[[], object]) -> str:
        turns = [time.perf_counter()]
        start()
        while not is_done() or len(turns) < _STEPS:
            time.sleep(0.002)
            app.processEvents()
            turns.append(time.perf_counter())
        return f"{turns[-1] - turns[0]:.0f} s, longest pause {60 * np.diff(turns).max():.0f}"

    def steps(step: Callable[[int], object]) -> str:
        seconds = []
        for number in range(_STEPS):
            started = time.perf_counter()
            step(number)
            app.processEvents()
            seconds.append(time.perf_counter() - started)
            time.sleep(0.07)
        return in_frames(seconds)

    def show(page: object) -> None:
        view.pages.setCurrentWidget(page.parentWidget())

    rows = [("Reading the folder", longest_stall(lambda: workspace.trainer.choose(folder), view.train.isEnabled))]
    rows.append(("Scrolling the samples", steps(lambda n: view.samples.verticalScrollBar().setValue(300 * n))))
    rows.append(("Training", longest_stall(view.train.trigger, view.use.isEnabled)))
    rows.append(("Measuring the samples", longest_stall(lambda: show(view.centres), lambda: view.inspector.samples)))
    grid = view.centres.grid
    rows.append(("Scrolling the centres", steps(lambda n: grid.verticalScrollBar().setValue(300 * n))))
    rows.append(("Choosing a centre", steps(lambda n: grid.setCurrentIndex(grid.model().index(n, 0)))))
    rows.append(("A key in the search", steps(lambda n: view.centres.search.setText("arrow"[: n % 6]))))
    show(view.map)
    rows.append(("Moving the map", steps(lambda n: view.map.plot.getViewBox().translateBy(x=(-1) ** n))))
    show(view.suspects)
    rows.append(("Scrolling the suspects", steps(lambda n: view.suspects.rows.verticalScrollBar().setValue(300 * n))))
    rows.append(("Peak memory of the window, MB", megabytes()))
    window.close()
    table(f"The Train view, in 60 Hz frames ({app.platformName()})", ["Measure", "Result"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as samples:
        os.environ["STROKEAPP_HOME"] = home
        main(Path(samples))
