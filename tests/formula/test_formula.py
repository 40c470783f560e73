"""The four forms of a user's formula, each against plain mpmath or a closed form."""

import gc
import math
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mpf

import symwave
from symwave import DomainError, PrecisionError, formula
from symwave._base import time_limits
from symwave._numeric.balls import to_mpf

RICE = "integral(r*exp(-(r^2 + v^2)/2)*besseli(0, r*v), r, x, oo)"
TAIL = "1 - (1 - exp(-x^2.126/8.42))^n"


@pytest.fixture(autouse=True)
def _many_digits():
    with mpmath.workdps(150):
        yield


def assert_digits(found, true, digits):
    assert abs(found - true) <= abs(true) / mpf(10) ** digits


def test_heavy_cancellation():
    variance, xi = formula("(gamma(1 - 2*xi) - gamma(1 - xi)^2)/xi^2"), mpf("1e-20")
    true = (mpmath.gamma(1 - 2 * xi) - mpmath.gamma(1 - xi) ** 2) / xi**2
    assert_digits(variance.precise("1e-20", digits=50), true, 50)
    assert_digits(to_mpf(variance.certified(xi="1e-20", digits=50)), true, 50)
    assert_digits(variance.fast(1e-20), true, 12)


def test_a_far_tail_in_every_layer():
    tail = formula(TAIL)
    true = -mpmath.expm1(1000 * mpmath.log1p(-mpmath.exp(-(30 ** mpf("2.126")) / mpf("8.42"))))
    assert_digits(tail.precise(30, 1000), true, 30)
    assert_digits(to_mpf(tail.certified(n=1000, x=30)), true, 30)
    assert_digits(tail.fast([1, 30], n=1000)[1], true, 11)
    assert_digits(symwave.lambdify(TAIL, ["x", "n"])(30, 1000), true, 11)


def test_a_far_tail_of_a_quantity_is_enclosed():
    assert_digits(to_mpf(formula("1 - highest_cdf(30, 100)").certified()), 100 * mpmath.exp(-450), 30)


def test_an_infinite_tail_is_enclosed_or_named():
    # Marcum's series for the same probability.
    true = mpmath.exp(mpf(-145) / 2) * sum(mpmath.besseli(k, 12) / mpf(12) ** k for k in range(40))
    assert_digits(formula(RICE).precise(x=12, v=1), true, 30)
    assert_digits(to_mpf(formula(RICE).certified(x=12, v=1)), true, 30)
    with pytest.raises(PrecisionError, match="infinite tail"):
        formula("integral(sin(t)/t, t, x, oo)").certified(1)


