"""Arguments of hundreds of decades are answered, or refused before the work begins."""

import mpmath
import pytest
from flint import arb

from symwave import PrecisionError, certified, precise
from symwave._numeric import mpmath_workarounds
from symwave._numeric.balls import to_ball, to_mpf
from symwave._precision import working_digits


@pytest.mark.parametrize("x", ["-3e19", "7e19", "-1.5e400", "-2.5", "1e-40"])
def test_the_exponentials_agree_with_arb(x):
    with working_digits(200):
        x = mpmath.mpf(x)
        found = mpmath_workarounds.exp(x), mpmath_workarounds.expm1(x)
    with working_digits(700):
        for value, function in zip(found, (arb.exp, arb.expm1), strict=True):
            assert abs(value / to_mpf(function(to_ball(x))) - 1) < 1e-199


def test_no_exponential_is_found_by_thousands_of_squarings(monkeypatch):
    power = mpmath.libmp.libelefun.mpf_pow_int

    def short_power(base, exponent, *rest):
        assert abs(exponent) <= 2**64
        return power(base, exponent, *rest)

    monkeypatch.setattr(mpmath.libmp.libelefun, "mpf_pow_int", short_power)
    value = precise.crest_sf(1, "1e-900", digits=1000)
    with mpmath.workdps(1010):
        assert abs(value / mpmath.exp(-0.5) - 1) < mpmath.mpf("1e-1000")


def test_gamma_at_many_digits_needs_no_table(monkeypatch):
    monkeypatch.delattr(mpmath.libmp.gammazeta, "gamma_taylor_coefficients")
    # The moments of orders 1 and 3 hold gamma(3/4) and gamma(1/4), whose product is pi sqrt(2).
    first, third = (precise.pm_type_moment(order, 4, 1, digits=1000) for order in (1, 3))
    with mpmath.workdps(1010):
        assert abs(first * third / (mpmath.pi * mpmath.sqrt(2)) - 1) < mpmath.mpf("1e-1000")


@pytest.mark.parametrize("x", ["-1e7", "-3e12", "-1e40"])
def test_the_far_lower_tail_keeps_its_digits(x):
    with working_digits(220):
        enclosed = to_mpf(certified.crest_cdf(x, 0.5, digits=200))
        assert abs(precise.crest_cdf(x, 0.5, digits=200) / enclosed - 1) < 1e-199


@pytest.mark.parametrize(
    ("name", "arguments", "cause"),
    [
        ("crest_sf", ("1e2000", 0.5), "exponent alone"),
        ("pm_type_spectrum", ("1e-2000", 1, 1), "exponent alone"),
        ("weissman_pivot_cdf", (1, 5, "1e-2000"), "period must be at least"),
        ("weissman_pivot_ppf", (0.3, 5, "1e-2000"), "period must be at least"),
        ("longuet_higgins_steepness_sf", ("1e2000", 0.4), "s must be at most"),
        ("longuet_higgins_steepness_pdf", (6, "1e-2000"), "nu at least"),
    ],
)
def test_what_is_out_of_reach_is_refused_with_its_cause(name, arguments, cause):
    with pytest.raises(PrecisionError, match=cause):
        getattr(precise, name)(*arguments)
