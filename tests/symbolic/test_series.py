"""Exact Rayleigh moments and the asymptotic series, against certified values."""

import mpmath
import pytest
import sympy
from sympy import Rational

from symwave import DomainError, certified, symbolic
from symwave._numeric.balls import to_mpf
from symwave.precise._expressions import settle

theta = symbolic.theta
DIGITS = 45


def exact(name, *arguments):
    return to_mpf(getattr(certified, name)(*arguments, digits=DIGITS))


def standardised(power, n, rank):
    raw = [exact("highest_moment", r, n, 0, rank) for r in range(power + 1)]
    central = [
        sum(mpmath.binomial(k, j) * raw[j] * (-raw[1]) ** (k - j) for j in range(k + 1)) for k in (2, power)
    ]
    return central[1] / central[0] ** (mpmath.mpf(power) / 2)


SERIES = {
    "mean": (lambda order: symbolic.highest_moment_series(1, order), lambda n: exact("highest_mean", n)),
    "negative r, rank 7": (
        lambda order: symbolic.highest_moment_series(-3, order, 7),
        lambda n: exact("highest_moment", -3, n, 0, 7),
    ),
    "variance, rank 2": (
        lambda order: symbolic.highest_variance_series(order, 2),
        lambda n: exact("highest_std", n, 0, 2) ** 2,
    ),
    "mode": (symbolic.highest_mode_series, lambda n: exact("highest_mode", n)),
    "skewness": (symbolic.highest_skewness_series, lambda n: standardised(3, n, 1)),
    "kurtosis, rank 3": (
        lambda order: symbolic.highest_kurtosis_series(order, 3),
        lambda n: standardised(4, n, 3),
    ),
}


@pytest.mark.parametrize("name", SERIES)
def test_each_term_is_the_error_of_the_series_without_it(name):
    """At theta = 690 each term is below a tenth of the last, so a wrong coefficient would show."""
    series, truth = SERIES[name]
    orders = (0, 1, 2, 5, 6) if name.startswith(("skew", "kurt")) else (0, 1, 2, 3, 11, 12)
    with mpmath.workdps(DIGITS):
        value = truth(10**300)
        sums = {k: settle(series(k).subs(theta, sympy.log(10**300)), {}, DIGITS) for k in orders}
        for order in orders:
            if order - 1 in sums:
                assert abs(value - sums[order]) < abs(sums[order] - sums[order - 1]) / 10


def test_series_are_plain_expressions_in_theta():
    for series in (
        symbolic.highest_moment_series(1, 4),
        symbolic.highest_variance_series(4),
        symbolic.highest_mode_series(4),
    ):
        assert series.free_symbols == {theta}
    assert symbolic.highest_moment_series(1, 0) == symbolic.highest_mode_series(0) == sympy.sqrt(2 * theta)


def test_symbolic_order_and_rank():
    r, rank = sympy.symbols("r k", positive=True)
    general = symbolic.highest_moment_series(r, 3, rank).subs({r: Rational(1, 3), rank: 4, theta: 9})
    assert float(general) == pytest.approx(float(symbolic.highest_moment_series("1/3", 3, 4).subs(theta, 9)))


def test_a_30_is_exact_in_its_constants():
    moment = symbolic.gumbel_moment(30)
    assert not moment.atoms(sympy.Float)
    assert moment.atoms(sympy.Function) == {sympy.zeta(k) for k in range(3, 30, 2)}
    assert mpmath.nstr(settle(moment, {}, 40), 35) == mpmath.nstr(exact("gumbel_moment", 30), 35)


@pytest.mark.parametrize(("r", "n", "rank"), [(1, 12, 1), (3, 30, 4), (-1, 6, 2), (4, 9, 5), (5, 11, 6)])
def test_the_exact_rayleigh_forms(r, n, rank):
    count = sympy.Symbol("n", positive=True, integer=True)
    forms = [
        symbolic.rayleigh_binomial_moment(r, n, rank),
        symbolic.rayleigh_binomial_moment(r, count, rank).subs(count, n),
        symbolic.rayleigh_rank_moment(r, n, rank),
        symbolic.rank_moment_from_highest(r, n, 0, rank),
        *([symbolic.rayleigh_harmonic_moment(r, count, rank).subs(count, n)] if r % 2 == 0 else []),
    ]
    for form in forms:
        assert float(settle(form, {}, 15)) == pytest.approx(
            float(exact("highest_moment", r, n, 0, rank)), rel=1e-14
        )


def test_relations_hold_between_whole_counts_too():
    step = exact("highest_moment", 3, 7.5) - exact("highest_moment", 3, 6.5)
    assert float(symbolic.rayleigh_reduction(3, 7.5)) == pytest.approx(float(step), rel=1e-13)
    third = symbolic.rank_moment_from_highest(1, 7.5, 0.6, 3)
    assert float(third) == pytest.approx(float(exact("highest_mean", 7.5, 0.6, 3)), rel=1e-13)
    square = symbolic.rayleigh_harmonic_moment(4, 7.5, 2)
    assert float(settle(square, {}, 15)) == pytest.approx(
        float(exact("highest_moment", 4, 7.5, 0, 2)), rel=1e-14
    )


@pytest.mark.parametrize("order", [-1, 2.5, 1000, theta])
def test_a_bad_order_is_refused(order):
    with pytest.raises(DomainError, match="order must be an integer from 0 to"):
        symbolic.highest_moment_series(1, order)


def test_a_rank_beyond_the_count_is_refused():
    with pytest.raises(DomainError, match="at least the rank"):
        symbolic.rayleigh_rank_moment(2, 1, 2)