@pytest.mark.parametrize(
    ("text", "true"),
    [
        ("integral(exp(-x)*(1 + x^500/500!), x, 0, oo)", lambda: 2),
        ("integral(exp(-x) + exp(-x/1e60)/1e60, x, 0, oo)", lambda: 2),
        ("integral(exp(-x) + 1e60*exp(-1e60*x), x, 0, oo)", lambda: 2),
        ("integral(exp(-x^2) + 1e20*exp(-1e40*(x - 3)^2), x, -oo, oo)", lambda: 2 * mpmath.sqrt(mpmath.pi)),
        ("sum(2^-k + exp(-50000)*50000^k/k!, k, 0, oo)", lambda: 3),
        ("1 - (1 - exp(-10^9))^10", lambda: 10 * mpmath.exp(-(10**9))),
        ("erf(1000) - 1", lambda: -mpmath.erfc(1000)),
        ("1 - crest_cdf(40, 0)", lambda: mpmath.exp(-800)),
        ("root(k*tanh(k) - 2, k, 0, 9)", lambda: mpmath.findroot(lambda k: k * mpmath.tanh(k) - 2, 2)),
        ("at(diff(gamma(x), x), x, 1)", lambda: -mpmath.euler),
        ("root(x - 2*tanh(x), x, 0, 5)", lambda: mpmath.findroot(lambda x: x - 2 * mpmath.tanh(x), 2)),
        ("root(k*tanh(k) - 1e20, k, 0, oo)", lambda: 10**20),
        ("root(x, x, -1, 2)", lambda: 0),
        ("log(1 - erf(100))", lambda: mpmath.log(mpmath.erfc(100))),
        ("crest_ppf(1 - exp(-300), 0)", lambda: mpmath.sqrt(600)),
        ("integral((1 - x)^-0.9, x, 0, 1)", lambda: 10),
        ("integral(x^-1.01, x, 1, oo)", lambda: 100),
        ("im(LambertW(1, 1))", lambda: mpmath.findroot(lambda w: w * mpmath.exp(w) - 1, -1.5 + 4.4j).imag),
        ("integral(sinc(x)*sinc(3*x)*cos(x), x, 0, oo)", lambda: mpmath.pi / 6),
        ("integral(sin(x)*cos((1 - 1e-400)*x)/x, x, 0, oo)", lambda: mpmath.pi / 2),
        ("im(integral(I*sin(x)*cos((1 - 1e-30)*x)/x, x, 0, oo))", lambda: mpmath.pi / 2),
        ("sum(binomial(k, 20)*binomial(25, k), k, 0, oo)", lambda: 32 * mpmath.binomial(25, 20)),
        ("integral(abs(sin(x)), x, 0, 30)", lambda: 19 + mpmath.cos(30)),
        ("integral(x*integral(exp(-y)*(1 + y^500/500!), y, 0, oo), x, 0, 1)", lambda: 1),
        (
            "integral(piecewise(1, x*exp(-x) > 0.367879, 0), x, 0, oo)",
            lambda: mpmath.lambertw(mpf("-0.367879")) - mpmath.lambertw(mpf("-0.367879"), -1),
        ),
        (
            "integral(piecewise(1, abs(crest_cdf(x, 0) - 0.5) < 1e-4, 0), x, 0, 9)",
            lambda: mpmath.sqrt(-2 * mpmath.log("0.4999")) - mpmath.sqrt(-2 * mpmath.log("0.5001")),
        ),
        ("sum(piecewise(exp(-k/10), mod(k, 100) == 50, 0), k, 0, oo)", lambda: mpmath.csch(5) / 2),
        ("product(1 - k/365, k, 0, 1300)", lambda: 0),
        ("sin(pi) + exp(log(3)) - 3", lambda: 0),
    ],
)
def test_what_a_plain_evaluation_misses(text, true):
    assert_digits(formula(text).precise(digits=15), true(), 15)


@pytest.mark.parametrize(
    ("text", "x", "true"),
    [("integral(exp(-t)*(1 + t^500/500!), t, x, oo)", 0, 2), ("integral((1 - t)^(x - 1), t, 0, 1)", 0.25, 4)],
)
def test_fast_finds_the_whole_mass_too(text, x, true):
    assert formula(text).fast(x) == pytest.approx(true, rel=5e-12)


