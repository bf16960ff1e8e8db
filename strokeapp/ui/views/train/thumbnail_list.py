"""A list with one row of small pictures per label."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter

from strokeapp.ui.state.background.job_tasks import ThumbnailRow
from strokeapp.ui.widgets import painting, theme
from strokeapp.ui.widgets.painted_list import PaintedList

_PICTURE, _STEP, _CAPTION = 40, 56, 130


class ThumbnailList(PaintedList[ThumbnailRow]):
    def __init__(self, name: str) -> None:
        super().__init__(name, QSize(300, 66))
        self.setSelectionMode(self.SelectionMode.NoSelection)

    def describe(self, item: ThumbnailRow) -> str:
        return f"{item.label}, {item.caption}"

    def paint_item(self, painter: QPainter, item: ThumbnailRow, row: int, box: QRectF) -> None:
        colours = theme.current()
        place = QRectF(box.left() + 10, box.center().y() - _PICTURE / 2, _PICTURE, _PICTURE)
        painting.paint_glyph(painter, item.label, place, colours.text)
        caption = QRectF(place.right() + 10, place.top(), _CAPTION - 16, _PICTURE / 2)
        painting.paint_text(painter, item.label, caption, colours.text)
        painting.paint_text(painter, item.caption, caption.translated(0, _PICTURE / 2), colours.muted)
        place.translate(_PICTURE + _CAPTION, 0)
        for strokes in item.pictures[: int((box.right() - place.left()) // _STEP)]:
            painting.paint_thumbnail(painter, strokes, place, colours.accent)
            place.translate(_STEP, 0)
