"""The mean of the highest 1/n and the covariance of ranks, by the trapezoidal rule in a changed variable.

The sums run in flint's numbers, which are many times quicker than mpmath's and track their rounding.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from math import ceil, log10

import sympy
from flint import arb
from sympy import Dummy, Expr, Rational

from ..._numeric import trapezoid
from ..._numeric.balls import Balls, to_ball, widened
from ..._numeric.evaluator import evaluate, function_of
from ...symbolic import normal_cdf
from ...symbolic._shared import FORMS, fewer_than, gauss

_X = Dummy("x")


def _function(expression: Expr) -> Callable[[arb], arb]:
    return function_of(_X, expression, {}, Balls())


class _Law:
    """The law of one rank, in a variable t that spreads out the bend of width eps at x = 0."""

    def __init__(self, n: Fraction, eps: Fraction, rank: int) -> None:
        self._eps = to_ball(eps)
        self.density = _function(FORMS["highest_pdf"](_X, Rational(n), Rational(eps), rank))
        log_sf = _function(FORMS["log_crest_sf"](_X, Rational(eps)))
        # The peak is near the level that rank / (n + 1) of all crests exceed.
        target = to_ball(rank / (n + 1)).log()
        high = (60 / self._eps).asinh().mid() if eps else arb(4)
        low = -high
        while high - low > 1e-4:
            middle = ((low + high) / 2).mid()
            low, high = (middle, high) if log_sf(self.height(middle)[0]) > target else (low, middle)
        self.centre = arb(float(low))
        self.peak = self.height(self.centre)[0].mid()
        self.step = arb(2 / (min(rank, float(n - rank + 1)) ** 0.5 * (2 + float(self.peak) ** 2)))

    def height(self, t: arb) -> tuple[arb, arb]:
        """x and dx/dt."""
        if self._eps.is_zero():
            return trapezoid.half_line(t)
        sinh, cosh = t.sinh_cosh()
        return self._eps * sinh, self._eps * cosh


def top_mean(n: Fraction, eps: Fraction, level: arb, digits: int) -> arb:
    """n times the integral of x p(x) above `level`.

    p(x) is c x exp(-x^2 / 2) for x > 0, plus an even function of width eps whose odd moment cancels between
    -|level| and |level|. Both parts that remain are positive.
    """
    rayleigh = _X * gauss(_X) + sympy.sqrt(2 * sympy.pi) * normal_cdf(-_X)
    total = evaluate(FORMS["cosine"](Rational(eps)) * rayleigh, {_X: level.max(arb(0))}, Balls())
    start, width = abs(level), to_ball(eps)
    even = _function(_X * FORMS["crest_pdf"](-_X, Rational(eps)))
    # The even part is below eps exp(-x^2 / (2 eps^2)), so this bounds its integral.
    bound = width**3 * (-((start / width).abs_lower() ** 2) / 2).exp() if eps else arb(0)
    if bound < total * arb(10) ** -digits:
        return to_ball(n) * widened(total, bound)
    scale = (width * width / (width + start)).mid()

    def integrands(t: arb) -> list[arb]:
        distance, slope = trapezoid.half_line(t)
        return [even(start + scale * distance) * scale * slope]

    return to_ball(n) * (total + trapezoid.integrate(integrands, arb(0), arb(1) / 2, digits)[0])


def covariance(n: Fraction, eps: Fraction, upper: int, lower: int, digits: int) -> arb:
    """The covariance of two ranks, upper < lower, from the mean of the upper one given the lower one."""
    law, upper_law = _Law(n, eps, lower), _Law(n, eps, upper)
    tolerance = arb(10) ** -digits

    def densities(t: arb) -> list[arb]:
        x, slope = law.height(t)
        return [law.density(x) * slope, upper_law.density(x) * slope]

    previous = None
    for step, nodes in trapezoid.refinements(densities, law.centre, law.step, digits):
        if any(abs(step * sum(values[i] for _, values in nodes) - 1) > tolerance for i in (0, 1)):
            continue
        points = [t for t, _ in nodes]
        heights = [law.height(t)[0] - law.peak for t in points]
        weights = [step * values[0] for _, values in nodes]
        mean = sum(w * y for w, y in zip(weights, heights, strict=True))
        gaps = _mean_gaps(law, points, eps, upper, lower, digits)
        terms = [w * (y - mean) * (y + gap) for w, y, gap in zip(weights, heights, gaps, strict=True)]
        value, error = sum(terms), tolerance * sum(map(abs, terms))
        if previous is not None and not abs(value - previous) > error:
            return widened(value, error)
        previous = value
    raise AssertionError("refinements end only by raising")


def _mean_gaps(law: _Law, points: list[arb], eps: Fraction, upper: int, lower: int, digits: int) -> list[arb]:
    """At each point y, the mean of the upper rank less y, given that the lower rank is at y.

    The lower - 1 crests above y exceed x with probability q(x) / q(y), so the chance that the upper rank does
    is a polynomial in that ratio. Each power of q is integrated from the top down, by Gauss-Legendre rules.
    """
    chance = 1 - fewer_than(sympy.Integer(upper), sympy.Integer(lower - 1), _X, 1 - _X)
    coefficients = {power: int(coefficient) for (power,), coefficient in sympy.Poly(chance, _X).terms()}
    sf = _function(FORMS["crest_sf"](_X, Rational(eps)))
    degree = ceil(digits / (2 * log10(digits + 10))) + 1
    rule = [arb.legendre_p_root(degree, k, weight=True) for k in range(degree)]

    tails, gaps = dict.fromkeys(coefficients, arb(0)), [arb(0)]
    for top, bottom in pairwise(reversed(points)):
        half = (top - bottom) / 2
        for node, weight in rule:
            x, slope = law.height(bottom + half * (1 + node))
            q, width = sf(x), weight * half * slope
            tails = {power: tail + width * q**power for power, tail in tails.items()}
        q = sf(law.height(bottom)[0])
        gaps.append(sum(coefficients[power] * tail / q**power for power, tail in tails.items()))
    return gaps[::-1]
