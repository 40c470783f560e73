"""Wherever a float64 program vouches for a value, Arb agrees: at the budget, and at tighter ones."""

import math
import os
import re
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.codegen.cfunctions import hypot

from symwave import DomainError, PrecisionError, lambdify
from symwave._lambdify import _read
from symwave._lambdify.function import Function
from symwave._lambdify.programs import Style, program
from symwave._lambdify.routes import ROUTES
from symwave._numeric.nearest import nearest_float
from symwave.precise._shared import remembered

BUDGETS = (4e-15, 2e-14, 1e-13, 5e-13, 1.5e-12, 5e-12)
STYLES = (Style(), Style(by_logarithms=False, finds_unreal=True), Style(np.longdouble))
WITH_ALTERNATIVES = Style(with_alternatives=True)
POINTS = int(os.environ.get("SYMWAVE_SWEEP_POINTS", "0"))

# x is any number, s is a parameter of either sign, n is whole, p is a probability, and a and b are positive.
OF_X = """
    exp cosh sinh tan sin cos tanh atan asinh asin acos acosh atanh log expm1 log1p cot sec csc coth sech csch
    sinc floor ceiling sign Heaviside abs erf erfc Phi erfi erfinv gamma loggamma digamma zeta factorial
    elliptic_k elliptic_e LambertW Si Ci Ei harmonic
"""
OF_N_AND_X = "legendre chebyshevt chebyshevu hermite polygamma expint laguerre"
CALLS = [
    *(f"{name}(x)" for name in OF_X.split()),
    *(f"airy{name}(x)" for name in ("ai", "bi", "aiprime", "biprime")),
    *(f"bessel{kind}({order}, x)" for kind in "jyik" for order in (0, 1, "n", "s")),
    *(f"{name}(n, x)" for name in OF_N_AND_X.split()),
    *("erfcinv(2*p)", "atan2(s, x)", "LambertW(-p/2, -1)", "zeta(1 + a, b)", "beta(a, b)", "rf(a, b)"),
    *("binomial(a + b, b)", "lowergamma(a, x)", "uppergamma(a, x)", "betainc(a, b, p)", "polylog(2, x)"),
    *("hyp1f1(s, b, x)", "hyp2f1(s, a, b, x)", "laguerre(n, a, x)", "gegenbauer(n, a, x)", "bernoulli(7, x)"),
    *("jacobi(n, a, b, x)", "assoc_legendre(n, 2, x)", "Heaviside(x, 1)", "a^x", "Max(s, x/3)", "mod(x, a)"),
]


def drawn(name, count, generator):
    share = generator.random(count)
    if name == "n":
        return np.floor(42 * share**2)
    if name == "p":
        return np.where(generator.random(count) < 0.5, share, 10 ** (-300 * share**4))
    reach = generator.choice([1, 2.5, 8, 300] if name == "x" else [1, 2.3], count)
    sign = generator.choice([-1, 1], count) if name in "xs" else 1
    return sign * 10 ** (reach * (2 * share - 1))


def misses(expression, count, seed=0, styles=STYLES):
    """The points at which a bound is broken, and the number at which one was given."""
    generator, symbols = np.random.default_rng(seed), sorted(expression.free_symbols, key=str)
    columns = [drawn(symbol.name, count, generator) for symbol in symbols]
    truths, found, vouched = {}, [], 0
    for style in styles:
        for budget in BUDGETS:
            with np.errstate(all="ignore"):
                result = program(expression, symbols, budget, style)(*(c.astype(style.kind) for c in columns))
                values, is_good = (np.broadcast_to(each, count).astype(float) for each in result)
            for row in np.flatnonzero(is_good):
                point = {symbol: float(column[row]) for symbol, column in zip(symbols, columns, strict=True)}
                if row not in truths:
                    try:
                        truths[row] = nearest_float(expression, point, remembered)
                    except (PrecisionError, DomainError):
                        truths[row] = None
                if truths[row] is not None:
                    vouched += math.isfinite(truths[row])
                    if values[row] != pytest.approx(truths[row], rel=budget, abs=1e-300, nan_ok=True):
                        found.append((budget, style, point, values[row], truths[row]))
    return found, vouched


