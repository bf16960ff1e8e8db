import json
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QMessageBox

from strokeapp.engine.ink import Correction
from strokeapp.notation.symbols import symbol
from strokeapp.ui.state.background.job_tasks import DatasetSummary
from tests import inks

WORKS_UNTIL_KILLED = """
from strokeapp.ui.launch import application
app = application()
from strokeapp.engine.ink import Ink, Correction
from strokeapp.notation.symbols import symbol
from strokeapp.ui.window import Window, Workspace
window = Window(workspace := Workspace())
workspace.sketch.load(Ink.from_strokes([[(0, 0), (9, 9)]]))
correction = Correction(frozenset({1}), "l", "subscript")
workspace.formula.sketch.load(Ink.from_strokes([[(0, 0), (0, 9)], [(5, 0), (5, 9)]]), [correction])
workspace.output.append(symbol("x"))
app.exec()
"""


def test_work_outlives_a_kill(home, qtbot, open_window):
    with subprocess.Popen([sys.executable, "-c", WORKS_UNTIL_KILLED]) as process:
        try:
            qtbot.waitUntil(lambda: any(home.glob("unfinished/*.json")), timeout=120_000)
            assert open_window().workspace.sketch.strokes == ()
        finally:
            process.kill()
    workspace = open_window().workspace
    assert (len(workspace.sketch.strokes), workspace.output.line) == (1, "x")
    assert workspace.formula.sketch.corrections == (Correction(frozenset({1}), "l", "subscript"),)


def test_each_of_two_windows_gets_its_own_work_back(open_window):
    windows = [open_window() for _ in range(2)]
    for window, label in zip(windows, "ab", strict=True):
        window.workspace.output.append(symbol(label))
        window.views.setCurrentWidget(window.formula if label == "a" else window.train)
        window.close()
    again = [open_window() for _ in range(2)]
    assert "1 other window" in again[0].status.message.text()
    found = {window.workspace.output.line: window.views.currentWidget() is window.formula for window in again}
    assert found == {"a": True, "b": False}


def test_cleared_work_leaves_no_file(window, write, qtbot, home):
    write("3")
    qtbot.waitUntil(lambda: any(home.glob("unfinished/*.json")))
    window.workspace.sketch.clear()
    window.close()
    assert list(home.glob("unfinished/*")) == []


@pytest.mark.parametrize(
    ("content", "reason", "kept_as"),
    [
        ('{"version": 1, "dra', "is damaged", "old.damaged"),
        (json.dumps({"version": 1, "drawing": {"strokes": [[[1]]]}}), "is damaged", "old.damaged"),
        (json.dumps({"version": 2}), "needs a later strokeapp", "old.json"),
    ],
)
def test_work_that_cannot_be_restored_is_named_and_kept(home, open_window, content, reason, kept_as):
    (home / "unfinished").mkdir()
    (home / "unfinished" / "old.json").write_text(content)
    window = open_window()
    assert f"{kept_as}: it {reason}" in window.status.message.text()
    window.close()
    assert (home / "unfinished" / kept_as).read_text() == content


def test_a_folder_that_cannot_be_written_is_reported(home, window, write, qtbot):
    (home / "unfinished").write_text("in the way")
    write("3")
    qtbot.waitUntil(lambda: "cannot be kept for the next start" in window.status.message.text())


def test_quitting_asks_before_it_cancels_training(window):
    trainer = window.workspace.trainer
    trainer.path, trainer.summary = inks.SAMPLES, DatasetSummary("", [], [])
    window.train._train()
    for answer, goes_on in (("Cancel", True), ("Quit", False)):
        window.close()
        [box] = (box for box in window.findChildren(QMessageBox) if box.isVisible())
        next(button for button in box.buttons() if answer in button.text()).click()
        assert (window.isVisible(), trainer.is_busy) == (goes_on, goes_on)
