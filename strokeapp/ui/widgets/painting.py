"""Functions that paint glyphs, ink thumbnails, panels and text."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from strokeapp.engine.arrays import Floats
from strokeapp.formats.text import printable
from strokeapp.ui.state.glyphs import EM, glyph

_AXIS = -250
"""The height of a minus sign, in the outlines' units."""
_SMALL_PIXELS, _SMALLEST_PIXELS = 10, 8


def paint_glyph(painter: QPainter, label: str, box: QRectF, colour: str) -> None:
    """Paint all glyphs at one size and baseline, so that `o` and `O` differ. Paint an unknown label as text."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if (path := glyph(label)) is None:
        font = painter.font()
        font.setPixelSize(max(round(box.height() * (0.7 if len(label) == 1 else 0.42)), 1))
        while font.pixelSize() > _SMALLEST_PIXELS and QFontMetricsF(font).horizontalAdvance(label) > box.width():
            font.setPixelSize(font.pixelSize() - 1)
        painter.setFont(font)
        painter.setPen(QColor(colour))
        text = QFontMetricsF(font).elidedText(printable(label), Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    else:
        bounds = path.boundingRect()
        scale = min(0.92 * box.height() / EM, box.width() / bounds.width(), box.height() / bounds.height())
        reach = box.height() / scale / 2
        middle = min(max(_AXIS, bounds.bottom() - reach), bounds.top() + reach)
        painter.translate(box.center())
        painter.scale(scale, scale)
        painter.translate(-bounds.center().x(), -middle)
        painter.fillPath(path, QColor(colour))
    painter.restore()


def faded(colour: str, opacity: float) -> QColor:
    made = QColor(colour)
    made.setAlphaF(opacity)
    return made


def round_pen(colour: str | QColor, width: float) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def paint_polyline(painter: QPainter, points: Floats) -> None:
    """Paint a line through the points, or a dot if they coincide."""
    if np.ptp(points, axis=0).max() < 0.01:
        radius = painter.pen().widthF() / 2
        painter.drawEllipse(QPointF(*points[0]), radius, radius)
    else:
        painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in points.tolist()]))


def paint_thumbnail(painter: QPainter, strokes: Sequence[Floats], box: QRectF, colour: str, width: float = 1.6) -> None:
    paint_layers(painter, [(strokes, colour, width)], box)


def paint_layers(painter: QPainter, layers: Sequence[tuple[Sequence[Floats], str, float]], box: QRectF) -> None:
    """Paint sets of strokes, each with its colour and width, scaled together to fit the box."""
    if not (all_strokes := [stroke for strokes, _, _ in layers for stroke in strokes]):
        return
    points = np.concatenate(all_strokes)
    low, high = points.min(axis=0), points.max(axis=0)
    scale = 1 / (((high - low) / (max(box.width(), 1), max(box.height(), 1))).max() or 1)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for strokes, colour, width in layers:
        painter.setPen(round_pen(colour, width))
        for stroke in strokes:
            paint_polyline(painter, (stroke - (low + high) / 2) * scale + (box.center().x(), box.center().y()))
    painter.restore()


def paint_panel(painter: QPainter, box: QRectF, fill: str, border: str) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(border))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
    painter.restore()


def paint_text(
    painter: QPainter, text: str, box: QRectF, colour: str, align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft
) -> None:
    """Paint one line of plain text, shortened to fit."""
    painter.setPen(QColor(colour))
    text = painter.fontMetrics().elidedText(printable(text), Qt.TextElideMode.ElideRight, int(box.width()))
    painter.drawText(box, align | Qt.AlignmentFlag.AlignVCenter, text)


def paint_small_text(
    painter: QPainter, text: str, box: QRectF, colour: str, align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft
) -> None:
    painter.save()
    font = painter.font()
    font.setPixelSize(_SMALL_PIXELS)
    painter.setFont(font)
    paint_text(painter, text, box, colour, align)
    painter.restore()


def paint_hint(painter: QPainter, text: str, box: QRectF, colour: str) -> None:
    """Paint the hint of an empty view."""
    painter.setPen(QColor(colour))
    painter.drawText(box.adjusted(20, 0, -20, 0), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)
