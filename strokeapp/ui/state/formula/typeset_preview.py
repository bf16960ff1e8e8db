"""The typeset picture of a formula, updated in the background."""

from functools import lru_cache, partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFont, QPainterPath

from strokeapp.formats.text import printable
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import ROOT, Node, Row, is_text, walk
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.background.typesetter_process import GlyphOutline, TypesetterProcess
from strokeapp.ui.state.glyphs import EM, glyph

_LONGEST_TEXT = 60
_Element = QPainterPath.ElementType
_OPERATORS = {_Element.MoveToElement: "M", _Element.LineToElement: "L", _Element.CurveToElement: "C"}


class TypesetPreview(QObject):
    """`svg` is the latest picture, or None if there is no formula or it could not be typeset."""

    changed = Signal()
    _typeset = Signal(object, object)

    def __init__(self, typesetter: TypesetterProcess, tasks: TaskThread) -> None:
        super().__init__()
        self.tree: Row = []
        self.svg: bytes | None = None
        self.is_current = True
        self._typesetter, self._tasks = typesetter, tasks
        self._typeset.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    def prepare(self) -> None:
        """Start the process and load its font now, so that the first formula does not wait for them."""
        self._tasks.put(partial(self._typesetter.svg, [Node("x")], {}))

    def show(self, tree: Row) -> None:
        if tree == self.tree:
            return
        self.tree, self.is_current = tree, False
        if not tree:
            self._receive(tree, None)
            return
        self._tasks.put(partial(self._typeset_if_wanted, tree, fallback_outlines(tree)))

    def _typeset_if_wanted(self, tree: Row, outlines: dict[str, GlyphOutline]) -> None:
        if tree is self.tree:
            self._typeset.emit(tree, self._typesetter.svg(tree, outlines))

    def _receive(self, tree: Row, svg: bytes | None) -> None:
        if self.tree or not tree:  # Show even an outdated picture, so that a fast writer sees progress.
            self.svg, self.is_current = svg, tree == self.tree
            self.changed.emit()


def fallback_outlines(tree: Row) -> dict[str, GlyphOutline]:
    return {node.label: outline for node in walk(tree) if (outline := fallback_outline(node.label))}


@lru_cache(maxsize=512)
def fallback_outline(label: str) -> GlyphOutline | None:
    """Return an outline for a label that the typesetter's font may lack: TeX's glyph, or text in a system font."""
    if is_text(label):
        font, path, text = QFont("serif"), QPainterPath(), printable(label)
        font.setStyleHint(QFont.StyleHint.Serif)
        font.setPixelSize(round(0.9 * EM))
        path.addText(0, 0, font, text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…")
        return _outline(path)
    is_letter_or_digit = len(label) == 1 and label.isalnum()
    if label == ROOT or is_letter_or_digit or not symbol(label).mode:
        return None
    known = glyph(label)
    return None if known is None else _outline(known)


def _outline(path: QPainterPath) -> GlyphOutline:
    elements, box = map(path.elementAt, range(path.elementCount())), path.boundingRect()
    steps = " ".join(f"{_OPERATORS.get(each.type, '')}{each.x:.0f} {each.y:.0f}" for each in elements)
    return GlyphOutline(steps, box.left(), box.top(), box.right(), box.bottom(), EM)
