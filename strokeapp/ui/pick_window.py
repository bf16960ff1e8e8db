"""The small window of `strokeapp pick`, which closes once a symbol or formula is chosen."""

from functools import partial

import numpy as np
from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QWidget

from strokeapp.engine.ink import Ink
from strokeapp.errors import StrokeappError
from strokeapp.formats.text import counted
from strokeapp.models.formula.page.reader import segment_page
from strokeapp.models.formula.page.strokes import PageStroke
from strokeapp.models.model import Ranking
from strokeapp.notation.cards import Card, ranked_cards
from strokeapp.notation.mathml import mathml
from strokeapp.notation.symbols import Notation
from strokeapp.notation.tree import Node
from strokeapp.ui.desktop import clipboard, pasted_ink
from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.page.paste import marks_as_strays
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, dialogs, theme
from strokeapp.ui.widgets.canvas import Canvas
from strokeapp.ui.widgets.cards import MatchesHeading, NumberedCards
from strokeapp.ui.widgets.keys import KeyboardLayoutFilter, Standard, standard
from strokeapp.ui.widgets.latex_field import LatexField
from strokeapp.ui.widgets.typeset_formula import FormulaCard

_CARDS = 9
_MATCHES_WIDTH = 250
_MOST_PASTED_STROKES = 400
_PASTED_LINE_WIDTHS = (1.5, 3.5)
_PIXELS_PER_STROKE, _MOST_OF_SCREEN = 28, 0.9
"""The canvas's width for each stroke's length of pasted ink. With its margins, a usual stroke is 20 pixels."""
_HINT = "Draw a symbol, write a formula, or paste ink.\nEnter takes the best, and Esc leaves."
_LEARNING_NOTE = "strokeapp learns your handwriting from the formulas that you take."


