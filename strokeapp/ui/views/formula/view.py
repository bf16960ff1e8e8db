"""The Formula view's layout: the canvas, with the typeset formula above it and its symbols and source below."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from strokeapp.formats.text import printable
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.formula.alternatives_popup import AlternativesPopup
from strokeapp.ui.views.formula.canvas import ZOOM_STEP
from strokeapp.ui.views.formula.correction_actions import CorrectionActions
from strokeapp.ui.views.formula.gestures import Tool
from strokeapp.ui.views.formula.page.actions import PageActions
from strokeapp.ui.views.formula.page.canvas import PageCanvas
from strokeapp.ui.views.formula.page.panels import FormulaListPanel, KindBar, hint_for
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
_HINT = "Your formula appears here, typeset, each time the pen lifts."
_SHEET_STRETCH, _PAGE_STRETCH = 5, 14
"""The canvas's share of the height, where the typeset formula has 2."""


class FormulaView(QWidget):
    def __init__(self, workspace: Workspace, ink_actions: InkActions) -> None:
        super().__init__()
        self._state = state = workspace.formula
        self._page = page = workspace.page
        self.typeset = TypesetPanel(state.shown, _HINT)
        self.canvas, self.symbol_list, self.source = (
            PageCanvas(state, page),
            SymbolList(state, workspace.model_store),
            SourceBar(workspace),
        )
        self.scroll_area = CanvasScrollArea(self.canvas)
        self.correction_actions = CorrectionActions(workspace, self.canvas, self)
        self.teach = controls.button_for(self.correction_actions.teach)
        self.page_actions = PageActions(workspace, self)
        self.formula_list, self.kinds = FormulaListPanel(state, page, self.page_actions), KindBar(self.page_actions)

        self._while_in_view = QActionGroup(self, exclusionPolicy=QActionGroup.ExclusionPolicy.Exclusive, enabled=False)
        self.tools = [self._action(title, key, partial(self._use, tool)) for tool, (title, key, _) in _TOOLS.items()]
        for action in self.tools:
            action.setCheckable(True)
        self.back_to_writing = self._action("Bac&k to writing", "Esc", self._step_back)
        self.zooms = [
            self._action("Zoom &out", "PgDown; Ctrl+-", partial(self.canvas.zoom, 1 / ZOOM_STEP)),
            self._action("Fi&t the ink", "Home; Ctrl+0", self.canvas.fit),
            self._action("Zoom &in", "PgUp; Ctrl++; Ctrl+=", partial(self.canvas.zoom, ZOOM_STEP)),
        ]

        button = controls.button_for
        self._slider = controls.fill(QWidget(), controls.degree_slider(workspace.preferences.degree), margin=0)
        zooms = (controls.compact(button(*pair)) for pair in zip(self.zooms, ("−", "Fit", "+"), strict=True))
        edits = map(button, (ink_actions.undo, ink_actions.redo, ink_actions.clear))
        stepping = controls.row(SampleStepper(state.opened, ink_actions.close_file, self))
        stepping.addStretch(0)
        symbols = controls.row(self.symbol_list, self.teach, stretch=self.symbol_list)
        self._sheet = controls.row(
            controls.column(self.scroll_area, symbols, stretch=self.scroll_area), self.formula_list
        )
        self._layout = layout = controls.column(
            self.typeset,
            controls.row(*map(button, self.tools), stepping, *zooms, *edits, stretch=stepping),
            self._sheet,
            self.source,
            footer := controls.row(self.kinds, self.source.needs, self._slider, button(self.source.history)),
        )
        for box, stretches in ((layout, (2,)), (self._sheet, (3, 1)), (footer, (0, 3, 1))):
            for index, stretch in enumerate(stretches):
                box.setStretch(index, stretch)
        controls.fill(self, layout)
        self.alternatives = AlternativesPopup(workspace, self.canvas, self.correction_actions, self.source, self)
        self.setFocusProxy(self.canvas)
        self.source.field.finished.connect(self.canvas.setFocus)
        self.source.field.editing_changed.connect(self._uncover_source)
        state.selection.changed.connect(self._on_selection)
        page.toggled.connect(self._on_page_toggled)
        page.choice.changed.connect(self._show_hint)
        self._on_page_toggled()
        self._on_selection()

    def showEvent(self, event: QShowEvent) -> None:
        self._while_in_view.setEnabled(True)
        self._state.reader.prepare()
        self._state.shown.preview.prepare()

    def hideEvent(self, event: QHideEvent) -> None:
        self._while_in_view.setEnabled(False)
        self._state.selection.clear()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.alternatives.place()

    @property
    def _usual_tool(self) -> QAction:
        write, select, _erase = self.tools
        return select if self._page.is_shown else write

    def _on_page_toggled(self) -> None:
        """A page is for reading, so it has no Write tool."""
        is_page = self._page.is_shown
        for widget, is_visible in ((self.formula_list, is_page), (self.kinds, is_page), (self._slider, not is_page)):
            widget.setVisible(is_visible)
        self._layout.setStretchFactor(self._sheet, _PAGE_STRETCH if is_page else _SHEET_STRETCH)
        self.tools[0].setEnabled(not is_page)
        self._usual_tool.setChecked(True)
        self._set_tool(Tool.SELECT if is_page else Tool.WRITE)
        self._layout.activate()  # The canvas must have its new size before the ink is fitted to it.
        self.canvas.show_new_ink()

    def _show_hint(self) -> None:
        self.typeset.set_hint(hint_for(self._page) if self._page.is_shown else _HINT)

    def _uncover_source(self) -> None:
        if self.source.field.is_editing and self.alternatives.is_docked:
            self._state.selection.clear()

    def _action(self, title: str, keys: str, on_trigger: Callable[[], object]) -> QAction:
        return self._while_in_view.addAction(controls.action(self, title, keys, on_trigger))

    def _use(self, tool: Tool) -> None:
        self._set_tool(tool)
        self.canvas.setFocus()

    def _set_tool(self, tool: Tool) -> None:
        self.canvas.gestures.tool = tool
        self.canvas.setCursor(_TOOLS[tool][2])

    def _step_back(self) -> None:
        """Clear the selection or, if there is none, return to the usual tool. This never changes the ink."""
        if self._state.selection.strokes:
            self._state.selection.clear()
        else:
            self._usual_tool.trigger()

    def _on_selection(self) -> None:
        selection = self._state.selection
        self.teach.setVisible(selection.relabelled is not None and not selection.strokes)
        if selection.relabelled:
            label = printable(selection.relabelled[1])
            short = self.fontMetrics().elidedText(label, Qt.TextElideMode.ElideRight, _LABEL_PIXELS)
            self.teach.setText(f"Teach it as {short}".replace("&", "&&"))
