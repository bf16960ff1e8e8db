"""The file whose samples the user is stepping through."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from strokeapp.engine.ink import Sample
from strokeapp.models.orientation import flipped
from strokeapp.ui.state.ink.sketch import Sketch


class OpenedFile(QObject):
    """Each sample keeps its corrections while other samples are shown."""

    changed = Signal()
    loaded = Signal(Sample)

    def __init__(self, sketch: Sketch) -> None:
        super().__init__()
        self.sketch = sketch
        self.name = ""
        self.samples: list[Sample] = []
        self.index = 0
        self._loaded = sketch.strokes
        sketch.changed.connect(self._on_sketch_changed)

    @property
    def label(self) -> str | None:
        """The sample's label, or None once the sketch's strokes have been changed."""
        return self.samples[self.index].label if self._shows_sample else None

    @property
    def _shows_sample(self) -> bool:
        return bool(self.samples) and self.sketch.strokes is self._loaded

    def show(self, path: Path, samples: Sequence[Sample]) -> None:
        self.name, self.samples, self.index = path.name, list(samples), 0
        self.step(0)

    def step(self, by: int) -> None:
        if self.samples:
            self.index = (self.index + by) % len(self.samples)
            sample = self.samples[self.index]
            self.sketch.load(sample.ink, sample.corrections)
            self._loaded = self.sketch.strokes
            self.loaded.emit(sample)
            self.changed.emit()

    def flip(self) -> None:
        """Turn the ink upside down. If a sample of the file is shown, turn all of the file's samples."""
        if self._shows_sample:
            self.samples = list(map(flipped, self.samples))
            self.step(0)
        elif sample := self.sketch.snapshot.sample():
            self.sketch.load(flipped(sample).ink, sample.corrections)

    def close(self) -> None:
        self.samples = []
        self.changed.emit()

    def _on_sketch_changed(self) -> None:
        if self._shows_sample and (self.sketch.corrections or self.samples[self.index].corrections):
            self.samples[self.index] = replace(self.samples[self.index], corrections=self.sketch.corrections)
        self.changed.emit()
