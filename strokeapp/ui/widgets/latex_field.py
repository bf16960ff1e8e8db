"""A line that shows a formula's source, and in which the user can type its LaTeX."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit

_Key, _Modifier, _Reason = Qt.Key, Qt.KeyboardModifier, Qt.FocusReason
_EDITING_KEYS = (_Key.Key_Backspace, _Key.Key_Delete, _Key.Key_Left, _Key.Key_Right, _Key.Key_Home, _Key.Key_End)
_EDITING_SHORTCUTS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
_INTERRUPTIONS = (_Reason.ActiveWindowFocusReason, _Reason.PopupFocusReason, _Reason.MenuBarFocusReason)


class LatexField(QLineEdit):
    """Enter submits a change, and so does moving on to another control. Esc drops it."""

    submitted = Signal(str)
    finished = Signal()
    """Enter or Esc was pressed, so the focus should go back to the canvas."""
    editing_changed = Signal()

    def __init__(self, name: str, text_for: Callable[[bool], str]) -> None:
        """`text_for` is told whether the text is for editing, which must be LaTeX."""
        super().__init__(maxLength=2**30)
        self.is_editing = False
        self._text_for, self._shown_text = text_for, ""
        self.setAccessibleName(name)

    def refresh(self) -> None:
        """Show the latest text, unless the user is changing it."""
        if self.text() == self._shown_text and (text := self._text_for(self.is_editing)) != self.text():
            self._show(text)

    def edit(self) -> None:
        self.setFocus(_Reason.OtherFocusReason)
        self.end(False)

    def submit(self) -> None:
        """An emptied field goes back to the reading."""
        text, has_changed = self.text().strip(), self.text() != self._shown_text
        self._shown_text = self.text()
        if text and has_changed:
            self.submitted.emit(text)
        else:
            self.refresh()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and _is_for_text(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == _Key.Key_Escape:
            self._show(self._text_for(True))
            self.finished.emit()
        elif event.key() in (_Key.Key_Return, _Key.Key_Enter):
            self.submit()
            self.finished.emit()
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.is_editing = True
        self.refresh()
        self.editing_changed.emit()
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in _INTERRUPTIONS:
            self.is_editing = False
            self.submit()
            self.editing_changed.emit()

    def _show(self, text: str) -> None:
        self.setText(text)
        self._shown_text = self.text()
        self.setCursorPosition(0)


def _is_for_text(event: QKeyEvent) -> bool:
    """Qt itself leaves Esc, Ctrl+Backspace and characters typed with AltGr or ⌥ to the window's shortcuts."""
    if event.key() in _EDITING_KEYS or any(map(event.matches, _EDITING_SHORTCUTS)):
        return True
    if _Key.Key_F1 <= event.key() <= _Key.Key_F35:
        return False
    held = event.modifiers() & (_Modifier.ControlModifier | _Modifier.AltModifier)
    # Windows reports AltGr as Ctrl+Alt. Alt alone opens a menu, except on a Mac.
    return held != _Modifier.ControlModifier and (held != _Modifier.AltModifier or sys.platform == "darwin")
