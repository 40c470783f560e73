"""One sea state: its highest wave in the units of Hs, and the Tucker-Draper estimate of Hs.

A wave is measured from crest to trough. As in a narrow spectrum, it is taken to be twice its crest.
"""

import sympy
from sympy import Dummy, Expr, Matrix, sqrt

from ..._errors import DomainError
from ...catalog._shared import N
from .._functions import theta
from .._held import held, written_as
from .._inputs import Value, expression, positive, whole_number, within
from .._public import (
    highest_cdf,
    highest_mean,
    highest_mode,
    highest_pdf,
    highest_ppf,
    highest_std,
)
from .series import MAX_ORDER, highest_mode_series, highest_moment_series


def sea_highest_cdf(h: Value, hs: Value, n: Value) -> Expr:
    """The probability that none of n waves of a sea state is higher than h.

    It is ``(1 - exp(-2 (h / hs)^2))^n`` for h > 0: as in a narrow spectrum, a wave is twice its crest.

    Parameters
    ----------
    h : number or Expr
        Wave height from crest to trough, in the unit of `hs`.
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0.
    n : number or Expr
        Number of waves, from 1 to 1e300.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, eq. 3.11.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.sea_highest_cdf(20, hs=10, n=1000).evalf(6)
    0.714967
    """
    return highest_cdf(expression(h, "h") / _wave_unit(hs), n)


def sea_highest_pdf(h: Value, hs: Value, n: Value) -> Expr:
    """The density of the height of the highest of n waves of a sea state.

    It is the derivative of `sea_highest_cdf` in h.

    Parameters
    ----------
    h : number or Expr
        Wave height from crest to trough, in the unit of `hs`.
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0.
    n : number or Expr
        Number of waves, from 1 to 1e300.

    Returns
    -------
    Expr
        A density, per unit of `hs`.

    References
    ----------
    The law is that of Carter & Challenor 1981, eq. 3.11.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.sea_highest_pdf(20, hs=10, n=1000).evalf(6)
    0.191940
    """
    return highest_pdf(expression(h, "h") / _wave_unit(hs), n) / _wave_unit(hs)


def sea_highest_ppf(p: Value, hs: Value, n: Value) -> Expr:
    """The height that the highest of n waves of a sea state stays below with probability p.

    It is ``hs sqrt(-ln(1 - p^(1/n)) / 2)``.

    Parameters
    ----------
    p : number or Expr
        A probability, from 0 to 1.
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0.
    n : number or Expr
        Number of waves, from 1 to 1e300.

    Returns
    -------
    Expr
        The height from crest to trough, in the unit of `hs`.

    References
    ----------
    Carter & Challenor 1981, eq. 3.13.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.sea_highest_ppf(0.5, hs=10, n=1000).evalf(6)
    19.0717
    """
    return _wave_unit(hs) * highest_ppf(p, n)


def sea_highest_mean(hs: Value, n: Value) -> Expr:
    """The mean height of the highest of n waves of a sea state.

    It is ``hs highest_mean(n) / 2``: as in a narrow spectrum, a wave is twice its crest.

    Parameters
    ----------
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0.
    n : number or Expr
        Number of waves, from 1 to 1e300.

    Returns
    -------
    Expr
        The mean height from crest to trough, in the unit of `hs`.

    References
    ----------
    The law is that of Carter & Challenor 1981, eq. 3.11.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.sea_highest_mean(hs=10, n=1000).evalf(6)
    19.2795
    """
    return _wave_unit(hs) * highest_mean(n)


def sea_highest_std(hs: Value, n: Value) -> Expr:
    """The standard deviation of the height of the highest of n waves of a sea state.

    It is ``hs highest_std(n) / 2``: as in a narrow spectrum, a wave is twice its crest.

    Parameters
    ----------
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0.
    n : number or Expr
        Number of waves, from 1 to 1e300.

    Returns
    -------
    Expr
        The standard deviation, in the unit of `hs`.

    References
    ----------
    The law is that of Carter & Challenor 1981, eq. 3.11.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.sea_highest_std(hs=10, n=1000).evalf(6)
    1.60431
    """
    return _wave_unit(hs) * highest_std(n)


