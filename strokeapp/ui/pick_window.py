"""The small window of `strokeapp pick`, which closes once a symbol or formula is chosen."""

from functools import partial

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QWidget

from strokeapp.notation.cards import Card, ranked_cards
from strokeapp.notation.mathml import mathml
from strokeapp.notation.symbols import Notation
from strokeapp.notation.tree import Node
from strokeapp.ui.desktop import clipboard
from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, theme
from strokeapp.ui.widgets.canvas import Canvas
from strokeapp.ui.widgets.cards import MatchesHeading, NumberedCards
from strokeapp.ui.widgets.keys import KeyboardLayoutFilter, Standard, standard
from strokeapp.ui.widgets.typeset_formula import FormulaCard

_CARDS = 9
_MATCHES_WIDTH = 250
_HINT = "Draw a symbol or write a formula.\nEnter takes the best, and Esc leaves."


class PickWindow(QWidget):
    """After it closes, `choice` is the copied text or None, and `needs` names the packages that the text needs."""

    def __init__(self, workspace: Workspace, form: Form) -> None:
        super().__init__()
        self.workspace, self._form, self._suggestion = workspace, form, workspace.suggestion
        self.choice: str | None = None
        self.needs = ""
        self._wants_best = False
        theme.apply(workspace.preferences.theme.value)
        self.setWindowTitle("strokeapp pick")
        self.setWindowIcon(theme.icon())
        sketch, action = workspace.sketch, partial(controls.action, self)
        self.canvas, self.cards = Canvas(sketch, _HINT), NumberedCards("Matches", model_store=workspace.model_store)
        self.formula = FormulaCard(self._suggestion, self)
        self.heading, self.model = MatchesHeading(), controls.ElidedLabel()
        self.model.setText(workspace.model_store.description())
        problems = filter(None, [*workspace.model_store.problems, clipboard.hand_over_obstacle()])
        self.note = controls.label(" ".join(problems), "warning", wrap=True)
        undo = action("Undo", standard(Standard.Undo, "Ctrl+Z"), sketch.history.undo)
        clear = action("Clear", "Del; Backspace", sketch.clear)
        self._best = action(f"Take the best as {form}", "Return; Enter", self._take_best)
        self.addActions([undo, clear, self._best, action("Leave", "Esc", self.close)])
        self.addActions([action(f"Match {n + 1}", str(n + 1), partial(self._take_row, n)) for n in range(_CARDS)])
        KeyboardLayoutFilter(self)

        button = controls.button_for
        buttons = controls.row(button(undo), button(clear), None, button(self._best, primary=True))
        drawing = controls.column(self.canvas, self.note, buttons, stretch=self.canvas)
        matches = controls.column(self.formula, self.heading, self.cards, self.model, stretch=self.cards)
        for widget in (self.heading, self.cards, self.model):
            widget.setFixedWidth(_MATCHES_WIDTH)
        controls.fill(self, controls.row(drawing, matches, stretch=drawing))
        self.model.setVisible(workspace.model_store.path is not None)
        self.note.setVisible(bool(self.note.text()))
        self.resize(720, 340)
        self.canvas.setFocus()

        self.cards.clicked.connect(self._on_clicked)
        self.formula.clicked.connect(partial(self._suggestion.shown.copy, form))
        self._suggestion.shown.copied.connect(self._took_formula)
        self._suggestion.changed.connect(self._take_best_if_settled)
        workspace.symbol_reader.changed.connect(self._refresh)
        workspace.messages.warned.connect(self._warn)
        workspace.messages.failed.connect(self._warn)
        sketch.changed.connect(self._enable)
        self._refresh()
        self._enable()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.workspace.close()

    def _enable(self) -> None:
        self._wants_best = False
        self._best.setEnabled(bool(self.workspace.sketch.strokes))

    def _refresh(self) -> None:
        reading = self.workspace.symbol_reader.reading
        self.heading.show_quality(no_good_match=reading is not None and reading.ranking.no_good_match)
        self.cards.show_items(self._ranked()[:_CARDS], "Click a match, or press its number.")

    def _ranked(self) -> list[Card]:
        reading, hidden = self.workspace.symbol_reader.reading, self.workspace.preferences.hidden_packages.value.split()
        return ranked_cards(reading.ranking, hidden) if reading else []

    def _warn(self, text: str) -> None:
        self.note.setText(text)
        self.note.show()

    def _take_best(self) -> None:
        self._wants_best = True
        self._take_best_if_settled()

    def _take_best_if_settled(self) -> None:
        if self._wants_best and self._suggestion.is_settled:
            self._wants_best = False
            if self._suggestion.is_offered:
                self._suggestion.shown.copy(self._form)
            else:
                self._take_row(0)

    def _on_clicked(self, index: QModelIndex) -> None:
        self._take_row(index.row())

    def _take_row(self, row: int) -> None:
        if not self.workspace.symbol_reader.current or not (cards := self._ranked()[row : row + 1]):
            return
        symbol, notation = cards[0].head, self._form.notation
        text = mathml([Node(symbol.command)]) if notation is Notation.MATHML else symbol.spelling(notation)
        if text is None:
            self._warn(f"No {notation} form is known for {symbol.command}. Choose another match.")
            return
        clipboard.put(copy_forms.text_contents(text, self._form))
        self._finish(text, symbol.preamble if notation is Notation.LATEX else None)

    def _took_formula(self, source: str) -> None:
        self._finish(source, copy_forms.needs(self._suggestion.shown.formula, self._form))

    def _finish(self, choice: str, needs: str | None) -> None:
        self.choice, self.needs = choice, needs or ""
        self.close()
