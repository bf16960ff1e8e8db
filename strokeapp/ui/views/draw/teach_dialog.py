"""The dialog that asks for the correct label of a drawing."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from strokeapp.engine.ink import Ink
from strokeapp.formats.limits import LABEL_CHARACTERS
from strokeapp.notation.cards import Card, catalogue
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.widgets import controls, painting, theme
from strokeapp.ui.widgets.cards import CardList, label_choices


class _InkThumbnail(QWidget):
    def __init__(self, ink: Ink) -> None:
        super().__init__()
        self._ink = ink
        self.setFixedSize(72, 72)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box = theme.current(), QRectF(self.rect())
        with QPainter(self) as painter:
            painting.paint_panel(painter, box, colours.surface, colours.border)
            painting.paint_thumbnail(painter, self._ink.strokes, box.adjusted(10, 10, -10, -10), colours.text)


class TeachDialog(QDialog):
    """Opens beside the drawing. Wayland and macOS may place it over the drawing, so it also shows the ink."""

    chosen = Signal(str)

    def __init__(self, parent: QWidget, ink: Ink, matches: Sequence[Card], model_store: ModelStore) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("That was…")
        self._matches, self._known = matches, catalogue(model_store.model.labels)
        self.field = QLineEdit(placeholderText="A command, a name or a new label")
        self.field.setAccessibleName("Label")
        self.field.setMaxLength(LABEL_CHARACTERS)
        self.cards = CardList("Labels", model_store)
        teach = controls.button("Teach", self._choose, primary=True)
        teach.setDefault(True)
        prompt = controls.label("Pick the right symbol, or name a new one.", "muted", wrap=True)
        heading = controls.row(_InkThumbnail(ink), prompt, stretch=prompt)
        buttons = controls.row(None, controls.button("Cancel", self.reject), teach)
        controls.fill(self, controls.column(heading, self.field, self.cards, buttons))
        self.resize(parent.width(), min(460, parent.height()))
        self.move(parent.mapToGlobal(parent.rect().topLeft()))
        self.field.textChanged.connect(self._refresh)
        self.cards.doubleClicked.connect(self._choose)
        self._refresh("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):  # These move in the list while the field keeps the focus.
            self.cards.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _refresh(self, text: str) -> None:
        text = text.strip()
        cards = label_choices(self._known, text, own_first=True) if text else self._matches
        self.cards.show_items(cards, "Type a label.")
        self.cards.setCurrentIndex(self.cards.model().index(0, 0))

    def _choose(self) -> None:
        if cards := self.cards.selected_items():
            self.accept()
            self.chosen.emit(cards[0].label)
