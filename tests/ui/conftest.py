import os
import subprocess

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import dialogs
from strokeapp.ui.widgets.pen_input import Proximity
from strokeapp.ui.window import Window
from tests import inks
from tests.ui.driver import Stylus
from tests.ui.formulas import FormulaViewDriver


@pytest.fixture(autouse=True)
def fresh_application():
    """Leaves the application as the test found it. Every widget that stayed would slow each change of theme."""
    yield
    if app := QApplication.instance():
        app.removeEventFilter(Proximity.of_application())
        app.clipboard().clear()
        for widget in app.topLevelWidgets():
            widget.deleteLater()
        app.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def display():
    """The environment for a program on an X server of the test's own."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = int(server.stdout.readline())
            yield {**os.environ, "DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb"}
        finally:
            server.terminate()


@pytest.fixture
def open_window(qtbot):
    def open_window():
        window = Window(Workspace())
        qtbot.addWidget(window)
        window.resize(1000, 700)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    return open_window


@pytest.fixture
def window(open_window):
    return open_window()


@pytest.fixture
def reading(window, qtbot):
    """Waits until the symbol reader has caught up with the sketch."""

    def reading():
        qtbot.waitUntil(lambda: window.workspace.symbol_reader.current is not None, timeout=20_000)
        return window.workspace.symbol_reader.current

    return reading


@pytest.fixture
def write(window, reading):
    """Draws a symbol on a clean canvas, and returns the commands on the cards."""

    def write(symbol):
        window.workspace.sketch.clear()
        Stylus(window.draw.canvas).write(inks.strokes(symbol) if isinstance(symbol, str) else symbol.strokes)
        reading()
        return [card.head.command for card in window.draw.matches.cards.items]

    return write


@pytest.fixture
def writer(window, qtbot, press):
    """Shows the Formula view, and returns a driver for it."""
    press("Ctrl+5")
    return FormulaViewDriver(window, qtbot)


@pytest.fixture
def press(window):
    def press(keys):
        combination = QKeySequence(keys)[0]
        QTest.keyClick(window.focusWidget() or window, Qt.Key(combination.key()), combination.keyboardModifiers())
        QTest.keyRelease(window, Qt.Key.Key_Shift)  # Otherwise the application takes Shift to be still held.

    return press


@pytest.fixture
def choose(monkeypatch):
    """Answers the next file dialogs with this path."""

    def choose(path):
        for name in ("file_to_open", "file_to_save", "folder_to_open"):
            monkeypatch.setattr(dialogs, name, lambda *_: path)
        return path

    return choose


@pytest.fixture
def users_folder(tmp_path, monkeypatch):
    """Makes the current folder one whose Python files have the names of modules that strokeapp needs."""
    (folder := tmp_path / "project").mkdir()
    for name in ("signal", "random", "json", "pickle", "numpy", "ziamath"):
        (folder / f"{name}.py").write_text("raise SystemExit('a file of the user was imported')")
    monkeypatch.chdir(folder)
    return folder
