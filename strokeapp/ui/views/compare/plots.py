"""The comparison's plots as one figure. Pointing at one plot marks the same place in the others."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtWidgets import QSizePolicy

from strokeapp.engine.curve import MAX_DEGREE, Curve, Method
from strokeapp.engine.parameters import Parameter
from strokeapp.ui.views.compare.panels import Caption, CoordinatePanel, DegreePanel, InkPanel, Panel, PlotStyle
from strokeapp.ui.widgets.theme import Theme

_LOWER_SHARE = 0.34
_EXPLANATION = (
    "Errors are percentages of the symbol's size. "
    "Sobolev adds the error in slope, weighted by μ, so it can exceed 100%."
)


class Plots(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Comparison plots")
        self.setAccessibleDescription(_EXPLANATION)
        self.inks: list[InkPanel] = []
        self.curves: Sequence[Curve] = ()
        self._arrangement: tuple[Sequence[Parameter], PlotStyle] | None = None
        self._method: Method | None = None
        self.ci.setContentsMargins(6, 8, 10, 4)
        self.ci.layout.setVerticalSpacing(2)
        self.sigDeviceRangeChanged.connect(self._share_height)
        self.scene().sigMouseMoved.connect(self.point_at)

    def arrange(self, parameters: Sequence[Parameter], theme: Theme, pixel_ratio: float) -> None:
        """Build the panels, unless they already exist for these arguments."""
        style = PlotStyle(theme, pixel_ratio)
        if (parameters, style) == self._arrangement:
            return
        self._arrangement, self.curves, self._method = (parameters, style), (), None
        self.clear()
        self.setBackground(style.theme.surface)
        self.inks = [InkPanel(parameter, style) for parameter in parameters]
        self.coordinates = [CoordinatePanel(axis, parameters, style) for axis in (0, 1)]
        self.errors = DegreePanel("RMS error ÷ size", parameters, style)
        self.decay = DegreePanel("|coefficient| ÷ size", parameters, style)

        upper, lower = self.addLayout(row=0, col=0), self.addLayout(row=1, col=0)
        for column, panel in enumerate(self.inks):
            upper.addItem(panel.heading, 0, column)
            upper.addItem(panel.plot, 1, column)
        for column, each in enumerate((*self.coordinates, self.errors, self.decay)):
            lower.addItem(each.plot, 0, column)
        for part in (upper, lower):
            part.setContentsMargins(0, 0, 0, 0)
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.addItem(legend := _legend(parameters, style), 2, 0)
        self.ci.layout.setAlignment(legend, Qt.AlignmentFlag.AlignHCenter)
        self.explanation = Caption()
        self.explanation.set_html(f"<span style='color:{theme.muted}; font-size:small'>{_EXPLANATION}</span>")
        self.addItem(self.explanation, 3, 0)
        self._share_height()

    def show_curves(self, curves: Sequence[Curve], degree: int, method: Method) -> None:
        """Show the curves, recomputing only what has changed, so that the degree slider stays quick."""
        is_new = list(curves) != list(self.curves) or self._method is None
        if is_new:
            self.curves = curves
            self.show_ink()
            for coordinate in self.coordinates:
                coordinate.show_curves(curves)
        if is_new or method != self._method:
            self._method = method
            size = (curves[0].ink.size if curves else 0) or 1
            errors = [curve.rms_by_degree(method) for curve in curves]
            decay = [np.hypot(*curve.fit(MAX_DEGREE, method).coefficients[1:].T) for curve in curves]
            self.errors.show_values(np.reshape(errors, (-1, MAX_DEGREE)) / size)
            self.decay.show_values(np.reshape(decay, (-1, MAX_DEGREE)) / size)
        fits = [curve.fit(degree, method) for curve in curves]
        for panel, curve, series in zip_longest(self.inks, curves, fits):
            panel.show_fit(curve, series)
        for coordinate in self.coordinates:
            coordinate.show_fits(curves, fits)
        for each in (self.errors, self.decay):
            each.cursor.setValue(degree)

    def show_ink(self) -> None:
        for panel in self.inks:
            panel.show_ink(self.curves[0].ink.strokes if self.curves else [])
        self.frame_ink()

    def frame_ink(self) -> None:
        points = self.curves[0].ink.points if self.curves else np.array([[0.0, 0.0], [300.0, 300.0]])
        for panel in self.inks:
            panel.frame(points.min(axis=0), points.max(axis=0))

    def point_at(self, position: QPointF | None) -> None:
        """Mark, in every plot, the spot of the ink or the degree that is under the pointer."""
        if self._arrangement is None:
            return
        panels: list[Panel] = [*self.inks, *self.coordinates, self.errors, self.decay]
        under = []
        if position is not None and self.curves:
            under = [panel for panel in panels if panel.view.sceneBoundingRect().contains(position)]
        index = degree = None
        for panel in under:
            spot = panel.view.mapSceneToView(position)
            if isinstance(panel, DegreePanel):
                degree = min(max(round(spot.x()), 1), MAX_DEGREE)
            else:
                index = self._nearest_point(panel, spot)
        for each in (self.errors, self.decay):
            each.mark_degree(degree)
        spots = [] if index is None else [(c.wanted, c.tau[index], c.ink.points[index]) for c in self.curves]
        for ink in self.inks:
            ink.mark([(wanted, point[0], point[1]) for wanted, _, point in spots if wanted is ink.parameter])
        for coordinate in self.coordinates:
            coordinate.mark([(wanted, tau, point[coordinate.axis]) for wanted, tau, point in spots])

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.point_at(None)

    def _share_height(self) -> None:
        self.ci.layout.setRowFixedHeight(1, _LOWER_SHARE * self.height())

    def _nearest_point(self, panel: Panel, spot: QPointF) -> int:
        points = self.curves[0].ink.points
        if isinstance(panel, CoordinatePanel):
            points = np.concatenate([np.column_stack([curve.tau, points[:, panel.axis]]) for curve in self.curves])
        pixels = (points - (spot.x(), spot.y())) / panel.view.viewPixelSize()
        return int(np.hypot(*pixels.T).argmin()) % len(self.curves[0].tau)


def _legend(parameters: Sequence[Parameter], style: PlotStyle) -> pg.LegendItem:
    samples = {parameter.description: style.line_of(parameter) for parameter in parameters}
    samples["ink"] = style.ink_line()
    samples["equal steps of λ"] = pg.ScatterPlotItem(size=6, pen=None, brush=style.theme.muted)
    legend = pg.LegendItem(colCount=len(samples), labelTextColor=style.theme.muted, frame=False, horSpacing=14)
    for name, sample in samples.items():
        legend.addItem(sample, name)
    legend.layout.setContentsMargins(0, 0, 0, 2)
    legend.setEnabled(False)  # Otherwise the user could drag it, and hide its entries by clicking.
    legend.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    return legend
