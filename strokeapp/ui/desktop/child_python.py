"""Running one of strokeapp's modules in a new Python process that imports nothing from the current folder.

A user's folder may hold a `signal.py` or a `random.py`, which `python -m` and `python -c` would import in place of
the standard module. The child runs this file by its path, so it also finds a strokeapp that is not installed.
"""

import importlib.util
import runpy
import subprocess
import sys
from pathlib import Path

NO_CONSOLE: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)
"""The `creationflags` that stop Windows from opening a console for the child."""

_THIS_FILE = Path(__file__).resolve()


def command(module: str) -> list[str]:
    """Return the command that runs `module` as `__main__`."""
    return [sys.executable, "-P", str(_THIS_FILE), module]


def _import_this_strokeapp() -> None:
    """Import by location. Adding the parent folder to `sys.path` would expose whatever else is in it."""
    spec = importlib.util.spec_from_file_location("strokeapp", _THIS_FILE.parents[2] / "__init__.py")
    assert spec is not None
    assert spec.loader is not None
    sys.modules["strokeapp"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)


if __name__ == "__main__":
    _import_this_strokeapp()
    runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
