"""Measuring peak memory, in MB."""

import math
import re
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


def peak_resident(with_children: bool = False) -> float:
    """Of this process. Pages that processes share count once for each. Only Linux gives it; elsewhere it is NaN."""
    own = Path("/proc/self")
    if not own.exists():
        return math.nan
    children = [pid for file in own.glob("task/*/children") for pid in file.read_text().split()] * with_children
    statuses = ((own.parent / name / "status").read_text() for name in ("self", *children))
    return sum(int(size) for status in statuses for size in re.findall(r"VmHWM:\s*(\d+)", status)) / 1000


def peak_allocated(work: Callable[[], object]) -> float:
    """By this work alone. Tracing slows it down."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def in_new_process(work: Callable[[], T]) -> tuple[T, float]:
    """Its result, and that process's `peak_resident`."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_with_peak, work).result()


def _with_peak(work: Callable[[], T]) -> tuple[T, float]:
    return work(), peak_resident()
