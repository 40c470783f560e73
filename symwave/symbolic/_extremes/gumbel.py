"""Moments of the double-exponential (Gumbel) law, and of its kin for lower ranks."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import sympy
from sympy import Dummy, Expr, Integral, exp, log, oo

from .._calculus.algebra import as_expression
from .._calculus.euler import euler_integral
from .._held import defines, held, written_as

# A_50 has 16,758 terms, and the count grows more than threefold with each ten.
_LARGEST_EXPANDED = 50
_T, _RANK = Dummy("t", real=True), Dummy("rank", positive=True)


@written_as("gumbel_moment")
def _gumbel_moment(s: Expr, *, expand: bool = False) -> Expr:
    """It is exact in Euler's constant, pi and zeta values. Past s = 50 it stays unevaluated unless
    `expand` is set.
    """
    if s.is_Integer and (expand or s <= _LARGEST_EXPANDED):
        return as_expression(limit_moments(int(s), 1)[-1])
    return held("gumbel_moment", s)


def limit_density(y: Expr, rank: Expr | int) -> Expr:
    """The density of y = w - ln n for the rank-th highest of very many standard exponential values w.

    The count of values above y tends to Poisson's law with the mean exp(-y), and rank - 1 must lie above.
    """
    return exp(-y) * exp(-(rank - 1) * y) * exp(-exp(-y)) / sympy.gamma(rank)


@cache
def limit_generating_function(t: Expr, rank: Expr) -> Expr:
    """The mean of exp(t y), whose derivatives at 0 are the integrals A_s. u = exp(-y) makes it Euler's."""
    y, u = Dummy(real=True), Dummy(positive=True)
    integrand = sympy.expand(exp(t * y) * limit_density(y, rank)).subs(y, -log(u)) / u
    return euler_integral(integrand.replace(exp, lambda power: sympy.powdenest(exp(power))), u)


@cache
def _cumulant_function(order: int) -> Expr:
    """A derivative of the logarithm of the generating function."""
    if not order:
        return log(limit_generating_function(_T, _RANK))
    return [_cumulant_function(lower) for lower in range(order)][-1].diff(_T)


def limit_cumulant(order: int, rank: Expr | int, evaluate: bool = True) -> Expr:
    """A cumulant of that y. For Rayleigh crests y is x^2 / 2 - ln n."""
    sign, function = _cumulant_function(order).xreplace({_T: 0}).as_coeff_Mul()
    return sign * function.func(*(part.subs(_RANK, rank) for part in function.args), evaluate=evaluate)


def limit_moments(count: int, rank: Expr | int) -> list[Any]:
    """The moments 0 to `count` of that y, as polynomials in the constants of its cumulants."""
    cumulants = [limit_cumulant(order, rank) for order in range(1, max(count, 1) + 1)]
    ring, elements = sympy.sring(cumulants, domain=sympy.QQ)
    return moments_from_cumulants(elements[:count], ring.one)


def moments_from_cumulants(cumulants: Sequence[Any], one: Any) -> list[Any]:
    """Raw moments 0, 1, ... from cumulants 1, 2, ..., in any arithmetic: Leibniz's rule on M' = K' M."""
    moments, binomials = [one], [1]
    for order in range(len(cumulants)):
        moments.append(sum(ways * cumulants[j] * moments[order - j] for j, ways in enumerate(binomials)))
        binomials = [1, *map(sum, pairwise(binomials)), 1]
    return moments


@defines("gumbel_moment")
def _definition(s: Expr) -> Expr:
    y = Dummy("y", real=True)
    return Integral(y**s * limit_density(y, 1), (y, -oo, oo))
