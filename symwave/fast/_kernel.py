"""The float64 primitives that the generated forms call."""

import math
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any

import numpy as np
from scipy import special

# A one-dimensional float64 array, or an int such as a rank, which is the same for all points.
Array = Any

cos = np.cos
exprel = special.exprel
rgamma = special.rgamma
normal_cdf = special.ndtr
power = np.float_power
floor = math.floor
gamma = math.gamma
loggamma = math.lgamma

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(9)
# Below this the recurrence for H_k cancels under two digits; above it the continued fraction is short.
_RECURRENCE_END = 3.0
_FRACTION_DEPTH = 56


def select(arguments: tuple[Array, ...], *cases: tuple[Any, Callable[..., Array]]) -> Array:
    """Each point goes to the first case whose condition it meets, and to no other."""
    size = max(np.size(argument) for argument in arguments if np.ndim(argument))
    result, left = np.empty(size), np.ones(size, dtype=bool)
    for condition, case in cases:
        chosen = left & condition
        if chosen.all():
            result[:] = case(*arguments)
            break
        if chosen.any():
            result[chosen] = case(*(a[chosen] if np.ndim(a) else a for a in arguments))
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
    """H_0, H_1 or H_2 at u >= 0. They obey k H_k = H_(k-2) - u H_(k-1), with H_(-1) = 1."""
    first = math.sqrt(math.pi / 2) * special.erfcx(u * math.sqrt(0.5))
    if order == 0:
        return first

    def upwards(u: Array, first: Array) -> Array:
        second = 1 - u * first
        return second if order == 1 else (first - u * second) / 2

    def downwards(u: Array, first: Array) -> Array:
        ratio = 2 / (u + np.hypot(u, 2 * math.sqrt(_FRACTION_DEPTH + 1.5)))
        for k in range(_FRACTION_DEPTH, 2, -1):
            ratio = 1 / (u + k * ratio)
        return first / (u + 2 * ratio) * (1 if order == 1 else ratio)

    return select((u, first), (u < _RECURRENCE_END, upwards), (True, downwards))


def mills_gap(u: Array, deficit: Array) -> Array:
    """(H_0(u) - c H_0(c u)) / (1 - c), where c = 1 - deficit."""

    def as_mean(u: Array, deficit: Array) -> Array:
        # The derivative of c H_0(c u) in c is 2 H_2(c u).
        points = (1 - np.outer((1 + _NODES) / 2, deficit)) * u
        return (_WEIGHTS[:, None] * mills(2, points.ravel()).reshape(points.shape)).sum(axis=0)

    def near(u: Array, deficit: Array) -> Array:
        return (mills(0, u) - (1 - deficit) * mills(0, (1 - deficit) * u)) / deficit

    def far(u: Array, deficit: Array) -> Array:
        return (mills(1, (1 - deficit) * u) - mills(1, u)) / (u * deficit)

    return select((u, deficit), (deficit < 0.25, as_mean), (u < 1, near), (True, far))


def binomial_tail(n: Array, rank: int, q: Array) -> Array:
    """2F1(n + 1, 1; rank + 1; q), where its terms are positive and fall."""
    term, total, index = np.ones_like(q), np.ones_like(q), 1
    while (term > 1e-18).any():
        term *= (n + index) * q / (rank + index)
        total += term
        index += 1
    return total
