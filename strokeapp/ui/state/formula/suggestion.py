"""The formula that is offered when ink drawn as one symbol reads better as several."""

from PySide6.QtCore import QObject, Signal

from strokeapp.models.formula.symbol_or_formula import is_formula
from strokeapp.ui.state.formula.overlay import Overlay
from strokeapp.ui.state.formula.result import Result
from strokeapp.ui.state.worker import Worker

_MOST_STROKES = 400


class Suggestion(QObject):
    """It reads only once the symbol has been ranked, so the matches never wait for it."""

    changed = Signal()

    def __init__(self, worker: Worker, result: Result, overlay: Overlay) -> None:
        super().__init__()
        self.result, self.overlay, self._worker = result, overlay, worker
        self.is_offered = False
        overlay.set_needed(False)
        worker.changed.connect(self._on_ranked)
        result.reader.changed.connect(self._judge)

    @property
    def is_settled(self) -> bool:
        """Whether `is_offered` is the verdict on all the ink."""
        return self._worker.current is not None and (not self._could_be or self.result.reader.current is not None)

    @property
    def _could_be(self) -> bool:
        reading = self._worker.reading
        return reading is not None and 1 < len(reading.ink.stroke_sizes) <= _MOST_STROKES

    def _on_ranked(self) -> None:
        if self._could_be:
            self.result.reader.read()
        else:
            self._judge()

    def _judge(self) -> None:
        reading, formula = self._worker.reading, self.result.formula
        self.is_offered = bool(reading and self._could_be and formula.symbols and is_formula(formula, reading.ranking))
        self.result.proof.show(formula.tree if self.is_offered else [])
        self.overlay.set_needed(self.is_offered)
        self.changed.emit()
