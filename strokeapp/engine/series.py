"""A plane curve as a truncated orthogonal series on [−1, 1]."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache, cached_property
from typing import Self

import numpy as np
from numpy.polynomial import chebyshev, legendre
from numpy.typing import ArrayLike

from strokeapp.engine import sobolev
from strokeapp.engine.arrays import Floats


class Basis(StrEnum):
    LEGENDRE = "legendre"
    """Pₙ(1) = 1."""
    SOBOLEV = "sobolev"
    """Orthonormal, for the series' μ."""
    CHEBYSHEV = "chebyshev"
    """Tₙ(1) = 1."""


def to_legendre(basis: Basis, degree: int, mu: float) -> Floats:
    """Multiplies a column of coefficients in `basis` into Legendre coefficients."""
    if basis is Basis.SOBOLEV:
        return sobolev.to_legendre(degree, mu)
    return _chebyshev_to_legendre(degree) if basis is Basis.CHEBYSHEV else np.eye(degree + 1)


@cache
def _chebyshev_to_legendre(degree: int) -> Floats:
    nodes = chebyshev.chebpts1(degree + 1)
    return np.linalg.solve(legendre.legvander(nodes, degree), chebyshev.chebvander(nodes, degree))


def squared_norm(coefficients: Floats) -> float:
    """∫|f|² for Legendre coefficients of shape (d + 1, 2), by Parseval."""
    return float(np.sum(coefficients**2 / (np.arange(len(coefficients)) + 0.5)[:, None]))


def padded_difference(first: Floats, second: Floats) -> Floats:
    """first − second, for coefficients of different degrees."""
    difference = np.zeros((max(len(first), len(second)), 2))
    difference[: len(first)] += first
    difference[: len(second)] -= second
    return difference


@dataclass(frozen=True, eq=False)
class Series:
    coefficients: Floats
    """Shape (degree + 1, 2): X and Y, lowest degree first."""
    basis: Basis = Basis.LEGENDRE
    mu: float = sobolev.DEFAULT_MU

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @cached_property
    def legendre(self) -> Floats:
        """The same polynomial's Legendre coefficients."""
        return self._to_legendre @ self.coefficients

    @property
    def _to_legendre(self) -> Floats:
        return to_legendre(self.basis, self.degree, self.mu)

    def __call__(self, tau: ArrayLike) -> Floats:
        """Points of the curve. Shape (..., 2)."""
        return np.moveaxis(legendre.legval(np.asarray(tau, dtype=float), self.legendre), 0, -1)

    def derivative(self) -> "Series":
        """The velocity, in the Legendre basis."""
        return Series(legendre.legder(self.legendre), mu=self.mu)

    def transformed(self, matrix: ArrayLike = ((1, 0), (0, 1)), offset: ArrayLike = (0, 0)) -> Self:
        """The curve matrix·(X, Y) + offset, in O(d)."""
        coefficients = self.coefficients @ np.asarray(matrix, dtype=float).T
        coefficients[0] += np.asarray(offset, dtype=float) / self._to_legendre[0, 0]
        return replace(self, coefficients=coefficients)

    def range_scaled(self, low: Floats, high: Floats, to: tuple[float, float] = (0, 1)) -> Self:
        """Map X and Y each from [low, high] onto `to`: Golubitsky and Watt's equation (5). A flat axis is unscaled."""
        scale = (to[1] - to[0]) / np.where(high > low, high - low, 1)
        return self.transformed(np.diag(scale), to[0] - low * scale)

    def extrema(self, axis: int) -> Floats:
        """The parameters inside (−1, 1) at which X (axis 0) or Y (axis 1) turns, in order."""
        slope = legendre.legder(self.legendre[:, axis])
        roots = legendre.legroots(legendre.legtrim(slope, 1e-12 * np.abs(self.legendre[1:]).max(initial=0)))
        real = np.sort(roots[(np.abs(roots.imag) < 1e-9) & (np.abs(roots.real) < 1)].real)
        turns = legendre.legval(real - 1e-6, slope) * legendre.legval(real + 1e-6, slope) < 0
        return np.asarray(real[turns], dtype=float)

    def distance(self, other: "Series", mu: float = 0) -> float:
        """‖self − other‖: in the Legendre norm, or with μ > 0 in the Sobolev norm."""
        difference = padded_difference(self.legendre, other.legendre)
        return float(np.sqrt(squared_norm(difference) + mu * squared_norm(legendre.legder(difference))))
