"""Converting Qt's tablet, touch and mouse events to plain pen events."""

import math
import time
from collections.abc import Callable
from enum import Enum, auto

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QEventPoint, QInputDevice, QMouseEvent, QPointingDevice, QTabletEvent, QTouchEvent
from PySide6.QtWidgets import QApplication, QWidget

from strokeapp.ui.state.ink.pen_events import NO_PRESSURE, PenEvent, Phase

_TAP_PIXELS = 2.0
"""A pen that stays this close to where it landed has drawn a dot."""
_ERASER_PIXELS = 10.0
_PALM_PIXELS = 60.0
_PEN_NEAR_SECONDS = 0.5
"""How long the pen counts as near after its last event, on platforms that do not report proximity."""
_CLOCK_WRAP = 2**32

_Type = QEvent.Type
_TABLET = (_Type.TabletPress, _Type.TabletMove, _Type.TabletRelease)
_TOUCH = (_Type.TouchBegin, _Type.TouchUpdate, _Type.TouchEnd, _Type.TouchCancel)
_MOUSE = (_Type.MouseButtonPress, _Type.MouseButtonDblClick, _Type.MouseMove, _Type.MouseButtonRelease)
_INTERRUPTIONS = (_Type.FocusOut, _Type.WindowDeactivate, _Type.Hide)


class _Device(Enum):
    PEN = auto()
    FINGER = auto()
    MOUSE = auto()


