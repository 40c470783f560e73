"""Sea states."""

from fractions import Fraction

from flint import arb

from .._dispatch import Goal, enclose, recipe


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
