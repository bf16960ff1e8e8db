"""Steps of time between pen events, from a clock that may be coarser than the pen.

Windows' clock ticks every 15.6 ms, so a 240 Hz pen stamps three or four points alike. Taken literally they would
be jumps, which no polynomial can follow. They are spread over their tick instead.
"""

from collections.abc import Sequence
from copy import copy
from statistics import median_low
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats

_NEIGHBOURS = 2
"""Ticks on each side that help to set a tick's pace."""
_MAX_POINTS_PER_TICK = 128
"""In one tick: enough for 8 kHz on Windows. It bounds the points that wait when a clock stands still."""
_JITTER = 0.25
"""Ticks that are this near the usual length are regular. Whole milliseconds make 15.6 now 15 and now 16."""


class _Tick(NamedTuple):
    """A run of points with one timestamp."""

    points: int
    length: float
    """Until the next timestamp; 0 if that is earlier, or there is none."""


class Clock:
    """Turns timestamps into the step from each point to the next, a few ticks late, in constant work per point."""

    def __init__(self, start: float) -> None:
        self._stamp, self._points = start, 1
        self._settled: tuple[_Tick, ...] = ()
        self._waiting: tuple[_Tick, ...] = ()

    def add(self, t: float) -> list[float]:
        """The steps that this timestamp settles, oldest first."""
        if t == self._stamp and self._points < _MAX_POINTS_PER_TICK:
            self._points += 1
            return []
        self._waiting += (_Tick(self._points, max(t - self._stamp, 0)),)
        self._stamp, self._points = t, 1
        return self._settle() if len(self._waiting) > _NEIGHBOURS else []

    def unsettled(self) -> list[float]:
        """The remaining steps, if the ink were to end here."""
        ending = copy(self)
        ending._waiting += (_Tick(self._points, 0),)
        steps: list[float] = []
        while ending._waiting:
            steps += ending._settle()
        return steps[:-1]  # The last point leads nowhere.

    def _settle(self) -> list[float]:
        tick = self._waiting[0]
        steps = _spread(tick, self._settled + self._waiting)
        self._settled, self._waiting = (*self._settled, tick)[-_NEIGHBOURS:], self._waiting[1:]
        return steps


def time_steps(times: Floats) -> Floats:
    """The n − 1 steps that a `Clock` gives for n timestamps."""
    differences = np.diff(times)
    if differences.all():
        return np.maximum(differences, 0)
    first, *others = times.tolist()
    clock = Clock(first)
    return np.array([step for t in others for step in clock.add(t)] + clock.unsettled(), dtype=float)


def _spread(tick: _Tick, around: Sequence[_Tick]) -> list[float]:
    """The step after each of a tick's points. `around` is the tick and its neighbours."""
    if all(each.points == 1 for each in around):
        return [tick.length]
    usual = median_low([each.length for each in around if each.length] or [0.0])
    if not usual:
        return [0.0] * tick.points
    regular = [each for each in around if abs(each.length - usual) <= _JITTER * usual]
    if tick in regular:
        # A steady pen puts now n and now n + 1 points in a tick. Its pace lies between, and shows only over several.
        alike = [each for each in regular if abs(each.points - tick.points) <= 1]
        return [_pace(alike)] * tick.points if any(each.points > 1 for each in alike) else [tick.length]
    # The pen has paused or lifted. Its points keep their pace, and the pause comes after them.
    pace = min(_pace(regular), (tick.length or usual) / tick.points)
    return [pace] * (tick.points - 1) + [max(tick.length - pace * (tick.points - 1), 0)]


def _pace(ticks: Sequence[_Tick]) -> float:
    return sum(tick.length for tick in ticks) / sum(tick.points for tick in ticks)
