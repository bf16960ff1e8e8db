"""Shortcuts that mean the same on every keyboard layout.

Choose letters, digits, arrows and function keys. Punctuation may need AltGr, and Windows reports that as Ctrl+Alt.
"""

import sys
from typing import TypeAlias

from PySide6.QtCore import QEvent, QKeyCombination, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QLineEdit, QWidget

Keys: TypeAlias = str | list[QKeySequence]
"""A string may list several shortcuts, separated by "; "."""
Standard = QKeySequence.StandardKey

_Modifier = Qt.KeyboardModifier
_CTRL_ALT = _Modifier.ControlModifier | _Modifier.AltModifier
_XKB_ALTGR = 0x80
"""The Mod5 bit, for which Qt has no modifier."""
_XKB_DIGIT_CODES, _WINDOWS_DIGIT_CODES = range(10, 19), range(2, 11)
_MAC_DIGIT_CODES = (18, 19, 20, 21, 23, 22, 26, 28, 25)


def sequences(keys: Keys) -> list[QKeySequence]:
    return QKeySequence.listFromString(keys) if isinstance(keys, str) else keys


def standard(key: QKeySequence.StandardKey, everywhere: str) -> list[QKeySequence]:
    """Return the platform's keys for an action, plus the keys in `everywhere`. Windows, for one, has none for Quit."""
    own = QKeySequence.keyBindings(key)
    familiar = sequences(everywhere)
    added = [each for each in familiar if each not in own]
    # A menu shows the first shortcut, which should not be a media key that few keyboards have.
    return sorted([*own, *added], key=lambda each: each not in familiar)


class KeyboardLayoutFilter(QObject):
    """Corrects Qt's matching of a window's shortcuts in two ways.

    A character typed with AltGr is that character, and not the digit on the same key. And the top row's keys are 1 to 9
    even where those need Shift, as in France.
    """

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        focus = self._window.focusWidget() or self._window
        # Qt may send ShortcutOverride twice for one key, so the action is triggered only by the KeyPress.
        if event.type() == QEvent.Type.ShortcutOverride and (_typed_with_altgr(event) or self._meant(event, focus)):
            focus.installEventFilter(self)  # A list would consume the press before it reached the window.
            event.accept()
            return True
        if event.type() == QEvent.Type.KeyPress and (action := self._meant(event, focus)):
            action.trigger()
            return True
        return False

    def _meant(self, event: QKeyEvent, focus: QWidget) -> QAction | None:
        if typed := _typed_with_altgr(event):
            return None if _takes_text(focus) else self._action_for(QKeySequence(ord(typed)))
        digit = _digit_in_place_of(event)
        if digit is None or (_takes_text(focus) and not event.modifiers() & _Modifier.ControlModifier):
            return None
        return self._action_for(QKeySequence(QKeyCombination(event.modifiers(), digit)))

    def _action_for(self, keys: QKeySequence) -> QAction | None:
        actions = self._window.findChildren(QAction)
        return next((action for action in actions if action.isEnabled() and keys in action.shortcuts()), None)


def _takes_text(widget: QWidget) -> bool:
    return isinstance(widget, QLineEdit | QAbstractSpinBox) and not widget.isReadOnly()


def _holds_altgr(event: QKeyEvent) -> bool:
    if sys.platform == "win32":
        return event.modifiers() & _CTRL_ALT == _CTRL_ALT or bool(event.modifiers() & _Modifier.GroupSwitchModifier)
    return sys.platform != "darwin" and bool(event.nativeModifiers() & _XKB_ALTGR)


def _typed_with_altgr(event: QKeyEvent) -> str | None:
    text = event.text()
    return text if _holds_altgr(event) and len(text) == 1 and text.isprintable() else None


def _digit_in_place_of(event: QKeyEvent) -> Qt.Key | None:
    """Return the digit of a top-row key that types another character without Shift, as on a French keyboard."""
    if Qt.Key.Key_0 <= event.key() <= Qt.Key.Key_9 or event.modifiers() & _Modifier.ShiftModifier:
        return None
    code, codes = {
        "darwin": (event.nativeVirtualKey(), _MAC_DIGIT_CODES),
        "win32": (event.nativeScanCode(), _WINDOWS_DIGIT_CODES),
    }.get(sys.platform, (event.nativeScanCode(), _XKB_DIGIT_CODES))
    return Qt.Key(Qt.Key.Key_1 + codes.index(code)) if code in codes and not _holds_altgr(event) else None
