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
from ...catalog._shared import N
from .._calculus.algebra import tidy
from .._calculus.gaussian import collect, integrate
from .._inputs import Value, expression, nonnegative, whole_number, within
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
    """The probability that a crest exceeds a high level x, given that a correlated crest does.

    The given crest is Rayleigh, and the other is normal about rho times it, with variance 1 - rho^2. The
    result is ``(1 + rho) normal_cdf(-x sqrt((1 - rho) / (1 + rho)))``.

    Parameters
    ----------
    x : number or Expr
        The level, in units of sqrt(m0). The formula is meant for x well above 0, which is not checked.
    rho : number or Expr
        Correlation of the two crests, from 0 to 1.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Cartwright 1958, eq. 28.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.joint_exceedance_ratio(4, rho=0.8).evalf(6)
    0.164180
    """
    return _joint_ratio().xreplace({_X: expression(x, "x"), _CORRELATION: within(_RHO, rho)})


def correlation_loss(n: Value, correlations: Sequence[Value], *, ordered_gaps: bool = True) -> Expr:
    """The share alpha by which correlation lowers the count of waves: n count as n (1 - alpha).

    It is ``beta - gamma exp(-beta)``. Here beta is the sum of `joint_exceedance_ratio` at the level sqrt(2 ln
    n) over the correlations, and gamma is the like sum for triples of crests.

    Parameters
    ----------
    n : number or Expr
        Number of crests, from 1 to 1e300.
    correlations : sequence
        The correlations of crests that are 1, 2, ... apart, each from 0 to 1.
    ordered_gaps : bool, default True
        Triples of crests are counted by their two gaps, in either order. With False each pair of gaps counts
        once, which comes nearer to Table 2 of the source.

    Returns
    -------
    Expr
        alpha, which has no unit.

    References
    ----------
    Cartwright 1958, eq. 29.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.correlation_loss(1000, [0.8, 0.4]).evalf(6)
    0.170269
    """
    pairs, triples = _clusters(sqrt(2 * log(within(N, n))), correlations, ordered_gaps)
    return pairs - triples * exp(-pairs)


def correlated_highest_cdf(
    x: Value, n: Value, correlations: Sequence[Value], *, ordered_gaps: bool = True
) -> Expr:
    """Cartwright's approximate law of the highest of n Rayleigh crests that are m-dependent.

    It is ``exp(-xi (1 - beta + gamma exp(-xi beta)))``, where xi crests are expected above x. beta is the sum
    of `joint_exceedance_ratio` at x over the correlations, and gamma the like sum for triples of crests.

    Parameters
    ----------
    x : number or Expr
        The level, in units of sqrt(m0), at least 0. The law needs beta to be small there. Numbers are
        refused at which the formula cannot be the law: where beta is 1 or more, where it falls as x rises,
        or where it exceeds exp(-xi / (m + 1)), the bound that the independent crests m + 1 apart set.
    n : number or Expr
        Number of crests, from 1 to 1e300. The law is a limit for large n.
    correlations : sequence
        The m correlations of crests that are 1, 2, ..., m apart, each from 0 to 1.
    ordered_gaps : bool, default True
        Triples of crests are counted by their two gaps, in either order. With False each pair of gaps counts
        once.

    Returns
    -------
    Expr
        The probability that no crest exceeds x.

    References
    ----------
    Cartwright 1958, eqs. 26 and 28.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.correlated_highest_cdf(4, 1000, [0.8, 0.4]).evalf(6)
    0.750130
    """
    level, correlations = {_X: nonnegative(x, "x")}, list(correlations)
    expected, (pairs, triples) = within(N, n) * crest_sf(_X, 0), _clusters(_X, correlations, ordered_gaps)
    share = 1 - pairs + triples * exp(-expected * pairs)
    # The approximation has broken down if either is below 0. The second is the slope of ln cdf, over xi.
    margins = (share - Rational(1, len(correlations) + 1), _X * share - share.diff(_X))
    beta, *margins_here = (part.xreplace(level) for part in (pairs, *margins))
    if (beta.is_number and beta.evalf() >= 1) or any(m.is_number and m.evalf() < 0 for m in margins_here):
        raise DomainError(f"the law needs clusters to be rare, but beta is {beta.evalf(3)} at this level")
    return exp(-expected * share).xreplace(level)


