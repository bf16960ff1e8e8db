import shutil

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest

from strokeapp import Recognizer
from strokeapp.models.space import SpaceKind
from strokeapp.ui.views.train.recorder_dialog import RecorderDialog
from strokeapp.ui.widgets import theme
from tests import inks
from tests.ui.driver import LEFT, Stylus, pixels_of


@pytest.fixture
def finish(window, qtbot):
    return lambda: qtbot.waitUntil(lambda: not window.workspace.trainer.is_busy, timeout=90_000)


def test_from_a_dropped_folder_to_a_model_in_use_and_back(window, finish, press, choose, open_window, tmp_path, home):
    folder, view, model_store = (
        shutil.copytree(inks.SAMPLES, tmp_path / "set"),
        window.train,
        window.workspace.model_store,
    )
    (folder / "3" / "bad.json").write_text("[[[1, NaN]]]")
    (data := QMimeData()).setUrls([QUrl.fromLocalFile(folder)])
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier))
    finish()
    assert [view.samples.describe(row).endswith(", 10 samples") for row in view.samples.items] == [True] * 10
    assert len(pixels_of(view.samples, theme.current().accent, 60)) > 1000
    assert "bad.json, line 1: coordinates and times must be finite" in view.problems.toPlainText()

    press("Ctrl+Shift+T")
    finish()
    matrix = view.confusions.matrix
    assert "on 10 held-out samples" in view.result_label.text()
    assert (matrix.isVisible(), matrix.counts.total(), len(view.inspector.table.labels)) == (True, 10, 10)
    assert len(pixels_of(matrix, theme.current().text, 60)) > 200
    assert len(Recognizer.load(home / "models" / "last-trained.model").labels) == 10
    press("Ctrl+U")
    assert len(model_store.model.labels) == 10
    path = choose(tmp_path / "mine.model")
    press("Ctrl+Shift+S")
    assert Recognizer.load(path).labels == model_store.model.labels
    assert len(open_window().workspace.model_store.model.labels) == 10
    view.use_bundled.trigger()
    assert len(model_store.model.labels) > 1000


def test_drawing_stays_live_while_training_and_cancel_ends_it(window, finish, write, qtbot):
    trainer = window.workspace.trainer
    trainer.choose(inks.SAMPLES)
    finish()
    trainer.train(SpaceKind.LEARN)
    qtbot.waitUntil(lambda: "Learning" in window.train.progress.format(), timeout=60_000)
    trainer.choose(inks.SAMPLES / "3")
    assert "Training is under way" in window.status.message.text()
    assert (write("3")[0], trainer.is_busy) == ("3", True)
    process = trainer._job.process
    window.train.cancel.trigger()
    assert (trainer.is_busy, trainer.result, process.poll() is None) == (False, None, False)


def test_an_empty_folder_and_a_killed_process_are_explained(window, finish, tmp_path):
    trainer = window.workspace.trainer
    trainer.choose(tmp_path)
    finish()
    assert ("no ink samples found" in trainer.error, window.train.train.isEnabled()) == (True, False)
    trainer.choose(inks.SAMPLES)
    trainer._job.process.kill()
    finish()
    assert "stopped before it was done" in trainer.error


@pytest.mark.filterwarnings("ignore::strokeapp.SizeWarning")
def test_recording_samples_for_a_list_of_labels(window, press, finish, write):
    def guide_rows(canvas):
        rows, counts = np.unique(pixels_of(canvas, theme.current().border, 4)[:, 0], return_counts=True)
        return rows[(counts > canvas.width() / 3) & (rows > 5) & (rows < canvas.height() - 5)]

    def matches_heading_after(ink):
        write(ink)
        return window.draw.matches.heading.text()

    press("Ctrl+R")
    recorder = window.findChild(RecorderDialog)
    recorder.labels.setText("alpha ../+")
    recorder.rounds.setValue(2)
    assert len(recorder_lines := guide_rows(recorder.canvas)) == 3
    Stylus(recorder.canvas).write(inks.strokes("pi"))
    recorder.save.click()
    recorder.back.click()
    for seed, name in enumerate(["alpha", "+"] * 2):
        Stylus(recorder.canvas).write(inks.strokes(name, seed))
        QTest.keyClick(recorder.canvas, Qt.Key.Key_Return)
    finish()
    dataset = window.workspace.trainer.summary
    rows = [(dataset.samples.label(own[0]), [len(dataset.samples.strokes(n)) for n in own]) for own in dataset.by_label]
    assert rows == [("../+", [2, 2]), (r"\alpha", [1, 1])]

    assert (window.train.sizes.isChecked(), window.draw.canvas.has_guide_lines) == (True, False)
    window.train.train.trigger()
    finish()
    window.train.use.trigger()
    press("Ctrl+1")
    assert np.array_equal(guide_rows(window.draw.canvas), recorder_lines)
    assert "Unusual size" not in matches_heading_after(inks.ink("alpha", 7))
    assert "Unusual size" in matches_heading_after(inks.moved(inks.ink("alpha", 7), 0.1))
    window.workspace.trainer.choose(inks.SAMPLES)
    assert not window.train.sizes.isChecked()
