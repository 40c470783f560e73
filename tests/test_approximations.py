import math

import mpmath
import pytest
from scipy import optimize

from symwave import DomainError, approximations, certified
from symwave._numeric.balls import to_mpf

EULER = 0.5772156649015329


def check(result, value, ball):
    exact = float(ball.mid())
    expected = (value, exact, value - exact, value / exact - 1)
    found = (result.value, result.exact, result.error, result.relative_error)
    assert [float(part) for part in found] == pytest.approx(expected, rel=1e-8)


def test_each_approximation_against_its_formula_in_plain_floats():
    theta = math.log(80)
    check(
        approximations.two_term_mean(100, 0.6),
        (2 * theta) ** 0.5 + EULER / (2 * theta) ** 0.5,
        certified.highest_mean(100, 0.6),
    )
    check(
        approximations.variance_series(0, 100, 0.6),
        math.pi**2 / 12 / theta,
        certified.highest_std(100, 0.6) ** 2,
    )
    check(
        approximations.double_exponential_cdf(3, 100, 0.6),
        math.exp(-80 * math.exp(-4.5)),
        certified.highest_cdf(3, 100, 0.6),
    )
    check(
        approximations.rayleigh_equivalent_mean(10, 0.8),
        float(certified.highest_mean(6)),
        certified.highest_mean(10, 0.8),
    )
    check(
        approximations.rayleigh_equivalent_std(10, 0.8, 2),
        float(certified.highest_std(6, 0, 2)),
        certified.highest_std(10, 0.8, 2),
    )
    check(approximations.rayleigh_equivalent_moment(2, 5, 0.8), 11 / 3, certified.highest_moment(2, 5, 0.8))
    m = optimize.brentq(lambda m: math.sqrt(2 * math.pi) * m * math.exp(m * m / 2) - 1000, 1, 5, xtol=1e-15)
    check(
        approximations.gaussian_limit_mean(1000), m + EULER * m / (1 + m * m), certified.highest_mean(1000, 1)
    )


def test_a_tiny_error_keeps_its_digits():
    # The mean square is 2 (ln n + gamma) + 1 / n + ..., and the series stops before 1 / n.
    assert float(approximations.moment_series(2, 1, "1e30").error) == pytest.approx(-1e-30, rel=1e-14, abs=0)
    assert approximations.rayleigh_equivalent_mean(100, 0).error == 0
    assert approximations.moment_series(0, 3, 100).error == 0


@pytest.mark.parametrize(("r", "n", "rank"), [(1, 20, 1), (1, 1000, 1), (-1, 20, 2), (29, 10, 1)])
def test_the_best_truncation_beats_every_other_order(r, n, rank):
    best = approximations.best_truncation(r, n, rank=rank)
    errors = [approximations.moment_series(r, order, n, rank=rank).error for order in range(19)]
    assert best.order == min(range(19), key=lambda order: abs(errors[order]))
    assert float(best.error) == pytest.approx(float(errors[best.order]), rel=1e-13)


def test_the_best_truncation_of_a_large_count():
    best = approximations.best_truncation(1, "1e18", digits=25)
    with mpmath.workdps(50):
        assert abs(best.value - to_mpf(certified.highest_mean("1e18", digits=40)) - best.error) < 1e-24
    assert abs(best.error) < 1e-18 and best.order > 20
    assert approximations.best_truncation(4, 1000).order == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: approximations.two_term_mean(100, 1), "must be above 1"),
        (lambda: approximations.rayleigh_equivalent_mean(2, 0.9), "at least the rank"),
        (lambda: approximations.double_exponential_cdf(-1, 10), "x must be above 0"),
        (lambda: approximations.gaussian_limit_mean(1), "n must be above 1"),
        (lambda: approximations.two_term_mean(100, digits=0), "digits must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()
