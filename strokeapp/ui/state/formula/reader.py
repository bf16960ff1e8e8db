"""Reading a sketch as a formula, on a thread."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Qt, Signal

from strokeapp.engine.ink import Sample
from strokeapp.errors import StrokeappError
from strokeapp.models.formula import weights
from strokeapp.models.formula.formula import Formula, FormulaSymbol
from strokeapp.models.formula.incremental_reader import IncrementalReader, check_stroke_count
from strokeapp.models.formula.strokes.encoding import EncodedStroke, StrokeEncoder, encode_stroke
from strokeapp.ui.state.background.thread import TaskThread
from strokeapp.ui.state.events import PenEvent, Phase
from strokeapp.ui.state.library import Library
from strokeapp.ui.state.sketch import Draft, Sketch, Stroke

_DOUBT = 0.6


def is_doubtful(symbol: FormulaSymbol) -> bool:
    return min(symbol.score, symbol.place_score) < _DOUBT


@dataclass(frozen=True, eq=False)
class FormulaReading:
    draft: Draft
    formula: Formula
    problem: str = ""
    """Why the ink could not be read."""

    def strokes_of(self, symbol: FormulaSymbol) -> tuple[Stroke, ...]:
        return tuple(self.draft.strokes[index] for index in symbol.strokes)


class FormulaReader(QObject):
    """`reading` is the latest result. The weights load on the thread, when first needed."""

    changed = Signal()
    _read = Signal(FormulaReading)

    def __init__(self, sketch: Sketch, library: Library, tasks: TaskThread) -> None:
        super().__init__()
        self.reading = FormulaReading(Draft(), Formula())
        self._sketch, self._library, self._tasks = sketch, library, tasks
        self._wanted = Draft()
        self._traces: WeakKeyDictionary[Stroke, EncodedStroke] = WeakKeyDictionary()
        self._live: StrokeEncoder | None = None
        self._page: tuple[Sequence[Sample], IncrementalReader] | None = None
        self._read.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    @property
    def current(self) -> FormulaReading | None:
        """The reading, unless the finished strokes or the corrections have changed since."""
        return self.reading if self.reading.draft == self._sketch.draft else None

    def follow_pen(self) -> None:
        """Stream each stroke as it is drawn, and read after every change."""
        self._sketch.point_added.connect(self._on_point)
        self._sketch.stroke_ended.connect(lambda: self._tasks.put(partial(self._finish, self._sketch.strokes[-1])))
        self._sketch.changed.connect(self.read)
        self._library.changed.connect(self.read)

    def prepare(self) -> None:
        """So that the first pen-up need not wait for the weights."""
        self._tasks.put(partial(self._read_draft, None, self._library.taught))

    def read(self) -> None:
        self._wanted = draft = self._sketch.draft
        if draft.strokes:
            self._tasks.put(partial(self._read_draft, draft, self._library.taught))
        else:
            self._receive(FormulaReading(draft, Formula()))

    def _on_point(self, event: PenEvent) -> None:
        self._tasks.put(partial(self._add, event))

    def _receive(self, reading: FormulaReading) -> None:
        if reading.draft == self._sketch.draft:
            self.reading = reading
            self.changed.emit()

    # All below runs on the thread.

    def _add(self, event: PenEvent) -> None:
        if event.phase is Phase.DOWN:
            self._live = StrokeEncoder(event.x, event.y)
        elif self._live:
            self._live.add(event.x, event.y)

    def _finish(self, stroke: Stroke) -> None:
        if self._live:
            self._traces[stroke], self._live = self._live.finish(), None

    def _read_draft(self, draft: Draft | None, taught: Sequence[Sample]) -> None:
        if draft is not None and draft is not self._wanted:
            return
        try:
            if self._page is None or self._page[0] is not taught:
                self._page = taught, IncrementalReader(weights.bundled().taught_with(taught))
            if draft is not None:
                check_stroke_count(len(draft.strokes))
                formula = self._page[1].read(list(map(self._trace_of, draft.strokes)), draft.corrections)
                self._read.emit(FormulaReading(draft, formula))
        except StrokeappError as error:
            self._read.emit(FormulaReading(draft or Draft(), Formula(), str(error)))

    def _trace_of(self, stroke: Stroke) -> EncodedStroke:
        if stroke not in self._traces:
            self._traces[stroke] = encode_stroke(stroke.points)
        return self._traces[stroke]
