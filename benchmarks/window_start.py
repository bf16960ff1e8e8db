"""Compare the window's start time with another checkout's: `xvfb-run python -m benchmarks.window_start OTHER`."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.harness import table

# This uses only names that every release has. Run in a checkout, it imports that checkout's strokeapp.
_STARTS = """
import os, time
from strokeapp.ui.launch import application
app = application()
from strokeapp.ui.window import Window, Workspace
window = Window(Workspace())
window.show()
while not window.windowHandle().isExposed():
    app.processEvents()
window.repaint()
print(time.time(), flush=True)
os._exit(0)
"""


def seconds_to_start(checkout: Path, bytecode: str, home: str = "") -> float:
    """Time one start. Compiled modules are cached in the folder `bytecode`, as in an installed program."""
    with tempfile.TemporaryDirectory() as empty_home:
        variables = {**os.environ, "STROKEAPP_HOME": home or empty_home, "PYTHONPYCACHEPREFIX": bytecode}
        launched = time.time()
        variables.pop("PYTHONDONTWRITEBYTECODE", None)
        return float(subprocess.check_output([sys.executable, "-c", _STARTS], cwd=checkout, env=variables)) - launched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path)
    parser.add_argument("--rounds", type=int, default=15)
    arguments = parser.parse_args()
    checkouts = (Path(__file__).parents[1], arguments.other)
    # Alternate the checkouts, so that both run under the same load. The first round only warms the caches.
    with tempfile.TemporaryDirectory() as bytecode:
        _, *rounds = (
            [seconds_to_start(checkout, bytecode) for checkout in checkouts] for _ in range(arguments.rounds + 1)
        )
    ours, theirs = map(median, zip(*rounds, strict=True))
    row = [f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"]
    table("Ready to draw, median seconds", ["This checkout", "The other", "Ratio"], [row])


if __name__ == "__main__":
    main()
