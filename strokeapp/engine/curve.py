"""Ink under one parameter, its approximations by each method, and their errors."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine import integrators, sobolev
from strokeapp.engine.arrays import Floats, Rationals
from strokeapp.engine.ink import MIN_EXTENT, Ink
from strokeapp.engine.integrators import Integrator
from strokeapp.engine.moments import LiveMoments, Moments
from strokeapp.engine.parameters import FALLBACK_REASONS, Parameter, parameter_steps, unit_interval
from strokeapp.engine.projection import chebyshev_projection
from strokeapp.engine.series import Basis, Series, padded_difference, squared_norm

MAX_DEGREE = 40


class Projection(StrEnum):
    LEGENDRE = "legendre"
    SOBOLEV = "sobolev"
    """The polynomial nearest in the Sobolev norm."""
    SOBOLEV_VIA_LEGENDRE = "sobolev-via-legendre"
    """The Legendre curve, rewritten in the Sobolev basis with M₂."""
    SOBOLEV_DIRECT = "sobolev-direct"
    """The same, straight from the moments with M."""
    CHEBYSHEV = "chebyshev"
    """From all the points, after the fact: its weight allows no moments."""

    @property
    def basis(self) -> Basis:
        return Basis(self.partition("-")[0])


@dataclass(frozen=True)
class Method:
    projection: Projection = Projection.LEGENDRE
    mu: float = sobolev.DEFAULT_MU
    integrator: Integrator = Integrator.EXACT
    subdivisions: int = 8
    """Of each segment, for the trapezoid rule."""

    def __post_init__(self) -> None:
        if not 0 <= self.mu <= sobolev.MAX_MU or self.subdivisions < 1:
            raise ValueError(f"μ must be from 0 to {sobolev.MAX_MU:g}, and subdivisions at least 1")

    @property
    def description(self) -> str:
        moments = "" if self.projection is Projection.CHEBYSHEV else f" · {self.integrator} moments"
        return f"{self.projection.capitalize()} · μ = {self.mu:g}{moments}"


@dataclass(frozen=True)
class Errors:
    """How far a series is from the ink, in the ink's units."""

    rms: float
    """Over the recorded points, as in Golubitsky and Watt."""
    maximum: float
    """Over the recorded points."""
    legendre: float
    """√∫|f − p|² along the polyline."""
    sobolev: float
    """With μ∫|f′ − p′|² under the root. A jump, which takes no time and has no finite slope, is left out."""


