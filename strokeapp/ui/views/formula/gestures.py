"""Interpreting pen events on the formula canvas as writing, scratching out, selecting, moving or erasing."""

import math
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto

import numpy as np
from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from strokeapp.engine.arrays import Floats
from strokeapp.ui.state.formula import stroke_shapes
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.ink.pen_events import PenEvent, Phase
from strokeapp.ui.state.ink.sketch import Stroke, corners_of

_HOLD_MS = 450
_STILL_PIXELS, _REACH_PIXELS = 6.0, 12.0
_STRAY_REACH = 0.6
"""A fraction of the usual reach, so that a dot can still be written near a stray stroke."""


class Tool(Enum):
    WRITE = auto()
    SELECT = auto()
    ERASE = auto()


class _Gesture(Enum):
    WRITING = auto()
    HOLDING = auto()
    """The pen is resting on a symbol. If it then moves, the gesture becomes writing."""
    DISMISSING = auto()
    """The pen landed while there was a selection, so a tap only clears the selection."""
    LOOPING = auto()
    MOVING = auto()
    ERASING = auto()


class Gestures(QObject):
    """`loop` and `shift` are the lasso and the drag in progress, in the ink's units."""

    changed = Signal()

    def __init__(self, state: FormulaState, pixels_per_unit: Callable[[], float]) -> None:
        super().__init__()
        self._sketch, self._selection, self._pixels_per_unit = state.sketch, state.selection, pixels_per_unit
        self._reader = state.reader
        self.tool = Tool.WRITE
        self.loop: list[tuple[float, float]] = []
        self.shift: tuple[float, float] | None = None
        self._gesture: _Gesture | None = None
        self._start, self._has_moved = (0.0, 0.0), False
        self._hold = QTimer(self, singleShot=True, interval=_HOLD_MS)
        self._hold.timeout.connect(self._on_held)

    @property
    def is_under_way(self) -> bool:
        return self._gesture is not None

    def handle(self, event: PenEvent) -> None:
        if event.phase is Phase.ERASE:
            self._sketch.handle(event)
            return
        if event.phase is Phase.DOWN:
            self._begin(event)
        elif event.phase is not Phase.MOVE:
            self._end(event)
            return
        place = event.x, event.y
        if not self._has_moved and math.dist(place, self._start) * self._pixels_per_unit() > _STILL_PIXELS:
            self._has_moved = True
            self._hold.stop()
            if self._gesture in (_Gesture.HOLDING, _Gesture.DISMISSING):
                self._gesture = _Gesture.WRITING
                self._selection.clear()
        if self._gesture is _Gesture.ERASING:
            self._sketch.handle(replace(event, phase=Phase.ERASE, reach=self._reach))
        elif self._gesture is _Gesture.LOOPING:
            self.loop.append(place)
            self.changed.emit()
        elif self._gesture is not _Gesture.MOVING:
            self._sketch.handle(event)
        elif self._has_moved:
            self.shift = event.x - self._start[0], event.y - self._start[1]
            self.changed.emit()

    @property
    def _reach(self) -> float:
        return _REACH_PIXELS / self._pixels_per_unit()

    @property
    def _extends(self) -> bool:
        return bool(QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)

    def _begin(self, event: PenEvent) -> None:
        self._start, self._has_moved, chosen = (event.x, event.y), False, self._selection.strokes
        if self.tool is Tool.ERASE:
            self._gesture = _Gesture.ERASING
        elif chosen and self._starts_on_selection():
            self._gesture = _Gesture.MOVING
        elif self.tool is Tool.SELECT or self._extends:
            self._gesture = _Gesture.LOOPING
        else:
            self._gesture = _Gesture.DISMISSING if chosen else _Gesture.WRITING
            self._selection.clear()
            self._hold.start()

    def _starts_on_selection(self) -> bool:
        low, high = corners_of(self._selection.strokes)
        margin = self._reach / 2
        return bool((low - margin <= self._start).all() and (high + margin >= self._start).all())

    def _on_held(self) -> None:
        if strokes := self._selection.symbol_near(*self._start, self._reach / 2):
            self._gesture = _Gesture.HOLDING
            self._selection.choose(strokes)

    def _end(self, event: PenEvent) -> None:
        gesture, loop, shift = self._gesture, self.loop, self.shift
        self._gesture, self.loop, self.shift = None, [], None
        self._hold.stop()
        if event.phase is Phase.CANCEL or gesture in (_Gesture.HOLDING, _Gesture.DISMISSING):
            self._sketch.handle(PenEvent(Phase.CANCEL))
        elif gesture in (_Gesture.WRITING, _Gesture.LOOPING) and (strays := self._tapped_strays()):
            self._sketch.bring_back(strays)
        elif gesture is _Gesture.WRITING:
            self._end_stroke(event)
        elif shift:
            self._selection.move(*shift)
        elif gesture is _Gesture.LOOPING and self._has_moved:
            self._on_loop(np.array(loop))
        elif gesture in (_Gesture.LOOPING, _Gesture.MOVING):
            self._on_tap()
        if gesture is not _Gesture.WRITING:
            self.changed.emit()

    def _on_loop(self, loop: Floats) -> None:
        self._selection.choose(stroke_shapes.enclosed(loop, self._reader.strokes), self._extends)

    def _on_tap(self) -> None:
        self._selection.choose(self._selection.symbol_near(*self._start, self._reach), self._extends)

    def _tapped_strays(self) -> list[Stroke]:
        strays = () if self._has_moved else self._reader.strays
        return [stroke for stroke in strays if stroke.passes_within(self._reach * _STRAY_REACH, *self._start)]

    def _end_stroke(self, event: PenEvent) -> None:
        stroke = self._sketch.open_stroke
        if stroke and (covered := stroke_shapes.scratched_out(stroke.positions, self._sketch.strokes)):
            self._sketch.erase(covered)
        else:
            self._sketch.handle(event)
