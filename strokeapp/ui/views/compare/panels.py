"""The kinds of plot in a comparison. Each creates its items once, and afterwards only sets their data."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QGraphicsTextItem, QGraphicsWidget

from strokeapp.engine.arrays import Floats
from strokeapp.engine.curve import MAX_DEGREE, Curve
from strokeapp.engine.parameters import Parameter
from strokeapp.engine.series import Series
from strokeapp.ui.widgets.painting import faded
from strokeapp.ui.widgets.theme import Theme

_MARKERS = np.linspace(-1, 1, 25)
_DENSE = np.linspace(-1, 1, 241)
_LOG_MIN, _LOG_MAX = 1e-9, 1e2
"""The range of the logarithmic plots, relative to the symbol's size. A diverging series goes off the top."""
_EMPTY_POWERS = (-3, 0)
_MOST_TICKS = 5
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SOLID = Qt.PenStyle.SolidLine
_DASHES = {Parameter.TIME: Qt.PenStyle.DashLine, Parameter.AFFINE: Qt.PenStyle.DotLine}


@dataclass(frozen=True)
class PlotStyle:
    theme: Theme
    pixel_ratio: float
    """pyqtgraph's pens are measured in the device's pixels, so at 200% they must be twice as wide."""

    def line(self, colour: str, width: float, opacity: float = 1, style: Qt.PenStyle = _SOLID) -> pg.PlotCurveItem:
        pen = pg.mkPen(faded(colour, opacity), width=width * self.pixel_ratio, style=style)
        return pg.PlotCurveItem(pen=pen, antialias=True)

    def ink_line(self) -> pg.PlotCurveItem:
        return self.line(self.theme.ink, 5, opacity=0.6)

    def line_of(self, parameter: Parameter) -> pg.PlotCurveItem:
        """Dashes as well as colour tell the parameters apart."""
        return self.line(self.theme.colour_of(parameter), 1.8, style=_DASHES.get(parameter, _SOLID))


def _clipped(points: Floats, curve: Curve) -> Floats:
    """Limit the points to the ink's surroundings. A diverging series can be too large for Qt to paint."""
    reach = 5 * (curve.ink.size or 1)
    return np.clip(points, curve.ink.points[0] - reach, curve.ink.points[0] + reach)


def set_strokes(item: pg.PlotCurveItem, strokes: Sequence[Floats]) -> None:
    points = np.concatenate(strokes) if strokes else np.zeros((0, 2))
    joined = np.ones(len(points), dtype=bool)
    joined[np.cumsum([len(stroke) for stroke in strokes], dtype=int) - 1] = False
    item.setData(*points.T, connect=joined)


class Caption(QGraphicsWidget):
    """Centred text that wraps to the width it is given, so that it never widens a panel."""

    def __init__(self) -> None:
        super().__init__()
        self.text = QGraphicsTextItem(self)
        self.text.document().setDocumentMargin(0)
        self.geometryChanged.connect(self._wrap)

    def set_html(self, html: str) -> None:
        self.text.setHtml(f"<center>{html}</center>")
        self._wrap()

    def _wrap(self) -> None:
        self.text.setTextWidth(self.size().width())
        self._fit_height()

    def _fit_height(self) -> None:
        self.setMinimumHeight(self.text.boundingRect().height())
        self.setMaximumHeight(self.minimumHeight())


class PanelHeading(Caption):
    """A caption that is always three lines high, so that the panels stay equal."""

    def __init__(self) -> None:
        super().__init__()
        self.text.setPlainText("\n\n")
        self.setMinimumHeight(0.92 * self.text.boundingRect().height())  # Two of its lines are in small type.
        self.setMaximumHeight(self.minimumHeight())

    def _fit_height(self) -> None:
        pass


class Panel:
    def __init__(self, theme: Theme, bottom: str, left: str) -> None:
        self.theme = theme
        self.plot = pg.PlotItem(enableMenu=False)
        self.view = self.plot.getViewBox()
        self.plot.hideButtons()
        self.view.setMouseEnabled(False, False)
        self.view.disableAutoRange()
        small = self.plot.font()
        small.setPointSizeF(0.88 * small.pointSizeF())
        for side, title in (("bottom", bottom), ("left", left)):
            axis = self.plot.getAxis(side)
            axis.setPen(theme.border)
            axis.setTextPen(theme.muted)
            axis.enableAutoSIPrefix(False)
            axis.setTickFont(small)
            axis.label.setFont(small)
            axis.setStyle(maxTickLevel=1, tickLength=-4)
            axis.setLabel(title, color=theme.muted)
        text_lines = 2 if bottom else 1.3
        self.plot.getAxis("bottom").setHeight(text_lines * QFontMetrics(small).height())
        self.spots = self.add(pg.ScatterPlotItem(size=11, pen=pg.mkPen(theme.text, width=1.5)), depth=10)

    def add(self, item: pg.GraphicsObject, depth: int = 0) -> pg.GraphicsObject:
        item.setZValue(depth)
        self.plot.addItem(item, ignoreBounds=True)
        return item

    def mark(self, spots: Sequence[tuple[Parameter, float, float]]) -> None:
        """Mark the points in this plot that correspond to the pointer's position."""
        brushes = [pg.mkBrush(self.theme.colour_of(parameter)) for parameter, _, _ in spots]
        self.spots.setData([x for _, x, _ in spots], [y for _, _, y in spots], brush=brushes)


