"""Correlated waves, and the flat band of Cartwright 1958, section 4.

The band has unit mean angular frequency and reaches from 1 - delta to 1 + delta.
"""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import sympy
from sympy import Dummy, Expr, Lambda, Rational, S, cos, exp, log, oo, pi, sin, sqrt

from ... import catalog
from ..._errors import DomainError
from ..._expr.functions import Root, normal_pdf
from ...catalog._arguments import N
from .._calculus.algebra import tidy
from .._calculus.gaussian import collect, integrate
from .._inputs import Value, expression, whole_number, within
from .._public import crest_pdf, crest_sf
from .rice import maxima_rate, width_from_moments

_RHO = catalog.Argument(name="rho", meaning="correlation of two crests", low=0, high=1)
_HALF_WIDTH = catalog.Argument(name="delta", meaning="half the width of the band", low=0, high=1)
_NARROWEST_BAND = Rational(1, 200)
_X, _MU, _DELTA, _FREQUENCY, _LAG = (
    Dummy(name, positive=True) for name in ("x", "mu", "delta", "sigma", "tau")
)
_CORRELATION = Dummy("rho")


def joint_exceedance_ratio(x: Value, rho: Value) -> Expr:
    """The chance that a crest exceeds a high level x, given that one of correlation rho does (eq. 28).

    The first crest is Rayleigh; the second is normal about rho times the first, with variance 1 - rho^2.
    """
    return _joint_ratio().xreplace({_X: expression(x, "x"), _CORRELATION: within(_RHO, rho)})


def correlation_loss(n: Value, correlations: Sequence[Value], *, ordered_gaps: bool = True) -> Expr:
    """alpha of eq. 29: n correlated waves count as n (1 - alpha) independent ones.

    `correlations` are those of crests 1, 2, ... apart. Triples are counted by their two gaps, in either
    order; with `ordered_gaps=False` each pair of gaps counts once, which comes nearer to the paper's Table 2.
    """
    level = sqrt(2 * log(within(N, n)))
    ratios = [joint_exceedance_ratio(level, rho) for rho in correlations]
    pairs = sympy.Add(*ratios)
    triples = pairs**2 if ordered_gaps else (pairs**2 + sympy.Add(*(ratio**2 for ratio in ratios))) / 2
    return pairs - triples * exp(-pairs)


def effective_count(n: Value, correlations: Sequence[Value], *, ordered_gaps: bool = True) -> Expr:
    """The number of independent waves that n correlated ones stand for: n (1 - alpha)."""
    return within(N, n) * (1 - correlation_loss(n, correlations, ordered_gaps=ordered_gaps))


def exceedance_sum(r: Value, n: Value, runs: Sequence[Value]) -> Expr:
    """The sum, over all sets of r of n waves, of the chance that each wave of the set exceeds a level.

    Only neighbours are correlated, and runs[k - 1] is the chance for k waves in a row (eq. 23).
    """
    n = whole_number(n, "n", 1, 200)
    r = whole_number(r, "r", 0, min(n, len(runs)))
    chances = [S.One, *(expression(run, "runs") for run in runs)]
    # sums[waves][size]. A set starts with a run, which may be empty, and then a wave that is left out.
    sums = [[S.One] + [S.Zero] * r]
    for waves in range(1, n + 1):
        starts = [range(min(size, waves) + 1) for size in range(r + 1)]
        rest = [sums[max(waves - run - 1, 0)] for run in range(r + 1)]
        sums.append(
            [sympy.expand(sum(chances[k] * rest[k][size - k] for k in starts[size])) for size in range(r + 1)]
        )
    return sums[n][r]


def flat_band_width(delta: Value) -> Expr:
    """eps of the flat band."""
    width = width_from_moments(*(_moment(order) for order in (0, 2, 4)))
    return tidy(width).xreplace({_DELTA: within(_HALF_WIDTH, delta)})


def flat_band_autocorrelation(tau: Value, delta: Value) -> Expr:
    """The autocorrelation of the flat band at lag tau, for tau and delta other than 0."""
    return _autocorrelation().xreplace({_LAG: expression(tau, "tau"), _DELTA: _half_width(delta)})


def flat_band_correlations(delta: Value) -> list[Expr]:
    """The successive maxima of the autocorrelation, up to the first zero of its envelope."""
    delta = _half_width(delta)
    if not (delta.is_Rational and delta >= _NARROWEST_BAND):
        raise DomainError(f"delta must be a number from {_NARROWEST_BAND} to 1, not {delta}")
    return list(_peaks(delta))


