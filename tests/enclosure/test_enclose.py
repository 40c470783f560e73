"""Enclosures against plain mpmath, and what they refuse."""

from fractions import Fraction

import mpmath
import pytest
from flint import arb
from mpmath import mp, mpf
from sympy import Symbol

from symwave._enclosure import NoBound, enclose
from symwave._enclosure.functions import FUNCTIONS
from symwave._language.reader import Reader
from symwave._precision import working_digits

X = Symbol("x", real=True)


def read(text):
    return Reader({}, lambda name: Symbol(name, real=True), literal=True).read(text, {})


def assert_encloses(ball, reference, digits):
    with working_digits(digits + 30):
        value = arb(mpf(reference()))
        assert ball.overlaps(value + arb(0, abs(value).upper() * arb(10) ** -(digits + 8)))
        assert ball.rad() * 10**digits <= abs(value)


@pytest.mark.parametrize(
    ("text", "x", "reference"),
    [
        ("(gamma(1 - 2*x) - gamma(1 - x)^2)/x^2", "1e-60", lambda x: mp.pi**2 / 6),
        ("log(1 - exp(-x))", "72", lambda x: mp.log1p(-mp.exp(-x))),
        ("piecewise(1/x, x > 0, sqrt(-x))", "-2", lambda x: mp.sqrt(2)),
        ("max(x, 1) + floor(pi*x) + abs(1 - x) + binomial(x, 2)", "2.5", lambda x: 12.875),
        (
            "sum(x/k^2, k, 1, 500) + harmonic(x)",
            "0.5",
            lambda x: x * (mp.zeta(2) - mp.zeta(2, 501)) + mp.harmonic(x),
        ),
        ("crest_sf(sqrt(x), 0)", "3", lambda x: mp.exp(-x / 2)),
        ("crest_isf(exp(-x), 0)", "3", lambda x: mp.sqrt(2 * x)),
        ("root(k*tanh(k) - x, k, 0, oo)", "0.7", lambda x: mp.findroot(lambda k: k * mp.tanh(k) - x, 1)),
        ("root(cos(k) - k*x, k, 0, 2)", "1", lambda x: mp.findroot(lambda k: mp.cos(k) - k, 1)),
        ("diff(root(k*exp(k) - x, k, 0, oo), x, 2)", "2", lambda x: mp.diff(mp.lambertw, x, 2)),
        ("integral(exp(-t^2), t, 0, x)", "1/3", lambda x: mp.erf(x) * mp.sqrt(mp.pi) / 2),
        ("integral(cos(x*sin(t)), t, pi, 0)", "5", lambda x: -mp.pi * mp.besselj(0, x)),
        ("integral(sqrt(t) + abs(t - x), t, 0, 1)", "1/3", lambda x: mpf(17) / 18),
        ("integral(exp(-t^2/2), t, x, oo)", "12", lambda x: mp.sqrt(2 * mp.pi) * mp.ncdf(-x)),
        ("integral(1/(x + t^2), t, -oo, oo)", "2", lambda x: mp.pi / mp.sqrt(x)),
        ("integral(sin(t)/t + ln(t), t, 0, x)", "1", lambda x: mp.si(1) - 1),
        ("integral(r*exp(-(r^2 + x^2)/2)*besseli(0, r*x), r, 0, oo)", "1", lambda x: 1),
        ("diff(integral(exp(x*t), t, 0, x), x)", "1", lambda x: mp.e + 1),
        ("diff(integral(exp(t^2), t, 0, x^2), x, 2)", "1", lambda x: 10 * mp.e),
    ],
)
def test_values(text, x, reference):
    x = Fraction(x)
    assert_encloses(enclose(read(text), {X: x}, 20), lambda: reference(mpf(x.numerator) / x.denominator), 20)


_IN_MPMATH = {
    "Si": "si",
    "Ci": "ci",
    "Ei": "ei",
    "LambertW": "lambertw",
    "elliptic_k": "ellipk",
    "elliptic_e": "ellipe",
}
_CALLS = {
    **{
        f"{name}(x)": getattr(mp, _IN_MPMATH.get(name, name))
        for name in FUNCTIONS
        if name not in ("rgamma", "erfcinv", "acosh")
    },
    **{f"bessel{kind}(2, x)": lambda x, kind=kind: getattr(mp, f"bessel{kind}")(2, x) for kind in "ji"},
    "bessely(3/2, x)": lambda x: mp.bessely(1.5, x),
    "besselk(1/2, x)": lambda x: mp.besselk(0.5, x),
    "acosh(1 + x)": lambda x: mp.acosh(1 + x),
    "erfcinv(x)": lambda x: mp.erfinv(1 - x),
    "polygamma(1, x)": lambda x: mp.psi(1, x),
    "uppergamma(3/2, x)": lambda x: mp.gammainc(1.5, x),
    "lowergamma(3/2, x)": lambda x: mp.gammainc(1.5, 0, x),
    "x^x + atan2(x, -1)": lambda x: x**x + mp.atan2(x, -1),
}


@pytest.mark.parametrize("call", _CALLS)
def test_taylor_coefficients_and_wide_balls(call):
    function, third = _CALLS[call], read(f"diff({call}, x, 3)")
    assert_encloses(enclose(third, {X: Fraction(5, 8)}, 10), lambda: mpmath.diff(function, 0.625, 3), 10)
    wide = enclose(read(call), {X: arb(0.625, 0.0625)}, 10)
    assert all(wide.contains(arb(float(function(mpf(x))))) for x in (0.563, 0.6, 0.687))


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("x/x", "divisor"),
        ("sqrt(x - 1)^2", "positive"),
        ("sin(pi + x)", "told from 0"),
        ("diff(abs(x), x)", "kink"),
        ("diff(floor(x), x)", "jump"),
        ("diff(piecewise(x, x >= 0, 0), x)", "jump"),
        ("root(k^3 - k + x + 1/10, k, -2, 2)", "only one"),
        ("root(1/(k - 1/3) + x, k, 0, 1)", "divisor"),
        ("integral(1/(t - 1/3)^2 + x, t, 0, 1)", "integral cannot be bounded"),
        ("integral(sin(t)/t + x, t, 1, oo)", "integral cannot be bounded"),
        ("product(1 + x/k, k, 1, oo)", "infinite"),
        ("highest_std(pi + x)", "highest_std"),
    ],
)
def test_refusals(text, why):
    with pytest.raises(NoBound, match=why):
        enclose(read(text), {X: Fraction(0)}, 10)
