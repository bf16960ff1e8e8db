"""A long task in another process, which reports its progress and can be cancelled."""

import multiprocessing
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from strokeapp.ui.state.background import job_tasks

_POLL_MS = 40


class Job(QObject):
    """Runs `task(*arguments, progress=...)`. Unless it is cancelled, it ends with `finished` or `failed`."""

    progressed = Signal(str, int, int)
    finished = Signal(object)
    failed = Signal(str)

    def __init__(self, task: Callable[..., object], *arguments: object) -> None:
        super().__init__()
        # Forking a process that has Qt and threads is not safe.
        context = multiprocessing.get_context("spawn")
        self._receiver, sender = context.Pipe(duplex=False)
        self._process = context.Process(target=job_tasks.serve, args=(sender, task, arguments), daemon=True)
        self._process.start()
        sender.close()
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def cancel(self) -> None:
        self._timer.stop()
        self._process.kill()
        self._process.join()
        self._receiver.close()

    def _poll(self) -> None:
        while True:
            try:
                if not self._receiver.poll():
                    return
                kind, content = self._receiver.recv()
            except (EOFError, OSError):
                kind, content = "failed", "The work stopped before it was done; memory may have run out."
            if kind != "progressed":
                self.cancel()
                (self.finished if kind == "finished" else self.failed).emit(content)
                return
            self.progressed.emit(*content)
