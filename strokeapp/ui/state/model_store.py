"""The model in use, together with what the user has taught it."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, Signal

from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import StrokeappError
from strokeapp.formats.store import SampleStore
from strokeapp.formats.text import counted
from strokeapp.models import modelfile
from strokeapp.storage import make_folder
from strokeapp.ui.state.preferences import Setting


class ModelStore(QObject):
    changed = Signal()

    def __init__(self, model_path: Setting[str]) -> None:
        super().__init__()
        self._model_path = model_path
        self._store = SampleStore.taught()
        self._deleted: list[list[Sample]] = []
        self._files: list[Path] = []
        self.problems: list[str] = []
        """Problems found at startup, for the window to show."""
        self.path = Path(model_path.value) if model_path.value else None
        try:
            self._base = modelfile.load(self.path) if self.path else modelfile.bundled()
        except StrokeappError as error:
            # Keep the setting, because the model may be on a drive that is only unplugged.
            self.problems.append(f"{error}. Using the bundled model.")
            self.path, self._base = None, modelfile.bundled()
        try:
            make_folder(self._store.folder)
        except StrokeappError as error:
            self.problems.append(str(error))
        self._reload()
        self._watcher = QFileSystemWatcher([str(self._store.folder)], self)
        self._watcher.directoryChanged.connect(self._on_folder_changed)

    def description(self, for_formulas: bool = False) -> str:
        """Name the model that reads single symbols, or the one that reads formulas."""
        name = self.path.name if self.path and not for_formulas else "bundled"
        labels = set(self.formula_labels if for_formulas else self.model.labels)
        return f"Model: {name} · {counted(len(labels), 'label')}"

    @property
    def wants_guide_lines(self) -> bool:
        """Whether the model counts size, and its samples were recorded between the canvas's guide lines."""
        sizes = self.model.centres.sizes
        return sizes is not None and sizes.has_guide_lines

    @property
    def can_restore(self) -> bool:
        return bool(self._deleted)

    @property
    def formula_labels(self) -> list[str]:
        """The labels that a formula can contain. Formulas always use the bundled model and the taught ink."""
        return [*modelfile.bundled().labels, *(str(sample.label) for sample in self.taught)]

    def use(self, path: Path | None) -> None:
        """Switch to a model file, or with None to the bundled model."""
        self._base = modelfile.load(path) if path else modelfile.bundled()
        self.path = path
        self._model_path.set(str(path.absolute()) if path else "")
        self._rebuild()

    def teach(self, ink: Ink, label: str) -> None:
        self._store.add(Sample(ink, label))
        self._reload()

    def latest_ink(self, label: str) -> Ink | None:
        return next((sample.ink for sample in reversed(self.taught) if sample.label == label), None)

    def progress_with(self, label: str) -> str:
        """Return the message to show after teaching this label."""
        count = sum(sample.label == label for sample in self.taught)
        advice = " Three make a new symbol reliable." if count < 3 else ""
        return f"Learned {label} from {counted(count, 'sample')}.{advice}"

    def delete(self, samples: Sequence[Sample]) -> None:
        self._deleted.append(removed := [])
        try:
            for sample in samples:
                self._store.remove(sample)
                removed.append(sample)
        finally:
            self._reload()

    def restore(self) -> None:
        """Undo the last deletion. Samples that cannot be written remain available for another attempt."""
        try:
            while self._deleted and self._deleted[-1]:
                self._store.add(self._deleted[-1][0])
                del self._deleted[-1][0]
            del self._deleted[-1:]
        finally:
            self._reload()

    def _on_folder_changed(self) -> None:
        if self._store.files() != self._files:  # Another window has taught or deleted something.
            self._reload()

    def _reload(self) -> None:
        self._files = self._store.files()
        found = self._store.read()
        self.taught, self.unreadable = found.labelled, found.skipped
        self._rebuild()

    def _rebuild(self) -> None:
        self.model = self._base.taught_with(self.taught)
        self.changed.emit()