def sea_highest_mode(hs: Value, n: Value) -> Expr:
    """The most likely height of the highest of n waves of a sea state.

    It is ``hs highest_mode(n) / 2``: as in a narrow spectrum, a wave is twice its crest.

    Parameters
    ----------
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0.
    n : number or Expr
        Number of waves, from 1 to 1e300.

    Returns
    -------
    Expr
        The height from crest to trough, in the unit of `hs`.

    References
    ----------
    The law is that of Carter & Challenor 1981, eq. 3.11.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.sea_highest_mode(hs=10, n=1000).evalf(6)
    18.6842
    """
    return _wave_unit(hs) * highest_mode(n)


def sea_mean_minus_mode_series(order: Value) -> Expr:
    """The asymptotic series for the mean minus the mode of the highest of n waves of a sea state.

    Parameters
    ----------
    order : int
        Number of corrections to the leading term, from 0 to 39.

    Returns
    -------
    Expr
        The difference over Hs, as an expression in ``symbolic.theta``, which is ln(n).

    References
    ----------
    Carter & Challenor 1981, eq. 3.17, with the first exponent corrected to -1/2.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.sea_mean_minus_mode_series(0)
    sqrt(2)*EulerGamma/(4*sqrt(theta))
    """
    order = whole_number(order, "order", 0, MAX_ORDER - 1)
    # The leading terms cancel. The mode has no term in 1 / theta, so it reaches that power one order sooner.
    mean = highest_moment_series(1, order + 1) / sqrt(2 * theta)
    mode = highest_mode_series(order) / sqrt(2 * theta)
    powers = sympy.collect(mean - mode, theta, evaluate=False)
    terms = (coefficient * (power * theta) for power, coefficient in powers.items())
    return _wave_unit(1) * sqrt(2 / theta) * sympy.Add(*terms)


def tucker_draper_hs(a: Value, b: Value, c: Value, d: Value, n: Value) -> Expr:
    """The Tucker-Draper estimate of Hs, from the two highest crests and the two deepest troughs of a record.

    It is ``(a + c) / M1 + (b + d) / M2``, where M1 and M2 are the means of the highest and the second highest
    of n Rayleigh crests, in units of sqrt(m0).

    Parameters
    ----------
    a : number or Expr
        Height of the highest crest above the mean level, in any unit of length, at least `b`.
    b : number or Expr
        Height of the second highest crest, above 0.
    c : number or Expr
        Depth of the deepest trough below the mean level, at least `d`.
    d : number or Expr
        Depth of the second deepest trough, above 0.
    n : number or Expr
        Number of waves in the record, from 2 to 1e300.

    Returns
    -------
    Expr
        The significant wave height, in the unit of `a`.

    References
    ----------
    Carter & Challenor 1981, eq. 3.5.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.tucker_draper_hs(3.2, 2.9, 3.0, 2.7, n=100).evalf(6)
    3.88211
    """
    first, second = (held("highest_mean", within(N, n), 0, rank) for rank in (1, 2))
    a, b, c, d = (positive(value, name) for value, name in zip((a, b, c, d), "abcd", strict=True))
    if (b - a).is_positive or (d - c).is_positive:
        raise DomainError("a must be at least b, and c at least d: the highest of each comes first")
    return (_matching_hs((a + c) / 2, first) + _matching_hs((b + d) / 2, second)) / 2


@written_as("tucker_draper_error")
def _tucker_draper_error(n: Expr) -> Expr:
    """It is written in the means, deviations and covariance of the two highest crests."""
    extremes = [Dummy(positive=True) for _ in range(4)]
    a, b, c, d = (crest_unit(1) * extreme for extreme in extremes)
    weights = Matrix([tucker_draper_hs(a, b, c, d, n)]).jacobian(extremes)
    first, second = (held("highest_std", n, 0, rank) ** 2 for rank in (1, 2))
    one_side = Matrix([[first, held("highest_cov", n)], [held("highest_cov", n), second]])
    return sqrt(sympy.factor_terms(sympy.expand((weights * sympy.diag(one_side, one_side) * weights.T)[0])))


def crest_unit(hs: Value) -> Expr:
    """sqrt(m0), the unit of the crest laws. Hs is defined as four of it."""
    return positive(hs, "hs") / 4


def _wave_unit(hs: Value) -> Expr:
    return 2 * crest_unit(hs)


def _matching_hs(observed: Expr, mean: Expr) -> Expr:
    """The Hs at which a crest of this mean, in units of sqrt(m0), is expected to be as high as observed."""
    return observed / (crest_unit(1) * mean)
