"""A synthetic page whose rows are its regions, and a driver for the Formula view while it shows one."""

from collections import defaultdict
from pathlib import Path

from PySide6.QtCore import QPoint, QRectF

from strokeapp.engine.ink import Ink, Sample
from strokeapp.models.formula.page.regions import region_of
from tests.ui import formulas

ROW_HEIGHT = 150
KINDS_BY_ROW = ("formula", "text", "formula", "mark")
"""Further rows are formulas."""
FIRST, PROSE, SECOND = formulas.row("2+3", top=40), formulas.row("7+2", top=190), formulas.row("7=0", top=340)
UNDERLINE = [[[60, 455], [280, 457]]]
STROKES = FIRST + PROSE + SECOND + UNDERLINE


def sample(strokes=STROKES, number=1):
    return Sample(Ink.from_strokes(strokes), is_page=True, page=number)


def segmented_by_row(strokes):
    rows = defaultdict(list)
    for index, stroke in enumerate(strokes):
        rows[int(stroke.low[1] // ROW_HEIGHT)].append(index)
    kinds = dict(enumerate(KINDS_BY_ROW))
    return [region_of(kinds.get(row, "formula"), rows[row], strokes) for row in sorted(rows)]


class PageDriver(formulas.FormulaViewDriver):
    def __init__(self, window, qtbot):
        super().__init__(window, qtbot)
        self.page, self.canvas = window.workspace.page, window.formula.canvas

    def open(self, *samples):
        self.state.opened.show(Path("notes.xopp"), samples)

    def wait_for_page(self):
        self.wait(lambda: self.page.is_shown and self.page.reading.is_finished)

    @property
    def listed(self):
        self.wait_for_page()
        listing = self.view.formula_list.formulas
        return list(map(listing.describe, listing.items))

    @property
    def kinds(self):
        return [region.kind for region in self.page.reading.regions]

    def box(self, start, stop):
        """The box of these strokes, in the canvas's pixels."""
        return self.canvas.box_of(self.state.sketch.strokes[start:stop])

    def tap(self, start, stop):
        self.pen.write([[self.box(start, stop).center().toTuple()]])

    def loop(self, start, stop):
        box = self.box(start, stop)
        corners = box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft()
        self.pen.write([[corner.toTuple() for corner in corners]])

    @property
    def is_chosen_in_view(self):
        return QRectF(self.canvas.rect()).contains(self.canvas.frame_of(self.page.choice.region))

    @property
    def is_ink_covered(self):
        """Whether the alternatives lie over the visible part of any stroke's box."""
        popup = self.view.alternatives.geometry().translated(-self.canvas.mapTo(self.view, QPoint()))
        boxes = (self.canvas.box_of([stroke]).adjusted(6, 6, -5, -5) for stroke in self.state.sketch.strokes)
        return any(box.intersects(QRectF(popup & self.canvas.rect())) for box in boxes)
