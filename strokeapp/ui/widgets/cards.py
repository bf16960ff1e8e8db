"""Symbols as cards: glyph, command, package and confidence."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QPoint, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu

from strokeapp.formats.text import printable
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE
from strokeapp.notation.cards import Card, search
from strokeapp.notation.symbols import Notation, Symbol, symbol
from strokeapp.notation.tree import DECIMAL_COMMA, FUNCTIONS, OVERBRACE, UNDERBRACE, WORDS
from strokeapp.ui.state.glyphs import glyph
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.state.symbol.output import SymbolOutput
from strokeapp.ui.widgets import painting, theme
from strokeapp.ui.widgets.controls import ElidedLabel
from strokeapp.ui.widgets.painted_list import PaintedList

_GLYPH, _PAD, _ADD = 40, 9, 30
_CONFIRMATION_MS = 1200
_RIGHT, _CENTRE = Qt.AlignmentFlag.AlignRight, Qt.AlignmentFlag.AlignHCenter
_SHAPES = {DECIMAL_COMMA: ",", UNDERBRACE: r"\underbrace{}", OVERBRACE: r"\overbrace{}"}


def shape_of(label: str) -> str:
    """Return the plain symbol that a label of a formula's structure looks like. Any other label is its own shape."""
    return _SHAPES.get(label) or LOOKS_LIKE.get(label, label)


def paint_label(painter: QPainter, label: str, box: QRectF, model_store: ModelStore) -> None:
    """Paint the label's glyph. For a label that the user invented, paint the ink that it was taught with."""
    shown, colour = label[1:] if label in FUNCTIONS else shape_of(label), theme.current().text
    if glyph(shown) is None and label not in WORDS and (ink := model_store.latest_ink(label)):
        painting.paint_thumbnail(painter, ink.strokes, box.adjusted(2, 2, -2, -2), colour)
    else:
        painting.paint_glyph(painter, shown, box, colour)


def title_of(entry: Symbol) -> str:
    """Return the symbol's command, or its name if the command would tell the reader little."""
    if entry.command == DECIMAL_COMMA:
        return "decimal"
    return entry.name if entry.package == "fontspec" and entry.name else entry.command


def web_note(entry: Symbol) -> str:
    """Return a sentence for a tooltip, or an empty string if the command works on the web."""
    if entry.works_on_web:
        return ""
    instead = f" A formula has {entry.web_spelling} instead." if entry.web_spelling else ""
    return f"It will not work on the web, in KaTeX or MathJax.{instead}"


def label_choices(known: Iterable[Card], text: str, own_first: bool) -> list[Card]:
    """Return the search results, plus `text` itself as a new label. An exact match always comes first."""
    cards = search(known, text)
    is_named = bool(cards) and cards[0].is_named(text)
    is_known_command = is_named and any(entry.command == text for entry in cards[0].symbols)
    if not is_known_command:
        first_free_row = 1 if is_named else 0
        cards.insert(first_free_row if own_first else len(cards), Card((symbol(text),), text))
    return cards


class MatchesHeading(ElidedLabel):
    """The line above ranked cards, which warns when none of them is likely."""

    def show_quality(self, no_good_match: bool, size_ignored: bool = False) -> None:
        warning = "No good match. The nearest:" if no_good_match else "Unusual size, so by shape alone:" * size_ignored
        self.setText(warning or "Matches")
        self.setToolTip("This ink is far larger or smaller than the model's samples." * size_ignored)
        self.set_role("warning" if warning else "heading")


class CardList(PaintedList[Card]):
    def __init__(self, name: str, model_store: ModelStore, as_grid: bool = False) -> None:
        super().__init__(name, QSize(215, 60), as_grid)
        self._model_store = model_store

    def describe(self, item: Card) -> str:
        head = item.head
        lines = [head.command + (f", {item.score:.0%}" if item.score is not None else ""), head.name, head.needs]
        lines.append(web_note(head))
        if head.mode:
            lines += [f"{n}: {head.spelling(n) or 'none known'}" for n in (Notation.UNICODE, Notation.TYPST)]
        lines += [f"Also {other.command} ({other.needs})" for other in item.symbols[1:]]
        return "\n".join(filter(None, lines))

    def paint_item(self, painter: QPainter, item: Card, row: int, box: QRectF) -> None:
        self._paint_card(painter, item, box, item.head.needs, theme.current().muted)

    def _paint_card(self, painter: QPainter, card: Card, box: QRectF, detail: str, colour: str, spare: int = 0) -> None:
        """`spare` is the room left free at the right of the first line."""
        colours = theme.current()
        picture = QRectF(box.left() + _PAD, box.center().y() - _GLYPH / 2, _GLYPH, _GLYPH)
        paint_label(painter, card.head.command, picture, self._model_store)
        first = QRectF(picture.right() + _PAD, box.top() + 7, box.right() - picture.right() - 2 * _PAD, 21)
        line_height = 20
        if not card.head.works_on_web:  # Three lines, closer together.
            first, line_height = first.translated(0, -3), 16
            painting.paint_small_text(painter, "not on the web", first.translated(0, 31), colours.muted)
        font = painter.font()
        font.setBold(True)
        painter.setFont(font)
        painting.paint_text(painter, title_of(card.head), first.adjusted(0, 0, -spare, 0), colours.text)
        used = painter.fontMetrics().horizontalAdvance(title_of(card.head)) + _PAD
        painter.setFont(self.font())
        if (rest := first.adjusted(used, 0, -spare, 0)).width() > 30:
            painting.paint_text(painter, "  ".join(other.command for other in card.symbols[1:]), rest, colours.muted)
        painting.paint_text(painter, detail, first.translated(0, line_height), colour)


