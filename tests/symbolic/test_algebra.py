"""The exact calculus that derivations and proofs rest on."""

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, Symbol, exp, oo, pi, sqrt

from symwave.symbolic import normal_cdf
from symwave.symbolic._calculus.algebra import as_expression, tidy
from symwave.symbolic._calculus.gaussian import NoClosedForm, integrate, is_zero
from symwave.symbolic._extremes.gumbel import limit_moments

x, y = Symbol("x", real=True), Symbol("y", real=True)
a, b = Symbol("a", positive=True), Symbol("b", positive=True)
halves = st.integers(-4, 4).map(lambda k: Rational(k, 2))


@pytest.mark.parametrize(
    "difference",
    [
        sqrt(a**2 + 2 * a * b + b**2) - a - b,
        sqrt(6 * a + 6) - sqrt(2) * sqrt(3 * a + 3),
        1 / (1 + sqrt(a + 1)) - (sqrt(a + 1) - 1) / a,
        (1 + a) ** (y + 1) - (1 + a) ** y - a * (1 + a) ** y,
        normal_cdf(x) + normal_cdf(-x) - 1,
        sympy.erfc(x) - 2 * normal_cdf(-sqrt(2) * x),
        exp(x * (a + b)) - exp(a * x) * exp(b * x),
    ],
)
def test_identities_reduce(difference):
    assert is_zero(difference)
    assert not is_zero(difference + Rational(1, 10**30))


@pytest.mark.parametrize(
    "difference",
    [
        sqrt(x**2 + 2 * x + 1) - (x + 1),
        sqrt(x * y) - sqrt(x) * sqrt(y),
        sqrt(1 / x) - 1 / sqrt(x),
        sqrt((a - b) ** 3) - (b - a) * sqrt(a - b),
        sqrt(a**2 - 2 * a * b + b**2) - (a - b),
        normal_cdf(x) - normal_cdf(-x),
    ],
)
def test_what_fails_for_some_sign_does_not_reduce(difference):
    assert not is_zero(difference)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(halves, halves, halves, halves)
def test_tidying_keeps_the_value(p, q, r, s):
    messy = ((a**2 + a * b) ** p + pi * (x**2 - 1) ** q) * (8 * (a - b)) ** r / (1 + sqrt(b)) ** s
    point = {a: Rational(2, 7), b: Rational(5, 3), x: Rational(-1, 3)}
    assert complex(tidy(messy).subs(point)) == pytest.approx(complex(messy.subs(point)), rel=1e-12)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(0, 4), halves, halves, st.sampled_from([(-oo, oo), (-oo, 1), (-1, 2)]))
def test_integrals_agree_with_quadrature(degree, shift, rate, ends):
    integrand = (x**degree + 1) * exp(-(x**2) + shift * x)
    if ends == (-oo, oo):
        integrand *= normal_cdf(rate * x + 1)
    numeric = mpmath.quad(sympy.lambdify(x, integrand, "mpmath"), [float(ends[0]), 0, float(ends[1])])
    assert float(integrate(integrand, x, *ends)) == pytest.approx(float(numeric), rel=1e-10)


@pytest.mark.parametrize("integrand", [exp(x**2), exp(-(x**2)) / (1 + x**2), exp(-(x**2)) * normal_cdf(x)])
def test_no_closed_form_is_made_up(integrand):
    with pytest.raises(NoClosedForm):
        integrate(integrand, x, 1, oo)


def test_the_quick_conversion_gives_sympys_own_form():
    for rank in (1, 3, a):
        polynomial = limit_moments(9, rank)[-1]
        assert as_expression(polynomial) == polynomial.as_expr()
