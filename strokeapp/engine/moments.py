"""Exact moments of a polyline, accumulated as it is drawn.

The method is Golubitsky and Watt's, "Online Stroke Modeling for Handwriting Recognition" (2008), in integers:
in doubles, the step from moments to coefficients loses three quarters of a digit with each degree.
"""

import math
from collections import deque
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache
from operator import mul
from typing import Self

import numpy as np

from strokeapp.engine.arrays import Floats, Rationals
from strokeapp.engine.clock import Clock
from strokeapp.engine.ink import MIN_EXTENT
from strokeapp.engine.parameters import Parameter

_GRID_BITS = 32


@cache
def shifted_legendre(n: int) -> tuple[int, ...]:
    """The coefficients of Pₙ(2u − 1), lowest power first."""
    return tuple((-1) ** (n + k) * math.comb(n, k) * math.comb(n + k, k) for k in range(n + 1))


def legendre_from_slopes(slopes: Floats) -> Floats:
    """Legendre coefficients 0…d of f − f(−1), from Dₙ = ∫f′Pₙ for n = 0…d + 1, along the first axis.

    By parts, with ∫Pₙ = (Pₙ₊₁ − Pₙ₋₁)/(2n + 1): αₙ = (Dₙ₋₁ − Dₙ₊₁)/2, where D₋₁ = D₀.
    """
    return (np.concatenate([slopes[:1], slopes[:-2]]) - slopes[1:]) / 2


class Grid:
    """Fixed-point numbers in any units. The first movement sets the scale, as the ink is at least that large."""

    def __init__(self) -> None:
        self.per_unit = 0.0
        """A power of two, or 0 until something has moved."""

    def fit(self, extent: float) -> None:
        if not self.per_unit and extent >= MIN_EXTENT:
            self.per_unit = 2.0 ** (_GRID_BITS - math.frexp(extent)[1])


