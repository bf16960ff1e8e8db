"""The Compare view's layout: its controls, and the plots below them."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QSpinBox, QWidget

from strokeapp.engine import parameters
from strokeapp.engine.curve import Curve, Projection
from strokeapp.engine.integrators import Integrator
from strokeapp.formats.writers.coefficients import coefficients_csv
from strokeapp.storage import write_atomically
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import controls, dialogs, theme
from strokeapp.ui.widgets.ink_actions import InkActions
from strokeapp.ui.widgets.sample_stepper import SampleStepper

if TYPE_CHECKING:
    from strokeapp.ui.views.compare.plots import Plots

_INTEGRATORS = {
    "Exact moments": Integrator.EXACT,
    "Mean value, doubles": Integrator.MEAN_VALUE,
    "Trapezoids, doubles": Integrator.TRAPEZOID,
}


class CompareView(QWidget):
    def __init__(self, workspace: Workspace, ink_actions: InkActions) -> None:
        super().__init__()
        self._workspace = workspace
        self._preferences = preferences = workspace.preferences
        self.plots: Plots | None = None
        action = partial(controls.action, self)
        self.export_plots = action("Export p&lots…", "Ctrl+E", self._export_plots)
        self.export_coefficients = action("Export coe&fficients…", "Ctrl+Shift+K", self._export_coefficients)

        self._mu = QDoubleSpinBox(prefix="μ = ", decimals=4, maximum=1000)
        self._mu.setStepType(QDoubleSpinBox.StepType.AdaptiveDecimalStepType)
        self._steps = QSpinBox(suffix=" steps", minimum=1, maximum=200)
        for box, name in ((self._mu, "Weight of slopes in the Sobolev norm"), (self._steps, "Trapezoids per segment")):
            box.setAccessibleName(name)
            box.setToolTip(name)
            box.setKeyboardTracking(False)
        affine = QCheckBox("Affine arc length")
        controls.follow(preferences.mu, self._mu.setValue)
        controls.follow(preferences.subdivisions, self._steps.setValue)
        controls.follow(preferences.affine, affine.setChecked)
        self._mu.valueChanged.connect(preferences.mu.set)
        self._steps.valueChanged.connect(preferences.subdivisions.set)
        affine.toggled.connect(preferences.affine.set)
        self._integrator = controls.choice("Integrator", _INTEGRATORS, preferences.integrator)
        basis = controls.choice("Basis", controls.BASES, preferences.projection)
        slider, button = controls.degree_slider(preferences.degree), controls.button_for
        exports = (button(self.export_plots, "Picture…"), button(self.export_coefficients, "CSV…"))
        self._layout = controls.column(
            controls.row(slider, button(ink_actions.undo), button(ink_actions.clear), *exports, stretch=slider),
            controls.row(basis, self._mu, self._integrator, self._steps, affine, None),
            SampleStepper(workspace.opened, ink_actions.close_file, self),
        )
        controls.fill(self, self._layout)

        # A slider sends more changes than there are frames, so they are combined into one redraw.
        self._redraw = QTimer(self, singleShot=True, interval=0)
        self._redraw.timeout.connect(self._refresh)
        workspace.symbol_reader.changed.connect(self._redraw.start)
        method = (preferences.projection, preferences.mu, preferences.integrator, preferences.subdivisions)
        for setting in (*method, preferences.degree, preferences.affine, preferences.theme):
            setting.changed.connect(self._redraw.start)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self.plots is None:
            from strokeapp.ui.views.compare.drawable_plots import (
                DrawablePlots,  # pyqtgraph would slow the window's start.
            )

            self.plots = DrawablePlots(self._workspace.sketch)
            self._layout.addWidget(self.plots, 1)
        self._refresh()

    def _curves(self) -> list[Curve]:
        reading, wanted = self._workspace.symbol_reader.reading, parameters.compared(self._preferences.affine.value)
        return [reading.curves[parameter] for parameter in wanted] if reading else []

    def _refresh(self) -> None:
        preferences, curves = self._preferences, self._curves()
        uses_moments = preferences.projection.value is not Projection.CHEBYSHEV
        self._integrator.setEnabled(uses_moments)
        self._steps.setVisible(uses_moments and preferences.integrator.value is Integrator.TRAPEZOID)
        self.export_plots.setEnabled(bool(curves))
        self.export_coefficients.setEnabled(bool(curves))
        if self.plots is not None and self.isVisible():
            self.plots.arrange(parameters.compared(preferences.affine.value), theme.current(), self.devicePixelRatioF())
            self.plots.show_curves(curves, preferences.degree.value, preferences.method)

    def _export_plots(self) -> None:
        from strokeapp.ui.views.compare.export import save_plots

        preferences, messages = self._preferences, self._workspace.messages
        kinds = {"PNG picture": ".png", "SVG drawing": ".svg"}
        if path := dialogs.file_to_save(self, "Export plots", "comparison", kinds, preferences.folder):
            with messages.reporting_errors():
                save_plots(self._curves(), preferences.degree.value, preferences.method, theme.current(), path)
                messages.tell(f"Exported {path}")

    def _export_coefficients(self) -> None:
        preferences, messages = self._preferences, self._workspace.messages
        if path := dialogs.file_to_save(
            self, "Export coefficients", "coefficients", {"CSV": ".csv"}, preferences.folder
        ):
            text = coefficients_csv(
                self._workspace.opened.label, self._curves(), preferences.degree.value, preferences.method
            )
            with messages.reporting_errors():
                write_atomically(path, text.encode("utf-8-sig"))
                messages.tell(f"Exported {path}")
