from fractions import Fraction

import numpy as np
import pytest

from strokeapp.engine import sobolev
from tests.engine import oracles

MUS = [0, 0.04, 0.25, 3]


def test_leading_coefficients_for_a_quarter():
    assert [sobolev.leading(v, 0.25) for v in range(7)] == [1, 1, 1, 1.75, 4.75, 18.8125, 86.3125]


@pytest.mark.parametrize("mu", MUS)
def test_the_polynomials_and_their_norms_are_gram_schmidt_s(mu):
    exact_mu = Fraction(str(mu))
    expected = oracles.gram_schmidt(10, exact_mu)
    assert (sobolev.matrix_n(10, mu) @ oracles.gram_schmidt(10, 0) == expected).all()
    assert sobolev.norms(10, mu) ** 2 == pytest.approx([float(oracles.inner(row, row, exact_mu)) for row in expected])


@pytest.mark.parametrize("mu", MUS)
def test_m2_is_exactly_the_inverse_of_n(mu):
    assert (sobolev.matrix_n(20, mu) @ sobolev.matrix_m2(20, mu) == np.eye(21, dtype=int)).all()


@pytest.mark.parametrize("mu", [*MUS, 1e-300, sobolev.MAX_MU])
def test_the_change_of_basis_holds_in_doubles_at_degree_40(mu):
    assert sobolev.to_legendre(40, mu) @ sobolev.from_legendre(40, mu) == pytest.approx(np.eye(41), abs=1e-9)
