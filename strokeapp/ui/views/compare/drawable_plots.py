"""Plots whose ink panels can be drawn on."""

import numpy as np
from PySide6.QtCore import QPointF, Qt, QTimer

from strokeapp.ui.state.ink.sketch import Sketch
from strokeapp.ui.views.compare.panels import InkPanel
from strokeapp.ui.views.compare.plots import Plots
from strokeapp.ui.widgets.pen_input import PenInput

_FRAME_MS = 16


class DrawablePlots(Plots):
    def __init__(self, sketch: Sketch) -> None:
        super().__init__()
        self._sketch = sketch
        self._target: InkPanel | None = None
        self._drawn_revision = -1
        self._live = QTimer(self, singleShot=True, interval=_FRAME_MS)
        self._live.timeout.connect(self._show_strokes)
        # Queued, as the panels get their new sizes only after the widget does.
        self.sigDeviceRangeChanged.connect(self._reveal_ink, Qt.ConnectionType.QueuedConnection)
        pen = PenInput(self.viewport(), self._to_ink, self._aim)
        pen.pen.connect(sketch.handle)
        pen.pen.connect(self._on_pen)
        pen.hovered.connect(lambda pixel: self.point_at(None if pixel is None else self._in_scene(pixel)))

    def frame_ink(self) -> None:
        """Fit the view to the ink. Between the strokes of a symbol drawn here, move only if some is cut off."""
        is_drawn_here = self._sketch.revision == self._drawn_revision and self._target in self.inks
        if is_drawn_here:
            self._reveal_ink()
        else:
            super().frame_ink()

    def _reveal_ink(self) -> None:
        if self.curves and not self._sketch.open_stroke:
            points = self.curves[0].ink.points
            if not all(panel.shows_all_of(points) for panel in self.inks):
                super().frame_ink()

    def _in_scene(self, pixel: QPointF) -> QPointF:
        position: QPointF = self.viewportTransform().inverted()[0].map(pixel)
        return position

    def _aim(self, pixel: QPointF) -> bool:
        under = [panel for panel in self.inks if panel.view.sceneBoundingRect().contains(self._in_scene(pixel))]
        self._target = under[0] if under else self._target
        return bool(under)

    def _to_ink(self, pixel: QPointF) -> QPointF:
        assert self._target is not None
        return QPointF(self._target.view.mapSceneToView(self._in_scene(pixel)))

    def _on_pen(self) -> None:
        self._drawn_revision = self._sketch.revision
        if not self._live.isActive():
            self._live.start()

    def _show_strokes(self) -> None:
        strokes = filter(None, (*self._sketch.strokes, self._sketch.open_stroke))
        arrays = [np.array([point[:2] for point in stroke.points]) for stroke in strokes]
        for panel in self.inks:
            panel.show_ink(arrays)
