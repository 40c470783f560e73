"""The rank-th highest of n independent crests, for real n >= rank."""

from fractions import Fraction

from flint import arb

from ..._base.numbers import Number
from .._calculus.balls import ball
from .._calculus.quantiles import quantile
from .._calculus.roots import rising_root
from .._dispatch import SPARE_FOR_INTEGRALS, Goal, ball_of, recipe
from .covariance import covariance
from .moments import cancelled_digits, integration_digits, raw_moments
from .ranked_law import RankedLaw, is_symmetric


def highest_pdf(x: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """The density rank binomial(n, rank) q^(rank-1) (1-q)^(n-rank) f, with q and f those of one crest."""
    return ball_of("highest_pdf", x, n, eps, rank, digits=digits)


@recipe("highest_pdf")
def _pdf(x: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    law = RankedLaw(n, eps, rank)
    return arb(0) if eps == 0 and x <= 0 else law.pdf(law.crest.at(ball(x)))


def highest_cdf(x: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """The probability of at most x: the sum over j < rank of binomial(n, j) q^j (1-q)^(n-j)."""
    return ball_of("highest_cdf", x, n, eps, rank, digits=digits)


@recipe("highest_cdf")
def _cdf(x: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    law = RankedLaw(n, eps, rank)
    return arb(0) if eps == 0 and x <= 0 else law.cdf(law.crest.at(ball(x)))


def highest_sf(x: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """The probability that the rank-th highest of n crests exceeds x."""
    return ball_of("highest_sf", x, n, eps, rank, digits=digits)


@recipe("highest_sf")
def _sf(x: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    law = RankedLaw(n, eps, rank)
    return arb(1) if eps == 0 and x <= 0 else law.sf(law.crest.at(ball(x)))


def highest_ppf(p: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """The height at which `highest_cdf` is p. At p = 0 and 1, the ends of the support."""
    return ball_of("highest_ppf", p, n, eps, rank, digits=digits)


@recipe("highest_ppf")
def _ppf(p: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    return quantile(p, n, eps, rank, goal.digits)


def highest_isf(p: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """The height at which `highest_sf` is p. At p = 0 and 1, the ends of the support."""
    return ball_of("highest_isf", p, n, eps, rank, digits=digits)


@recipe("highest_isf")
def _isf(p: Fraction, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    return quantile(1 - p, n, eps, rank, goal.digits)


def highest_moment(r: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """E[X^r] for the rank-th highest X of n crests. At eps = 0, r may be negative."""
    return ball_of("highest_moment", r, n, eps, rank, digits=digits)


@recipe("highest_moment", SPARE_FOR_INTEGRALS)
def _moment(r: int, n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    if r == 0:
        return arb(1)
    if r % 2 and is_symmetric(n, eps, rank):
        return arb(0)
    with integration_digits(goal.working, eps):
        return raw_moments(RankedLaw(n, eps, rank), [r], goal.working)[0]


def highest_mean(n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """The mean of the rank-th highest of n crests."""
    return ball_of("highest_mean", n, eps, rank, digits=digits)


@recipe("highest_mean", SPARE_FOR_INTEGRALS)
def _mean(n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    return _moment(1, n, eps, rank, goal)


def highest_std(n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """The standard deviation of the rank-th highest of n crests."""
    return ball_of("highest_std", n, eps, rank, digits=digits)


@recipe("highest_std", SPARE_FOR_INTEGRALS)
def _std(n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    return _cov(n, eps, rank, rank, goal).sqrt()


def highest_mode(n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 30) -> arb:
    """The most likely value of the rank-th highest of n crests. The density is log-concave: it has one."""
    return ball_of("highest_mode", n, eps, rank, digits=digits)


@recipe("highest_mode")
def _mode(n: Fraction, eps: Fraction, rank: int, goal: Goal) -> arb:
    if is_symmetric(n, eps, rank):
        return arb(0)
    law = RankedLaw(n, eps, rank)

    def descent(x: arb) -> arb:
        return -law.log_slope(law.crest.at(x))

    return rising_root(descent, eps == 0 or descent(arb(0)) < 0, goal.digits)


def highest_cov(n: Number, eps: Number = 0, rank1: Number = 1, rank2: Number = 2, *, digits: int = 30) -> arb:
    """The covariance of two ranks among n crests; for equal ranks, the variance. A proved enclosure."""
    return ball_of("highest_cov", n, eps, rank1, rank2, digits=digits)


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
