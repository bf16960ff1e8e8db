"""The Train view's layout and actions: choose samples, train, inspect the result, and save it."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QProgressBar, QSizePolicy, QTabWidget, QWidget

from strokeapp.formats.text import printable
from strokeapp.models.modelfile import SUFFIX
from strokeapp.models.space import SpaceKind
from strokeapp.ui.state.training.inspector import ModelInspector
from strokeapp.ui.state.training.jobs import DatasetSummary, TrainingResult
from strokeapp.ui.state.training.trainer import recorded_folder
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.train.centres.list_page import CentresPage
from strokeapp.ui.views.train.centres.map_page import MapPage
from strokeapp.ui.views.train.centres.suspects_page import SuspectsPage
from strokeapp.ui.views.train.confusions_page import ConfusionsPage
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
_SAMPLES_PAGE, _CENTRES_PAGE, _MAP_PAGE, _CONFUSIONS_PAGE, _SUSPECTS_PAGE, _SKIPPED_PAGE = range(6)


class TrainView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._trainer = workspace, workspace.trainer
        self._shown: TrainingResult | None = None
        self._choices_shown = 0
        action = partial(controls.action, self)
        self.choose = action("Choose &folder…", "Ctrl+Shift+O", self._choose)
        self.record = action("&Record samples…", "Ctrl+R", self._record)
        self.train = action("&Train", "Ctrl+Shift+T", self._train)
        self.cancel = action("&Cancel", "Ctrl+Shift+X; Ctrl+.", self._trainer.cancel)
        self.save = action("&Save model…", "Ctrl+Shift+S", self._save)
        self.use = action("&Use this model", "Ctrl+U", self._use_trained)
        self.open_model = action("&Open model…", "Ctrl+Shift+M", self._open_model)
        self.use_bundled = action("Use &bundled model", "Ctrl+B", partial(self._use, None))
        self.count_sizes = action("Count the ink's si&ze", "Ctrl+Shift+U", self._show_sizes_choice)
        self.count_sizes.setCheckable(True)

        self.source, self.result_label = controls.ElidedLabel(), controls.label(wrap=True)
        self.space = controls.DropDown("Space", _SPACES)
        self.sizes = QCheckBox("Size counts")
        self.sizes.setToolTip("Tell c from C by size. Later ink must be written as large.")
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress")
        self.inspector = ModelInspector(self._trainer, workspace.model_store)
        self.shown_model = controls.DropDown("Model to look into", ("Model in use", "Last trained"))
        self.shown_model.setToolTip("The model that Centres, Map and Suspects show")
        self._add_pages()

        button = controls.button_for
        training = (self.space, self.sizes, button(self.train, primary=True), button(self.cancel))
        layout = controls.column(
            controls.row(button(self.choose), button(self.record), self.source, stretch=self.source),
            controls.row(*training, self.progress, self.result_label),
            self.pages,
            controls.row(button(self.open_model), button(self.use_bundled), None, button(self.save), button(self.use)),
            stretch=self.pages,
        )
        for widget in (self.progress, self.result_label):
            widget.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        controls.fill(self, layout)
        self._trainer.changed.connect(self._refresh)
        self._trainer.resumed.connect(self._show_last_space)
        self._trainer.progressed.connect(self._show_progress)
        self.sizes.toggled.connect(self.count_sizes.setChecked)
        self.shown_model.activated.connect(lambda row: self.inspector.show_trained(bool(row)))
        for signal in (self.inspector.changed, self.pages.currentChanged):
            signal.connect(self._show_model_choice)
        workspace.model_store.changed.connect(self._enable_actions)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._trainer.resume()

    def _add_pages(self) -> None:
        trainer, inspector = self._trainer, self.inspector
        self.samples, self.confusions = ThumbnailList("Samples"), ConfusionsPage(trainer)
        self.centres, self.map = CentresPage(inspector, trainer), MapPage(inspector, trainer)
        self.suspects = SuspectsPage(inspector, trainer)
        self.problems = QPlainTextEdit(
            readOnly=True, placeholderText="Files that are skipped are listed here, with why."
        )
        self.problems.setAccessibleName("Skipped files")
        self.problems.setTabChangesFocus(True)
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Training details")
        self.pages.setCornerWidget(self.shown_model)
        titles = ("Samples", "Centres", "Map", "Confusions", "Suspects", "Skipped")
        pages = (self.samples, self.centres, self.map, self.confusions, self.suspects, self.problems)
        for title, page in zip(titles, pages, strict=True):
            self.pages.addTab(controls.tab_page(page), title)

    def _refresh(self) -> None:
        trainer = self._trainer
        self._show_dataset(trainer.summary)
        self._show_score()
        self.progress.setVisible(trainer.is_busy)
        self.result_label.setVisible(not trainer.is_busy)
        if trainer.choices != self._choices_shown:
            self._choices_shown = trainer.choices
            self.sizes.setChecked(trainer.record.with_sizes)
            self.pages.setCurrentIndex(_SAMPLES_PAGE)
        if trainer.result is not self._shown and trainer.is_result_new:
            self._shown = trainer.result
            self.confusions.show_result(trainer.result)
            if self.pages.currentIndex() in (_SAMPLES_PAGE, _SKIPPED_PAGE):
                self.pages.setCurrentIndex(
                    _CONFUSIONS_PAGE if trainer.result and trainer.result.held_out else _CENTRES_PAGE
                )
        self._show_model_choice()
        self._enable_actions()

    def _show_dataset(self, summary: DatasetSummary | None) -> None:
        trainer = self._trainer
        self.source.setText(" · ".join(str(part) for part in (summary and summary.description, trainer.path) if part))
        hint = "Reading…" if trainer.is_busy else _START_HINT
        self.samples.show_dataset(summary, printable(trainer.error) or hint)
        problems = summary.problems if summary else []
        self.problems.setPlainText("\n".join(map(printable, problems)))
        self.pages.setTabText(_SKIPPED_PAGE, f"Skipped ({len(problems)})" if problems else "Skipped")

    def _show_score(self) -> None:
        trainer = self._trainer
        if trainer.error and trainer.summary:
            self.result_label.setText(printable(trainer.error))
        elif score := trainer.record.score:
            self.result_label.setText(
                printable(f"Trained. {score}" if trainer.is_result_new else f"Last time: {score}")
            )

    def _show_last_space(self) -> None:
        self.space.setCurrentIndex(list(_SPACES.values()).index(self._trainer.record.space))

    def _show_sizes_choice(self) -> None:
        self.sizes.setChecked(self.count_sizes.isChecked())

    def _show_model_choice(self) -> None:
        self.shown_model.setCurrentIndex(int(self.inspector.shows_trained))
        applies = self.pages.currentIndex() in (_CENTRES_PAGE, _MAP_PAGE, _SUSPECTS_PAGE)
        self.shown_model.setEnabled(applies and self._trainer.result is not None)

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
        recorder = RecorderDialog(self, self._workspace, recorded_folder())
        recorder.recorded.connect(partial(self._trainer.choose, is_recorded=True))
        recorder.open()

    def _train(self) -> None:
        self._trainer.train(_SPACES[self.space.currentText()], self.sizes.isChecked())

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
