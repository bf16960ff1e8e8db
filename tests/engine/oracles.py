"""Slow, plain ways to the same numbers, which share no code with the engine."""

from fractions import Fraction

import numpy as np
from numpy.polynomial import legendre


def parameter(steps):
    lengths = np.concatenate([[0], np.cumsum(steps)])
    return 2 * lengths / lengths[-1] - 1


def arc(points):
    return parameter(np.linalg.norm(np.diff(points, axis=0), axis=1))


def quadrature(points, tau, nodes=45):
    """Gauss nodes on every segment of some width: places, weights, values and slopes."""
    places, weights = legendre.leggauss(nodes)
    rows = [
        (a + (b - a) * u, w * (b - a) / 2, p + (q - p) * u, (q - p) / (b - a))
        for a, b, p, q in zip(tau, tau[1:], points, points[1:], strict=False)
        if b > a
        for u, w in zip((places + 1) / 2, weights, strict=True)
    ]
    return [np.array(column) for column in zip(*rows, strict=True)]


def legendre_coefficients(points, tau, degree):
    places, weights, values, _ = quadrature(points, tau)
    return (legendre.legvander(places, degree) * weights[:, None] * (np.arange(degree + 1) + 0.5)).T @ values


def sobolev_least_squares(points, tau, degree, mu):
    """Legendre coefficients of the polynomial that is nearest in the Sobolev norm."""
    places, weights, values, slopes = quadrature(points, tau)
    basis = legendre.legvander(places, degree)
    derivatives = legendre.legval(places, legendre.legder(np.eye(degree + 1))).T
    roots = np.sqrt(np.concatenate([weights, mu * weights]))[:, None]
    return np.linalg.lstsq(np.vstack([basis, derivatives]) * roots, np.vstack([values, slopes]) * roots)[0]


def inner(f, g, mu):
    """The Sobolev product of polynomials given by their rational power coefficients."""
    even = [(i, j, a * b) for i, a in enumerate(f) for j, b in enumerate(g) if (i + j) % 2 == 0]
    return sum(
        c * (Fraction(2, i + j + 1) + (mu * Fraction(2 * i * j, i + j - 1) if i and j else 0)) for i, j, c in even
    )


def gram_schmidt(degree, mu):
    """Orthogonal polynomials with value 1 at 1, as rows of rational power coefficients."""
    rows = []
    for monomial in np.eye(degree + 1, dtype=int).astype(object):
        row = monomial * Fraction(1)
        for earlier in rows:
            row = row - earlier * inner(monomial, earlier, mu) / inner(earlier, earlier, mu)
        rows.append(row / sum(row))
    return np.array(rows)