@pytest.mark.parametrize(
    ("count", "styles"), [(30, STYLES[:1]), pytest.param(POINTS or 150, STYLES, marks=pytest.mark.exhaustive)]
)
@pytest.mark.parametrize("call", CALLS)
def test_each_route_keeps_its_bound(call, count, styles):
    # Most points of the second form have an argument that is rounded.
    for text in (call, call.replace("x)", "x/3)"))[: len(styles)]:
        found, vouched = misses(_read(text), count, count, styles)
        assert not found
        assert vouched


def test_an_underflow_on_the_way_costs_no_digits():
    points = np.r_[np.linspace(1, 700, 9000), 730, 744]
    values = lambdify("exp(-x) * exp(x/2)", "x")(points)
    np.testing.assert_allclose(values, np.exp(-points / 2), rtol=5e-12)


def test_the_sweep_reaches_every_route(monkeypatch):
    used = Counter()

    class Watched(dict):
        def get(self, key):
            used[key] += 1
            return super().get(key)

    monkeypatch.setattr("symwave._lambdify.programs.ROUTES", Watched(ROUTES))
    for expression in map(_read, CALLS):
        program(expression, sorted(expression.free_symbols, key=str), 5e-12, Style())
    assert set(ROUTES) - set(used) <= {("Heaviside", 1), ("LambertW", 1)}


def test_the_sweep_catches_a_bound_that_is_too_tight(monkeypatch):
    monkeypatch.setitem(ROUTES, ("erfc", 1), ROUTES["erfc", 1]._replace(rate="1e-3", own=1, backward=0))
    assert misses(_read("erfc(x/3)"), 300, styles=STYLES[:1])[0]


SINE = math.sin(333333333) * math.cos(1 / 3) + math.cos(333333333) * math.sin(1 / 3)


# In each, the error of an argument is too large for the slope at its computed value, or for float64 itself.
@pytest.mark.parametrize(
    ("text", "point", "true"),
    [
        ("1 - exp(x*(sin(y)^2 + cos(y)^2 - 1) - 1)", (1e19, 0.16206896551724137), -math.expm1(-1)),
        ("acosh(10^160*(x/3 - y))", (1 + 2.0**-50, 1 / 3), math.log(2e160 * 17 / 3) - 54 * math.log(2)),
        ("10^308*sin(x/3) + y", (1e9, 0), 1e308 * SINE),
        ("floor(x/49) + 0*y", (49 * 13e10, 0), 13e10),
        ("y*ceiling(exp(x))", (1e-20, 1e307), 2e307),
        ("Piecewise((1, 2*x > 4*y), (0, True))", (1.7e308, 5e307), 1),
        ("cos(x)^(10^40*(exp(y) - exp(2*y)))", (1e-9, 1e-20), math.exp(50)),
    ],
)
def test_a_large_error_is_never_taken_for_a_small_one(text, point, true):
    expression = _read(text)
    named = {symbol.name: symbol for symbol in expression.free_symbols}
    function = Function(expression, [named.get(name, sympy.Symbol(name)) for name in "xy"])
    assert [function(*point), *function(*np.c_[list(point)])] == pytest.approx([true, true], rel=5e-12)


NEAR_ZERO = (
    *("exp(x) - 1 - x", "x - sin(x)", "tan(x) - sin(x)", "log(1 + x) - x", "sin(x)/x - 1", "coth(x) - 1/x"),
    *("exp(x) + exp(-x) - 2", "x - tanh(x)", "1/(exp(x) - 1) - 1/x", "1 - (1 + x)*exp(-x)", "log(cosh(x))"),
    *("sqrt(4 + x) - 2", "(1 + x)^3 - 1 - 3*x", "(1 + x)^(-7/2) - 1 + 3.5*x", "cos(x) - 1 + x^2/2"),
    *("asin(x) - atan(x)", "atanh(x) - sinh(x)", "cosh(x) - 1 - x^2/2", "log((1 + x)/(1 + 2*x))"),
)
FAR_OUT = (
    *("sqrt(x + 1) - sqrt(x)", "sqrt(x^2 + 1) - x", "log(x + 1) - log(x)", "1/x - 1/(x + 1)"),
    *("pi/2 - atan(x)", "x*exp(1/x) - x*exp(1/(x + 1))"),
)
IN_A_TAIL = ("erf(x + 1) - erf(x)", "erf(-x) - erf(-2*x)", "Phi(x + 1) - Phi(x)")
CANCELLING = {
    **dict.fromkeys(NEAR_ZERO, (1e-30, 0.9)),
    **dict.fromkeys(FAR_OUT, (1, 1e30)),
    **dict.fromkeys(IN_A_TAIL, (0.1, 20)),
}


