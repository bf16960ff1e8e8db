"""The row of symbols that were read. A tap here selects a symbol, whereas on the canvas it would write a dot."""

from PySide6.QtCore import QItemSelectionModel, QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from strokeapp.models.formula.formula import FormulaSymbol
from strokeapp.ui.state.formula.reader import is_doubtful
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.widgets import theme
from strokeapp.ui.widgets.cards import paint_label
from strokeapp.ui.widgets.painted_list import PaintedList

_WIDEST, _NARROWEST, _HEIGHT = 44, 28, 44
_HINT = "Each symbol appears here. Tap one to correct it, or drag across several to join them."


class SymbolList(PaintedList[FormulaSymbol]):
    def __init__(self, state: FormulaState, model_store: ModelStore) -> None:
        super().__init__("Symbols read", QSize(_WIDEST, _HEIGHT))
        self._state, self._model_store = state, model_store
        self._is_following = False
        self.setFlow(self.Flow.LeftToRight)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The arrow keys already select symbols from the canvas.
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedHeight(_HEIGHT + 2)
        self.selectionModel().selectionChanged.connect(self._choose)
        state.shown.changed.connect(self._refresh)
        state.selection.changed.connect(self._show_selection)
        self._refresh()

    def describe(self, item: FormulaSymbol) -> str:
        return f"{item.label}, {item.score:.0%}" + (", doubtful" if is_doubtful(item) else "")

    def cell_size(self) -> QSize:
        width = self.width() // max(len(self.items), 1) - 1
        room_for_bar = self.horizontalScrollBar().sizeHint().height() - 2 if width < _NARROWEST else 0
        return QSize(min(max(width, _NARROWEST), _WIDEST), _HEIGHT - room_for_bar)

    def paint_item(self, painter: QPainter, item: FormulaSymbol, row: int, box: QRectF) -> None:
        colours = theme.current()
        paint_label(painter, item.label, box.adjusted(3, 5, -3, -6), self._model_store)
        if is_doubtful(item):
            painter.setPen(QPen(QColor(colours.warning), 2, Qt.PenStyle.DotLine))
            painter.drawLine(QLineF(box.left() + 7, box.bottom() - 4, box.right() - 6, box.bottom() - 4))

    def _refresh(self) -> None:
        scrolled = self.horizontalScrollBar().value()
        self.show_items(self._state.shown.formula.symbols, _HINT)
        self.horizontalScrollBar().setValue(scrolled)
        self._show_selection()

    def _choose(self) -> None:
        if not self._is_following:
            reading = self._state.reader.reading
            self._state.selection.choose(
                stroke for each in self.selected_items() for stroke in reading.strokes_of(each)
            )

    def _show_selection(self) -> None:
        reading, chosen = self._state.reader.reading, set(self._state.selection.strokes)
        symbols = self._state.shown.formula.symbols if chosen else ()
        rows = {row for row, symbol in enumerate(symbols) if chosen.intersection(reading.strokes_of(symbol))}
        if rows == {index.row() for index in self.selectedIndexes()}:
            return
        self._is_following = True
        self.clearSelection()
        for index in (self.model().index(row, 0) for row in rows):
            self.selectionModel().select(index, QItemSelectionModel.SelectionFlag.Select)
            self.scrollTo(index)
        self._is_following = False
