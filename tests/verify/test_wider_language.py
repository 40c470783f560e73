"""Chains, limits, antiderivatives, implicit conditions and complex parts, before the judge."""

import math
import random
from contextlib import suppress

import pytest
import sympy
from algebra import claim
from corpus import judged
from flint import arb

import symwave
from symwave import DomainError, verify
from symwave._language.routes import first_route, second_route
from symwave._language.vocabulary import STANDARD
from symwave.verify._search.problem import Problem

DISPERSION = "w^2 = g*k*tanh(k*h), g, k, h positive"
HOLDS = ("proved", "confirmed")


def slow(*row):
    return pytest.param(*row, marks=pytest.mark.exhaustive)


@pytest.mark.parametrize(
    ("statement", "where", "allowed"),
    [
        ("(x + 1)^2 == x^2 + 2*x + 1 == x*(x + 2) + 1", "", ["proved"]),
        slow("1 <= n <= sum(k, k, 1, n)", "", HOLDS),
        ("re(exp(I*x)) == cos(x)", "", ["proved"]),
        ("im(log(x)) == 0", "", ["refuted"]),
        slow("re(integral(exp(I*x), x, 0, a)) == sin(a)", "", HOLDS),
        slow("mod(x + 3, 3) == mod(x, 3)", "", ["proved"]),
        slow("diff(mod(x, 1), x) == 1", "", ["confirmed"]),
        ("pi < im(LambertW(x, 1)) < 2*pi", "x > 0", HOLDS),
        ("im(LambertW(x, 1)) > 50", "x > 0", ["refuted"]),
        slow("hyp2f1(a, b, c, z) == hyp2f1(b, a, c, z)", "", HOLDS),
        slow("diff(sqrt(x), x, n + 1)*x - (1/2 - n)*diff(sqrt(x), x, n) == 0", "x < 0, n >= 0", HOLDS),
        slow("besselj(1/3, z) == (3*airyai(-w^2) - sqrt(3)*airybi(-w^2))/(2*w)", "w = (3*z/2)^(1/3)", HOLDS),
        ("sqrt(x) == sin(x)^2 + cos(x)^2 - 1", "x < 0", ["refuted"]),
        ("integral(sin(x), x, 0, 2*pi) == acos(2)", "", ["refuted"]),
        ("gegenbauer(1, -1, x) == -2*x", "", ["proved"]),
        slow("gegenbauer(n, 1, -1) == (-1)^n*(n + 1)", "", HOLDS),
        slow("sum(legendre(n, x)/2^n, n, 0, oo) == 1/sqrt(5/4 - x)", "-1 < x < 1", HOLDS),
        slow("im(integral(exp(I*x)/sqrt(x), x, 0, oo)) == sqrt(pi/2)", "", HOLDS),
        slow("integral(airyai(x), x, 0, oo) == 1/3", "", HOLDS),
        slow("betainc(a, b, x) + betainc(b, a, 1 - x) == 1", "", HOLDS),
        ("limit(sin(x)/x, x, 0) == 1", "", HOLDS),
        ("limit((1 - cos(x))/x^2, x, 0) == 1/3", "", ["refuted"]),
        ("limit(abs(x)/x, x, 0) == 1", "", ["refuted"]),
        ("limit(abs(x)/x, x, 0-) == -1", "", HOLDS),
        ("limit(x*ln(x), x, 0) == 0", "", HOLDS),
        ("limit(1/x, x, 0, '+') == oo", "", HOLDS),
        ("limit(1/ln(x), x, oo) == 0", "", HOLDS),
        ("limit(sin(pi*n), n, oo) == 0", "n integer", HOLDS),
        ("limit(sin(pi*n), n, oo) == 0", "", ["undecided", "refuted"]),
        slow("limit(exp(exp(1/x)), x, 0) == 1", "", ["undecided", "refuted"]),
        slow("limit(x^1000/exp(x^0.001), x, oo) == 0", "", [*HOLDS, "undecided"]),
        slow("limit(tanh(ln(ln(x)) - 100), x, oo) == -1", "", ["undecided", "refuted"]),
        slow("limit((1 - x^a)/a, x, 0+) == 1/a", "a > 0", HOLDS),
        slow("limit(highest_mean(n)/sqrt(2*ln(n)), n, oo) == 1", "", HOLDS),
        ("integral(x*cos(x), x) == x*sin(x) - integral(sin(x), x) + C", "", ["proved"]),
        ("integral(cos(x), x) == -sin(x)", "", ["refuted"]),
        ("integral(-1/(1 + x^2), x) == atan(1/x)", "", ["refuted"]),
        slow("integral(-1/(1 + x^2), x) == atan(1/x)", "x != 0", HOLDS),
        slow("integral(1/(2 + cos(x)), x) == 2/sqrt(3)*atan(tan(x/2)/sqrt(3))", "", ["refuted"]),
        slow("integral(1/(2 + cos(x)), x) == 2/sqrt(3)*atan(tan(x/2)/sqrt(3))", "-pi < x < pi", HOLDS),
        slow("integral(0, x) == sqrt(x^2)/x", "", ["refuted"]),
        slow("integral(1, x) == x + Heaviside(x - 1000)", "", ["refuted"]),
        ("(w/k)^2 == g/k*tanh(k*h)", f"{DISPERSION}, w positive", ["proved"]),
        slow("diff(w, k) == w/(2*k)*(1 + 2*k*h/sinh(2*k*h))", f"{DISPERSION}, w > 0", ["proved"]),
        slow("diff(k, w) == 2*k/w/(1 + 2*k*h/sinh(2*k*h))", f"{DISPERSION}, w > 0", HOLDS),
        ("x == 0", "x*y = 0", ["refuted"]),
        ("x == sqrt(2)", "x^2 = 2, x > 0", ["proved"]),
        ("x == sqrt(2)", "x^2 = 2", ["refuted"]),
        slow("cos(x)^2 == x^2", "x = cos(x)", ["confirmed"]),
        ("x < 2.5", "x^3 - 6*x^2 + 11*x = 6", ["refuted"]),
        ("x == 2", "x^2 = 2^x, x > 0", ["refuted"]),
        slow("sin(x) == x*cos(x)", "tan(x) = x", ["confirmed"]),
        slow("normal_cdf(normal_ppf(p)) == p", "", HOLDS),
        (r"e^{\mathrm{i}x} = \cos x - \mathrm{i}\sin x", "", ["refuted"]),
        slow(r"e^{\mathrm{i}x} = \cos x + \mathrm{i}\sin x", "", HOLDS),
    ],
)
def test_verdicts(statement, where, allowed):
    assert judged(statement, where).verdict in allowed