def test_an_enclosure_overrules_an_estimate(monkeypatch):
    monkeypatch.setattr("symwave._numeric.searching.peak_cuts", lambda *_, **__: ())
    assert_digits(formula("integral(1 + 1e20*exp(-1e20*x), x, 0, 1)").precise(digits=3), 2, 3)


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        ("1/(1 - 1)", DomainError, "undefined"),
        ("sqrt(-2)", DomainError, "not real"),
        ("integral(1/x, x, 0, 1)", DomainError, "diverges"),
        ("integral(sin(x)*cos(erf(12)*x)/x, x, 0, oo)", PrecisionError, "too slow"),
        ("integral(besselj(0, x) + sin(1e-99*x)/x, x, 0, oo)", PrecisionError, "too slow"),
        ("sum(sin(k)*cos((1 - 1e-20)*k)/k, k, 1, oo)", PrecisionError, "too slow"),
        ("sum(sin(k)/k + sin((2*pi + 1e-30)*k)/k, k, 1, oo)", PrecisionError, "too slow"),
        ("sum((-1)^k*sin(k)*cos((pi - 1 + 1e-40)*k)/k, k, 1, oo)", PrecisionError, "too slow"),
        (
            "integral(cos(x)^2*sin((2 + 1e-40)*x)*(1 + exp(-x))/x, x, 0, oo)",
            PrecisionError,
            "not be confirmed",
        ),
        ("integral(sin(x^2)*cos((1 - 1e-40)*x^2)/x, x, 0, oo)", PrecisionError, "not be confirmed"),
        ("integral(sin(x)/x + sin(1e-60*sqrt(x))/x, x, 0, oo)", PrecisionError, "too slow"),
        ("root(tan(x), x, 1, 2)", DomainError, "a pole"),
        ("root(sin(x), x, 1, 10)", DomainError, "more than once, near 3.1 and 6.3"),
        ("root((x - 1)*((x - 2.2)^2 - 1e-8), x, 0, 3)", DomainError, "more than once"),
        ("root((x - 41)*(x - 42)*(x - 43), x, 0, 1000)", DomainError, "more than once"),
        ("root(floor(x) - 1.5, x, 0, 3)", PrecisionError, "a jump"),
        ("root(max(x - 1, 0) + min(x, 0), x, -1, 3)", DomainError, "whole interval"),
        ("integral(piecewise(exp(-x), sin(x) > 0.9999, 0), x, 0, oo)", PrecisionError, "without end"),
        ("floor(exp(10^12))", PrecisionError, "too long"),
        ("floor(erf(100))", PrecisionError, "could not be confirmed"),
        ("x == 1 + y == 2", DomainError, "statement"),
        ("__import__('os')", DomainError, "name starts with a letter"),
    ],
)
def test_no_value_is_no_number(text, error, cause):
    with pytest.raises(error, match=cause):
        formula(text).precise()


def test_work_that_would_not_end_is_stopped_in_any_thread():
    endless, errors = formula("sum(sum(sum(sin(i*j*k), i, 1, n), j, 1, n), k, 1, n)", timeout=0.3), []

    def call():
        with pytest.raises(PrecisionError, match=r"timeout of 0\.3 s") as caught:
            endless.precise(1000)
        errors.append(caught.value)

    call()
    gc.disable()  # Hypothesis has a callback there, in which an alarm would be reported as lost.
    try:
        (thread := threading.Thread(target=call)).start()
        thread.join()
    finally:
        gc.enable()
    assert len(errors) == 2


def test_an_alarm_that_is_lost_rings_again(monkeypatch):
    monkeypatch.setattr(time_limits, "_AGAIN", 0.1)

    def deaf_at_first():
        with suppress(BaseException):
            sum(1 for _ in range(10**9))
        return sum(1 for _ in range(10**9))

    with ThreadPoolExecutor(1) as pool:
        for run in (time_limits.within, lambda *work: pool.submit(time_limits.within, *work).result()):
            with pytest.raises(PrecisionError, match="timeout"):
                run(0.05, deaf_at_first)


def test_arguments_and_their_order():
    assert formula("sum(x^k, k, 0, n) + a").arguments == ("x", "n", "a")
    assert formula("S(f) = a*f^-5").arguments == ("f", "a")
    assert formula("a - b", "b, a").precise(1, 3) == 2
    assert formula("g*x*theta", where="g = 9.81, theta = 2*y").arguments == ("x", "y")
    assert formula("sum(k, k, 1, n)").precise(0) == 0
    for call in (lambda: formula("a - b", ["a"]), lambda: formula("a").fast(1, a=1), formula("a").precise):
        with pytest.raises(DomainError):
            call()


def test_sympy_goes_in_and_comes_out():
    x, y = sympy.Symbol("x", positive=True), sympy.Symbol("y")
    assert formula(sympy.sqrt(x) * y, [y, x]).fast(3, 4) == 6
    assert formula(sympy.sqrt(x)).symbolic == sympy.sqrt(x)
    assert formula("y*y/2", where="y > 0").symbolic == y**2 / 2
    with pytest.raises(DomainError, match="above 0"):
        formula(sympy.sqrt(x)).fast(-1)


