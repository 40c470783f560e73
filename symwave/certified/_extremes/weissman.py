"""The pivots behind the confidence limits of Weissman's estimators."""

from fractions import Fraction

from flint import arb

from ..._precision import flint_digits
from .._calculus.balls import ball
from .._dispatch import Goal, recipe
from .pivot_law import pivot_digits, side_mass, split
from .pivot_quantiles import pivot_quantile

# Nothing cancels, and the recipes allow for what rounding loses.
_SPARE = 30


@recipe("weissman_pivot_cdf", _SPARE)
def _cdf(w: Fraction, k: int, period: Fraction, goal: Goal) -> arb:
    if w < 0:
        return split(w, k, period, goal.working + 1).far
    near = split(w, k, period, goal.working + 1).near if w else arb(0)
    with flint_digits(pivot_digits(goal.working, ball(1 / period))):
        return side_mass(-1, k, period) + near


@recipe("weissman_pivot_ppf", _SPARE)
def _ppf(p: Fraction, k: int, period: Fraction, goal: Goal) -> arb:
    if p in (0, 1):
        return arb.pos_inf() if p else arb.neg_inf()
    return pivot_quantile(p, k, period, goal)
