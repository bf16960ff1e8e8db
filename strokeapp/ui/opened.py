"""The file whose samples the user is stepping through."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from strokeapp.engine.ink import Sample
from strokeapp.ui import controls
from strokeapp.ui.sketch import Sketch


class OpenedFile(QObject):
    changed = Signal()

    def __init__(self, sketch: Sketch) -> None:
        super().__init__()
        self._sketch = sketch
        self.name = ""
        self.samples: Sequence[Sample] = ()
        self.index = 0
        self._loaded = sketch.strokes
        sketch.changed.connect(self.changed)

    @property
    def label(self) -> str | None:
        """The sample's label, for as long as the sketch is still that sample."""
        return self.samples[self.index].label if self.samples and self._sketch.strokes is self._loaded else None

    def show(self, path: Path, samples: Sequence[Sample]) -> None:
        self.name, self.samples, self.index = path.name, samples, 0
        self.step(0)

    def step(self, by: int) -> None:
        if self.samples:
            self.index = (self.index + by) % len(self.samples)
            self._sketch.load(self.samples[self.index].ink)
            self._loaded = self._sketch.strokes
            self.changed.emit()

    def close(self) -> None:
        self.samples = ()
        self.changed.emit()


class Stepper(QWidget):
    """Shown while a file is open."""

    def __init__(self, opened: OpenedFile, parent: QWidget) -> None:
        super().__init__(parent)
        self._opened = opened
        self._place = controls.ElidedLabel()
        self._previous = controls.button("‹", lambda: opened.step(-1), name="Previous sample")
        self._next = controls.button("›", lambda: opened.step(1), name="Next sample")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self._previous, self._next, self._place, controls.button("×", opened.close, name="Close file")):
            row.addWidget(widget, stretch=widget is self._place)
        opened.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        opened = self._opened
        label = f" · {opened.label}" if opened.label else ""
        self._place.setText(f"{opened.index + 1:,} of {len(opened.samples):,}{label} · {opened.name}")
        self._previous.setEnabled(len(opened.samples) > 1)
        self._next.setEnabled(len(opened.samples) > 1)
        self.setVisible(bool(opened.samples))
