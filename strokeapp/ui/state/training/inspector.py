"""The model that the Train view looks into: its centres, and where the chosen samples lie among them."""

import io
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from strokeapp.errors import StrokeappError
from strokeapp.models import modelfile
from strokeapp.models.centres.explanation import CentreTable
from strokeapp.models.model import Model
from strokeapp.ui.state.background.job import Job
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.state.training import jobs
from strokeapp.ui.state.training.jobs import ModelAnalysis, SampleAnalysis, TrainingResult
from strokeapp.ui.state.training.trainer import Trainer, last_trained_path


class ModelInspector(QObject):
    """It shows the model in use, or the last trained one. Nothing is computed until a page asks for it."""

    changed = Signal()

    def __init__(self, trainer: Trainer, model_store: ModelStore) -> None:
        super().__init__()
        self._trainer, self._model_store = trainer, model_store
        self.shows_trained = False
        self.analysis: ModelAnalysis | None = None
        self.error = ""
        self._result: TrainingResult | None = None
        self._table: CentreTable | None = None
        self._summary, self._centres_in_use = trainer.summary, model_store.model.centres
        self._job: Job | None = None
        trainer.changed.connect(self._on_trainer_changed)
        model_store.changed.connect(self._on_model_changed)

    @property
    def table(self) -> CentreTable:
        if self._table is None:
            self._table = CentreTable(self._model())
        return self._table

    @property
    def samples(self) -> SampleAnalysis | None:
        return self.analysis.of_samples if self.analysis else None

    @property
    def has_dataset(self) -> bool:
        """Whether the chosen samples can be those of this model: they have at least half of its labels."""
        if self._summary is None or self._model_path is None:
            return False
        labels = self.table.model.centres.labels
        return 2 * len(set(labels).intersection(self._summary.samples.examples.labels)) >= len(labels)

    @property
    def samples_hint(self) -> str:
        """Why there are no samples to show."""
        if self.error or self._job or (self._trainer.is_busy and self._model_path):
            return self.error or "Measuring the samples…"
        if self._model_path is None:
            return "The bundled model's samples are not part of strokeapp. Train a model to see yours."
        return "Choose the folder that this model was trained on to see its samples."

    def show_trained(self, shows_trained: bool) -> None:
        self.shows_trained = shows_trained and self._result is not None
        self._start_over()

    def analyse(self) -> None:
        """Start the analysis, unless it is done or running."""
        if self.analysis or self._job or self.error:
            return
        dataset = self._trainer.path if self.has_dataset else None
        self._job = Job(jobs.analyse, self._model_path, dataset, self._trainer.record.left_out)
        self._job.finished.connect(self._on_analysed)
        self._job.failed.connect(self._on_failed)

    def stop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = None

    @property
    def _model_path(self) -> Path | None:
        return last_trained_path() if self.shows_trained else self._model_store.path

    def _model(self) -> Model:
        if self.shows_trained and self._result:
            try:
                return modelfile.read(io.BytesIO(self._result.model_file), str(last_trained_path()))
            except StrokeappError as error:
                self.shows_trained, self.error = False, str(error)
        return self._model_store.model

    def _on_trainer_changed(self) -> None:
        trainer = self._trainer
        if trainer.result is not self._result or trainer.summary is not self._summary:
            self.shows_trained |= trainer.result is not self._result and trainer.is_result_new
            self._result, self._summary = trainer.result, trainer.summary
            self._start_over()

    def _on_model_changed(self) -> None:
        centres = self._model_store.model.centres
        if centres is not self._centres_in_use:
            self._centres_in_use = centres
            self.show_trained(False)
        elif not self.shows_trained:  # Only the taught ink has changed.
            self._table = None
            self.changed.emit()

    def _start_over(self) -> None:
        self.stop()
        self._table, self.analysis, self.error = None, None, ""
        self.changed.emit()

    def _on_analysed(self, analysis: ModelAnalysis) -> None:
        if len(analysis.centre_positions) != len(self.table.model.centres.points):
            self._on_failed(f"{self._model_path} has changed since it was opened. Open it again.")
            return
        self._job, self.analysis = None, analysis
        self.changed.emit()

    def _on_failed(self, error: str) -> None:
        self._job, self.error = None, error
        self.changed.emit()
