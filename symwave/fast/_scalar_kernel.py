"""Primitives for one float, where those of `_kernel` would be slow."""

import math
from collections.abc import Iterable

from scipy import special

from . import _mills
from ._kernel import MEAN_RULE, ROUNDER

power = math.pow
hypot = math.hypot


def square(x: float) -> float:
    return x * x


def exprel(x: float) -> float:
    return math.expm1(x) / x if x else 1.0


def normal_cdf(x: float) -> float:
    return math.erfc(-math.sqrt(0.5) * x) / 2


def normal_ppf(p: float) -> float:
    return float(special.ndtri(p))


def scaled(factor: float, value: float) -> float:
    return factor * value if factor else 0.0


def log_sum(logarithms: Iterable[float]) -> float:
    *rest, top = sorted(logarithms)
    return top + math.log1p(sum([math.exp(each - top) for each in rest])) if rest and top > -math.inf else top


def gauss(x: float) -> float:
    if not -40 < x < 40:
        return 0.0
    head = x + ROUNDER - ROUNDER
    return math.exp(-0.5 * head * head) * math.exp(-0.5 * (x - head) * (x + head))


def mills(order: int, u: float) -> float:
    first = float(_mills.zeroth(u))
    if order == 0:
        return first
    if u < _mills.RECURRENCE_END:
        return _mills.upwards(order, u, first)
    return _mills.downwards(order, u, first, _depth(u))


def mills_gap(u: float, deficit: float) -> float:
    if deficit < _mills.SERIES_END:
        terms = min(_mills.GAP_TERMS, 3 - int(38 / math.log(deficit or 1e-300)))
        if u < _mills.RECURRENCE_END:
            return _mills.gap_upwards(u, deficit, mills(0, u), terms)
        return _mills.gap_downwards(u, deficit, mills(0, u), terms, _depth(u))
    if u < 1:
        return (mills(0, u) - (1 - deficit) * mills(0, (1 - deficit) * u)) / deficit
    return (mills(1, (1 - deficit) * u) - mills(1, u)) / (u * deficit)


def mills_mean(u: float, deficit: float) -> float:
    # For u <= 1 nothing overflows or cancels in the plain forms.
    total, c, root = 0.0, 1 - deficit, math.sqrt(0.5)
    for share, weight in MEAN_RULE:
        v = share * u
        first = math.sqrt(math.pi / 2) * math.exp(v * v / 2) * math.erfc(v * root)
        total += weight * math.exp(-0.5 * (c * v) ** 2) * (1 - v * first)
    return total


def distinct(count: int, n: float) -> float:
    product = 1.0
    for j in range(1, count):
        product *= (n - j) / n
    return product


def _depth(u: float) -> int:
    """The continued fraction converges sooner at a larger u."""
    return 12 + int(400 / u / u)
