"""The canvas, with the series under it, the matches beside it and the output line below."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from strokeapp.engine import parameters
from strokeapp.engine.curve import Method
from strokeapp.ui.state.symbol.explanation import DrawingExplainer
from strokeapp.ui.state.symbol.reader import SymbolReading
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.draw.matches import MatchesPanel
from strokeapp.ui.views.draw.output_line import OutputLine
from strokeapp.ui.widgets import controls
from strokeapp.ui.widgets.canvas import Canvas
from strokeapp.ui.widgets.ink_actions import InkActions
from strokeapp.ui.widgets.sample_stepper import SampleStepper

_HINT = "Draw one symbol here, with a stylus, mouse or finger.\nA digit, a letter, Greek or maths."
_PARAMETERS = {parameter.description.capitalize(): parameter for parameter in parameters.CHOICES}


class DrawView(QWidget):
    def __init__(self, workspace: Workspace, ink_actions: InkActions) -> None:
        super().__init__()
        self._symbol_reader, self._preferences = workspace.symbol_reader, workspace.preferences
        self._sketch, self._suggestion = workspace.sketch, workspace.suggestion
        preferences = workspace.preferences
        self.canvas = Canvas(workspace.sketch, _HINT)
        self._model_store = workspace.model_store
        self._explainer = DrawingExplainer(workspace.symbol_reader, workspace.model_store)
        self.matches = MatchesPanel(workspace, self._explainer)
        self.line = OutputLine(workspace)
        self.figures = controls.ElidedLabel()
        self.figures.setAccessibleName("Fit error and pen-up time")
        history = [controls.button_for(action) for action in (ink_actions.undo, ink_actions.redo, ink_actions.clear)]
        slider = controls.degree_slider(preferences.degree)
        series = controls.row(
            slider,
            controls.choice("Basis", controls.BASES, preferences.projection),
            controls.choice("Parameter", _PARAMETERS, preferences.parameter),
            stretch=slider,
        )
        drawing = controls.column(
            SampleStepper(workspace.opened, ink_actions.close_file, self),
            self.canvas,
            series,
            controls.row(self.figures, *history, stretch=self.figures),
            stretch=self.canvas,
        )
        upper = controls.row(drawing, self.matches, stretch=drawing)
        upper.setSpacing(controls.MARGIN)
        controls.fill(self, controls.column(upper, self.line, stretch=upper))
        self.setFocusProxy(self.canvas)

        self._shows_formula = False
        self._explainer.changed.connect(self._refresh)
        self._model_store.changed.connect(self._show_guide_lines)
        self._show_guide_lines()
        self._suggestion.changed.connect(self._on_suggestion)
        self._suggestion.overlay.changed.connect(self._on_suggestion)
        settings = (preferences.degree, preferences.projection, preferences.parameter, preferences.mu)
        for setting in (*settings, preferences.overlay):
            setting.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _on_suggestion(self) -> None:
        if self._suggestion.is_offered or self._shows_formula:
            self._refresh()

    def _refresh(self) -> None:
        reading = self._symbol_reader.current
        if reading is None or not self.isVisible():
            self.figures.setText("")
            return
        self._show_series(reading)
        centre = self._explainer.pointed
        self.canvas.set_centre(centre.strokes if centre else ())
        if centre:
            self.figures.setText(f"Centre of {centre.label} · distance {centre.distance:.2f} · {centre.members}")

    def _show_guide_lines(self) -> None:
        self.canvas.show_guide_lines(self._model_store.wants_guide_lines)

    def _show_series(self, reading: SymbolReading) -> None:
        preferences = self._preferences
        self._shows_formula = self._suggestion.is_offered
        if self._shows_formula:  # One series through several symbols would be unreadable.
            curves = self._suggestion.overlay.curves
            self.canvas.set_overlay([curves[stroke] for stroke in self._sketch.strokes if stroke in curves])
            self.figures.setText("")
            return
        # The papers' integrators are for the Compare view: here the moments are always exact.
        curve = reading.curves[preferences.parameter.value]
        series = curve.fit(preferences.degree.value, Method(preferences.projection.value, preferences.mu.value))
        self.canvas.set_overlay(curve.strokes(series, 100 + 8 * series.degree) if preferences.overlay.value else ())
        error = curve.errors(series).rms / (reading.ink.size or 1)
        figures = [curve.fallback, f"RMS error {error:.2%}", f"pen-up {1000 * reading.seconds:.1f} ms"]
        self.figures.setText(" · ".join(filter(None, figures)))
        self.figures.setToolTip(f"{self.figures.text()}\nThe error is a share of the symbol's size.")
