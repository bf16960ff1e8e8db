"""Showing uncaught exceptions to the user. Qt only prints them, and the window may have no console."""

import sys
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal

from strokeapp.ui.state.background import streams
from strokeapp.ui.state.messages import Messages


class UncaughtErrorReporter(QObject):
    """Replaces `sys.excepthook`, which any thread may call."""

    _raised = Signal(str)

    def __init__(self, messages: Messages) -> None:
        super().__init__(messages)
        self._messages, self._print = messages, sys.excepthook
        self._shown: set[str] = set()
        # Queued, because a dialog must not open on another thread, or inside a paint or tablet event.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._report

    def _report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        self._print(kind, error, trace)
        self._raised.emit(streams.describe_fault(error))

    def _show(self, text: str) -> None:
        if text not in self._shown:  # An error in painting repeats with every frame.
            self._shown.add(text)
            self._messages.failed.emit(text)
