"""The Train view's layout and actions: choose samples, train, inspect the result, and save it."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QPlainTextEdit, QProgressBar, QSizePolicy, QTabWidget, QWidget

from strokeapp.formats.text import printable
from strokeapp.models.modelfile import SUFFIX
from strokeapp.models.space import SpaceKind
from strokeapp.storage import data_folder
from strokeapp.ui.state.background.job_tasks import DatasetSummary, TrainingResult
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.train.confusion_matrix import ConfusionMatrix
from strokeapp.ui.views.train.recorder_dialog import RecorderDialog
from strokeapp.ui.views.train.thumbnail_list import ThumbnailList
from strokeapp.ui.widgets import controls, dialogs

_SPACES = {
    "Bundled space: a few samples each": SpaceKind.BUNDLED,
    "Series space: the papers' method": SpaceKind.SERIES,
    "Learn a space: thousands of samples": SpaceKind.LEARN,
}
_START_HINT = (
    "Drop a folder, zip or file of samples here, choose a folder, or record your own.\n\n"
    "Keep a folder for each label, or files that carry their own labels."
)
_SAMPLES_PAGE, _SKIPPED_PAGE, _CONFUSIONS_PAGE, _CENTRES_PAGE = range(4)
_TOO_FEW = "Too few samples to hold any out: a label needs four to spare one."


class TrainView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._trainer = workspace, workspace.trainer
        self._shown: TrainingResult | None = None
        action = partial(controls.action, self)
        self.choose = action("Choose &folder…", "Ctrl+Shift+O", self._choose)
        self.record = action("&Record samples…", "Ctrl+R", self._record)
        self.train = action("&Train", "Ctrl+Shift+T", self._train)
        self.cancel = action("&Cancel", "Ctrl+Shift+X; Ctrl+.", self._trainer.cancel)
        self.save = action("&Save model…", "Ctrl+Shift+S", self._save)
        self.use = action("&Use this model", "Ctrl+U", self._use_trained)
        self.open_model = action("&Open model…", "Ctrl+Shift+M", self._open_model)
        self.use_bundled = action("Use &bundled model", "Ctrl+B", partial(self._use, None))

        self.source, self.result_label = controls.ElidedLabel(), controls.label(wrap=True)
        self.space = controls.DropDown("Space", _SPACES)
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress")
        self.samples, self.centres, self.matrix = ThumbnailList("Samples"), ThumbnailList("Centres"), ConfusionMatrix()
        self.problems = QPlainTextEdit(
            readOnly=True, placeholderText="Files that are skipped are listed here, with why."
        )
        self.problems.setAccessibleName("Skipped files")
        self.problems.setTabChangesFocus(True)
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Training details")
        pages = {"Samples": self.samples, "Skipped": self.problems, "Confusions": self.matrix, "Centres": self.centres}
        for title, page in pages.items():
            self.pages.addTab(controls.tab_page(page), title)

        button = controls.button_for
        layout = controls.column(
            controls.row(button(self.choose), button(self.record), self.source, stretch=self.source),
            controls.row(
                self.space, button(self.train, primary=True), button(self.cancel), self.progress, self.result_label
            ),
            self.pages,
            controls.row(button(self.open_model), button(self.use_bundled), None, button(self.save), button(self.use)),
            stretch=self.pages,
        )
        for widget in (self.progress, self.result_label):
            widget.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        controls.fill(self, layout)
        self._trainer.changed.connect(self._refresh)
        self._trainer.progressed.connect(self._show_progress)
        workspace.model_store.changed.connect(self._enable_actions)
        self._refresh()

    def _refresh(self) -> None:
        trainer = self._trainer
        self._show_dataset(trainer.summary)
        self._show_result(trainer.result)
        self.progress.setVisible(trainer.is_busy)
        self.result_label.setVisible(not trainer.is_busy)
        self._turn_to_what_is_new()
        self._enable_actions()

    def _show_dataset(self, summary: DatasetSummary | None) -> None:
        trainer = self._trainer
        self.source.setText(" · ".join(str(part) for part in (summary and summary.description, trainer.path) if part))
        hint = "Reading…" if trainer.is_busy else _START_HINT
        self.samples.show_items(summary.rows if summary else [], printable(trainer.error) or hint)
        problems = summary.problems if summary else []
        self.problems.setPlainText("\n".join(map(printable, problems)))
        self.pages.setTabText(_SKIPPED_PAGE, f"Skipped ({len(problems)})" if problems else "Skipped")

    def _show_result(self, result: TrainingResult | None) -> None:
        held_out = result.held_out if result else None
        self.matrix.show_evaluation(held_out, _TOO_FEW if result else "Train to see which labels get confused.")
        self.centres.show_items(result.centres if result else [], "Train to see each label's centres.")
        if self._trainer.error and self._trainer.summary:
            self.result_label.setText(printable(self._trainer.error))
        elif held_out:
            self.result_label.setText(held_out.summary("held-out sample"))
        else:
            self.result_label.setText(f"Trained. {_TOO_FEW}" if result else "")

    def _turn_to_what_is_new(self) -> None:
        result = self._trainer.result
        if not self._trainer.summary:
            self.pages.setCurrentIndex(_SAMPLES_PAGE)
        elif result is not self._shown:
            self.pages.setCurrentIndex(_CONFUSIONS_PAGE if result and result.held_out else _CENTRES_PAGE)
        self._shown = result

    def _enable_actions(self) -> None:
        trainer = self._trainer
        self.train.setEnabled(trainer.summary is not None and not trainer.is_busy)
        self.cancel.setEnabled(trainer.is_busy)
        self.save.setEnabled(trainer.result is not None)
        self.use.setEnabled(trainer.result is not None)
        self.use_bundled.setEnabled(bool(self._workspace.preferences.model.value))

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self.progress.setRange(0, total)
        self.progress.setValue(done)
        self.progress.setFormat(f"{stage}  %p%")

    def _choose(self) -> None:
        if folder := dialogs.folder_to_open(self, "Folder of samples", self._workspace.preferences.folder):
            self._trainer.choose(folder)

    def _record(self) -> None:
        recorder = RecorderDialog(self, self._workspace, data_folder() / "recorded")
        recorder.recorded.connect(self._trainer.choose)
        recorder.open()

    def _train(self) -> None:
        self._trainer.train(_SPACES[self.space.currentText()])

    def _save(self) -> None:
        workspace = self._workspace
        if path := dialogs.file_to_save(self, "Save model", "mine", {"Model": SUFFIX}, workspace.preferences.folder):
            with workspace.messages.reporting_errors():
                self._trainer.save(path)
                workspace.messages.tell(f"Saved {path}")

    def _use_trained(self) -> None:
        with self._workspace.messages.reporting_errors():
            self._use(self._trainer.saved_model())

    def _open_model(self) -> None:
        filters = f"Models (*{SUFFIX});;All files (*)"
        if path := dialogs.file_to_open(self, "Open model", filters, self._workspace.preferences.folder):
            self._use(path)

    def _use(self, path: Path | None) -> None:
        with self._workspace.messages.reporting_errors():
            self._workspace.model_store.use(path)
            self._workspace.messages.tell(f"Now recognising with {path or 'the bundled model'}")
