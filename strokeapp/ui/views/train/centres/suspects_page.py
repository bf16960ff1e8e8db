"""The Suspects page: samples that lie nearer to another label's centre, and those that are left out."""

from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter

from strokeapp.formats.text import counted
from strokeapp.models.training.membership import Suspect
from strokeapp.ui.state.training.inspector import ModelInspector
from strokeapp.ui.state.training.sample_set import SampleSet
from strokeapp.ui.state.training.trainer import Trainer
from strokeapp.ui.views.train.centres.page import InspectorPage
from strokeapp.ui.widgets import controls, painting, theme
from strokeapp.ui.widgets.painted_list import PaintedList

_PICTURE, _PAD, _LINE, _ACTION = 46, 12, 20, 110


class _Row(NamedTuple):
    samples: SampleSet
    number: int
    suspect: Suspect | None = None
    """None for a sample that is listed only because it is left out."""

    @property
    def key(self) -> str:
        return self.samples.keys[self.number]


class _SuspectList(PaintedList[_Row]):
    toggled = Signal(str)

    def __init__(self, inspector: ModelInspector, trainer: Trainer) -> None:
        super().__init__("Suspects", QSize(300, 72))
        self._inspector, self._trainer = inspector, trainer
        self.setLayoutMode(self.LayoutMode.Batched)
        self.clicked.connect(self._toggle)

    def describe(self, item: _Row) -> str:
        return f"{self._finding(item)}\n{item.samples.sources[item.number]}"

    def paint_item(self, painter: QPainter, item: _Row, row: int, box: QRectF) -> None:
        colours, is_left_out = theme.current(), item.key in self._trainer.record.left_out
        picture = QRectF(box.left() + _PAD, box.center().y() - _PICTURE / 2, _PICTURE, _PICTURE)
        painting.paint_thumbnail(
            painter, item.samples.strokes(item.number), picture, colours.ink if is_left_out else colours.accent, 2
        )
        picture.translate(_PICTURE + _PAD, 0)
        if item.suspect:
            painting.paint_thumbnail(
                painter, self._inspector.table.picture(item.suspect.nearer_centre), picture, colours.centre, 2
            )
        line = QRectF(
            picture.right() + _PAD, box.center().y() - _LINE, box.right() - picture.right() - _PAD - _ACTION, _LINE
        )
        painting.paint_text(painter, self._finding(item), line, colours.muted if is_left_out else colours.text)
        source = painter.fontMetrics().elidedText(
            item.samples.sources[item.number], Qt.TextElideMode.ElideLeft, int(line.width())
        )
        painting.paint_text(painter, source, line.translated(0, _LINE), colours.muted)
        action = box.adjusted(box.width() - _ACTION, 0, -_PAD, 0)
        painting.paint_text(
            painter, "Put back" if is_left_out else "Leave out", action, colours.accent, Qt.AlignmentFlag.AlignRight
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self._toggle(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _toggle(self, index: QModelIndex) -> None:
        self.toggled.emit(self.items[index.row()].key)

    def _finding(self, item: _Row) -> str:
        text = (
            "Left out. " if item.key in self._trainer.record.left_out else ""
        ) + f"Labelled {item.samples.label(item.number)}"
        if suspect := item.suspect:
            rival = self._inspector.table.labels[suspect.nearer_centre]
            text += f", but nearer to {rival}: {suspect.distance:.2f} against {suspect.own_distance:.2f}"
        return text


class SuspectsPage(InspectorPage):
    def __init__(self, inspector: ModelInspector, trainer: Trainer) -> None:
        super().__init__(inspector)
        self._trainer = trainer
        self.summary, self.rows = controls.ElidedLabel(), _SuspectList(inspector, trainer)
        controls.fill(self, controls.column(self.summary, self.rows, stretch=self.rows), margin=0)
        self.rows.toggled.connect(trainer.toggle_left_out)
        trainer.left_out_changed.connect(self.rows.viewport().update)

    def refresh(self) -> None:
        if self.inspector.has_dataset:
            self.inspector.analyse()
        analysis, dataset = self.inspector.samples, self._trainer.summary
        suspects = [_Row(analysis.samples, each.sample, each) for each in analysis.suspects] if analysis else []
        unlisted = self._trainer.record.left_out.difference(row.key for row in suspects)
        keys = enumerate(dataset.samples.keys if dataset and unlisted else ())
        left_out = [_Row(dataset.samples, number) for number, key in keys if dataset and key in unlisted]
        hint = "Every sample lies nearest to a centre of its own label." if analysis else self.inspector.samples_hint
        self.rows.show_items(suspects + left_out, hint)
        advice = "Tap one to leave it out of the next training. Your files do not change."
        self.summary.setText(f"{counted(len(suspects), 'suspect')}. {advice}" if analysis and self.rows.items else "")
