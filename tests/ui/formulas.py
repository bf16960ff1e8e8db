"""Clean, well-spaced ink of formulas, and a driver for the Formula view."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests import inks
from tests.ui.driver import Stylus

PITCH = 80


def placed(name, left, top, size=56):
    """A symbol's strokes in a square."""
    return [((np.array(stroke)[:, :2] - 40) * size / 200 + (left, top)).tolist() for stroke in inks.strokes(name)]


def row(names, left=60, top=110):
    return [stroke for place, name in enumerate(names) for stroke in placed(name, left + PITCH * place, top)]


def click_item(cards, row):
    QTest.mouseClick(
        cards.viewport(), Qt.MouseButton.LeftButton, pos=cards.visualRect(cards.model().index(row, 0)).center()
    )


class FormulaViewDriver:
    def __init__(self, window, qtbot):
        self.view, self.state, self._qtbot = window.formula, window.workspace.formula, qtbot
        self.pen = Stylus(self.view.canvas)

    def write(self, strokes):
        self.pen.write(strokes)
        return self.source

    def choose(self, row):
        self.wait()
        click_item(self.view.symbol_list, row)

    def wait(self, condition=lambda: True):
        self._qtbot.waitUntil(lambda: self.state.reader.current is not None and bool(condition()), timeout=60_000)

    @property
    def source(self):
        self.wait()
        return self.view.source.field.text()

    @property
    def groups(self):
        self.wait()
        return sorted(symbol.strokes for symbol in self.state.shown.formula.symbols)

    @property
    def picture(self):
        self.wait(lambda: self.state.shown.preview.is_current)
        return self.state.shown.preview.svg
