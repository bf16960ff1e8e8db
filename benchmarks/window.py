"""The window's part of the speed benchmark. It runs in its own process, to measure start time and memory."""

import math
import sys
import time

from benchmarks.harness import table
from benchmarks.window_probes import FRAME, in_frames, megabytes, wait
from strokeapp.ui.launch import application


def main(launched: float) -> None:
    app = application()
    from strokeapp.ui.state.workspace import Workspace
    from strokeapp.ui.window import Window

    window = Window(workspace := Workspace())
    window.show()

    wait(window.windowHandle().isExposed)
    window.repaint()
    rows = [("Ready to draw, s", f"{time.time() - launched:.2f}")]

    from tests.ui.driver import Stylus

    pen, cards, painted = Stylus(window.draw.canvas), window.draw.matches.cards, []
    paint_card = cards.paint_item
    cards.paint_item = lambda *arguments: (paint_card(*arguments), painted.append(workspace.symbol_reader.current))

    partial_rankings, lags = [], []
    workspace.symbol_reader.partially_ranked.connect(partial_rankings.append)

    def draw(events: int, phase: float) -> float:
        """Draw one stroke at 1,000 events per second. Return the seconds from pen-up to the painted result."""
        workspace.sketch.clear()
        pen.press(300, 200)
        started = time.perf_counter()
        for n in range(1, events):
            wait(lambda n=n: time.perf_counter() >= started + n / 1000)
            lags.append(time.perf_counter() - started - n / 1000)
            pen.move(300 + 150 * math.sin(n / 90 + phase), 200 + 150 * math.sin(n / 140), step=1)
        pen.release()
        wait(lambda: painted and painted[-1] is workspace.symbol_reader.current is not None)
        # Measured from when the pen was due to lift, so that any backlog of events counts.
        return time.perf_counter() - started - (events - 1) / 1000

    rows.append(
        ("Pen-up to painted result, 60 Hz frames", in_frames([draw(500, 1 + phase / 9) for phase in range(30)]))
    )
    partial_rankings.clear()
    lags.clear()
    delay = draw(5000, 1)
    rows.append(("Events reaching the moments, of 5,000 in 5 s", f"{workspace.symbol_reader.moments.points:,}"))
    rows.append(("and that stroke's result, frames", f"{delay / FRAME:.2f}"))
    rows.append(("and its live matches, a second", f"{len(partial_rankings) / 5:.1f}"))
    rows.append(("and an event's wait to be inked, frames", in_frames(lags)))
    rows.append(("Peak memory while drawing, MB", megabytes()))

    draw(500, 1)
    window.views.setCurrentWidget(window.compare)
    steps = []
    for degree in [*range(1, 41), *range(39, 0, -1)]:
        started = time.perf_counter()
        workspace.preferences.degree.set(degree)
        for _ in range(3):  # The redraw, the plots' update, and the painting.
            app.processEvents()
        steps.append(time.perf_counter() - started)
    rows.append(("A step of Compare's slider, frames", in_frames(steps[1:])))
    rows.append(("Peak memory with Compare, MB", megabytes()))
    window.close()
    table(f"The window ({app.platformName()})", ["Measure", "Result"], rows)


if __name__ == "__main__":
    main(float(sys.argv[1]))
