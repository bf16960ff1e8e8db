"""The controls that appear with a page, and the hint that stands in for its formula."""

from PySide6.QtWidgets import QWidget

from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.page.state import PageState
from strokeapp.ui.views.formula.page.actions import PageActions
from strokeapp.ui.views.formula.page.formula_list import FormulaList
from strokeapp.ui.widgets import controls

_NARROWEST_LIST, _WIDEST_LIST = 210, 380
_KIND_NAMES = {"text": "text", "mark": "a mark, such as an underline", "drawing": "a drawing"}


class FormulaListPanel(QWidget):
    def __init__(self, state: FormulaState, page: PageState, actions: PageActions) -> None:
        super().__init__()
        self.formulas = FormulaList(state, page)
        self.copy_all = controls.button_for(actions.copy_all, "Copy all")
        self.setMinimumWidth(_NARROWEST_LIST)
        self.setMaximumWidth(_WIDEST_LIST)
        controls.fill(self, controls.column(self.formulas, self.copy_all, stretch=self.formulas), margin=0)


class KindBar(QWidget):
    """The kind of the chosen ink, as buttons that correct it."""

    def __init__(self, actions: PageActions) -> None:
        super().__init__()
        self.buttons = {kind: controls.compact(controls.button_for(each)) for kind, each in actions.kinds.items()}
        row = controls.row(controls.label("This is", "muted"), *self.buttons.values())
        row.setSpacing(4)
        controls.fill(self, row, margin=0)


def hint_for(page: PageState) -> str:
    """Why no formula is typeset, and what to do next."""
    reading, chosen = page.reading, page.choice.region
    if chosen and chosen.is_read:
        return "Reading…" if chosen.ink not in reading.readings else "None of this ink is part of a formula."
    if chosen:
        return f"This is {_KIND_NAMES[str(chosen.kind)]}. If it is mathematics, press Formula below."
    if reading.is_segmenting:
        return "Looking for the formulas on this page…"
    problem = f"No formulas could be looked for, as {reading.problem}." if reading.problem else "No formula was found."
    return f"{problem} Draw a loop round any ink to read it."
