"""The state of training: the chosen samples, the running job, and its result."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from strokeapp.models.modelfile import SUFFIX
from strokeapp.models.space import SpaceKind
from strokeapp.storage import data_folder, make_folder, write_atomically
from strokeapp.ui.state.background import job_tasks
from strokeapp.ui.state.background.job import Job
from strokeapp.ui.state.background.job_tasks import DatasetSummary, TrainingResult
from strokeapp.ui.state.messages import Messages


def _models_folder() -> Path:
    make_folder(folder := data_folder() / "models")
    return folder


class Trainer(QObject):
    changed = Signal()
    progressed = Signal(str, int, int)

    def __init__(self, messages: Messages) -> None:
        super().__init__()
        self._messages = messages
        self.path: Path | None = None
        self.summary: DatasetSummary | None = None
        self.result: TrainingResult | None = None
        self.error = ""
        self._saved: Path | None = None
        self._job: Job | None = None

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    @property
    def is_training(self) -> bool:
        return self.is_busy and self.summary is not None

    def choose(self, path: Path) -> None:
        """Start reading a dataset, unless training is running. The last result is kept until another replaces it."""
        if self.is_training:
            self._messages.warn("Training is under way. Cancel it before choosing other samples.")
            return
        self.path, self.summary = path, None
        self._start(self._on_summarized, job_tasks.summarize, path)

    def train(self, kind: SpaceKind) -> None:
        self._start(self._on_trained, job_tasks.train, self.path, kind)

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()
            self._end()

    def save(self, path: Path) -> None:
        assert self.result is not None
        write_atomically(path, self.result.model_file)
        self._saved = path

    def saved_model(self) -> Path:
        """Return the trained model's path. If the user has not saved it, save it in the data folder first."""
        if self._saved is None or not self._saved.exists():
            self.save(path := _models_folder() / f"trained-{datetime.now():%Y%m%d-%H%M%S}{SUFFIX}")
            return path
        return self._saved

    def _start(self, on_finished: Callable[[Any], None], task: Callable[..., object], *arguments: object) -> None:
        self.cancel()
        self.error, self._job = "", Job(task, *arguments)
        self._job.progressed.connect(self.progressed)
        self._job.finished.connect(on_finished)
        self._job.failed.connect(self._end)
        self.changed.emit()
        self.progressed.emit("Starting", 0, 0)

    def _on_summarized(self, summary: DatasetSummary) -> None:
        self.summary = summary
        self._end()

    def _on_trained(self, result: TrainingResult) -> None:
        self.result, self._saved = result, None
        self._end()
        with self._messages.reporting_errors():  # Save at once, so that closing the window loses nothing.
            write_atomically(_models_folder() / f"last-trained{SUFFIX}", result.model_file)

    def _end(self, error: str = "") -> None:
        self.error, self._job = error, None
        self.changed.emit()
