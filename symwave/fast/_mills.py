"""H_k(u), the integral of t^k / k! exp(-u t - t^2 / 2) over t > 0, by regions. Each takes floats or arrays.

They obey k H_k = H_(k-2) - u H_(k-1), with H_(-1) = 1. The gap is (H_0(u) - c H_0(c u)) / deficit, where
c = 1 - deficit. Its Taylor series is the sum over k >= 2 of k H_k(u) (deficit u)^(k - 2).
"""

import math
from typing import Any

from scipy import special

# Below this the recurrence cancels under two digits; above it the continued fraction is short.
RECURRENCE_END = 3.0
# Below this deficit the gap is summed as a series.
SERIES_END = 0.25
DEPTH, GAP_TERMS = 56, 30
_GAP_TERMS_UPWARDS = 20


def zeroth(u: Any) -> Any:
    return math.sqrt(math.pi / 2) * special.erfcx(u * math.sqrt(0.5))


def upwards(order: int, u: Any, first: Any) -> Any:
    """H_1 or H_2, from `first` = H_0."""
    second = 1 - u * first
    return second if order == 1 else (first - u * second) / 2


def downwards(order: int, u: Any, first: Any, depth: int = DEPTH) -> Any:
    ratio = _ratio(2, u, depth)
    return first / (u + 2 * ratio) * (1 if order == 1 else ratio)


def gap_upwards(u: Any, deficit: Any, first: Any, terms: int = GAP_TERMS) -> Any:
    earlier, later, step, total, weight = first, 1 - u * first, deficit * u, 0.0, 1.0
    for k in range(2, min(terms, _GAP_TERMS_UPWARDS) + 2):
        term = earlier - u * later
        earlier, later = later, term / k
        total, weight = total + term * weight, weight * step
    return total


def gap_downwards(u: Any, deficit: Any, first: Any, terms: int = GAP_TERMS, depth: int = DEPTH) -> Any:
    ratio, step, total = _ratio(terms + 1, u, max(depth, terms + 1)), deficit * u, 0.0
    for k in range(terms, 1, -1):
        ratio = 1 / (u + (k + 1) * ratio)
        total = ratio * (k + step * total)
    return first * total / (u + 2 * ratio)


def _ratio(order: int, u: Any, depth: int) -> Any:
    """H_order / H_(order - 1), by the continued fraction."""
    ratio = 2 / u / (1 + (1 + (4 * depth + 6) / u / u) ** 0.5)
    for k in range(depth, order, -1):
        ratio = 1 / (u + k * ratio)
    return ratio