class SlopeSums:
    """For several piecewise linear functions f of λ, the integers (k + 1)·∫λᵏ f′ dλ for k = 0…order."""

    def __init__(self, order: int, functions: int) -> None:
        self.length = 0
        self.sums: tuple[list[int], ...] = tuple([0] * (order + 1) for _ in range(functions))
        self._powers = [1] + [0] * order

    def advance(self, length: int, changes: Sequence[int]) -> None:
        """Add the segment up to λ = `length`, over which the functions change by `changes`. O(order)."""
        # From a to b the integral is Δf·hₖ/(k + 1), with hₖ = b·hₖ₋₁ + aᵏ. A step of zero is no special case.
        h, power, weights, powers = 0, 1, [], []
        for start_power in self._powers:
            h = h * length + start_power
            weights.append(h)
            powers.append(power)
            power *= length
        # New lists each time, so that a shallow copy is a snapshot.
        self.sums = tuple(
            [total + change * weight for total, weight in zip(sums, weights, strict=True)] if change else sums
            for sums, change in zip(self.sums, changes, strict=True)
        )
        self.length, self._powers = length, powers

    def unit_moments(self) -> tuple[list[list[int]], int]:
        """∫uᵏ f′ du over u = λ/L in [0, 1]: numerators for each function, and their one denominator."""
        order, length = len(self._powers) - 1, self.length or 1
        powers = self._powers if self.length else [1] * (order + 1)
        multiple = math.lcm(*range(1, order + 2))
        factors = [multiple // (k + 1) * powers[order - k] for k in range(order + 1)]
        return [list(map(mul, sums, factors)) for sums in self.sums], multiple * length**order

    def slopes(self) -> Floats:
        """Dₙ = ∫f′Pₙ over [−1, 1], in grid units and rounded once. Shape (order + 1, functions). O(order²)."""
        numerators, denominator = self.unit_moments()
        rows = map(shifted_legendre, range(len(self._powers)))
        return np.array([[sum(map(mul, row, moments)) / denominator for moments in numerators] for row in rows])


@dataclass(frozen=True, eq=False)
class Moments:
    """All that a series of up to `degree` needs to know of a curve."""

    origin: Floats
    unit: float
    """The grid's step, in the ink's units."""
    sums: SlopeSums

    @property
    def degree(self) -> int:
        return len(self.sums.sums[0]) - 2

    def legendre(self) -> Floats:
        """Coefficients of X and Y, measured from `origin`. Shape (degree + 1, 2)."""
        return legendre_from_slopes(self.sums.slopes()) * self.unit

    def powers(self) -> tuple[Rationals, int]:
        """∫uᵏ f du over [0, 1], in grid units from `origin`: numerators of shape (degree + 1, 2), and a denominator."""
        numerators, denominator = self.sums.unit_moments()
        multiple = math.lcm(*range(1, self.degree + 2))
        # By parts: (f(1) − ∫uᵏ⁺¹ f′ du)/(k + 1).
        rows = [[(f[0] - f[k]) * (multiple // k) for f in numerators] for k in range(1, self.degree + 2)]
        return np.array(rows, dtype=object), denominator * multiple


class LiveMoments:
    """The moments of X(λ) and Y(λ) so far: O(d) per point, and no point is kept."""

    def __init__(self, degree: int, x: float, y: float) -> None:
        self.length = 0.0
        self._origin = (x, y)
        self._position = (0, 0)
        self._plane, self._line = Grid(), Grid()
        self._sums = SlopeSums(degree + 1, 2)

    def line_to(self, x: float, y: float, step: float) -> None:
        x, y = x - self._origin[0], y - self._origin[1]
        self.length += step
        self._plane.fit(max(abs(x), abs(y)))
        self._line.fit(self.length)
        # Rounding positions, not steps, keeps the errors from adding up.
        column, row = round(x * self._plane.per_unit), round(y * self._plane.per_unit)
        changes = (column - self._position[0], row - self._position[1])
        self._sums.advance(round(self.length * self._line.per_unit), changes)
        self._position = (column, row)

    def copy(self) -> Self:
        clone = copy(self)
        clone._plane, clone._line, clone._sums = copy(self._plane), copy(self._line), copy(self._sums)
        return clone

    def snapshot(self) -> Moments:
        return Moments(np.array(self._origin), 1 / (self._plane.per_unit or 1), copy(self._sums))


class TimedMoments:
    """Moments by time. Points wait for their steps until the clock has ticked a few more times."""

    def __init__(self, degree: int, x: float, y: float, t: float) -> None:
        self._live, self._clock = LiveMoments(degree, x, y), Clock(t)
        self._waiting: deque[tuple[float, float]] = deque()

    def line_to(self, x: float, y: float, t: float) -> None:
        self._waiting.append((x, y))
        for step in self._clock.add(t):
            self._live.line_to(*self._waiting.popleft(), step)

    def snapshot(self) -> Moments:
        ending = self._live.copy()
        for (x, y), step in zip(self._waiting, self._clock.unsettled(), strict=True):
            ending.line_to(x, y, step)
        return ending.snapshot()


class PenMoments:
    """A drawing's moments by time and by arc length, updated on every pen event."""

    def __init__(self, degree: int) -> None:
        self.points = 0
        self._degree = degree
        self._live: dict[Parameter, LiveMoments] = {}
        self._timed: TimedMoments | None = None
        self._last: tuple[float, float] | None = None

    def add(self, x: float, y: float, t: float | None = None) -> None:
        if self._last is None:
            # Only the end of the drawing shows whether its times can be used, so the index runs beside them.
            self._live = {parameter: LiveMoments(self._degree, x, y) for parameter in (Parameter.ARC, Parameter.INDEX)}
            self._timed = None if t is None else TimedMoments(self._degree, x, y, t)
        else:
            self._live[Parameter.ARC].line_to(x, y, math.dist(self._last, (x, y)))
            self._live[Parameter.INDEX].line_to(x, y, 1)
            if t is None:
                self._timed = None
            elif self._timed:
                self._timed.line_to(x, y, t)
        self._last = (x, y)
        self.points += 1

    def snapshot(self) -> dict[Parameter, Moments]:
        """With none by time if any point had no time."""
        moments = {parameter: live.snapshot() for parameter, live in self._live.items()}
        return moments | {Parameter.TIME: self._timed.snapshot()} if self._timed else moments
