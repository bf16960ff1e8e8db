"""Saving the comparison as a PNG or SVG file. Its size does not depend on the window's."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication

from strokeapp.engine.curve import Curve, Method
from strokeapp.formats.detect import COMPARISON_TITLE
from strokeapp.storage import check_suffix
from strokeapp.ui.views.compare.plots import Plots
from strokeapp.ui.widgets.picture_file import is_svg, save_picture
from strokeapp.ui.widgets.theme import Theme

_SIZE = QSize(1100, 720)
_CAPTION_HEIGHT = 30
_PNG_SCALE = 2


def save_plots(curves: Sequence[Curve], degree: int, method: Method, theme: Theme, path: Path) -> None:
    check_suffix(path, (".png", ".svg"))
    is_drawing, plots = is_svg(path), Plots()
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

    def paint(painter: QPainter) -> None:
        plots.scene().render(painter, QRectF(plots.rect()), QRectF(plots.rect()))

    for item in plots.scene().items() if is_drawing else ():
        if hasattr(item, "setExportMode"):  # Markers become shapes instead of small pictures.
            item.setExportMode(True, {"antialias": True})
    with closing(plots):
        titles = COMPARISON_TITLE, f"Degree {degree}, {method.description}"
        save_picture(path, _SIZE, _PNG_SCALE, theme.surface, titles, paint)
