"""The drawing's distances to the centres, and the centre that is laid over it."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from strokeapp.engine.arrays import Floats
from strokeapp.engine.batch import Batch
from strokeapp.models.centres.explanation import CentreTable, Explanation
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.state.symbol.reader import SymbolReader, SymbolReading


class NearCentre(NamedTuple):
    number: int
    """In the model's table of centres."""
    label: str
    members: str
    distance: float
    strokes: list[Floats]
    """Its picture, placed over the ink and in the ink's units. Empty if the model has none."""


class DrawingExplainer(QObject):
    """Distances are computed only when they are asked for, so that pen-up does not wait for them."""

    changed = Signal()
    """The reading, or the label that is pointed at."""

    def __init__(self, reader: SymbolReader, model_store: ModelStore) -> None:
        super().__init__()
        self._reader, self._model_store = reader, model_store
        self._table: CentreTable | None = None
        self._explained: tuple[SymbolReading, Explanation] | None = None
        self._pointed_label: str | None = None
        reader.changed.connect(self.changed)

    @property
    def reading(self) -> SymbolReading | None:
        return self._reader.current

    @property
    def explanation(self) -> Explanation | None:
        """None while there is no ink, or the ink has changed since it was read."""
        if (reading := self.reading) is None:
            return None
        if self._table is None or self._table.model is not self._model_store.model:
            self._table, self._explained = CentreTable(self._model_store.model), None
        if self._explained is None or self._explained[0] is not reading:
            self._explained = reading, self._table.explain(Batch.of([reading.ink]).features(), reading.ink.size)
        return self._explained[1]

    @property
    def pointed(self) -> NearCentre | None:
        return self.centre_of(self._pointed_label) if self._pointed_label else None

    def point_at(self, label: str | None) -> None:
        if label != self._pointed_label:
            self._pointed_label = label
            self.changed.emit()

    def nearest(self, count: int) -> list[NearCentre]:
        """The nearest centre of each of the nearest labels, always with that of the best match."""
        reading, explanation = self.reading, self.explanation
        if reading is None or explanation is None:
            return []
        labels = {reading.ranking[0].label}
        for number in explanation.nearest(len(explanation.distances)).tolist():
            if len(labels) >= count:
                break
            labels.add(explanation.table.labels[number])
        return sorted(filter(None, map(self.centre_of, sorted(labels))), key=lambda centre: centre.distance)

    def centre_of(self, label: str) -> NearCentre | None:
        reading, explanation = self.reading, self.explanation
        if reading is None or explanation is None or (number := explanation.nearest_of(label)) is None:
            return None
        table, ink = explanation.table, reading.ink
        size = (None if reading.ranking.size_ignored else table.size(number)) or ink.size
        middle = (ink.points.min(axis=0) + ink.points.max(axis=0)) / 2
        picture = table.picture(number)
        picture_middle = np.concatenate(picture).max(axis=0) / 2 if picture else 0
        strokes = [(stroke - picture_middle) * size + middle for stroke in picture]
        return NearCentre(number, label, table.describe_members(number), float(explanation.distances[number]), strokes)
