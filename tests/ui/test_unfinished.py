import json
import os
import shutil
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QMessageBox

from strokeapp.engine.ink import Correction, Ink, Sample
from strokeapp.formats.store import export
from strokeapp.notation.symbols import symbol
from strokeapp.ui.state.training.jobs import DatasetSummary
from strokeapp.ui.state.unfinished import samples_file
from tests import inks
from tests.ui import formulas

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
        (json.dumps({"version": 4}), "needs a later strokeapp", "old.json"),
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
    trainer.path, trainer.summary = inks.SAMPLES, DatasetSummary("", None, [], [])
    window.train._train()
    for answer, goes_on in (("Cancel", True), ("Quit", False)):
        window.close()
        [box] = (box for box in window.findChildren(QMessageBox) if box.isVisible())
        next(button for button in box.buttons() if answer in button.text()).click()
        assert (window.isVisible(), trainer.is_busy) == (goes_on, goes_on)


@pytest.fixture
def corrected_file(writer, window, press, tmp_path):
    """A file of three formulas. The first is corrected, the second has lost a stroke, and the third is shown."""
    samples = [Sample(Ink.from_strokes(formulas.row(text)), text) for text in ("2+3", "7=0", "3+7")]
    export(samples, tmp_path / "three.jsonl")
    window.ink_actions.open_path(tmp_path / "three.jsonl")
    writer.choose(2)
    writer.state.selection.relabel("q")
    press("Ctrl+Right")
    writer.choose(0)
    press("Del")
    press("Ctrl+Right")
    return tmp_path / "three.jsonl"


CORRECTED_FILE = [("2+3", 4, (Correction(frozenset({3}), "q"),)), (None, 3, ()), ("3+7", 4, None)]


def summary_of(opened):
    return [(sample.label, len(sample.ink.stroke_sizes), sample.corrections) for sample in opened.samples]


def test_an_opened_file_comes_back_with_every_edit_even_if_it_was_deleted(corrected_file, window, open_window, home):
    corrected_file.unlink()
    for _ in range(2):
        window.close()
        window = open_window()
        opened = window.workspace.formula.opened
        assert (opened.name, opened.index, opened.label, opened.unsaved_elsewhere) == ("three.jsonl", 2, "3+7", 2)
        assert summary_of(opened) == CORRECTED_FILE
    opened.step(1)
    assert opened.sketch.corrections == CORRECTED_FILE[0][2]
    opened.close()
    opened.sketch.clear()
    window.close()
    assert list(home.glob("unfinished/*")) == []


@pytest.mark.parametrize("trouble", ["too large", "damaged"])
def test_edits_come_back_without_the_copy_of_their_file(request, window, open_window, home, monkeypatch, trouble):
    if trouble == "too large":
        monkeypatch.setattr(samples_file, "MOST_SAMPLES", 2)
    request.getfixturevalue("corrected_file")
    window.close()
    copies = list(home.glob("unfinished/*.npz"))
    assert len(copies) == (trouble == "damaged")
    for path in copies:
        path.write_bytes(path.read_bytes()[:200])
    again = open_window()
    assert "not the unchanged samples of three.jsonl" in again.status.message.text()
    assert summary_of(again.workspace.formula.opened) == CORRECTED_FILE[:2]


def test_the_chosen_line_and_the_drawing_s_file_come_back_and_undo_keeps_them(writer, window, open_window, qtbot):
    window.workspace.opened.show(inks.SAMPLES, inks.samples(1))
    window.workspace.opened.step(3)
    label = window.workspace.opened.label
    writer.state.open(Sample(Ink.from_strokes(formulas.row("2+3") + formulas.row("7=0", top=420))))
    writer.wait()
    writer.view.source.next_line.trigger()
    writer.view.source.next_line.trigger()
    window.close()
    again = open_window()
    again.ink_actions.undo.trigger()
    assert formulas.FormulaViewDriver(again, qtbot).source == "7 = 0"
    assert (again.workspace.opened.index, again.workspace.opened.label) == (3, label)


@pytest.mark.parametrize("action", ["close_file", "open"])
def test_leaving_a_file_with_unsaved_edits_asks_first(corrected_file, window, choose, action):
    opened = window.workspace.formula.opened
    choose(corrected_file)
    for answer, is_kept in (("Cancel", True), ("Discard", False)):
        getattr(window.ink_actions, action).trigger()
        [box] = (box for box in window.findChildren(QMessageBox) if box.isVisible())
        assert "2 samples of three.jsonl" in box.text()
        next(button for button in box.buttons() if answer in button.text()).click()
        assert (summary_of(opened) == CORRECTED_FILE) == is_kept


def test_a_file_whose_edits_were_saved_closes_at_once(corrected_file, window, press, choose, tmp_path):
    choose(tmp_path / "saved.jsonl")
    press("Ctrl+Shift+L")
    press("Ctrl+W")
    assert (window.workspace.formula.opened.count, window.findChild(QMessageBox)) == (0, None)


def test_undo_and_flip_keep_each_edit_with_its_own_sample(corrected_file, window, press):
    opened = window.workspace.formula.opened
    press("Ctrl+Z")
    press("Ctrl+Z")
    assert (opened.index, opened.label) == (1, "7=0")
    press("Ctrl+Shift+Y")
    assert summary_of(opened) == [CORRECTED_FILE[0], ("7=0", 4, None), CORRECTED_FILE[2]]
    assert all(sample.ink.points[:, 1].max() < 0 for sample in opened.samples)


LOCKS = {"empty": "", "zeros": "\0" * 40, "other host": f"{os.getpid()}\npython\nanother-host\nanother-id\n\n"}


@pytest.mark.parametrize("kind", LOCKS)
def test_a_lock_that_no_window_holds_is_stale_whatever_it_says(home, open_window, kind):
    shutil.copytree(inks.FIXTURES / "formulas1" / "unfinished", home / "unfinished")
    [path] = home.glob("unfinished/*.json")
    path.with_suffix(".lock").write_text(LOCKS[kind])
    assert open_window().workspace.output.line == r"\alpha+"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let a held lock be rewritten")
@pytest.mark.parametrize("kind", LOCKS)
def test_a_running_window_keeps_its_work_whatever_its_lock_says(home, window, open_window, qtbot, kind):
    window.workspace.output.append(symbol("x"))
    qtbot.waitUntil(lambda: any(home.glob("unfinished/*.json")), timeout=20_000)
    [lock] = home.glob("unfinished/*.lock")
    lock.write_text(LOCKS[kind])
    assert open_window().workspace.output.line == ""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let a held lock be deleted")
def test_no_work_is_lost_where_a_shared_folder_does_not_pass_locks_on(home, window, open_window, qtbot):
    window.workspace.output.append(symbol("x"))
    qtbot.waitUntil(lambda: any(home.glob("unfinished/*.json")), timeout=20_000)
    [lock] = home.glob("unfinished/*.lock")
    lock.unlink()
    lock.write_text(LOCKS["other host"])
    other = open_window()
    other.workspace.output.append(symbol("y"))
    other.close()
    window.close()
    assert {open_window().workspace.output.line for _ in range(2)} == {"x", "xy"}
