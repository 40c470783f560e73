"""Quantiles and modes, for all points at once.

Every law here is log-concave, so Newton's method on the logarithm of a tail converges from any start.
"""

import math

import numpy as np
from scipy import special

from .._arrays.roots import newton
from .._errors import PrecisionError
from ._generated import crests, highest
from ._kernel import Array, select
from ._waves import central


def quantile(p: Array, n: Array, eps: Array, rank: int, *, upper: bool) -> Array:
    """The level that the rank-th highest exceeds (`upper`) or stays below with probability p."""
    odds = select(
        (np.minimum(p, 1 - p), n),
        ((p > 0.5) != upper, lambda tail, n: _log_odds(tail, n, rank, upper=True)),
        (True, lambda tail, n: _log_odds(tail, n, rank, upper=False)),
    )
    return crest_level(-np.logaddexp(0, -odds), -np.logaddexp(0, odds), eps)


def crest_level(log_above: Array, log_below: Array, eps: Array) -> Array:
    """The level that one crest exceeds, and stays below, with these log-probabilities."""
    if eps.size < central.FEWEST_POINTS:
        return _any_level(log_above, log_below, eps)
    above = np.exp(log_above)
    is_central = (eps > 0) & (above > central.RAREST) & (above < central.COMMONEST)
    x = select((above, np.exp(log_below), eps), (is_central, central.level), (True, lambda *_: np.nan))
    if (rest := np.flatnonzero(np.isnan(x))).size:
        x[rest] = _any_level(log_above[rest], log_below[rest], eps[rest])
    return x


def _any_level(log_above: Array, log_below: Array, eps: Array) -> Array:
    return select(
        (log_above, log_below, eps),
        ((eps == 0) | np.isinf(log_above), lambda above, below, eps: np.sqrt(np.abs(2 * above))),
        (np.isinf(log_below), lambda above, below, eps: -np.inf),
        (log_above < log_below, lambda above, below, eps: _upper_level(above, eps)),
        (True, lambda above, below, eps: _lower_level(below, eps)),
    )


def mode(n: Array, eps: Array, rank: int) -> Array:
    from scipy.optimize.elementwise import find_root

    def slope(x: Array, n: Array, eps: Array) -> Array:
        return highest.highest_log_slope(x.ravel(), n.ravel(), eps.ravel(), rank).reshape(x.shape)

    bracket = [quantile(np.full_like(n, 0.1), n, eps, rank, upper=upper) for upper in (False, True)]
    found = find_root(slope, bracket, args=(n, eps), tolerances={"xatol": 1e-15, "xrtol": 1e-15})
    if not found.success.all():
        raise PrecisionError("the mode was not found")
    return found.x


def _log_odds(tail: Array, n: Array, rank: int, *, upper: bool) -> Array:
    """ln(q / F) at the level where one tail of the rank-th highest has the given probability."""

    def step(odds: Array, log_tail: Array, n: Array) -> Array:
        law = (rank, n, np.log(n) - np.logaddexp(0, -odds), -np.logaddexp(0, odds))
        reached = highest.log_at_least(*law) if upper else highest.log_fewer(*law)
        log_slope = math.log(rank) + highest.log_exactly(*law) + law[-1] - reached
        return (log_tail - reached) * np.exp(-log_slope) * (1 if upper else -1)

    # -ln F is a sum of `rank` exponential variables with nearly equal rates, and exactly so at rank 1.
    if rank == 1:
        total = -np.log1p(-tail) if upper else -np.log(tail)
    else:
        total = (special.gammaincinv if upper else special.gammainccinv)(rank, tail)
    rate = n - (rank - 1) / 2
    start = np.log(total) - np.log(rate) + total / rate + np.log(special.exprel(-total / rate))
    start[tail == 0] = -np.inf if upper else np.inf
    return start if rank == 1 else newton(step, start, np.ones_like(n), np.log(tail), n)


def _upper_level(log_above: Array, eps: Array) -> Array:
    def step(x: Array, target: Array, eps: Array) -> Array:
        reached = crests.log_crest_sf(x, eps)
        return (reached - target) * np.exp(reached - crests.log_crest_pdf(x, eps))

    return newton(step, np.sqrt(-2 * log_above), eps, log_above, eps)


def _lower_level(log_below: Array, eps: Array) -> Array:
    def step(x: Array, target: Array, eps: Array) -> Array:
        reached = crests.log_crest_cdf(x, eps)
        return (target - reached) * np.exp(reached - crests.log_crest_pdf(x, eps))

    # With d = 1 - c, F is below d normal_cdf(x / eps) for x < 0, and below d + c x^2 / 2 for x > 0.
    cosine = crests.cosine(eps)
    excess = log_below - 2 * np.log(eps) + np.log1p(cosine)
    negative = eps * special.ndtri_exp(np.minimum(excess, -math.log(2)))
    positive = np.exp(log_below / 2) * np.sqrt(-2 * np.expm1(-excess) / cosine)
    return newton(step, np.where(excess > 0, positive, negative), eps, log_below, eps)
