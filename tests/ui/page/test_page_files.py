import re

import pytest
from click.testing import CliRunner
from PySide6.QtCore import QMimeData, QObject, QPointF, Qt, QUrl, Signal
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QInputDialog

from strokeapp.cli import window as window_command
from strokeapp.errors import FileError
from strokeapp.formats import limits
from strokeapp.formats.collection import Collection
from strokeapp.ui.state.background import job_tasks
from strokeapp.ui.state.background.job_tasks import FilePart
from strokeapp.ui.state.ink import file_loader
from strokeapp.ui.widgets import dialogs
from tests.ui import pages


@pytest.fixture
def corrected(reader, press):
    """Pages 2 and 5. On the first, the prose is made a formula and its last symbol a q, and the 7 is looped."""
    reader.open(pages.sample(number=2), pages.sample(pages.FIRST, 5))
    reader.wait_for_page()
    press("R")
    press("Shift+F")
    reader.choose(2)
    reader.state.selection.relabel("q")
    reader.loop(8, 9)
    return reader


@pytest.fixture
def notebook(tmp_path):
    """Three pages with ink, and a blank one after the first."""

    def page(strokes):
        points = (" ".join(f"{x} {y}" for x, y in stroke) for stroke in strokes)
        pen = "".join(f'<stroke tool="pen" color="#000000ff" width="1">{each}</stroke>' for each in points)
        return f'<page width="600" height="800"><layer>{pen}</layer></page>'

    body = "".join(map(page, (pages.STROKES, [], pages.SECOND, pages.FIRST)))
    (path := tmp_path / "notes.xopp").write_text(f'<?xml version="1.0"?><xournal>{body}</xournal>')
    return path


@pytest.mark.parametrize("name", ["pages.jsonl", "pages.inkml"])
def test_saved_pages_open_as_pages_with_their_corrections(corrected, press, choose, tmp_path, name):
    choose(tmp_path / name)
    for keys in ("Ctrl+Shift+L", "Ctrl+W", "Ctrl+Backspace", "Ctrl+1", "Ctrl+O"):
        press(keys)
    assert corrected.listed == ["2 + 3", "7 + q", "7 = 0"]
    assert [(each.is_page, each.page) for each in corrected.state.opened.samples] == [(True, 2), (True, 5)]


def test_one_saved_page_keeps_its_number_and_is_flipped_with_its_corrections(corrected, press, choose, tmp_path):
    choose(tmp_path / "page.jsonl")
    for keys in ("Ctrl+S", "Ctrl+O", "Ctrl+Shift+Y", "Ctrl+Shift+Y"):
        press(keys)
    assert (corrected.listed[1], corrected.state.opened.page_number) == ("7 + q", 2)


def test_unfinished_work_keeps_the_page_its_corrections_and_the_loop(corrected, window, open_window, qtbot):
    window.close()
    again = pages.PageDriver(open_window(), qtbot)
    assert (again.listed, again.source) == (["2 + 3", "7 + q", "7 = 0"], "7")
    again.state.opened.step(1)
    assert (again.listed, again.state.opened.page_number) == (["2 + 3"], 5)


def test_a_large_notebook_comes_from_another_process(reader, window, notebook, press, qtbot, monkeypatch):
    monkeypatch.setattr(file_loader, "_READ_AT_ONCE_COMPRESSED_BYTES", 0)
    opened, counts = reader.state.opened, []
    opened.changed.connect(lambda: counts.append(opened.count))
    window.ink_actions.open_path(notebook)
    qtbot.waitUntil(lambda: "Opened 3 pages" in window.status.message.text(), timeout=60_000)
    assert (counts[0], opened.is_loading, reader.listed) == (1, False, ["2 + 3", "7 = 0"])
    press("Ctrl+J")
    (dialog := window.findChild(QInputDialog)).setIntValue(3)
    dialog.accept()
    assert (opened.index, reader.listed) == (1, ["7 = 0"])


def test_the_first_part_is_one_page_and_the_limit_on_points_holds(notebook, monkeypatch):
    parts = list(job_tasks.read_in_parts(notebook, True))
    assert ([each.page for each in parts[0].found.samples], parts[-1].is_last) == ([1], True)
    assert [each.page for part in parts for each in part.found.samples] == [1, 3, 4]
    monkeypatch.setattr(limits, "TOTAL_POINTS", len(parts[0].found.samples[0].ink.points))
    with pytest.raises(FileError, match="points in all"):
        list(job_tasks.read_in_parts(notebook, True))


@pytest.fixture
def slow_job(reader, window, monkeypatch, tmp_path):
    """A job that has sent the first page of a PDF, and sends more only when the test does."""
    jobs = []

    class SlowJob(QObject):
        progressed, yielded, failed = Signal(str, int, int), Signal(object), Signal(str)
        is_cancelled = False

        def __init__(self, *_):
            super().__init__()
            jobs.append(self)

        def cancel(self):
            self.is_cancelled = True

    monkeypatch.setattr(file_loader, "Job", SlowJob)
    window.ink_actions.open_path(tmp_path / "long.pdf")
    jobs[0].yielded.emit(FilePart(Collection([pages.sample()]), is_last=False))
    return jobs[0]


def test_a_page_is_read_while_later_ones_load_and_they_are_flipped_with_it(reader, slow_job, window, press):
    assert (reader.listed, window.ink_actions.save_all.isEnabled()) == (["2 + 3", "7 = 0"], False)
    press("Ctrl+Shift+Y")
    slow_job.yielded.emit(FilePart(Collection([pages.sample(number=2)]), is_last=True))
    assert [each.ink.points[:, 1].max() < 0 for each in reader.state.opened.samples] == [True, True]
    assert window.ink_actions.save_all.isEnabled()


def test_a_failure_part_way_keeps_the_pages_so_far(reader, slow_job, window, qtbot):
    with qtbot.waitSignal(window.workspace.messages.failed):
        slow_job.failed.emit("long.pdf: it is damaged")
    assert (reader.state.opened.count, reader.state.opened.is_loading) == (1, False)


def test_quitting_part_way_stops_the_job_and_says_so_at_the_next_start(slow_job, window, open_window):
    window.close()
    again = open_window()
    assert (slow_job.is_cancelled, again.workspace.page.is_shown) == (True, True)
    assert "not the unchanged samples of long.pdf" in again.status.message.text()


def test_a_dropped_notebook_opens_and_the_dialog_offers_its_like(reader, window, notebook):
    (data := QMimeData()).setUrls([QUrl.fromLocalFile(notebook)])
    buttons, keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, buttons, keys))
    assert reader.listed == ["2 + 3", "7 = 0"]
    assert {"*.pdf", "*.rnote", "*.svgz", "*.excalidraw.md"} <= set(re.split("[ ()]", dialogs.INK_TO_OPEN))


def test_the_command_leaves_a_pdf_for_the_window_to_read(tmp_path, monkeypatch):
    (path := tmp_path / "long.PDF").write_bytes(b"not read before the window opens")
    calls = []
    monkeypatch.setattr(window_command, "open_window", lambda *arguments: calls.append(arguments))
    result = CliRunner().invoke(window_command.command, [str(path)])
    assert (result.exit_code, calls) == (0, [(path,)])
