"""The processes that the window starts must not import the user's own Python files."""

import os
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from PySide6.QtCore import QProcess

import strokeapp
from strokeapp.notation.tree import Node
from strokeapp.ui.desktop import child_python
from strokeapp.ui.state.background.job import Job
from strokeapp.ui.state.background.typesetter_process import TypesetterProcess
from strokeapp.ui.state.training import jobs
from tests import inks


@pytest.mark.parametrize("is_on_path", [False, True], ids=["installed script", "python -m"])
def test_a_job_ignores_the_current_folder(users_folder, qtbot, monkeypatch, is_on_path):
    if is_on_path:
        monkeypatch.syspath_prepend(users_folder)
    job, endings = Job(jobs.summarize, inks.SAMPLES / "3"), []
    job.finished.connect(lambda summary: endings.append(summary.description))
    job.failed.connect(endings.append)
    qtbot.waitUntil(lambda: bool(endings), timeout=60_000)
    assert endings == ["10 samples of 1 label"]


def test_the_typesetter_ignores_the_current_folder(users_folder):
    with closing(TypesetterProcess()) as typesetter:
        assert b"<path" in typesetter.svg([Node("x")], {})


def test_a_new_window_ignores_the_current_folder(window, press, users_folder, monkeypatch):
    started = []
    monkeypatch.setattr(QProcess, "startDetached", lambda *command: (started.append(command), (True, 0))[1])
    press("Ctrl+N")
    [(program, arguments)] = started
    assert subprocess.check_output([program, *arguments, "--version"], text=True).startswith("strokeapp ")


def test_a_child_runs_the_same_copy_of_strokeapp_as_its_parent(users_folder):
    """As with `python -m strokeapp` in a checkout that is not the installed one."""
    copy = users_folder / "strokeapp"
    shutil.copytree(Path(strokeapp.__file__).parent, copy, ignore=shutil.ignore_patterns("assets"))
    (copy / "__init__.py").write_text("")
    (copy / "where.py").write_text("print('the copy')")
    command = [sys.executable, "-P", copy / "ui" / "desktop" / Path(child_python.__file__).name, "strokeapp.where"]
    assert subprocess.check_output(command, text=True) == "the copy\n"


def test_a_job_that_cannot_start_says_why(qtbot, tmp_path, monkeypatch):
    (tmp_path / "numpy.py").write_text("raise ImportError('NumPy is broken')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    job = Job(jobs.summarize, inks.SAMPLES)
    with qtbot.waitSignal(job.failed, timeout=60_000) as failure:
        pass
    assert failure.args == ["The work stopped before it was done: ImportError: NumPy is broken"]
