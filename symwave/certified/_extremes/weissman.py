"""The pivots behind the confidence limits of Weissman's estimators."""

from fractions import Fraction

from flint import arb

from ..._base.numbers import Number
from ..._precision import flint_digits
from .._calculus.balls import ball
from .._dispatch import Goal, ball_of, recipe
from .pivot_law import pivot_digits, side_mass, split
from .pivot_quantiles import pivot_quantile

# Nothing cancels, and the recipes allow for what rounding loses.
_SPARE = 30


def weissman_pivot_cdf(w: Number, k: Number, period: Number = 1, *, digits: int = 30) -> arb:
    """The probability that W_k = (x_k - A - B ln(period)) / B* is at most w."""
    return ball_of("weissman_pivot_cdf", w, k, period, digits=digits)


@recipe("weissman_pivot_cdf", _SPARE)
def _cdf(w: Fraction, k: int, period: Fraction, goal: Goal) -> arb:
    if w < 0:
        return split(w, k, period, goal.working + 1).far
    near = split(w, k, period, goal.working + 1).near if w else arb(0)
    with flint_digits(pivot_digits(goal.working, ball(1 / period))):
        return side_mass(-1, k, period) + near


def weissman_pivot_ppf(p: Number, k: Number, period: Number = 1, *, digits: int = 30) -> arb:
    """The value at which `weissman_pivot_cdf` is p. It is infinite at p = 0 and 1."""
    return ball_of("weissman_pivot_ppf", p, k, period, digits=digits)


@recipe("weissman_pivot_ppf", _SPARE)
def _ppf(p: Fraction, k: int, period: Fraction, goal: Goal) -> arb:
    if p in (0, 1):
        return arb.pos_inf() if p else arb.neg_inf()
    return pivot_quantile(p, k, period, goal)