class PickWindow(QWidget):
    """After it closes, `choice` is the copied text or None, and `needs` names the packages that the text needs."""

    def __init__(self, workspace: Workspace, form: Form) -> None:
        super().__init__()
        self.workspace, self._form, self._suggestion = workspace, form, workspace.suggestion
        self.choice: str | None = None
        self.needs = ""
        self._wants_best, self._strokes = False, workspace.sketch.strokes
        theme.apply(workspace.preferences.theme.value)
        self.setWindowTitle("strokeapp pick")
        self.setWindowIcon(theme.icon())
        sketch, action = workspace.sketch, partial(controls.action, self)
        self.canvas, self.cards = Canvas(sketch, _HINT), NumberedCards("Matches", model_store=workspace.model_store)
        self.formula = FormulaCard(self._suggestion, self)
        self.web_warning = controls.ElidedLabel()
        self.web_warning.set_role("muted")
        self.heading, self.model = MatchesHeading(), controls.ElidedLabel()
        self.model.setText(workspace.model_store.description())
        problems = filter(None, [*workspace.model_store.problems, clipboard.hand_over_obstacle()])
        self._problems = " ".join(problems)
        self.note = controls.label(role="warning", wrap=True)
        self.learning_note = controls.label(_LEARNING_NOTE, "muted", wrap=True)
        undo = action("Undo", standard(Standard.Undo, "Ctrl+Z"), sketch.history.undo)
        clear = action("Clear", "Del; Backspace", sketch.clear)
        paste = action("Paste", standard(Standard.Paste, "Ctrl+V"), self.paste)
        self._best = action(f"Take the best as {form}", "Return; Enter", self._take_best)
        self.correct = action("Correct…", "T", self._start_correcting)
        self.field = LatexField("LaTeX", lambda _for_editing: self._best_latex())
        self.field.setPlaceholderText("Type its LaTeX, and press Enter")
        self.addActions([undo, clear, paste, self.correct, self._best, action("Leave", "Esc", self.close)])
        self.addActions([action(f"Match {n + 1}", str(n + 1), partial(self._take_row, n)) for n in range(_CARDS)])
        KeyboardLayoutFilter(self)

        button = controls.button_for
        buttons = controls.row(
            button(undo), button(clear), button(paste), button(self.correct), None, button(self._best, primary=True)
        )
        drawing = controls.column(self.canvas, self.field, self.note, self.learning_note, buttons, stretch=self.canvas)
        matches = controls.column(
            self.formula, self.web_warning, self.heading, self.cards, self.model, stretch=self.cards
        )
        for widget in (self.web_warning, self.heading, self.cards, self.model):
            widget.setFixedWidth(_MATCHES_WIDTH)
        controls.fill(self, controls.row(drawing, matches, stretch=drawing))
        self.model.setVisible(workspace.model_store.path is not None)
        preferences = workspace.preferences
        self.learning_note.setVisible(preferences.learns_hand.value and not preferences.knows_of_learning.value)
        self._show_note()
        self._show_web_warning()
        self.field.hide()
        self.resize(720, 340)
        self.canvas.show_guide_lines(workspace.model_store.wants_guide_lines)
        self.canvas.setFocus()

        self.cards.clicked.connect(self._on_clicked)
        self.formula.clicked.connect(self._take_formula)
        self.field.submitted.connect(self._suggestion.shown.type_latex)
        self.field.finished.connect(self.canvas.setFocus)
        self.field.editing_changed.connect(lambda: self.field.setVisible(self.field.is_editing))
        self._suggestion.shown.copied.connect(self._took_formula)
        self._suggestion.changed.connect(self._take_best_if_settled)
        workspace.symbol_reader.changed.connect(self._refresh)
        self._suggestion.changed.connect(self.field.refresh)
        self._suggestion.changed.connect(self._show_web_warning)
        self._suggestion.shown.typing.changed.connect(self._show_note)
        workspace.messages.warned.connect(self._warn)
        workspace.messages.failed.connect(self._warn)
        sketch.changed.connect(self._enable)
        undo.triggered.connect(self._show_note)
        self._refresh()
        self._enable()

    def paste(self) -> None:
        """Replace the ink with the clipboard's."""
        try:
            sample = pasted_ink.clipboard_ink()
        except StrokeappError as error:
            self._warn(f"Nothing was pasted: {error}")
            return
        if len(sample.ink.stroke_sizes) > _MOST_PASTED_STROKES:
            self._warn("Nothing was pasted: that is a page of ink. Copy one formula, or paste it in the main window")
            return
        self._make_legible(sample.ink)
        self.workspace.sketch.load(sample.ink, sample.corrections)
        regions = [] if sample.corrections else segment_page(list(map(PageStroke, sample.ink.timed_strokes())))
        if marks := marks_as_strays(regions):
            self.workspace.sketch.correct(*marks)
            self._warn(
                f"An underline, box or other mark is left out ({counted(len(marks), 'stroke')}). Undo reads it too."
            )

    def closeEvent(self, event: QCloseEvent) -> None:
        self.workspace.close()
        if problem := self.workspace.learner.problem:  # A hotkey has no terminal to show it in.
            dialogs.error_box(self, problem).exec()

    def _make_legible(self, ink: Ink) -> None:
        """The canvas fits ink to its size. A long formula also needs a wider window and a thinner line."""
        self.canvas.widths = _PASTED_LINE_WIDTHS
        if stroke_size := np.median([np.ptp(stroke, axis=0).max() for stroke in ink.strokes]):
            wanted = np.ptp(ink.points[:, 0]) / stroke_size * _PIXELS_PER_STROKE + self.width() - self.canvas.width()
            screen = self.screen().availableGeometry()
            self.resize(max(self.width(), int(min(wanted, _MOST_OF_SCREEN * screen.width()))), self.height())
            if (overhang := self.frameGeometry().right() - screen.right()) > 0:
                self.move(self.x() - overhang, self.y())

    def _enable(self) -> None:
        # The same strokes are signalled again when the hand has loaded, or typed LaTeX is applied.
        if (strokes := self.workspace.sketch.strokes) != self._strokes:
            self._wants_best, self._strokes = False, strokes
            self._show_note()
        if not strokes:
            self.canvas.widths = Canvas.widths
        for action in (self._best, self.correct):
            action.setEnabled(bool(strokes))

    def _refresh(self) -> None:
        reading = self.workspace.symbol_reader.reading
        ranking = reading.ranking if reading else Ranking()
        self.heading.show_quality(ranking.no_good_match, ranking.size_ignored)
        self.cards.show_items(self._ranked()[:_CARDS], "Click a match, or press its number.")

    def _ranked(self) -> list[Card]:
        reading, hidden = self.workspace.symbol_reader.reading, self.workspace.preferences.hidden_packages.value.split()
        return ranked_cards(reading.ranking, hidden) if reading else []

    def _warn(self, text: str) -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))

    def _show_note(self) -> None:
        typed = self._suggestion.shown.typed
        self._warn(f"Kept as typed, but {typed.problem}" if typed and typed.problem else self._problems)

    def _show_web_warning(self) -> None:
        suggestion = self._suggestion
        text = copy_forms.web_warning(suggestion.shown.result, self._form) if suggestion.is_offered else ""
        self.web_warning.setText(text)
        self.web_warning.setToolTip(controls.plain_tip(text))
        self.web_warning.setVisible(bool(text))

    def _start_correcting(self) -> None:
        self.field.show()
        self.field.edit()

    def _best_latex(self) -> str:
        if self._suggestion.is_offered:
            return self._suggestion.shown.source(Form.LATEX)
        return next((card.head.command for card in self._ranked()), "")

    def _take_formula(self) -> None:
        self.field.submit()
        self._suggestion.shown.copy(self._form)

    def _take_best(self) -> None:
        self.field.submit()  # On a Mac, a click on a button leaves the focus in the field.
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
        self._finish(source, copy_forms.needs(self._suggestion.shown.result, self._form))

    def _finish(self, choice: str, needs: str | None) -> None:
        self.choice, self.needs = choice, needs or ""
        self.close()
