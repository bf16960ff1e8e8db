"""Saving unfinished work after each change, and restoring it when a window opens."""

import secrets
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from strokeapp.errors import FileError, StrokeappError, cause
from strokeapp.formats.text import counted
from strokeapp.notation.symbols import symbol
from strokeapp.storage import data_folder, make_folder, write_atomically
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.unfinished.work_file import UnfinishedWork, decoded, encoded
from strokeapp.ui.state.workspace import Workspace

_DELAY_MS = 250
"""Changes are collected for this long, so that saving does not compete with reading at pen-up."""


class Autosave(QObject):
    """Each window has its own file, and holds a lock on it. A new window takes the newest file that is not locked."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.view = ""
        self._workspace, self._folder = workspace, data_folder() / "unfinished"
        self._path = self._folder / f"{secrets.token_hex(8)}.json"
        self._lock: QLockFile | None = None
        self._saved: UnfinishedWork | None = None
        self._has_warned = False
        self._tasks = TaskThread("autosave")
        self._delay = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._delay.timeout.connect(self._save)
        self._restore()
        for source in (workspace.sketch, workspace.formula.sketch, workspace.output):
            source.changed.connect(self._save_soon)

    def set_view(self, view: str) -> None:
        self.view = view
        self._save_soon()

    def close(self) -> None:
        self._delay.stop()
        self._save()
        self._tasks.stop(timeout=None)
        if self._lock:
            self._lock.unlock()

    def _restore(self) -> None:
        messages, is_restored, others = self._workspace.messages, False, 0
        problems: list[str] = []
        for path in sorted(self._folder.glob("*.json"), key=_changed_at, reverse=True):
            if not (lock := _locked(path)):
                continue
            if is_restored:
                others += 1
            else:
                try:
                    self._load(path)
                    self._path, self._lock, is_restored = path, lock, True
                    continue
                except FileError as error:
                    problems.append(str(error))
            lock.unlock()
        if problems:
            messages.warn(f"Unfinished work was not restored: {problems[0]}")
        elif is_restored:
            more = f". File ▸ New window brings back that of {counted(others, 'other window')}" if others else ""
            messages.tell(f"Restored your unfinished work{more}")

    def _load(self, path: Path) -> None:
        try:
            work = decoded(path.read_bytes())
        except OSError as error:
            raise FileError(path, cause(error)) from error
        except ValueError as error:
            with suppress(OSError):  # Rename the file, so that it is reported only once.
                path = path.rename(path.with_suffix(".damaged"))
            raise FileError(path, f"it is damaged ({error})") from error
        if work is None:
            raise FileError(path, "it needs a later strokeapp")
        workspace, self.view = self._workspace, work.view
        for sketch, snapshot in ((workspace.sketch, work.drawing), (workspace.formula.sketch, work.formula)):
            if snapshot.strokes:
                sketch.edit(snapshot)
        for command in work.line:
            workspace.output.append(symbol(command))

    def _save_soon(self) -> None:
        if not self._delay.isActive():
            self._delay.start()

    def _save(self) -> None:
        workspace = self._workspace
        line = tuple(entry.command for entry in workspace.output.symbols)
        work = UnfinishedWork(workspace.sketch.snapshot, workspace.formula.sketch.snapshot, line, self.view)
        self._tasks.put(partial(self._write, work))

    def _write(self, work: UnfinishedWork) -> None:
        """This runs on the thread, because a disk can be slow."""
        if work == self._saved:
            return
        try:
            if not work.is_empty:
                make_folder(self._folder)
                self._lock = self._lock or _locked(self._path)
                write_atomically(self._path, encoded(work))
            elif self._lock:
                self._path.unlink(missing_ok=True)
            self._saved, self._has_warned = work, False
        except (StrokeappError, OSError) as error:
            if not self._has_warned:
                self._workspace.messages.warn(f"Your work cannot be kept for the next start: {error}")
            self._has_warned = True


def _changed_at(path: Path) -> float:
    with suppress(OSError):
        return path.stat().st_mtime
    return 0


def _locked(path: Path) -> QLockFile | None:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Age says nothing: a lock is free once its process has gone.
    return lock if lock.tryLock(0) else None
