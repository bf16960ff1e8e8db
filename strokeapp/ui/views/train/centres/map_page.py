"""The Map page: centres and samples in two dimensions, and the ink of the one that is tapped."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget

from strokeapp.ui.state.training.inspector import ModelInspector
from strokeapp.ui.state.training.jobs import ModelAnalysis
from strokeapp.ui.state.training.trainer import Trainer
from strokeapp.ui.views.train.centres.page import InspectorPage
from strokeapp.ui.views.train.ink_detail import InkDetail
from strokeapp.ui.widgets import controls

if TYPE_CHECKING:
    from strokeapp.ui.views.train.centres.map_plot import MapPlot

_ZOOM = 1.8


class MapPage(InspectorPage):
    def __init__(self, inspector: ModelInspector, trainer: Trainer) -> None:
        super().__init__(inspector)
        self.plot: MapPlot | None = None
        self._shown: ModelAnalysis | None = None
        self.detail, self._hint, self._stack = (
            InkDetail(trainer),
            controls.label(role="muted", wrap=True),
            QStackedWidget(),
        )
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack.addWidget(self._hint)
        legend = controls.ElidedLabel()
        legend.setText("Rings are centres, and dots samples. Drag to move.")
        buttons = [
            controls.button("−", partial(self._zoom, 1 / _ZOOM), "Zoom out"),
            controls.button("+", partial(self._zoom, _ZOOM), "Zoom in"),
            controls.button("Fit", partial(self._zoom, None), "Show the whole map"),
        ]
        below = controls.row(legend, *map(controls.compact, buttons), stretch=legend)
        left = controls.column(self._stack, below, stretch=self._stack)
        controls.fill(self, controls.row(left, self.detail, stretch=left), margin=0)

    def refresh(self) -> None:
        self.inspector.analyse()
        analysis = self.inspector.analysis
        self._hint.setText(self.inspector.error or "Laying out the map…")
        if analysis is not None and analysis is self._shown:
            return
        self._shown = analysis
        self.detail.show_hint("Tap a centre or a sample on the map to see its ink.")
        if analysis is None:
            self._stack.setCurrentWidget(self._hint)
            return
        centres, of_samples = self.inspector.table.model.centres, analysis.of_samples
        positions = of_samples.positions if of_samples else np.zeros(0, dtype=complex)
        classes = np.zeros(len(positions), dtype=int)
        for owner, members in zip(centres.owners, of_samples.by_centre if of_samples else (), strict=False):
            classes[members] = owner
        plot = self.plot or self._add_plot()
        self._stack.setCurrentWidget(plot)
        plot.show_points(analysis.centre_positions, centres.owners, centres.labels, positions, classes)

    def _add_plot(self) -> "MapPlot":
        from strokeapp.ui.views.train.centres.map_plot import MapPlot  # pyqtgraph is slow to import.

        self.plot = MapPlot()
        self._stack.addWidget(self.plot)
        self.plot.centre_tapped.connect(partial(self.show_centre, self.detail))
        self.plot.sample_tapped.connect(self._show_sample)
        return self.plot

    def _show_sample(self, index: int) -> None:
        if analysis := self.inspector.samples:
            self.detail.show_ink(f"A sample labelled {analysis.samples.label(index)}", (), analysis.samples, [index])

    def _zoom(self, factor: float | None) -> None:
        if self.plot and factor:
            self.plot.zoom(factor)
        elif self.plot:
            self.plot.fit()
