"""The card above the matches that offers a formula, when the ink reads better as several symbols."""

from PySide6.QtWidgets import QWidget

from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls
from strokeapp.ui.widgets.typeset_formula import FormulaCard


class FormulaOffer(QWidget):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._suggestion, self._matches = workspace, workspace.suggestion, parent
        self.card = FormulaCard(self._suggestion, self)
        self.copy = controls.action(self, "Copy it as a &formula", "Ctrl+C", self._copy)
        self.open = controls.action(self, "&Open it in Formula", "Ctrl+Shift+F", self._open)
        buttons = controls.row(
            controls.button_for(self.copy, "Copy formula"), controls.button_for(self.open, "Open in Formula")
        )
        controls.fill(self, controls.column(self.card, buttons), margin=0)
        self.card.clicked.connect(self.copy.trigger)
        self._suggestion.changed.connect(self._refresh)
        workspace.sketch.changed.connect(self._enable)
        for widget in (self, parent):
            controls.VisibilityWatcher(widget, self._enable)
        self._refresh()

    def _refresh(self) -> None:
        self.setVisible(self._suggestion.is_offered)
        self._enable()

    def _enable(self) -> None:
        self.copy.setEnabled(self.isVisible())
        self.open.setEnabled(self._matches.isVisible() and bool(self._workspace.sketch.strokes))

    def _copy(self) -> None:
        self._suggestion.shown.copy(self._workspace.preferences.form.value)

    def _open(self) -> None:
        if sample := self._workspace.sketch.snapshot.sample():
            self._workspace.formula.open(sample)
