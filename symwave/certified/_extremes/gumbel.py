"""The double-exponential (Gumbel) law."""

from flint import arb, arb_series

from ..._base.numbers import Number
from ..._precision import series_coefficients
from .._dispatch import SPARE_FOR_INTEGRALS, Goal, ball_of, recipe
from .gumbel_order import GumbelOrder


def gumbel_moment(s: Number, *, digits: int = 30) -> arb:
    """A_s = E[G^s] for the standard Gumbel law: the s-th derivative of Gamma(1 - t) at t = 0."""
    return ball_of("gumbel_moment", s, digits=digits)


@recipe("gumbel_moment")
def _moment(s: int, goal: Goal) -> arb:
    return series_coefficients(lambda: arb_series([1, -1]).gamma(), s + 2)[s] * arb.fac_ui(s)


def gumbel_order_mean(n: Number, rank: Number, *, digits: int = 30) -> arb:
    """The mean of the rank-th largest of n standard Gumbel values."""
    return ball_of("gumbel_order_mean", n, rank, digits=digits)


@recipe("gumbel_order_mean", SPARE_FOR_INTEGRALS)
def _order_mean(n: int, rank: int, goal: Goal) -> arb:
    return GumbelOrder(n, rank).mean(goal.working + 2)


def gumbel_plotting_position(n: Number, rank: Number, *, digits: int = 30) -> arb:
    """The Gumbel cdf exp(-exp(-x)) at x = `gumbel_order_mean`."""
    return ball_of("gumbel_plotting_position", n, rank, digits=digits)


@recipe("gumbel_plotting_position", SPARE_FOR_INTEGRALS)
def _plotting_position(n: int, rank: int, goal: Goal) -> arb:
    return (-(-_order_mean(n, rank, goal)).exp()).exp()
