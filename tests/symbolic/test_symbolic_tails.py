"""The derived tails and estimators against scipy."""

import math

import pytest
import sympy
from scipy import stats

from symwave import DomainError, symbolic


@pytest.mark.parametrize("shape", [-1.5, -0.3, 0, 0.4])
def test_tails_are_generalised_pareto_laws(shape):
    law, c = stats.genpareto(shape, scale=2), sympy.Symbol("c", real=True)
    for x in (-1, 0.7, 5, 30):
        assert float(symbolic.tail_sf(x, 2, shape)) == pytest.approx(law.sf(x), rel=1e-13, abs=0)
        assert float(symbolic.tail_sf(x, 2, c).subs(c, shape)) == pytest.approx(law.sf(x), rel=1e-13, abs=0)
    assert float(symbolic.tail_isf(1e-5, 2, shape)) == pytest.approx(law.isf(1e-5), rel=1e-13)


@pytest.mark.parametrize("shape", [-1, 0, 2])
def test_the_quartiles_of_a_tail_give_it_back(shape):
    values = [7 + symbolic.tail_isf("1/4", 3, shape), 7 + symbolic.tail_isf("1/2", 3, shape), 7]
    assert sympy.simplify(symbolic.tail_quartile_shape(*values)) == shape
    assert sympy.simplify(symbolic.tail_quartile_scale(*values)) == 3


def test_the_likelihood_estimate():
    excesses = [0.3, 2.5, 1.1]
    assert float(symbolic.tail_exponential_scale(excesses)) == pytest.approx(
        stats.expon.fit(excesses, floc=0)[1]
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: symbolic.tail_quartile_shape(2, 2, 1), "z1 - z2 must be above 0"),
        (lambda: symbolic.tail_exponential_scale([]), "at least 1"),
        (lambda: symbolic.tail_exponential_scale([1, -1]), "not be negative"),
        (lambda: symbolic.tail_exponential_scale([0, 0]), "nor all 0"),
        (lambda: symbolic.tail_pivot_cdf(1, 5, 5, 0.1), "below n"),
        (lambda: symbolic.tail_pivot_cdf(1, 2.5, 5, 0.1), "integer"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(DomainError, match=message):
        call()


@pytest.mark.parametrize("digits", [8, 24, 200])
def test_nearly_equal_gaps_keep_their_digits(digits):
    gap = sympy.Rational(1, 10**digits)
    scale, shape = symbolic.tail_quartile_scale(3 + gap, 2, 1), symbolic.tail_quartile_shape(3 + gap, 2, 1)
    assert float(scale.evalf()) == pytest.approx(1 / math.log(2), rel=1e-7)
    assert float(shape.evalf(3)) == pytest.approx(10.0**-digits / math.log(2), rel=1e-3, abs=0)
    assert float(symbolic.tail_isf("1/4", scale, shape)) == pytest.approx(2, rel=1e-7)


def test_an_excess_may_be_zero():
    assert symbolic.tail_exponential_scale([2, 1, 0]) == 1
