"""A simulated stylus, and reading the screen and the clipboard."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QInputDevice, QPointingDevice, QTabletEvent
from PySide6.QtWidgets import QApplication

from strokeapp.models.scribbles import scribbles

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


class Stylus:
    def __init__(self, widget, pointer=QPointingDevice.PointerType.Pen):
        self.widget, self.clock = widget, 1000
        abilities = QInputDevice.Capability.Position | QInputDevice.Capability.Pressure
        self.device = QPointingDevice("test", 1, QInputDevice.DeviceType.Stylus, pointer, abilities, 1, 3)

    def send(self, kind, x=0, y=0, pressure=0.5, button=NONE, buttons=LEFT, step=8, target=None):
        place, keys = QPointF(x, y), Qt.KeyboardModifier.NoModifier
        event = QTabletEvent(kind, self.device, place, place, pressure, 0, 0, 0, 0, 0, keys, button, buttons)
        self.clock += step
        event.setTimestamp(self.clock % 2**32)
        QApplication.sendEvent(target or self.widget, event)

    def press(self, x, y, pressure=0.5):
        self.send(QEvent.Type.TabletPress, x, y, pressure, LEFT)

    def move(self, x, y, **options):
        self.send(QEvent.Type.TabletMove, x, y, **options)

    def release(self):
        self.send(QEvent.Type.TabletRelease, pressure=0, button=LEFT, buttons=NONE)

    def approach(self, near):
        kind = QEvent.Type.TabletEnterProximity if near else QEvent.Type.TabletLeaveProximity
        self.send(kind, pressure=0, buttons=NONE, target=QApplication.instance())

    def write(self, strokes, pressure=0.5):
        for first, *others in strokes:
            self.press(*first[:2], pressure)
            for point in others:
                self.move(*point[:2], pressure=pressure)
            self.release()


def pixels_of(picture, colour, tolerance=24):
    """Return the pixels of a widget or an image that have this colour, as rows of (y, x)."""
    image = picture if isinstance(picture, QImage) else picture.grab().toImage()
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    values = np.array(image.constBits()).reshape(image.height(), image.width(), 4).astype(np.int16)
    channels = enumerate(QColor(colour).getRgb())
    return np.argwhere(np.all([np.abs(values[..., index] - level) <= tolerance for index, level in channels], axis=0))


def clipboard():
    return QApplication.clipboard().text()


def scribble():
    """Strokes that are no symbol."""
    points = scribbles(1, np.random.default_rng(4)).points
    return [np.column_stack([points.real, points.imag]) * 100 + 150]
