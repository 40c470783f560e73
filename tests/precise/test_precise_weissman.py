"""The law of Weissman's pivot to many digits."""

from fractions import Fraction

import mpmath
import pytest

from symwave import fast, precise

REFERENCE = [
    (0.5, 2, 1, "-0.542838017194253736893732954659"),
    (0.95, 3, 1, "0.225497271143645186781087035491"),
    (0.05, 10, 1, "-4.45477849949317482789682171311"),
    (0.025, 30, 1, "-5.11489426500675728547807574907"),
    (0.999, 200, 1, "-4.27513394960559062904312417855"),
    (0.999, 2, 50, "-0.433703912053064755903838751872"),
    (0.05, 10, 50, "-11.8683557274830880837858399804"),
    (0.95, 10, 50, "-3.80781262929250143933748598290"),
    (0.1, 35, 100, "-10.3587044657461557930184092609"),
    (0.975, 100, 10000, "-11.4414993040793549760660697024"),
    (0.999, 200, 50, "-7.45457220200546306602738690294"),
]


@pytest.mark.parametrize(("p", "k", "period", "expected"), REFERENCE)
def test_reference_quantiles(p, k, period, expected):
    with mpmath.workdps(40):
        assert abs(precise.weissman_pivot_ppf(p, k, period) / mpmath.mpf(expected) - 1) < 5e-30
    assert fast.weissman_pivot_ppf(p, k, period) == pytest.approx(float(expected), rel=5e-12)


def by_series(w, k, period):
    """For w > 0: the power series of the incomplete gamma function, averaged over t term by term."""
    z, c = mpmath.mpf(w) / (k - 1), 1 / mpmath.mpf(period)
    terms = (
        (-c) ** j * c**k / (mpmath.factorial(j) * (k + j) * (1 + (k + j) * z) ** (k - 1)) for j in range(200)
    )
    return 1 - mpmath.fsum(terms) / mpmath.gamma(k)


@pytest.mark.parametrize(
    ("w", "k", "period", "digits"), [(3, 4, "0.5", 150), ("0.5", 2, 1, 60), (2, 3, 1, 1)]
)
def test_many_digits_against_a_series(w, k, period, digits):
    with mpmath.workdps(2 * digits + 20):
        expected, unit = by_series(w, k, period), mpmath.mpf(10) ** -digits
        assert abs(precise.weissman_pivot_cdf(w, k, period, digits=digits) / expected - 1) < unit
        assert abs(precise.weissman_pivot_ppf(expected, k, period, digits=digits) / mpmath.mpf(w) - 1) < unit


def test_a_quantile_next_to_zero_keeps_its_digits():
    with mpmath.workdps(80):
        p = by_series("1e-30", 3, 1)
        assert abs(precise.weissman_pivot_ppf(p, 3, digits=15) * 10**30 - 1) < 1e-15


@pytest.mark.parametrize(
    ("tail", "k", "period"), [("1e-400", 3, 50), ("1e-400", 300, "1e-5"), ("0.3", 5, "1e-400")]
)
def test_beyond_float64(tail, k, period):
    w = precise.weissman_pivot_ppf(tail, k, period, digits=20)
    assert abs(precise.weissman_pivot_cdf(w, k, period, digits=15) / mpmath.mpf(tail) - 1) < 1e-14


def test_the_far_upper_tail_and_the_ends():
    with mpmath.workdps(90):
        w = precise.weissman_pivot_ppf(1 - Fraction(1, 10**40), 4, digits=20)
        assert abs((1 - by_series(w, 4, 1)) * 10**40 - 1) < 1e-19
    assert [precise.weissman_pivot_ppf(p, 4) for p in (0, 1)] == [mpmath.ninf, mpmath.inf]
