"""The sum of m standard exponential values: the gamma law of whole shape m, by positive sums."""

from flint import arb, arb_poly, ctx

from ..._precision import cache_of_balls
from .._calculus.balls import within


class GammaLaw:
    """Its tails P(m, x) and Q(m, x) for x >= 0, each to full relative accuracy however small it is."""

    def __init__(self, m: int) -> None:
        self.m = m
        self.factor = 1 / arb.fac_ui(m - 1)
        self._head, self._rest, self._remainder = _series(m, ctx.prec)

    def tail(self, x: arb, is_lower: bool) -> tuple[arb, arb]:
        """The lower or the upper tail at x, and the density divided by it."""
        decay, power = (-x).exp(), self.factor * x ** (self.m - 1)
        if is_lower and x < self.m:
            ratio = x / self.m * (self._rest(x) + self._remainder)
            return decay * power * ratio, 1 / ratio
        head = self._head(x)
        if is_lower:
            return 1 - decay * head, decay * power / (1 - decay * head)
        return decay * head, power / head


@cache_of_balls(64)
def _series(m: int, precision: int) -> tuple[arb_poly, arb_poly, arb]:
    """The sum of x^j / j! over j < m; that of x^j m! / (m + j)!; and what the second omits for x <= m."""
    head = [arb(1)]
    for j in range(1, m):
        head.append(head[-1] / j)
    rest, term, negligible = [arb(1)], arb(1), arb((1, -precision))
    while not term < negligible:
        term = term * m / (m + len(rest))
        rest.append(rest[-1] / (m + len(rest)))
    # Later terms fall by m / (m + 1) or faster.
    return arb_poly(head), arb_poly(rest), within(term * m)
