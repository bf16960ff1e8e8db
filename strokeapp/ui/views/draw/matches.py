"""The panel of ranked matches, with actions to copy, accept or correct them."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QStackedWidget, QWidget

from strokeapp.engine.ink import Ink
from strokeapp.models.model import Ranking
from strokeapp.notation.cards import Card, ranked_cards
from strokeapp.ui.state.symbol.explanation import DrawingExplainer
from strokeapp.ui.state.symbol.reader import PartialRanking
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.draw.formula_offer import FormulaOffer
from strokeapp.ui.views.draw.teach_dialog import TeachDialog
from strokeapp.ui.views.draw.why_panel import WhyPanel
from strokeapp.ui.widgets import controls
from strokeapp.ui.widgets.cards import CopyableCards, MatchesHeading

_PAGE = 9
_WIDTH = 300
_PEEK_MS = 100
_HINT = (
    "Matches appear as you draw.\n\n"
    "Click one, or press its number, to copy it. Its + adds it to the line. Point at one to see its centre."
)


class MatchesPanel(QWidget):
    """While the pen is down the cards follow the ink. Keys are ignored then, as the order may change at any moment."""

    def __init__(self, workspace: Workspace, explainer: DrawingExplainer) -> None:
        super().__init__()
        self._workspace, self._explainer = workspace, explainer
        self._ranked: list[Card] = []
        self._pause = QTimer(self, singleShot=True)
        self._peek = QTimer(self, singleShot=True, interval=_PEEK_MS, timerType=Qt.TimerType.PreciseTimer)
        self._drawn_revision = -1
        self.heading = MatchesHeading()
        self.cards = CopyableCards("Matches", workspace.output, workspace.model_store)
        self.offer = FormulaOffer(workspace, self)

        action = partial(controls.action, self)
        self.copy = [action(f"Match {n + 1}", str(n + 1), partial(self._copy, n)) for n in range(_PAGE)]
        self.add = [action(f"Match {n + 1}", f"Alt+{n + 1}", partial(self._add, n)) for n in range(_PAGE)]
        self.accept_best = action("&Accept best match", "Return; Enter", self._accept_current)
        self.more = action("&More matches", "Ctrl+L", self._show_more)
        self.teach = action("&That was…", "Ctrl+T", self._ask_label)
        self.why = action("&Why?", "W; Ctrl+Shift+W", self._toggle_why)
        self.why.setCheckable(True)
        self.why_panel = WhyPanel(explainer)
        self._pages = QStackedWidget()
        for page in (self.cards, self.why_panel):
            self._pages.addWidget(page)
        more = controls.button_for(self.more, "More")
        buttons = controls.row(more, controls.button_for(self.why), controls.button_for(self.teach))
        layout = controls.column(self.offer, self.heading, self._pages, buttons, stretch=self._pages)
        controls.fill(self, layout, margin=0)
        self.setFixedWidth(_WIDTH)

        self.cards.accepted.connect(self._accept)
        self.cards.corrected.connect(self._correct)
        self.cards.pointed.connect(self._on_pointed)
        self.cards.pressed.connect(self._pause.stop)
        self.cards.customContextMenuRequested.connect(self._pause.stop)
        self._pause.timeout.connect(self._on_pause)
        self._peek.timeout.connect(workspace.symbol_reader.peek)
        workspace.sketch.point_added.connect(self._peek_soon)
        workspace.symbol_reader.partially_ranked.connect(self._show_partial_ranking)
        workspace.symbol_reader.changed.connect(self._refresh)
        workspace.preferences.hidden_packages.changed.connect(self._refresh)
        workspace.sketch.stroke_ended.connect(self._start_pause)
        self._refresh()
        controls.VisibilityWatcher(self, self._enable_actions)

    def _refresh(self) -> None:
        reading = self._workspace.symbol_reader.reading
        self._ranked = self._cards_for(reading.ranking) if reading else []
        ranking = reading.ranking if reading else Ranking()
        self.heading.show_quality(ranking.no_good_match, ranking.size_ignored)
        self._show(_PAGE)

    def _on_pointed(self) -> None:
        if self.cards.isVisible():
            card = self.cards.pointed_item
            self._explainer.point_at(card.label if card else None)

    def _toggle_why(self) -> None:
        self._pause.stop()
        self._pages.setCurrentWidget(self.why_panel if self.why.isChecked() else self.cards)
        self._explainer.point_at(None)
        self._enable_actions()

    def _peek_soon(self) -> None:
        if not self._peek.isActive() and self.isVisible():
            self._peek.start()

    def _show_partial_ranking(self, partial_ranking: PartialRanking) -> None:
        """Update only the cards. Half a symbol is often no good match, so a warning or a button would blink."""
        if cards := self._cards_for(partial_ranking.ranking)[:_PAGE]:
            self.heading.show_quality(no_good_match=False)
            self.cards.show_items(cards)

    def _cards_for(self, ranking: Ranking) -> list[Card]:
        return ranked_cards(ranking, self._workspace.preferences.hidden_packages.value.split())

    @property
    def _is_settled(self) -> bool:
        """Whether the pen has lifted and the cards are up to date with all the ink."""
        return self._workspace.symbol_reader.current is not None

    def _show(self, count: int) -> None:
        hidden = "Every match is from a package that is switched off in the Symbols view."
        self.cards.show_items(self._ranked[:count], hidden if self._workspace.symbol_reader.reading else _HINT)
        self._enable_actions()

    def _enable_actions(self) -> None:
        """Enable the actions only while this view is shown, because other views also use digits and Enter."""
        shown = len(self.cards.items) if self.isVisible() else 0
        for row, actions in enumerate(zip(self.copy, self.add, strict=True)):
            for action in actions:
                action.setEnabled(row < shown)
        self.accept_best.setEnabled(shown > 0)
        self.more.setEnabled(0 < shown < len(self._ranked) and not self.why.isChecked())
        self.why.setEnabled(self.isVisible())
        self.teach.setEnabled(self.isVisible() and self._workspace.symbol_reader.reading is not None)

    def _show_more(self) -> None:
        if not self._is_settled:
            return
        self._pause.stop()
        first_new = len(self.cards.items)
        self._show(first_new + 2 * _PAGE)
        self.cards.scrollTo(self.cards.model().index(first_new, 0), self.cards.ScrollHint.PositionAtCenter)

    def _copy(self, row: int) -> None:
        if self._is_settled:
            self._workspace.output.copy(self.cards.items[row].head)

    def _add(self, row: int) -> None:
        if self._is_settled:
            self._accept(self.cards.items[row])

    def _accept_current(self) -> None:
        self._add(max(self.cards.currentIndex().row(), 0) if self.cards.hasFocus() else 0)

    def _accept(self, card: Card) -> None:
        if self._is_settled:
            with self._workspace.sketch.history.one_step():
                self._workspace.output.append(card.head)
                self._workspace.sketch.clear()

    def _start_pause(self) -> None:
        self._drawn_revision = self._workspace.sketch.revision
        if (pause := self._workspace.preferences.pause.value) and self.isVisible():
            self._pause.start(pause)

    def _on_pause(self) -> None:
        reading = self._workspace.symbol_reader.current
        untouched = reading and reading.revision == self._drawn_revision
        if untouched and not self._workspace.suggestion.is_settled:
            self._pause.start(_PEEK_MS)
        elif self._workspace.suggestion.is_offered:
            return
        elif reading and untouched and self._ranked and self.isVisible() and not reading.ranking.no_good_match:
            self._add(0)

    def _correct(self, card: Card) -> None:
        if self._is_settled and (ink := self._workspace.sketch.ink()):
            self._teach(ink, card.label)

    def _ask_label(self) -> None:
        self._pause.stop()
        if not self._workspace.sketch.open_stroke and (ink := self._workspace.sketch.ink()):
            dialog = TeachDialog(self, ink, self._ranked, self._workspace.model_store)
            dialog.chosen.connect(partial(self._teach, ink))
            dialog.open()

    def _teach(self, ink: Ink, label: str) -> None:
        model_store, messages = self._workspace.model_store, self._workspace.messages
        with messages.reporting_errors():
            model_store.teach(ink, label)
            messages.tell(model_store.progress_with(label))
