"""The panel that explains an answer by the nearest centres."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QShowEvent
from PySide6.QtWidgets import QWidget

from strokeapp.engine.arrays import Floats
from strokeapp.formats.text import printable
from strokeapp.models.centres.explanation import Explanation
from strokeapp.ui.state.symbol.explanation import DrawingExplainer, NearCentre
from strokeapp.ui.state.symbol.reader import SymbolReading
from strokeapp.ui.views.draw.coefficient_chart import CoefficientChart
from strokeapp.ui.widgets import controls, painting, theme
from strokeapp.ui.widgets.painted_list import PaintedList

_CENTRES = 6
_PAD, _LINE, _BAR = 8, 18, 5
_FULL_BAR = 1.5
"""The distance that fills a bar. Unrelated shapes are about √2 apart."""
_HINT = "Draw a symbol to see the centres that lie nearest to it."


class _NearCentres(PaintedList[NearCentre]):
    """Each centre over the ink, with its distance as a bar on which the limit is marked."""

    def __init__(self) -> None:
        super().__init__("Nearest centres", QSize(130, 150), as_grid=True)
        self.ink: list[Floats] = []
        self.jumps: list[Floats] = []
        """Between the strokes, where the space counts them as part of the curve."""
        self.limit = 0.0

    def describe(self, item: NearCentre) -> str:
        return f"Centre of {item.label}, from {item.members}, at distance {item.distance:.2f}"

    def paint_item(self, painter: QPainter, item: NearCentre, row: int, box: QRectF) -> None:
        colours, inner = theme.current(), box.adjusted(_PAD, _PAD, -_PAD, -_PAD)
        picture = inner.adjusted(4, 4, -4, -_LINE - _BAR - 10)
        ink = [(self.jumps, colours.ink, 0.6), (self.ink, colours.ink, 1.8)]
        if item.strokes:
            painting.paint_layers(painter, [*ink, (item.strokes, colours.centre, 3)], picture)
        else:
            painting.paint_glyph(painter, item.label, picture.adjusted(16, 16, -16, -16), colours.muted)
        line = QRectF(inner.left(), inner.bottom() - _BAR - _LINE - 3, inner.width(), _LINE)
        figure = f"{item.distance:.2f}"
        painting.paint_text(painter, figure, line, colours.text, Qt.AlignmentFlag.AlignRight)
        room = painter.fontMetrics().horizontalAdvance(figure) + _PAD
        font = painter.font()
        font.setBold(True)
        painter.setFont(font)
        painting.paint_text(painter, item.label, line.adjusted(0, 0, -room, 0), colours.text)

        bar = QRectF(inner.left(), inner.bottom() - _BAR, inner.width(), _BAR)
        filled, limit = (bar.width() * min(distance / _FULL_BAR, 1) for distance in (item.distance, self.limit))
        painter.fillRect(bar, QColor(colours.border))
        colour = colours.accent if item.distance <= self.limit else colours.muted
        painter.fillRect(QRectF(bar.left(), bar.top(), filled, _BAR), QColor(colour))
        painter.setPen(QPen(QColor(colours.text), 2))
        painter.drawLine(QLineF(bar.left() + limit, bar.top() - 2, bar.left() + limit, bar.bottom() + 2))


class WhyPanel(QWidget):
    def __init__(self, explainer: DrawingExplainer) -> None:
        super().__init__()
        self._explainer = explainer
        self._shown: Explanation | None = None
        self.summary, self.centres, self.chart = controls.label(wrap=True), _NearCentres(), CoefficientChart()
        self.summary.setAccessibleName("Why this answer")
        controls.fill(self, controls.column(self.summary, self.centres, self.chart, stretch=self.centres), margin=0)
        self.centres.show_items([], _HINT)
        self.chart.hide()
        explainer.changed.connect(self._refresh)
        self.centres.pointed.connect(self._on_pointed)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible() or (explanation := self._explainer.explanation) is self._shown:
            return
        self._shown, reading, nearest = explanation, self._explainer.reading, self._explainer.nearest(_CENTRES)
        if reading and explanation:
            self.centres.ink, self.centres.limit = reading.ink.strokes, explanation.limit
            jumps = (np.array([before[-1], after[0]]) for before, after in pairwise(reading.ink.strokes))
            self.centres.jumps = [] if explanation.table.model.space.is_learned else list(jumps)
        self.summary.setText(printable(_summary(reading, nearest, explanation)) if reading and explanation else "")
        self.centres.show_items(nearest, _HINT)

    def _on_pointed(self) -> None:
        pointed, explanation = self.centres.pointed_item, self._shown
        self._explainer.point_at(pointed.label if pointed else None)
        is_series = explanation is not None and not explanation.table.model.space.is_learned
        self.chart.setVisible(is_series)
        if explanation and is_series and (centre := pointed or next(iter(self.centres.items), None)):
            self.chart.show_points(explanation.point, explanation.table.points[centre.number], centre.label)


def _summary(reading: SymbolReading, nearest: list[NearCentre], explanation: Explanation) -> str:
    ranking, best, first = reading.ranking, reading.ranking[0], nearest[0]
    sentences = [f"The nearest centre is that of {first.label}, at {first.distance:.2f}."]
    if ranking.no_good_match:
        sentences.append(f"That is past the limit of {explanation.limit:.2f}, marked below, so there is no good match.")
    else:
        sentences.append(f"Past {explanation.limit:.2f}, marked below, there is no good match.")
    if best.label != first.label:
        sentences.append(f"{best.label} ranks first, as the score also counts how common a label is.")
    if len(reading.ink.stroke_sizes) > 1 and not explanation.table.model.space.is_learned:
        sentences.append("This space joins your strokes into one curve.")
    return " ".join([*sentences, explanation.table.missing_pictures_notice]).strip()
