"""Measurements that the window's benchmarks share: waiting on Qt's loop, frames, and memory."""

import re
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

FRAME = 1 / 60


def wait(condition: Callable[[], object]) -> None:
    from PySide6.QtCore import QCoreApplication

    while not condition():
        time.sleep(0.0002)
        QCoreApplication.processEvents()


def in_frames(seconds: list[float]) -> str:
    return f"median {median(seconds) / FRAME:.2f}, worst {max(seconds) / FRAME:.2f}"


def megabytes(with_children: bool = False) -> str:
    """Peak resident memory. Pages that processes share count once for each."""
    own = Path("/proc/self")
    if not own.exists():
        return "?"
    children = [pid for file in own.glob("task/*/children") for pid in file.read_text().split()] * with_children
    statuses = ((own.parent / name / "status").read_text() for name in ("self", *children))
    return str(sum(int(size) for status in statuses for size in re.findall(r"VmHWM:\s*(\d+)", status)) // 1000)
