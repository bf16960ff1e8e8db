"""The bar that shows the formula's source in the chosen form, and copies it."""

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.formula.history_dialog import HistoryDialog
from strokeapp.ui.widgets import controls


class SourceBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._shown, self._form = workspace, workspace.formula.shown, workspace.preferences.form
        self.field = QLineEdit(readOnly=True, placeholderText="Its source appears here", maxLength=2**30)
        self.field.setAccessibleName("Source")
        self.lines = controls.DropDown("Line")
        self.lines.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.needs = controls.ElidedLabel()
        self.needs.setAccessibleName("Packages needed")
        self.copy = controls.action(self, "&Copy formula", "Ctrl+C", lambda: self._shown.copy(self._form.value))
        self.next_line = controls.action(self, "&Next line", "N", self._show_next_line)
        self.history = controls.action(self, "H&istory…", "Ctrl+Shift+H", self._show_history)
        row = controls.row(
            self.lines,
            self.field,
            controls.choice("Copy as", {form.value: form for form in Form}, self._form),
            controls.button_for(self.copy, "Copy", primary=True),
            stretch=self.field,
        )
        controls.fill(self, row, margin=0)
        self.lines.activated.connect(lambda index: self._show_line(index - 1 if index else None))
        self._shown.changed.connect(self._refresh)
        self._form.changed.connect(self._refresh)
        workspace.formula.sketch.changed.connect(self._enable)
        controls.VisibilityWatcher(self, self._enable)
        self._refresh()

    def _refresh(self) -> None:
        formula, form, count = self._shown.formula, self._form.value, len(self._shown.reader.reading.formula.lines)
        self.field.setText(copy_forms.source(formula, form))
        self.field.setCursorPosition(0)
        self.needs.setText(f"Needs {needs}" if (needs := copy_forms.needs(formula, form)) else "")
        self.needs.setToolTip(controls.plain_tip(self.needs.text()))
        if self.lines.count() != count + 1:
            self.lines.clear()
            self.lines.addItems(["All lines", *(f"Line {number + 1}" for number in range(count))])
        self.lines.setCurrentIndex(0 if self._shown.line is None else self._shown.line + 1)
        self.lines.setVisible(count > 0)
        self._enable()

    def _enable(self) -> None:
        self.copy.setEnabled(self.isVisible() and bool(self._workspace.formula.sketch.strokes))
        self.next_line.setEnabled(self.isVisible() and self.lines.count() > 1)

    def _show_next_line(self) -> None:
        index = (self.lines.currentIndex() + 1) % self.lines.count()
        self._show_line(index - 1 if index else None)

    def _show_line(self, line: int | None) -> None:
        self._workspace.formula.selection.clear()
        self._shown.show_line(line)

    def _show_history(self) -> None:
        dialog = HistoryDialog(self.window(), self._workspace)
        dialog.chosen.connect(self._workspace.formula.open)
        dialog.open()
