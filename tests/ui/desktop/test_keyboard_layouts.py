"""Real key presses on real layouts, through an X server of the test's own."""

import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("Xvfb", "setxkbmap", "xdotool"))), reason="needs Xvfb, setxkbmap and xdotool"
)

# Draws a symbol and presses the keys. For each it prints the actions that fired before a closing F2.
PROGRAM = """
import subprocess, sys, time
from strokeapp.ui.launch import application
app = application()
from PySide6.QtGui import QAction
from strokeapp.engine.ink import Ink
from strokeapp.ui.window import Window, Workspace

def wait(condition):
    while not condition():
        time.sleep(0.002)
        app.processEvents()

window, fired = Window(Workspace()), []
window.show()
window.activateWindow()
window.workspace.sketch.load(Ink.from_strokes([[(0, 0), (9, 0), (3, 9)]]))
wait(lambda: window.isActiveWindow() and window.workspace.symbol_reader.current)
for action in window.findChildren(QAction):
    action.triggered.connect(lambda _=False, action=action: fired.append(action.shortcut().toString()))
for keys in sys.argv[1:]:
    subprocess.run(["xdotool", "key", keys, "F2"], check=True)
    wait(lambda: "F2" in fired)
    print(*fired[:-1])
    fired.clear()
window.close()
"""

# xdotool takes a number for an X key code: 10 to 18 are the keys of 1 to 9, and 108 is AltGr.
EVERYWHERE = {"ctrl+Up": "Ctrl+Up", "shift+F5": "Shift+F5", "ctrl+l": "Ctrl+L", "11": "2", "18": "9"}
LAYOUTS = {
    "us": {"34": "Ctrl+Down", "35": "Ctrl+Up", "shift+10": ""},
    "de": {"108+17": "Ctrl+Down", "108+18": "Ctrl+Up", "108+16": "", "108+11": "", "108+26": "", "shift+17": ""},
    "fr": {"108+14": "Ctrl+Down", "108+20": "Ctrl+Up", "108+12": "", "shift+11": "2", "ctrl+shift+10": "Ctrl+1"},
    "cz": {"shift+12": "3", "108+41": "Ctrl+Down"},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_keys_do_the_same_on_every_layout(display, layout):
    expected = EVERYWHERE | LAYOUTS[layout] | {"alt+10": "Alt+1", "ctrl+14": "Ctrl+5", "ctrl+13": "Ctrl+4"}
    # The server resets the layout at xdotool's first key press.
    subprocess.run(["xdotool", "key", "shift"], env=display, check=True)
    subprocess.run(["setxkbmap", layout], env=display, check=True)
    command = [sys.executable, "-c", PROGRAM, *expected]
    result = subprocess.run(command, env=display, capture_output=True, text=True, timeout=120, check=True)
    assert dict(zip(expected, result.stdout.splitlines(), strict=True)) == expected
