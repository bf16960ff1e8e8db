"""Reading a sketch as a formula, on a thread."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Qt, Signal

from strokeapp.engine.ink import Sample
from strokeapp.errors import StrokeappError
from strokeapp.models.formula import weights
from strokeapp.models.formula.formula import Formula, FormulaSymbol
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.incremental_reader import IncrementalReader, check_stroke_count
from strokeapp.models.formula.strokes.encoding import EncodedStroke, StrokeEncoder, encode_stroke
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.formula import stroke_shapes
from strokeapp.ui.state.hand.learner import HandLearner
from strokeapp.ui.state.ink.pen_events import PenEvent, Phase
from strokeapp.ui.state.ink.sketch import Sketch, SketchSnapshot, Stroke
from strokeapp.ui.state.model_store import ModelStore

_DOUBTFUL_BELOW = 0.6


def is_doubtful(symbol: FormulaSymbol) -> bool:
    return min(symbol.score, symbol.place_score) < _DOUBTFUL_BELOW


@dataclass(frozen=True, eq=False)
class FormulaReading:
    snapshot: SketchSnapshot
    formula: Formula
    problem: str = ""
    """Why the ink could not be read."""

    def strokes_of(self, symbol: FormulaSymbol) -> tuple[Stroke, ...]:
        return tuple(self.snapshot.strokes[index] for index in symbol.strokes)

    def strokes_of_line(self, line: int) -> tuple[Stroke, ...]:
        """In the order written, and with the stray strokes that lie nearest to this line."""
        return self._strokes_by_line[line]

    @cached_property
    def _strokes_by_line(self) -> list[tuple[Stroke, ...]]:
        lines = [[s for symbol in line.symbols for s in self.strokes_of(symbol)] for line in self.formula.lines]
        for stray in self.snapshot.strays:
            distances = [stroke_shapes.distance(line, [stray]) for line in lines]
            lines[distances.index(min(distances))].append(stray)
        return [tuple(self.snapshot.strokes[index] for index in self.snapshot.indices_of(line)) for line in lines]


_NOTHING = FormulaReading(SketchSnapshot(), Formula())


class FormulaReader(QObject):
    """`reading` is the latest result. The weights are loaded on the thread when first needed.

    A page is not read here. Its own reader passes on the chosen formula, through `show_part`.
    """

    changed = Signal()
    _read = Signal(FormulaReading)

    def __init__(self, sketch: Sketch, model_store: ModelStore, learner: HandLearner, tasks: TaskThread) -> None:
        super().__init__()
        self.reading = _NOTHING
        self._sketch, self._model_store, self._tasks = sketch, model_store, tasks
        self._learner = learner
        self._wanted = SketchSnapshot()
        self._part: SketchSnapshot | None = None
        self._kept_revision: int | None = None
        self._encoded_strokes: WeakKeyDictionary[Stroke, EncodedStroke] = WeakKeyDictionary()
        self._live: StrokeEncoder | None = None
        self._reader: IncrementalReader | None = None
        self._reader_taught: Sequence[Sample] = ()
        self._read.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    @property
    def ink(self) -> SketchSnapshot | None:
        """The formula's ink: the whole sketch, or a part of a page. None while that part is not known yet."""
        snapshot = self._sketch.snapshot
        return self._part if snapshot.is_page else snapshot

    @property
    def strokes(self) -> tuple[Stroke, ...]:
        return ink.strokes if (ink := self.ink) else ()

    @property
    def strays(self) -> tuple[Stroke, ...]:
        return ink.strays if (ink := self.ink) else ()

    @property
    def current(self) -> FormulaReading | None:
        """The reading, unless the finished strokes or the corrections have changed since."""
        return self.reading if self.reading.snapshot == self.ink else None

    def follow_pen(self) -> None:
        """Encode each stroke while it is drawn, and read the sketch after every change."""
        self._sketch.point_added.connect(self._on_point)
        self._sketch.stroke_ended.connect(lambda: self._tasks.put(partial(self._finish, self._sketch.strokes[-1])))
        self._sketch.changed.connect(self.read)
        self._model_store.changed.connect(self.read)
        self._learner.hand_changed.connect(self._on_hand_changed)

    def prepare(self) -> None:
        """Load the weights now, so that the first pen-up does not wait for them."""
        self._tasks.put(partial(self._read_snapshot, None, self._model_store.taught, self._learner.contents.hand))

    def read(self) -> None:
        self._wanted = snapshot = self._sketch.snapshot
        if snapshot.is_page:
            return
        if snapshot.strokes:
            self._tasks.put(
                partial(self._read_snapshot, snapshot, self._model_store.taught, self._learner.contents.hand)
            )
        else:
            self._receive(FormulaReading(snapshot, Formula()))

    def show_part(self, part: SketchSnapshot | None, reading: FormulaReading | None = None) -> None:
        """Take a part of the page for the formula. Until it is read, the old reading stays only if it shares ink."""
        is_new_part, self._part = part != self._part, part
        if reading is None:
            is_edit = part is not None and part.overlaps(self.reading.snapshot)
            reading = self.reading if is_edit else _NOTHING
        if is_new_part or reading is not self.reading:
            self.reading = reading
            self.changed.emit()

    def keep_reading(self) -> None:
        """Do not read this ink again when the hand changes. Having learned from it, the hand would hide its doubts."""
        self._kept_revision = self._sketch.revision

    def _on_hand_changed(self) -> None:
        if self._sketch.revision != self._kept_revision:
            self.read()

    def _on_point(self, event: PenEvent) -> None:
        self._tasks.put(partial(self._add, event))

    def _receive(self, reading: FormulaReading) -> None:
        if reading.snapshot == self._sketch.snapshot:
            self.reading = reading
            self.changed.emit()

    # The methods below run on the thread.

    def _add(self, event: PenEvent) -> None:
        if event.phase is Phase.DOWN:
            self._live = StrokeEncoder(event.x, event.y)
        elif self._live:
            self._live.add(event.x, event.y)

    def _finish(self, stroke: Stroke) -> None:
        if self._live:
            self._encoded_strokes[stroke], self._live = self._live.finish(), None

    def _read_snapshot(self, snapshot: SketchSnapshot | None, taught: Sequence[Sample], hand: Hand | None) -> None:
        if snapshot is not None and snapshot is not self._wanted:
            return
        try:
            if self._reader is None or self._reader_taught is not taught:
                self._reader = IncrementalReader(weights.bundled().taught_with(taught))
                self._reader_taught = taught
            if self._reader.chunk_reader.hand is not hand:
                self._reader = IncrementalReader(self._reader.chunk_reader.model, hand)
            if snapshot is not None:
                check_stroke_count(len(snapshot.strokes))
                formula = self._reader.read(list(map(self._encoded, snapshot.strokes)), snapshot.corrections)
                self._read.emit(FormulaReading(snapshot, formula))
        except StrokeappError as error:
            self._read.emit(FormulaReading(snapshot or SketchSnapshot(), Formula(), str(error)))

    def _encoded(self, stroke: Stroke) -> EncodedStroke:
        if stroke not in self._encoded_strokes:
            self._encoded_strokes[stroke] = encode_stroke(stroke.points)
        return self._encoded_strokes[stroke]
