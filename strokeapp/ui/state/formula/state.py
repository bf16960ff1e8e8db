"""All the state behind the Formula view."""

from PySide6.QtCore import QObject, Signal

from strokeapp.engine.ink import Sample
from strokeapp.ui.state.formula.selection import Selection
from strokeapp.ui.state.formula.series_overlay import SeriesOverlay
from strokeapp.ui.state.formula.shown_formula import ShownFormula
from strokeapp.ui.state.ink.opened_file import OpenedFile
from strokeapp.ui.state.ink.sketch import Sketch, SketchSnapshot, Stroke, snapshot_of_sample


class FormulaState(QObject):
    loaded = Signal()
    """Ink was loaded from a file or another view, so the Formula view should be shown."""

    def __init__(self, sketch: Sketch, shown: ShownFormula, overlay: SeriesOverlay) -> None:
        super().__init__()
        self.sketch, self.shown, self.overlay, self.reader = sketch, shown, overlay, shown.reader
        self.opened = OpenedFile(sketch, keeps_edits=True)
        self.selection = Selection(sketch, self.reader)
        self._written: Stroke | None = None
        self.reader.follow_pen()
        shown.changed.connect(lambda: shown.preview.show(shown.result.tree))
        sketch.stroke_ended.connect(self._on_stroke_ended)
        self.reader.changed.connect(self._follow_writing)
        self.selection.changed.connect(self._follow_selection)
        self.opened.loaded.connect(self._on_loaded)

    def open(self, sample: Sample) -> None:
        self.show(snapshot_of_sample(sample))

    def show(self, ink: SketchSnapshot) -> None:
        """Load ink that belongs to no file. Undo brings back the previous ink."""
        self.sketch.edit(ink)
        self._on_loaded()

    def _on_loaded(self) -> None:
        self.shown.show_line(None)
        self.loaded.emit()

    def _on_stroke_ended(self) -> None:
        self._written = self.sketch.strokes[-1]

    def _follow_writing(self) -> None:
        if self._written:
            self.shown.follow(self._written)
        if not self.sketch.strokes:
            self.shown.show_line(None)
        self._written = None

    def _follow_selection(self) -> None:
        if self.selection.strokes:
            self.shown.follow(self.selection.strokes[0])
