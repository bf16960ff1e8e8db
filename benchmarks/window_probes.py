"""Measurements that the window's benchmarks share: waiting on Qt's loop, frames, and memory."""

import time
from collections.abc import Callable
from statistics import median

from benchmarks.memory import peak_resident

FRAME = 1 / 60


def wait(condition: Callable[[], object]) -> None:
    from PySide6.QtCore import QCoreApplication

    while not condition():
        time.sleep(0.0002)
        QCoreApplication.processEvents()


def in_frames(seconds: list[float]) -> str:
    return f"median {median(seconds) / FRAME:.2f}, worst {max(seconds) / FRAME:.2f}"


def megabytes(with_children: bool = False) -> str:
    return f"{peak_resident(with_children):.0f}"
