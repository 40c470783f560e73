"""Moments of the double-exponential (Gumbel) law, and of its kin for lower ranks."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import sympy
from sympy import Dummy, Expr, Integral, exp, oo

from .._calculus.algebra import as_expression
from .._held import defines, held, written_as

# A_50 has 16,758 terms, and the count grows more than threefold with each ten.
_LARGEST_EXPANDED = 50


@written_as("gumbel_moment")
def _gumbel_moment(s: Expr, *, expand: bool = False) -> Expr:
    """It is exact in Euler's constant, pi and zeta values. Past s = 50 it stays unevaluated unless
    `expand` is set.
    """
    if s.is_Integer and (expand or s <= _LARGEST_EXPANDED):
        return as_expression(limit_moments(int(s), 1)[-1])
    return held("gumbel_moment", s)


def limit_cumulant(order: int, rank: Expr | int, evaluate: bool = True) -> Expr:
    """A cumulant of y = x^2 / 2 - ln n for the rank-th highest of very many Rayleigh crests.

    exp(-y) has a gamma law, so the mean of exp(t y) is gamma(rank - t) / gamma(rank).
    """
    return (-1) ** order * sympy.polygamma(order - 1, rank, evaluate=evaluate)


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
    return Integral(y**s * exp(-exp(-y)).diff(y), (y, -oo, oo))
