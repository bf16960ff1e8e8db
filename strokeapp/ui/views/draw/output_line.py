"""The line that collects accepted symbols."""

from PySide6.QtWidgets import QLineEdit, QWidget

from strokeapp.notation.symbols import SYMBOL_NOTATIONS
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls


class OutputLine(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._output = output = workspace.output
        self.field = QLineEdit(readOnly=True, placeholderText="Enter adds the best match to this line")
        self.field.setAccessibleName("Output line")
        self.copy = controls.action(self, "Copy &line", "Ctrl+Shift+C", output.copy_line)
        self.remove_last = controls.action(self, "&Remove last symbol", "Backspace", output.remove_last)
        self.clear = controls.action(self, "Clear li&ne", "Ctrl+Backspace", output.clear)
        notations = {notation.value: notation for notation in SYMBOL_NOTATIONS}
        row = controls.row(
            self.field,
            controls.button_for(self.remove_last, "⌫"),
            controls.button_for(self.clear),
            controls.choice("Copy as", notations, workspace.preferences.notation),
            controls.button_for(self.copy, primary=True),
            stretch=self.field,
        )
        controls.fill(self, row, margin=0)
        output.changed.connect(self._refresh)
        self._refresh()
        controls.VisibilityWatcher(self, self._refresh)

    def _refresh(self) -> None:
        self.field.setText(self._output.line)
        self.copy.setEnabled(bool(self._output.line))
        for action in (self.remove_last, self.clear):  # A key must not edit a line that cannot be seen.
            action.setEnabled(bool(self._output.line) and self.isVisible())
