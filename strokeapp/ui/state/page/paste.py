"""Pasting ink from the clipboard, as one formula or as a page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from strokeapp.engine.ink import Correction
from strokeapp.errors import StrokeappError
from strokeapp.formats.text import counted
from strokeapp.models.formula.page.reader import segment_page
from strokeapp.models.formula.page.regions import Region
from strokeapp.models.formula.page.strokes import PageStroke
from strokeapp.ui.desktop.pasted_ink import clipboard_ink
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.ink.sketch import SketchSnapshot, snapshot_of
from strokeapp.ui.state.messages import Messages

_MOST_STROKES_IN_A_FORMULA = 300
_MOST_LINES_IN_A_FORMULA = 3
_FEWEST_STROKES_OF_PROSE = 15
"""About four words. Less that looks like prose is more likely a part of the formula, such as its condition."""
_LOWEST_BAR_SHARE = 0.75
"""Of a formula's height, from its top. A fraction's bar has a denominator under it, and an underline has none."""


class InkPaster(QObject):
    """`tasks` must be the formula reader's thread. The ink is then judged before it is read, and so before a copy."""

    _segmented = Signal(object, object)

    def __init__(self, formula: FormulaState, messages: Messages, tasks: TaskThread) -> None:
        super().__init__()
        self._formula, self._messages, self._tasks = formula, messages, tasks
        self._segmented.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    def paste(self) -> None:
        try:
            sample = clipboard_ink()
        except StrokeappError as error:
            self._messages.warn(f"Nothing was pasted: {error}")
            return
        formula, pasted = self._formula, snapshot_of(sample.ink, sample.corrections)
        message = f"Pasted {counted(len(pasted.strokes), 'stroke')}"
        if formula.sketch.strokes:
            message += ". Undo brings back the ink that was here"
        self._messages.tell(message)
        if formula.sketch.strokes and not formula.opened.is_in_sketch:
            formula.shown.keep_all_ink()
        if len(pasted.strokes) > _MOST_STROKES_IN_A_FORMULA:
            pasted = pasted._replace(regions=())
        elif not pasted.corrections:
            self._tasks.put(partial(self._segment, pasted))
        formula.show(pasted)

    def _segment(self, pasted: SketchSnapshot) -> None:
        """This runs on the thread."""
        self._segmented.emit(pasted, segment_page([PageStroke(stroke.points) for stroke in pasted.strokes]))

    def _receive(self, pasted: SketchSnapshot, regions: Sequence[Region]) -> None:
        sketch, judged = self._formula.sketch, _judged(pasted, regions)
        if sketch.snapshot == pasted != judged and sketch.open_stroke is None:
            sketch.amend(judged)
            if judged.strays:
                self._messages.tell("Pasted. Pale strokes look like marks, and are left out until you tap them")


def _judged(pasted: SketchSnapshot, regions: Sequence[Region]) -> SketchSnapshot:
    """A page if there are many formulas, or formulas among prose. Otherwise one formula, whose marks are strays."""
    formula_count = sum(region.kind == "formula" for region in regions)
    prose_strokes = sum(len(region.strokes) for region in regions if region.kind in ("text", "drawing"))
    if formula_count > _MOST_LINES_IN_A_FORMULA or (formula_count and prose_strokes >= _FEWEST_STROKES_OF_PROSE):
        return pasted._replace(regions=())
    return pasted._replace(corrections=marks) if (marks := marks_as_strays(regions)) else pasted


def marks_as_strays(regions: Sequence[Region]) -> tuple[Correction, ...]:
    """Corrections that leave out the marks which a lasso took along with a formula."""
    marks = [region for region in regions if region.kind == "mark"]
    has_formula = any(region.kind == "formula" and len(region.strokes) > 1 for region in regions)
    if not has_formula or not _lies_under_or_beside(marks, [region for region in regions if region.kind != "mark"]):
        return ()
    return tuple(Correction(frozenset({index}), is_stray=True) for mark in marks for index in mark.strokes)


def _lies_under_or_beside(marks: Sequence[Region], others: Sequence[Region]) -> bool:
    """Whether any mark does. Out of its page, a fraction's bar or an overline can be taken for a mark too."""
    lefts, tops, rights, bottoms = zip(*(region.box for region in others), strict=True)
    lowest_bar = min(tops) + _LOWEST_BAR_SHARE * (max(bottoms) - min(tops))
    boxes = (mark.box for mark in marks)
    return any(bottom > lowest_bar or right < min(lefts) or left > max(rights) for left, _, right, bottom in boxes)
