"""The status bar: the latest message, and the model in use."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QStatusBar

from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls

_MESSAGE_MS, _WARNING_MS, _NOTE_MS = 5000, 15000, 20000


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._model_store = workspace.model_store
        self._for_formulas = False
        self.message, self.note, self.model = (controls.ElidedLabel() for _ in range(3))
        self.model.setMaximumWidth(340)
        self.model.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setContentsMargins(controls.MARGIN - 2, 0, controls.MARGIN - 2, 4)
        self.addWidget(self.message, 1)
        self.addPermanentWidget(self.note)
        self.addPermanentWidget(self.model)
        self.note.hide()
        self._expiry = QTimer(self, singleShot=True)
        self._expiry.timeout.connect(self._clear)
        workspace.messages.told.connect(lambda text: self._show(text, "heading", _MESSAGE_MS))
        workspace.messages.warned.connect(lambda text: self._show(text, "warning", _WARNING_MS))
        workspace.messages.noted.connect(self._show_note)
        self._model_store.changed.connect(self._show_model)
        self._show_model()

    def show_model_for(self, formulas: bool) -> None:
        self._for_formulas = formulas
        self._show_model()

    def _show(self, text: str, role: str, duration: int) -> None:
        self.message.setText(text)
        self.message.setToolTip(controls.plain_tip(text))
        self.message.set_role(role)
        self._expiry.start(duration)
        if role == "warning":
            self.note.hide()
        self._show_model_if_room()
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self.message, text))

    def _clear(self) -> None:
        self.message.clear()
        self._show_model_if_room()

    def _show_model_if_room(self) -> None:
        """A long message, such as why nothing was pasted, takes the place of the model's name."""
        room = self.contentsRect().width() - min(self.model.sizeHint().width(), self.model.maximumWidth())
        self.model.setVisible(self.note.isHidden() and self.message.sizeHint().width() < room)

    def _show_note(self, text: str) -> None:
        """The note takes the place of the model's name for a while."""
        self.note.setText(text)
        self.note.show()
        self.model.hide()
        QTimer.singleShot(_NOTE_MS, self, self._hide_note)
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self.note, text))

    def _hide_note(self) -> None:
        self.note.hide()
        self._show_model_if_room()

    def _show_model(self) -> None:
        self.model.setText(self._model_store.description(self._for_formulas))
