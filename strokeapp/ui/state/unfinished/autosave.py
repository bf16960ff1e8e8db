"""Saving unfinished work after each change, and restoring it when a window opens."""

from functools import partial

from PySide6.QtCore import QObject, QTimer

from strokeapp.errors import StrokeappError
from strokeapp.formats.text import counted
from strokeapp.notation.symbols import symbol
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.unfinished.work_file import UnfinishedWork
from strokeapp.ui.state.unfinished.work_store import RestoredWork, WorkStore
from strokeapp.ui.state.workspace import Workspace

_DELAY_MS = 250
"""Changes are collected for this long, so that saving does not compete with reading at pen-up."""


class Autosave(QObject):
    """Each window saves its own work. A new window takes the newest work that no running window holds."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.view = ""
        self._workspace, self._store = workspace, WorkStore()
        self._opened = {"drawing": workspace.opened, "formula": workspace.formula.opened}
        self._has_warned = False
        self._tasks = TaskThread("autosave")
        self._delay = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._delay.timeout.connect(self._save)
        restored = self._store.take_newest()
        if restored.work:
            self._restore(restored.work)
        self._report(restored)
        # An opened file also signals every change of its sketch.
        formula, page = workspace.formula, workspace.page
        for source in (workspace.opened, formula.opened, workspace.output, formula.shown, page.choice):
            source.changed.connect(self._save_soon)

    def set_view(self, view: str) -> None:
        self.view = view
        self._save_soon()

    def close(self) -> None:
        self._delay.stop()
        self._save()
        self._tasks.stop(timeout=None)
        self._store.close()

    def _restore(self, work: UnfinishedWork) -> None:
        workspace, self.view = self._workspace, work.view
        for command in work.line:
            workspace.output.append(symbol(command))
        for key, snapshot in (("drawing", work.drawing), ("formula", work.formula)):
            opened = self._opened[key]
            if snapshot.strokes:
                opened.sketch.edit(snapshot)
            if key in work.files:
                opened.restore(work.files[key])
            opened.sketch.history.clear()  # Otherwise Ctrl+Z would remove all that was restored.
        workspace.formula.shown.typing.restore(work.typed)
        if work.chosen:
            workspace.page.choice.choose(work.chosen)
        workspace.formula.shown.show_line(work.formula_line)

    def _report(self, restored: RestoredWork) -> None:
        messages = self._workspace.messages
        if restored.problems:
            messages.warn(f"Unfinished work was not restored: {restored.problems[0]}")
        elif restored.files_to_reopen:
            names = " and ".join(restored.files_to_reopen)
            messages.warn(f"Restored your unfinished work, but not the unchanged samples of {names}")
        elif restored.other_windows:
            others = counted(restored.other_windows, "other window")
            messages.tell(f"Restored your unfinished work. File ▸ New window brings back that of {others}")
        elif restored.work:
            messages.tell("Restored your unfinished work")

    def _save_soon(self) -> None:
        if not self._delay.isActive():
            self._delay.start()

    def _save(self) -> None:
        workspace = self._workspace
        work = UnfinishedWork(
            drawing=workspace.sketch.snapshot,
            formula=workspace.formula.sketch.snapshot,
            line=tuple(entry.command for entry in workspace.output.symbols),
            view=self.view,
            files={key: file for key, opened in self._opened.items() if (file := opened.snapshot)},
            formula_line=workspace.formula.shown.chosen_line,
            typed=workspace.formula.shown.typing.in_force,
            chosen=workspace.page.choice.chosen_ink,
        )
        self._tasks.put(partial(self._write, work))

    def _write(self, work: UnfinishedWork) -> None:
        """This runs on the thread, because a disk can be slow."""
        try:
            self._store.save(work)
            self._has_warned = False
        except (StrokeappError, OSError) as error:
            if not self._has_warned:
                self._workspace.messages.warn(f"Your work cannot be kept for the next start: {error}")
            self._has_warned = True
