"""The confusion matrix of the held-out samples."""

from collections import Counter

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from strokeapp.models.training.evaluation import Evaluation
from strokeapp.ui.widgets import painting, theme

_SMALLEST_CELL, _LARGEST_CELL, _CAPTION = 22, 52, 30
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}
_CENTRE = Qt.AlignmentFlag.AlignHCenter


class ConfusionMatrix(QWidget):
    """Rows are true labels, and columns are answers. If not all labels fit, the most confused ones are shown."""

    chosen = Signal(str, str)
    """A cell was chosen, with its true label and its answer."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Confusion matrix")
        self.counts = Counter[tuple[str, str]]()
        self._labels: list[str] = []
        self._hint = ""
        self._cell: tuple[str, str] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_evaluation(self, evaluation: Evaluation | None, hint: str) -> None:
        self._hint, self.counts, self._labels = hint, Counter(), []
        self._cell = None
        if evaluation:
            self.counts.update(zip(evaluation.truths, evaluation.answers, strict=True))
            confusions = evaluation.confusions()
            confused = [label for row in confusions for label in (row.label, row.taken_for)]
            self._labels = list(dict.fromkeys(confused + sorted(evaluation.truths)))
            hint = "; ".join(f"{row.label} taken for {row.taken_for}: {row.times}" for row in confusions[:10])
        self.setAccessibleDescription(hint or "No confusions")
        self.update()

    def choose(self, truth: str, answer: str) -> None:
        self._cell = truth, answer
        self.update()
        self.chosen.emit(truth, answer)

    def middle_of(self, truth: str, answer: str) -> QPointF:
        labels, side, corner = self._grid()
        return corner + QPointF(labels.index(answer) + 1.5, labels.index(truth) + 1.5) * side

    def mousePressEvent(self, event: QMouseEvent) -> None:
        labels, side, corner = self._grid()
        place = (event.position() - corner) / side
        row, column = int(place.y() // 1) - 1, int(place.x() // 1) - 1
        if 0 <= row < len(labels) and 0 <= column < len(labels):
            self.choose(labels[row], labels[column])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrow keys step through the cells that have samples."""
        step = _STEPS.get(Qt.Key(event.key()))
        shown = set(self._grid()[0])
        cells = sorted(cell for cell in self.counts if shown.issuperset(cell))
        if step is None or not cells:
            super().keyPressEvent(event)
        else:
            self.choose(*cells[(cells.index(self._cell) + step) % len(cells) if self._cell in cells else 0])

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, whole = theme.current(), QRectF(self.rect())
        with QPainter(self) as painter:
            if not self._labels:
                painting.paint_hint(painter, self._hint, whole, colours.muted)
                return
            painting.paint_panel(painter, whole, colours.surface, colours.accent if self.hasFocus() else colours.border)
            labels, side, corner = self._grid()
            text = "Rows: written. Columns: taken for."
            if len(labels) < len(self._labels):
                text = f"{text} The {len(labels)} most confused of {len(self._labels)}."
            caption = QRectF(8, 4, self.width() - 16, _CAPTION - 4)
            painting.paint_text(painter, text, caption, colours.muted, _CENTRE)
            painter.translate(corner)
            self._paint_cells(painter, labels, side)

    def _grid(self) -> tuple[list[str], float, QPointF]:
        """The labels that fit, the side of a cell, and the top left corner of the headings."""
        room = max(min(self.width(), self.height() - _CAPTION) - 12, _SMALLEST_CELL)
        labels = sorted(self._labels[: max(room // _SMALLEST_CELL - 1, 1)])
        side = min(room / (len(labels) + 1), _LARGEST_CELL)
        return labels, side, QPointF((self.width() - side * (len(labels) + 1)) / 2, _CAPTION)

    def _paint_cells(self, painter: QPainter, labels: list[str], side: float) -> None:
        colours, totals = theme.current(), Counter[str]()
        for (truth, _), count in self.counts.items():
            totals[truth] += count

        def cell(row: int, column: int, inset: float) -> QRectF:
            return QRectF(column * side, row * side, side, side).adjusted(inset, inset, -inset, -inset)

        font = painter.font()
        font.setPixelSize(round(min(side * 0.45, 14)))
        painter.setFont(font)
        for row, truth in enumerate(labels, 1):
            painting.paint_glyph(painter, truth, cell(row, 0, side / 8), colours.text)
            painting.paint_glyph(painter, truth, cell(0, row, side / 8), colours.text)
            for column, answer in enumerate(labels, 1):
                painter.fillRect(cell(row, column, 0.5), QColor(colours.window))
                if count := self.counts[truth, answer]:
                    colour = colours.arc if truth == answer else colours.time
                    shade = painting.faded(colour, 0.2 + 0.35 * count / totals[truth])
                    painter.fillRect(cell(row, column, 0.5), shade)
                    painting.paint_text(painter, str(count), cell(row, column, 0), colours.text, _CENTRE)
                if (truth, answer) == self._cell:
                    painter.setPen(painting.round_pen(colours.text, 2))
                    painter.drawRect(cell(row, column, 1))