class InkPanel(Panel):
    """The ink under one parameter, with its series over it, at equal aspect."""

    def __init__(self, parameter: Parameter, style: PlotStyle) -> None:
        super().__init__(style.theme, "", "")
        self.parameter = parameter
        self.view.setAspectLocked(True)
        self.view.invertY(True)
        colour = style.theme.colour_of(parameter)
        self.ink = self.add(style.ink_line())
        self._dots = self.add(pg.ScatterPlotItem(size=7, pen=None, brush=style.theme.ink))
        self.series = self.add(style.line_of(parameter), depth=1)
        self.markers = self.add(pg.ScatterPlotItem(size=6, pen=pg.mkPen(style.theme.surface), brush=colour), depth=2)
        self.heading = PanelHeading()
        self.show_fit(None, None)

    def show_ink(self, strokes: Sequence[Floats]) -> None:
        set_strokes(self.ink, strokes)
        self._dots.setData(
            pos=np.reshape([stroke[0] for stroke in strokes if not np.ptp(stroke, axis=0).any()], (-1, 2))
        )

    def shows_all_of(self, points: Floats) -> bool:
        low, high = np.transpose(self.view.viewRange())
        return bool(((points >= low) & (points <= high)).all())

    def frame(self, low: Floats, high: Floats) -> None:
        margin = 0.1 * (high - low).max() or 1
        self.view.setRange(
            xRange=(low[0] - margin, high[0] + margin), yRange=(low[1] - margin, high[1] + margin), padding=0
        )

    def show_fit(self, curve: Curve | None, series: Series | None) -> None:
        title, lines = f"By {self.parameter.description}", ["Draw here, or open a file", ""]
        if curve and series:
            set_strokes(self.series, [_clipped(stroke, curve) for stroke in curve.strokes(series)])
            segments = np.clip(np.searchsorted(curve.tau, _MARKERS) - 1, 0, None)
            on_ink = np.append(curve.ink.inked, True)[segments]
            self.markers.setData(pos=curve.at(_MARKERS[on_ink]))
            errors, scale = curve.errors(series), 100 / (curve.ink.size or 1)
            title = curve.fallback.capitalize() if curve.fallback else title
            lines = [
                f"RMS {errors.rms * scale:.3g}% · max {errors.maximum * scale:.3g}%",
                f"Legendre {errors.legendre * scale:.3g}% · Sobolev {errors.sobolev * scale:.3g}%",
            ]
        else:
            set_strokes(self.series, [])
            self.markers.setData([], [])
        colour, muted = self.theme.colour_of(self.parameter), self.theme.muted
        figures = f"<span style='color:{muted}; font-size:small'>{'<br>'.join(lines)}</span>"
        self.heading.set_html(f"<b style='color:{colour}'>{title}</b><br>{figures}")


class CoordinatePanel(Panel):
    """X(λ) or Y(λ) under each parameter: the ink faintly, and its series."""

    def __init__(self, axis: int, parameters: Sequence[Parameter], style: PlotStyle) -> None:
        super().__init__(style.theme, "λ", f"{'XY'[axis]}(λ)")
        self.axis = axis
        self.view.invertY(axis == 1)
        self.plot.getAxis("bottom").setTicks([[(-1, "−1"), (0, "0"), (1, "1")]])
        self.view.setXRange(-1, 1, padding=0.1)
        self._inks = [
            self.add(style.line(style.theme.colour_of(parameter), 4, opacity=0.25)) for parameter in parameters
        ]
        self.lines = [self.add(style.line_of(parameter), depth=1) for parameter in parameters]

    def show_curves(self, curves: Sequence[Curve]) -> None:
        for item in (*self._inks, *self.lines):
            item.setData([], [])
        for item, curve in zip(self._inks, curves, strict=False):
            values, margin = curve.ink.points[:, self.axis], 0.1 * curve.ink.size or 1
            item.setData(curve.tau, values)
            self.view.setYRange(values.min() - margin, values.max() + margin, padding=0)

    def show_fits(self, curves: Sequence[Curve], fits: Sequence[Series]) -> None:
        for item, curve, series in zip(self.lines, curves, fits, strict=False):
            item.setData(_DENSE, _clipped(series(_DENSE), curve)[:, self.axis])


class DegreePanel(Panel):
    """A quantity against degree, on a logarithmic scale, with the chosen degree marked."""

    def __init__(self, title: str, parameters: Sequence[Parameter], style: PlotStyle) -> None:
        super().__init__(style.theme, "degree", title)
        self.plot.getAxis("bottom").setTicks([[(degree, str(degree)) for degree in (1, 10, 20, 30, 40)]])
        self.view.setXRange(1, MAX_DEGREE, padding=0.07)
        self.parameters = parameters
        self.lines = [self.add(style.line_of(parameter)) for parameter in parameters]
        self.cursor = self.add(pg.InfiniteLine(pen=pg.mkPen(style.theme.muted)))
        self.show_values(np.zeros((0, MAX_DEGREE)))

    def show_values(self, values: Floats) -> None:
        """Plot `values`, of shape (parameters, MAX_DEGREE). The first column is degree 1."""
        self._logs = logs = np.log10(np.clip(values, _LOG_MIN, 1e3 * _LOG_MAX))
        for row, item in enumerate(self.lines):
            item.setData(*((np.arange(1, MAX_DEGREE + 1), logs[row]) if len(logs) else ([], [])))
        low, high = _EMPTY_POWERS
        if len(logs):
            high = int(np.ceil(min(logs.max(), np.log10(_LOG_MAX))))
            low = min(int(np.floor(logs.min())), high - 1)
        step = (high - low) // _MOST_TICKS + 1
        powers = range(high, low - 1, -step)
        self.plot.getAxis("left").setTicks([[(power, "10" + str(power).translate(_SUPERSCRIPTS)) for power in powers]])
        self.view.setYRange(low - 0.2, high + 0.2, padding=0)

    def mark_degree(self, degree: int | None) -> None:
        rows = zip(self.parameters, self._logs, strict=False)
        self.mark([(parameter, degree, logs[degree - 1]) for parameter, logs in rows] if degree else [])
