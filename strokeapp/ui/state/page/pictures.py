"""The typeset pictures of a page's formulas. Each is made in the background, when it is first asked for."""

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from strokeapp.models.formula.formula import Formula
from strokeapp.notation.tree import Row
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.background.typesetter_process import GlyphOutline, TypesetterProcess
from strokeapp.ui.state.formula.typeset_preview import fallback_outlines

_MOST_PICTURES = 300


class FormulaPictures(QObject):
    changed = Signal()
    _typeset = Signal(str, object)

    def __init__(self, typesetter: TypesetterProcess, tasks: TaskThread) -> None:
        super().__init__()
        self._typesetter, self._tasks = typesetter, tasks
        self._svgs: dict[str, bytes | None] = {}
        self._waiting: set[str] = set()
        self._typeset.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    def svg(self, formula: Formula) -> bytes | None:
        """None until the picture has been made, and if it cannot be."""
        key = formula.mathml
        if key and key not in self._svgs and key not in self._waiting:
            self._waiting.add(key)
            self._tasks.put(partial(self._make, key, formula.tree, fallback_outlines(formula.tree)))
        return self._svgs.get(key)

    def is_waiting_for(self, formula: Formula) -> bool:
        return formula.mathml in self._waiting

    def _make(self, key: str, tree: Row, outlines: dict[str, GlyphOutline]) -> None:
        """This runs on the thread."""
        self._typeset.emit(key, self._typesetter.svg(tree, outlines))

    def _receive(self, key: str, svg: bytes | None) -> None:
        self._waiting.discard(key)
        self._svgs[key] = svg
        if len(self._svgs) > _MOST_PICTURES:
            del self._svgs[next(iter(self._svgs))]
        self.changed.emit()
