"""The Formula view's layout: the canvas, with the typeset formula above it and its symbols and source below."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from strokeapp.formats.text import printable
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.formula.alternatives_popup import AlternativesPopup
from strokeapp.ui.views.formula.canvas import ZOOM_STEP, FormulaCanvas
from strokeapp.ui.views.formula.correction_actions import CorrectionActions
from strokeapp.ui.views.formula.gestures import Tool
from strokeapp.ui.views.formula.scroll_area import CanvasScrollArea
from strokeapp.ui.views.formula.source_bar import SourceBar
from strokeapp.ui.views.formula.symbol_list import SymbolList
from strokeapp.ui.widgets import controls
from strokeapp.ui.widgets.ink_actions import InkActions
from strokeapp.ui.widgets.sample_stepper import SampleStepper
from strokeapp.ui.widgets.typeset_formula import TypesetPanel

_TOOLS = {
    Tool.WRITE: ("&Write", "W", Qt.CursorShape.CrossCursor),
    Tool.SELECT: ("&Select", "V", Qt.CursorShape.ArrowCursor),
    Tool.ERASE: ("&Eraser", "E", Qt.CursorShape.PointingHandCursor),
}
_LABEL_PIXELS = 90


class FormulaView(QWidget):
    def __init__(self, workspace: Workspace, ink_actions: InkActions) -> None:
        super().__init__()
        self._state = state = workspace.formula
        self.typeset = TypesetPanel(state.shown, "Your formula appears here, typeset, each time the pen lifts.")
        self.canvas, self.symbol_list, self.source = (
            FormulaCanvas(state),
            SymbolList(state, workspace.model_store),
            SourceBar(workspace),
        )
        self.scroll_area = CanvasScrollArea(self.canvas)
        self.correction_actions = CorrectionActions(workspace, self.canvas, self)
        self.teach = controls.button_for(self.correction_actions.teach)

        self._while_in_view = QActionGroup(self, exclusionPolicy=QActionGroup.ExclusionPolicy.Exclusive, enabled=False)
        self.tools = [self._action(title, key, partial(self._use, tool)) for tool, (title, key, _) in _TOOLS.items()]
        for action in self.tools:
            action.setCheckable(True)
        self.tools[0].setChecked(True)
        self.back_to_writing = self._action("Bac&k to writing", "Esc", self._step_back)
        self.zooms = [
            self._action("Zoom &out", "PgDown; Ctrl+-", partial(self.canvas.zoom, 1 / ZOOM_STEP)),
            self._action("Fi&t the ink", "Home; Ctrl+0", self.canvas.fit),
            self._action("Zoom &in", "PgUp; Ctrl++; Ctrl+=", partial(self.canvas.zoom, ZOOM_STEP)),
        ]

        button, slider = controls.button_for, controls.degree_slider(workspace.preferences.degree)
        zooms = (controls.compact(button(*pair)) for pair in zip(self.zooms, ("−", "Fit", "+"), strict=True))
        edits = map(button, (ink_actions.undo, ink_actions.redo, ink_actions.clear))
        stepping = controls.row(SampleStepper(state.opened, ink_actions.close_file, self))
        stepping.addStretch(0)
        layout = controls.column(
            self.typeset,
            controls.row(*map(button, self.tools), stepping, *zooms, *edits, stretch=stepping),
            self.scroll_area,
            controls.row(self.symbol_list, self.teach, stretch=self.symbol_list),
            self.source,
            footer := controls.row(self.source.needs, slider, button(self.source.history)),
        )
        for box, stretches in ((layout, (2, 0, 5)), (footer, (3, 1))):
            for index, stretch in enumerate(stretches):
                box.setStretch(index, stretch)
        controls.fill(self, layout)
        self.alternatives = AlternativesPopup(workspace, self.canvas, self.correction_actions, self)
        self.setFocusProxy(self.canvas)
        self.source.field.finished.connect(self.canvas.setFocus)
        state.selection.changed.connect(self._on_selection)
        self._on_selection()

    def showEvent(self, event: QShowEvent) -> None:
        self._while_in_view.setEnabled(True)
        self._state.reader.prepare()
        self._state.shown.preview.prepare()

    def hideEvent(self, event: QHideEvent) -> None:
        self._while_in_view.setEnabled(False)
        self._state.selection.clear()

    def _action(self, title: str, keys: str, on_trigger: Callable[[], object]) -> QAction:
        return self._while_in_view.addAction(controls.action(self, title, keys, on_trigger))

    def _use(self, tool: Tool) -> None:
        self.canvas.gestures.tool = tool
        self.canvas.setCursor(_TOOLS[tool][2])
        self.canvas.setFocus()

    def _step_back(self) -> None:
        """Clear the selection or, if there is none, return to the Write tool. This never changes the ink."""
        if self._state.selection.strokes:
            self._state.selection.clear()
        else:
            self.tools[0].trigger()

    def _on_selection(self) -> None:
        selection = self._state.selection
        self.teach.setVisible(selection.relabelled is not None and not selection.strokes)
        if selection.relabelled:
            label = printable(selection.relabelled[1])
            short = self.fontMetrics().elidedText(label, Qt.TextElideMode.ElideRight, _LABEL_PIXELS)
            self.teach.setText(f"Teach it as {short}".replace("&", "&&"))
