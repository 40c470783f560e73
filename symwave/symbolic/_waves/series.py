"""Asymptotic series in theta = ln n for the highest crests of a narrow spectrum.

They are the general series of `level_series`, at the level L of Rayleigh's law.
"""

from functools import cache

import sympy
from sympy import Dummy, Expr, S, exp, log

from ...catalog import Argument
from ...catalog._shared import RANK
from .._extremes import level_series
from .._functions import theta
from .._inputs import Value, whole_number, within
from . import crests

MAX_ORDER = 40
_MAX_VARIANCE_ORDER = 30
_MAX_SHAPE_ORDER = 20

POWER = Argument(name="r", meaning="order of the moment", low=-1000, high=1000)


def highest_moment_series(r: Value, order: Value, rank: Value = 1) -> Expr:
    """The asymptotic series for a raw moment of the rank-th highest of n crests of a narrow spectrum.

    It is the sum of ``A_s / s!`` times the s-th derivative of ``(2 theta)^(r/2)``, where A_s is the s-th
    moment of the limiting law of ``x^2 / 2 - theta`` for the crest x. `symwave.law` gives it for any law.

    Parameters
    ----------
    r : number or Expr
        Order of the moment, any real number from -1000 to 1000.
    order : int
        Number of corrections to the leading term, from 0 to 40.
    rank : number or Expr, default 1
        1 for the highest crest, 2 for the second highest, and so on up to 100.

    Returns
    -------
    Expr
        The moment in units of sqrt(m0)^r, as an expression in ``symbolic.theta``, which is ln(n).

    References
    ----------
    Cartwright 1958, eq. 12.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.highest_moment_series(2, order=1)
    2*theta*(1 + EulerGamma/theta)
    """
    r, order = within(POWER, r), whole_number(order, "order", 0, MAX_ORDER)
    return level_series.moment_series(_level(), r, order, within(RANK, rank))


def highest_variance_series(order: Value, rank: Value = 1) -> Expr:
    """The asymptotic series for the variance of the rank-th highest of n crests of a narrow spectrum.

    It is ``(B_0 + B_1 / theta + ...) / (2 theta)``, with the B from `highest_variance_coefficients`.

    Parameters
    ----------
    order : int
        Number of corrections to the leading term, from 0 to 30.
    rank : number or Expr, default 1
        1 for the highest crest, 2 for the second highest, and so on up to 100.

    Returns
    -------
    Expr
        The variance in units of m0, as an expression in ``symbolic.theta``, which is ln(n).

    References
    ----------
    Cartwright 1958, eq. 14.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.highest_variance_series(0)
    pi**2/(12*theta)
    """
    return _in_theta(highest_variance_coefficients(order, rank)) / (2 * theta)


def highest_variance_coefficients(order: Value, rank: Value = 1) -> list[Expr]:
    """The coefficients of the series for the variance of the rank-th highest of n Rayleigh crests.

    In units of m0 the variance is ``(B_0 + B_1 / theta + ...) / (2 theta)``, with theta = ln(n).

    Parameters
    ----------
    order : int
        Index of the last coefficient, from 0 to 30.
    rank : number or Expr, default 1
        1 for the highest crest, 2 for the second highest, and so on up to 100.

    Returns
    -------
    list of Expr
        B_0 to B_order, which have no unit.

    References
    ----------
    Cartwright 1958, eq. 14.

    Examples
    --------
    >>> from symwave import symbolic
    >>> [b.evalf(6) for b in symbolic.highest_variance_coefficients(1)]
    [1.64493, -2.15154]
    """
    order = whole_number(order, "order", 0, _MAX_VARIANCE_ORDER)
    return level_series.variance_terms(_taylor(order), within(RANK, rank))


def highest_skewness_series(order: Value, rank: Value = 1) -> Expr:
    """The asymptotic series for the skewness of the rank-th highest of n crests of a narrow spectrum.

    In central moments it is ``m3 / m2^(3/2)``. Order 0 is the limit, whose square is the source's beta_1.

    Parameters
    ----------
    order : int
        Number of corrections to the limit, from 0 to 20.
    rank : number or Expr, default 1
        1 for the highest crest, 2 for the second highest, and so on up to 100.

    Returns
    -------
    Expr
        The skewness, as an expression in ``symbolic.theta``, which is ln(n).

    References
    ----------
    Cartwright 1958, eq. 15.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.highest_skewness_series(0).evalf(6)
    1.13955
    """
    return _standardised_moment(3, order, rank)


def highest_kurtosis_series(order: Value, rank: Value = 1) -> Expr:
    """The asymptotic series for the kurtosis of the rank-th highest of n crests of a narrow spectrum.

    In central moments it is ``m4 / m2^2``. Order 0 is the limit, which is the source's beta_2.

    Parameters
    ----------
    order : int
        Number of corrections to the limit, from 0 to 20.
    rank : number or Expr, default 1
        1 for the highest crest, 2 for the second highest, and so on up to 100.

    Returns
    -------
    Expr
        The kurtosis, as an expression in ``symbolic.theta``, which is ln(n).

    References
    ----------
    Cartwright 1958, eq. 15.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.highest_kurtosis_series(0)
    27/5
    """
    return _standardised_moment(4, order, rank)


def highest_mode_series(order: Value, rank: Value = 1) -> Expr:
    """The asymptotic series for the mode of the rank-th highest of n crests of a narrow spectrum.

    The leading term is ``sqrt(2 (theta - ln(rank)))``, and the first correction is of relative order
    theta^-2.

    Parameters
    ----------
    order : int
        Number of corrections to the leading term, from 0 to 40.
    rank : number or Expr, default 1
        1 for the highest crest, 2 for the second highest, and so on up to 100.

    Returns
    -------
    Expr
        The mode in units of sqrt(m0), as an expression in ``symbolic.theta``, which is ln(n).

    References
    ----------
    Carter & Challenor 1981, eq. 3.16 and appendix D, has the first correction.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.highest_mode_series(1)
    sqrt(2)*sqrt(theta)*(1 + 1/(4*theta**2))
    """
    order, rank = whole_number(order, "order", 0, MAX_ORDER), within(RANK, rank)
    steps = level_series.mode_terms(_taylor(order), rank)
    growth = _level().diff(theta) / _level()
    ratio = 1 + sympy.Add(*(step * growth / theta**power for power, step in enumerate(steps)))
    return (_level() * ratio).xreplace({theta: theta - log(rank)})


@cache
def _level() -> Expr:
    """The crest that is exceeded with probability exp(-theta)."""
    x = Dummy(positive=True)
    (level,) = sympy.solve(sympy.expand_log(log(crests.above(x, S.Zero) / exp(-theta))), x)
    return level


def _taylor(order: int) -> list[Expr]:
    """Each of the ratios is a power of theta, by its order, times this number."""
    ratios = level_series.taylor_ratios(level_series.derivatives(_level(), order + 1))
    return [ratio * theta**power for power, ratio in enumerate(ratios)]


def _in_theta(coefficients: list[Expr]) -> Expr:
    return sympy.Add(*(coefficient / theta**power for power, coefficient in enumerate(coefficients)))


def _standardised_moment(power: int, order: Value, rank: Value) -> Expr:
    order, rank = whole_number(order, "order", 0, _MAX_SHAPE_ORDER), within(RANK, rank)
    return _in_theta(level_series.shape_terms(power, _taylor(order), rank))
