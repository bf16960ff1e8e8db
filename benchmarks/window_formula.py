"""The Formula view's speed at 1,000 pen events per second: `xvfb-run python -m benchmarks.window_formula [HOME]`."""

import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.window_probes import in_frames, megabytes, wait
from strokeapp.ui.launch import application

_TWENTY_STROKES = ["2", "+", "3", "alpha", "=", "7", "pi", "+", "0", "=", "sum", "2", "3", "7"]
_ROUNDS = 20


def main() -> None:
    app = application()
    from PySide6.QtCore import QEvent, QObject

    from benchmarks.harness import table
    from strokeapp.ui.state.workspace import Workspace
    from strokeapp.ui.window import Window
    from tests.ui.driver import Stylus

    window = Window(workspace := Workspace())
    window.show()
    window.views.setCurrentWidget(view := window.formula)
    state, pen, preview = workspace.formula, Stylus(view.canvas), workspace.formula.shown.preview
    wait(window.windowHandle().isExposed)
    wait(lambda: workspace.learner.is_idle)
    painted: dict[QObject, float] = {}
    lags: list[float] = []

    class PaintTimer(QObject):
        def eventFilter(self, watched: QObject, event: QEvent) -> bool:
            is_final = state.reader.current and (watched is view.source.field or preview.is_current)
            if event.type() == QEvent.Type.Paint and is_final and watched not in painted:
                watched.event(event)
                painted[watched] = time.perf_counter()
                return True
            return False

    paints = PaintTimer()
    for widget in (view.source.field, view.typeset):
        widget.installEventFilter(paints)

    def write(stroke: list[list[float]]) -> float:
        """Return the time at which the pen was due to lift, so that any backlog of events counts."""
        pen.press(*stroke[0])
        started = time.perf_counter()
        for n, point in enumerate(stroke[1:], 1):
            wait(lambda n=n: time.perf_counter() >= started + n / 1000)
            lags.append(time.perf_counter() - started - n / 1000)
            pen.move(*point, step=1)
        pen.release()
        painted.clear()
        return started + (len(stroke) - 1) / 1000

    def rest(seconds: float) -> None:
        until = time.perf_counter() + seconds
        wait(lambda: time.perf_counter() > until)

    strokes = _ink()
    write(strokes[0])
    wait(lambda: preview.svg)
    lags.clear()
    sources, pictures, sent, kept = [], [], 0, 0
    for _ in range(_ROUNDS):
        state.sketch.clear()
        for stroke in strokes[:-1]:  # Each is written while the one before is being read and typeset.
            write(stroke)
        rest(0.15)
        lifted = write(strokes[-1])
        wait(lambda: len(painted) == 2)
        sources.append(painted[view.source.field] - lifted)
        pictures.append(painted[view.typeset] - lifted)
        sent += sum(map(len, strokes))
        kept += sum(len(stroke.points) for stroke in state.sketch.strokes)
    rows = [
        (f"Pen-up to painted source at {len(strokes)} strokes, 60 Hz frames", in_frames(sources)),
        ("and to the typeset formula, ms", f"median {1000 * median(pictures):.0f}, worst {1000 * max(pictures):.0f}"),
        (f"Events kept, of {sent:,}", f"{kept:,}"),
        ("An event's wait to be inked, frames", in_frames(lags)),
        ("Peak memory of the window, MB", megabytes()),
        ("and with its typesetter, MB", megabytes(with_children=True)),
    ]
    window.close()
    table(f"The Formula view ({app.platformName()})", ["Measure", "Result"], rows)


def _ink() -> list[list[list[float]]]:
    """Strokes from the sample files, one point per millisecond. Synthesising them would add SciPy to the memory."""
    import numpy as np

    from strokeapp.formats.collection import read_samples

    strokes = []
    for place, name in enumerate(_TWENTY_STROKES):
        sample = read_samples([Path(__file__).parents[1] / "data" / "samples" / name]).samples[0]
        for points in sample.ink.strokes:
            steps = np.linspace(0, len(points) - 1, 150)
            dense = np.column_stack([np.interp(steps, range(len(points)), values) for values in points.T])
            strokes.append((dense / 4 + (20 + 66 * place, 90)).tolist())
    return strokes


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["STROKEAPP_HOME"] = sys.argv[1] if sys.argv[1:] else home
        main()