@pytest.mark.parametrize("layer", ["precise", "certified", "fast"])
def test_conditions_hold_in_every_layer(layer):
    call = getattr(formula("r*crest_sf(b - a, eps)", where="1/2 < a < b, r in (0.1, 2)"), layer)
    assert float(call(r=0.1, b=2, a=1, eps=0)) == pytest.approx(math.exp(-0.5) / 10, rel=1e-14)
    for wrong, cause in [
        ({"a": 3}, "a < b"),
        ({"a": 0.4}, "0.5"),
        ({"eps": 2}, "eps"),
        ({"r": 1}, "0.1 or 2"),
    ]:
        with pytest.raises(DomainError, match=cause):
            call(**{"r": 2, "b": 2, "a": 1, "eps": 0} | wrong)


def test_definitions_directly_and_from_a_claim_file(tmp_path):
    (path := tmp_path / "sea.toml").write_text('format = 1\n[notation]\ng = "10"\n"S(f)" = "g/f"\n')
    assert formula("S(x)", notation=path).precise(2) == 5
    assert formula("S(x)", notation=path, define={"g": 8}).precise(2) == 4
    assert symwave.check("S(2) == 5", notation=path).verdict == "proved"


def test_it_pickles_and_keeps_labels():
    result = pickle.loads(pickle.dumps(formula("2*x"))).fast(pd.Series([1.0, 2.0], index=["a", "b"]))
    assert result.to_dict() == {"a": 2, "b": 4}


# Each is finite and real for any finite arguments.
_SHAPES = (
    *(
        "({0} + {1})",
        "({0} - {1})",
        "({0}*{1})",
        "({0}/(1 + ({1})^2))",
        "max({0}, {1})",
        "sin({0})",
        "erf({0})",
    ),
    *("(1 - exp(-({0})^2))", "log(1 + ({0})^2)", "(sqrt(1 + ({0})^2) - 1)", "(1 - cos({0}))", "tanh({0})"),
    *("gamma(2 + sin({0}))", "besselj(0, {0})", "sum(({0})^k/k!, k, 1, 3)", "(atan({0}) - {1})"),
)
_FORMULAS = st.recursive(
    st.sampled_from(["x", "y", "0.3", "crest_sf(x, 0.5)", "pi"]),
    lambda inner: st.builds(str.format, st.sampled_from(_SHAPES), inner, inner),
    max_leaves=8,
)
_VALUES = st.sampled_from([2.0**-40, 2.0**-12, 0.375, 1.0, -2.25, 7.5, 26.0])


def sweep(text, x, y):
    made = formula(text, "x, y")
    point = [sympy.Rational(x), sympy.Rational(y)]
    try:
        value = made.precise(*point, digits=25)
    except PrecisionError:
        # Only a value that Arb cannot tell from 0 either may be refused.
        with pytest.raises(PrecisionError):
            made.certified(*point, digits=25)
        return
    ball = made.certified(*point, digits=40)
    assert abs(value - to_mpf(ball)) <= to_mpf(arb(ball.rad())) + abs(value) / mpf(10) ** 25
    budget = 1e-9 if "crest" in text else 5e-12
    assert abs(made.fast(np.array([x]), y)[0] - value) <= budget * max(abs(value), 1e-300)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(_FORMULAS, _VALUES, _VALUES)
def test_precise_lies_in_certified_and_fast_keeps_its_budget(text, x, y):
    sweep(text, x, y)


@pytest.mark.exhaustive
@settings(max_examples=1500, derandomize=True, deadline=None, database=None)
@given(_FORMULAS, _VALUES, _VALUES)
def test_the_long_sweep(text, x, y):
    sweep(text, x, y)


def test_the_sweep_can_fail(monkeypatch):
    monkeypatch.setattr("symwave._formula.layers.enclose", lambda *_: arb("1 +/- 1e-50"))
    with pytest.raises(AssertionError):
        sweep("x", 1 + 2.0**-50, 0.0)
