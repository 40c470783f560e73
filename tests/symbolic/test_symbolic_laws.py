"""The derived laws against mpmath from the textbook formulas."""

from fractions import Fraction

import mpmath
import pytest
import sympy
from mpmath import mp, mpf

from symwave import DomainError, symbolic
from symwave.precise._expressions import settle

K = Fraction(3, 10)
# The cdf of each standard law, at the shape k.
CDF = {
    "normal": lambda z, k: mp.ncdf(z),
    "lognormal": lambda z, k: mp.ncdf(mp.log(z) / k),
    "gamma": lambda z, k: mp.gammainc(k, 0, z, regularized=True),
    "cauchy": lambda z, k: mp.atan2(1, -z) / mp.pi,
    "weibull": lambda z, k: -mp.expm1(-(z**k)),
    "exponential": lambda z, k: -mp.expm1(-z),
    "rayleigh": lambda z, k: -mp.expm1(-z * z),
    "gumbel": lambda z, k: mp.exp(-mp.exp(-z)),
    "frechet": lambda z, k: mp.exp(-(z ** (-1 / k))),
    "reversed_weibull": lambda z, k: mp.exp(-((-z) ** k)),
}
SHAPED = ("lognormal", "gamma", "weibull", "frechet", "reversed_weibull")


def shape_of(law):
    return K if law in SHAPED else None


@pytest.mark.parametrize("law", CDF)
@pytest.mark.parametrize("p", [Fraction(3, 7), Fraction(1, 10**80), 1 - Fraction(1, 10**80)], ids=range(3))
def test_evalf_gives_quantiles_and_tails_in_full(law, p):
    x = symbolic.law_ppf(law, p, shape=shape_of(law))
    assert x == symbolic.law_isf(law, 1 - p, shape=shape_of(law))
    x = sympy.Rational(x.evalf(45))
    with mp.workdps(140):
        below = CDF[law](mpf(x.p) / x.q, mpf(3) / 10)
        wanted = mpf(p.numerator) / p.denominator
        assert abs(below - wanted) < 1e-40 * min(wanted, 1 - wanted)
        for function, true in ((symbolic.law_cdf, below), (symbolic.law_sf, 1 - below)):
            value = function(law, x, shape=shape_of(law)).evalf(30, maxn=1000, strict=True)
            assert abs(mpf(value) / true - 1) < 1e-29


def test_quantiles_keep_their_digits_next_to_the_median():
    p = Fraction(1, 2) + Fraction(1, 10**40)
    for law, slope in (("cauchy", sympy.pi), ("normal", sympy.sqrt(2 * sympy.pi))):
        assert abs((symbolic.law_ppf(law, p).evalf(25) * 10**40 / slope).evalf(25) - 1) < 1e-24
        assert symbolic.law_ppf(law, "1/2", 3) == 3


@pytest.mark.parametrize("law", [law for law in CDF if law != "cauchy"])
def test_third_moment_is_that_of_the_density(law):
    z, shape = sympy.Symbol("z", real=True), {"lognormal": K, "frechet": "0.1"}.get(law, shape_of(law) and 2)
    density = sympy.lambdify(z, symbolic.law_pdf(law, z, 1, 2, shape), "mpmath")
    found = mpmath.quad(lambda x: x**3 * density(x), [-40, -5, 1, 3, 6, 20, 200, 1e4])
    assert float(symbolic.law_moment(law, 3, 1, 2, shape)) == pytest.approx(float(found), rel=1e-9)


@pytest.mark.parametrize("law", CDF)
def test_the_law_is_the_stated_line_on_its_paper(law):
    parameters, p = (2, 3, shape_of(law)), Fraction(4, 5)
    x = sympy.Rational(symbolic.law_ppf(law, p, *parameters).evalf(30))
    paper = symbolic.law_paper(law, x, p, *parameters)
    assert abs(settle((paper.intercept + paper.slope * paper.reduced) / paper.height, {}, 25) - 1) < 1e-22


@pytest.mark.parametrize("law", CDF)
def test_a_paper_needs_one_parameter_at_most(law):
    x, p, location, scale, shape = sympy.symbols("x p location scale shape", positive=True)
    paper = symbolic.law_paper(law, x, p, location, scale, shape if law in SHAPED else None)
    needed = {shape} if law == "gamma" else {location} if law in SHAPED else set()
    assert paper.reduced.free_symbols | paper.height.free_symbols == {x, p} | needed


def test_the_support_and_moments_that_diverge():
    assert [f("weibull", -1, shape=K) for f in (symbolic.law_pdf, symbolic.law_cdf, symbolic.law_sf)] == [
        0,
        0,
        1,
    ]
    assert symbolic.law_cdf("reversed_weibull", 0, shape=K) == 1
    assert symbolic.law_mean("frechet", shape=1) == symbolic.law_variance("frechet", shape=0.5) == sympy.oo
    assert symbolic.law_variance("frechet", shape=1) == sympy.oo


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: symbolic.law_mean("cauchy"), "no mean"),
        (lambda: symbolic.law_cdf("weibul", 1), "did you mean weibull"),
        (lambda: symbolic.law_cdf("weibull", 1), "needs a shape"),
        (lambda: symbolic.law_cdf("normal", 1, shape=2), "has no shape"),
        (lambda: symbolic.law_cdf("normal", 1, scale=0), "scale must be above 0"),
        (lambda: symbolic.law_cdf("normal", sympy.nan), "finite"),
        (lambda: symbolic.law_ppf("normal", 1), "between 0 and 1"),
        (lambda: symbolic.law_paper("weibull", 0, 0.5, shape=1), "above the location"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(DomainError, match=message):
        call()


def test_a_gamma_law_of_large_shape():
    x = symbolic.law_ppf("gamma", "0.3", shape="880.1").evalf(30)
    with mp.workdps(40):
        assert abs(CDF["gamma"](mpf(x), mpf("880.1")) - mpf("0.3")) < 1e-27


def test_long_decimals_are_not_simplified():
    x, shape = 1.2345678901234567, 1.7654321098765433
    assert float(symbolic.law_sf("weibull", x, shape=shape)) == pytest.approx(mp.exp(-(x**shape)), rel=1e-14)
    assert float(symbolic.tail_isf(1 / x, shape=shape)) == pytest.approx((x**shape - 1) / shape, rel=1e-14)


@pytest.mark.parametrize(
    ("call", "true"),
    [
        (lambda: symbolic.law_sf("gumbel", 400), lambda: mp.exp(-400)),
        (lambda: symbolic.law_sf("gumbel", 5000), lambda: mp.exp(-5000)),
        (lambda: symbolic.law_cdf("weibull", "1e-3", shape=60), lambda: mpf("1e-180")),
        (lambda: symbolic.law_sf("cauchy", 10**200), lambda: mpf("1e-200") / mp.pi),
        (lambda: symbolic.law_variance("lognormal", shape="1e-100"), lambda: mpf("1e-200")),
        (lambda: symbolic.law_paper("lognormal", 1 + K**60, "0.5", shape=1).height, lambda: mpf("0.3") ** 60),
        (
            lambda: symbolic.law_paper("lognormal", 1 - K**60, "0.5", shape=1).height,
            lambda: -(mpf("0.3") ** 60),
        ),
    ],
)
def test_numbers_that_cancel_are_right_under_plain_evalf(call, true):
    value = call()
    with mp.workdps(40):
        assert float(value) == pytest.approx(float(true()), rel=1e-15, abs=0)
        assert abs(mpf(value.evalf(25)) / true() - 1) < 1e-24
