"""Quantiles and modes, for all points at once and for one.

Every law here is log-concave, so Newton's method on the logarithm of a tail converges from any start. Outside
the far tails, two or three of Halley's steps on the textbook's forms get there sooner.
"""

import math
from contextlib import suppress

import numpy as np
from scipy import special

from .._arrays import at
from .._arrays.roots import newton, newton_at_one_point
from .._errors import PrecisionError
from ._generated import highest, highest_scalar, roots, roots_scalar
from ._kernel import Array, select

# Halley's steps serve while the upper and the lower tail are larger than these.
_LOG_RAREST, _LOG_LEAST_BELOW = math.log(1e-280), math.log(1e-4)
# Below this lower tail the textbook's form cancels, and one step on the stable form follows.
_LOG_LOW = math.log(0.04)
# It loses a factor of eps^2 far below, which that step makes good above this eps.
_NARROWEST_FAR_BELOW = 0.02
# Halley's method cubes the error, so a step of this size, against min(1, |x| + eps), leaves only rounding.
_LAST_STEP, _MOST_STEPS = 1e-5, 5
# So few points are quicker one at a time.
_FEW = 12
_MOST_FOR_BETA, _RAREST_FOR_BETA = 1e19, 1e-30


def quantile(upper: bool, p: Array, n: Array, eps: Array, rank: int) -> Array:
    """The level that the rank-th highest exceeds (`upper`) or stays below with probability p."""
    p, n, _ = np.broadcast_arrays(p, n, eps)
    odds = select(
        (np.minimum(p, 1 - p), n),
        ((p > 0.5) != upper, lambda tail, n: _odds(tail, n, rank, 1)),
        (True, lambda tail, n: _odds(tail, n, rank, -1)),
    )
    return crest_level(roots.log_share(odds), roots.log_share(-odds), eps)


def one_quantile(upper: bool, p: float, n: float, eps: float, rank: int) -> float:
    tail, side = (1 - p, -1 if upper else 1) if p > 0.5 else (p, 1 if upper else -1)
    if rank == 1:
        log_below = (math.log1p(-tail) if side > 0 else math.log(tail)) / n
        if log_below < -1e-300:
            is_rare = log_below > -1
            log_above = math.log(-math.expm1(log_below)) if is_rare else math.log1p(-math.exp(log_below))
            return one_level(log_above, log_below, eps)
    elif n < _MOST_FOR_BETA and tail > _RAREST_FOR_BETA:
        # q follows a beta law. scipy's inverse is taken if the law gives the tail back.
        inverse, law = (
            (special.betaincinv, special.betainc) if side > 0 else (special.betainccinv, special.betaincc)
        )
        above = float(inverse(float(rank), n - (rank - 1), tail))
        if above < 0.99 and abs(float(law(float(rank), n - (rank - 1), above)) - tail) < 1e-13 * tail:
            return one_level(math.log(above), math.log1p(-above), eps)
    odds = roots_scalar.odds_start(float(_total(tail, rank, side)), n - (rank - 1) / 2)
    odds = newton_at_one_point(roots_scalar.odds_step, odds, 1, math.log(tail), n, rank, side)
    return one_level(roots_scalar.log_share(odds), roots_scalar.log_share(-odds), eps)


def crest_level(log_above: Array, log_below: Array, eps: Array) -> Array:
    """The level that one crest exceeds, and stays below, with these log-probabilities."""
    if not np.ndim(log_above):
        log_above, log_below = np.full(eps.size, log_above), np.full(eps.size, log_below)
    given = (log_above, log_below, eps)
    if log_above.size <= _FEW:
        return _far_level(*given)
    x = select(
        given,
        (eps == 0, _narrow_level),
        ((log_above > _LOG_RAREST) & (log_below > _LOG_LEAST_BELOW), _near_level),
        (True, lambda *_: np.nan),
    )
    if (rest := np.isnan(x).nonzero()[0]).size:
        x[rest] = _far_level(*(at(rest, each) for each in given))
    return x


