"""The panel beside a page of the Train view: one centre or sample large, and a group of samples under it."""

from collections.abc import Sequence
from pathlib import PurePath

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from strokeapp.engine.arrays import Floats
from strokeapp.ui.state.training.sample_set import SampleSet
from strokeapp.ui.state.training.trainer import Trainer
from strokeapp.ui.widgets import controls, painting, theme
from strokeapp.ui.widgets.painted_list import PaintedList

_WIDTH, _PAD = 290, 14


class _LargePicture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Large picture")
        self.setMinimumHeight(90)
        self.centre: Sequence[Floats] = ()
        self.sample: Sequence[Floats] = ()
        self.hint = ""

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, whole = theme.current(), QRectF(self.rect())
        with QPainter(self) as painter:
            painting.paint_panel(painter, whole, colours.surface, colours.border)
            if not self.centre and not self.sample:
                painting.paint_hint(painter, self.hint, whole, colours.muted)
            # A sample fills the box [−1, 1], and a centre's picture starts at 0 and has size 1.
            extent = np.concatenate(self.centre).max(axis=0) if self.centre else 0
            centre = [2 * stroke - extent for stroke in self.centre]
            layers = [(self.sample, colours.accent, 2.5), (centre, colours.centre, 4)]
            painting.paint_layers(painter, layers, whole.adjusted(_PAD, _PAD, -_PAD, -_PAD))


class _SampleGrid(PaintedList[int]):
    def __init__(self, trainer: Trainer) -> None:
        super().__init__("Samples", QSize(52, 54), as_grid=True)
        self.setLayoutMode(self.LayoutMode.Batched)
        self.samples: SampleSet | None = None
        self._trainer = trainer

    def describe(self, item: int) -> str:
        return f"{self.samples.label(item)}, from {self.samples.sources[item]}" if self.samples else ""

    def paint_item(self, painter: QPainter, item: int, row: int, box: QRectF) -> None:
        if self.samples:
            colours = theme.current()
            colour = colours.border if self.samples.keys[item] in self._trainer.record.left_out else colours.accent
            painting.paint_thumbnail(painter, self.samples.strokes(item), box.adjusted(7, 7, -7, -7), colour)


class InkDetail(QWidget):
    def __init__(self, trainer: Trainer) -> None:
        super().__init__()
        self._trainer = trainer
        self.title, self.picture, self.grid = controls.ElidedLabel("heading"), _LargePicture(), _SampleGrid(trainer)
        self.source = controls.ElidedLabel()
        self.leave_out = controls.button("Leave out", self._toggle, "Leave this sample out of training, or put it back")
        below = controls.row(self.source, controls.compact(self.leave_out), stretch=self.source)
        self.leave_out.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        layout = controls.column(self.title, self.picture, self.grid, below)
        layout.setStretchFactor(self.picture, 5)
        layout.setStretchFactor(self.grid, 4)
        controls.fill(self, layout, margin=0)
        self.setFixedWidth(_WIDTH)
        self.grid.pointed.connect(self._show_sample)
        trainer.left_out_changed.connect(self._show_sample)

    def show_hint(self, hint: str, title: str = "") -> None:
        self.picture.hint = hint
        self.show_ink(title, (), None, ())

    def show_ink(
        self, title: str, centre: Sequence[Floats], samples: SampleSet | None, indices: Sequence[int], hint: str = ""
    ) -> None:
        """With no `centre`, the first sample is shown large. `hint` says why there are no samples."""
        self.title.setText(title)
        self.picture.centre, self.grid.samples = centre, samples
        self.grid.show_items(indices, hint)
        if indices and not centre:
            self.grid.setCurrentIndex(self.grid.model().index(0, 0))

    @property
    def _chosen(self) -> int | None:
        row = self.grid.currentIndex().row()
        return self.grid.items[row] if row >= 0 else None

    def _show_sample(self) -> None:
        samples, index = self.grid.samples, self._chosen
        self.picture.sample, source = (), ""
        if samples and index is not None:
            self.picture.sample, source = samples.strokes(index), samples.sources[index]
            self.leave_out.setText("Put back" if samples.keys[index] in self._trainer.record.left_out else "Leave out")
        self.source.setText(str(PurePath(*PurePath(source).parts[-2:])) if source else "")
        self.source.setToolTip(controls.plain_tip(source) if source else "")
        self.leave_out.setVisible(bool(source))
        self.picture.update()
        self.grid.viewport().update()

    def _toggle(self) -> None:
        if self.grid.samples and (index := self._chosen) is not None:
            self._trainer.toggle_left_out(self.grid.samples.keys[index])
