"""The canvas that a formula is written on. It scrolls and zooms."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QNativeGestureEvent, QPainter, QPen, QPolygonF, QWheelEvent

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import MIN_EXTENT
from strokeapp.ui.state.formula import stroke_shapes
from strokeapp.ui.state.formula.reader import is_doubtful
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.ink.pen_events import NO_PRESSURE, PenEvent
from strokeapp.ui.state.ink.sketch import Stroke, corners_of
from strokeapp.ui.views.formula.gestures import Gestures
from strokeapp.ui.widgets import painting, theme
from strokeapp.ui.widgets.canvas import Canvas

ZOOM_STEP = 1.25

_HINT = "Write a formula here, paste ink from your notes, or open a notebook.\nScratch over a mistake to erase it."
_BASELINE_SHARE = 0.62
"""Where the baseline lies on an empty canvas, as a fraction of its height."""
_BASELINE_QUANTILE = 0.6
"""Where it lies among the bottoms of loaded strokes: below bars and superscripts, but above descenders."""
_USUAL_STROKE_PIXELS = 56.0
"""Opened ink is enlarged until its median stroke has this size, and no further."""
_LEAST_ZOOM, _MOST_ZOOM = 1 / 20, 12.0
_MARGIN, _ROOM = 28, 6
_RUN_POINTS = 8
_SPARE_SHARE = 0.9
_STRAY_OPACITY = 0.35
_WHEEL_NOTCH, _PIXELS_PER_NOTCH = 120, 60


class FormulaCanvas(Canvas):
    moved = Signal()
    """The canvas has scrolled or zoomed."""

    widths = (2.0, 6.0)

    def __init__(
        self, state: FormulaState, make_gestures: Callable[[FormulaState, Callable[[], float]], Gestures]
    ) -> None:
        super().__init__(state.sketch, _HINT)
        self._state = state
        self._natural_scale = 1.0
        self._baseline: float | None = None
        self._is_fitted = True
        self._previous_strokes: tuple[Stroke, ...] = ()
        self._size = self.size()
        self._line: int | None = None
        self._curves: dict[Stroke, Floats] = {}
        self.gestures = make_gestures(state, lambda: self._scale)
        self.setAccessibleName("Formula canvas")
        self.setMinimumHeight(120)
        self.gestures.changed.connect(self._on_gesture)
        state.overlay.changed.connect(self._on_overlay)
        state.shown.changed.connect(self._show_line)
        state.selection.changed.connect(self._show_selection)

    @property
    def scale(self) -> float:
        """Pixels per unit of the ink."""
        return self._scale

    @property
    def spare_room(self) -> QSizeF:
        """The blank space to write in that can always be scrolled to, beyond the ink."""
        return QSizeF(self.size()) * _SPARE_SHARE

    def box_of(self, strokes: Sequence[Stroke]) -> QRectF:
        """Return the strokes' bounding box in pixels, with a small margin."""
        low, high = corners_of(strokes).tolist()
        return QRectF(self._pixel(*low), self._pixel(*high)).adjusted(-_ROOM, -_ROOM, _ROOM, _ROOM)

    def has_ink_in(self, area: QRectF) -> bool:
        """Whether a stroke passes through the visible part of this area, which is in pixels."""
        area &= QRectF(self.rect())
        if area.isEmpty():
            return False
        low, high = (
            np.array(((corner - self._offset) / self._scale).toTuple())
            for corner in (area.topLeft(), area.bottomRight())
        )
        return any(stroke_shapes.passes_through(stroke, low, high) for stroke in self.sketch.strokes)

    def pan(self, by: QPointF) -> None:
        if not self.gestures.is_under_way:
            self._is_fitted = False
            self._set_viewport(self._scale, self._offset + by)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        if not self.gestures.is_under_way:
            self._is_fitted = False
            about = QRectF(self.rect()).center() if about is None else about
            zoom = self._scale * factor / self._natural_scale
            scale = self._natural_scale * min(max(zoom, _LEAST_ZOOM), _MOST_ZOOM)
            self._set_viewport(scale, about - (about - self._offset) * (scale / self._scale))

    def fit(self) -> None:
        self._is_fitted = True
        if not (strokes := self.sketch.strokes):
            self._baseline = None
            self._set_viewport(1.0, QPointF())
            return
        low, high = corners_of(strokes)
        room = np.maximum(np.array([self.width(), self.height()]) - 2 * _MARGIN, 1)
        scale = 1 / max(float(((high - low) / room).max()), 1 / self._natural_scale)
        bottoms = [stroke.corners[1, 1] for stroke in strokes]
        self._baseline = float(np.quantile(bottoms, _BASELINE_QUANTILE, method="nearest"))
        self._set_viewport(scale, QRectF(self.rect()).center() - QPointF(*(low + high) / 2) * scale)

    def reveal(self, strokes: Sequence[Stroke]) -> None:
        box, view = self.box_of(strokes), QRectF(self.rect())
        dx = max(-box.left(), 0) or min(view.right() - box.right(), 0)
        dy = max(-box.top(), 0) or min(view.bottom() - box.bottom(), 0)
        if dx or dy:
            self.pan(QPointF(dx + _MARGIN * np.sign(dx), dy + _MARGIN * np.sign(dy)))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(ZOOM_STEP ** (event.angleDelta().y() / _WHEEL_NOTCH), event.position())
            return
        by = QPointF(event.pixelDelta()) or QPointF(event.angleDelta()) * (_PIXELS_PER_NOTCH / _WHEEL_NOTCH)
        is_sideways = event.modifiers() & Qt.KeyboardModifier.ShiftModifier and not by.x()
        self.pan(QPointF(by.y(), 0) if is_sideways else by)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(1 + event.value(), event.position())
            return True
        return super().event(event)

    def _on_pen(self, event: PenEvent) -> None:
        self.gestures.handle(event)

    def _on_stroke_ended(self) -> None:
        self._previous_strokes = self.sketch.strokes
        super()._on_stroke_ended()

    def _on_overlay(self) -> None:
        """Repaint only where a series has changed, so that a pen-up does not get slower as the canvas fills."""
        old, self._curves = self._curves, self._state.overlay.curves
        changed = [stroke for stroke in self.sketch.strokes if old.get(stroke) is not self._curves.get(stroke)]
        if changed and self._layer is not None:
            curves = [each[stroke] for each in (old, self._curves) for stroke in changed if stroke in each]
            pixels = self._pixels(np.concatenate([*curves, corners_of(changed)]))
            area = QRectF(QPointF(*pixels.min(axis=0) - _ROOM), QPointF(*pixels.max(axis=0) + _ROOM)).toAlignedRect()
            self._paint_layer(self._layer, area & self.rect())
            self.update(area)

    def _on_gesture(self) -> None:
        if self.gestures.loop:
            self.update()
        else:
            self._repaint_ink()

    def _show_line(self) -> None:
        before, self._line = self._line, self._state.shown.line
        if self._line not in (None, before):
            self.reveal(self._state.shown.strokes)
        self.update()

    def _show_selection(self) -> None:
        if self._state.selection.strokes:
            self.reveal(self._state.selection.strokes)
        self.update()

    def _set_viewport(self, scale: float, offset: QPointF) -> None:
        self._scale, self._offset = scale, offset
        self._repaint_ink()
        self.moved.emit()

    def _bring_into_view(self) -> None:
        """Fit the view to new ink, or after a resize that would hide some ink. An edit never moves the view."""
        strokes, before = self.sketch.strokes, self._previous_strokes
        was_resized = self.size() != self._size
        self._previous_strokes, self._size = strokes, self.size()
        if not strokes:
            self._drawn_here.clear()
        is_new_ink = {stroke.origin for stroke in strokes}.isdisjoint(stroke.origin for stroke in before)
        if is_new_ink:
            self._natural_scale = _natural_scale(strokes)
            self.show_new_ink()
        elif was_resized:
            self._on_resized()

    def show_new_ink(self) -> None:
        self.fit()

    def _on_resized(self) -> None:
        if self._is_fitted and not QRectF(self.rect()).contains(self.box_of(self.sketch.strokes)):
            self.fit()

    def _paint_backdrop(self, painter: QPainter) -> None:
        colours, state = theme.current(), self._state
        if self._baseline is None:
            y = self._pixel(0, _BASELINE_SHARE * self.height()).y()
        else:
            y = self._pixel(0, self._baseline).y()
        if not state.reader.reading.formula.lines:
            painter.setPen(QPen(QColor(colours.border), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(16, round(y) + 0.5, self.width() - 16, round(y) + 0.5))
        elif state.shown.line is not None:
            band = self.box_of(state.shown.strokes).adjusted(-4, -2, 4, 2)
            painting.paint_panel(painter, band, colours.window, colours.window)
        self._paint_selection(painter)

    def _paint_selection(self, painter: QPainter) -> None:
        if strokes := self._state.selection.strokes:
            box = self.box_of(strokes).translated(self._shift)
            painting.paint_panel(painter, box, theme.current().tint, theme.current().accent)

    def _paint_finished(self, painter: QPainter) -> None:
        """Paint the strokes as plain polylines, which is fast enough to scroll a whole page."""
        colours, view, chosen = theme.current(), painter.clipBoundingRect(), set(self._state.selection.strokes)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        shift = np.array([self._shift.x(), self._shift.y()])
        strokes = [s for s in self.sketch.strokes if s in chosen or view.intersects(self.box_of([s]))]
        strays, pale = set(self.sketch.snapshot.strays), painting.faded(colours.ink, _STRAY_OPACITY)
        for stroke in strokes:
            pixels = self._pixels(stroke.positions) + shift * (stroke in chosen)
            for run, pressure in _pressure_runs(stroke):
                painter.setPen(painting.round_pen(pale if stroke in strays else colours.ink, self._width(pressure)))
                painting.paint_polyline(painter, pixels[run])
        self._paint_series(painter, strokes)

    def _paint_series(self, painter: QPainter, strokes: Sequence[Stroke]) -> None:
        chosen, shift = set(self._state.selection.strokes), np.array([self._shift.x(), self._shift.y()])
        painter.setPen(painting.round_pen(theme.current().accent, self._width(NO_PRESSURE) / 2.5))
        for stroke in filter(self._curves.__contains__, strokes):
            painting.paint_polyline(painter, self._pixels(self._curves[stroke]) + shift * (stroke in chosen))

    def _paint_marks(self, painter: QPainter) -> None:
        colours, reading = theme.current(), self._state.reader.current
        painter.setPen(QPen(QColor(colours.warning), 1.5, Qt.PenStyle.DotLine, Qt.PenCapStyle.RoundCap))
        if reading and not self.gestures.shift:
            for symbol in filter(is_doubtful, self._state.shown.formula.symbols):
                box = self.box_of(reading.strokes_of(symbol))
                painter.drawLine(box.bottomLeft() + QPointF(2, 1), box.bottomRight() + QPointF(-2, 1))
        if self.gestures.loop:
            painter.setPen(QPen(QColor(colours.accent), 1.2, Qt.PenStyle.DashLine))
            painter.drawPolygon(QPolygonF([self._pixel(*point) for point in self.gestures.loop]))

    def _width(self, pressure: float) -> float:
        return super()._width(pressure) * min(max(self._scale / self._natural_scale, 0.4), 1.5)

    @property
    def _shift(self) -> QPointF:
        return QPointF(*self.gestures.shift or (0, 0)) * self._scale


def _natural_scale(strokes: Sequence[Stroke]) -> float:
    """Return the scale at which ink in any unit has the size of handwriting on the screen."""
    if not strokes:
        return 1.0
    usual = np.median([np.ptp(stroke.corners, axis=0).max() for stroke in strokes])
    size = float(usual or np.ptp(corners_of(strokes), axis=0).max())
    return _USUAL_STROKE_PIXELS / size if size > MIN_EXTENT else 1.0


@lru_cache(maxsize=5000)
def _pressure_runs(stroke: Stroke) -> list[tuple[slice, float]]:
    """Divide the stroke into runs of points, each with the pressure that it is painted at."""
    if len(set(stroke.pressures)) <= 1:
        return [(slice(None), stroke.pressures[0] if stroke.pressures else NO_PRESSURE)]
    runs = (slice(start, start + _RUN_POINTS + 1) for start in range(0, len(stroke.points) - 1, _RUN_POINTS))
    return [(run, float(np.mean(stroke.pressures[run]))) for run in runs]