def one_level(log_above: float, log_below: float, eps: float) -> float:
    """`crest_level` at one point. Where plain floats give up, it raises ArithmeticError or ValueError."""
    if eps == 0:
        return math.sqrt(abs(2 * log_above))
    log_tail, side = (log_above, 1.0) if log_above < log_below else (log_below, -1.0)
    is_far_below = log_below <= _LOG_LEAST_BELOW
    if log_tail > _LOG_RAREST and (eps > _NARROWEST_FAR_BELOW or not is_far_below):
        tail = math.exp(log_tail)
        if is_far_below:
            x = roots_scalar.tail_start(log_tail, eps, side)
        else:
            x = roots_scalar.crest_guess(math.exp(log_above), eps)
        try:
            for _ in range(_MOST_STEPS):
                x += (step := roots_scalar.crest_step(x, eps, tail, side))
                if -_LAST_STEP < step < _LAST_STEP and abs(step) < _LAST_STEP * (abs(x) + eps):
                    return x + roots_scalar.low_step(x, eps, tail) if log_below < _LOG_LOW else x
        except (ArithmeticError, ValueError):
            pass
    start = roots_scalar.tail_start(log_tail, eps, side)
    return newton_at_one_point(roots_scalar.tail_step, start, eps, log_tail, eps, side)


def _narrow_level(log_above: Array, *_: Array) -> Array:
    return np.sqrt(np.abs(2 * log_above))


def _near_level(log_above: Array, log_below: Array, eps: Array) -> Array:
    """NaN where a few steps do not settle it."""
    given = eps, np.exp(np.minimum(log_above, log_below)), np.where(log_above < log_below, 1.0, -1.0)
    x = roots.crest_guess(np.exp(log_above), eps)
    x += roots.crest_step(x, *given)
    rows: Array = slice(None)
    for _ in range(1, _MOST_STEPS):
        step = roots.crest_step(x[rows], *(at(rows, each) for each in given))
        x[rows] += step
        unsettled = ~(np.abs(step) < _LAST_STEP * np.minimum(1, np.abs(x[rows]) + at(rows, eps)))
        rows = unsettled.nonzero()[0] if type(rows) is slice else rows[unsettled]
        if rows.size <= _FEW:
            break
    x[rows] = np.nan
    if (low := (log_below < _LOG_LOW).nonzero()[0]).size:
        x[low] += roots.low_step(x[low], at(low, eps), given[1][low])
    return x


def _far_level(log_above: Array, log_below: Array, eps: Array) -> Array:
    if log_above.size <= _FEW:
        with suppress(ArithmeticError, ValueError):
            return np.array(
                [one_level(*map(float, each)) for each in np.broadcast(log_above, log_below, eps)]
            )

    def by_newton(log_tail: Array, eps: Array, side: int) -> Array:
        return newton(roots.tail_step, roots.tail_start(log_tail, eps, side), eps, log_tail, eps, side)

    return select(
        (log_above, log_below, eps),
        ((eps == 0) | np.isinf(log_above), _narrow_level),
        (np.isinf(log_below), lambda *_: -np.inf),
        (log_above < log_below, lambda above, below, eps: by_newton(above, eps, 1)),
        (True, lambda above, below, eps: by_newton(below, eps, -1)),
    )


def mode(n: Array, eps: Array, rank: int) -> Array:
    from scipy.optimize.elementwise import find_root

    def slope(x: Array, n: Array, eps: Array) -> Array:
        return highest.highest_log_slope(x.ravel(), n.ravel(), eps.ravel(), rank).reshape(x.shape)

    n, eps = np.broadcast_arrays(n, eps)
    bracket = [quantile(upper, np.float64(0.1), n, eps, rank) for upper in (False, True)]
    found = find_root(slope, bracket, args=(n, eps), tolerances={"xatol": 1e-15, "xrtol": 1e-15})
    if not found.success.all():
        raise PrecisionError("the mode was not found")
    return found.x


def one_mode(n: float, eps: float, rank: int) -> float:
    from scipy.optimize import brentq

    bracket = [one_quantile(upper, 0.1, n, eps, rank) for upper in (False, True)]
    return brentq(highest_scalar.highest_log_slope, *bracket, args=(n, eps, rank), xtol=1e-15, rtol=1e-15)


def _odds(tail: Array, n: Array, rank: int, side: int) -> Array:
    """ln(q / F) at the level where one tail of the rank-th highest has the given probability."""
    start = roots.odds_start(_total(tail, rank, side), n - (rank - 1) / 2)
    start[tail == 0] = -side * np.inf
    return start if rank == 1 else newton(roots.odds_step, start, 1, np.log(tail), n, rank, side)


def _total(tail: Array, rank: int, side: int) -> Array:
    """-ln F is a sum of `rank` exponential variables with nearly equal rates, and exactly so at rank 1."""
    if rank == 1:
        return -np.log1p(-tail) if side > 0 else -np.log(tail)
    return (special.gammaincinv if side > 0 else special.gammainccinv)(rank, tail)
