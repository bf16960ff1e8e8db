"""The tabs that hold the views."""

from PySide6.QtWidgets import QTabWidget, QWidget

from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.compare.view import CompareView
from strokeapp.ui.views.draw.view import DrawView
from strokeapp.ui.views.formula.view import FormulaView
from strokeapp.ui.views.symbols.view import SymbolsView
from strokeapp.ui.views.train.view import TrainView
from strokeapp.ui.widgets.ink_actions import InkActions


class ViewTabs(QTabWidget):
    def __init__(self, workspace: Workspace, ink_actions: InkActions) -> None:
        super().__init__()
        self.draw, self.compare = DrawView(workspace, ink_actions), CompareView(workspace, ink_actions)
        self.formula = FormulaView(workspace, ink_actions)
        self.train, self.symbols = TrainView(workspace), SymbolsView(workspace)
        self.setAccessibleName("Views")
        self.by_title: dict[str, QWidget] = {
            "Draw": self.draw,
            "Formula": self.formula,
            "Compare": self.compare,
            "Train": self.train,
            "Symbols": self.symbols,
        }
        for title, view in self.by_title.items():
            self.addTab(view, title)
