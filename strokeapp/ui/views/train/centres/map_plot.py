"""The plot of centres and samples in two dimensions. This module loads pyqtgraph."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from strokeapp.engine.arrays import Integers, Points
from strokeapp.ui.widgets import painting, theme

_MAX_SAMPLES_SHOWN, _MAX_CENTRES_SHOWN, _MAX_LABELS_SHOWN = 3000, 2500, 150
"""Of those in view. Zooming in shows the others."""
_COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#8a63d2",
    "#a39a1c",
    "#c2415a",
    "#7f8a99",
)
_TAP_PIXELS, _GLYPH = 24, 20
_REFILL_MS = 60


class MapPlot(pg.PlotWidget):  # type: ignore[misc]
    """Dots are samples and rings are centres. Each label has one of ten colours."""

    centre_tapped = Signal(int)
    sample_tapped = Signal(int)

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName("Map of centres and samples")
        for axis in ("left", "bottom"):
            self.hideAxis(axis)
        self.hideButtons()
        self.setAspectLocked()
        self._brushes = [pg.mkBrush(colour) for colour in _COLOURS]
        self._pens = [pg.mkPen(colour, width=1.5) for colour in _COLOURS]
        self.sample_dots, self.centre_rings = (
            pg.ScatterPlotItem(pen=None),
            pg.ScatterPlotItem(brush=None),
        )
        for item in (self.centre_rings, self.sample_dots):
            self.addItem(item, ignoreBounds=True)
        self._refill_soon = QTimer(self, singleShot=True, interval=_REFILL_MS)
        self._refill_soon.timeout.connect(self._refill)
        nothing = np.zeros(0, dtype=int)
        self.show_points(nothing + 0j, nothing, (), nothing + 0j, nothing)
        self.sigRangeChanged.connect(lambda: self._refill_soon.start())
        self.scene().sigMouseClicked.connect(lambda event: self.tap(event.scenePos()))

    def show_points(
        self, centres: Points, owners: Integers, labels: Sequence[str], samples: Points, classes: Integers
    ) -> None:
        """`owners` and `classes` index `labels`."""
        self._centres, self._owners, self._labels = centres, owners, labels
        self._samples, self._classes = samples, classes
        self._marked: complex | None = None
        self.fit()
        self._refill()

    def fit(self) -> None:
        if len(points := np.concatenate([self._centres, self._samples])):
            x, y = points.real, points.imag
            margin = 0.1 * (max(np.ptp(x), np.ptp(y)) or 10)
            self.setRange(
                xRange=(x.min() - margin, x.max() + margin), yRange=(y.min() - margin, y.max() + margin), padding=0
            )

    def zoom(self, factor: float) -> None:
        """About the point that was tapped last, if there is one."""
        about = None if self._marked is None else QPointF(self._marked.real, self._marked.imag)
        self.getViewBox().scaleBy((1 / factor, 1 / factor), about)

    def pixel_of(self, point: complex) -> QPointF:
        return QPointF(self.getViewBox().mapViewToScene(QPointF(point.real, point.imag)))

    def tap(self, pixel: QPointF) -> None:
        spot = self.getViewBox().mapSceneToView(pixel)
        shown = np.concatenate([self._samples[self._shown_samples], self._centres[self._shown_centres]])
        distances = np.abs(shown - complex(spot.x(), spot.y())) / self.getViewBox().viewPixelSize()[0]
        if not len(shown) or distances.min() > _TAP_PIXELS:
            return
        nearest, sample_count = int(distances.argmin()), len(self._shown_samples)
        self._marked = complex(shown[nearest])
        self.viewport().update()
        if nearest < sample_count:
            self.sample_tapped.emit(int(self._shown_samples[nearest]))
        else:
            self.centre_tapped.emit(int(self._shown_centres[nearest - sample_count]))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        if self.backgroundBrush().color() != QColor(colours.surface):
            self.setBackground(colours.surface)
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for centre in self._labelled_centres:
                corner = self.pixel_of(complex(self._centres[centre])) + QPointF(6, -_GLYPH - 2)
                label = self._labels[int(self._owners[centre])]
                painting.paint_glyph(painter, label, QRectF(corner.x(), corner.y(), _GLYPH, _GLYPH), colours.text)
            if self._marked is not None:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(painting.round_pen(colours.text, 2))
                painter.drawEllipse(self.pixel_of(self._marked), 11, 11)

    def _refill(self) -> None:
        self._shown_samples = self._in_view(self._samples, _MAX_SAMPLES_SHOWN)
        self._shown_centres = self._in_view(self._centres, _MAX_CENTRES_SHOWN)
        samples, centres = self._samples[self._shown_samples], self._centres[self._shown_centres]
        brushes = [self._brushes[colour] for colour in self._classes[self._shown_samples] % len(_COLOURS)]
        pens = [self._pens[colour] for colour in self._owners[self._shown_centres] % len(_COLOURS)]
        self.sample_dots.setData(x=samples.real, y=samples.imag, brush=brushes, size=_dot_size(len(samples)))
        self.centre_rings.setData(x=centres.real, y=centres.imag, pen=pens, size=1.8 * _dot_size(8 * len(centres)))
        self._labelled_centres = self._spaced_out(self._shown_centres)
        self.viewport().update()

    def _in_view(self, points: Points, limit: int) -> Integers:
        (left, right), (bottom, top) = self.viewRange()
        inside = np.flatnonzero(
            (points.real >= left) & (points.real <= right) & (points.imag >= bottom) & (points.imag <= top)
        )
        return inside[:: len(inside) // (limit + 1) + 1]

    def _spaced_out(self, centres: Integers) -> list[int]:
        """Centres whose labels do not overlap. Where there are very many, the labels are spread thinly."""
        crowding = max(len(centres) / _MAX_LABELS_SHOWN, 1) ** 0.25
        spacing = 1.1 * _GLYPH * crowding * self.getViewBox().viewPixelSize()[0]
        chosen, waiting = list[int](), centres
        while len(waiting) and len(chosen) < _MAX_LABELS_SHOWN:
            chosen.append(int(waiting[0]))
            waiting = waiting[np.abs(self._centres[waiting] - self._centres[waiting[0]]) > spacing]
        return chosen


def _dot_size(count: int) -> float:
    """In pixels. Dots are smaller in a crowd."""
    return 7 if count < 1000 else 5 if count < 4000 else 2
