"""Reviewing and forgetting what has been learned of the user's handwriting."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QCheckBox, QWidget

from strokeapp.engine.arrays import Floats
from strokeapp.formats.text import counted
from strokeapp.ui.state.hand.summary import LearnedSymbol
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, painting, theme
from strokeapp.ui.widgets.cards import paint_label
from strokeapp.ui.widgets.keys import Standard, standard
from strokeapp.ui.widgets.painted_list import PaintedList

_HINT = (
    "Nothing learned yet.\n\nEach formula that you copy or correct by typing teaches strokeapp how you write its "
    "symbols. Nothing leaves this computer."
)
_HINT_WHILE_OFF = "Nothing learned, and learning is off."
_LABELS_WIDTH, _CACHED_INKS = 210, 300


class _Label(NamedTuple):
    label: str
    symbols: list[LearnedSymbol]


class _LabelList(PaintedList[_Label]):
    def __init__(self, model_store: ModelStore) -> None:
        super().__init__("Learned labels", QSize(_LABELS_WIDTH - 20, 46))
        self._model_store = model_store
        self.setFixedWidth(_LABELS_WIDTH)

    def describe(self, item: _Label) -> str:
        return f"{item.label}, {counted(len(item.symbols), 'sample')}"

    def paint_item(self, painter: QPainter, item: _Label, row: int, box: QRectF) -> None:
        colours, glyph = theme.current(), QRectF(box.left() + 10, box.top() + 6, 28, box.height() - 12)
        paint_label(painter, item.label, glyph, self._model_store)
        painting.paint_text(painter, item.label, box.adjusted(50, 0, -36, 0), colours.text)
        count, right = str(len(item.symbols)), Qt.AlignmentFlag.AlignRight
        painting.paint_text(painter, count, box.adjusted(0, 0, -12, 0), colours.muted, right)


class _InkList(PaintedList[LearnedSymbol]):
    def __init__(self, ink_of: Callable[[LearnedSymbol], list[Floats]]) -> None:
        super().__init__("Learned ink", QSize(92, 92), as_grid=True)
        self._ink_of = lru_cache(_CACHED_INKS)(ink_of)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)

    def describe(self, item: LearnedSymbol) -> str:
        return f"{item.label}, {'corrected by you' if item.is_corrected else 'copied as it was read'}"

    def paint_item(self, painter: QPainter, item: LearnedSymbol, row: int, box: QRectF) -> None:
        colours, caption = theme.current(), box.adjusted(4, box.height() - 24, -4, -4)
        if strokes := self._ink_of(item):
            painting.paint_thumbnail(painter, strokes, box.adjusted(16, 12, -16, -28), colours.text)
        if item.is_corrected:
            painting.paint_text(painter, "corrected", caption, colours.muted, Qt.AlignmentFlag.AlignHCenter)


class LearnedHandPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._learner, self._messages = workspace.learner, workspace.messages
        self._learns = workspace.preferences.learns_hand
        self.labels, self.inks = _LabelList(workspace.model_store), _InkList(self._learner.ink_of)
        self.summary, self.switch = controls.ElidedLabel(), QCheckBox("Learn from the formulas that I copy or correct")
        action = partial(controls.action, self)
        self.learn = controls.toggle(self, "&Learn my handwriting", "Ctrl+Shift+G", self._learns, True, False)
        self.forget = action("&Forget the selected ink", "Del; Backspace", self._forget)
        self.forget_label = action("Forget this &symbol", "Shift+Del; Shift+Backspace", self._forget_label)
        self.forget_all = action("Forget &all", "Ctrl+Shift+Del; Ctrl+Shift+Backspace", self._forget_all)
        self.undo = action("&Undo forgetting", standard(Standard.Undo, "Ctrl+Z"), self._undo)
        button = controls.button_for
        forgetting = button(self.forget, "Forget selected"), button(self.forget_label), button(self.forget_all)
        layout = controls.column(
            self.switch,
            lists := controls.row(self.labels, self.inks),
            controls.row(self.summary, *forgetting, button(self.undo, "Undo"), stretch=self.summary),
            stretch=lists,
        )
        controls.fill(self, layout, margin=0)
        controls.follow(self._learns, self.switch.setChecked)
        self.switch.toggled.connect(self._learns.set)
        self.labels.selectionModel().currentChanged.connect(self._show_ink)
        self.inks.selectionModel().selectionChanged.connect(self._enable_actions)
        self._learner.changed.connect(self._refresh)
        self._learns.changed.connect(self._refresh)
        controls.VisibilityWatcher(self, self._refresh)
        self._enable_actions()

    @property
    def _chosen(self) -> _Label | None:
        index = self.labels.currentIndex()
        return self.labels.items[index.row()] if index.isValid() else None

    def _refresh(self) -> None:
        if self.isVisible():
            self._show_labels()
            self._show_summary()
        self._enable_actions()

    def _show_labels(self) -> None:
        by_label: dict[str, list[LearnedSymbol]] = {}
        for symbol in reversed(self._learner.contents.symbols):
            by_label.setdefault(symbol.label, []).append(symbol)
        labels = sorted(by_label, key=_label_order)
        chosen, row = self._chosen, self.labels.currentIndex().row()
        row = labels.index(chosen.label) if chosen and chosen.label in by_label else min(max(row, 0), len(labels) - 1)
        scrolled = self.labels.verticalScrollBar().value()
        self.labels.show_items([_Label(label, by_label[label]) for label in labels])
        self.labels.setVisible(bool(labels))
        self.labels.doItemsLayout()
        self.labels.verticalScrollBar().setValue(scrolled)
        self.labels.setCurrentIndex(self.labels.model().index(row, 0))
        self._show_ink()

    def _show_summary(self) -> None:
        symbols, unreadable = self._learner.contents.symbols, self._learner.contents.unreadable
        text = f"{counted(len(symbols), 'sample')} of {counted(len(self.labels.items), 'symbol')}" if symbols else ""
        self.summary.setText(f"{counted(len(unreadable), 'file')} unreadable: {unreadable[0]}" if unreadable else text)
        self.summary.setToolTip(controls.plain_tip(self.summary.text()))
        self.summary.set_role("warning" if unreadable else "muted")

    def _show_ink(self) -> None:
        hint = (_HINT if self._learns.value else _HINT_WHILE_OFF) if self._learner.contents.is_loaded else "Loading…"
        self.inks.show_items(chosen.symbols if (chosen := self._chosen) else [], hint)
        self._enable_actions()

    def _enable_actions(self) -> None:
        """Enable the actions only while this page is shown, because other views use the same keys."""
        contents, is_shown = self._learner.contents, self.isVisible()
        self.forget.setEnabled(is_shown and bool(self.inks.selected_items()))
        self.forget_label.setEnabled(is_shown and self._chosen is not None)
        self.forget_all.setEnabled(is_shown and bool(contents.symbols or contents.unreadable))
        self.undo.setEnabled(is_shown and contents.can_undo)

    def _forget(self) -> None:
        symbols = self.inks.selected_items()
        self._learner.forget(symbols)
        self._tell_forgotten(counted(len(symbols), "sample"))

    def _forget_label(self) -> None:
        if chosen := self._chosen:
            self._learner.forget_label(chosen.label)
            self._tell_forgotten(f"how you write {chosen.label}")

    def _forget_all(self) -> None:
        self._learner.forget_all()
        self._tell_forgotten("all your handwriting")

    def _undo(self) -> None:
        self._learner.undo_forget()
        self._messages.tell("Brought back what was forgotten")

    def _tell_forgotten(self, what: str) -> None:
        self._messages.tell(f"Forgot {what}. Undo brings it back.")


def _label_order(label: str) -> tuple[bool, bool, str, str]:
    """Digits and letters, then other characters, then commands."""
    return label.startswith("\\"), not label.isalnum(), label.casefold(), label
