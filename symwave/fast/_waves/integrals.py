"""Moments, for all points at once.

Each integral runs in t, where x = scale sinh(t); this spreads out the bend of width eps at x = 0. Each rule
is compared with a coarser one, and the points that fail get twice the nodes.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from ..._arrays.rules import gauss_legendre
from ..._errors import PrecisionError
from .._generated import crests, highest
from .._kernel import Array
from .._roots import crest_level

_AGREEMENT = 2e-12
_NEGLIGIBLE = 1e-20
_FEWEST_STEPS, _MOST_STEPS = 128, 2**14
_NODES_AT_ONCE = 2**14
_PANEL_DEGREE, _STEPS_A_PANEL = 24, (18, 25)
_BEND = 2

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

    def one_rule(panels: int, n: Array, eps: Array, low: Array, high: Array) -> Array:
        shares, weights, running = _panel()
        # Among many crests all but the highest lie near the low end, so the nodes crowd there.
        even, bend = (
            (np.arange(panels)[:, None] + shares).ravel() / panels,
            np.clip(low, 0.01, _BEND)[:, None],
        )
        x, slopes = _spread(low, high, eps, np.expm1(bend * even) / np.expm1(bend))
        slopes *= bend * np.exp(bend * even) / np.expm1(bend)
        law, n = (x.ravel(), np.repeat(eps, x.shape[1])), n[:, None]
        log_below = crests.log_crest_cdf(*law).reshape(x.shape)
        rises = crests.crest_pdf(*law).reshape(x.shape) * slopes / panels
        masses, above = rises * np.tile(weights, panels), -n * np.expm1(log_below)

        def centred(rank: int) -> tuple[Array, Array, Array]:
            """F^(n - rank), the rest of the weights of that rank, and the distance from its mean."""
            below, rest = np.exp((n - rank) * log_below), masses * above ** (rank - 1)
            rest /= (below * rest).sum(axis=1, keepdims=True)
            return below, rest, x - (below * rest * x).sum(axis=1, keepdims=True)

        below, _, distance = centred(lower)
        carried = below * distance
        for rank in range(lower - 1, upper - 1, -1):
            parts = (carried * ((n - rank) * rises)).reshape(-1, shares.size)
            within, totals = parts @ running, (parts @ weights).reshape(-1, panels)
            within.reshape(-1, panels, shares.size)[:, 1:] += totals[:, :-1, None].cumsum(axis=1)
            carried = within.reshape(x.shape)
        _, rest, distance = centred(upper)
        return (rest * distance * carried).sum(axis=1)

    def estimate(steps: int, *given: Array) -> tuple[Array, Array]:
        fine, coarse = (one_rule(steps // k, *given) for k in _STEPS_A_PANEL)
        # The two rules are so alike that they must agree with a margin.
        return fine, 10 * np.abs(fine - coarse)

    return _refined(estimate, n, eps, _lowest(2, n, eps, lower), _highest(2, n, eps, upper))


@cache
def _panel() -> tuple[Array, Array, Array]:
    """Gauss's nodes and weights on [0, 1], and a column of weights for the integral up to each node."""
    shares, weights = gauss_legendre(_PANEL_DEGREE)
    polynomials = legendre.legvander(2 * shares - 1, shares.size - 1)
    series = (np.arange(shares.size) + 0.5)[:, None] * polynomials.T * weights
    return shares, weights, legendre.legval(2 * shares - 1, legendre.legint(series, lbnd=-1))


def top_mean(n: Array, eps: Array) -> Array:
    """For n > 1. The level plus the mean excess over it does not feel a small error in the level."""

    def estimate(steps: int, level: Array, eps: Array) -> tuple[Array, Array]:
        fine, coarse = (level + _mean_excess(level, eps, steps // k) for k in (3, 4))
        return fine, np.abs(fine - coarse)

    return _refined(estimate, crest_level(-np.log(n), np.log((n - 1) / n), eps), eps)


def _refined(estimate: Estimate, *arguments: Array) -> Array:
    result, rows, steps = np.empty(arguments[0].size), np.arange(arguments[0].size), _FEWEST_STEPS
    while rows.size:
        if steps > _MOST_STEPS:
            raise PrecisionError(
                "float64 cannot keep the error budget at these arguments; use symwave.precise"
            )
        blocks = np.array_split(rows, min(rows.size, 1 + rows.size * steps // _NODES_AT_ONCE))
        estimates = [estimate(steps, *(argument[block] for argument in arguments)) for block in blocks]
        values, errors = map(np.concatenate, zip(*estimates, strict=True))
        result[rows] = values
        rows, steps = rows[~(errors <= _AGREEMENT * np.maximum(1, np.abs(values)))], 2 * steps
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
    t = start + (end - start) * shares
    return scale * np.sinh(t), scale * np.cosh(t) * (end - start)


def _mean_excess(level: Array, eps: Array, degree: int) -> Array:
    """The integral of q(x) / q(level) over x > level."""
    shares, weights = gauss_legendre(degree)
    x, slopes = _spread(level, np.sqrt(np.maximum(level, 0) ** 2 + 80), eps, shares)
    above = crests.crest_sf(x.ravel(), np.repeat(eps, degree)).reshape(x.shape)
    return (above * slopes) @ weights / crests.crest_sf(level, eps)
