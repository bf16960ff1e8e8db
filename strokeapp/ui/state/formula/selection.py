"""The selected strokes, and the corrections that can be made to them."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from strokeapp.engine.ink import Correction, Place
from strokeapp.models.formula.context.vocabulary import SPELLINGS
from strokeapp.models.formula.formula import FormulaSymbol
from strokeapp.ui.state.formula import stroke_shapes
from strokeapp.ui.state.formula.reader import FormulaReader
from strokeapp.ui.state.ink.sketch import Sketch, Stroke, box_contains


class Selection(QObject):
    changed = Signal()

    def __init__(self, sketch: Sketch, reader: FormulaReader) -> None:
        super().__init__()
        self._sketch, self._reader = sketch, reader
        self.strokes: tuple[Stroke, ...] = ()
        """The selected strokes, in the order written."""
        self.relabelled: tuple[tuple[Stroke, ...], str] | None = None
        """The strokes and label of the last relabelled symbol, while that correction is in force."""
        self._cursor: Stroke | None = None
        sketch.changed.connect(self._drop_what_is_gone)
        reader.changed.connect(self.changed)

    @property
    def symbol(self) -> FormulaSymbol | None:
        """The selected symbol, if the selection is exactly one symbol's strokes."""
        reading, chosen = self._reader.reading, set(self.strokes)
        symbols = reading.formula.symbols if chosen else ()
        return next((symbol for symbol in symbols if set(reading.strokes_of(symbol)) == chosen), None)

    def choose(self, strokes: Iterable[Stroke], extend: bool = False) -> None:
        new = list(strokes)
        wanted = {*new, *(self.strokes if extend else ())}
        self._cursor = new[-1] if new else self._cursor
        chosen = tuple(stroke for stroke in self._sketch.strokes if stroke in wanted)
        if chosen != self.strokes:
            self.strokes = chosen
            self.changed.emit()

    def clear(self) -> None:
        self.choose(())

    def symbol_near(self, x: float, y: float, reach: float) -> tuple[Stroke, ...]:
        """Return the strokes of the nearest symbol that is within reach of the point, or that surrounds it."""
        groups = self._groups()
        candidates = [group for group in groups if any(stroke.passes_within(reach, x, y) for stroke in group)]
        if not candidates:
            candidates = [group for group in groups if any(box_contains(stroke.corners, x, y) for stroke in group)]
        point = [Stroke([(x, y, None)])]
        return min(candidates, key=lambda group: stroke_shapes.distance(group, point), default=())

    def step(self, by: int, extend: bool = False) -> None:
        """Select the next or previous symbol in reading order, counting from the last one selected."""
        if groups := self._groups():
            outside = -1 if by > 0 else 0  # With no cursor, the step arrives at the first or the last symbol.
            start = next((index for index, group in enumerate(groups) if self._cursor in group), outside)
            self.choose(groups[(start + by) % len(groups)], extend)

    def relabel(self, label: str) -> None:
        self.relabelled, strokes = (self.strokes, label), self.strokes
        self._sketch.correct(self._correction(strokes, label))
        self.clear()

    def place(self, place: Place) -> None:
        # A word such as sin is read letter by letter, so the whole group needs an explicit label.
        label = symbol.label if (symbol := self.symbol) and symbol.label in SPELLINGS else None
        self._sketch.correct(self._correction(self.strokes, label, place))

    def join(self) -> None:
        """Make the strokes one symbol. If they already are one, join it to its nearest neighbour."""
        others = [group for group in self._groups() if not set(group) & set(self.strokes)]
        if self.symbol and others:
            self.choose(min(others, key=lambda group: stroke_shapes.distance(group, self.strokes)), extend=True)
        self._sketch.correct(self._correction(self.strokes))

    def split(self) -> None:
        parts = stroke_shapes.parts(self.strokes)
        self._sketch.correct(*map(self._correction, parts))
        self.choose(parts[0])

    def erase(self) -> None:
        self._sketch.erase(self.strokes)

    def move(self, dx: float, dy: float) -> None:
        indices = self._indices(self.strokes)
        self._sketch.move(self.strokes, dx, dy)
        self.choose(self._sketch.strokes[index] for index in indices)

    def forget_relabelled(self) -> None:
        self.relabelled = None
        self.changed.emit()

    def _groups(self) -> list[tuple[Stroke, ...]]:
        return list(map(self._reader.reading.strokes_of, self._reader.reading.formula.symbols))

    def _indices(self, strokes: Iterable[Stroke]) -> frozenset[int]:
        return frozenset(self._sketch.snapshot.indices_of(strokes))

    def _correction(self, strokes: Iterable[Stroke], label: str | None = None, at: Place | None = None) -> Correction:
        return Correction(self._indices(strokes), label, at)

    def _drop_what_is_gone(self) -> None:
        if self.relabelled:
            strokes, label = self.relabelled
            indices = self._indices(strokes)
            if not any(each.strokes == indices and each.label == label for each in self._sketch.corrections):
                self.forget_relabelled()
        self.choose((), extend=True)  # This keeps only the strokes that are still in the sketch.
