"""The float64 primitives that the generated forms call."""

import math
from collections.abc import Callable, Iterable
from functools import cache, reduce
from typing import Any

import numpy as np
from scipy import special

from .._arrays import Array as Array
from .._arrays.rules import gauss_legendre
from . import _mills

cos = np.cos
exprel = special.exprel
rgamma = special.rgamma
normal_cdf = special.ndtr
power = np.float_power
hypot = np.hypot
floor = math.floor
gamma = math.gamma
loggamma = math.lgamma

# Gauss's rule for a mean over [0, 1]: each share of the way, with its weight.
MEAN_RULE = [(float(share), float(weight)) for share, weight in zip(*gauss_legendre(9), strict=True)]


def select(arguments: tuple[Array, ...], *cases: tuple[Any, Callable[..., Array]]) -> Array:
    """Each point goes to the first case whose condition it meets, and to no other."""
    for argument in arguments:
        if type(argument) is np.ndarray and argument.ndim:
            size = argument.size
            break
    else:
        for condition, case in cases:
            if condition:
                return np.float64(case(*arguments))
    result, left = np.empty(size), np.ones(size, dtype=bool)
    for condition, case in cases:
        chosen = left & condition
        if chosen.all():
            result[:] = case(*arguments)
            break
        if chosen.any():
            rows = np.flatnonzero(chosen)
            result[rows] = case(*(a[rows] if np.ndim(a) else a for a in arguments))
            left &= ~chosen
    return result


def scaled(factor: Array, value: Array) -> Array:
    return np.where(factor == 0, 0.0, factor * value)


def distinct(count: int, n: Array) -> Array:
    return math.prod((n - j) / n for j in range(count))


def log_sum(logarithms: Iterable[Array]) -> Array:
    return reduce(np.logaddexp, logarithms)


def gauss(x: Array) -> Array:
    """exp(-x^2 / 2). The square is split into an exact part and a small one, as its rounding would show."""
    x = np.clip(x, -40.0, 40.0)
    head = np.rint(x * 65536) / 65536
    return np.exp(-0.5 * head * head) * np.exp(-0.5 * (x - head) * (x + head))


def gamma_half_step(x: Array) -> Array:
    """Gamma(x + 1/2) / Gamma(x). Stirling's series takes over before either overflows."""
    series = np.sqrt(x) * np.exp(-1 / (8 * x) + 1 / (192 * x**3) - 1 / (640 * x**5))
    return np.where(x < 100, special.gamma(x + 0.5) / special.gamma(x), series)


def binomial(top: int, count: int) -> float:
    return float(math.comb(top, count))


def mills(order: int, u: Array) -> Array:
    """H_0, H_1 or H_2 of `_mills`, at u >= 0."""
    if order == 0:
        return _mills.zeroth(u)
    return select(
        (order, u, _mills.zeroth(u)), (u < _mills.RECURRENCE_END, _mills.upwards), (True, _mills.downwards)
    )


def mills_gap(u: Array, deficit: Array) -> Array:
    """(H_0(u) - c H_0(c u)) / (1 - c), where c = 1 - deficit."""

    def near(u: Array, deficit: Array, first: Array) -> Array:
        return (first - (1 - deficit) * mills(0, (1 - deficit) * u)) / deficit

    def far(u: Array, deficit: Array, first: Array) -> Array:
        return (mills(1, (1 - deficit) * u) - mills(1, u)) / (u * deficit)

    u = np.minimum(u, 1e300)  # an infinite u would meet a deficit of 0
    return select(
        (u, deficit, mills(0, u)),
        ((deficit < _mills.SERIES_END) & (u < _mills.RECURRENCE_END), _mills.gap_upwards),
        (deficit < _mills.SERIES_END, _mills.gap_downwards),
        (u < 1, near),
        (True, far),
    )


def mills_mean(u: Array, deficit: Array) -> Array:
    """The mean of gauss((1 - deficit) v) H_1(v) over 0 < v < u, for u <= 1."""
    return sum(weight * gauss((1 - deficit) * share * u) * mills(1, share * u) for share, weight in MEAN_RULE)


def elliptic_loss(d: Array) -> Array:
    """1 - E(1 - d) + d K(1 - d), which is half the integral of K(1 - t) from 0 to d, for d up to 1/2."""
    plain = logarithmic = 0.0
    for weight, shifted in elliptic_series():
        plain, logarithmic = plain * d + shifted, logarithmic * d + weight
    return d * plain - special.xlogy(d, d) * logarithmic / 2


@cache
def elliptic_series() -> list[tuple[float, float]]:
    n = np.arange(44.0, 0.0, -1.0)
    weights = np.square(special.binom(2 * n - 2, n - 1) / 4 ** (n - 1)) / (2 * n)
    shifts = special.digamma(n) - special.digamma(n - 0.5) + 0.5 / n
    return list(zip(weights.tolist(), (weights * shifts).tolist(), strict=True))


def binomial_tail(n: Array, rank: int, q: Array) -> Array:
    """2F1(n + 1, 1; rank + 1; q), where its terms are positive and fall."""
    term, total, index = 1.0, 1.0, 1
    largest: Any = np.max if type(n + q) is np.ndarray else float
    while 1e-18 < largest(term) < math.inf:
        term = term * ((n + index) * q / (rank + index))
        total, index = total + term, index + 1
    return total
