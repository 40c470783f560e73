"""Wherever a float64 program vouches for a value, Arb agrees: at the budget, and at tighter ones."""

import math
import os
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import DomainError, PrecisionError, lambdify
from symwave._lambdify import _read
from symwave._lambdify.function import Function
from symwave._lambdify.programs import Style, program
from symwave._lambdify.routes import ROUTES
from symwave._numeric.nearest import nearest_float
from symwave.precise._shared import remembered

BUDGETS = (4e-15, 2e-14, 1e-13, 5e-13, 1.5e-12, 5e-12)
STYLES = (Style(), Style(by_logarithms=False, finds_unreal=True), Style(np.longdouble))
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
    assert not misses(expression, 12)[0]
    # One point at a time, as an underflow at any point ends the quickest program for all.
    symbols, generator = sorted(expression.free_symbols, key=str), np.random.default_rng(1)
    function = Function(expression, symbols)
    for point in np.transpose([drawn(symbol.name, 8, generator) for symbol in symbols]):
        with suppress(PrecisionError, DomainError):
            true = nearest_float(expression, dict(zip(symbols, map(float, point), strict=True)), remembered)
            if math.isfinite(true):
                values = [function(*point), *function(*point[:, None])]
                assert values == pytest.approx([true, true], rel=5e-12, abs=1e-300), point
