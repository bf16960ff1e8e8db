"""Standard streams for a process with no console. Under pythonw, `sys.stdout` and `sys.stderr` are None."""

import faulthandler
import os
import sys
from pathlib import Path

from strokeapp.errors import StrokeappError
from strokeapp.storage import data_folder, make_folder

_LONGEST_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return data_folder() / "log.txt"


def supply_missing() -> None:
    """Send missing streams to the log file, or discard their output if the log cannot be written."""
    if sys.stdout is not None and sys.stderr is not None:
        return
    path = log_path()
    try:
        make_folder(path.parent)
        mode = "w" if path.exists() and path.stat().st_size > _LONGEST_LOG_BYTES else "a"
        log = path.open(mode, buffering=1, encoding="utf-8", errors="backslashreplace")
    except (StrokeappError, OSError):
        log = Path(os.devnull).open("w", encoding="utf-8", errors="backslashreplace")  # noqa: SIM115
    sys.stdout, sys.stderr = sys.stdout or log, sys.stderr or log
    faulthandler.enable(log)


def describe_fault(error: BaseException | str) -> str:
    """Describe an unexpected error, or its `repr`, to the user. Its traceback must already be on standard error."""
    name = error if isinstance(error, str) else repr(error)
    logged = getattr(sys.stderr, "name", None) == str(log_path())
    return f"Something went wrong in strokeapp: {name}." + (f" The details are in {log_path()}." if logged else "")
