"""All the state behind the Formula view."""

from PySide6.QtCore import QObject, Signal

from strokeapp.engine.ink import Sample
from strokeapp.ui.state.formula.overlay import Overlay
from strokeapp.ui.state.formula.result import Result
from strokeapp.ui.state.formula.selection import Selection
from strokeapp.ui.state.opened import OpenedFile
from strokeapp.ui.state.sketch import Sketch, Stroke


class Desk(QObject):
    loaded = Signal()
    """Ink has come from elsewhere, and should be seen."""

    def __init__(self, sketch: Sketch, result: Result, overlay: Overlay) -> None:
        super().__init__()
        self.sketch, self.result, self.overlay, self.reader = sketch, result, overlay, result.reader
        self.opened = OpenedFile(sketch)
        self.selection = Selection(sketch, self.reader)
        self._written: Stroke | None = None
        self.reader.follow_pen()
        result.changed.connect(lambda: result.proof.show(result.formula.tree))
        sketch.stroke_ended.connect(self._on_stroke_ended)
        self.reader.changed.connect(self._follow_writing)
        self.selection.changed.connect(self._follow_selection)
        self.opened.loaded.connect(self._start_on)

    def open(self, sample: Sample) -> None:
        """One that is from no file. Undo brings back what was on the sheet."""
        self.sketch.load(sample.ink, sample.corrections)
        self._start_on(sample)

    def _start_on(self, sample: Sample) -> None:
        self.result.show_line(0 if sample.is_page else None)
        self.loaded.emit()

    def _on_stroke_ended(self) -> None:
        self._written = self.sketch.strokes[-1]

    def _follow_writing(self) -> None:
        if self._written:
            self.result.follow(self._written)
        if not self.sketch.strokes:
            self.result.show_line(None)
        self._written = None

    def _follow_selection(self) -> None:
        if self.selection.strokes:
            self.result.follow(self.selection.strokes[0])
