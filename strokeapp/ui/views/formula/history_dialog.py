"""The dialog that lists the formulas that were copied."""

from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from strokeapp.engine.ink import Sample
from strokeapp.formats.text import counted
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, dialogs, painting, theme
from strokeapp.ui.widgets.painted_list import PaintedList

_INK_WIDTH = 190


class _HistoryList(PaintedList[Sample]):
    def describe(self, item: Sample) -> str:
        return str(item.label)

    def paint_item(self, painter: QPainter, item: Sample, row: int, box: QRectF) -> None:
        colour, ink = theme.current().text, QRectF(box.left() + 14, box.top() + 9, _INK_WIDTH, box.height() - 18)
        painting.paint_thumbnail(painter, item.ink.strokes, ink, colour)
        painting.paint_text(painter, str(item.label), box.adjusted(_INK_WIDTH + 32, 0, -12, 0), colour)


class HistoryDialog(QDialog):
    chosen = Signal(Sample)

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Copied formulas")
        self._history, self._learner, self._messages = workspace.history, workspace.learner, workspace.messages
        self.entries, self._summary = _HistoryList("Copied formulas", QSize(400, 70)), controls.ElidedLabel()
        self.reopen = controls.button("Open", self._choose, primary=True)
        self.reopen.setDefault(True)
        self.clear = controls.button("Clear history…", self._ask_to_clear)
        close = controls.button("Close", self.reject)
        buttons = controls.row(self._summary, self.clear, close, self.reopen, stretch=self._summary)
        controls.fill(self, controls.column(self.entries, buttons))
        self.resize(600, 420)
        self.entries.doubleClicked.connect(self._choose)
        self._refresh()

    def _refresh(self) -> None:
        samples, unreadable = self._history.read()
        self.entries.show_items(samples, "Each formula that you copy, or paste over, is kept here with its ink.")
        self.entries.setCurrentIndex(self.entries.model().index(0, 0))
        self._summary.setText(f"Unreadable: {unreadable[0]}" if unreadable else counted(len(samples), "formula"))
        self.reopen.setEnabled(bool(samples))
        self.clear.setEnabled(bool(samples or unreadable))

    def _choose(self) -> None:
        if samples := self.entries.selected_items():
            self.accept()
            self.chosen.emit(samples[0])

    def _ask_to_clear(self) -> None:
        also_forget = QCheckBox("Also forget my handwriting") if self._learner.has_files else None
        question = "Delete every formula in the history? This cannot be undone."
        dialogs.confirm(self, question, "Delete", partial(self._clear, also_forget), also_forget)

    def _clear(self, also_forget: QCheckBox | None) -> None:
        if also_forget and also_forget.isChecked():
            self._learner.forget_all()
        with self._messages.reporting_errors():
            self._history.clear()
        self._refresh()
