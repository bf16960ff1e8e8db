"""Build the wheel, install it in a clean environment outside the checkout, and use it there.

`python -m tools.check_wheel` checks the wheel; with a requirement such as `git+file:///…` it checks that instead.
That environment has the oldest PySide6 that the project allows, and the window's tests run in it.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
_TOO_NEW_FOR_THE_FLOOR = (3, 14)
"""The first Python on which the oldest PySide6 does not install."""


def oldest_qt(dependencies: list[str]) -> list[str]:
    if sys.version_info >= _TOO_NEW_FOR_THE_FLOOR:
        print("The oldest PySide6 does not install on this Python, so the newest is checked in its place.")
        return []
    [floor] = re.findall(r"PySide6-Essentials>=([\d.]+)", " ".join(dependencies))
    return [f"PySide6-Essentials=={floor}"]


def use_installed() -> None:
    """Runs in the clean environment: draws a + in the window, and expects its card, its glyph and its formula."""
    import strokeapp

    assert Path(strokeapp.__file__).is_relative_to(sys.prefix), "strokeapp came from outside the environment"
    assert "PySide6" not in sys.modules

    from strokeapp.engine.ink import Ink, Sample
    from strokeapp.ui.launch import application

    app = application()
    from strokeapp.ui.state.glyphs import glyph
    from strokeapp.ui.state.workspace import Workspace
    from strokeapp.ui.window import Window

    window = Window(Workspace())
    window.show()
    window.workspace.sketch.load(Ink.from_strokes([[(0, 50), (100, 50)], [(50, 0), (50, 100)]]))
    deadline = time.monotonic() + 30
    while not window.draw.matches.cards.items and time.monotonic() < deadline:
        app.processEvents()
    assert window.draw.matches.cards.items[0].label == "+"
    assert glyph("+")
    assert not window.windowIcon().pixmap(32).isNull()
    window.views.setCurrentWidget(window.compare)
    assert window.compare.plots.curves
    window.workspace.formula.open(Sample(window.workspace.sketch.ink()))
    while not window.workspace.formula.shown.preview.svg and time.monotonic() < deadline + 30:
        app.processEvents()
    assert (window.formula.source.field.text(), b"<path" in window.workspace.formula.shown.preview.svg) == ("+", True)
    window.close()
    print(f"The installed strokeapp opens its window ({app.platformName()}), recognises and typesets.")


def main(requirement: str | None) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        scripts = folder / "environment" / ("Scripts" if os.name == "nt" else "bin")
        variables = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "STROKEAPP_HOME": str(folder / "home")}

        def run(*command: object) -> None:
            subprocess.run(list(map(str, command)), cwd=folder, env=variables, check=True)

        if requirement is None:
            run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
            [requirement] = map(str, folder.glob("*.whl"))
        run(sys.executable, "-m", "venv", scripts.parent)
        project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        install = (scripts / "python", "-m", "pip", "install", "--quiet", "--no-compile")
        run(*install, requirement, *oldest_qt(project["dependencies"]))
        run(scripts / "strokeapp", "--version")
        run(scripts / "python", "-I", __file__, "--installed")
        assert shutil.which("strokeapp-window", path=scripts), "the window's own entry point was not installed"

        # Only now, so that the tests' packages cannot hide a missing dependency above.
        run(*install, *project["optional-dependencies"]["test"])
        # Copies, because in the checkout the tests would import its strokeapp and not the installed one.
        for needed in ("tests", "tools", "data/samples"):
            shutil.copytree(ROOT / needed, folder / needed, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", folder)
        run(scripts / "python", "-m", "pytest", "-q", "tests/ui")


if __name__ == "__main__":
    if sys.argv[1:] == ["--installed"]:
        use_installed()
    else:
        main(sys.argv[1] if sys.argv[1:] else None)
