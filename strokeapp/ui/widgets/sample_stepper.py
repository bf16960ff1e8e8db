"""The bar for stepping through the samples of an opened file."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QWidget

from strokeapp.ui.state.ink.opened_file import OpenedFile
from strokeapp.ui.widgets import controls


class SampleStepper(QWidget):
    """Shown while a file is open."""

    def __init__(self, opened: OpenedFile, close: QAction, parent: QWidget) -> None:
        super().__init__(parent)
        self._opened = opened
        self._place = controls.ElidedLabel()
        self._previous = controls.button("‹", lambda: opened.step(-1), name="Previous sample")
        self._next = controls.button("›", lambda: opened.step(1), name="Next sample")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self._previous, self._next, self._place, controls.button("×", close.trigger, name="Close file")):
            row.addWidget(widget, stretch=widget is self._place)
        opened.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        opened = self._opened
        label = f" · {opened.label}" if opened.label else ""
        self._place.setText(f"{opened.index + 1:,} of {opened.count:,}{label} · {opened.name}")
        self._previous.setEnabled(opened.count > 1)
        self._next.setEnabled(opened.count > 1)
        self.setVisible(opened.count > 0)
