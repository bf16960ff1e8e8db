"""The actions on a page: choosing among its regions, correcting their kind, and copying all its formulas."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from strokeapp.engine.ink import RegionKind
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls

_KINDS: dict[RegionKind, tuple[str, str]] = {
    "formula": ("&Formula", "Shift+F"),
    "text": ("&Text", "Shift+T"),
    "mark": ("&Mark", "Shift+M"),
    "drawing": ("&Drawing", "Shift+D"),
}


class PageActions(QObject):
    def __init__(self, workspace: Workspace, view: QWidget) -> None:
        super().__init__(view)
        self._workspace, self._page, self._view = workspace, workspace.page, view
        action = partial(controls.action, view)
        self.copy_all = action("&Copy all formulas", "Ctrl+Shift+C", self._copy_all)
        self.formula_steps = [
            action("&Next formula", "N", partial(self._step_formulas, 1)),
            action("&Previous formula", "Shift+N", partial(self._step_formulas, -1)),
        ]
        self.region_steps = [
            action("Next &region of any kind", "R", partial(self._step_regions, 1)),
            action("Pre&vious region of any kind", "Shift+R", partial(self._step_regions, -1)),
        ]
        self.kinds = {kind: action(*naming, partial(self._set_kind, kind)) for kind, naming in _KINDS.items()}
        self.read_as_page = action("Read &as a page", "P", self._toggle_page)
        for checkable in (*self.kinds.values(), self.read_as_page):
            checkable.setCheckable(True)
        self._page.choice.changed.connect(self._refresh)
        workspace.formula.sketch.changed.connect(self._refresh)
        controls.VisibilityWatcher(view, self._refresh)
        self._refresh()

    def _copy_all(self) -> None:
        self._page.formulas.copy(self._workspace.preferences.form.value)

    def _step_formulas(self, by: int) -> None:
        self._page.choice.step(by, self._page.reading.formulas)

    def _step_regions(self, by: int) -> None:
        self._page.choice.step(by, self._page.reading.regions)

    def _set_kind(self, kind: RegionKind) -> None:
        self._page.choice.set_kind(kind)
        self._refresh()  # Qt has unticked the action if the region was of this kind already.

    def _toggle_page(self) -> None:
        self._page.read_as_page(not self._page.is_shown)

    def _refresh(self) -> None:
        reading, chosen = self._page.reading, self._page.choice.region
        groups: list[tuple[list[QAction], bool]] = [
            ([self.copy_all], bool(reading.formulas) or reading.is_segmenting),
            (self.formula_steps, bool(reading.formulas)),
            (self.region_steps, bool(reading.regions)),
            (list(self.kinds.values()), bool(chosen and reading.regions)),
            ([self.read_as_page], bool(self._workspace.formula.sketch.strokes)),
        ]
        for actions, applies in groups:
            for action in actions:
                action.setEnabled(applies and self._view.isVisible())
        for kind, action in self.kinds.items():
            action.setChecked(chosen is not None and chosen.kind == kind)
        self.read_as_page.setChecked(self._page.is_shown)
