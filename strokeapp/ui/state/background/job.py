"""A long task in another process, which reports its progress and can be cancelled."""

import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any

from PySide6.QtCore import QObject, QTimer, Signal

from strokeapp.ui.desktop import child_python
from strokeapp.ui.state.background import streams

_POLL_MS = 40
_PROGRAM = "strokeapp.ui.state.background.job_process"


class Job(QObject):
    """Runs `task(*arguments, progress=...)`. Unless it is cancelled, it ends with `finished` or `failed`.

    If the task is a generator, each of its values comes with `yielded`.
    This does not use `multiprocessing`, whose children import from the current folder.
    """

    progressed = Signal(str, int, int)
    yielded = Signal(object)
    finished = Signal(object)
    failed = Signal(str)

    def __init__(self, task: Callable[..., object], *arguments: object) -> None:
        super().__init__()
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            child_python.command(_PROGRAM), stdin=pipe, stdout=pipe, stderr=pipe, creationflags=child_python.NO_CONSOLE
        )
        assert self.process.stdin is not None
        with suppress(OSError), self.process.stdin as request:  # If it has died already, `_poll` reports that.
            pickle.dump((task, arguments), request)
        self._replies: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        self._error_lines: list[str] = []
        # The threads hold no reference to this object, which must be destroyed on the UI thread.
        self._error_reader = Thread(target=_relay_errors, args=(self.process.stderr, self._error_lines), daemon=True)
        self._error_reader.start()
        Thread(target=_read_replies, args=(self.process.stdout, self._replies), daemon=True).start()
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def cancel(self) -> None:
        self._timer.stop()
        self.process.kill()
        self.process.wait()

    def _poll(self) -> None:
        while self._timer.isActive() and not self._replies.empty():
            kind, content = self._replies.get()
            if kind == "progressed":
                self.progressed.emit(*content)
                continue
            if kind == "yielded":
                self.yielded.emit(content)
                continue
            self.cancel()
            self._error_reader.join(timeout=1)
            if kind == "finished":
                self.finished.emit(content)
            elif kind == "failed":
                self.failed.emit(content)
            elif kind == "crashed":
                self.failed.emit(streams.describe_fault(content))
            else:
                self.failed.emit(self._describe_exit())

    def _describe_exit(self) -> str:
        """A process that the system kills for lack of memory leaves no traceback."""
        has_traceback = any(line.startswith("Traceback") for line in self._error_lines)
        reason = f": {self._error_lines[-1].strip()}" if has_traceback else "; memory may have run out."
        return f"The work stopped before it was done{reason}"


def _read_replies(pipe: IO[bytes], replies: "SimpleQueue[tuple[str, Any]]") -> None:
    try:
        with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                replies.put(pickle.load(pipe))
    finally:
        replies.put(("exited", None))


def _relay_errors(pipe: IO[bytes], lines: list[str]) -> None:
    """Copy the child's standard error to ours, which is the log when there is no console."""
    with pipe:
        for line in pipe:
            lines.append(line.decode(errors="replace").rstrip())
            print(lines[-1], file=sys.stderr)
