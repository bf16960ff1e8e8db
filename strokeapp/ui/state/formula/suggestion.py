"""The formula that is offered when ink drawn as one symbol reads better as several."""

from PySide6.QtCore import QObject, Signal

from strokeapp.models.formula.symbol_or_formula import is_formula
from strokeapp.ui.state.formula.series_overlay import SeriesOverlay
from strokeapp.ui.state.formula.shown_formula import ShownFormula
from strokeapp.ui.state.symbol.reader import SymbolReader

_MOST_STROKES = 400


class FormulaSuggestion(QObject):
    """The formula is read only after the symbol has been ranked, so that the matches never wait for it."""

    changed = Signal()

    def __init__(self, symbol_reader: SymbolReader, shown: ShownFormula, overlay: SeriesOverlay) -> None:
        super().__init__()
        self.shown, self.overlay, self._symbol_reader = shown, overlay, symbol_reader
        self.is_offered = False
        overlay.set_needed(False)
        symbol_reader.changed.connect(self._on_ranked)
        shown.typing.changed.connect(self._on_ranked)
        shown.reader.changed.connect(self._decide)

    @property
    def is_settled(self) -> bool:
        """Whether `is_offered` is up to date with all the ink."""
        is_read = not self._could_be or self.shown.reader.current is not None
        return self._symbol_reader.current is not None and is_read and not self.shown.typing.is_busy

    @property
    def _is_corrected(self) -> bool:
        """LaTeX that was typed for the ink makes it a formula, even of one stroke."""
        return bool(self.shown.typing.sketch.corrections or self.shown.typed)

    @property
    def _could_be(self) -> bool:
        reading = self._symbol_reader.reading
        return reading is not None and (self._is_corrected or 1 < len(reading.ink.stroke_sizes) <= _MOST_STROKES)

    def _on_ranked(self) -> None:
        if self._could_be:
            self.shown.reader.read()
        else:
            self._decide()

    def _decide(self) -> None:
        reading, formula = self._symbol_reader.reading, self.shown.formula
        reads_better = reading and formula.symbols and is_formula(formula, reading.ranking)
        self.is_offered = self._could_be and bool(self._is_corrected or reads_better)
        self.shown.preview.show(self.shown.result.tree if self.is_offered else [])
        self.overlay.set_needed(self.is_offered)
        self.changed.emit()
