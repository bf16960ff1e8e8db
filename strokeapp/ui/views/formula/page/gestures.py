"""Taps and loops on a page, which choose what is read."""

from collections.abc import Callable

from strokeapp.engine.arrays import Floats
from strokeapp.ui.state.formula import stroke_shapes
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.page.choice import ChosenInk
from strokeapp.ui.state.page.regions import region_at
from strokeapp.ui.state.page.state import PageState
from strokeapp.ui.views.formula.gestures import Gestures


class PageGestures(Gestures):
    """A tap on the formula that is already chosen, and any gesture with Shift, select symbols as they do elsewhere."""

    def __init__(self, page: PageState, state: FormulaState, pixels_per_unit: Callable[[], float]) -> None:
        super().__init__(state, pixels_per_unit)
        self._page = page

    def _on_loop(self, loop: Floats) -> None:
        if not self._page.is_shown or self._extends:
            super()._on_loop(loop)
        elif strokes := stroke_shapes.enclosed(loop, self._sketch.strokes):
            self._page.choice.choose(ChosenInk(tuple(strokes), is_loop=True))
        else:
            self._selection.clear()

    def _on_tap(self) -> None:
        if not self._page.is_shown or self._extends:
            super()._on_tap()
            return
        choice = self._page.choice
        # The chosen region comes first, so that a loop wins over the regions that its ink belongs to.
        regions = [*filter(None, [choice.region]), *self._page.reading.regions]
        tapped = region_at(regions, *self._start, self._reach)
        if tapped is None:
            self._selection.clear()
        elif tapped is choice.region and (choice.is_by_user or self._selection.strokes):
            super()._on_tap()
        else:
            choice.choose_region(tapped)