def _clusters(x: Expr, correlations: Sequence[Value], ordered_gaps: bool) -> tuple[Expr, Expr]:
    """The numbers of pairs and of triples of near crests above x, for each crest above it."""
    ratios = [joint_exceedance_ratio(x, rho) for rho in correlations]
    pairs = sympy.Add(*ratios)
    return pairs, pairs**2 if ordered_gaps else (pairs**2 + sympy.Add(*(ratio**2 for ratio in ratios))) / 2


def effective_count(n: Value, correlations: Sequence[Value], *, ordered_gaps: bool = True) -> Expr:
    """The number of independent waves that n correlated ones stand for.

    It is ``n (1 - alpha)``, with alpha from `correlation_loss`.

    Parameters
    ----------
    n : number or Expr
        Number of crests, from 1 to 1e300.
    correlations : sequence
        The correlations of crests that are 1, 2, ... apart, each from 0 to 1.
    ordered_gaps : bool, default True
        Triples of crests are counted by their two gaps, in either order. With False each pair of gaps counts
        once, which comes nearer to Table 2 of the source.

    Returns
    -------
    Expr
        A number of waves.

    References
    ----------
    Cartwright 1958, eq. 29.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.effective_count(1000, [0.8, 0.4]).evalf(6)
    829.731
    """
    return within(N, n) * (1 - correlation_loss(n, correlations, ordered_gaps=ordered_gaps))


