"""The series drawn over each symbol of a formula. They are fitted on the reader's thread."""

from functools import partial
from typing import NamedTuple, TypeAlias

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from strokeapp.engine.arrays import Floats
from strokeapp.engine.curve import Curve, Method
from strokeapp.engine.parameters import Parameter
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.formula.reader import FormulaReader
from strokeapp.ui.state.ink.sketch import Stroke, ink_of
from strokeapp.ui.state.preferences import Preferences

_DELAY_MS = 20
"""The delay lets the reading be painted first. Fitting is pure Python, and would compete for the interpreter."""

StrokeGroup: TypeAlias = tuple[Stroke, ...]


class _FitSettings(NamedTuple):
    degree: int
    parameter: Parameter
    method: Method

    def along(self, group: StrokeGroup) -> list[Floats]:
        ink = ink_of(group)
        assert ink is not None
        curve = Curve(ink, self.parameter, self.degree)
        point_count = 30 + 3 * self.degree  # A higher degree has more bends to draw.
        return curve.strokes(curve.fit(self.degree, self.method), point_count)


class SeriesOverlay(QObject):
    """`curves` maps each stroke to the part of its symbol's series that lies along it."""

    changed = Signal()
    _fitted = Signal(object)

    def __init__(self, reader: FormulaReader, preferences: Preferences, tasks: TaskThread) -> None:
        super().__init__()
        self.curves: dict[Stroke, Floats] = {}
        self._reader, self._preferences, self._tasks = reader, preferences, tasks
        self._is_needed = True
        self._wanted: list[StrokeGroup] = []
        self._known: dict[tuple[StrokeGroup, _FitSettings], list[Floats]] = {}
        self._fitted.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        self._delay = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._delay.timeout.connect(self._request)
        settings = (preferences.degree, preferences.projection, preferences.parameter, preferences.mu)
        for source in (*settings, preferences.overlay, reader):
            source.changed.connect(self._delay.start)

    def set_needed(self, is_needed: bool) -> None:
        if is_needed != self._is_needed:
            self._is_needed = is_needed
            self._delay.start()

    def _request(self) -> None:
        reading, preferences = self._reader.reading, self._preferences
        symbols = reading.formula.symbols if self._is_needed and preferences.overlay.value else ()
        self._wanted = list(map(reading.strokes_of, symbols))
        method = Method(preferences.projection.value, preferences.mu.value)
        fit = _FitSettings(preferences.degree.value, preferences.parameter.value, method)
        if self._wanted or self.curves:
            self._tasks.put(partial(self._fit, self._wanted, fit))

    def _receive(self, curves: dict[Stroke, Floats]) -> None:
        self.curves = curves
        self.changed.emit()

    def _fit(self, groups: list[StrokeGroup], fit: _FitSettings) -> None:
        for group in groups:
            if groups is not self._wanted:
                return
            if (group, fit) not in self._known:
                self._known[group, fit] = fit.along(group)
        self._known = {(group, fit): self._known[group, fit] for group in groups}
        curves: dict[Stroke, Floats] = {}
        for group in groups:
            curves.update(zip(group, self._known[group, fit], strict=True))
        self._fitted.emit(curves)
