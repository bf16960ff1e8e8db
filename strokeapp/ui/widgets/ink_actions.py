"""The actions on ink and on files, which several views and the menus share."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from strokeapp.engine.ink import Sample
from strokeapp.formats.collection import Collection
from strokeapp.formats.store import export
from strokeapp.formats.text import counted, printable
from strokeapp.models.orientation import reads_better_flipped
from strokeapp.ui.state.background import job_tasks
from strokeapp.ui.state.background.job import Job
from strokeapp.ui.state.ink.opened_file import OpenedFile
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, dialogs
from strokeapp.ui.widgets.keys import Standard, sequences, standard

_READ_AT_ONCE_BYTES = 500_000
_CLEAR_DRAWING_KEYS = "Esc; Del"
_CLEAR_FORMULA_KEYS = "Ctrl+Backspace; Ctrl+Del"
"""In Formula, Esc and Del act on the selection, so pressing one once too often must not clear the canvas."""


class InkActions(QObject):
    """The actions apply to the drawing or the formula, whichever was shown last."""

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window
        self._reading: Job | None = None
        self._opened, self._is_in_view = workspace.opened, True
        action = partial(controls.action, window)
        self.open = action("&Open ink…", standard(Standard.Open, "Ctrl+O"), self._ask_to_open)
        self.save = action("&Save ink…", standard(Standard.Save, "Ctrl+S"), self._save_sketch)
        self.save_all = action("Save &all samples…", "Ctrl+Shift+L", self._save_all)
        self.next = action("&Next sample", "Ctrl+Right", lambda: self._opened.step(1))
        self.previous = action("&Previous sample", "Ctrl+Left", lambda: self._opened.step(-1))
        self.close_file = action("&Close file", standard(Standard.Close, "Ctrl+W"), self._close_file)
        self.undo = action("&Undo", standard(Standard.Undo, "Ctrl+Z"), lambda: self._opened.sketch.history.undo())
        self.redo = action(
            "&Redo", standard(Standard.Redo, "Ctrl+Shift+Z; Ctrl+Y"), lambda: self._opened.sketch.history.redo()
        )
        self.clear = action("&Clear", _CLEAR_DRAWING_KEYS, lambda: self._opened.sketch.clear())
        self.flip = action("&Flip upside down", "Ctrl+Shift+Y", lambda: self._opened.flip())
        for opened in (workspace.opened, workspace.formula.opened):
            opened.changed.connect(self._refresh)
            opened.sketch.history.changed.connect(self._refresh)
        self._refresh()

    def act_on(self, in_view: OpenedFile | None) -> None:
        """Direct the actions to the ink that is shown. With None, disable editing, as no ink can be seen."""
        self._opened, self._is_in_view = in_view or self._opened, in_view is not None
        self.clear.setShortcuts(sequences(_CLEAR_FORMULA_KEYS if self._is_on_formula else _CLEAR_DRAWING_KEYS))
        self._refresh()

    def open_path(self, path: Path) -> None:
        """Open a small file at once. Read a large one in another process, so that drawing stays responsive."""
        self.stop()
        messages, as_formulas = self._workspace.messages, self._is_on_formula and self._is_in_view
        if path.is_file() and path.suffix.lower() != ".zip" and path.stat().st_size < _READ_AT_ONCE_BYTES:
            with messages.reporting_errors():
                self.show(path, as_formulas, job_tasks.read(path, as_formulas))
            return
        self._reading = Job(job_tasks.read, path, as_formulas)
        self._reading.finished.connect(partial(self.show, path, as_formulas))
        self._reading.failed.connect(messages.failed)
        messages.tell(f"Reading {path.name}…")

    def show(self, path: Path, as_formulas: bool, found: Collection) -> None:
        """Show a file's samples. Pages and saved formulas always go to the Formula view."""
        workspace, samples = self._workspace, found.samples
        as_formulas = as_formulas or all(sample.is_page or sample.corrections is not None for sample in samples)
        opened = workspace.formula.opened if as_formulas else workspace.opened
        self._unless_work_is_lost(opened, f"Open {path.name}", partial(self._show_in, opened, path, found))

    def _show_in(self, opened: OpenedFile, path: Path, found: Collection) -> None:
        workspace, samples = self._workspace, found.samples
        opened.show(path, samples)
        message = f"Opened {counted(len(samples), 'page' if samples[0].is_page else 'sample')}"
        warning = ""
        if opened is workspace.opened and reads_better_flipped(workspace.model_store.model, samples):
            warning += ". This ink reads far better upside down; try Edit ▸ Flip upside down"
        if found.skipped:
            warning += f", skipped {counted(len(found.skipped), 'file')}: {found.skipped[0]}"
        elif found.warnings:
            warning += f". {found.warnings[0]}"
        if warning:
            workspace.messages.warn(message + warning)
        else:
            workspace.messages.tell(message)

    def stop(self) -> None:
        if self._reading:
            self._reading.cancel()

    @property
    def _is_on_formula(self) -> bool:
        return self._opened is self._workspace.formula.opened

    def _ask_to_open(self) -> None:
        if path := dialogs.file_to_open(
            self._window, "Open ink", dialogs.INK_TO_OPEN, self._workspace.preferences.folder
        ):
            self.open_path(path)

    def _close_file(self) -> None:
        self._unless_work_is_lost(self._opened, "Close it", self._opened.close)

    def _unless_work_is_lost(self, opened: OpenedFile, intention: str, proceed: Callable[[], None]) -> None:
        """Call `proceed` at once, or after asking if it would discard edits that Undo cannot bring back."""
        if not opened.unsaved_elsewhere:
            proceed()
            return
        question = (
            f"Your changes to {counted(opened.unsaved_elsewhere, 'sample')} of {opened.name} are not saved. "
            f"To keep them, use File ▸ Save all samples in the Formula view. {intention}, and lose them?"
        )
        dialogs.confirm(self._window, printable(question), "Discard changes", proceed)

    def _save_sketch(self) -> None:
        sample = self._opened.sketch.snapshot.sample(self._opened.label, self._is_on_formula)
        if sample and self._save("formula" if self._is_on_formula else "drawing", [sample]):
            self._opened.mark_saved(all_samples=False)

    def _save_all(self) -> None:
        if self._save("samples", self._opened.samples):
            self._opened.mark_saved(all_samples=True)

    def _save(self, stem: str, samples: Sequence[Sample]) -> bool:
        folder, messages = self._workspace.preferences.folder, self._workspace.messages
        if path := dialogs.file_to_save(self._window, f"Save {stem}", stem, dialogs.INK_TO_SAVE, folder):
            with messages.reporting_errors():
                export(samples, path)
                messages.tell(f"Saved {path}")
                return True
        return False

    def _refresh(self) -> None:
        sketch, count, in_view = self._opened.sketch, self._opened.count, self._is_in_view
        self.save.setEnabled(bool(sketch.strokes))
        self.save_all.setEnabled(count > 0)
        self.clear.setEnabled(in_view and bool(sketch.strokes))
        self.flip.setEnabled(in_view and bool(sketch.strokes))
        self.undo.setEnabled(in_view and sketch.history.can_undo)
        self.redo.setEnabled(in_view and sketch.history.can_redo)
        self.next.setEnabled(in_view and count > 1)
        self.previous.setEnabled(in_view and count > 1)
        self.close_file.setEnabled(count > 0)
