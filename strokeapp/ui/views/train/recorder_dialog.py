"""The dialog that records samples for a list of labels."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QLineEdit, QSpinBox, QWidget

from strokeapp.engine.ink import Sample
from strokeapp.formats.limits import LABEL_CHARACTERS
from strokeapp.formats.store import SampleStore
from strokeapp.formats.text import counted
from strokeapp.notation.cards import Card
from strokeapp.notation.symbols import label_for_folder, symbol
from strokeapp.ui.state.ink.sketch import Sketch
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, dialogs
from strokeapp.ui.widgets.canvas import Canvas
from strokeapp.ui.widgets.cards import CardList
from strokeapp.ui.widgets.keys import Standard, standard

_CANVAS_HEIGHT = 260
"""Room for the guide lines and a descender."""


class RecorderDialog(QDialog):
    """Asks for each label in turn, several times over. Each sample is saved before the next is asked for."""

    recorded = Signal(Path)
    """Emitted with the folder when the dialog closes, if any sample was saved."""

    def __init__(self, parent: QWidget, workspace: Workspace, folder: Path) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Record samples")
        self._workspace, self._store = workspace, SampleStore(folder)
        self._step = 0
        self._saved: list[Sample] = []
        self.sketch = Sketch()
        self.labels = QLineEdit(
            placeholderText=r"Labels, with spaces between:  x y \alpha +", maxLength=LABEL_CHARACTERS
        )
        self.labels.setAccessibleName("Labels to record")
        self.rounds = QSpinBox(minimum=1, maximum=100, value=5, suffix=" each")
        self.rounds.setAccessibleName("Samples of each label")
        self.canvas = Canvas(self.sketch, "Write the symbol shown above on the lines, then press Enter.")
        self.canvas.show_guide_lines(True)
        self.canvas.setMinimumHeight(_CANVAS_HEIGHT)
        self._prompt = CardList("Symbol to draw", workspace.model_store)
        self._prompt.setFixedHeight(self._prompt.item_size.height())
        self._prompt.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._folder, self._place = controls.ElidedLabel(), controls.ElidedLabel()
        self.save = controls.button("Save and next", self._save, primary=True)
        self.save.setDefault(True)
        self.addAction(controls.action(self, "Undo", standard(Standard.Undo, "Ctrl+Z"), self.sketch.history.undo))
        self.back = controls.button("Back", self._go_back, name="Delete the last sample and draw it again")
        buttons = (
            self.back,
            controls.button("Clear", self.sketch.clear),
            controls.button("Done", self.accept),
            self.save,
        )
        layout = controls.column(
            controls.row(self.labels, self.rounds),
            controls.row(self._folder, controls.button("Change folder…", self._change_folder), stretch=self._folder),
            self._prompt,
            self.canvas,
            controls.row(self._place, *buttons, stretch=self._place),
            stretch=self.canvas,
        )
        controls.fill(self, layout)
        self.resize(560, 520)
        self.labels.textChanged.connect(self._restart)
        self.rounds.valueChanged.connect(self._refresh)
        self.sketch.changed.connect(self._refresh)
        self.finished.connect(self._announce)
        self._refresh()

    @property
    def _queue(self) -> list[str]:
        return [label_for_folder(word) for word in dict.fromkeys(self.labels.text().split())] * self.rounds.value()

    def _restart(self) -> None:
        self._step = 0
        self._refresh()

    def _refresh(self) -> None:
        queue = self._queue
        wanted = queue[self._step : self._step + 1]
        self._prompt.show_items([Card((symbol(label),), label) for label in wanted], "Type the labels to record.")
        self._folder.setText(f"Into {self._store.folder}")
        saved = f"{counted(len(self._saved), 'sample')} saved"
        self._place.setText(f"{self._step + 1} of {len(queue)} · {saved}" if wanted else saved)
        self.back.setEnabled(self._step > 0)
        self.save.setEnabled(bool(wanted and self.sketch.strokes))

    def _change_folder(self) -> None:
        if folder := dialogs.folder_to_open(self, "Folder for the samples", self._workspace.preferences.folder):
            self._store = SampleStore(folder)
            self._refresh()

    def _save(self) -> None:
        if ink := self.sketch.ink():
            with self._workspace.messages.reporting_errors():
                self._saved.append(self._store.add(Sample(ink, self._queue[self._step])))
                self._step += 1
                self.sketch.start_over()
                if self._step >= len(self._queue):
                    self.accept()

    def _go_back(self) -> None:
        with self._workspace.messages.reporting_errors():
            self._store.remove(self._saved[-1])
            self._saved.pop()
            self._step -= 1
            self.sketch.start_over()

    def _announce(self) -> None:
        if self._saved and self._store.files():
            self.recorded.emit(self._store.folder)
