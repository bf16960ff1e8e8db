"""Scroll bars for the formula canvas, since a pen has no wheel."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, Qt
from PySide6.QtWidgets import QGridLayout, QScrollBar, QWidget

from strokeapp.ui.views.formula.canvas import FormulaCanvas

_PAGE_STEP_SHARE = 0.9
_MOST_ROOM_BEFORE = 40
_FURTHEST = 1e9


class CanvasScrollArea(QWidget):
    def __init__(self, canvas: FormulaCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.across, self.down = QScrollBar(Qt.Orientation.Horizontal), QScrollBar(Qt.Orientation.Vertical)
        self._values = {self.across: 0, self.down: 0}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(canvas, 0, 0)
        grid.addWidget(self.down, 0, 1)
        grid.addWidget(self.across, 1, 0)
        for bar, direction in ((self.across, QPointF(1, 0)), (self.down, QPointF(0, 1))):
            bar.setSingleStep(40)
            bar.valueChanged.connect(partial(self._scroll, bar, direction))
            bar.sliderReleased.connect(self._refresh)
        canvas.moved.connect(self._refresh)
        canvas.sketch.changed.connect(self._refresh)

    def _scroll(self, bar: QScrollBar, direction: QPointF, value: int) -> None:
        by, self._values[bar] = self._values[bar] - value, value
        self._canvas.pan(direction * by)

    def _refresh(self) -> None:
        """Set the bars' ranges so that 0 is the current position. A bar that is being dragged is left alone."""
        canvas, area = self._canvas, QRectF(self._canvas.rect())
        if canvas.sketch.strokes:
            spare = canvas.spare_room
            before = min(spare.height(), _MOST_ROOM_BEFORE)
            area |= canvas.box_of(canvas.sketch.strokes).adjusted(-before, -before, spare.width(), spare.height())
        spans = (
            (self.across, area.left(), area.right(), canvas.width()),
            (self.down, area.top(), area.bottom(), canvas.height()),
        )
        for bar, start, end, size in spans:
            if not bar.isSliderDown():
                with QSignalBlocker(bar):
                    bar.setRange(round(max(start, -_FURTHEST)), round(min(end - size, _FURTHEST)))
                    bar.setPageStep(round(_PAGE_STEP_SHARE * size))
                    bar.setValue(0)
                self._values[bar] = 0
