"""The actions that select symbols and correct them."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from strokeapp.engine.ink import Place
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE
from strokeapp.ui.state.ink.sketch import Stroke, ink_of
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.formula.canvas import FormulaCanvas
from strokeapp.ui.widgets import controls
from strokeapp.ui.widgets.cards import shape_of

_NUDGE_PIXELS = 10
_DIRECTIONS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}


class CorrectionActions(QObject):
    def __init__(self, workspace: Workspace, canvas: FormulaCanvas, view: QWidget) -> None:
        super().__init__(view)
        self._workspace, self._canvas, self._view = workspace, canvas, view
        self._selection = selection = workspace.formula.selection
        action = partial(controls.action, view)
        self.steps = [
            action("&Next symbol", "Right", partial(selection.step, 1)),
            action("&Previous symbol", "Left", partial(selection.step, -1)),
            action("&Add the next", "Shift+Right", partial(selection.step, 1, extend=True)),
            action("Add the p&revious", "Shift+Left", partial(selection.step, -1, extend=True)),
        ]
        self.superscript = action("Su&perscript", "Up", partial(selection.place, Place.SUPERSCRIPT))
        self.subscript = action("Su&bscript", "Down", partial(selection.place, Place.SUBSCRIPT))
        self.level = action("&Level", "L", partial(selection.place, Place.LEVEL))
        self.apart = action("After a wide &gap", "G", partial(selection.place, Place.APART))
        self.over = action("&Over the symbol before", "O", partial(selection.place, Place.OVER))
        self.under = action("&Under the symbol before", "U", partial(selection.place, Place.UNDER))
        self.left_scripts = [
            action("Left su&perscript", "Shift+Up", partial(selection.place, Place.LEFT_SUPERSCRIPT)),
            action("Left su&bscript", "Shift+Down", partial(selection.place, Place.LEFT_SUBSCRIPT)),
        ]
        self.other_places = [self.apart, self.over, self.under, *self.left_scripts]
        self.join = action("&Join", "J", selection.join)
        self.split = action("&Split", "S", selection.split)
        self.erase = action("&Erase", "Del; Backspace", selection.erase)
        self.bring_back = action("Brin&g back stray strokes", "B", self._bring_back)
        self.teach = action("&Teach this symbol", "Ctrl+T", self._teach)
        self.moves = [action(name, f"Alt+{name}", partial(self._nudge, *by)) for name, by in _DIRECTIONS.items()]
        # Sliders, lists and tabs need these keys too.
        for arrow in (*self.steps, self.superscript, self.subscript, *self.left_scripts):
            arrow.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            canvas.addAction(arrow)
        selection.changed.connect(self._enable)
        controls.VisibilityWatcher(view, self._enable)
        self._enable()

    @property
    def teachable(self) -> tuple[tuple[Stroke, ...], str] | None:
        """The strokes and label that `teach` would use: the selected symbol, or else the last one corrected."""
        selection = self._selection
        if selection.strokes:
            return (selection.strokes, symbol.label) if (symbol := selection.symbol) else None
        return selection.relabelled

    def _enable(self) -> None:
        selection, symbols = self._selection, self._workspace.formula.reader.reading.formula.symbols
        on_any: list[QAction] = [self.erase, *self.moves]
        places = [self.superscript, self.subscript, self.level, *self.other_places]
        for actions, applies in (
            (self.steps, bool(symbols)),
            (on_any, bool(selection.strokes)),
            (places, selection.symbol is not None and len(symbols) > 1),
            ([self.join], bool(selection.strokes) and (selection.symbol is None or len(symbols) > 1)),
            ([self.split], len(selection.strokes) > 1),
            ([self.bring_back], bool(self._workspace.formula.reader.strays)),
            ([self.teach], self.teachable is not None),
        ):
            for action in actions:
                action.setEnabled(applies and self._view.isVisible())

    def _bring_back(self) -> None:
        state = self._workspace.formula
        state.sketch.bring_back(state.reader.strays)

    def _nudge(self, dx: int, dy: int) -> None:
        step = _NUDGE_PIXELS / self._canvas.scale
        self._selection.move(dx * step, dy * step)

    def _teach(self) -> None:
        model_store, messages, teachable = self._workspace.model_store, self._workspace.messages, self.teachable
        if teachable is None:
            return
        strokes, label = teachable
        label = LOOKS_LIKE.get(label) or shape_of(label)
        if ink := ink_of(strokes):
            with messages.reporting_errors():
                model_store.teach(ink, label)
                messages.tell(model_store.progress_with(label))
                self._selection.forget_relabelled()
                self._selection.clear()
