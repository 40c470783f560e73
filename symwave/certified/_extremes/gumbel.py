"""The double-exponential (Gumbel) law."""

from flint import arb, arb_series

from ..._precision import series_coefficients
from .._dispatch import SPARE_FOR_INTEGRALS, Goal, recipe
from .gumbel_order import GumbelOrder


@recipe("gumbel_moment")
def _moment(s: int, goal: Goal) -> arb:
    return series_coefficients(lambda: arb_series([1, -1]).gamma(), s + 2)[s] * arb.fac_ui(s)


@recipe("gumbel_order_mean", SPARE_FOR_INTEGRALS)
def _order_mean(n: int, rank: int, goal: Goal) -> arb:
    return GumbelOrder(n, rank).mean(goal.working + 2)


@recipe("gumbel_plotting_position", SPARE_FOR_INTEGRALS)
def _plotting_position(n: int, rank: int, goal: Goal) -> arb:
    return (-(-_order_mean(n, rank, goal)).exp()).exp()