def test_a_chain_names_the_link_that_fails():
    found = judged("0 < x^2 <= x", "0 < x < 2")
    assert (found.verdict, found.statement) == ("refuted", "0 < x^2 <= x")
    assert "link x^2 <= x" in found.reason


@pytest.mark.exhaustive
def test_a_witness_meets_the_implicit_condition():
    w, g, k, h = map(float, map(judged("w > 0", DISPERSION).witness.point.get, "wgkh"))
    assert w < 0
    assert w * w == pytest.approx(g * k * math.tanh(k * h), rel=1e-14)


@pytest.mark.parametrize(
    ("statement", "where", "words"),
    [
        ("x*integral(x, x) == x^3/2", "", "multiplied by a constant"),
        ("integral(x, x) < x", "", "needs =="),
        ("integral(x, x) == integral(y, y)", "", "share their variable"),
        ("beta(x) == 1", "", "takes 2 arguments"),
        ("limit(x, x) == 0", "", "write it as limit"),
        ("diff(a*b, x) == 0", "a*b*x = 1", "which variable changes"),
        ("x == 1", "x^2 = -1", "no point was found"),
        # The only change of sign is a pole.
        ("x == 1", "tan(x) = 0, 1 < x < 2", "no point was found"),
    ],
)
def test_refusals(statement, where, words):
    with pytest.raises(DomainError, match=words):
        judged(statement, where)


def test_sympy_input():
    x = sympy.Symbol("x", real=True)
    assert (
        symwave.check(sympy.Limit(abs(x) / x, x, 0, "-") + sympy.bernoulli(1, evaluate=False), "-1/2").verdict
        in HOLDS
    )
    assert symwave.check(sympy.Integral(sympy.airyaiprime(x), x), sympy.airyai(x)).verdict == "proved"
    assert "link" in symwave.check(sympy.And(sympy.sin(x) < x, x**2 > x)).reason


def test_a_claim_file_takes_a_chain(tmp_path):
    (path := tmp_path / "claims.toml").write_text('format = 1\n[[claim]]\nstatement = "3 < pi < 3.1"\n')
    assert verify.judge_file(path)[0].verdict == "refuted"


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", sorted(STANDARD))
def test_the_two_routes_agree_off_the_real_line(name):
    draw, compared = random.Random(name), 0
    for count in range(1, 5):
        for _ in range(40):
            arguments = ", ".join(draw.choices(("3", "1", "-2", "7/10", "-13/10", "1/2 + I"), k=count))
            with suppress(DomainError, ArithmeticError):
                part = Problem(claim(f"re((1 + 2*I)*{name}({arguments})) == 0", "")).cases[0].sides[0]
                values = [route(part, {}, 14, True) for route in (first_route, second_route)]
                if all(isinstance(value, arb) for value in values):
                    assert values[0].overlaps(values[1] + arb(0, 1e-20)), arguments
                    compared += 1
    assert compared
