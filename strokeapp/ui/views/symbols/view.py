"""The Symbols view's layout: searching the model's symbols, and switching packages off."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QTabWidget, QWidget

from strokeapp.formats.text import counted
from strokeapp.notation.cards import Card, catalogue, search
from strokeapp.notation.symbols import KERNEL
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.symbols.learned_hand import LearnedHandPage
from strokeapp.ui.views.symbols.taught_ink import TaughtInkPage
from strokeapp.ui.widgets import controls
from strokeapp.ui.widgets.cards import CopyableCards
from strokeapp.ui.widgets.keys import Standard, standard


class SymbolsView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._hidden = workspace, workspace.preferences.hidden_packages
        self._catalogue: list[Card] = []
        self.field = QLineEdit(placeholderText="Search by command, name, character or package", clearButtonEnabled=True)
        self.field.setAccessibleName("Search symbols")
        self.count = controls.label(role="muted")
        self.cards = CopyableCards("Symbols", workspace.output, workspace.model_store, as_grid=True)
        self.packages = QListWidget()
        self.packages.setAccessibleName("Packages in the matches")
        self.packages.setProperty("panel", True)
        self.packages.setFixedWidth(160)
        self.taught = TaughtInkPage(workspace)
        self.hand = LearnedHandPage(workspace)
        self.find_symbol = controls.action(self, "&Find symbol", standard(Standard.Find, "Ctrl+F"), self._focus_search)

        found = controls.column(controls.row(self.field, self.count), self.cards)
        switches = controls.column(controls.label("Show in matches", "heading"), self.packages)
        switches.setContentsMargins(controls.SPACING, 0, 0, 0)
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Known, taught and learned symbols")
        self.pages.addTab(controls.tab_page(controls.row(found, switches, stretch=found)), "All symbols")
        self.pages.addTab(controls.tab_page(self.taught), "Taught by you")
        self.pages.addTab(controls.tab_page(self.hand), "Your handwriting")
        controls.fill(self, controls.column(self.pages))
        self.setFocusProxy(self.field)

        self.field.textChanged.connect(self._search)
        self.packages.itemChanged.connect(self._switch)
        self.cards.accepted.connect(self._add_to_line)
        workspace.model_store.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def show_hand(self) -> None:
        self.pages.setCurrentWidget(self.hand.parentWidget() or self.hand)
        self.hand.labels.setFocus()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._catalogue = catalogue(self._workspace.model_store.model.labels)
        packages = {symbol.package for card in self._catalogue for symbol in card.symbols} - {KERNEL}
        self.packages.clear()
        for package in sorted(packages):
            item = QListWidgetItem(package)
            hidden = package in self._hidden.value.split()
            item.setCheckState(Qt.CheckState.Unchecked if hidden else Qt.CheckState.Checked)
            self.packages.addItem(item)
        self._search()

    def _search(self) -> None:
        cards = search(self._catalogue, self.field.text())
        self.cards.show_items(cards, "Nothing matches. Try part of a command, such as “arrow”, or draw the symbol.")
        self.count.setText(counted(len(cards), "symbol"))

    def _focus_search(self) -> None:
        self.pages.setCurrentIndex(0)
        self.field.setFocus()
        self.field.selectAll()

    def _switch(self, item: QListWidgetItem) -> None:
        hidden = set(self._hidden.value.split()) - {item.text()}
        if item.checkState() == Qt.CheckState.Unchecked:
            hidden.add(item.text())
        self._hidden.set(" ".join(sorted(hidden)))

    def _add_to_line(self, card: Card) -> None:
        self._workspace.output.append(card.head)
        self._workspace.messages.tell(f"The line is now {self._workspace.output.line}")
