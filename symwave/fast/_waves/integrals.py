"""Moments, for all points at once.

Each integral runs in t, where x = scale sinh(t); this spreads out the bend of width eps at x = 0. Each rule
is compared with a coarser one, and the points that fail get twice the nodes.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from ..._arrays.rules import gauss_legendre, panels
from ..._errors import PrecisionError
from .._generated import crests, highest
from .._kernel import Array
from .._roots import crest_level

_AGREEMENT = 2e-12
_NEGLIGIBLE = 1e-20
_FEWEST_STEPS, _MOST_STEPS = 128, 2**14
_NODES_AT_ONCE = 2**13
_STEPS_A_PANEL = 32

# From the number of steps and the arguments: a value, and its distance from that of a coarser rule.
Estimate = Callable[..., tuple[Array, Array]]


def moment(r: int, n: Array, eps: Array, rank: int) -> Array:
    def estimate(x: Array, log_density: Array, widths: Array) -> tuple[Array, Array]:
        weights = np.exp(log_density) * widths
        terms = np.exp(log_density + r * np.log(np.abs(x))) * widths
        terms = np.copysign(terms, x) if r % 2 else terms
        fine, coarse = (terms[:, ::k].sum(axis=1) / weights[:, ::k].sum(axis=1) for k in (1, 2))
        # The two sides of an odd moment may cancel, and then rounding counts too.
        rounding = (4 + abs(r)) * 2e-16 * np.abs(terms).sum(axis=1) / weights.sum(axis=1)
        return fine, np.maximum(np.abs(fine - coarse), rounding)

    return _over_nodes(estimate, r, n, eps, rank)


def deviation(n: Array, eps: Array, rank: int) -> Array:
    return _statistic(lambda mean, x, _: np.sqrt(mean((x - mean(x)) ** 2)), 2, n, eps, rank)


def standardised(r: int, n: Array, eps: Array, rank: int) -> Array:
    """The mean of ((x - mean) / std)^r. From raw moments it would lose up to twelve digits."""

    def of_law(mean: Callable[[Array], Array], x: Array, _: Array) -> Array:
        x = x - mean(x)
        return mean(x**r) / mean(x**2) ** (r / 2)

    return _statistic(of_law, r, n, eps, rank)


def entropy(n: Array, eps: Array, rank: int) -> Array:
    return _statistic(lambda mean, _, log_density: -mean(log_density), 2, n, eps, rank)


def _statistic(of_law: Callable[..., Array], r: int, n: Array, eps: Array, rank: int) -> Array:
    """`of_law` takes the operator of the mean, and heights and log-densities that reach as far as order r."""

    def one_rule(x: Array, log_density: Array, widths: Array) -> Array:
        weights = np.exp(log_density) * widths
        weights /= weights.sum(axis=1, keepdims=True)
        return of_law(lambda values: (weights * values).sum(axis=1, keepdims=True), x, log_density)[:, 0]

    def estimate(*nodes: Array) -> tuple[Array, Array]:
        fine, coarse = (one_rule(*(each[:, ::k] for each in nodes)) for k in (1, 2))
        return fine, np.abs(fine - coarse)

    return _over_nodes(estimate, r, n, eps, rank)


def covariance(n: Array, eps: Array, upper: int, lower: int) -> Array:
    """For upper < lower. Given one rank at x, the next below it is the highest of the crests under x.

    So F^(n - rank) times the mean of the lower rank, given that rank at x, is the running integral of the
    same for the rank below, against (n - rank) dF. One set of nodes serves all these integrals.
    """

    def estimate(steps: int, n: Array, eps: Array, low: Array, high: Array) -> tuple[Array, Array]:
        rules = panels(steps // _STEPS_A_PANEL)
        # Among many crests all but the highest lie near the low end, so the nodes crowd there.
        bend = np.minimum(np.maximum(0.4 * low, 0), 0.7)[:, None] * rules.shares
        x, slopes = _spread(low, high, eps, rules.shares + bend * (rules.shares - 1))
        slopes *= 1 + bend * (2 - 1 / rules.shares)
        law, n = (x.ravel(), eps.repeat(x.shape[1])), n[:, None]
        log_below = crests.log_crest_cdf(*law).reshape(x.shape)
        rises, above = crests.crest_pdf(*law).reshape(x.shape) * slopes, -n * np.expm1(log_below)

        def centred(rank: int) -> tuple[Array, Array, Array]:
            """F^(n - rank), the rest of the density of that rank, and the distance from its mean."""
            below, rest = np.exp((n - rank) * log_below), rises * above ** (rank - 1)
            rest = rest / rules.whole(below * rest)
            return below, rest, x - rules.whole(below * rest * x)

        below, _, distance = centred(lower)
        carried = below * distance
        for rank in range(lower - 1, upper - 1, -1):
            carried = rules.running(carried * (n - rank) * rises)
        _, rest, distance = centred(upper)
        coarse, fine = ((rest * distance * carried) @ rules.weights).T
        return fine, np.abs(fine - coarse)

    return _refined(estimate, n, eps, _lowest(2, n, eps, lower), _highest(2, n, eps, upper))


def top_mean(n: Array, eps: Array) -> Array:
    """For n > 1. The level plus the mean excess over it does not feel a small error in the level."""

    def estimate(steps: int, level: Array, eps: Array) -> tuple[Array, Array]:
        fine, coarse = (level + _mean_excess(level, eps, steps // k) for k in (3, 4))
        return fine, np.abs(fine - coarse)

    return _refined(estimate, crest_level(-np.log(n), np.log((n - 1) / n), eps), eps)


def _refined(estimate: Estimate, *arguments: Array) -> Array:
    (result, errors), rows, steps = (
        np.empty((2, arguments[0].size)),
        np.arange(arguments[0].size),
        _FEWEST_STEPS,
    )
    while rows.size:
        if steps > _MOST_STEPS:
            raise PrecisionError(
                "float64 cannot keep the error budget at these arguments; use symwave.precise"
            )
        for start in range(0, rows.size, count := max(1, _NODES_AT_ONCE // steps)):
            block = rows[start : start + count]
            result[block], errors[block] = estimate(steps, *(argument[block] for argument in arguments))
        rows, steps = rows[~(errors[rows] <= _AGREEMENT * np.maximum(1, np.abs(result[rows])))], 2 * steps
    return result


def _over_nodes(estimate: Estimate, r: int, n: Array, eps: Array, rank: int) -> Array:
    """`estimate` takes a row of heights for each point, and the logarithms of their densities, and widths."""

    def on_nodes(steps: int, n: Array, eps: Array, low: Array, high: Array) -> tuple[Array, Array]:
        x, slopes = _spread(low, high, eps, np.linspace(0, 1, steps + 1))
        law = (np.repeat(n, steps + 1), np.repeat(eps, steps + 1), rank)
        return estimate(x, highest.log_highest_pdf(x.ravel(), *law).reshape(x.shape), slopes)

    n, eps = np.broadcast_arrays(n, eps)
    return _refined(on_nodes, n, eps, _lowest(r, n, eps, rank), _highest(r, n, eps, rank))


def _lowest(r: int, n: Array, eps: Array, rank: int) -> Array:
    """Where the integral of order r starts. -ln F is a sum of exponential variables, with rates up to n."""
    total = special.gammainccinv(rank, _NEGLIGIBLE) / (n - rank + 1 + min(r, 0) / 2)
    low = crest_level(_log_complement(total), -total, eps)
    return np.where(low < 0, -np.sqrt(low**2 + 4 * max(r, 0) * eps**2), low)


def _highest(r: int, n: Array, eps: Array, rank: int) -> Array:
    total = special.gammaincinv(rank, _NEGLIGIBLE) / n
    return np.sqrt(crest_level(_log_complement(total), -total, eps) ** 2 + 4 * max(r, 0) / rank)


def _log_complement(total: Array) -> Array:
    """ln(1 - exp(-total))."""
    return np.where(total < 1, np.log(-np.expm1(-total)), np.log1p(-np.exp(-total)))


def _spread(low: Array, high: Array, eps: Array, shares: Array) -> tuple[Array, Array]:
    """Heights at given shares of the way from low to high in t, and their derivatives in the share."""
    scale = np.maximum(eps, low)[:, None]
    start, end = np.arcsinh(low[:, None] / scale), np.arcsinh(high[:, None] / scale)
    sines = np.sinh(start + (end - start) * shares)
    return scale * sines, np.sqrt(sines * sines + 1) * (scale * (end - start))


def _mean_excess(level: Array, eps: Array, degree: int) -> Array:
    """The integral of q(x) / q(level) over x > level."""
    shares, weights = gauss_legendre(degree)
    x, slopes = _spread(level, np.sqrt(np.maximum(level, 0) ** 2 + 80), eps, shares)
    above = crests.crest_sf(x.ravel(), np.repeat(eps, degree)).reshape(x.shape)
    return (above * slopes) @ weights / crests.crest_sf(level, eps)
