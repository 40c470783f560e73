"""The expansions at ends, and the interpolated moments, contain what independent routes compute."""

from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import arb

from symwave import precise
from symwave._enclosure.ends import End, Germ
from symwave._enclosure.scales import constant
from symwave._enclosure.tree import Evaluator
from symwave._enclosure.values import Span, Work, as_ball, line, precision
from symwave.symbolic._shared import NODES

x, half = sympy.Symbol("x", positive=True), sympy.S.Half
FAR = [sympy.atan(x), sympy.erfc(x), sympy.loggamma(x), sympy.polygamma(0, x), sympy.polygamma(2, x)]
FAR += [sympy.uppergamma(half / 2, x), sympy.expint(3, x), sympy.besselk(1, x), sympy.besseli(0, x)]
FAR += [sympy.zeta(x), sympy.LambertW(x), (1 + 1 / x) ** x, sympy.asinh(x) * sympy.tanh(x)]
NEAR = [sympy.loggamma(x), sympy.polygamma(1, x), sympy.expint(1, x), sympy.lowergamma(half / 2, x)]
NEAR += [sympy.besselk(0, x), sympy.zeta(1 + x), sympy.cot(x), sympy.acos(1 - x), x**x]


def value_of(scale, big):
    log = big.log()
    powers = (
        constant(c) * (big ** as_ball(p) * log ** as_ball(q) if p or q else log.log()) for (p, q), c in scale
    )
    return sum(powers, arb(0)).exp()


@pytest.mark.parametrize(
    ("formula", "end"), [*((f, sympy.oo) for f in FAR), *((f, 0) for f in NEAR)], ids=str
)
def test_an_expansion_contains_the_function(formula, end):
    with precision(50), mpmath.workdps(80):
        germ = End(Evaluator({}, 10, Work(10**6)), arb(8), 3).expanded(
            formula, x, sympy.S(end), -1 if end else 1
        )
        assert germ != Germ()
        for big in (8, 11, 40):
            parts = [*((scale, constant(value)) for scale, value in germ.terms), *germ.rest]
            found = sum(value_of(scale, arb(big)) * ball for scale, ball in parts)
            true = formula.subs(x, big if end else sympy.Rational(1, big)).evalf(70)
            assert found.overlaps(arb(str(true))), big


@pytest.mark.parametrize(
    ("name", "first"), [("highest_mean", ()), ("highest_std", ()), ("highest_moment", (2,))]
)
@pytest.mark.parametrize(("n", "eps"), [(Fraction(5, 4), Fraction(1)), (Fraction(12345), Fraction(1, 2))])
def test_an_interpolated_moment_contains_the_value_and_the_slope(name, first, n, eps):
    def true(n):
        return arb(str(getattr(precise, name)(*first, n, eps, digits=25)))

    node, work = NODES[name](*first, x, sympy.Rational(eps), 1), Work(10**6)
    with precision(50), mpmath.workdps(30):
        series = Evaluator({x: line(as_ball(n), 3)}, 10, work).value(node)
        step, last = n / 10**8, n * Fraction(51, 50)
        slope = (true(n + step) - true(n - step)) / as_ball(2 * step)
        assert series[0].contains(true(n)) and series[0].rad() < 1e-2
        assert series[1].contains(slope) and series[1].rad() < abs(slope)
        assert as_ball(Evaluator({x: Span(as_ball(n), as_ball(last))}, 10, work).value(node)).contains(
            true(last)
        )