class NumberedCards(CardList):
    """Ranked cards, with their keys and their confidence."""

    def paint_item(self, painter: QPainter, item: Card, row: int, box: QRectF) -> None:
        self._paint_ranked(painter, item, row, box, item.head.needs, theme.current().muted)

    def _paint_ranked(self, painter: QPainter, card: Card, row: int, box: QRectF, detail: str, colour: str) -> None:
        colours, score, body = theme.current(), card.score or 0, box.adjusted(14, 0, 0, 0)
        figure = f"{score:.0%}" if score >= 0.005 else "<1%"
        self._paint_card(painter, card, body, detail, colour, spare=painter.fontMetrics().horizontalAdvance(figure) + 6)
        painting.paint_text(
            painter, figure, QRectF(body.left(), box.top() + 7, body.width() - _PAD, 21), colours.text, _RIGHT
        )
        if row < 9:
            painting.paint_text(
                painter, str(row + 1), QRectF(box.left() + 4, box.top(), 16, box.height()), colours.muted, _CENTRE
            )


class CopyableCards(NumberedCards):
    """A click, Space or Enter copies a card; its context menu has the other notations and commands."""

    accepted = Signal(Card)
    corrected = Signal(Card)

    def __init__(self, name: str, output: SymbolOutput, model_store: ModelStore, as_grid: bool = False) -> None:
        super().__init__(name, model_store, as_grid)
        self._output = output
        self._copied: Symbol | None = None
        self._confirmation = QTimer(self, singleShot=True, interval=_CONFIRMATION_MS)
        self._confirmation.timeout.connect(self.viewport().update)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        output.copied.connect(self._confirm)

    def paint_item(self, painter: QPainter, item: Card, row: int, box: QRectF) -> None:
        colours = theme.current()
        copied = self._confirmation.isActive() and self._copied in item.symbols
        detail = ("✓ Copied", colours.accent) if copied else (item.head.needs, colours.muted)
        if item.score is None:
            self._paint_card(painter, item, box, *detail)
            return
        self._paint_ranked(painter, item, row, box.adjusted(0, 0, _PAD - _ADD, 0), *detail)
        font = painter.font()
        font.setPixelSize(18)
        painter.setFont(font)
        painting.paint_text(painter, "+", box.adjusted(box.width() - _ADD, 0, 0, 0), colours.accent, _CENTRE)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        pressed_here = index.isValid() and index == self.currentIndex()
        super().mouseReleaseEvent(event)
        if pressed_here and event.button() == Qt.MouseButton.LeftButton:
            card = self.items[index.row()]
            if card.score is not None and event.position().x() > self.visualRect(index).right() - _ADD:
                self.accepted.emit(card)
            else:
                self._output.copy(card.head)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self._output.copy(self.items[self.currentIndex().row()].head)
        else:
            super().keyPressEvent(event)

    def menu_for(self, card: Card) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        copies = [(entry, Notation.LATEX) for entry in card.symbols]
        for entry, notation in [*copies, (card.head, Notation.UNICODE), (card.head, Notation.TYPST)]:
            text = entry.spelling(notation)
            title = f"Copy {notation}:  {text[:60]}" if text else f"No {notation} form is known"
            item = menu.addAction(printable(title).replace("&", "&&"), partial(self._output.copy, entry, notation))
            item.setEnabled(text is not None)
        menu.addSeparator()
        menu.addAction("Add to the line", partial(self.accepted.emit, card))
        if card.score is not None:
            menu.addAction("That was this one", partial(self.corrected.emit, card))
        return menu

    def _show_menu(self, position: QPoint) -> None:
        if (index := self.indexAt(position)).isValid():
            self.menu_for(self.items[index.row()]).popup(self.viewport().mapToGlobal(position))

    def _confirm(self, copied: Symbol) -> None:
        self._copied = copied
        self._confirmation.start()
        self.viewport().update()
