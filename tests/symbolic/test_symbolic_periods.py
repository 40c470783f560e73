"""The derived laws of period and steepness, against the stable forms and the enclosures."""

import mpmath
import period_samples
import pytest
import sampling
import sympy
from sympy import Rational, Symbol

import symwave
from symwave import DomainError, catalog, certified, fast, precise, symbolic
from symwave.catalog._shared import excludes

# Between them these take every branch of the stable forms.
POINTS = [
    {"xi": "1.3", "tau": "0.4", "s": "2.5", "nu": "0.3", "eps": "0.6"},
    {"xi": "0.2", "tau": "1.7", "s": "0.1", "nu": "0", "eps": "0"},
    {"xi": "2", "tau": "1.2", "s": "4", "nu": "1", "eps": "1"},
    {"xi": "2", "tau": "0", "s": "0", "nu": "0.1", "eps": "0.9"},
]


@pytest.mark.parametrize("name", period_samples.NAMES)
def test_the_derived_form_has_the_certified_value(name):
    for point in POINTS:
        arguments = catalog.lookup(name).arguments
        values = [point[argument.name] for argument in arguments]
        if any(excludes(argument, float(point[argument.name])) for argument in arguments):
            continue
        ball = getattr(certified, name)(*values, digits=22)
        if ball.is_finite() and (name not in period_samples.BY_QUADRATURE or point["s"] != "0"):
            derived = symbolic.held(name, *values).rewrite(sympy.Integral)
            with mpmath.workdps(30):
                assert sampling.lies_in_ball(mpmath.mpf(derived.evalf(22)), ball, 18), point
            assert sampling.lies_in_ball(getattr(precise, name)(*values, digits=20), ball, 20), point


def test_mu_is_the_mean_of_its_definition():
    # The squared period is 1 + a z times that between maxima, and z is a normal over a Rayleigh variable.
    with mpmath.workdps(25):
        a = mpmath.mpf(4) / 3
        mean = mpmath.quad(
            lambda z: mpmath.sqrt(1 + a * z) / (1 + z * z) ** 1.5 / 2, [-1 / a, 0, 3, mpmath.inf]
        )
        assert abs(mean - precise.cavanie_mu("0.8")) < 1e-20


def test_the_ends_of_eps():
    eps = Symbol("eps", nonnegative=True)
    assert symbolic.cavanie_mu(0) == symbolic.cavanie_mu(eps).subs(eps, 0) == 1
    assert symbolic.cavanie_mu(1) == sympy.oo
    assert symbolic.cavanie_mean_period(0) == 1 and symbolic.cavanie_mean_period(1) == 0
    assert symbolic.cavanie_steepness_sf(2, 0) == symbolic.longuet_higgins_steepness_sf(2, 0) == sympy.exp(-2)


def test_a_form_that_cancels_keeps_its_digits():
    tiny = Rational(1, 10**200)
    for name, values in [("cavanie_period_cdf", (tiny, "0.5")), ("cavanie_period_pdf", (1, tiny))]:
        expected = getattr(fast, name)(*map(float, values))
        assert float(getattr(symbolic, name)(*values)) == pytest.approx(expected, rel=1e-12, abs=0)


def test_lambdify_takes_the_elliptic_integrals():
    eps = Symbol("eps", positive=True)
    widths = [1e-12, 0.3, 0.99]
    assert symwave.lambdify(symbolic.cavanie_mu(eps), eps)(widths) == pytest.approx(
        fast.cavanie_mu(widths), rel=1e-11
    )


@pytest.mark.parametrize(
    ("name", "arguments", "word"),
    [
        ("steepness_of_wave", (-1, 8, 10), "height"),
        ("steepness_of_wave", (1, -8, 10), "period"),
        ("steepness_normalised", (1, 0, 8, 10), "hs"),
        ("steepness_of_maximum", (1, 10), "curvature"),
        ("longuet_higgins_envelope_pdf", (1, 1, 1, 2, 3), "m1"),
        ("cavanie_conditional_pdf", (1, 0, 0.5), "xi"),
    ],
)
def test_refusals(name, arguments, word):
    with pytest.raises(DomainError, match=word):
        getattr(symbolic, name)(*arguments)
