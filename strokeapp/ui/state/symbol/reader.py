"""Reading a sketch as one symbol, on a thread that updates the moments while the pen moves."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from threadpoolctl import threadpool_limits

from strokeapp.engine import parameters
from strokeapp.engine.curve import MAX_DEGREE, Curve
from strokeapp.engine.ink import Ink
from strokeapp.engine.moments import PenMoments
from strokeapp.engine.parameters import Parameter
from strokeapp.models.model import Model, Ranking
from strokeapp.models.recognizer import Drawing
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.ink.pen_events import PenEvent
from strokeapp.ui.state.ink.sketch import Sketch, Stroke, ink_of

_CANDIDATES = 80


@dataclass(frozen=True, eq=False)
class SymbolReading:
    revision: int
    ink: Ink
    ranking: Ranking
    curves: Mapping[Parameter, Curve]
    seconds: float
    """The time from pen-up to the ranked list."""


@dataclass(frozen=True, eq=False)
class PartialRanking:
    """The ranking of the ink while a stroke is still being drawn."""

    revision: int
    ranking: Ranking


class SymbolReader(QObject):
    """`reading` is the latest result for the sketch, or None while the sketch is empty."""

    changed = Signal()
    partially_ranked = Signal(PartialRanking)
    """The result of `peek`. It is not emitted if the stroke has ended in the meantime."""
    _read = Signal(SymbolReading)
    _peeked = Signal(PartialRanking)

    def __init__(self, sketch: Sketch, model: Model) -> None:
        super().__init__()
        self.reading: SymbolReading | None = None
        self.moments = PenMoments(MAX_DEGREE)
        self._sketch, self._model = sketch, model
        self._drawing = Drawing(model)
        self._has_new_ink = False
        self._tasks = TaskThread("symbols")
        # The matrices are small, so more BLAS threads would only take a core away from painting.
        self._tasks.put(partial(threadpool_limits, 1))
        self._read.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        self._peeked.connect(self._receive_partial_ranking, Qt.ConnectionType.QueuedConnection)
        sketch.point_added.connect(self._on_point)
        sketch.stroke_ended.connect(self._on_pen_up)
        sketch.replaced.connect(self._on_replaced)

    @property
    def current(self) -> SymbolReading | None:
        """The reading, unless the sketch has changed since."""
        return self.reading if self.reading and self.reading.revision == self._sketch.revision else None

    def use(self, model: Model) -> None:
        self._model = model
        self._sketch.reread()

    def peek(self) -> None:
        """Rank the ink so far, if the open stroke has at least two points and has grown since the last call."""
        stroke = self._sketch.open_stroke
        if stroke and len(stroke.points) > 1 and self._has_new_ink:
            self._has_new_ink = False
            self._tasks.put(partial(self._peek, self._sketch.revision))

    def stop(self) -> None:
        self._tasks.stop()

    def _on_point(self, event: PenEvent) -> None:
        self._has_new_ink = True
        self._tasks.put(partial(self._add, event.x, event.y, event.t))

    def _on_pen_up(self) -> None:
        self._tasks.put(partial(self._pen_up, self._sketch.revision, self._sketch.strokes))

    def _on_replaced(self) -> None:
        self._tasks.put(partial(self._replay, self._sketch.revision, self._sketch.strokes, self._model))
        if not self._sketch.strokes:
            self.reading = None
            self.changed.emit()

    def _receive(self, reading: SymbolReading) -> None:
        if reading.revision == self._sketch.revision:
            self.reading = reading
            self.changed.emit()

    def _receive_partial_ranking(self, partial_ranking: PartialRanking) -> None:
        if partial_ranking.revision == self._sketch.revision:
            self.partially_ranked.emit(partial_ranking)

    # The methods below run on the thread.

    def _add(self, x: float, y: float, t: float | None) -> None:
        self.moments.add(x, y, t)
        self._drawing.add(x, y, t)

    def _peek(self, revision: int) -> None:
        if revision == self._sketch.revision:  # An outdated peek would only delay the next pen-up.
            self._peeked.emit(PartialRanking(revision, self._drawing.peek(_CANDIDATES)))

    def _replay(self, revision: int, strokes: tuple[Stroke, ...], model: Model) -> None:
        self.moments, self._drawing = PenMoments(MAX_DEGREE), Drawing(model)
        for number, stroke in enumerate(strokes):
            if number:
                self._drawing.pen_up(top=1)
            for point in stroke.points:
                self._add(*point)
        if strokes:
            self._pen_up(revision, strokes)

    def _pen_up(self, revision: int, strokes: tuple[Stroke, ...]) -> None:
        started = time.perf_counter()
        ranking = self._drawing.pen_up(_CANDIDATES)
        seconds = time.perf_counter() - started
        ink, streamed = ink_of(strokes), self.moments.snapshot()
        assert ink is not None
        curves = {parameter: Curve(ink, parameter, streamed=streamed) for parameter in parameters.CHOICES}
        self._read.emit(SymbolReading(revision, ink, ranking, curves, seconds))
