"""The Centres page: every centre of the model, with search."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QLineEdit

from strokeapp.models.centres.explanation import CentreTable
from strokeapp.notation.cards import Card, catalogue_order, search
from strokeapp.notation.symbols import symbol
from strokeapp.ui.state.training.inspector import ModelInspector
from strokeapp.ui.state.training.trainer import Trainer
from strokeapp.ui.views.train.centres.page import InspectorPage
from strokeapp.ui.views.train.centres.tiles import TILE, paint_tile
from strokeapp.ui.views.train.ink_detail import InkDetail
from strokeapp.ui.widgets import controls, theme
from strokeapp.ui.widgets.painted_list import PaintedList


class _CentreGrid(PaintedList[int]):
    def __init__(self) -> None:
        super().__init__("Centres", TILE, as_grid=True)
        self.table: CentreTable | None = None

    def describe(self, item: int) -> str:
        return f"{self.table.labels[item]}, {self.table.describe_members(item)}" if self.table else ""

    def paint_item(self, painter: QPainter, item: int, row: int, box: QRectF) -> None:
        if self.table:
            paint_tile(painter, self.table, item, box, theme.current())


class CentresPage(InspectorPage):
    def __init__(self, inspector: ModelInspector, trainer: Trainer) -> None:
        super().__init__(inspector)
        self._cards: list[Card] = []
        self._chosen: int | None = None
        self.search = QLineEdit(placeholderText="Search by label, name or character", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the centres")
        self.notice = controls.label(role="warning", wrap=True)
        self.grid, self.detail = _CentreGrid(), InkDetail(trainer)
        listing = controls.column(self.search, self.notice, self.grid, stretch=self.grid)
        controls.fill(self, controls.row(listing, self.detail, stretch=listing), margin=0)
        self.search.textChanged.connect(self._filter)
        self.grid.pointed.connect(self._on_pointed)

    def refresh(self) -> None:
        table = self.inspector.table
        if self.inspector.has_dataset:
            self.inspector.analyse()
        if table is not self.grid.table:
            self.grid.show_items(())
            self.grid.table = table
            self._cards = sorted((Card((symbol(label),), label) for label in table.by_label), key=catalogue_order)
            self.notice.setText(table.missing_pictures_notice)
            self.notice.setVisible(bool(self.notice.text()))
            self._filter()
        self._show_chosen()

    def _filter(self) -> None:
        if (table := self.grid.table) is not None:
            cards = search(self._cards, self.search.text())
            self.grid.show_items([index for card in cards for index in table.by_label[card.label]], "No label matches.")
            self.grid.setCurrentIndex(self.grid.model().index(0, 0))

    def _on_pointed(self) -> None:
        row = self.grid.currentIndex().row()
        if (chosen := self.grid.items[row] if row >= 0 else None) != self._chosen:
            self._chosen = chosen
            self._show_chosen()

    def _show_chosen(self) -> None:
        if self._chosen is None:
            self.detail.show_hint("Choose a centre to see it large.")
        else:
            self.show_centre(self.detail, self._chosen)
