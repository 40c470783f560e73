"""Weissman's pivot. A quantile is proved by a change of sign in the odds of the far part to the near."""

import math
from fractions import Fraction

from flint import arb

from ..._precision import flint_digits
from .._calculus.balls import ball, within
from .._dispatch import SPARE_FOR_FORMULAS, Goal, recipe
from .pivot_law import pivot_digits, side_mass, split, typical_size

# Nothing cancels, and the recipes allow for what rounding loses.
_SPARE = 30
_MAX_STEPS = 200
_ROUGH_DIGITS = 3


@recipe("weissman_pivot_cdf", _SPARE)
def _cdf(w: Fraction, k: int, period: Fraction, goal: Goal) -> arb:
    if w < 0:
        return split(w, k, period, goal.working + 1).far
    near = split(w, k, period, goal.working + 1).near if w else arb(0)
    with flint_digits(pivot_digits(goal.working, ball(1 / period))):
        return side_mass(-1, k, period) + near


@recipe("weissman_pivot_ppf", _SPARE)
def _ppf(p: Fraction, k: int, period: Fraction, goal: Goal) -> arb:
    """The w at which the cdf is p, or NaN if the working precision is too low."""
    if p in (0, 1):
        return arb.pos_inf() if p else arb.neg_inf()
    gap = _gap(p, k, period, goal.working + 5)
    if gap.is_nan():
        return gap
    side = 1 if gap > 0 else -1
    odds = ball(1 - p if side > 0 else p) / abs(gap)
    root = _search(side, odds, k, period, goal.working + 1)
    if not side * root > 0:
        return arb.nan()
    result = root + within(root * arb(10) ** -goal.digits / 2)
    margin = side * result.rad() / 2
    inner, outer = (split(w, k, period, goal.working + 2) for w in (root - margin, root + margin))
    proved = inner.far > odds * inner.near and outer.far < odds * outer.near
    return result if proved else arb.nan()


def _gap(p: Fraction, k: int, period: Fraction, digits: int) -> arb:
    """p less the cdf at 0. That is a rational multiple of exp(-1 / period), so the gap is never 0."""
    extra = 0
    while extra < SPARE_FOR_FORMULAS:
        with flint_digits(pivot_digits(digits + extra, ball(1 / period))):
            gap = ball(p) - side_mass(-1, k, period) if 2 * p < 1 else side_mass(1, k, period) - ball(1 - p)
            if gap.rad() * arb(10) ** digits < gap.abs_lower():
                return gap
        extra = 2 * extra + 20
    return arb.nan()


def _search(side: int, odds: arb, k: int, period: Fraction, digits: int) -> arb:
    """A guess at the root: Newton's method on the log odds against u = ln |w|, kept inside a bracket."""
    u = typical_size(side, k, period).log().mid()
    low = high = None
    longest, known = arb(1), 0
    for _ in range(_MAX_STEPS):
        working = min(digits, _ROUGH_DIGITS + 4 * known)
        far, near, rate = split(side * u.exp(), k, period, working)
        excess = (far / near / odds).log()
        step = (excess / (rate / far + rate / near)).mid()
        if not (excess.is_finite() and step.is_finite()):
            break
        # The error after a step is about its square, times k at the worst.
        if working == digits and k * step * step < arb(10) ** -digits:
            return (side * (u + step).exp()).mid()
        low, high = u if excess > 0 else low, u if excess < 0 else high
        if low is None or high is None:
            step = step.min(longest).max(-longest)
            longest *= 2
        else:
            if not (abs(step) < longest and low < u + step < high):
                step = (low + high) / 2 - u
            longest = abs(step) * 0.75 if known == 0 else high - low
        u = (u + step).mid()
        known = max(0, math.floor(-float((abs(step) + arb(10) ** -working).log()) / math.log(10)))
    return arb.nan()
