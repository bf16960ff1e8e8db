"""All the state that a page adds to the Formula view."""

from PySide6.QtCore import QObject, Signal

from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.ink.sketch import Stroke
from strokeapp.ui.state.page.all_formulas import AllFormulas
from strokeapp.ui.state.page.choice import PageChoice
from strokeapp.ui.state.page.reader import PageReading, SketchPageReader


class PageState(QObject):
    toggled = Signal()
    """The sketch has come to hold a page, or has ceased to."""

    def __init__(self, formula: FormulaState, reader: SketchPageReader, formulas: AllFormulas) -> None:
        super().__init__()
        self.reader, self.formulas, self._formula = reader, formulas, formula
        self.is_shown = False
        reader.changed.connect(self._on_reading)
        self.choice = PageChoice(formula, reader)

    @property
    def reading(self) -> PageReading:
        return self.reader.reading

    @property
    def strokes_read(self) -> set[Stroke]:
        """The strokes of the formulas and of the loop, without the stray ones."""
        regions = [region for region in (*self.reading.formulas, self.choice.region) if region and region.is_read]
        return {stroke for region in regions for stroke in region.ink.strokes}.difference(self.reading.snapshot.strays)

    def read_as_page(self, is_page: bool) -> None:
        """Take the sketch's ink for a page, or all of it for mathematics."""
        sketch = self._formula.sketch
        if sketch.strokes and is_page != self.is_shown:
            self._formula.selection.clear()
            sketch.edit(sketch.snapshot._replace(regions=() if is_page else None))

    def _on_reading(self) -> None:
        if self.reading.snapshot.is_page != self.is_shown:
            self.is_shown = not self.is_shown
            self.toggled.emit()
