import re
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication

from strokeapp.ui.widgets import keys
from tests.ui.driver import clipboard

Modifier = Qt.KeyboardModifier
PLAIN, CTRL, ALT = Modifier.NoModifier, Modifier.ControlModifier, Modifier.AltModifier
TAKEN_ON_A_MAC = ("Ctrl+M", "Ctrl+H", "Ctrl+Space", "Ctrl+Tab", "Ctrl+Shift+Q", "Ctrl+Shift+3", "Ctrl+Shift+4", "F11")


@pytest.fixture(params=["linux", "win32", "darwin"])
def strike(request, window, monkeypatch):
    """Presses the top-row key that has `digit` on it, and returns whether Qt's own shortcuts were bypassed."""
    monkeypatch.setattr(keys, "sys", SimpleNamespace(platform=request.param))

    def strike(digit, text, modifiers=PLAIN, altgr=False):
        if altgr and request.param == "darwin":
            pytest.skip("a Mac has no AltGr")
        scan, virtual, native = {
            "linux": (9 + digit, ord(text), 0x80 * altgr),
            "win32": (1 + digit, ord(str(digit)), 0),
            "darwin": (0, {1: 18, 2: 19, 5: 23, 8: 28, 9: 25}[digit], 0),
        }[request.param]
        modifiers |= CTRL | ALT if altgr and request.param == "win32" else PLAIN
        asking, press = (
            QKeyEvent(kind, ord(text.upper()), modifiers, scan, virtual, native, text)
            for kind in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        )
        asking.ignore()
        QApplication.sendEvent(window.focusWidget(), asking)
        if asking.isAccepted():
            QApplication.sendEvent(window.focusWidget(), press)
        return asking.isAccepted()

    return strike


def test_the_french_top_row_is_the_digits_without_shift(window, write, strike):
    commands = write("3")
    strike(2, "é")
    assert clipboard() == commands[1]
    window.draw.matches.cards.setFocus()
    strike(5, "(", ALT)
    assert window.workspace.output.line == commands[4]
    strike(2, "é", CTRL)
    assert window.views.currentWidget() is window.compare


def test_a_shifted_character_is_not_its_key_s_digit(write, strike):
    write("3")
    assert not strike(1, "!", Modifier.ShiftModifier)


def test_altgr_gives_its_character_and_not_its_key_s_digit(window, write, strike):
    write("3")
    QApplication.clipboard().setText("as it was")
    preferences = window.workspace.preferences
    assert all(strike(digit, text, altgr=True) for digit, text in ((9, "]"), (9, "]"), (8, "["), (2, "@"), (1, "|")))
    assert (preferences.degree.value, preferences.pause.value, clipboard()) == (13, 0, "as it was")


def test_a_search_takes_every_character(window, press, strike):
    press("Ctrl+F")
    strike(1, "&")
    strike(8, "[", altgr=True)
    assert (window.focusWidget().text(), window.workspace.preferences.degree.value) == ("&[", 12)


def test_every_action_has_keys_that_any_keyboard_can_press(window):
    actions = [action for action in window.findChildren(QAction) if action.shortcuts()]
    every = [sequence for action in actions for sequence in action.shortcuts()]
    assert len(actions) > 50
    assert [each.toString() for each in every if each[0].keyboardModifiers() & (CTRL | ALT) == CTRL | ALT] == []
    assert [each.toString() for each in every if each.toString() in TAKEN_ON_A_MAC] == []
    assert [action.text() for action in actions if not action.shortcut().toString()[-1].isalnum()] == []
    assert [each.toString() for each in every if re.search(r"Shift\+\d", each.toString())] == []


def test_the_platform_s_standard_keys_work(window):
    ink_actions, standard = window.ink_actions, QKeySequence.StandardKey
    for action, key in (
        (ink_actions.open, standard.Open),
        (ink_actions.save, standard.Save),
        (ink_actions.close_file, standard.Close),
        (ink_actions.undo, standard.Undo),
        (ink_actions.redo, standard.Redo),
        (window.symbols.find_symbol, standard.Find),
    ):
        assert all(sequence in action.shortcuts() for sequence in QKeySequence.keyBindings(key))


def test_the_views_keep_their_keys(window, press):
    for number, view in ((4, window.symbols), (3, window.train), (2, window.compare), (1, window.draw)):
        press(f"Ctrl+{number}")
        assert window.views.currentWidget() is view
