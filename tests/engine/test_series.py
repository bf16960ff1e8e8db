import numpy as np
import pytest
from numpy.polynomial import chebyshev, legendre

from strokeapp.engine.series import Basis, Series

TAU = np.linspace(-1, 1, 9)


def random_series(basis, seed=0, degree=7):
    return Series(np.random.default_rng(seed).normal(size=(degree + 1, 2)), basis, mu=0.3)


@pytest.mark.parametrize(
    ("basis", "evaluate"), [(Basis.LEGENDRE, legendre.legval), (Basis.CHEBYSHEV, chebyshev.chebval)]
)
def test_evaluation_is_numpy_s(basis, evaluate):
    series = random_series(basis, degree=40)
    assert series(TAU) == pytest.approx(evaluate(TAU, series.coefficients).T)


@pytest.mark.parametrize("basis", Basis)
def test_derivative(basis):
    series = random_series(basis)
    assert series.derivative()(TAU) == pytest.approx((series(TAU + 1e-6) - series(TAU - 1e-6)) / 2e-6, abs=1e-5)


@pytest.mark.parametrize("basis", Basis)
def test_transforming_coefficients_transforms_the_curve(basis):
    series, matrix = random_series(basis), np.array([[1, 2], [-3, 0.5]])
    assert series.transformed(matrix, (7, -4))(TAU) == pytest.approx(series(TAU) @ matrix.T + (7, -4))


def test_range_scaling():
    line = Series(np.array([[5.0, 3], [2, 0]]))
    scaled = line.range_scaled(np.array([3, 3]), np.array([7, 3]), to=(-1, 1))
    assert scaled([-1, 1]) == pytest.approx(np.array([[-1, -1], [1, -1]]))


def test_extrema_are_turns_and_not_flat_spots():
    series = Series(np.column_stack([legendre.poly2leg([0, -3, 0, 4]), legendre.poly2leg([0, 0, 0, 1])]))
    assert series.extrema(0) == pytest.approx([-0.5, 0.5])
    assert len(series.extrema(1)) == 0
    assert len(Series(np.ones((1, 2))).extrema(0)) == 0


def test_distance_is_the_integral_and_in_the_orthonormal_basis_euclidean():
    first, second = random_series(Basis.SOBOLEV, 1), random_series(Basis.SOBOLEV, 2)
    assert first.distance(second, mu=0.3) == pytest.approx(np.linalg.norm(first.coefficients - second.coefficients))
    other, (places, weights) = random_series(Basis.CHEBYSHEV, 3, degree=4), legendre.leggauss(12)
    assert first.distance(other) ** 2 == pytest.approx(weights @ np.sum((first(places) - other(places)) ** 2, axis=1))
