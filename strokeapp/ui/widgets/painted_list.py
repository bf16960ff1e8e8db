"""A list view of Python values that paints its own rows, and shows a hint when it is empty."""

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractListModel, QEvent, QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFocusEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from strokeapp.ui.widgets import controls, painting, theme

Item = TypeVar("Item")
Index = QModelIndex | QPersistentModelIndex

_GAP = 3
_ROOT = QModelIndex()


class PaintedList(QListView, Generic[Item]):
    """Subclasses implement `describe` and `paint_item`."""

    pointed = Signal()
    """`pointed_item` may have changed."""

    def __init__(self, name: str, item_size: QSize, as_grid: bool = False) -> None:
        super().__init__()
        self.items: Sequence[Item] = ()
        self.item_size = item_size
        self._hint, self._hovered_row = "", -1
        self._rows = _ListModel(self)
        self.setModel(self._rows)
        self.setItemDelegate(_ItemDelegate(self))
        self.setAccessibleName(name)
        self.setProperty("bare", True)
        self.setUniformItemSizes(True)
        self.setMouseTracking(True)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        if as_grid:
            self.setFlow(QListView.Flow.LeftToRight)
            self.setWrapping(True)

    def describe(self, item: Item) -> str:
        """Return the item's text for screen readers and the tooltip."""
        raise NotImplementedError

    def paint_item(self, painter: QPainter, item: Item, row: int, box: QRectF) -> None:
        raise NotImplementedError

    def show_items(self, items: Sequence[Item], hint: str = "") -> None:
        self._rows.beginResetModel()
        self.items, self._hint = items, hint
        self._rows.endResetModel()
        self.pointed.emit()

    @property
    def pointed_item(self) -> Item | None:
        """The item under the pointer, or else the one that has the keyboard's focus."""
        focused_row = self.currentIndex().row() if self.hasFocus() else -1
        row = self._hovered_row if 0 <= self._hovered_row < len(self.items) else focused_row
        return self.items[row] if row >= 0 and self.isVisible() else None

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) or event.type() == QEvent.Type.Leave:
            row = self.indexAt(event.position().toPoint()).row() if isinstance(event, QMouseEvent) else -1
            if row != self._hovered_row:
                self._hovered_row = row
                self.pointed.emit()
        return super().viewportEvent(event)

    def currentChanged(self, current: Index, previous: Index) -> None:  # noqa: N802
        super().currentChanged(current, previous)
        self._hovered_row = -1  # An arrow key takes over from a pointer that rests on the list.
        self.pointed.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.pointed.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.pointed.emit()

    def selected_items(self) -> list[Item]:
        return [self.items[index.row()] for index in self.selectedIndexes()]

    def cell_size(self) -> QSize:
        """Return the size of one item. In a grid, cells widen to share the row evenly."""
        if not self.isWrapping():
            return self.item_size
        room = self.width() - self.verticalScrollBar().sizeHint().width() - 4
        return QSize(room // max(room // self.item_size.width(), 1), self.item_size.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.items:
            with QPainter(self.viewport()) as painter:
                painting.paint_hint(painter, self._hint, QRectF(self.viewport().rect()), theme.current().muted)


class _ListModel(QAbstractListModel):
    def __init__(self, view: PaintedList[Any]) -> None:
        super().__init__(view)
        self._view = view

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._view.items)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if not index.isValid() or role not in (Qt.ItemDataRole.AccessibleTextRole, Qt.ItemDataRole.ToolTipRole):
            return None
        text = self._view.describe(self._view.items[index.row()])
        return controls.plain_tip(text) if role == Qt.ItemDataRole.ToolTipRole else text


class _ItemDelegate(QStyledItemDelegate):
    def __init__(self, view: PaintedList[Any]) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._view.cell_size()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, state = theme.current(), QStyle.StateFlag
        is_across = self._view.flow() == QListView.Flow.LeftToRight
        box = QRectF(option.rect).adjusted(0, 0, -2 * _GAP * is_across, -2 * _GAP)
        fill = colours.tint if option.state & (state.State_Selected | state.State_MouseOver) else colours.surface
        marked = option.state & (state.State_Selected | state.State_HasFocus)
        painting.paint_panel(painter, box, fill, colours.accent if marked else colours.border)
        painter.save()
        self._view.paint_item(painter, self._view.items[index.row()], index.row(), box)
        painter.restore()