def exceedance_sum(r: Value, n: Value, runs: Sequence[Value]) -> Expr:
    """The sum, over all sets of r of n waves, of the chance that each wave of the set exceeds a level.

    Only neighbours are correlated. The alternating sum of these over r is the cdf of the highest wave.

    Parameters
    ----------
    r : int
        Size of the sets, from 0 to the smaller of n and the length of `runs`.
    n : int
        Number of waves, from 1 to 200.
    runs : sequence
        ``runs[k - 1]`` is the probability that k waves in a row all exceed the level.

    Returns
    -------
    Expr
        A sum of probabilities, as a polynomial in `runs`.

    References
    ----------
    Cartwright 1958, eq. 23.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> symbolic.exceedance_sum(2, n=5, runs=sympy.symbols("q1 q2"))
    6*q1**2 + 4*q2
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
    """The spectral width eps of a spectrum that is flat over one band.

    It is ``delta sqrt((60 + 4 delta^2) / (45 + 90 delta^2 + 9 delta^4))``.

    Parameters
    ----------
    delta : number or Expr
        Half the width of the band over its mean frequency, from 0 to 1.

    Returns
    -------
    Expr
        eps, which is 2/3 for the widest band.

    References
    ----------
    Cartwright 1958, section 4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.flat_band_width(0.5).evalf(6)
    0.473348
    """
    width = width_from_moments(*(_moment(order) for order in (0, 2, 4)))
    return tidy(width).xreplace({_DELTA: within(_HALF_WIDTH, delta)})


def flat_band_autocorrelation(tau: Value, delta: Value) -> Expr:
    """The autocorrelation of a surface whose spectrum is flat over one band.

    It is ``cos(tau) sin(delta tau) / (delta tau)``.

    Parameters
    ----------
    tau : number or Expr
        The lag times the mean angular frequency, in radians. At 0 the formula gives `nan`.
    delta : number or Expr
        Half the width of the band over its mean frequency, above 0 and at most 1. The band has angular
        frequencies from 1 - delta to 1 + delta.

    Returns
    -------
    Expr
        A correlation.

    References
    ----------
    Cartwright 1958, section 4.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> symbolic.flat_band_autocorrelation(2 * sympy.pi, delta=0.25).evalf(6)
    0.636620
    """
    return _autocorrelation().xreplace({_LAG: expression(tau, "tau"), _DELTA: _half_width(delta)})


def flat_band_correlations(delta: Value) -> list[Expr]:
    """The correlations of crests 1, 2, ... apart, for a spectrum that is flat over one band.

    They are the successive maxima of `flat_band_autocorrelation`, up to the first zero of its envelope.

    Parameters
    ----------
    delta : number
        Half the width of the band over its mean frequency, a rational number from 1/200 to 1.

    Returns
    -------
    list of Expr
        The correlations, as `correlation_loss` takes them. Each holds a root. The list is empty from delta =
        2/3 on.

    References
    ----------
    Cartwright 1958, section 4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> [rho.evalf(4) for rho in symbolic.flat_band_correlations(0.2)]
    [0.7601, 0.2474]
    """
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
    """The mean time that n crests take, for a spectrum that is flat over one band.

    It is ``2 pi n sqrt(m2 / m4)``.

    Parameters
    ----------
    n : number or Expr
        Number of crests, from 1 to 1e300.
    delta : number or Expr
        Half the width of the band over its mean frequency, from 0 to 1.

    Returns
    -------
    Expr
        The time, multiplied by the mean angular frequency of the band.

    References
    ----------
    Cartwright 1958, section 4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.flat_band_duration(100, delta=0.5).evalf(6)
    531.757
    """
    period = tidy(1 / maxima_rate(_moment(2), _moment(4)))
    return within(N, n) * period.xreplace({_DELTA: within(_HALF_WIDTH, delta)})


def flat_band_mean_square_variance(duration: Value, delta: Value) -> Expr:
    """The exact relative variance of the mean square over a given time, for a flat band of frequencies.

    It is the mean, over pairs of frequencies, of a squared sinc at their difference and at their sum. Over a
    band, such a mean is a second difference of the kernel's second integral.

    Parameters
    ----------
    duration : number or Expr
        The time, multiplied by the mean angular frequency of the band. It must be above 0, which is not
        checked.
    delta : number or Expr
        Half the width of the band over its mean frequency, above 0 and below 1. At 1 the formula gives `nan`.

    Returns
    -------
    Expr
        The variance of the mean square, over m0^2.

    References
    ----------
    Rice 1945; Cartwright 1958, section 4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.flat_band_mean_square_variance(100, delta=0.5).evalf(6)
    0.0604165
    """
    duration, delta = expression(duration, "duration"), _half_width(delta)

    def twice_integrated(frequency: Expr) -> Expr:
        return _twice_integrated_sinc().xreplace({_X: frequency * duration}) / duration**2

    sums = twice_integrated(2 + 2 * delta) - 2 * twice_integrated(S(2)) + twice_integrated(2 - 2 * delta)
    return (2 * twice_integrated(2 * delta) + sums) / (2 * delta) ** 2


def flat_band_rms_error(n: Value, delta: Value) -> Expr:
    """The relative standard error of the r.m.s. value over n crests, for a flat band and large n delta.

    The mean square over a time T has relative variance 2 pi / T times the integral of the squared spectrum,
    and a square root halves a small relative error. That gives ``sqrt(pi / (delta T)) / 2``, with T from
    `flat_band_duration`.

    Parameters
    ----------
    n : number or Expr
        Number of crests, from 1 to 1e300.
    delta : number or Expr
        Half the width of the band over its mean frequency, above 0 and at most 1.

    Returns
    -------
    Expr
        The standard error, over sqrt(m0).

    References
    ----------
    Rice 1945; Cartwright 1958, section 4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.flat_band_rms_error(100, delta=0.5).evalf(6)
    0.0543505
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
