"""The main window, which only holds the views together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow

from strokeapp.ui.menus import build_menus
from strokeapp.ui.state.unfinished.autosave import Autosave
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.status_bar import StatusBar
from strokeapp.ui.tabs import ViewTabs
from strokeapp.ui.widgets import controls, dialogs, theme
from strokeapp.ui.widgets.ink_actions import InkActions
from strokeapp.ui.widgets.keys import KeyboardLayoutFilter

_FIRST_SIZE = QSize(1100, 760)
_FRAME = QSize(24, 56)
"""Room for the title bar and borders, whose size is not known until the window is on screen."""


class Window(QMainWindow):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, preferences = workspace, workspace.preferences
        controls.follow(preferences.theme, theme.apply)
        QGuiApplication.styleHints().colorSchemeChanged.connect(preferences.theme.changed)
        self.setWindowTitle("strokeapp")
        self.setWindowIcon(theme.icon())
        self.setAcceptDrops(True)

        self.ink_actions = InkActions(workspace, self)
        self.views = views = ViewTabs(workspace, self.ink_actions)
        self.draw, self.compare, self.train, self.symbols = views.draw, views.compare, views.train, views.symbols
        self.formula = views.formula
        self.setCentralWidget(self.views)
        self.status = StatusBar(workspace)
        self.setStatusBar(self.status)
        build_menus(self, workspace, self.ink_actions, views)
        KeyboardLayoutFilter(self)

        self.autosave = Autosave(workspace)
        self.views.currentChanged.connect(self._on_view_changed)
        workspace.opened.loaded.connect(self._show_sketch)
        workspace.formula.loaded.connect(lambda: self.views.setCurrentWidget(self.formula))
        self.symbols.find_symbol.triggered.connect(self._show_search)
        for action in (self.train.choose, self.train.record, self.train.train):
            action.triggered.connect(lambda: self.views.setCurrentWidget(self.train))
        workspace.messages.failed.connect(partial(dialogs.show_error, self))
        if not self.restoreGeometry(QByteArray.fromHex(preferences.geometry.value.encode())):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - _FRAME))
        first = self.formula if views.by_title.get(self.autosave.view) is self.formula else self.draw
        self.views.setCurrentWidget(first)
        first.setFocus()
        if workspace.model_store.problems:
            workspace.messages.warn(" ".join(workspace.model_store.problems))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """Open a dropped file. A folder, or anything dropped on the Train view, is taken as training data."""
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        if path.is_dir() or self.views.currentWidget() is self.train:
            self.views.setCurrentWidget(self.train)
            self.workspace.trainer.choose(path)
        else:
            self.ink_actions.open_path(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.workspace.trainer.is_training:
            event.ignore()
            dialogs.confirm(self, "Training is under way. Quit, and lose it?", "Quit", self._quit_anyway)
            return
        self.workspace.preferences.geometry.set(bytes(self.saveGeometry().data()).hex())
        self.ink_actions.stop()
        self.train.inspector.stop()
        self.autosave.close()
        self.workspace.close()

    def _quit_anyway(self) -> None:
        self.workspace.trainer.cancel()
        self.close()

    def _on_view_changed(self, index: int) -> None:
        view, workspace = self.views.currentWidget(), self.workspace
        inks = {self.draw: workspace.opened, self.compare: workspace.opened, self.formula: workspace.formula.opened}
        self.ink_actions.act_on(inks.get(view))
        self.status.show_model_for(formulas=view is self.formula)
        self.autosave.set_view(self.views.tabText(index))
        if view is self.formula and not self.views.tabBar().hasFocus():
            view.setFocus()

    def _show_sketch(self) -> None:
        if self.views.currentWidget() is not self.compare:
            self.views.setCurrentWidget(self.draw)

    def _show_search(self) -> None:
        self.views.setCurrentWidget(self.symbols)
        self.symbols.setFocus()
