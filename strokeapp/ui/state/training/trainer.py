"""The state of training: the chosen samples, the running job, and its result."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from strokeapp.errors import FileError
from strokeapp.models.modelfile import SUFFIX
from strokeapp.models.space import SpaceKind
from strokeapp.storage import data_folder, make_folder, write_atomically
from strokeapp.ui.state.background.job import Job
from strokeapp.ui.state.messages import Messages
from strokeapp.ui.state.training import jobs, record
from strokeapp.ui.state.training.jobs import DatasetSummary, TrainingOptions, TrainingResult
from strokeapp.ui.state.training.record import TrainingRecord

TOO_FEW = "Too few samples to hold any out: a label needs four to spare one."


def recorded_folder() -> Path:
    return data_folder() / "recorded"


def last_trained_path() -> Path:
    return data_folder() / "models" / f"last-trained{SUFFIX}"


class Trainer(QObject):
    changed = Signal()
    resumed = Signal()
    left_out_changed = Signal()
    progressed = Signal(str, int, int)

    def __init__(self, messages: Messages) -> None:
        super().__init__()
        self._messages = messages
        self.path: Path | None = None
        self.summary: DatasetSummary | None = None
        self.result: TrainingResult | None = None
        self.is_result_new = False
        """Whether `result` was trained in this window, and not restored from an earlier one."""
        self.record = TrainingRecord()
        self.error = ""
        self.choices = 0
        """How often a dataset has been chosen or restored."""
        self._has_resumed = False
        self._saved: Path | None = None
        self._job: Job | None = None

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    @property
    def is_training(self) -> bool:
        return self.is_busy and self.summary is not None

    def resume(self) -> None:
        """Bring back the last folder, score and model, once. It waits for the Train view, to keep start-up fast."""
        if self._has_resumed:
            return
        self._has_resumed = True
        try:
            self.record = record.load()
        except FileError as error:
            self._messages.warn(f"The last training is not remembered: {error}")
        with suppress(OSError):
            self.result = TrainingResult(last_trained_path().read_bytes())
        if self.record.folder and self.path is None:
            self.path, self.choices = Path(self.record.folder), self.choices + 1
            self._start(self._on_summarized, jobs.summarize, self.path)
        self.resumed.emit()
        self.changed.emit()

    def choose(self, path: Path, is_recorded: bool = False) -> None:
        """Start reading a dataset, unless training is running. The last result is kept until another replaces it."""
        if self.is_training:
            self._messages.warn("Training is under way. Cancel it before choosing other samples.")
            return
        self.path, self.summary, folder = path.absolute(), None, str(path.absolute())
        self.resume()
        is_recorded |= path == recorded_folder() or (folder == self.record.folder and self.record.is_recorded)
        self._remember(lambda old: replace(old, folder=folder, is_recorded=is_recorded, with_sizes=is_recorded))
        self.choices += 1
        self._start(self._on_summarized, jobs.summarize, self.path)

    def train(self, kind: SpaceKind, with_sizes: bool = False) -> None:
        self._remember(lambda old: replace(old, space=kind, with_sizes=with_sizes))
        options = TrainingOptions(kind, with_sizes, self.record.is_recorded, self.record.left_out)
        self._start(self._on_trained, jobs.train, self.path, options)

    def toggle_left_out(self, key: str) -> None:
        """Leave a sample out of the next training, or put it back. Its file is not touched."""
        if key in self.record.left_out:
            self._remember(lambda old: replace(old, left_out=old.left_out - {key}))
        else:
            self._remember(lambda old: replace(old, left_out=old.left_out | {key}))
        self.left_out_changed.emit()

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
            make_folder(folder := last_trained_path().parent)
            self.save(path := folder / f"trained-{datetime.now():%Y%m%d-%H%M%S}{SUFFIX}")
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
        self.result, self.is_result_new, self._saved = result, True, None
        with self._messages.reporting_errors():  # Save at once, so that closing the window loses nothing.
            make_folder(last_trained_path().parent)
            write_atomically(last_trained_path(), result.model_file)
        score = result.held_out.summary("held-out sample") if result.held_out else TOO_FEW
        self._remember(lambda old: replace(old, score=score))
        self._end()

    def _remember(self, change: Callable[[TrainingRecord], TrainingRecord]) -> None:
        """The change is also applied to the file as it is now, since another window may have left samples out."""
        self.record = change(self.record)
        try:
            try:
                stored = record.load()
            except FileError:
                record.set_aside()
                stored = self.record
            record.save(replace(self.record, left_out=change(stored).left_out))
        except FileError as error:
            self._messages.warn(f"This cannot be remembered for the next start: {error}")

    def _end(self, error: str = "") -> None:
        self.error, self._job = error, None
        self.changed.emit()
