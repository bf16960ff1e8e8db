"""The drawing's series coefficients beside a centre's. Their differences are the distance in the series space."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from strokeapp.engine.arrays import Floats
from strokeapp.ui.widgets import painting, theme

_PAD, _LINE = 8, 18
_BAR_SHARE = 0.38


class CoefficientChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Coefficients of the drawing and of the centre")
        self.setToolTip(
            "Legendre-Sobolev coefficients of X and Y, from degree 1. The distance is that between the two."
        )
        self.setFixedHeight(116)
        self.coefficients: Floats = np.zeros((2, 1, 2))
        """Shape (drawing or centre, degree − 1, axis)."""
        self._label = ""

    def show_points(self, drawing: Floats, centre: Floats, label: str) -> None:
        self.coefficients, self._label = np.array([drawing, centre]).reshape(2, -1, 2), label
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, inner = theme.current(), QRectF(self.rect()).adjusted(_PAD, 4, -_PAD, -2)
        with QPainter(self) as painter:
            painting.paint_panel(painter, QRectF(self.rect()), colours.surface, colours.border)
            left = QRectF(inner.left(), inner.top(), (inner.width() - _PAD) / 2, _LINE)
            right = left.translated(left.width() + _PAD, 0)
            painting.paint_text(painter, "■ Your ink", left, colours.accent)
            painting.paint_text(painter, f"■ Centre of {self._label}", right, colours.centre)
            for axis, (name, top) in enumerate((("X", left), ("Y", right))):
                caption = top.translated(0, inner.height() - _LINE)
                text = f"{name}, degree 1 to {self.coefficients.shape[1]}"
                painting.paint_text(painter, text, caption, colours.muted, Qt.AlignmentFlag.AlignHCenter)
                self._paint_bars(painter, self.coefficients[..., axis], QRectF(top.bottomLeft(), caption.topRight()))

    def _paint_bars(self, painter: QPainter, values: Floats, box: QRectF) -> None:
        colours, middle, step = theme.current(), box.center().y(), box.width() / values.shape[1]
        painter.setPen(QColor(colours.border))
        painter.drawLine(QLineF(box.left(), middle, box.right(), middle))
        heights = values / (np.abs(self.coefficients).max() or 1) * (box.height() / 2 - 2)
        for side, colour in enumerate((colours.accent, colours.centre)):
            for degree, height in enumerate(heights[side].tolist()):
                bar = QRectF(box.left() + step * (degree + side * _BAR_SHARE), middle, step * _BAR_SHARE, -height)
                painter.fillRect(bar.normalized(), QColor(colour))
