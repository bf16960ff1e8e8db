"""The popup of alternatives and correction buttons for the selected symbol. It never covers ink."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QMargins, QModelIndex, QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QBoxLayout, QLineEdit, QMenu, QWidget

from strokeapp.formats.limits import LABEL_CHARACTERS
from strokeapp.notation.cards import Card, catalogue, ranked_cards
from strokeapp.notation.latex import has_web_spelling
from strokeapp.notation.symbols import Symbol, symbol
from strokeapp.notation.tree import ACCENTS, BRACES, DECIMAL_COMMA, FRACTION, FUNCTIONS, WORDS
from strokeapp.ui.state.ink.sketch import Stroke
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.formula.canvas import FormulaCanvas
from strokeapp.ui.views.formula.correction_actions import CorrectionActions
from strokeapp.ui.widgets import controls, painting, theme
from strokeapp.ui.widgets.cards import label_choices, paint_label, shape_of, title_of, web_note
from strokeapp.ui.widgets.painted_list import PaintedList

_CARDS, _CARD = 7, QSize(66, 68)
_PADDING, _GAP = 8, 8
_WIDEST_DOCKED = 860
_OVERHANG_ABOVE, _OVERHANG_BELOW = 72, 18
"""How far the popup may extend beyond the canvas. It may cover buttons, but not the preview or the symbol list."""
_CENTRE = Qt.AlignmentFlag.AlignHCenter


def _formula_catalogue(symbol_labels: Iterable[str]) -> list[Card]:
    """Return a card for each label that a symbol can have in a formula. There, a brace always has a term."""
    lone_braces = set(map(shape_of, BRACES))
    labels = [label for label in symbol_labels if label not in lone_braces]
    decimal_comma = Card((Symbol(DECIMAL_COMMA, name="decimal comma"),), DECIMAL_COMMA)
    return [decimal_comma, *catalogue([*labels, FRACTION, *ACCENTS, *BRACES, *FUNCTIONS, *WORDS])]


class _AlternativeList(PaintedList[Card]):
    def __init__(self, model_store: ModelStore) -> None:
        super().__init__("Alternatives", _CARD)
        self._model_store = model_store
        self.setFlow(self.Flow.LeftToRight)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setFixedSize(_CARDS * _CARD.width(), _CARD.height())

    def describe(self, item: Card) -> str:
        head = item.head
        if head.web_spelling:
            return "\n".join(filter(None, (head.command, head.name, f"Written as {head.web_spelling}")))
        return "\n".join(filter(None, (head.command, head.name, head.mode and head.needs, web_note(head))))

    def paint_item(self, painter: QPainter, item: Card, row: int, box: QRectF) -> None:
        colours, works_on_web = theme.current(), has_web_spelling(item.head.command)
        picture = box.adjusted(8, 8 if works_on_web else 16, -8, -22)
        paint_label(painter, item.head.command, picture, self._model_store)
        painting.paint_small_text(
            painter, title_of(item.head), box.adjusted(3, box.height() - 19, -3, -3), colours.muted, _CENTRE
        )
        top_line = QRectF(box.left() + 5, box.top() + 1, box.width() - 10, 14)
        if item.score is not None:
            painting.paint_small_text(painter, str(row + 1), top_line, colours.muted)
        if not works_on_web:
            painting.paint_small_text(painter, "no web", top_line, colours.muted, Qt.AlignmentFlag.AlignRight)


class AlternativesPopup(QWidget):
    """It opens beside the symbol if there is a place free of ink. Otherwise it is docked over the source.

    It is a child of the view, because as a child of the canvas it would let the pen write through it.
    """

    def __init__(
        self,
        workspace: Workspace,
        canvas: FormulaCanvas,
        correction_actions: CorrectionActions,
        source: QWidget,
        view: QWidget,
    ) -> None:
        super().__init__(view)
        self._workspace, self._canvas, self._source, self._view = workspace, canvas, source, view
        self.is_docked = False
        self._selection = workspace.formula.selection
        self._known: list[Card] = []
        self._strokes: tuple[Stroke, ...] = ()
        self.cards = _AlternativeList(workspace.model_store)
        self.field = QLineEdit(placeholderText="Search…", maxLength=LABEL_CHARACTERS)
        self.field.setAccessibleName("Search for another symbol")
        action = partial(controls.action, view)
        self.take = [action(f"Alternative {n + 1}", str(n + 1), partial(self._take, n)) for n in range(_CARDS)]
        self.search = action("Searc&h for another…", "F", self.field.setFocus)
        self.other_places = QMenu(self)
        self.other_places.addActions(correction_actions.other_places)
        titles = {
            "x²": correction_actions.superscript,
            "x₂": correction_actions.subscript,
            "Level": correction_actions.level,
            "Join": correction_actions.join,
            "Split": correction_actions.split,
            "Erase": correction_actions.erase,
            "Teach": correction_actions.teach,
        }
        self.buttons = {title: controls.compact(controls.button_for(each, title)) for title, each in titles.items()}
        self.more = controls.compact(controls.button("…", self._show_other_places, "Other places"))
        self.more.setToolTip("Other places")
        buttons = list(self.buttons.values())
        places = controls.row(self.field, *buttons[:3], self.more, stretch=self.field)
        edits = controls.row(*buttons[3:])
        self._controls = controls.row(places, edits, stretch=places)
        self._layout = controls.column(self.cards, self._controls)
        correction_actions.level.enabledChanged.connect(self.more.setEnabled)
        self.more.setEnabled(correction_actions.level.isEnabled())
        for layout, spacing in ((places, 4), (edits, 4), (self._controls, 4), (self._layout, 2)):
            layout.setSpacing(spacing)
        controls.fill(self, self._layout)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.cards.clicked.connect(self._on_clicked)
        self.field.textEdited.connect(self._show_cards)
        self._selection.changed.connect(self._refresh)
        workspace.model_store.changed.connect(self._known.clear)
        canvas.gestures.changed.connect(self.place)
        canvas.moved.connect(self.place)
        controls.VisibilityWatcher(self, self._enable)
        self._refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.is_docked:
                painter.fillRect(self.rect(), QColor(theme.current().window))
            else:
                painting.paint_panel(painter, QRectF(self.rect()), theme.current().window, theme.current().muted)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Handle the keys that the search field does not use."""
        row = self.cards.currentIndex().row()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._take(max(row, 0))
        elif by := {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}.get(Qt.Key(event.key())):
            self.cards.setCurrentIndex(self.cards.model().index((row + by) % max(len(self.cards.items), 1), 0))
        else:
            super().keyPressEvent(event)

    def _show_other_places(self) -> None:
        self.other_places.popup(self.more.mapToGlobal(self.more.rect().bottomLeft()))

    def _refresh(self) -> None:
        # A new reading of the same selection must not take the focus from the source box.
        is_new_selection, self._strokes = self._selection.strokes != self._strokes, self._selection.strokes
        if (self._strokes and is_new_selection) or self.field.hasFocus():
            self._canvas.setFocus()
        self.field.clear()
        self._show_cards()
        self.place()

    def _show_cards(self) -> None:
        chosen, hidden = self._selection.symbol, self._workspace.preferences.hidden_packages.value.split()
        if text := self.field.text().strip():
            if not self._known:
                self._known += _formula_catalogue(self._workspace.model_store.formula_labels)
            cards = label_choices(self._known, text, own_first=False)
        elif chosen:
            ranked = ranked_cards(chosen.alternatives, hidden)
            others = [card for card in ranked if symbol(chosen.label) not in card.symbols]
            cards = [Card((symbol(chosen.label),), chosen.label, chosen.score), *others][:_CARDS]
        else:
            cards = []
        self.cards.show_items(cards, "Join these strokes into one symbol, search for it, or drag them elsewhere.")
        self.cards.setCurrentIndex(self.cards.model().index(0, 0))
        self._enable()

    def _enable(self) -> None:
        for row, action in enumerate(self.take):
            action.setEnabled(self.isVisible() and row < len(self.cards.items))
        self.search.setEnabled(self.isVisible())

    def place(self) -> None:
        strokes = self._selection.strokes
        if not strokes or self._canvas.gestures.shift:
            self.hide()
        elif not self._canvas.gestures.loop:
            self._arrange(is_docked=False)
            place = next(filter(self._is_free, self._places_beside(strokes)), None)
            if place is None:
                self._arrange(is_docked=True)
                place = QRect(QPoint(0, self._source.y()), self._view.rect().bottomRight())
            else:
                place.translate(self._canvas.mapTo(self._view, QPoint()))
            self.setGeometry(place)
            self.show()
            self.raise_()

    def _arrange(self, is_docked: bool) -> None:
        """Docked, the buttons are in two rows beside the cards, so that it is no higher than a card."""
        self.is_docked = is_docked
        across, down = QBoxLayout.Direction.LeftToRight, QBoxLayout.Direction.TopToBottom
        self._layout.setDirection(across if is_docked else down)
        self._controls.setDirection(down if is_docked else across)
        spare_width = max(self._view.width() - _WIDEST_DOCKED, controls.MARGIN)
        docked_margins = QMargins(controls.MARGIN, 0, spare_width, _GAP)
        self._layout.setContentsMargins(docked_margins if is_docked else QMargins() + _PADDING)
        self._layout.activate()

    def _places_beside(self, strokes: Sequence[Stroke]) -> Iterator[QRect]:
        """Yield places next to the whole formula, and then next to the selection, in the canvas's pixels."""
        canvas, (width, height) = self._canvas, self.sizeHint().toTuple()
        selected, whole = (
            canvas.box_of(each).toAlignedRect() & canvas.rect()
            for each in (strokes, [*self._workspace.formula.shown.strokes, *strokes])
        )
        if selected.isEmpty():
            return
        left = min(max(selected.center().x() - width // 2, 0), canvas.width() - width)
        top = min(max(selected.center().y() - height // 2, 0), canvas.height() - height)
        for box in (whole, selected):
            yield QRect(left, box.bottom() + _GAP, width, height)
            yield QRect(left, box.top() - _GAP - height, width, height)
        yield QRect(whole.right() + _GAP, top, width, height)
        yield QRect(whole.left() - _GAP - width, top, width, height)

    def _is_free(self, place: QRect) -> bool:
        canvas = self._canvas
        allowed = canvas.rect().adjusted(0, -min(_OVERHANG_ABOVE, canvas.height() // 4), 0, _OVERHANG_BELOW)
        return allowed.contains(place) and not canvas.has_ink_in(QRectF(place))

    def _on_clicked(self, index: QModelIndex) -> None:
        self._take(index.row())

    def _take(self, row: int) -> None:
        if self._selection.strokes and row < len(self.cards.items):
            self._selection.relabel(self.cards.items[row].head.command)
