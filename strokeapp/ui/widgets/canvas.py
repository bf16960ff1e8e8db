"""The surface that is drawn on. It paints ink and forwards pen events, and computes nothing."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QMarginsF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen, QPixmap, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from strokeapp.engine.arrays import Floats
from strokeapp.ui.state.ink.pen_events import NO_PRESSURE, PenEvent
from strokeapp.ui.state.ink.sketch import Sketch, Stroke, corners_of
from strokeapp.ui.widgets import painting, theme
from strokeapp.ui.widgets.pen_input import PenInput

_REPAINTED_MARGIN = 9.0
_HOVER_RADIUS = 3.0
_MOST_PIECES = 3000
"""Ink with more points is repainted from a subset of them, so that opening it does not stall the window."""
_FITTED_SHARE = 0.7
_GUIDE_LINES = {50: False, 115: True, 190: False}
"""The y of the capitals' top, the small letters' top and the baseline, and whether each is dashed.

Models that count size were recorded between these lines, so they must not move.
"""
_SMOOTHED_PIXELS = 16.0
"""Longer segments are real straight lines, so their corners stay sharp."""


class Canvas(QWidget):
    widths = (2.0, 9.0)
    """The ink's width in pixels, at zero pressure and at full pressure."""

    def __init__(self, sketch: Sketch, hint: str) -> None:
        super().__init__()
        self.sketch, self._hint = sketch, hint
        self.overlay: Sequence[Floats] = ()
        self.centre: Sequence[Floats] = ()
        self.has_guide_lines = False
        self._scale, self._offset = 1.0, QPointF()
        self._drawn_here: set[Stroke] = set()
        self._layer: QPixmap | None = None
        self._hover: QPointF | None = None
        self.setAccessibleName("Drawing canvas")
        self.setAccessibleDescription(hint)
        self.setMinimumSize(240, 160)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        pen = PenInput(self, lambda pixel: (pixel - self._offset) / self._scale)
        pen.pen.connect(self._on_pen)
        pen.hovered.connect(self._on_hover)
        sketch.point_added.connect(self._on_point)
        sketch.stroke_ended.connect(self._on_stroke_ended)
        sketch.replaced.connect(self._on_replaced)

    def set_overlay(self, strokes: Sequence[Floats]) -> None:
        if changed := [*self.overlay, *strokes]:
            points = np.concatenate(changed)
            box = QRectF(self._pixel(*points.min(axis=0)), self._pixel(*points.max(axis=0))).adjusted(0, 0, 1, 1)
            self._update_around(box & QRectF(self.rect()))
        self.overlay = strokes

    def set_centre(self, strokes: Sequence[Floats]) -> None:
        """Lay a centre's picture over the ink."""
        if self.centre or strokes:
            self.update()
        self.centre = strokes

    def show_guide_lines(self, is_shown: bool) -> None:
        self.has_guide_lines = is_shown
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painting.paint_panel(painter, QRectF(self.rect()), colours.surface, colours.border)
            painter.setClipRect(self.rect().adjusted(2, 2, -2, -2))
            self._paint_backdrop(painter)
            if not self.sketch.strokes and not self.sketch.open_stroke:
                free = QRectF(self.rect()).adjusted(0, max(_GUIDE_LINES) if self.has_guide_lines else 0, 0, 0)
                painting.paint_hint(painter, self._hint, free, colours.muted)
            painter.drawPixmap(0, 0, self._ink_layer())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_marks(painter)
            if self._hover is not None:
                painter.setPen(painting.round_pen(colours.accent, 2 * _HOVER_RADIUS))
                painter.drawPoint(self._hover)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._on_replaced()

    def showEvent(self, event: QShowEvent) -> None:
        self._on_replaced()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._layer = None

    def _on_pen(self, event: PenEvent) -> None:
        self.sketch.handle(event)

    def _on_hover(self, position: QPointF | None) -> None:
        for spot in (self._hover, position):
            if spot is not None:
                self._update_around(QRectF(spot, spot))
        self._hover = position

    def _on_point(self) -> None:
        stroke = self.sketch.open_stroke
        if stroke is None or not self.isVisible():
            return
        if len(stroke.points) == 1:
            self._drawn_here.add(stroke)
            self.overlay, self.centre = (), ()
            self.update()
        self._extend_layer(stroke, len(stroke.points) - 1)

    def _on_stroke_ended(self) -> None:
        stroke = self.sketch.strokes[-1]
        if self.isVisible():
            self._extend_layer(stroke, len(stroke.points))

    def _on_replaced(self) -> None:
        self.overlay = self.overlay if self.sketch.strokes else ()
        self.centre = self.centre if self.sketch.strokes else ()
        self._repaint_ink()
        if not self.sketch.open_stroke:
            self._bring_into_view()

    def _repaint_ink(self) -> None:
        self._layer = None
        self.update()

    def _paint_layer(self, layer: QPixmap, area: QRect) -> None:
        with QPainter(layer) as painter:
            painter.setClipRect(area)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Clear)
            painter.fillRect(area, Qt.GlobalColor.transparent)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
            self._paint_finished(painter)
            if stroke := self.sketch.open_stroke:
                sparse = stroke.every(1 + len(stroke.points) // _MOST_PIECES)
                for index in range(len(sparse.points)):
                    self._paint_piece(painter, sparse, index)

    def _bring_into_view(self) -> None:
        """Fit the view to loaded ink, or to ink that a resize would hide. Ink that was drawn here does not move."""
        if not self.sketch.strokes:
            self._scale, self._offset = 1.0, QPointF()
            self._drawn_here.clear()
            return
        low, high = corners_of(self.sketch.strokes)
        box = QRectF(self._pixel(*low), self._pixel(*high)).adjusted(0, 0, 1, 1)
        if QRectF(self.rect()).contains(box) and self._drawn_here.intersection(self.sketch.strokes):
            return
        room = _FITTED_SHARE * np.array([self.width(), self.height()])
        units_per_pixel = ((high - low) / room).max() or 1  # A dot has no size.
        self._scale = float(1 / units_per_pixel)
        self._offset = QRectF(self.rect()).center() - QPointF(*(low + high) / 2) * self._scale

    def _pixel(self, x: float, y: float) -> QPointF:
        return QPointF(x, y) * self._scale + self._offset

    def _pixels(self, points: Floats) -> Floats:
        # A diverging series can be too large for Qt to paint.
        return np.clip(points * self._scale + (self._offset.x(), self._offset.y()), -3e4, 3e4)

    def _width(self, pressure: float) -> float:
        thinnest, thickest = self.widths
        return thinnest + (thickest - thinnest) * pressure

    def _paint_backdrop(self, painter: QPainter) -> None:
        """Paint what lies under the ink."""
        for y, is_dashed in _GUIDE_LINES.items() if self.has_guide_lines else ():
            painter.setPen(
                QPen(QColor(theme.current().border), 1, Qt.PenStyle.DashLine if is_dashed else Qt.PenStyle.SolidLine)
            )
            painter.drawLine(QLineF(0, self._pixel(0, y).y(), self.width(), self._pixel(0, y).y()))

    def _paint_marks(self, painter: QPainter) -> None:
        """Paint what lies over the ink."""
        colours = theme.current()
        for strokes, colour, width in ((self.overlay, colours.accent, 2.5), (self.centre, colours.centre, 3.5)):
            painter.setPen(painting.round_pen(colour, width))
            for stroke in strokes:
                painting.paint_polyline(painter, self._pixels(stroke))

    def _paint_finished(self, painter: QPainter) -> None:
        step = 1 + sum(len(stroke.points) for stroke in self.sketch.strokes) // _MOST_PIECES
        for sparse in (stroke.every(step) for stroke in self.sketch.strokes):
            for index in range(len(sparse.points) + 1):
                self._paint_piece(painter, sparse, index)

    def _ink_layer(self) -> QPixmap:
        ratio = self.devicePixelRatioF()
        if self._layer is None or self._layer.devicePixelRatio() != ratio:
            self._layer = QPixmap(self.size() * ratio)
            self._layer.setDevicePixelRatio(ratio)
            self._layer.fill(Qt.GlobalColor.transparent)
            self._paint_layer(self._layer, self.rect())
        return self._layer

    def _extend_layer(self, stroke: Stroke, index: int) -> None:
        with QPainter(self._ink_layer()) as painter:
            self._update_around(self._paint_piece(painter, stroke, index))

    def _paint_piece(self, painter: QPainter, stroke: Stroke, index: int) -> QRectF:
        """Paint the piece that point `index` completes: a parabola around the point before. Index n paints the tail."""
        places = [min(max(index + step, 0), len(stroke.points) - 1) for step in (-2, -1, 0)]
        before, corner, after = (self._pixel(*stroke.points[place][:2]) for place in places)
        pressure = sum(stroke.pressures[place] for place in places) / 3 if stroke.pressures else NO_PRESSURE
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(painting.round_pen(theme.current().ink, self._width(pressure)))
        path = QPainterPath((before + corner) / 2)
        if max((before - corner).manhattanLength(), (after - corner).manhattanLength()) > _SMOOTHED_PIXELS:
            path.lineTo(corner)
            path.lineTo((corner + after) / 2)
        else:
            path.quadTo(corner, (corner + after) / 2)
        if path.isEmpty():
            painter.drawPoint(corner)
        painter.drawPath(path)
        return QRectF(corner, corner) if path.isEmpty() else path.controlPointRect()

    def _update_around(self, box: QRectF) -> None:
        self.update(box.marginsAdded(QMarginsF() + _REPAINTED_MARGIN).toAlignedRect())
