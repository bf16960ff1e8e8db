"""The actions on ink and on files, which several views and the menus share."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from strokeapp.engine.ink import Sample
from strokeapp.formats.collection import Collection
from strokeapp.formats.saved_page import with_regions
from strokeapp.formats.source import PageError
from strokeapp.formats.store import export
from strokeapp.formats.text import counted, printable
from strokeapp.models.orientation import reads_better_flipped
from strokeapp.ui.state.ink.file_loader import FileLoader
from strokeapp.ui.state.ink.opened_file import OpenedFile
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, dialogs
from strokeapp.ui.widgets.keys import Standard, sequences, standard

_CLEAR_DRAWING_KEYS = "Esc; Del"
_CLEAR_FORMULA_KEYS = "Ctrl+Backspace; Ctrl+Del"
"""In Formula, Esc and Del act on the selection, so pressing one once too often must not clear the canvas."""


class InkActions(QObject):
    """The actions apply to the drawing or the formula, whichever was shown last."""

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window
        self._loader: FileLoader | None = None
        """For a file that is not shown yet."""
        self._opened, self._is_in_view = workspace.opened, True
        action = partial(controls.action, window)
        self.open = action("&Open ink…", standard(Standard.Open, "Ctrl+O"), self._ask_to_open)
        self.save = action("&Save ink…", standard(Standard.Save, "Ctrl+S"), self._save_sketch)
        self.save_all = action("Save &all samples…", "Ctrl+Shift+L", self._save_all)
        self.next = action("&Next sample or page", "Ctrl+Right", lambda: self._opened.step(1))
        self.previous = action("&Previous sample or page", "Ctrl+Left", lambda: self._opened.step(-1))
        self.go_to = action("&Go to sample or page…", "Ctrl+J", self._ask_where_to_go)
        self.close_file = action("&Close file", standard(Standard.Close, "Ctrl+W"), self._close_file)
        self.undo = action("&Undo", standard(Standard.Undo, "Ctrl+Z"), lambda: self._opened.sketch.history.undo())
        self.redo = action(
            "&Redo", standard(Standard.Redo, "Ctrl+Shift+Z; Ctrl+Y"), lambda: self._opened.sketch.history.redo()
        )
        self.paste = action("&Paste ink", standard(Standard.Paste, "Ctrl+V"), workspace.paster.paste)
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
        self.stop()
        self._loader = loader = FileLoader(path, as_formulas=self._is_on_formula and self._is_in_view)
        loader.started.connect(self._show_loaded)
        messages = self._workspace.messages
        loader.failed.connect(messages.failed)
        loader.searching.connect(lambda done, total: messages.tell(f"Reading {path.name}… {done:,} of {total:,}"))
        messages.tell(f"Reading {path.name}…")
        loader.start()

    def show(self, path: Path, as_formulas: bool, found: Collection) -> None:
        opened = self._destination(as_formulas, found.samples)
        self._unless_work_is_lost(opened, f"Open {path.name}", partial(self._show_in, opened, path, found))

    def stop(self) -> None:
        """Stop reading a file that is not shown yet."""
        if self._loader:
            self._loader.cancel()

    def _destination(self, as_formulas: bool, samples: Sequence[Sample]) -> OpenedFile:
        """Pages and saved formulas always go to the Formula view."""
        as_formulas = as_formulas or all(sample.is_page or sample.corrections is not None for sample in samples)
        return self._workspace.formula.opened if as_formulas else self._workspace.opened

    def _show_loaded(self) -> None:
        if loader := self._loader:
            opened = self._destination(loader.as_formulas, loader.found.samples)
            self._unless_work_is_lost(opened, f"Open {loader.path.name}", partial(self._hand_over, loader, opened))

    def _hand_over(self, loader: FileLoader, opened: OpenedFile) -> None:
        self._loader = None
        opened.show(loader.path, loader.found.samples, loader)
        if loader.is_done:
            self._report(opened, loader.found)
        else:
            loader.finished.connect(partial(self._report, opened))

    def _show_in(self, opened: OpenedFile, path: Path, found: Collection) -> None:
        opened.show(path, found.samples)
        self._report(opened, found)

    def _report(self, opened: OpenedFile, found: Collection) -> None:
        workspace, samples = self._workspace, found.samples
        message = f"Opened {counted(len(samples), 'page' if samples[0].is_page else 'sample')}"
        warning = ""
        if opened is workspace.opened and reads_better_flipped(workspace.model_store.model, samples):
            warning += ". This ink reads far better upside down; try Edit ▸ Flip upside down"
        if found.skipped:
            noun = "page" if isinstance(found.skipped[0], PageError) else "file"
            warning += f", skipped {counted(len(found.skipped), noun)}: {found.skipped[0]}"
        elif found.warnings:
            warning += f". {found.warnings[0]}"
        if warning:
            workspace.messages.warn(message + warning)
        elif opened.sketch.snapshot.is_page:
            workspace.messages.tell(f"{message}. Tap a formula, or draw a loop round any ink")
        else:
            workspace.messages.tell(message)

    @property
    def _is_on_formula(self) -> bool:
        return self._opened is self._workspace.formula.opened

    def _ask_to_open(self) -> None:
        if path := dialogs.file_to_open(
            self._window, "Open ink", dialogs.INK_TO_OPEN, self._workspace.preferences.folder
        ):
            self.open_path(path)

    def _ask_where_to_go(self) -> None:
        noun = "sample" if self._opened.page_number is None else "page"
        dialogs.ask_number(self._window, f"Go to {noun}", self._opened.number, self._opened.go_to)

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
        if sample and self._opened.is_in_sketch:
            sample = with_regions(sample, self._opened.sketch.regions, self._opened.page_number)
        if sample and self._save("formula" if self._is_on_formula else "drawing", [sample]):
            self._opened.mark_saved(all_samples=False)

    def _save_all(self) -> None:
        # A page is saved as a page only along with corrections, even if there are none.
        samples = [replace(s, corrections=s.corrections or ()) if s.is_page else s for s in self._opened.samples]
        if self._save("samples", samples):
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
        self.save_all.setEnabled(count > 0 and not self._opened.is_loading)
        self.clear.setEnabled(in_view and bool(sketch.strokes))
        self.flip.setEnabled(in_view and bool(sketch.strokes))
        self.undo.setEnabled(in_view and sketch.history.can_undo)
        self.redo.setEnabled(in_view and sketch.history.can_redo)
        self.next.setEnabled(in_view and count > 1)
        self.previous.setEnabled(in_view and count > 1)
        self.go_to.setEnabled(in_view and count > 1)
        self.close_file.setEnabled(count > 0)
