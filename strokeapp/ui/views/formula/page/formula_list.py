"""The list of a page's formulas, each typeset."""

from PySide6.QtCore import QModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QPainter

from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.page.regions import PageRegion
from strokeapp.ui.state.page.state import PageState
from strokeapp.ui.widgets import painting, theme
from strokeapp.ui.widgets.painted_list import PaintedList
from strokeapp.ui.widgets.typeset_formula import paint_typeset

_ROW = QSize(120, 58)
_LARGEST_SCALE, _SMALLEST_SCALE = 0.8, 0.5
"""The type is 19 and 12 pixels high at these."""


class FormulaList(PaintedList[PageRegion]):
    def __init__(self, state: FormulaState, page: PageState) -> None:
        super().__init__("Formulas on the page", _ROW)
        self._page, self._shown_hint = page, ""
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # N and Shift+N already step through it from the canvas.
        self.setAutoScroll(False)  # A formula that has just been read must not move the list.
        self.pressed.connect(self._choose)
        page.choice.changed.connect(self._refresh)
        page.choice.moved.connect(self._scroll_to_chosen)
        for source in (page.formulas.pictures, state.shown.typing):
            source.changed.connect(self.viewport().update)

    def describe(self, item: PageRegion) -> str:
        transcription = self._page.formulas.transcription_of(item)
        return transcription.source(Form.LATEX) if transcription else "Not read yet"

    def paint_item(self, painter: QPainter, item: PageRegion, row: int, box: QRectF) -> None:
        """A formula is shown as text until it has been typeset, and if it cannot be."""
        formulas, picture = self._page.formulas, box.adjusted(10, 5, -10, -5)
        transcription = formulas.transcription_of(item)
        if svg := transcription and formulas.pictures.svg(transcription.result):
            paint_typeset(painter, svg, picture, _LARGEST_SCALE, _SMALLEST_SCALE)
        else:
            text = (transcription.source(Form.TEXT) or "Cannot be read") if transcription else "Reading…"
            painting.paint_text(painter, text, picture, theme.current().muted, Qt.AlignmentFlag.AlignHCenter)

    def _refresh(self) -> None:
        formulas, chosen = self._page.reading.formulas, self._page.choice.region
        hint = "Looking for formulas…" if self._page.reading.is_segmenting else "No formula was found on this page."
        if formulas != self.items or hint != self._shown_hint:
            scrolled, self._shown_hint = self.verticalScrollBar().value(), hint
            self.show_items(formulas, hint)
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)
        self.setCurrentIndex(self.model().index(formulas.index(chosen), 0) if chosen in formulas else QModelIndex())
        self.viewport().update()

    def _scroll_to_chosen(self) -> None:
        self.scrollTo(self.currentIndex())

    def _choose(self, index: QModelIndex) -> None:
        self._page.choice.choose_region(self.items[index.row()])
