"""The papers' own ways to integrate moments, in double precision, for comparison with the exact ones.

Each takes f (n, 2) at parameters λ (n,) from 0 to L, and gives ∫λᵏ f dλ / Lᵏ⁺¹ for k = 0…degree.
"""

import math
from enum import StrEnum

import numpy as np

from strokeapp.engine.arrays import Floats


class Integrator(StrEnum):
    EXACT = "exact"
    MEAN_VALUE = "mean-value"
    TRAPEZOID = "trapezoid"


def mean_value(values: Floats, lengths: Floats, degree: int) -> Floats:
    """Golubitsky and Watt's equation (3): on each segment, the exact ∫λᵏ times the mean of f at its ends."""
    exponents = np.arange(1, degree + 2)[:, None]
    powers = _within_range(lengths) ** exponents
    return np.diff(powers, axis=1) / exponents @ ((values[:-1] + values[1:]) / 2) / powers[:, -1:]


def trapezoid(values: Floats, lengths: Floats, degree: int, subdivisions: int) -> Floats:
    """Alvandi and Watt's section V: trapezoids on each segment cut into equal parts, with f linear between points."""
    lengths = _within_range(lengths)
    exponents = np.arange(degree + 1)[:, None]
    steps, moves = np.diff(lengths), np.diff(values, axis=0)
    moments = np.zeros((degree + 1, 2))
    for part in range(subdivisions + 1):
        along = part / subdivisions
        weights = steps / subdivisions * (0.5 if part in (0, subdivisions) else 1)
        moments += ((lengths[:-1] + along * steps) ** exponents * weights) @ (values[:-1] + along * moves)
    return np.asarray(moments / lengths[-1] ** (exponents + 1))


def _within_range(lengths: Floats) -> Floats:
    """A power of two changes no rounding, and keeps λ⁴¹ from overflowing."""
    return np.ldexp(lengths, -math.frexp(lengths[-1])[1])
