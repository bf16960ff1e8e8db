"""The formula canvas, extended to show a page: a frame round each formula, and all other ink paler."""

from functools import partial
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from strokeapp.engine.arrays import Floats
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.ink.pen_events import NO_PRESSURE
from strokeapp.ui.state.ink.sketch import Stroke, corners_of
from strokeapp.ui.state.page.regions import PageRegion
from strokeapp.ui.state.page.state import PageState
from strokeapp.ui.views.formula.canvas import FormulaCanvas
from strokeapp.ui.views.formula.page.gestures import PageGestures
from strokeapp.ui.widgets import painting, theme

_LEAST_LEGIBLE_ZOOM, _MOST_OPENING_ZOOM = 0.2, 0.5
"""At these, the median stroke is 11 and 28 pixels. They were chosen by eye, on notebooks by four writers."""
_MARGIN, _FRAME_ROOM, _FRAME_RADIUS = 16, 5, 6
_PALE_OPACITY, _FILL_OPACITY, _FRAME_OPACITY = 0.7, 0.55, 0.4
_THINNEST_INK, _THICKEST_INK, _INK_AT_FULL_ZOOM = 1.25, 5.0, 4.5
"""In pixels."""
_STROKES_PER_PATH = 8
"""Each call to draw can wait for the page's reader, but one path of all the strokes takes twice as long to paint."""


