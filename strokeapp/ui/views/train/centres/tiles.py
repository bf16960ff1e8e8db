"""A centre as a tile with its label and members, and a sheet of such tiles as a file."""

import math
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter

from strokeapp.formats.detect import CENTRE_SHEET_TITLE
from strokeapp.formats.text import counted
from strokeapp.models.centres.explanation import CentreTable
from strokeapp.ui.widgets import painting
from strokeapp.ui.widgets.picture_file import save_picture
from strokeapp.ui.widgets.theme import LIGHT, Theme

TILE = QSize(112, 122)
_LINE, _PAD, _GAP = 17, 10, 6
_MAX_SCALE, _MAX_PIXELS = 2.0, 30e6
_CENTRED = Qt.AlignmentFlag.AlignHCenter


def paint_tile(painter: QPainter, table: CentreTable, index: int, box: QRectF, colours: Theme) -> None:
    picture, label = box.adjusted(_PAD, _PAD, -_PAD, -2 * _LINE - _PAD), table.labels[index]
    if strokes := table.picture(index):
        painting.paint_thumbnail(painter, strokes, picture, colours.centre, 2.2)
    else:
        painting.paint_glyph(painter, label, picture, colours.muted)
    line = QRectF(box.left() + 3, box.bottom() - 2 * _LINE - 3, box.width() - 6, _LINE)
    painting.paint_text(painter, label, line, colours.text, _CENTRED)
    painting.paint_text(painter, table.describe_members(index), line.translated(0, _LINE), colours.muted, _CENTRED)


def save_sheet(table: CentreTable, indices: Sequence[int], path: Path) -> None:
    columns = min(len(indices), max(10, math.ceil(math.sqrt(len(indices)))))
    size = QSize(columns * TILE.width() + _GAP, math.ceil(len(indices) / columns) * TILE.height() + _GAP)

    def paint(painter: QPainter) -> None:
        for place, index in enumerate(indices):
            row, column = divmod(place, columns)
            cell = QRectF(column * TILE.width(), row * TILE.height(), TILE.width(), TILE.height())
            box = cell.adjusted(_GAP, _GAP, 0, 0)
            painting.paint_panel(painter, box, LIGHT.surface, LIGHT.border)
            paint_tile(painter, table, index, box, LIGHT)

    scale = min(_MAX_SCALE, math.sqrt(_MAX_PIXELS / (size.width() * size.height())))
    save_picture(path, size, scale, LIGHT.window, (CENTRE_SHEET_TITLE, counted(len(indices), "centre")), paint)