class PenInput(QObject):
    """Watches one widget. `to_ink` maps its pixels to ink coordinates; `accepts` says where a stroke may start."""

    pen = Signal(PenEvent)
    hovered = Signal(object)
    """The pen's position in the widget, or None."""

    def __init__(
        self,
        widget: QWidget,
        to_ink: Callable[[QPointF], QPointF],
        accepts: Callable[[QPointF], bool] = lambda _: True,
    ) -> None:
        super().__init__(widget)
        self._to_ink, self._accepts = to_ink, accepts
        self._device: _Device | None = None
        self._finger = 0
        self._tip_was_down = False
        self._landed: QPointF | None = None
        self._held: list[PenEvent] = []
        self._near, self._pen_seen = False, -math.inf
        self._stamp, self._clock = 0, 0.0
        self._widget = widget
        widget.setAttribute(Qt.WidgetAttribute.WA_AcceptTouchEvents)
        widget.setTabletTracking(True)
        widget.installEventFilter(self)
        Proximity.of_application().changed.connect(self._on_proximity)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind in _TABLET and isinstance(event, QTabletEvent):
            self._on_tablet(event)
        elif kind in _TOUCH and isinstance(event, QTouchEvent):
            if event.deviceType() == QInputDevice.DeviceType.TouchPad:
                return False
            self._on_touch(event)
        elif kind in _MOUSE and isinstance(event, QMouseEvent):
            return self._on_mouse(event)
        else:
            if kind in _INTERRUPTIONS:
                self._finish(Phase.UP)
            elif kind == _Type.Show:
                Proximity.of_application().listen()
            elif kind == _Type.Leave:
                self.hovered.emit(None)
            return False
        event.accept()  # Otherwise Qt would send it again as a mouse event.
        return True

    @property
    def _pen_is_near(self) -> bool:
        return self._near or time.monotonic() - self._pen_seen < _PEN_NEAR_SECONDS

    def _on_proximity(self, near: bool) -> None:
        self._near = near
        if self._device is (_Device.FINGER if near else _Device.PEN):
            self._finish(Phase.CANCEL if near else Phase.UP)
        if not near:
            self._pen_seen = -math.inf
            self.hovered.emit(None)

    def _on_tablet(self, event: QTabletEvent) -> None:
        self._pen_seen = time.monotonic()
        if self._device is _Device.FINGER:
            self._finish(Phase.CANCEL)  # A touch just before the pen arrives is the palm.
        # On Windows the barrel button arrives in place of the left one, so pressure also counts as touching.
        pressed = event.buttons()
        tip_is_down = bool(pressed & Qt.MouseButton.LeftButton)
        touching = tip_is_down or (bool(pressed) and event.pressure() > 0)
        # The barrel button also sends presses. A release was lost only if the tip is pressed while already down.
        lands = event.type() == _Type.TabletPress and event.button() == Qt.MouseButton.LeftButton and tip_is_down
        lands_again, self._tip_was_down = lands and self._tip_was_down, tip_is_down
        self.hovered.emit(None if touching else event.position())
        if event.pointerType() == QPointingDevice.PointerType.Eraser:
            self._finish(Phase.UP)
            if touching:
                self._erase(event.position(), event.timestamp())
        elif not touching:
            if self._device is _Device.PEN:
                self._finish(Phase.UP)
        elif self._device is _Device.PEN and not lands_again:
            self._move(event.position(), event.timestamp(), event.pressure())
        elif event.type() == _Type.TabletPress or not tip_is_down:
            self._start(_Device.PEN, event.position(), event.timestamp(), event.pressure())

    def _on_touch(self, event: QTouchEvent) -> None:
        if event.type() == _Type.TouchCancel:
            if self._device is _Device.FINGER:
                self._finish(Phase.CANCEL)
            return
        for point in event.points():
            is_palm = max(point.ellipseDiameters().width(), point.ellipseDiameters().height()) > _PALM_PIXELS
            if self._device is _Device.FINGER and point.id() == self._finger:
                if is_palm:
                    self._finish(Phase.CANCEL)
                elif point.state() == QEventPoint.State.Released:
                    self._finish(Phase.UP)
                elif point.state() == QEventPoint.State.Updated:
                    self._move(point.position(), event.timestamp())
            elif point.state() == QEventPoint.State.Pressed and not (self._device or is_palm or self._pen_is_near):
                self._finger = point.id()
                self._start(_Device.FINGER, point.position(), event.timestamp())

    def _on_mouse(self, event: QMouseEvent) -> bool:
        """Return whether the event was consumed. A plain hover is left for the widget."""
        if event.deviceType() not in (QInputDevice.DeviceType.Mouse, QInputDevice.DeviceType.TouchPad):
            return event.type() != _Type.MouseMove  # Qt synthesised it from a pen or a finger.
        if self._device not in (None, _Device.MOUSE):
            return True
        if event.buttons() & Qt.MouseButton.LeftButton:
            if event.button() == Qt.MouseButton.LeftButton:
                self._start(_Device.MOUSE, event.position(), event.timestamp())
            elif self._device:
                self._move(event.position(), event.timestamp())
        elif self._device:
            self._finish(Phase.UP)
        elif event.buttons() & Qt.MouseButton.RightButton:
            self._erase(event.position(), event.timestamp())
        else:
            return False
        return True

    def _event(self, phase: Phase, position: QPointF, stamp: int, pressure: float, reach: float = 0) -> PenEvent:
        # Timestamps wrap, and a step back would look like a step of seven weeks.
        step = (stamp - self._stamp) % _CLOCK_WRAP
        self._stamp, self._clock = stamp, self._clock + (step if step < _CLOCK_WRAP / 2 else 0)
        point = self._to_ink(position)
        return PenEvent(phase, point.x(), point.y(), self._clock, min(max(pressure, 0), 1), reach)

    def _start(self, device: _Device, position: QPointF, stamp: int, pressure: float = NO_PRESSURE) -> None:
        self._finish(Phase.UP)  # The last release was lost.
        if self._accepts(position):
            self._widget.setFocus(Qt.FocusReason.MouseFocusReason)
            self._device, self._landed, self._held = device, position, []
            self.pen.emit(self._event(Phase.DOWN, position, stamp, pressure))

    def _move(self, position: QPointF, stamp: int, pressure: float = NO_PRESSURE) -> None:
        self._held.append(self._event(Phase.MOVE, position, stamp, pressure))
        if self._landed is None or math.dist(position.toTuple(), self._landed.toTuple()) > _TAP_PIXELS:
            held, self._held, self._landed = self._held, [], None
            for event in held:
                self.pen.emit(event)

    def _erase(self, position: QPointF, stamp: int) -> None:
        if self._accepts(position):
            reach = abs((self._to_ink(position + QPointF(_ERASER_PIXELS, 0)) - self._to_ink(position)).x())
            self.pen.emit(self._event(Phase.ERASE, position, stamp, 0, reach))

    def _finish(self, phase: Phase) -> None:
        if self._device:
            self._device = None
            self.pen.emit(PenEvent(phase))


class Proximity(QObject):
    """Signals whether a pen is near the tablet. Qt sends these events only to the application object."""

    changed = Signal(bool)

    @classmethod
    def of_application(cls) -> "Proximity":
        app = QApplication.instance()
        assert app is not None
        return app.findChild(cls, options=Qt.FindChildOption.FindDirectChildrenOnly) or cls(app)

    def listen(self) -> None:
        """Start listening. Call this once a canvas is shown, as filtering every event would slow the start."""
        if app := self.parent():
            app.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (_Type.TabletEnterProximity, _Type.TabletLeaveProximity):
            self.changed.emit(event.type() == _Type.TabletEnterProximity)
        return False