@pytest.mark.parametrize("text", CANCELLING)
def test_what_cancels_over_a_wide_range_needs_no_arb(text):
    function, points = lambdify(text, "x"), np.geomspace(*CANCELLING[text], 40)
    values = function(points)
    assert function.fallbacks == 0
    true = [function._in_arb({function._symbols[0]: point}, math.nan) for point in points]
    np.testing.assert_allclose([values, [function(point) for point in points]], [true, true], rtol=5e-12)


@pytest.mark.exhaustive
@pytest.mark.parametrize("text", [*CANCELLING, "a*sqrt(x) - sqrt(a^2*x + p)", "exp(s*x) - 1 - s*sin(x)"])
def test_each_alternative_keeps_its_bound(text):
    for each in (text, re.sub(r"\bx\b", "(x/3)", text)):
        found, vouched = misses(_read(each), POINTS or 150, styles=[WITH_ALTERNATIVES])
        assert not found
        assert vouched


def test_an_alternative_gives_no_value_where_the_formula_has_none():
    for text, point in (("log(x - 1) - log(x)", -1e9), ("(x^2 - 4)/(x - 2) - x", 2)):
        assert np.isnan(lambdify(text, "x")([point])).all()


@pytest.mark.parametrize("name", ["asin", "acos", "acosh", "atanh"])
def test_a_point_outside_the_domain_needs_no_arb(name):
    function = lambdify(f"{name}(x/3)", "x")
    assert np.isnan(function([-4.0, 2 if name == "acosh" else 4])).all()
    assert function.fallbacks == 0


def test_sympys_own_spellings_have_routes():
    x = sympy.Symbol("x")
    for expression, true in (
        (sympy.Mod(x, sympy.Rational(3, 10)), 0.2),
        (hypot(x, sympy.Rational(6, 5)), 1.3),
        (sympy.laguerre(2, x, evaluate=False), 0.125),
        (sympy.betainc(2, 2, sympy.Rational(1, 4), x), 11 / 192),
    ):
        function = lambdify(expression, x)
        assert function([0.5]) == pytest.approx([true], rel=5e-12)
        assert function.fallbacks == 0


FORMS = (
    *("({} + {})", "({} - {})", "({} * {})", "({} / {})", "({})^({})", "Max({}, {})", "sqrt({})", "({})^3"),
    *("exp(-{})", "log({})", "(1 - exp(-{}))", "log(1 + {})", "(1 - (1 - {})^1000)", "(1 - erf({}))"),
    *("(1 - cos({}))", "(tanh({}) - 1)", "(1 - Phi({}))", "sin({})", "atan({})", "gamma({})", "abs({})"),
    *("besselj(0, {})", "(({})^a - 1)", "Piecewise(({}, x > 1/3), ({}, True))", "sum({}/k, k, 1, 3)"),
)
formulas = st.recursive(
    st.sampled_from(["x", "a", "x", "p", "1", "2", "(1/3)", "pi", "1e-9"]),
    lambda parts: st.builds(lambda form, *two: form.format(*two), st.sampled_from(FORMS), parts, parts),
    max_leaves=8,
)


@settings(max_examples=POINTS or 25, deadline=None, derandomize=True)
@given(formulas)
def test_random_formulas_keep_their_bounds(text):
    try:
        expression = _read(f"x * {text}")
    except DomainError:
        expression = sympy.Symbol("x")
    assert not misses(expression, 12, styles=(*STYLES, WITH_ALTERNATIVES))[0]
    # One point at a time, as an underflow at any point ends the quickest program for all.
    symbols, generator = sorted(expression.free_symbols, key=str), np.random.default_rng(1)
    function = Function(expression, symbols)
    for point in np.transpose([drawn(symbol.name, 8, generator) for symbol in symbols]):
        with suppress(PrecisionError, DomainError):
            true = nearest_float(expression, dict(zip(symbols, map(float, point), strict=True)), remembered)
            if math.isfinite(true):
                values = [function(*point), *function(*point[:, None])]
                assert values == pytest.approx([true, true], rel=5e-12, abs=1e-300), point
