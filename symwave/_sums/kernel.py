"""What the generated formulas call, and what the sums have in common."""

from fractions import Fraction
from math import atan, log, log1p, log2, pi, prod

from flint import arb, fmpq

LN10 = log(10)
# The digits to aim for beyond those that are needed, at a first attempt. Later ones ask for more.
_FIRST_SPARE = 4


def exact(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def within(size: arb) -> arb:
    return arb(0, 1) * size


def sqrt(value: arb | fmpq | int) -> arb:
    return arb(value).sqrt()


def gamma(value: int) -> arb:
    return factorial(value - 1)


def factorial(value: int) -> arb:
    return arb.fac_ui(value)


def binomial(top: fmpq, count: int) -> arb:
    return prod(arb(top - j) for j in range(count)) / factorial(count)


def coarse_step(shape: float, depth: float, spare: int) -> float:
    """A step at which the trapezoidal rule errs by exp(-depth) on the logarithm of a gamma variable.

    The error is |Gamma(shape + i f)| / Gamma(shape) at the frequency f = 2 pi / step. All the integrands here
    are of about that kind. A later attempt takes a shorter step, in case one is not.
    """
    frequency = depth + shape
    for _ in range(8):
        angle = atan(frequency / shape)
        frequency += ((shape - 0.5) / 2 * log1p((frequency / shape) ** 2) + depth) / angle - frequency
    return 2 * pi / frequency / (1 + log2(max(spare / _FIRST_SPARE, 1)) / 6)
