"""Moments, for all points at once.

Each integral runs in t, where x = scale sinh(t); this spreads out the bend of width eps at x = 0. Each rule
is compared with a coarser one, and the points that fail get twice the nodes.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from ..._errors import PrecisionError
from .._generated import crests, highest
from .._kernel import Array
from .._roots import crest_level

_AGREEMENT = 2e-12
_NEGLIGIBLE = 1e-20
_FEWEST_STEPS, _MOST_STEPS = 128, 2**14
_NODES_AT_ONCE = 2**16

# From the number of steps and the arguments: a value, and its distance from that of a coarser rule.
Estimate = Callable[..., tuple[Array, Array]]


def moment(r: int, n: Array, eps: Array, rank: int) -> Array:
    def estimate(steps: int, n: Array, eps: Array) -> tuple[Array, Array]:
        x, log_weights = _nodes(steps, r, n, eps, rank)
        weights = np.exp(log_weights)
        terms = np.exp(log_weights + r * np.log(np.abs(x))) * np.sign(x) ** (r % 2)
        fine, coarse = (terms[:, ::k].sum(axis=1) / weights[:, ::k].sum(axis=1) for k in (1, 2))
        # The two sides of an odd moment may cancel, and then rounding counts too.
        rounding = (4 + abs(r)) * 2e-16 * np.abs(terms).sum(axis=1) / weights.sum(axis=1)
        return fine, np.maximum(np.abs(fine - coarse), rounding)

    return _refined(estimate, n, eps)


def deviation(n: Array, eps: Array, rank: int) -> Array:
    return _statistic(lambda x, log_weights: np.sqrt(_covariance(x, x, log_weights)), 2, n, eps, rank)


def standardised(r: int, n: Array, eps: Array, rank: int) -> Array:
    """The mean of ((x - mean) / std)^r. From raw moments it would lose up to twelve digits."""

    def one_rule(x: Array, log_weights: Array) -> Array:
        weights = special.softmax(log_weights, axis=1)
        x = x - (weights * x).sum(axis=1, keepdims=True)
        return (weights * x**r).sum(axis=1) / (weights * x**2).sum(axis=1) ** (r / 2)

    return _statistic(one_rule, r, n, eps, rank)


def _statistic(one_rule: Callable[[Array, Array], Array], r: int, n: Array, eps: Array, rank: int) -> Array:
    """A function of the heights and their log-weights, on nodes that reach far enough for order r."""

    def estimate(steps: int, n: Array, eps: Array) -> tuple[Array, Array]:
        x, log_weights = _nodes(steps, r, n, eps, rank)
        fine, coarse = (one_rule(x[:, ::k], log_weights[:, ::k]) for k in (1, 2))
        return fine, np.abs(fine - coarse)

    return _refined(estimate, n, eps)


def entropy(n: Array, eps: Array, rank: int) -> Array:
    def estimate(steps: int, n: Array, eps: Array) -> tuple[Array, Array]:
        x, log_weights = _nodes(steps, 2, n, eps, rank)
        law = (np.repeat(n, steps + 1), np.repeat(eps, steps + 1), rank)
        surprise = -highest.log_highest_pdf(x.ravel(), *law).reshape(x.shape)
        fine, coarse = (
            (special.softmax(log_weights[:, ::k], axis=1) * surprise[:, ::k]).sum(axis=1) for k in (1, 2)
        )
        return fine, np.abs(fine - coarse)

    return _refined(estimate, n, eps)


def covariance(n: Array, eps: Array, upper: int, lower: int) -> Array:
    """For upper < lower. Given the lower rank at y, each crest above it exceeds x with chance q(x) / q(y)."""

    def one_rule(y: Array, log_weights: Array, eps: Array, degree: int) -> Array:
        widths = np.repeat(eps, y.shape[1])
        gaps = _mean_excess(
            y.ravel(), widths, degree, lambda ratio: special.betainc(upper, lower - upper, ratio)
        )
        return _covariance(y, y + gaps.reshape(y.shape), log_weights)

    def estimate(steps: int, n: Array, eps: Array) -> tuple[Array, Array]:
        y, log_weights = _nodes(steps, 2, n, eps, lower)
        fine, coarse = (one_rule(y[:, ::k], log_weights[:, ::k], eps, steps // (k + 2)) for k in (1, 2))
        return fine, np.abs(fine - coarse)

    return _refined(estimate, n, eps, depth=2)


def top_mean(n: Array, eps: Array) -> Array:
    """For n > 1. The level plus the mean excess over it does not feel a small error in the level."""

    def estimate(steps: int, level: Array, eps: Array) -> tuple[Array, Array]:
        fine, coarse = (level + _mean_excess(level, eps, steps // k, lambda ratio: ratio) for k in (3, 4))
        return fine, np.abs(fine - coarse)

    return _refined(estimate, crest_level(-np.log(n), np.log((n - 1) / n), eps), eps)


def _refined(estimate: Estimate, *arguments: Array, depth: int = 1) -> Array:
    result, rows, steps = np.empty(arguments[0].size), np.arange(arguments[0].size), _FEWEST_STEPS
    while rows.size:
        if steps * depth**3 > _MOST_STEPS:
            raise PrecisionError(
                "float64 cannot keep the error budget at these arguments; use symwave.precise"
            )
        blocks = np.array_split(rows, min(rows.size, 1 + rows.size * steps**depth // _NODES_AT_ONCE))
        estimates = [estimate(steps, *(argument[block] for argument in arguments)) for block in blocks]
        values, errors = map(np.concatenate, zip(*estimates, strict=True))
        result[rows] = values
        rows, steps = rows[~(errors <= _AGREEMENT * np.maximum(1, np.abs(values)))], 2 * steps
    return result


def _nodes(steps: int, r: int, n: Array, eps: Array, rank: int) -> tuple[Array, Array]:
    """A row of heights for each point, and the logarithms of weights in proportion to their probabilities."""
    # -ln F is a sum of `rank` exponential variables, with rates from n - rank + 1 to n.
    most = special.gammainccinv(rank, _NEGLIGIBLE) / (n - rank + 1 + min(r, 0) / 2)
    least = special.gammaincinv(rank, _NEGLIGIBLE) / n
    low, high = (crest_level(_log_complement(total), -total, eps) for total in (most, least))
    reach = 4 * max(r, 0)
    low = np.where(low < 0, -np.sqrt(low**2 + reach * eps**2), low)
    high = np.sqrt(high**2 + reach / rank)

    x, slopes = _spread(low, high, eps, np.linspace(0, 1, steps + 1))
    log_density = highest.log_highest_pdf(x.ravel(), np.repeat(n, steps + 1), np.repeat(eps, steps + 1), rank)
    return x, log_density.reshape(x.shape) + np.log(slopes)


def _log_complement(total: Array) -> Array:
    """ln(1 - exp(-total))."""
    return np.where(total < 1, np.log(-np.expm1(-total)), np.log1p(-np.exp(-total)))


def _spread(low: Array, high: Array, eps: Array, shares: Array) -> tuple[Array, Array]:
    """Heights at given shares of the way from low to high in t, and their derivatives in the share."""
    scale = np.maximum(eps, low)[:, None]
    start, end = np.arcsinh(low[:, None] / scale), np.arcsinh(high[:, None] / scale)
    t = start + (end - start) * shares
    return scale * np.sinh(t), scale * np.cosh(t) * (end - start)


def _covariance(first: Array, second: Array, log_weights: Array) -> Array:
    weights = np.exp(log_weights)
    weights /= weights.sum(axis=1, keepdims=True)
    first, second = (values - (weights * values).sum(axis=1, keepdims=True) for values in (first, second))
    return (weights * first * second).sum(axis=1)


def _mean_excess(level: Array, eps: Array, degree: int, chance: Callable[[Array], Array]) -> Array:
    """The integral of chance(q(x) / q(level)) over x > level."""
    shares, weights = _gauss_legendre(degree)
    x, slopes = _spread(level, np.sqrt(np.maximum(level, 0) ** 2 + 80), eps, shares)
    ratio = (
        crests.crest_sf(x.ravel(), np.repeat(eps, degree)).reshape(x.shape)
        / crests.crest_sf(level, eps)[:, None]
    )
    return (chance(np.minimum(ratio, 1)) * slopes * weights).sum(axis=1)


@cache
def _gauss_legendre(degree: int) -> tuple[Array, Array]:
    nodes, weights = special.roots_legendre(degree)
    return (1 + nodes) / 2, weights / 2