@cache
def _peaks(delta: Expr) -> list[Expr]:
    correlation = flat_band_autocorrelation(_LAG, delta)
    # In units of pi: the cosine changes sign at each half-integer, and the envelope ends at 1 / delta.
    zeros = [*(k + S.Half for k in range(1, int(sympy.ceiling(1 / delta - S.Half)))), 1 / delta]
    humps = list(pairwise(zeros))[::2]
    slope = Lambda(_LAG, correlation.diff(_LAG))
    # At a double zero the slope vanishes too, so each bracket stops just short of its end.
    peaks = (Root(slope, pi * low, pi * (high - (high - low) / 100)) for low, high in humps)
    return [correlation.xreplace({_LAG: peak}) for peak in peaks]


def flat_band_duration(n: Value, delta: Value) -> Expr:
    """The mean time that n crests take."""
    period = tidy(1 / maxima_rate(_moment(2), _moment(4)))
    return within(N, n) * period.xreplace({_DELTA: within(_HALF_WIDTH, delta)})


def flat_band_mean_square_variance(duration: Value, delta: Value) -> Expr:
    """The exact relative variance of the mean square over a given time, for 0 < delta < 1.

    It is the mean, over pairs of frequencies, of a squared sinc at their difference and at their sum
    (Rice 1945). Over a band, such a mean is a second difference of the kernel's second integral.
    """
    duration, delta = expression(duration, "duration"), _half_width(delta)

    def twice_integrated(frequency: Expr) -> Expr:
        return _twice_integrated_sinc().xreplace({_X: frequency * duration}) / duration**2

    sums = twice_integrated(2 + 2 * delta) - 2 * twice_integrated(S(2)) + twice_integrated(2 - 2 * delta)
    return (2 * twice_integrated(2 * delta) + sums) / (2 * delta) ** 2


def flat_band_rms_error(n: Value, delta: Value) -> Expr:
    """The relative standard error of the r.m.s. value measured over n crests, for large n delta.

    The mean square over a time T has relative variance 2 pi / T times the integral of the squared spectrum
    (Rice 1945), and a square root halves a small relative error.
    """
    squared = tidy(_over_band(1 / (2 * _DELTA))).xreplace({_DELTA: _half_width(delta)})
    return sqrt(2 * pi * squared / flat_band_duration(n, delta)) / 2


def _half_width(delta: Value) -> Expr:
    delta = within(_HALF_WIDTH, delta)
    if delta == 0:
        raise DomainError("delta must be above 0")
    return delta


@cache
def _joint_ratio() -> Expr:
    # With mu^2 = (1 - rho) / (1 + rho), every root is of a visibly positive quantity.
    first, second = Dummy(positive=True), Dummy(real=True)
    rho = (1 - _MU**2) / (1 + _MU**2)
    deviation = tidy(sqrt(1 - rho**2))
    follows = integrate(normal_pdf((second - rho * first) / deviation) / deviation, second, _X, oo)
    ratio = collect(integrate(crest_pdf(first, 0) * follows, first, _X, oo) / crest_sf(_X, 0))
    weight, tail = ratio.as_independent(_X)
    in_rho = {_MU: sqrt((1 - _CORRELATION) / (1 + _CORRELATION))}
    return sympy.factor(weight.xreplace(in_rho)) * tail.xreplace(in_rho)


@cache
def _twice_integrated_sinc() -> Expr:
    """The function of z that vanishes at 0 with its slope, and whose curvature is (sin(z/2) / (z/2))^2."""
    basis = (_X * sympy.Si(_X), cos(_X), sympy.Ci(_X), log(_X))
    weights = [Dummy() for _ in basis]
    trial = sympy.Add(*(weight * function for weight, function in zip(weights, basis, strict=True)))
    residual = sympy.expand(
        (trial.diff(_X, 2) * _X**2 - 2 * (1 - cos(_X))).replace(sympy.sinc, lambda z: sin(z) / z)
    )
    solved = trial.subs(sympy.solve(sympy.Poly(residual, sin(_X), cos(_X), _X).coeffs(), weights))
    return solved - solved.replace(sympy.Ci, lambda z: sympy.EulerGamma + log(z)).subs(_X, 0)


def _over_band(weight: Expr) -> Expr:
    """The integral of weight times a spectrum of unit energy."""
    return sympy.integrate(weight / (2 * _DELTA), (_FREQUENCY, 1 - _DELTA, 1 + _DELTA))


@cache
def _moment(order: int) -> Expr:
    return sympy.factor(_over_band(_FREQUENCY**order))


@cache
def _autocorrelation() -> Expr:
    spread = sympy.expand(_over_band(cos(_FREQUENCY * _LAG)))
    return sympy.factor(spread.replace(sin, lambda angle: sympy.expand_trig(sin(angle))))
