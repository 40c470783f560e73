"""The JONSWAP shape, with its peak at x = 1, and its moments by Gauss-Legendre panels."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb

from .._precision import flint_digits
from ..catalog._shared import SIGMA_ABOVE, SIGMA_BELOW
from ._calculus.balls import ball
from ._calculus.quadrature import integral


def plain_density(x: Any, b: arb) -> Any:
    """x^-5 exp(-b x^-4), for a real or a complex ball."""
    return (-b / x**4).exp() / x**5


def enhancement(x: Any, log_gamma: arb, below_peak: bool) -> Any:
    """The factor on one side of the peak. It is entire in x."""
    distance = (x - 1) / ball(Fraction(SIGMA_BELOW if below_peak else SIGMA_ABOVE))
    return (log_gamma * (distance * distance / -2).exp()).exp()


@lru_cache(maxsize=256)
def shape_moment(order: Fraction, gamma: Fraction, digits: int) -> arb:
    """The integral of x^order times the shape over x > 0, for an order below 4.

    Between two ends it is integrated. Beyond each, the enhancement lies between 1 and its value at that end,
    and u = b / x^4 turns the rest into an incomplete gamma function.
    """
    with flint_digits(digits + 8):
        power, log_gamma, b = ball(order), ball(gamma).log(), arb(5) / 4
        decay = 2.31 * digits + 40
        low, high = arb((1 / decay) ** 0.25), arb(1 + float(SIGMA_ABOVE) * (2 * decay) ** 0.5)

        def side(start: arb, end: arb, below_peak: bool) -> arb:
            def integrand(x: Any) -> Any:
                # The power is analytic in the right half plane.
                if not x.real > 0:
                    return arb.nan()
                return x**power * plain_density(x, b) * enhancement(x, log_gamma, below_peak)

            return integral(integrand, [start, end], arb(10) ** -(digits + 4))

        shape = ball(1 - order / 4)
        below = (b / low**4).gamma_upper(shape) * enhancement(low, log_gamma, True).union(arb(1))
        above = (b / high**4).gamma_lower(shape) * enhancement(high, log_gamma, False).union(arb(1))
        return side(low, arb(1), True) + side(arb(1), high, False) + (below + above) / (4 * b**shape)
