"""The standard Gumbel law: its order statistics and its moments."""

from math import ceil, log10

from flint import arb
from mpmath import mpf
from sympy import Dummy

from ..._errors import PrecisionError
from ..._numeric import trapezoid
from ..._numeric.balls import Balls
from ..._numeric.evaluator import evaluate, function_of
from ..._precision import working_digits
from ...symbolic import gumbel_order_mean as exact_mean
from ...symbolic._shared import LARGEST_EXPANDED_RANK, limit_cumulant, moments_from_cumulants, standard_cdf
from .._driver import method_for, narrowed

_Y = Dummy("y", real=True)


@method_for("gumbel_order_mean")
def _order_mean(n: int, rank: int, digits: int) -> mpf:
    return narrowed(lambda aim: _mean(n, rank, aim), digits)


@method_for("gumbel_plotting_position")
def _plotting_position(n: int, rank: int, digits: int) -> mpf:
    return narrowed(lambda aim: evaluate(standard_cdf(_Y), {_Y: _mean(n, rank, aim)}, Balls()), digits)


def _mean(n: int, rank: int, digits: int) -> arb:
    # The sum cancels more with each rank. The integrand's tail, exp(-rank y), is long for few ranks.
    return (by_sum if rank <= min(digits, LARGEST_EXPANDED_RANK) else by_integral)(n, rank, digits)


def by_sum(n: int, rank: int, digits: int) -> arb:
    with working_digits(digits + 5 + ceil(rank * log10(2 * n))):
        return evaluate(exact_mean(n, rank, expand=True), {}, Balls())


def by_integral(n: int, rank: int, digits: int) -> arb:
    # The density in logarithms: sympy would write out a binomial coefficient of 30,000 digits.
    log_below = standard_cdf(_Y).exp
    log_cdf, slope = (function_of(_Y, part, {}, Balls()) for part in (log_below, log_below.diff(_Y)))
    rest = n - rank + 1
    log_ways = arb(n + 1).lgamma() - arb(rank).lgamma() - arb(rest).lgamma()

    def integrands(y: arb) -> list[arb]:
        below = log_cdf(y)
        density = (log_ways + rest * below + (rank - 1) * (-below.expm1()).log()).exp() * slope(y)
        return [density, density * y]

    # -ln F is a sum of exponential spacings, whose mean and variance place the peak and give its width.
    mean = sum(1 / j for j in range(rest, n + 1))
    width = sum(1 / j**2 for j in range(rest, n + 1)) ** 0.5 / mean
    mass, moment = trapezoid.integrate(integrands, arb(float(-arb(mean).log())), arb(width), digits)
    if not mass.contains(1):
        raise PrecisionError("the density did not integrate to 1")
    return moment


@method_for("gumbel_moment")
def _moment(s: int, digits: int) -> mpf:
    def enclose(aim: int) -> arb:
        cumulants = [evaluate(limit_cumulant(m + 1, 1, evaluate=False), {}, Balls()) for m in range(s)]
        return moments_from_cumulants(cumulants, arb(1))[-1]

    return narrowed(enclose, digits)
