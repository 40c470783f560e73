"""The rank-th highest of n independent crests, for real n >= rank, and the error of Hs from the top two."""

from fractions import Fraction
from functools import partial

from flint import arb

from .._calculus.balls import ball
from .._calculus.roots import rising_root
from .._dispatch import SPARE_FOR_INTEGRALS, Goal, enclose, recipe
from .covariance import covariance
from .moments import cancelled_digits, integration_digits, raw_moments
from .ranked_law import RankedLaw, is_symmetric, quantile


def _at_height(role: str, x: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    if eps == 0 and x <= 0:
        return arb(1 if role == "sf" else 0)
    law = RankedLaw(n, eps, rank)
    return getattr(law, role)(law.crest.at(ball(x)))


for _role in ("pdf", "cdf", "sf"):
    recipe(f"highest_{_role}")(partial(_at_height, _role))


@recipe("highest_ppf")
def _ppf(p: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    return quantile(p, n, eps, rank, goal.digits)


@recipe("highest_isf")
def _isf(p: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    return quantile(1 - p, n, eps, rank, goal.digits)


@recipe("highest_moment", SPARE_FOR_INTEGRALS)
def _moment(r: int, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    if r == 0:
        return arb(1)
    if r % 2 and is_symmetric(n, eps, rank):
        return arb(0)
    with integration_digits(goal.working, eps):
        return raw_moments(RankedLaw(n, eps, rank), [r], goal.working)[0]


@recipe("highest_mean", SPARE_FOR_INTEGRALS)
def _mean(n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    return _moment(1, n, eps, rank, goal)


@recipe("highest_std", SPARE_FOR_INTEGRALS)
def _std(n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    return _cov(n, eps, rank, rank, goal).sqrt()


@recipe("highest_mode")
def _mode(n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    if is_symmetric(n, eps, rank):
        return arb(0)
    law = RankedLaw(n, eps, rank)

    def descent(x: arb) -> arb:
        return -law.log_slope(law.crest.at(x))

    return rising_root(descent, eps == 0 or descent(arb(0)) < 0, goal.digits)


@recipe("highest_cov", spare=70)
def _cov(n: Fraction, eps: Fraction, rank1: int, rank2: int, goal: Goal) -> arb:
    upper, lower = sorted((rank1, rank2))
    digits = goal.working + cancelled_digits(RankedLaw(n, eps, lower))
    with integration_digits(digits, eps):
        law = RankedLaw(n, eps, lower)
        if upper < lower:
            return covariance(RankedLaw(n, eps, upper), law, digits)
        mean, square = raw_moments(law, [1, 2], digits)
        return square - mean * mean


@recipe("tucker_draper_error", spare=10)
def _error(n: Fraction, goal: Goal) -> arb:
    digits, eps = goal.working + 1, Fraction(0)
    first, second = (enclose("highest_mean", (n, eps, rank), digits) for rank in (1, 2))

    def covariance(*ranks: int) -> arb:
        return enclose("highest_cov", (n, eps, *ranks), digits)

    crests = (
        covariance(1, 1) / first**2 + 2 * covariance(1, 2) / (first * second) + covariance(2, 2) / second**2
    )
    # The troughs are an independent copy of the crests.
    return (2 * crests).sqrt() / 4
