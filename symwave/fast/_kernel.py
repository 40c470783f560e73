"""The float64 primitives that the generated forms call."""

import math
from collections.abc import Callable, Iterable
from functools import cache, reduce
from typing import Any

import numpy as np
from scipy import special

from .._arrays import Array as Array
from .._arrays import at
from .._arrays.rules import gauss_legendre
from . import _mills

cos = np.cos
exprel = special.exprel
rgamma = special.rgamma
normal_ppf = special.ndtri
power = np.float_power
hypot = np.hypot
floor = math.floor
gamma = math.gamma
loggamma = math.lgamma

# The normal law is 0 and 1 beyond these ends. At this many points the table and scipy take the same time.
_FIRST, _LAST, _NODES_A_UNIT, _FEWEST_FOR_A_TABLE = -39.0, 9.0, 1024, 3000

# Added and taken away again, this rounds to a multiple of 2^-16.
ROUNDER = 1.5 * 2**36

# Gauss's rule for a mean over [0, 1]: each share of the way, with its weight.
MEAN_RULE = [(float(share), float(weight)) for share, weight in zip(*gauss_legendre(9), strict=True)]


def select(arguments: tuple[Array, ...], *cases: tuple[Any, Callable[..., Array]]) -> Array:
    """Each point goes to the first case whose condition it meets, and to no other."""
    for argument in arguments:
        if type(argument) is np.ndarray and argument.ndim:
            size = argument.size
            break
    else:
        return np.float64(next(case for condition, case in cases if condition)(*arguments))
    result: Array = None
    left: Array = None
    for condition, case in cases:
        if type(condition) is np.ndarray:
            chosen = condition if left is None else condition & left
        elif condition:
            chosen = left
        else:
            continue
        if chosen is None or (count := np.count_nonzero(chosen)) == size:
            value = case(*arguments)
            return value if type(value) is np.ndarray and value.ndim else np.full(size, value, dtype=float)
        if count:
            rows, result = chosen.nonzero()[0], np.empty(size) if result is None else result
            result[rows] = case(*[at(rows, argument) for argument in arguments])
            left = ~chosen if left is None else left ^ chosen
    return result


def normal_cdf(z: Array) -> Array:
    """For many points, Taylor's series about the nearest node of a table is quicker than scipy."""
    if type(z) is not np.ndarray or z.size < _FEWEST_FOR_A_TABLE:
        return special.ndtr(z)
    values, densities = _normal_table()
    offset = z.clip(_FIRST, _LAST)
    offset *= _NODES_A_UNIT
    node = np.rint(offset)
    offset -= node
    # With h the distance from the node z0, the series is in a = z0 h and b = h^2, here over `unit`.
    a, b, unit = node * offset, offset * offset, _NODES_A_UNIT**-2.0
    series = a * (unit**4 / 120)
    series -= unit**3 / 24
    for term in (unit**2 / 6, b * (unit**2 / 8) - unit / 2, b * (-unit / 6) + 1):
        series *= a
        series += term
    node -= _FIRST * _NODES_A_UNIT
    index = node.astype(np.intp)
    series *= offset
    series *= densities.take(index, mode="clip")
    series += values.take(index, mode="clip")
    return series


@cache
def _normal_table() -> tuple[Array, Array]:
    nodes = np.arange(_FIRST * _NODES_A_UNIT, _LAST * _NODES_A_UNIT + 1) / _NODES_A_UNIT
    densities = np.exp(-0.5 * nodes * nodes) / math.sqrt(2 * math.pi)
    tails = densities * _mills.zeroth(np.abs(nodes))
    return np.where(nodes < 0, tails, 1 - tails), densities / _NODES_A_UNIT


def scaled(factor: Array, value: Array) -> Array:
    if type(factor) is not np.ndarray and factor:
        return factor * value
    return np.where(factor == 0, 0.0, factor * value)


def distinct(count: int, n: Array) -> Array:
    return math.prod((n - j) / n for j in range(count))


def log_sum(logarithms: Iterable[Array]) -> Array:
    return reduce(np.logaddexp, logarithms)


def gauss(x: Array) -> Array:
    """exp(-x^2 / 2). The square is split into an exact part and a small one, as its rounding would show."""
    x = np.minimum(abs(x), 40.0)
    head = x + ROUNDER - ROUNDER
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
