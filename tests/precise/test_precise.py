from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import pytest
import sampling
import sympy
from mpmath import mp, mpf

from symwave import DomainError, PrecisionError, catalog, certified, precise
from symwave.catalog._shared import checked_values
from symwave.precise._expressions import settle

TINY = Fraction(1, 10**60)


@pytest.mark.parametrize(
    ("name", "arguments", "digits"),
    [
        ("crest_cdf", (-8, "0.001"), 1000),
        ("crest_cdf", (-TINY, TINY), 30),
        ("crest_pdf", (2**400, "0.5"), 30),
        ("crest_sf", (37, 1 - TINY), 100),
        ("crest_ppf", (Fraction(1, 10) + TINY, "0.6"), 30),
        ("crest_isf", ("1e-2000", "0.5"), 300),
        ("crest_moment", (199, 1 - TINY), 30),
        ("crest_top_mean", (1 + TINY, 1), 30),
        ("crest_top_mean", ("1e300", TINY), 30),
        ("highest_cdf", (9, "1e18", "0.5"), 1000),
        ("highest_pdf", (2**400, 10, 0, 2), 30),
        ("highest_sf", (40, "1e300", "0.5", 100), 30),
        ("highest_ppf", (1 - TINY, 3 + TINY, "1e-6", 3), 30),
        ("highest_mean", ("1e8", "0.5"), 100),
        ("highest_mean", (32768, 0), 200),
        ("highest_mean", (3, 1 - Fraction(1, 10**40), 2), 20),
        ("highest_std", ("1e300", "0.999999", 10), 30),
        ("highest_moment", (-20, "10.5"), 30),
        ("highest_moment", (50, "1.5", "0.9"), 30),
        ("highest_mode", (2, 1, 2), 200),
        ("highest_cov", (7, "0.5", 5, 2), 20),
        ("highest_cov", (7, "0.5", 3, 3), 20),
        ("gumbel_moment", (200,), 100),
        ("highest_mean", (1024, "0.5"), 1),
    ],
)
def test_hard_points_lie_in_the_certified_ball(name, arguments, digits):
    value = getattr(precise, name)(*arguments, digits=digits)
    assert isinstance(value, mpf)
    assert sampling.lies_in_ball(
        value, certified._dispatch.enclose(name, _exact(name, arguments), digits + 2), digits
    )


def _exact(name, arguments):
    quantity = catalog.lookup(name)
    return checked_values(quantity, *arguments, *(a.default for a in quantity.arguments[len(arguments) :]))


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (lambda: precise.crest_pdf(-1, 0), 0),
        (lambda: precise.highest_cdf(0, 5), 0),
        (lambda: precise.highest_sf(-1, 5, 0, 5), 1),
        (lambda: precise.crest_ppf(0.1, 0.6), 0),
        (lambda: precise.crest_ppf(0, 0), 0),
        (lambda: precise.crest_ppf(0, 0.1), mp.ninf),
        (lambda: precise.highest_isf(0, 10), mp.inf),
        (lambda: precise.crest_moment(3, 1), 0),
        (lambda: precise.highest_mean(5, 1, 3), 0),
        (lambda: precise.highest_mode(5, 1, 3), 0),
        (lambda: precise.highest_ppf(0.5, 5, 1, 3), 0),
    ],
)
def test_exact_values(value, expected):
    assert value() == expected


def test_the_callers_precision_neither_matters_nor_changes():
    expected = precise.highest_ppf(0.9, 100, 0.5)
    with mpmath.workdps(5):
        before = flint.ctx.prec
        assert precise.highest_ppf(0.9, 100, 0.5) == expected
        assert (mp.dps, flint.ctx.prec) == (5, before)


def test_threads_do_not_disturb_each_other():
    def value(digits):
        return precise.crest_isf("1e-5", 0.5, digits=digits)

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(value, [5, 60, 20] * 2)) == list(map(value, [5, 60, 20] * 2))


@pytest.mark.parametrize("digits", [0, 1001, 10**6, 2.5])
def test_digits_out_of_range(digits):
    with pytest.raises(DomainError, match="digits must be an integer from 1 to 1000"):
        precise.crest_sf(1, 0.5, digits=digits)


def test_expressions_on_which_evalf_is_silently_wrong():
    k = sympy.Symbol("k")
    assert float(settle(sympy.log(1 - sympy.exp(-72)), {}, 15)) == pytest.approx(
        -float(mp.exp(-72)), rel=1e-14, abs=0
    )
    assert settle(sympy.Sum(sympy.binomial(80, k) / 2**80, (k, 0, 80)), {}, 15) == 1


def test_a_zero_that_cannot_be_shown_raises():
    with pytest.raises(PrecisionError):
        settle(sympy.sin(1) ** 2 + sympy.cos(1) ** 2 - 1, {}, 15)
