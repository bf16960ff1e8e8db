"""Widgets that show a typeset formula: the Formula view's panel, and the card that offers a formula."""

from functools import lru_cache
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QWidget

from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.formula.shown_formula import ShownFormula
from strokeapp.ui.state.formula.suggestion import FormulaSuggestion
from strokeapp.ui.widgets import painting, theme

if TYPE_CHECKING:
    from PySide6.QtSvg import QSvgRenderer

_CARD_HEIGHT = 96


@lru_cache(maxsize=64)
def _renderer(svg: bytes, colour: str) -> "QSvgRenderer":
    from PySide6.QtSvg import QSvgRenderer

    coloured = svg.replace(b"<svg ", f'<svg fill="{colour}" '.encode(), 1)
    return QSvgRenderer(QByteArray(coloured.replace(b'"black"', f'"{colour}"'.encode())))


def paint_formula(painter: QPainter, shown: ShownFormula, box: QRectF, largest: float) -> None:
    """Paint the formula as large as fits, up to the scale `largest`. Until it is typeset, paint it as text."""
    if not (shown.preview.svg and paint_typeset(painter, shown.preview.svg, box, largest)):
        painting.paint_text(painter, shown.result.text, box, theme.current().muted, Qt.AlignmentFlag.AlignHCenter)


def paint_typeset(painter: QPainter, svg: bytes, box: QRectF, largest: float, smallest: float = 0) -> bool:
    """Paint a typeset picture, or return False if it is empty. If it is too wide at `smallest`, its end is cut off."""
    renderer = _renderer(svg, theme.current().text)
    if renderer.viewBoxF().isEmpty():
        return False
    size = renderer.viewBoxF().size()
    scale = min(largest, max(box.width() / size.width(), smallest), box.height() / size.height())
    place = QRectF(box.topLeft(), size * scale)
    place.moveCenter(box.center())
    painter.save()
    if place.width() > box.width() + 1:
        place.moveLeft(box.left())
        painting.paint_text(painter, "…", box, theme.current().muted, Qt.AlignmentFlag.AlignRight)
        painter.setClipRect(
            box.adjusted(0, 0, -painter.fontMetrics().horizontalAdvance(" …"), 0), Qt.ClipOperation.IntersectClip
        )
    renderer.render(painter, place)
    painter.restore()
    return True


class TypesetPanel(QWidget):
    def __init__(self, shown: ShownFormula, hint: str) -> None:
        super().__init__()
        self._shown, self.hint = shown, hint
        self.setAccessibleName("Typeset formula")
        self.setMinimumHeight(64)
        self.setMaximumHeight(220)
        shown.changed.connect(self._refresh)
        shown.preview.changed.connect(self.update)

    def set_hint(self, hint: str) -> None:
        self.hint = hint
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box, problem = theme.current(), QRectF(self.rect()), self._shown.problem
        with QPainter(self) as painter:
            painting.paint_panel(painter, box, colours.surface, colours.border)
            if self._shown.result.tree:
                paint_formula(painter, self._shown, box.adjusted(16, 6, -16, -6), largest=1.5)
            else:
                painting.paint_hint(painter, problem or self.hint, box, colours.warning if problem else colours.muted)

    def _refresh(self) -> None:
        self.setAccessibleDescription(self._shown.result.text)
        if self._shown.preview.svg is None:
            self.update()


class FormulaCard(QAbstractButton):
    """Shown while a formula is suggested."""

    def __init__(self, suggestion: FormulaSuggestion, parent: QWidget) -> None:
        super().__init__(parent)
        self._suggestion = suggestion
        self.setFixedHeight(_CARD_HEIGHT)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setAccessibleName("Copy the formula")
        suggestion.changed.connect(self._refresh)
        suggestion.shown.preview.changed.connect(self.update)
        self._refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box, shown = theme.current(), QRectF(self.rect()), self._suggestion.shown
        with QPainter(self) as painter:
            fill = colours.tint if self.underMouse() or self.hasFocus() else colours.surface
            painting.paint_panel(painter, box, fill, colours.accent)
            paint_formula(painter, shown, box.adjusted(12, 6, -12, -28), largest=1.1)
            caption = box.adjusted(12, box.height() - 26, -12, -5)
            painting.paint_text(
                painter, shown.source(Form.LATEX), caption, colours.muted, Qt.AlignmentFlag.AlignHCenter
            )

    def _refresh(self) -> None:
        self.setAccessibleDescription(self._suggestion.shown.result.text)
        self.setVisible(self._suggestion.is_offered)
        self.update()
