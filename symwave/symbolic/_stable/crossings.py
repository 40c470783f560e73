"""Level crossings and crests. Notation: c = sqrt(1 - eps^2) and u = x / eps."""

import sympy
from sympy import Eq, Expr, Rational, exp, log, sqrt
from sympy.codegen.cfunctions import expm1

from ._form import cases, form, gauss, mills_gap, mills_mean
from .crests import PEAK, cosine, deficit, half_square


@form
def crossing_rate(h: Expr, m0: Expr, m2: Expr) -> Expr:
    """In one exponential, as either factor alone may leave the range of float64."""
    exponent = sympy.Add(log(m2) / 2, -log(m0) / 2, -half_square(h / sqrt(m0)))
    return exp(exponent, evaluate=False)


@form
def crossings_in_waves(x: Expr, n: Expr) -> Expr:
    """The mean number of up-crossings of x. Logarithms are used only where exp(-x^2 / 2) may underflow."""
    return cases((n * gauss(x), x < 30), (exp(log(n) - half_square(x), evaluate=False), True))


@form
def poisson_max_cdf(x: Expr, n: Expr) -> Expr:
    """The probability of no up-crossing."""
    return exp(-crossings_in_waves(x, n))


@form
def poisson_max_sf(x: Expr, n: Expr) -> Expr:
    """The probability of at least one up-crossing."""
    return -expm1(-crossings_in_waves(x, n))


@form
def bonneau_excess(x: Expr, eps: Expr) -> Expr:
    """Below u = 1 the difference would cancel, so it is taken as the integral of its slope."""
    c, u = cosine(eps), x / eps
    left_above = PEAK * gauss(c * u) * mills_gap(u, deficit(eps))
    return cases(
        (0, Eq(eps, 0)),
        (0, Eq(x, 0)),
        (PEAK * eps * x * gauss(x) * mills_mean(u, deficit(eps)) / c, x < eps),
        (deficit(eps) * gauss(x) * (Rational(1, 2) - left_above) / c, True),
    )


@form
def bonneau_sf(x: Expr, eps: Expr) -> Expr:
    """The up-crossings of x for each wave, over those for each wave that exceeds x."""
    return gauss(x) / (1 + bonneau_excess(x, eps))


@form
def jahns_wheeler_sf(x: Expr, depth: Expr, eps: Expr, b1: Expr, b2: Expr) -> Expr:
    """The catalog's constraint keeps the bracket above 1/9."""
    return cosine(eps) * exp(-half_square(x) * (1 - b1 * x / depth * (b2 - x / depth)))


@form
def haring_sf(height: Expr, c1: Expr, c2: Expr) -> Expr:
    """The catalog's constraint keeps the bracket above c1 / 3."""
    return exp(-half_square(height / 2) * (c1 + c2 * height))
