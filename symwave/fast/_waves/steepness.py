"""The steepness under Longuet-Higgins's law: integrals over the positive periods tau.

Waves of a given steepness have two sources: periods near 1, and periods near 0. Each may be very narrow, so
the trapezoidal rule runs in ln(tau / (1 - tau)) below 1, and in ln(tau - 1) above. There every feature is
about 1 wide. All is done in logarithms, as s and nu may be anywhere in float64. At everyday values the
features are wide, and Gauss's rule in tau is enough.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

from ..._arrays.rules import agreed, gauss_legendre
from .._dispatch import method_for
from .._generated.periods import longuet_higgins_period_cdf, steepness_pdf_at, steepness_sf_at
from .._kernel import Array, gauss, select

_STEP = 1 / 24
# Beyond its last feature an integrand falls as exp(-|t|), which the map makes double-exponential.
_MARGIN = 4.5
_NODES_IN_A_GROUP = 64
_CELLS = 2**15
_DEGREES = (32, 48, 72, 108)

# A function of ln s, ln tau and ln sqrt(1 + zeta^2), and of the logarithm of the node's weight in zeta.
_Slice = Callable[[Array, Array, Array, Array], Array]


@method_for("longuet_higgins_steepness_pdf")
def density(s: Array, nu: Array) -> Array:
    return select(
        (s, nu),
        (np.isinf(s), lambda s, nu: 0.0),
        (nu == 0, lambda s, nu: s * gauss(s)),
        # The long periods make it grow as s^(-1/3).
        (s == 0, lambda s, nu: np.inf),
        (True, lambda s, nu: _integral(steepness_pdf_at, _density_slice, s, nu)),
    )


@method_for("longuet_higgins_steepness_sf")
def upper_tail(s: Array, nu: Array) -> Array:
    return select(
        (s, nu),
        (np.isinf(s), lambda s, nu: 0.0),
        ((nu == 0) | (s == 0), lambda s, nu: gauss(s)),
        (True, lambda s, nu: np.minimum(_integral(steepness_sf_at, _tail_slice, s, nu), 1)),
    )


def _density_slice(log_s: Array, log_tau: Array, log_width: Array, log_weight: Array) -> Array:
    square = np.exp(2 * (log_s + 2 * log_tau + log_width))
    return np.exp(2 * log_s + 6 * log_tau + log_weight - square / 2) / math.sqrt(2 * math.pi)


def _tail_slice(log_s: Array, log_tau: Array, log_width: Array, log_weight: Array) -> Array:
    # Given the period, xi sqrt(1 + zeta^2) is the length of three normal variables.
    length = np.exp(np.minimum(log_s + 2 * log_tau + log_width, 4))
    scaled = special.erfcx(length / math.sqrt(2)) / 2 + length / math.sqrt(2 * math.pi)
    return scaled * np.exp(log_weight - 3 * log_width - length * length / 2)


def _integral(form: Callable[..., Array], part: _Slice, s: Array, nu: Array) -> Array:
    total = select(
        (s, nu),
        ((nu > 0.01) & (s > 0.01) & (s < 10), partial(agreed, partial(_by_gauss, form), _DEGREES)),
        (True, lambda *_: np.nan),
    )
    if (rest := np.isnan(total)).any():
        total[rest] = _in_logarithms(part, s[rest], nu[rest])
    return total / (1 - longuet_higgins_period_cdf(np.zeros_like(nu), nu))


def _by_gauss(form: Callable[..., Array], degree: int, s: Array, nu: Array) -> Array:
    """One rule up to tau = 1, and one from there to where the integrand has fallen by exp(-45)."""
    shares, weights = gauss_legendre(degree)
    s, nu = s[:, None], nu[:, None]
    reach = np.sqrt(1 + 90 / s**2)
    length = np.minimum(np.sqrt(reach) - 1, np.minimum(nu * reach, np.cbrt(nu * reach)))
    return (form(shares, s, nu) + length * form(1 + length * shares, s, nu)) @ weights


def _in_logarithms(part: _Slice, s: Array, nu: Array) -> Array:
    log_s, log_nu = np.log(s), np.log(nu)
    # The features: the width of the peak at 1, the source near 0, and where s tau^2 zeta reaches 1.
    peak, ratio = log_nu - np.maximum(log_s, 0), log_nu - log_s
    short, long = np.minimum(ratio / 2, 0), np.minimum(ratio / 3, -log_s / 2)
    below = _side(part, _below_one, short, -peak, log_s, log_nu)
    above = _side(part, _above_one, peak, np.maximum(np.maximum(long, peak), 0), log_s, log_nu)
    return below + above


def _below_one(t: Array) -> tuple[Array, Array, Array]:
    """The logarithms of tau, of its distance from 1, and of its derivative in t."""
    shared = np.log1p(np.exp(-np.abs(t)))
    log_tau, log_distance = np.minimum(t, 0) - shared, np.minimum(-t, 0) - shared
    return log_tau, log_distance, log_tau + log_distance


def _above_one(t: Array) -> tuple[Array, Array, Array]:
    return np.logaddexp(0, t), t, t


def _side(part: _Slice, place: Callable, first: Array, last: Array, log_s: Array, log_nu: Array) -> Array:
    """The integral over t, whose features lie from `first` to `last`."""
    first, last, total = first - 1.5, last + 2.5, np.empty(first.size)
    groups = np.ceil((last - first + 2 * _MARGIN) / (_STEP * _NODES_IN_A_GROUP)).astype(int)
    for group in np.unique(groups):
        count, rows = group * _NODES_IN_A_GROUP, np.flatnonzero(groups == group)
        nodes = np.arange(count) * _STEP - _MARGIN
        left, right = np.exp(-nodes), np.exp(-nodes[::-1])
        mapped, log_slope = nodes - left + right, np.log(_STEP * (1 + left + right))
        for some in np.array_split(rows, -(-rows.size * count // _CELLS)):
            log_tau, log_distance, log_rate = place(first[some, None] + mapped)
            log_width = np.logaddexp(0, 2 * (log_distance - log_nu[some, None])) / 2
            log_weight = log_rate - log_nu[some, None] + log_slope
            total[some] = part(log_s[some, None], log_tau, log_width, log_weight).sum(axis=1)
    return total
