"""`evalf` of the formulas at extreme numbers, and of their derivatives, against other routes."""

import itertools
import random
from fractions import Fraction

import mpmath
import pytest
import sympy

from symwave import DomainError, PrecisionError, catalog, certified, lambdify, precise, symbolic
from symwave._numeric.balls import to_mpf
from symwave.catalog._shared import checked_values
from symwave.symbolic._stable import FORMS

TINY = Fraction(1, 10**12)


def agrees(value, true):
    if not true or mpmath.isinf(true):
        return float(value) == true
    return abs(mpmath.mpmathify(value) - true) <= 1e-13 * abs(true)


@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("highest_sf", (-1, 10, 1e-12)),
        ("highest_sf", (-900, 3, 0.001, 2)),
        ("highest_cdf", (900, 10, 1e-12)),
        ("pm_type_moment", (TINY - 10, 1, 10**30)),
    ],
)
def test_terms_of_very_different_sizes(name, point):
    assert agrees(getattr(symbolic, name)(*point).evalf(), to_mpf(getattr(certified, name)(*point)))


def test_a_fitted_exponent_does_not_make_sympy_take_a_root_of_huge_order():
    point = (40, Fraction(3, 20) - TINY, 0)
    assert agrees(symbolic.forristall2d_pdf(*point).evalf(), to_mpf(certified.forristall2d_pdf(*point)))


def test_the_mean_period_of_a_nearly_narrow_band():
    assert float(symbolic.cavanie_mean_period(TINY).evalf()) == pytest.approx(1, rel=1e-15)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", [name for name in catalog.QUANTITIES if name in FORMS])
def test_each_closed_form_near_the_ends_of_its_domain(name):
    def values(argument, typical):
        ends = [Fraction(end) for end in (argument.low, argument.high) if end is not None]
        return [typical, -900, -1, 0, 40, 900, *(end + step for end in ends for step in (-TINY, 0, TINY))]

    def is_valid(point):
        try:
            return checked_values(quantity, *point)
        except DomainError:
            return False

    quantity = catalog.lookup(name)
    points = list(
        itertools.product(
            *map(values, quantity.arguments, checked_values(quantity, *quantity.example.values()))
        )
    )
    random.Random(0).shuffle(points)
    for point in itertools.islice(filter(is_valid, points), 12):
        assert agrees(getattr(symbolic, name)(*point).evalf(), getattr(precise, name)(*point, digits=17)), (
            point
        )


n, x = sympy.symbols("n x", positive=True)


def test_the_derivative_of_an_unevaluated_quantity():
    # For Rayleigh crests the mean square of the highest is twice the harmonic number.
    slope = symbolic.highest_moment(2, n).diff(n)
    assert str(slope) == "Derivative(highest_moment(2, n, 0, 1), n)"
    assert agrees(slope.subs(n, 1000).evalf(), 2 * mpmath.psi(1, 1001))
    assert agrees(slope.diff(n).evalf(subs={n: 1}), 2 * mpmath.psi(2, 2))
    assert agrees(lambdify(slope, n, check_at=[[3]])(2.5), 2 * mpmath.psi(1, 3.5))
    with pytest.raises(DomainError, match="no derivative in the whole number rank"):
        symbolic.highest_mean(9, 0, n).diff(n).subs(n, 2).evalf()


@pytest.mark.exhaustive
def test_the_chain_rule_through_two_arguments_and_through_a_root():
    node, closed = symbolic.held("crest_sf", x, x / 4), symbolic.crest_sf(x, x / 4)
    assert agrees(node.diff(x, 3).subs(x, 1).evalf(), closed.diff(x, 3).subs(x, 1).evalf())
    level, true = symbolic.crest_ppf(x, "0.5"), 1 / precise.crest_pdf(precise.crest_ppf("0.25", "0.5"), "0.5")
    for form in (level, level.definition()):
        assert agrees(form.diff(x).subs(x, sympy.Rational(1, 4)).evalf(), true)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", [name for name in catalog.QUANTITIES if name != "highest_cov"])
def test_each_quantity_has_derivatives(name):
    quantity = catalog.lookup(name)
    point = checked_values(quantity, *quantity.example.values())
    for index in (index for index, argument in enumerate(quantity.arguments) if not argument.integer):
        before, typical, after = point[:index], point[index], point[index + 1 :]
        step = abs(typical or 1) * Fraction(1, 10**10)
        with mpmath.workdps(30):
            low, high = (getattr(precise, name)(*before, typical + s, *after, digits=25) for s in (0, step))
            true = float((high - low) * step.denominator / step.numerator)
        slope = symbolic.held(name, *before, x, *after).diff(x).subs(x, typical)
        try:
            found = float(slope.evalf(8))
        except PrecisionError:  # no digit of 0 can be confirmed
            found = 0
        assert found == pytest.approx(true, rel=1e-6, abs=1e-8 * abs(float(low)))
