"""A list with one row of small pictures per label."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter

from strokeapp.formats.text import counted
from strokeapp.ui.state.training.jobs import DatasetSummary
from strokeapp.ui.widgets import painting, theme
from strokeapp.ui.widgets.painted_list import PaintedList

_PICTURE, _STEP, _CAPTION = 40, 56, 130


class ThumbnailList(PaintedList[int]):
    """An item is the index of one of the dataset's labels."""

    def __init__(self, name: str) -> None:
        super().__init__(name, QSize(300, 66))
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self._summary: DatasetSummary | None = None

    def show_dataset(self, summary: DatasetSummary | None, hint: str) -> None:
        if summary is None or summary is not self._summary:
            self._summary = summary
            self.show_items(range(len(summary.by_label)) if summary else (), hint)

    def describe(self, item: int) -> str:
        return ", ".join(self._captions(item))

    def paint_item(self, painter: QPainter, item: int, row: int, box: QRectF) -> None:
        assert self._summary is not None
        colours, (label, count) = theme.current(), self._captions(item)
        place = QRectF(box.left() + 10, box.center().y() - _PICTURE / 2, _PICTURE, _PICTURE)
        painting.paint_glyph(painter, label, place, colours.text)
        caption = QRectF(place.right() + 10, place.top(), _CAPTION - 16, _PICTURE / 2)
        painting.paint_text(painter, label, caption, colours.text)
        painting.paint_text(painter, count, caption.translated(0, _PICTURE / 2), colours.muted)
        place.translate(_PICTURE + _CAPTION, 0)
        for index in self._summary.by_label[item][: int((box.right() - place.left()) // _STEP)].tolist():
            painting.paint_thumbnail(painter, self._summary.samples.strokes(index), place, colours.accent)
            place.translate(_STEP, 0)

    def _captions(self, item: int) -> tuple[str, str]:
        assert self._summary is not None
        return self._summary.samples.examples.labels[item], counted(len(self._summary.by_label[item]), "sample")
