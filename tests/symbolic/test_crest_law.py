import math
import pickle

import mpmath
import numpy as np
import pytest
import sympy
from scipy import integrate, stats
from sympy import Rational, Symbol

from symwave import DomainError, certified, symbolic
from symwave.precise._expressions import settle

x, eps, n = sympy.symbols("x eps n")


def middle(ball):
    return float(ball.mid())


@pytest.mark.parametrize("width", [0, 1e-6, 0.3, 0.999999, 1])
@pytest.mark.parametrize("name", ["crest_pdf", "crest_cdf", "crest_sf"])
def test_a_general_formula_takes_any_width_later(name, width):
    formula = getattr(symbolic, name)(x, eps)
    for height in (-0.5 * width - 1e-9, 0.7, 9):
        value = formula.subs({x: Rational(str(height)), eps: Rational(str(width))}).evalf(20)
        assert float(value) == pytest.approx(
            middle(getattr(certified, name)(height, width)), rel=1e-13, abs=0
        )


def test_the_density_is_that_of_a_normal_plus_a_rayleigh_variable():
    convolution = integrate.quad(
        lambda r: stats.rayleigh.pdf(r, scale=0.8) * stats.norm.pdf(1.1 - r, scale=0.6), 0, 12
    )
    assert float(symbolic.crest_pdf(1.1, 0.6)) == pytest.approx(convolution[0], rel=1e-10)


def test_a_synthetic_sea_has_the_derived_rates_and_share_of_negative_crests():
    size, draw = 2**20, np.random.default_rng(1)
    frequency = 2 * np.pi * np.fft.rfftfreq(size, 0.1)
    sea = np.fft.irfft((frequency < 1) * np.exp(2j * np.pi * draw.random(frequency.size)))
    crests = sea[1:-1][(sea[1:-1] > sea[:-2]) & (sea[1:-1] > sea[2:])] / sea.std()
    moments, duration = (1, Rational(1, 3), Rational(1, 5)), size * 0.1
    width = symbolic.width_from_moments(*moments)
    crossings = np.sum((sea[:-1] < 0) & (sea[1:] >= 0))
    assert crests.size / duration == pytest.approx(float(symbolic.maxima_rate(*moments[1:])), rel=0.02)
    assert crossings / duration == pytest.approx(float(symbolic.zero_crossing_rate(*moments[:2])), rel=0.02)
    assert np.mean(crests < 0) == pytest.approx(float(symbolic.negative_share(width)), abs=0.01)
    assert stats.skew(crests) == pytest.approx(float(symbolic.crest_skewness(width)), abs=0.06)


@pytest.mark.parametrize("r", [0, 1, 2, 7, 12])
def test_moments_for_a_symbolic_order(r):
    order = Symbol("r", integer=True, nonnegative=True)
    general = symbolic.crest_moment(order, 0.6).subs(order, r).doit()
    assert float(general) == pytest.approx(middle(certified.crest_moment(r, 0.6)), rel=1e-14)


