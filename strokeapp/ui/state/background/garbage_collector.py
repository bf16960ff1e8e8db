"""Garbage collection on the UI thread only.

Python collects on whichever thread happens to allocate, and destroying a Qt object on another thread can crash Qt.
"""

import gc

from PySide6.QtCore import QTimer

_INTERVAL_MS, _TICKS_PER_FULL_PASS = 1000, 60


class GarbageCollector:
    def __init__(self) -> None:
        self._ticks = 0
        self._timer = QTimer(interval=_INTERVAL_MS)
        self._timer.timeout.connect(self._collect)
        self._timer.start()
        gc.disable()

    def stop(self) -> None:
        self._timer.stop()
        gc.enable()

    def _collect(self) -> None:
        self._ticks += 1
        gc.collect(1 if self._ticks % _TICKS_PER_FULL_PASS else 2)
