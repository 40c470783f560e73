"""The derived formulas for sea states, against exact values and their definitions."""

from fractions import Fraction

import mpmath
import pytest
import sympy

from symwave import DomainError, precise, symbolic


@pytest.mark.parametrize("order", range(5))
def test_mean_minus_mode_holds_just_the_powers_of_its_order(order):
    series = symbolic.sea_mean_minus_mode_series(order)
    inverse = sympy.Dummy()
    assert (
        sympy.degree((series * sympy.sqrt(symbolic.theta)).subs(symbolic.theta, 1 / inverse), inverse)
        == order
    )

    def error(n):
        with mpmath.workdps(30):
            exact = (precise.highest_mean(n, digits=25) - precise.highest_mode(n, digits=25)) / 2
            return exact - series.subs(symbolic.theta, sympy.log(n)).evalf(30)

    assert float(error(10**100) / error(10**200)) == pytest.approx(2 ** (order + 1.5), rel=0.03)


def test_the_two_periods_describe_one_value():
    period = symbolic.return_maxima_period(2)
    chance = symbolic.return_maxima_sf(period, 10**12).evalf(30)
    assert float(chance / symbolic.return_rate_sf(2, 10**12)) == pytest.approx(1, rel=1e-11)
    assert float(symbolic.return_maxima_period(50)) == pytest.approx(50.5 + 1 / 600, abs=1e-7)


def test_numbers_stay_exact():
    assert symbolic.return_rate_sf(50, 2922) == sympy.Rational(1, 146100)
    assert symbolic.sea_highest_mean(Fraction(4), 1) == sympy.sqrt(2 * sympy.pi)
    assert symbolic.sea_highest_std(4, 1) ** 2 == 8 - 2 * sympy.pi
    assert symbolic.sea_highest_cdf(-1, 4, 10) == 0
    assert symbolic.hogben_std(40) == 2
    assert symbolic.hogben_std(40, sheltered=True) == sympy.Rational(3, 2)


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("sea_highest_mean", (0, 100), "hs must be"),
        ("sea_highest_mode", (1, 0.5), "n must be"),
        ("tucker_draper_hs", (2, 1, -2, -1, 100), "c must be"),
        ("return_rate_sf", (0.5, 2), "longer than"),
        ("return_maxima_sf", (1, 10), "period must be"),
        ("return_gap", (1,), "period must be"),
        ("storm_highest_cdf", (1, [1, 2], [5]), "1 entries"),
        ("storm_highest_cdf", (1, 2, 5), "must be a list"),
        ("battjes_cdf", (1, [1], [5, 6], [[1]]), "a row of counts"),
        ("battjes_cdf", (1, [1], [5], [[0]]), "no waves"),
        ("hogben_mean", (-1,), "knots must be"),
    ],
)
def test_bad_input_is_refused(name, arguments, words):
    with pytest.raises(DomainError, match=words):
        getattr(symbolic, name)(*arguments)