def test_the_three_routes_to_eps_agree():
    sigma = Symbol("sigma", positive=True)
    width = symbolic.width_from_spectrum(sigma**3 * sympy.exp(-sigma), sigma)
    assert width**2 == 1 - Rational(120**2, 6 * 5040)
    assert float(symbolic.width_from_negative_share(symbolic.negative_share(width))) == pytest.approx(
        float(width)
    )
    assert float(symbolic.width_from_moment_ratio(symbolic.moment_ratio(width))) == pytest.approx(
        float(width)
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: symbolic.crest_pdf(x, 1.2), "eps must be"),
        (lambda: symbolic.crest_pdf(x, sympy.sqrt(2)), "eps must be"),
        (lambda: symbolic.crest_pdf("x + 1", eps), "x must be a number"),
        (lambda: symbolic.highest_cdf(x, 2, eps, 3), "n must be at least the rank"),
        (lambda: symbolic.width_from_negative_share(0.6), "share must be"),
        (lambda: symbolic.width_from_moment_ratio(0.8), "ratio must be"),
        (lambda: symbolic.width_from_moments(1, 2, 3), "not the moments of a spectrum"),
        (lambda: symbolic.width_from_spectrum(x**-5, x, 1), "m4 must be positive and finite"),
        (lambda: symbolic.held("highest_mean"), r"highest_mean\(n, eps=0, rank=1\)"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("crest_ppf", (0.2, 0)),
        ("crest_isf", (0.2, 0.5)),
        ("crest_top_mean", (3, 0)),
        ("crest_top_mean", (3, 0.5)),
        ("highest_pdf", (2, 10.5, 0.5, 3)),
        ("highest_sf", (2, 10.5, 0.5, 3)),
        ("highest_ppf", (0.2, 10.5, 0, 1)),
        ("highest_isf", (0.2, 10.5, 0.5, 2)),
        ("highest_moment", (-3, 9, 0, 2)),
        ("highest_moment", (6, 9, 0, 4)),
        ("highest_mean", (10.5, 0.5, 2)),
        ("highest_std", (12, 0, 3)),
        ("highest_mode", (10.5, 0.5, 2)),
        ("gumbel_moment", (4,)),
    ],
)
def test_closed_forms_and_definitions_have_the_certified_value(name, arguments):
    expected = pytest.approx(middle(getattr(certified, name)(*arguments)), rel=1e-13)
    assert float(getattr(symbolic, name)(*arguments).evalf(20)) == expected
    assert float(settle(symbolic.held(name, *arguments).rewrite(sympy.Integral), {}, 14)) == expected


def test_the_definition_of_the_covariance():
    # For two normal values it is the square of the mean of the larger, 1 / pi.
    (joint,) = (
        i
        for i in symbolic.highest_cov(2, 1).rewrite(sympy.Integral).atoms(sympy.Integral)
        if len(i.limits) == 2
    )
    integrand = sympy.lambdify(joint.variables, joint.function)
    assert integrate.dblquad(integrand, -9, 9, lambda y: y, 9)[0] == pytest.approx(0, abs=1e-9)
    assert integrand(1.0, 0.5) == pytest.approx(2 * 0.5 * stats.norm.pdf(1) * stats.norm.pdf(0.5))
    assert float(symbolic.highest_cov(2, 1)) == pytest.approx(1 / math.pi, rel=1e-14)


def test_a_held_quantity_closes_when_it_can_and_survives_pickling():
    mean = symbolic.highest_mean(n, eps)
    assert pickle.loads(pickle.dumps(mean)) == mean
    assert mean.subs({n: 1, eps: 0}).doit() == sympy.sqrt(2 * sympy.pi) / 2


@pytest.mark.parametrize("module", ["math", "mpmath", "numpy", "scipy"])
def test_sympys_own_lambdify_keeps_the_normal_tail(module):
    tail = sympy.lambdify(x, symbolic.crest_sf(x, 1), module)
    assert float(tail(9.0)) == pytest.approx(float(mpmath.ncdf(-9)), rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("crest_ppf", ("1e-300", 0)),
        ("crest_cdf", ("1e-140", 0)),
        ("crest_cdf", ("-1e-80", "1e-80")),
        ("highest_isf", ("1e-300", 10)),
        ("highest_sf", (24, 100, 0.5)),
        ("highest_sf", (20, 100, 0, 2)),
        ("highest_cdf", (-30, 1, 1)),
        ("highest_cdf", (9, 10**18, 0.5)),
    ],
)
def test_numbers_far_in_a_tail_keep_their_digits(name, arguments):
    expected = middle(getattr(certified, name)(*arguments))
    assert float(getattr(symbolic, name)(*arguments)) == pytest.approx(expected, rel=1e-14, abs=0)


def test_ordinary_numbers_give_the_closed_form():
    assert symbolic.highest_cdf(2, 3) == (1 - sympy.exp(-2)) ** 3
    assert symbolic.highest_moment(2, 3) == Rational(11, 3)


def test_sympys_own_routes_to_a_moment():
    expected = pytest.approx(middle(certified.highest_mean(10**8, 0.5)), rel=1e-12)
    assert float(symbolic.highest_mean(10**8, 0.5).rewrite(sympy.Integral).evalf()) == expected
    assert sympy.lambdify(n, symbolic.highest_mean(n, 0.5))(1e8) == expected
    assert sympy.lambdify(n, symbolic.highest_moment(2, n))(3) == pytest.approx(11 / 3)
