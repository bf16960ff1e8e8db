"""LaTeX that the user types for the ink. It is aligned on a thread, and becomes corrections."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from PySide6.QtCore import QObject, Qt, Signal

from strokeapp.engine.ink import Sample
from strokeapp.errors import LatexError, StrokeappError
from strokeapp.models.formula import weights
from strokeapp.models.formula.alignment.aligner import align
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.corrections import renumbered
from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.notation.typed_latex import read_latex
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.formula.reader import FormulaReading
from strokeapp.ui.state.hand.accepted_formula import AcceptedFormula
from strokeapp.ui.state.hand.learner import HandLearner
from strokeapp.ui.state.ink.sketch import Sketch, SketchSnapshot, Stroke
from strokeapp.ui.state.messages import Messages
from strokeapp.ui.state.model_store import ModelStore


@dataclass(frozen=True, eq=False)
class TypedLatex:
    text: str
    ink: SketchSnapshot
    """The strokes that it was typed for, and their corrections. It is in force for as long as neither changes."""
    problem: str = ""
    """Why it could not be aligned."""

    @cached_property
    def formula(self) -> Formula:
        """What the text says, with no symbols. It is empty if the text does not parse."""
        try:
            return Formula(read_latex(self.text))
        except LatexError:
            return Formula()


class TypedCorrections(QObject):
    changed = Signal()
    _aligned = Signal(object)

    def __init__(
        self, sketch: Sketch, model_store: ModelStore, learner: HandLearner, messages: Messages, tasks: TaskThread
    ) -> None:
        super().__init__()
        self.sketch, self._model_store, self._learner = sketch, model_store, learner
        self._messages, self._tasks = messages, tasks
        self._entries: tuple[TypedLatex, ...] = ()
        self._unapplied = 0
        self._waiting: list[TypedLatex] = []
        sketch.history.track(lambda: self._entries, self._undo_or_redo)
        self._aligned.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        sketch.changed.connect(self._apply_waiting, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._unapplied > 0

    @property
    def in_force(self) -> list[TypedLatex]:
        """Oldest first. Each line, and each formula of a page, can have its own."""
        if not self._entries:
            return []
        snapshot, strokes = self.sketch.snapshot, set(self.sketch.strokes)
        latest = {entry.ink: entry for entry in self._entries if strokes.issuperset(entry.ink.strokes)}
        return [entry for ink, entry in latest.items() if snapshot.subset(snapshot.indices_of(ink.strokes)) == ink]

    def typed_for(self, strokes: tuple[Stroke, ...]) -> TypedLatex | None:
        """What the user typed for exactly this ink."""
        return next((typed for typed in self.in_force if typed.ink.strokes == strokes), None)

    def lines_to_learn(self, reading: FormulaReading, formula: Formula) -> list[AcceptedFormula]:
        """Each line alone, so that correcting one later replaces no other. Lines known to be misread are left out."""
        misread = {stroke for typed in self.in_force if typed.problem for stroke in typed.ink.strokes}
        return [
            AcceptedFormula(reading.snapshot, line)
            for line in formula.lines or [formula]
            if line.symbols and all(misread.isdisjoint(reading.strokes_of(symbol)) for symbol in line.symbols)
        ]

    def submit(self, text: str, strokes: Sequence[Stroke]) -> None:
        self._unapplied += 1
        taught, hand = self._model_store.taught, self._learner.contents.hand
        self._tasks.put(partial(self._align, text, tuple(strokes), taught, hand))
        self.changed.emit()

    def restore(self, entries: Sequence[TypedLatex]) -> None:
        """Put back what was typed before a restart. It has taught already."""
        self._entries = tuple(entries)
        self.changed.emit()

    def _receive(self, entry: TypedLatex) -> None:
        self._waiting.append(entry)
        self._apply_waiting()

    def _apply_waiting(self) -> None:
        # An edit would cancel the stroke in progress.
        while self._waiting and self.sketch.open_stroke is None:
            self._apply(self._waiting.pop(0))
            self._unapplied -= 1
            self.changed.emit()

    def _apply(self, entry: TypedLatex) -> None:
        sketch, snapshot = self.sketch, self.sketch.snapshot
        indices = snapshot.indices_of(entry.ink.strokes)
        if len(indices) < len(entry.ink.strokes):
            self._messages.warn(f"The ink has changed, so this was not applied: {entry.text}")
            return
        if entry.problem:
            sketch.history.record()
            entry = TypedLatex(entry.text, snapshot.subset(indices), entry.problem)
            self._messages.warn("The LaTeX is copied as typed, and nothing is learned from it")
        else:
            others = [old for old in snapshot.corrections if old.strokes.isdisjoint(indices)]
            new = renumbered(entry.ink.corrections, dict(enumerate(indices)))
            sketch.edit(snapshot._replace(corrections=(*others, *new)))
            has_strays = any(correction.is_stray for correction in new)
            self._messages.tell(
                "Corrected. Pale strokes are left out until you tap them" if has_strays else "Corrected"
            )
        self._entries += (entry,)
        self._teach(entry)

    def _teach(self, entry: TypedLatex) -> None:
        # Text that does not align still says that the reading was wrong, so what that taught must go.
        self._learner.accept(entry.ink.strokes, [] if entry.problem else [AcceptedFormula(entry.ink)])

    def _undo_or_redo(self, entries: tuple[TypedLatex, ...]) -> None:
        undone, redone = self._entries[len(entries) :], entries[len(self._entries) :]
        self._entries = entries
        for entry in undone:
            self._learner.accept(entry.ink.strokes, [])
        for entry in redone or [entry for entry in self.in_force if entry.ink.strokes == undone[0].ink.strokes]:
            self._teach(entry)
        self.changed.emit()

    def _align(self, text: str, strokes: tuple[Stroke, ...], taught: Sequence[Sample], hand: Hand | None) -> None:
        """This runs on the thread. It always answers, because copying waits for the answer."""
        result = TypedLatex(text, SketchSnapshot(strokes), "it could not be aligned")
        try:
            reader = ChunkReader(weights.bundled().taught_with(taught), hand)
            corrections = align([encode_stroke(stroke.points) for stroke in strokes], text, reader)
            result = TypedLatex(text, SketchSnapshot(strokes, corrections))
        except StrokeappError as error:
            result = TypedLatex(text, SketchSnapshot(strokes), str(error))
        finally:
            self._aligned.emit(result)