class Curve:
    """Ink as (X(τ), Y(τ)) on [−1, 1], strokes joined by straight lines."""

    def __init__(
        self,
        ink: Ink,
        parameter: Parameter,
        max_degree: int = MAX_DEGREE,
        streamed: Mapping[Parameter, Moments] | None = None,
    ) -> None:
        """`streamed` holds any moments that were accumulated while the ink was drawn."""
        self.ink, self.wanted, self.max_degree = ink, parameter, max_degree
        self.parameter, self._steps = parameter_steps(ink, parameter)
        self.tau = unit_interval(self._steps)
        self._offsets = ink.points - ink.points[0]
        self._streamed = (streamed or {}).get(self.parameter)
        self._rounded_powers: dict[tuple[Integrator, int], Floats] = {}

    @property
    def fallback(self) -> str | None:
        """Why, and with what, the wanted parameter was replaced."""
        if self.parameter is self.wanted:
            return None
        return f"{FALLBACK_REASONS[self.wanted]}: by {self.parameter.description}"

    def fit(self, degree: int, method: Method) -> Series:
        if not 0 <= degree <= self.max_degree:
            raise ValueError(f"the degree must be from 0 to {self.max_degree}")
        series = Series(self._coefficients(degree, method), method.projection.basis, method.mu)
        return series.transformed(offset=self.ink.points[0])

    def at(self, tau: Floats) -> Floats:
        """Points of the polyline itself. Shape (n, 2)."""
        return np.column_stack([np.interp(tau, self.tau, values) for values in self.ink.points.T])

    def strokes(self, series: Series, points: int = 400) -> list[Floats]:
        """The series along each stroke, and not along the gaps between them."""
        spans = [(self.tau[stroke.start], self.tau[stroke.stop - 1]) for stroke in self.ink.stroke_slices]
        taus = [np.linspace(start, stop, 2 + int(points * (stop - start) / 2)) for start, stop in spans]
        return np.split(series(np.concatenate(taus)), np.cumsum([len(tau) for tau in taus[:-1]], dtype=int))

    def errors(self, series: Series) -> Errors:
        series = series.transformed(offset=-self.ink.points[0])
        fitted = series(self.tau)
        misses = np.hypot(*(fitted - self._offsets).T)
        # What no polynomial of max_degree can reach, plus the distance from the best one.
        squared = self._truncation_error + squared_norm(padded_difference(self._legendre, series.legendre))
        widths = np.diff(self.tau)
        wide = widths > 1e-12
        moves, fitted_moves = np.diff(self._offsets, axis=0)[wide], np.diff(fitted, axis=0)[wide]
        slope_squared = np.sum(moves * (moves - 2 * fitted_moves) / widths[wide, None])
        slope_squared += squared_norm(series.derivative().legendre)
        return Errors(
            rms=float(np.sqrt(np.mean(misses**2))),
            maximum=float(misses.max()),
            legendre=float(np.sqrt(squared)),
            sobolev=float(np.sqrt(squared + series.mu * max(slope_squared, 0))),
        )

    def rms_by_degree(self, method: Method) -> Floats:
        """For degrees 1…max_degree."""
        values = legendre.legvander(self.tau, self.max_degree)
        fits = (self.fit(degree, method).legendre for degree in range(1, self.max_degree + 1))
        return np.sqrt([np.sum((values[:, : len(fit)] @ fit - self.ink.points) ** 2) / len(values) for fit in fits])

    def range_scaled(self, series: Series) -> tuple["Curve", Series]:
        """This curve and its series with X and Y each scaled to [0, 1], and the parameter as it was."""
        low, high = self.ink.points.min(axis=0), self.ink.points.max(axis=0)
        scaled = replace(self.ink, points=(self.ink.points - low) / np.where(high > low, high - low, 1))
        curve = Curve(scaled, self.wanted, self.max_degree)
        curve.parameter, curve._steps, curve.tau = self.parameter, self._steps, self.tau
        return curve, series.range_scaled(low, high)

    def _coefficients(self, degree: int, method: Method) -> Floats:
        if self._steps.sum() < MIN_EXTENT:  # A dot.
            return np.zeros((degree + 1, 2))
        if method.projection is Projection.CHEBYSHEV:
            return self._chebyshev[: degree + 1]
        if method.projection is Projection.SOBOLEV_DIRECT:
            return self._direct(degree, method) * sobolev.norms(degree, method.mu)[:, None]
        if method.integrator is Integrator.EXACT:
            coefficients = self._legendre[: degree + 1]
        else:
            coefficients = sobolev.matrix_m1(degree).astype(float).T @ self._powers(degree, method)
        if method.projection is Projection.SOBOLEV:
            return sobolev.projection(coefficients, self._offsets[[0, -1]], method.mu)
        if method.projection is Projection.SOBOLEV_VIA_LEGENDRE:
            return sobolev.from_legendre(degree, method.mu) @ coefficients
        return coefficients

    def _direct(self, degree: int, method: Method) -> Floats:
        """Coefficients of the unnormalised Sₙ, by Alvandi and Watt's equation (16)."""
        numerators, denominators = sobolev.matrix_m(degree, method.mu)
        if method.integrator is not Integrator.EXACT:
            return np.asarray((numerators / denominators).astype(float).T @ self._powers(degree, method))
        powers, denominator = self._exact_powers
        exact = numerators.T @ powers[: degree + 1] / (denominators[:, None] * denominator)
        return np.asarray(exact.astype(float) * self._moments.unit)

    def _powers(self, degree: int, method: Method) -> Floats:
        key = (method.integrator, method.subdivisions)
        if key not in self._rounded_powers:
            curve = (self._offsets, np.concatenate([[0], np.cumsum(self._steps)]), self.max_degree)
            self._rounded_powers[key] = (
                integrators.mean_value(*curve)
                if method.integrator is Integrator.MEAN_VALUE
                else integrators.trapezoid(*curve, method.subdivisions)
            )
        return self._rounded_powers[key][: degree + 1]

    @cached_property
    def _moments(self) -> Moments:
        if self._streamed and self._streamed.degree >= self.max_degree:
            return self._streamed
        first, *others = self.ink.points.tolist()
        live = LiveMoments(self.max_degree, *first)
        for (x, y), step in zip(others, self._steps.tolist(), strict=True):
            live.line_to(x, y, step)
        return live.snapshot()

    @cached_property
    def _exact_powers(self) -> tuple[Rationals, int]:
        return self._moments.powers()

    @cached_property
    def _legendre(self) -> Floats:
        return self._moments.legendre()

    @cached_property
    def _chebyshev(self) -> Floats:
        return chebyshev_projection(self.ink.points, self.tau, self.max_degree)

    @cached_property
    def _truncation_error(self) -> float:
        a, b = self._offsets[:-1], self._offsets[1:]
        whole = np.sum((a * a + a * b + b * b) * np.diff(self.tau)[:, None]) / 3
        return max(float(whole) - squared_norm(self._legendre), 0)
