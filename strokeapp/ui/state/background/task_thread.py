"""A thread that runs tasks in the order given."""

import sys
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread


class TaskThread:
    """The thread starts when the first task is added."""

    def __init__(self, name: str) -> None:
        self._tasks: SimpleQueue[Callable[[], object] | None] = SimpleQueue()
        self._thread = Thread(target=self._work, name=f"strokeapp {name}", daemon=True)

    def put(self, task: Callable[[], object]) -> None:
        self._tasks.put(task)
        if self._thread.ident is None:
            self._thread.start()

    def stop(self, timeout: float | None = 2) -> None:
        """Stop the thread, waiting up to `timeout` seconds for the remaining tasks."""
        self._tasks.put(None)
        if self._thread.is_alive():
            self._thread.join(timeout)

    def _work(self) -> None:
        for task in iter(self._tasks.get, None):
            try:
                task()
            except Exception as error:  # The next stroke should still be read.
                sys.excepthook(type(error), error, error.__traceback__)
