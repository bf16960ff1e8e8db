"""Reviewing, deleting and exporting taught ink."""

from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from strokeapp.engine.ink import Sample
from strokeapp.formats.store import export
from strokeapp.formats.text import counted
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, dialogs, painting, theme
from strokeapp.ui.widgets.keys import Standard, standard
from strokeapp.ui.widgets.painted_list import PaintedList

_HINT = (
    "Nothing taught yet.\n\nDraw a symbol, then choose “That was…” to correct the result or add a symbol of your own."
)


class _TaughtSampleList(PaintedList[Sample]):
    def __init__(self) -> None:
        super().__init__("Taught samples", QSize(110, 112), as_grid=True)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)

    def describe(self, item: Sample) -> str:
        return str(item.label)

    def paint_item(self, painter: QPainter, item: Sample, row: int, box: QRectF) -> None:
        colours, caption = theme.current(), box.adjusted(6, box.height() - 28, -6, -4)
        painting.paint_thumbnail(painter, item.ink.strokes, box.adjusted(14, 12, -14, -34), colours.text)
        painting.paint_text(painter, str(item.label), caption, colours.muted, Qt.AlignmentFlag.AlignHCenter)


class TaughtInkPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._model_store = workspace, workspace.model_store
        self.samples, self.summary = _TaughtSampleList(), controls.ElidedLabel()
        action = partial(controls.action, self)
        # Most Mac keyboards have no Del.
        self.delete = action("&Delete taught samples", "Del; Backspace", self._delete)
        self.restore = action("&Undo delete", standard(Standard.Undo, "Ctrl+Z"), self._restore)
        self.export = action("&Export taught ink…", "Ctrl+Shift+E", self._export)
        button = controls.button_for
        buttons = (button(self.delete, "Delete"), button(self.restore), button(self.export, "Export…"))
        layout = controls.column(self.samples, controls.row(self.summary, *buttons, stretch=self.summary))
        controls.fill(self, layout, margin=0)
        self.samples.selectionModel().selectionChanged.connect(self._enable_actions)
        self._model_store.changed.connect(self._refresh)
        self._refresh()
        controls.VisibilityWatcher(self, self._enable_actions)

    def _refresh(self) -> None:
        taught, unreadable = self._model_store.taught, self._model_store.unreadable
        self.samples.show_items(sorted(taught, key=lambda sample: str(sample.label)), _HINT)
        damage = f" · {counted(len(unreadable), 'file')} unreadable: {unreadable[0]}" if unreadable else ""
        self.summary.setText(counted(len(taught), "sample") + damage)
        self.summary.set_role("warning" if unreadable else "muted")
        self._enable_actions()

    def _enable_actions(self) -> None:
        """Enable the actions only while this page is shown, because other views use the same keys."""
        self.delete.setEnabled(self.isVisible() and bool(self.samples.selected_items()))
        self.restore.setEnabled(self.isVisible() and self._model_store.can_restore)
        self.export.setEnabled(bool(self._model_store.taught))

    def _delete(self) -> None:
        samples = self.samples.selected_items()
        with self._workspace.messages.reporting_errors():
            self._model_store.delete(samples)
            self._workspace.messages.tell(f"Deleted {counted(len(samples), 'sample')}. Undo brings it back.")

    def _restore(self) -> None:
        with self._workspace.messages.reporting_errors():
            self._model_store.restore()

    def _export(self) -> None:
        folder, messages = self._workspace.preferences.folder, self._workspace.messages
        if path := dialogs.file_to_save(self, "Export taught ink", "taught", dialogs.INK_TO_SAVE, folder):
            with messages.reporting_errors():
                export(self._model_store.taught, path)
                messages.tell(f"Exported {counted(len(self._model_store.taught), 'sample')} to {path}")
