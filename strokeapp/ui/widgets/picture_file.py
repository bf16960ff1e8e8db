"""Saving what a painter draws as a PNG or SVG file."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QPoint, QRect, QSize
from PySide6.QtGui import QColor, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from strokeapp.storage import write_atomically


def is_svg(path: Path) -> bool:
    return path.suffix.lower() == ".svg"


def save_picture(
    path: Path, size: QSize, scale: float, background: str, titles: tuple[str, str], paint: Callable[[QPainter], None]
) -> None:
    """A PNG has `scale` pixels per unit of `size`. `titles` are an SVG's title and description."""

    def paint_on(device: QPaintDevice) -> None:
        with QPainter(device) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(QRect(QPoint(), size), QColor(background))
            paint(painter)

    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if is_svg(path):
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setSize(size)
        drawing.setViewBox(QRect(QPoint(), size))
        drawing.setResolution(round(QApplication.primaryScreen().logicalDotsPerInchX()))
        drawing.setTitle(titles[0])
        drawing.setDescription(titles[1])
        paint_on(drawing)
    else:
        picture = QImage(size * scale, QImage.Format.Format_RGB32)
        picture.setDevicePixelRatio(scale)
        paint_on(picture)
        QImageWriter(buffer, b"png").write(picture)
    write_atomically(path, bytes(buffer.data().data()))
