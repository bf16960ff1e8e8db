"""The Legendre-Sobolev polynomials Sₙ, orthogonal under ∫fg + μ∫f′g′ on [−1, 1].

Notation follows Alvandi and Watt, "Real-Time Computation of Legendre-Sobolev Approximations":
S = N·P and P = M₂·S, and M = M₁·M₂ takes power moments straight to Sobolev coefficients.
"""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine.arrays import Floats, Rationals
from strokeapp.engine.moments import shifted_legendre

DEFAULT_MU = 0.16
"""Mazalov and Watt's 0.04 on [0, 1]."""
MAX_MU = 1e6


@lru_cache(maxsize=1024)
def leading(v: int, mu: float) -> Fraction:
    """aᵥ(μ), the coefficient of Pᵥ in Sᵥ."""
    quarter = Fraction(str(mu)) / 4
    terms = (quarter**k * math.comb(v + 2 * k - 1, 2 * k) * math.perm(v - 1, 2 * k) for k in range((v + 1) // 2))
    return sum(terms, Fraction(0)) or Fraction(1)


def _triangle(diagonal: list[Fraction]) -> Rationals:
    """The pattern that N and M₂ share: dᵢ on the diagonal, and dⱼ − dⱼ₊₂ at every second place below it."""
    matrix = np.diag(np.array(diagonal, dtype=object))
    for j in range(len(diagonal) - 2):
        matrix[j + 2 :: 2, j] = diagonal[j] - diagonal[j + 2]
    return matrix


def matrix_n(degree: int, mu: float) -> Rationals:
    """Equation (11): row n holds the Legendre coefficients of Sₙ."""
    return _triangle([leading(v, mu) for v in range(degree + 1)])


def matrix_m2(degree: int, mu: float) -> Rationals:
    """Equation (12): the inverse of N."""
    return _triangle([1 / leading(v, mu) for v in range(degree + 1)])


def matrix_m1(degree: int) -> Rationals:
    """Takes a row of moments ∫uᵏf du on [0, 1] to a row of Legendre coefficients."""
    matrix = np.zeros((degree + 1, degree + 1), dtype=object)
    for n in range(degree + 1):
        matrix[: n + 1, n] = [(2 * n + 1) * coefficient for coefficient in shifted_legendre(n)]
    return matrix


@lru_cache(maxsize=128)
def matrix_m(degree: int, mu: float) -> tuple[Rationals, Rationals]:
    """M = M₁·M₂, as integer numerators and a denominator for each column, which multiply faster than fractions."""
    m2 = matrix_m2(degree, mu)
    denominators = np.array([math.lcm(*(entry.denominator for entry in column)) for column in m2.T], dtype=object)
    return matrix_m1(degree) @ np.frompyfunc(int, 1, 1)(m2 * denominators), denominators


@lru_cache(maxsize=128)
def norms(degree: int, mu: float) -> Floats:
    """‖Sₙ‖, from ‖Sₙ‖² = 2·aₙ·aₙ₊₂/(2n + 1)."""
    roots = np.sqrt([float(leading(v, mu)) for v in range(degree + 3)])
    return np.asarray(roots[:-2] * roots[2:] * np.sqrt(2 / (2 * np.arange(degree + 1) + 1)))


@lru_cache(maxsize=128)
def to_legendre(degree: int, mu: float) -> Floats:
    """Multiplies a column of orthonormal Sobolev coefficients into Legendre coefficients."""
    return np.asarray(matrix_n(degree, mu).astype(float).T / norms(degree, mu))


@lru_cache(maxsize=128)
def from_legendre(degree: int, mu: float) -> Floats:
    """The inverse of `to_legendre`: the same polynomial, in the orthonormal Sobolev basis."""
    return np.asarray((matrix_m2(degree, mu).astype(float) * norms(degree, mu)).T)


def projection(coefficients: Floats, ends: Floats, mu: float) -> Floats:
    """Orthonormal coefficients of the polynomial nearest to f in the Sobolev norm.

    `coefficients` (d + 1, ...) are f's Legendre coefficients and `ends` (2, ...) are f(−1) and f(1). They are
    enough, because ∫f′Pₙ′ = [f·Pₙ′] − ∫f·Pₙ″.
    """
    degree = len(coefficients) - 1
    n = np.arange(degree + 1)
    products = np.diag(2 / (2 * n + 1)) @ coefficients
    end_slopes = np.column_stack([(-1.0) ** n, np.ones(degree + 1)]) * (n * (n + 1) / 2)[:, None]
    second = legendre.legder(np.eye(degree + 1), 2)
    slope_products = end_slopes @ ends - second.T @ products[: len(second)]
    return np.asarray(to_legendre(degree, mu).T @ (products + mu * slope_products))
