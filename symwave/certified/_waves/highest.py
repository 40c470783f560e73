"""The rank-th highest of n independent crests, for real n >= rank."""

from fractions import Fraction

from flint import arb

from .._calculus.balls import ball
from .._calculus.quantiles import quantile
from .._calculus.roots import rising_root
from .._dispatch import SPARE_FOR_INTEGRALS, Goal, recipe
from .covariance import covariance
from .moments import cancelled_digits, integration_digits, raw_moments
from .ranked_law import RankedLaw, is_symmetric


@recipe("highest_pdf")
def _pdf(x: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    law = RankedLaw(n, eps, rank)
    return arb(0) if eps == 0 and x <= 0 else law.pdf(law.crest.at(ball(x)))


@recipe("highest_cdf")
def _cdf(x: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    law = RankedLaw(n, eps, rank)
    return arb(0) if eps == 0 and x <= 0 else law.cdf(law.crest.at(ball(x)))


@recipe("highest_sf")
def _sf(x: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    law = RankedLaw(n, eps, rank)
    return arb(1) if eps == 0 and x <= 0 else law.sf(law.crest.at(ball(x)))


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
