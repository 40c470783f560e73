"""Order statistics of the standard Gumbel law, and plotting positions."""

from fractions import Fraction
from functools import cache

import sympy
from sympy import Dummy, Expr, Integral, Rational, exp, oo

from ..._errors import known_name
from .._held import defines, held, written_as
from .._inputs import whole_number
from .._public import gumbel_moment, gumbel_order_mean
from .._waves.highest import rank_density
from .._waves.rayleigh import power_weights

# The a of (i - a) / (n + 1 - 2 a) for the i-th smallest of n. Each is a choice, not a result.
PLOTTING_RULES = {
    "weibull": Fraction(0),
    "benard": Fraction("0.3"),
    "blom": Fraction(3, 8),
    "gringorten": Fraction("0.44"),
    "hazen": Fraction(1, 2),
}

# Past these the weights are huge: `evalf` loses the sum, and `exp` tries to raise integers to them.
_LARGEST_EXPANDED = 10
LARGEST_EXPANDED_RANK = 1000
_Y, _COUNT = Dummy("y", real=True), Dummy("j", positive=True)


def standard_cdf(y: Expr) -> Expr:
    """The definition of the law."""
    return exp(-exp(-y))


@written_as("gumbel_order_mean")
def _gumbel_order_mean(n: Expr, rank: Expr, *, expand: bool = False) -> Expr:
    """It is Euler's constant plus logarithms, whose terms alternate and cancel. So unless `expand` is
    set, the sum is written out only for rank 1 and for n up to 10. A longer sum is for algebra: sympy's
    `evalf` and float64 lose its digits.
    """
    if not rank.is_Integer or not (expand or rank == 1 or (n.is_Integer and n <= _LARGEST_EXPANDED)):
        return held("gumbel_order_mean", n, rank)
    weights = power_weights(n, whole_number(rank, "rank", 1, LARGEST_EXPANDED_RANK))
    return gumbel_moment(1) + sympy.Add(*(w * maximum_shift(n - k) for k, w in enumerate(weights)))


@written_as("gumbel_plotting_position")
def _gumbel_plotting_position(n: Expr, rank: Expr) -> Expr:
    """It is written out for rank 1."""
    return standard_cdf(gumbel_order_mean(n, 1)) if rank == 1 else held("gumbel_plotting_position", n, rank)


def rule_position(rule: str, n: Expr, rank: Expr) -> Expr:
    """A named approximation to the plotting position."""
    a = Rational(PLOTTING_RULES[known_name("rule", rule, PLOTTING_RULES)])
    return (n + 1 - rank - a) / (n + 1 - 2 * a)


def maximum_shift(count: Expr) -> Expr:
    """F^count is F moved to the right by this much."""
    return _shift().xreplace({_COUNT: count})


@cache
def _shift() -> Expr:
    shift = Dummy(real=True)
    moved, raised = (sympy.log(cdf) for cdf in (standard_cdf(_Y - shift), standard_cdf(_Y) ** _COUNT))
    (solution,) = sympy.solve(sympy.powsimp(moved / raised) - 1, shift, simplify=False, check=False)
    return solution


@defines("gumbel_order_mean")
def _mean(n: Expr, rank: Expr) -> Expr:
    below = standard_cdf(_Y)
    density = rank_density(rank, n, 1 - below, below) * below.diff(_Y)
    return Integral(_Y * density, (_Y, -oo, oo))


@defines("gumbel_plotting_position")
def _position(n: Expr, rank: Expr) -> Expr:
    return standard_cdf(_mean(n, rank))
