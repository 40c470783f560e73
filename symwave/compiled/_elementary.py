"""The primitives that other layers take from a library, as polynomials that run in all lanes at once.

This is the little of Python that `_lanes` translates. `a if test else b` computes both, and costs no branch.
Outside its stated range a function gives NaN, which leaves the point to `fast`.
"""

from math import floor, inf, nan, sqrt

from ._generated import series
from ._instructions import exponent, fma, polynomial, two_to

# Scaled by 2 to this power, or its inverse, no number is subnormal or near to overflow.
_SHIFT, _UP, _DOWN = 60, 2.0**60, 2.0**-60


def _doublings(x: float) -> float:
    return floor(fma(x, series.LOG2_E, 0.5))


def _expm1_of_rest(x: float, k: float) -> float:
    """exp(x - k ln 2) - 1. The product of k and the head of ln 2 is exact."""
    rest = fma(k, -series.LN2_TAIL, fma(k, -series.LN2_HEAD, x))
    return rest * fma(rest, polynomial(series.EXP, rest), 1)


def exp(x: float) -> float:
    # Some processors underflow slowly, so what is plainly 0 is not computed.
    inside = 0 if x < -746 else 710 if x > 710 else x
    k = _doublings(inside)
    half = two_to(k + (_SHIFT if x < 0 else -_SHIFT))
    return fma(_expm1_of_rest(inside, k), half, half) * (0 if x < -746 else _DOWN if x < 0 else _UP)


def expm1(x: float) -> float:
    """For x up to 709."""
    inside = -40 if x < -40 else nan if x > 709 else x
    k = _doublings(inside)
    return fma(_expm1_of_rest(inside, k), two_to(k), two_to(k) - 1)


def _log_of_sum(x: float, lost: float) -> float:
    """ln(x + lost), where `lost` is below the rounding of x, and so matters only near x = 1."""
    # x = 2^k (1 + f), and ln(1 + f) = 2 atanh(z).
    scaled = x * (_UP if x < 1 else _DOWN)
    k = exponent(scaled * sqrt(2))
    f = fma(scaled, two_to(-k), -1)
    k = k + (-_SHIFT if x < 1 else _SHIFT)
    f = f + (lost if k == 0 else -0.0)
    inverse = 1 / (2 + f)
    z = f * inverse
    value = fma(k, series.LN2, f * (inverse * polynomial(series.LOG, z * z)))
    return value if x > 0 and x < inf else -inf if x == 0 else x if x > 0 else nan


def log(x: float) -> float:
    return _log_of_sum(x, -0.0)


def log1p(x: float) -> float:
    return _log_of_sum(1 + x, x - ((1 + x) - 1))


def power(x: float, y: float) -> float:
    """For x >= 0. It loses the digits of y ln x, so the generator writes the usual constant powers out."""
    return 1 if y == 0 else exp(y * log(x))


def tanh(x: float) -> float:
    fall = expm1(-2 * abs(x))
    return (fall if x < 0 else -fall) / (2 + fall)


def hypot(a: float, b: float) -> float:
    large = abs(a) if abs(a) > abs(b) else abs(b)
    ratio = (b if abs(a) > abs(b) else a) / large
    return 0 if a == 0 and b == 0 else large * sqrt(fma(ratio, ratio, 1))


def gamma(x: float) -> float:
    """For x from 0 to 171."""
    product = 1 / x if x < 1 else 1.0
    x = x if x > 0 and x <= 171 else nan
    while x >= 2:
        x = x - 1
        product = product * x
    part = x if x < 1 else x - 1
    return product * fma(part, polynomial(series.GAMMA, part), 1)


def mills(order: float, u: float) -> float:
    """H_0 or H_1 of `fast/_mills.py`, for u >= 0."""
    t = 1 / (u + series.MILLS_CENTRE)
    y = fma(t, -2 * series.MILLS_CENTRE, 1)
    zeroth = t * polynomial(series.MILLS_0, y)
    return zeroth if order == 0 else t * t * polynomial(series.MILLS_1, y) if order == 1 else nan


def normal_cdf(z: float) -> float:
    tail = exp(-0.5 * (z * z)) * (series.PEAK * mills(0, abs(z)))
    return tail if z < 0 else 1 - tail


def normal_ppf(p: float) -> float:
    """Only to 1e-4: it starts an iteration."""
    root = sqrt(-2 * log(p if p < 0.5 else 1 - p))
    size = root * polynomial(series.NORMAL_PPF, 1 / root)
    return -size if p < 0.5 else size
