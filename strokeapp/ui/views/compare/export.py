"""Saving the comparison as a PNG or SVG file. Its size does not depend on the window's."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from strokeapp.engine.curve import Curve, Method
from strokeapp.storage import check_suffix, write_atomically
from strokeapp.ui.views.compare.plots import Plots
from strokeapp.ui.widgets.theme import Theme

_SIZE = QSize(1100, 720)
_CAPTION_HEIGHT = 30
_PNG_SCALE = 2


def save_plots(curves: Sequence[Curve], degree: int, method: Method, theme: Theme, path: Path) -> None:
    check_suffix(path, (".png", ".svg"))
    is_drawing, plots = path.suffix.lower() == ".svg", Plots()
    plots.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    plots.resize(_SIZE)
    plots.arrange([curve.wanted for curve in curves], theme, 1 if is_drawing else _PNG_SCALE)
    plots.show()
    plots.show_curves(curves, degree, method)
    plots.ci.addLabel(f"Degree {degree} · {method.description}", row=4, col=0, color=theme.muted)
    plots.ci.layout.setRowFixedHeight(4, _CAPTION_HEIGHT)
    for _ in range(2):  # The axes know their widths only after a first painting, and then the layout changes.
        plots.grab()
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    plots.frame_ink()

    def paint_on(device: QPaintDevice) -> None:
        with QPainter(device) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(QRect(0, 0, _SIZE.width(), _SIZE.height()), QColor(theme.surface))
            plots.scene().render(painter, QRectF(plots.rect()), QRectF(plots.rect()))

    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if is_drawing:
        for item in plots.scene().items():
            if hasattr(item, "setExportMode"):  # Markers become shapes instead of small pictures.
                item.setExportMode(True, {"antialias": True})
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setSize(_SIZE)
        drawing.setViewBox(plots.rect())
        drawing.setResolution(plots.logicalDpiX())
        drawing.setTitle("Approximations of one symbol")
        drawing.setDescription(f"Degree {degree}, {method.description}")
        paint_on(drawing)
    else:
        picture = QImage(_SIZE * _PNG_SCALE, QImage.Format.Format_RGB32)
        picture.setDevicePixelRatio(_PNG_SCALE)
        paint_on(picture)
        QImageWriter(buffer, b"png").write(picture)
    plots.close()
    write_atomically(path, bytes(buffer.data().data()))