class PageCanvas(FormulaCanvas):
    """With no page in the sketch, it is a plain `FormulaCanvas`."""

    def __init__(self, state: FormulaState, page: PageState) -> None:
        super().__init__(state, partial(PageGestures, page))
        self._page = page
        self._strong_strokes: set[Stroke] = set()
        self._polylines: WeakKeyDictionary[Stroke, tuple[QPolygonF, QRectF]] = WeakKeyDictionary()
        self._opening_view: tuple[float, QPointF] | None = None
        page.choice.changed.connect(self._on_choice_changed)
        page.choice.moved.connect(self._show_chosen)

    @property
    def spare_room(self) -> QSizeF:
        return QSizeF(_FRAME_ROOM, _FRAME_ROOM) if self._is_page else super().spare_room

    def frame_of(self, region: PageRegion) -> QRectF:
        low, high = region.corners.tolist()
        return QRectF(self._pixel(*low), self._pixel(*high)).adjusted(
            -_FRAME_ROOM, -_FRAME_ROOM, _FRAME_ROOM, _FRAME_ROOM
        )

    @property
    def _is_page(self) -> bool:
        return self.sketch.snapshot.is_page

    @property
    def _room(self) -> Floats:
        return np.array([max(side - 2.0 * _MARGIN, 1) for side in (self.width(), self.height())])

    def show_new_ink(self) -> None:
        """Show all of a page if it is then legible. Otherwise fit its width as far as is legible, from its top."""
        if not self._is_page:
            super().show_new_ink()
            return
        low, high = corners_of(self.sketch.strokes)
        least, most = self._natural_scale * _LEAST_LEGIBLE_ZOOM, self._natural_scale * _MOST_OPENING_ZOOM
        across, down = 1 / np.maximum((high - low) / self._room, 1 / self._natural_scale)
        scale = float(min(across, down) if min(across, down) >= least else np.clip(across, least, most))
        corner = _MARGIN + np.maximum(self._room - (high - low) * scale, 0) / 2
        self._set_viewport(scale, QPointF(*corner - low * scale))
        self._opening_view = self._scale, self._offset
        self._show_chosen()

    def _on_resized(self) -> None:
        if not self._is_page:
            super()._on_resized()
        elif self._opening_view == (self._scale, self._offset):
            self.show_new_ink()

    def _show_chosen(self) -> None:
        """Scroll only if the chosen ink is not all in view. Zoom only if it is too small to read, or does not fit."""
        region = self._page.choice.region
        if region is None or not self._is_page or self.gestures.is_under_way:
            return
        if region.kind is None and QRectF(self.rect()).contains(self.frame_of(region).center()):
            return  # The page should not move under a loop that has just been drawn.
        is_opening = self._opening_view == (self._scale, self._offset)
        low, high = region.corners
        legible = max(self._scale, self._natural_scale * _LEAST_LEGIBLE_ZOOM)
        scale = 1 / max(float(((high - low) / self._room).max()), 1 / legible)
        offset = np.array([self._offset.x(), self._offset.y()]) + (low + high) / 2 * (self._scale - scale)
        start, end = low * scale + offset - _FRAME_ROOM, high * scale + offset + _FRAME_ROOM
        is_hidden = (start < 0) | (end > (self.width(), self.height()))
        self._set_viewport(scale, QPointF(*np.where(is_hidden, self._offset_centring(region, scale), offset)))
        if is_opening:
            self._opening_view = self._scale, self._offset

    def _offset_centring(self, region: PageRegion, scale: float) -> Floats:
        """The offset that puts the region in the middle, or as near as shows no space beyond the page's ink."""
        page_low, page_high = corners_of(self.sketch.strokes) * scale
        centred = _MARGIN + self._room / 2 - region.corners.mean(axis=0) * scale
        at_edges = np.sort([_MARGIN - page_low, _MARGIN + self._room - page_high], axis=0)
        return np.asarray(np.clip(centred, *at_edges))

    def _on_choice_changed(self) -> None:
        if (strokes := self._page.strokes_read) != self._strong_strokes:
            self._strong_strokes = strokes
            self._repaint_ink()
        self.update()

    def _paint_backdrop(self, painter: QPainter) -> None:
        if not self._is_page:
            super()._paint_backdrop(painter)
            return
        colours, chosen = theme.current(), self._page.choice.region
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if chosen:
            style = Qt.PenStyle.SolidLine if chosen.kind == "formula" else Qt.PenStyle.DashLine
            painter.setPen(QPen(QColor(colours.accent if chosen.is_read else colours.muted), 1.5, style))
            painter.setBrush(painting.faded(colours.tint if chosen.is_read else colours.window, _FILL_OPACITY))
            painter.drawRoundedRect(self.frame_of(chosen), _FRAME_RADIUS, _FRAME_RADIUS)
        painter.setPen(painting.faded(colours.accent, _FRAME_OPACITY))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for region in self._page.reading.formulas:
            painter.drawRoundedRect(self.frame_of(region), _FRAME_RADIUS, _FRAME_RADIUS)
        painter.restore()
        self._paint_selection(painter)

    def _paint_finished(self, painter: QPainter) -> None:
        """Paint from polylines that are made once, and without pressure, so that thousands of strokes can scroll."""
        if not self._is_page:
            super()._paint_finished(painter)
            return
        colours, strong, selected = theme.current(), self._strong_strokes, set(self._state.selection.strokes)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        pale = [stroke for stroke in self.sketch.strokes if stroke not in strong]
        for strokes, colour in ((pale, painting.faded(colours.ink, _PALE_OPACITY)), (strong, QColor(colours.muted))):
            self._paint_strokes(painter, [s for s in strokes if s not in selected], colour, QPointF())
            self._paint_strokes(painter, [s for s in strokes if s in selected], colour, self._shift)
        self._paint_series(painter, self._state.reader.strokes)

    def _paint_strokes(self, painter: QPainter, strokes: list[Stroke], colour: QColor, shift: QPointF) -> None:
        painter.save()
        painter.translate(self._offset + shift)
        painter.scale(self._scale, self._scale)
        width = self._width(NO_PRESSURE) / self._scale
        painter.setPen(painting.round_pen(colour, width))
        visible = painter.clipBoundingRect().adjusted(-width, -width, width, width)
        polylines = map(self._polyline_of, strokes)
        shown = [(line, box) for line, box in polylines if visible.intersects(box.adjusted(0, 0, width, width))]
        for start in range(0, len(shown), _STROKES_PER_PATH):
            path = QPainterPath()
            for polyline, box in shown[start : start + _STROKES_PER_PATH]:
                path.addPolygon(polyline)
                if box.isNull():
                    path.addEllipse(box.topLeft(), width / 4, width / 4)
            painter.drawPath(path)
        painter.restore()

    def _polyline_of(self, stroke: Stroke) -> tuple[QPolygonF, QRectF]:
        if stroke not in self._polylines:
            polyline = QPolygonF([QPointF(x, y) for x, y, _ in stroke.points])
            self._polylines[stroke] = polyline, polyline.boundingRect()
        return self._polylines[stroke]

    def _width(self, pressure: float) -> float:
        if not self._is_page:
            return super()._width(pressure)
        return min(max(_INK_AT_FULL_ZOOM * self._scale / self._natural_scale, _THINNEST_INK), _THICKEST_INK)
