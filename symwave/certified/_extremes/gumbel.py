"""The standard Gumbel law: its moments, and the rank-th largest of n values.

With t = exp(-x), that value has the density
h = rank binomial(n, rank) t exp(-(n - rank + 1) t) (1 - exp(-t))^(rank - 1).
It is entire, and log-concave because the Gumbel density, cdf and sf are.
"""

from flint import arb, arb_series

from ..._precision import series_coefficients
from .._calculus.balls import within
from .._calculus.log_concave import find_hump
from .._calculus.quadrature import Box, gauss_rule
from .._dispatch import SPARE_FOR_INTEGRALS, Goal, recipe


class GumbelOrder:
    """Its density, with a bound off the real line, and its mean."""

    def __init__(self, n: int, rank: int) -> None:
        self.above, self.rest = rank - 1, n - rank + 1
        self.factor = arb.fac_ui(n) / (arb.fac_ui(rank - 1) * arb.fac_ui(n - rank))

    def tangent(self, x: arb) -> tuple[arb, arb]:
        """h(x) and the slope of log h."""
        t = (-x).exp()
        sf = -(-t).expm1()
        pdf = self.factor * t * (-self.rest * t).exp() * sf**self.above
        return pdf, self.rest * t - 1 - self.above * t * (1 - sf) / sf

    def growth(self, box: Box) -> arb:
        """A bound for |h(x + iy)| / h(x).

        For |T| = t, |1 - exp(-T)| <= exp(t) - 1. It is also |T int exp(-T s) ds| over [0, 1], and so at most
        (1 - exp(-t)) / cos y while |y| < pi/2.
        """
        t = (-box.left).exp()
        each = t.min(-box.height.cos().log()) if box.height < 1.5 else t
        return (self.rest * t * (box.height * box.height / 2).min(2) + self.above * each).exp()

    def mean(self, digits: int) -> arb:
        """The integral of x h(x), with an absolute error of about 10^-digits."""
        start = -(arb(self.above + 1) / self.rest).log1p().log()
        hump = find_hump(self.tangent, start, 1 / arb(self.above + 1).sqrt(), digits)

        def bound(box: Box) -> arb:
            return box.reach * hump.ceiling(box) * self.growth(box)

        rule = gauss_rule(bound, hump.breaks, hump.tolerance)
        total = sum(weight * x * self.tangent(x)[0] for x, weight in rule.points())
        return total + within(rule.error + hump.tail(-1, 1) + hump.tail(1, 1))


@recipe("gumbel_moment")
def _moment(s: int, goal: Goal) -> arb:
    return series_coefficients(lambda: arb_series([1, -1]).gamma(), s + 2)[s] * arb.fac_ui(s)


@recipe("gumbel_order_mean", SPARE_FOR_INTEGRALS)
def _order_mean(n: int, rank: int, goal: Goal) -> arb:
    return GumbelOrder(n, rank).mean(goal.working + 2)


@recipe("gumbel_plotting_position", SPARE_FOR_INTEGRALS)
def _plotting_position(n: int, rank: int, goal: Goal) -> arb:
    return (-(-_order_mean(n, rank, goal)).exp()).exp()
