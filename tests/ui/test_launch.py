import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from strokeapp.engine.curve import Method
from strokeapp.ui import launch
from tests import inks

NOISY_TASK = """
def noisy_task(progress):
    print("from the job")
    raise KeyError("in the job")
"""

# It has no streams, as under pythonw. The program prints the first error box.
WITHOUT_CONSOLE = """
import sys
console = sys.stdout
sys.stdout = sys.stderr = sys.__stdout__ = sys.__stderr__ = None

from noisy import noisy_task

if __name__ == "__main__":
    from strokeapp.cli.window import main
    from strokeapp.ui.launch import application
    app = application()
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QMessageBox
    from strokeapp.ui.state.background.job import Job
    from strokeapp.ui.window import Window

    def the_window():
        return next(widget for widget in app.topLevelWidgets() if isinstance(widget, Window))

    def act():
        global job
        workspace = the_window().workspace
        {action}

    def look():
        boxes = the_window().findChildren(QMessageBox)
        if boxes or the_window().workspace.opened.samples:
            print([box.text() for box in boxes] or the_window().status.message.text(), file=console)
            the_window().close()
            app.exit(0)

    QTimer.singleShot(0, act)
    timer = QTimer(interval=20, timeout=look)
    timer.start()
    main()
"""


@pytest.fixture
def without_console(tmp_path, monkeypatch):
    (tmp_path / "noisy.py").write_text(NOISY_TASK)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)

    def without_console(*arguments, action="pass"):
        (program := tmp_path / "program.py").write_text(WITHOUT_CONSOLE.format(action=action))
        result = subprocess.run([sys.executable, program, *arguments], capture_output=True, text=True, timeout=120)
        return result.returncode, result.stdout

    return without_console


def test_with_no_console_a_folder_opens_and_a_bad_file_is_explained(without_console, tmp_path):
    assert without_console(inks.SAMPLES / "3") == (0, "Opened 10 samples\n")
    (tmp_path / "bad.json").write_text("[[[")
    assert "bad.json, line 1: not valid JSON" in without_console(tmp_path / "bad.json")[1]


@pytest.mark.parametrize(
    ("action", "named"),
    [
        ("for _ in range(2): QTimer.singleShot(0, lambda: 1 / 0)", "ZeroDivisionError"),
        ("workspace.symbol_reader._tasks.put(lambda: [][0])", "IndexError"),
        ("job = Job(noisy_task); job.failed.connect(workspace.messages.failed)", "KeyError"),
    ],
    ids=["slot", "thread", "job"],
)
def test_with_no_console_a_fault_is_shown_once_and_logged(without_console, home, action, named):
    status, shown = without_console(action=action)
    assert (status, shown.count(named), "log.txt" in shown) == (0, 1, True)
    assert all(text in (home / "log.txt").read_text() for text in ("Traceback", named))


def test_with_no_console_bad_usage_is_logged(without_console, home):
    assert without_console("one", "two") == (2, "")
    assert "takes one file" in (home / "log.txt").read_text()


@pytest.mark.parametrize(
    ("console", "boxes"), [(None, ["Qt cannot load"]), (sys.stderr, [])], ids=["pythonw", "python"]
)
def test_windows_own_box_says_why_there_is_no_window(monkeypatch, console, boxes):
    shown = []
    user32 = SimpleNamespace(MessageBoxW=lambda _owner, text, _title, _style: shown.append(text))
    monkeypatch.setattr(launch, "ctypes", SimpleNamespace(windll=SimpleNamespace(user32=user32)))
    monkeypatch.setattr(launch, "sys", SimpleNamespace(platform="win32", stderr=sys.stderr, __stderr__=console))
    launch.alert("Qt cannot load")
    assert shown == boxes


@pytest.mark.parametrize(
    ("platform", "plugin"), [("win32", "windows"), ("darwin", "offscreen"), ("linux", "offscreen")]
)
def test_a_plot_uses_a_plugin_that_has_fonts(qapp, monkeypatch, tmp_path, platform, plugin):
    monkeypatch.setenv("QT_QPA_PLATFORM", "minimal")
    monkeypatch.setattr(launch, "sys", SimpleNamespace(platform=platform))
    launch.save_comparison(inks.ink("3"), 5, Method(), False, tmp_path / "plot.svg")
    assert (os.environ["QT_QPA_PLATFORM"], "Degree 5" in (tmp_path / "plot.svg").read_text("utf-8")) == (plugin, True)


@pytest.mark.skipif(sys.platform != "linux", reason="hides the fonts through fontconfig")
@pytest.mark.parametrize("arguments", [["fit", inks.SAMPLES / "3", "--plot", "plot.png"], []], ids=["plot", "window"])
def test_with_no_font_nothing_is_drawn_in_boxes(tmp_path, monkeypatch, arguments):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    command = [sys.executable, "-m", "strokeapp", *arguments]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (result.returncode, "finds no font" in result.stderr, (tmp_path / "plot.png").exists()) == (1, True, False)
