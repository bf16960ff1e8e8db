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
        place = f"{opened.index + 1:,} of {opened.count:,}" + ("+" if opened.is_loading else "")
        if number := opened.page_number:
            place = f"Page {place}" if number == opened.index + 1 else f"Page {number:,} ({place})"
        text = " · ".join(filter(None, (place, opened.label, opened.name)))
        self._place.setText(text)
        self._place.setToolTip(controls.plain_tip(text))
        self._previous.setEnabled(opened.count > 1)
        self._next.setEnabled(opened.count > 1)
        self.setVisible(opened.count > 0)
