"""Asymptotic series in theta = ln n for the highest crests of a narrow spectrum.

A crest is x = sqrt(2 theta) sqrt(1 + y / theta), and the law of y tends to a limit whose cumulants are
known. Each series is a list of polynomials, one for each power of 1 / theta.
"""

from fractions import Fraction
from functools import cache
from math import comb
from typing import Any

import sympy
from sympy import QQ, Dummy, Expr, S, binomial, exp, log, sqrt
from sympy.polys.ring_series import rs_log, rs_mul, rs_pow, rs_series_inversion

from ...catalog import Argument
from ...catalog._shared import RANK
from .._calculus.algebra import as_expression
from .._extremes.gumbel import limit_cumulant, limit_moments, moments_from_cumulants
from .._functions import theta
from .._inputs import Value, whole_number, within

MAX_ORDER = 40
_MAX_VARIANCE_ORDER = 30
_MAX_SHAPE_ORDER = 20

_POWER = Argument(name="r", meaning="order of the moment", low=-1000, high=1000)

Series = list[Any]


def highest_moment_series(r: Value, order: Value, rank: Value = 1) -> Expr:
    """The asymptotic series for a raw moment of the rank-th highest of n crests of a narrow spectrum.

    It is ``(2 theta)^(r/2)`` times the sum of ``binomial(r/2, s) A_s / theta^s``, where A_s is the s-th
    moment of the limiting law of ``x^2 / 2 - theta`` for the crest x.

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
    r = within(_POWER, r)
    moments = limit_moments(whole_number(order, "order", 0, MAX_ORDER), within(RANK, rank))
    terms = (
        sympy.expand_func(binomial(r / 2, s)) * as_expression(a) / theta**s for s, a in enumerate(moments)
    )
    return (2 * theta) ** (r / 2) * sympy.Add(*terms)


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
    moments = limit_moments(order + 2, within(RANK, rank))
    return [as_expression(4 * coefficient) for coefficient in _central_moment(2, moments)]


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


def highest_mode_series(order: Value) -> Expr:
    """The asymptotic series for the mode of the highest of n crests of a narrow spectrum.

    The leading term is ``sqrt(2 theta)``, and the first correction is of relative order theta^-2.

    Parameters
    ----------
    order : int
        Number of corrections to the leading term, from 0 to 40.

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
    order = whole_number(order, "order", 0, MAX_ORDER)
    ring, inverse = sympy.ring("inverse", QQ)
    size = order + 2
    numerator, denominator = (sympy.Poly(part, _INVERSE_SQUARE) for part in _mode_equation().as_numer_denom())
    y = ring.zero
    for _ in range(size):  # each pass makes one more coefficient right
        inverse_square = rs_mul(
            inverse / 2, rs_series_inversion(1 + y * inverse, inverse, size), inverse, size
        )
        top, bottom = (_substitute(part, inverse_square) for part in (numerator, denominator))
        y = rs_log(bottom / bottom.coeff(1), inverse, size) - rs_log(top / top.coeff(1), inverse, size)
    ratio = rs_pow(1 + y * inverse, S.Half, inverse, size)
    return sqrt(2 * theta) * ratio.as_expr(1 / theta)


_INVERSE_SQUARE = Dummy(positive=True)


@cache
def _mode_equation() -> Expr:
    """exp(-y) at the mode of the limiting law, in terms of 1 / x^2."""
    x, count = Dummy(positive=True), Dummy(positive=True)
    density = exp(-exp(theta - x**2 / 2)).diff(x)
    slope = sympy.expand_log(log(sympy.powsimp(density)), force=True).diff(x)
    (solution,) = sympy.solve(slope.subs(theta, log(count) + x**2 / 2), count, check=False)
    return sympy.cancel(solution.subs(x, 1 / sqrt(_INVERSE_SQUARE)))


def _substitute(polynomial: sympy.Poly, value: Any) -> Any:
    return sum((QQ.convert(a) * value**power for (power,), a in polynomial.terms()), value.ring.zero)


def _in_theta(coefficients: list[Expr]) -> Expr:
    return sympy.Add(*(coefficient / theta**power for power, coefficient in enumerate(coefficients)))


def _product(left: Series, right: Series) -> Series:
    return [sum(left[j] * right[k - j] for j in range(k + 1)) for k in range(len(left))]


def _power(series: Series, exponent: Fraction) -> Series:
    """A power of a series that starts with 1, from f (f^a)' = a f' f^a."""
    result = [series[0]]
    for k in range(1, len(series)):
        weights = (((exponent + 1) * j - k) / k for j in range(1, k + 1))
        result.append(
            sum(QQ(w.numerator, w.denominator) * series[j] * result[k - j] for j, w in enumerate(weights, 1))
        )
    return result


def _central_moment(power: int, moments: list[Any]) -> Series:
    """A central moment of sqrt(1 + y / theta), times theta^power, from the raw moments of y."""

    def raw(r: int) -> Series:
        return [QQ.convert(binomial(S(r) / 2, s)) * moment for s, moment in enumerate(moments)]

    # Horner's rule on the binomial expansion of (x - mean)^power.
    minus_mean, total = [-term for term in raw(1)], raw(0)
    for r in range(1, power + 1):
        total = [a + comb(power, r) * b for a, b in zip(_product(total, minus_mean), raw(r), strict=True)]
    return total[power:]


def _scaled(polynomial: Any, factor: Expr, values: list[Expr]) -> Expr:
    """factor times a polynomial at `values`, term by term."""
    power = cache(lambda index, exponent: values[index] ** exponent)
    terms = ((QQ.to_sympy(a), (power(i, k) for i, k in enumerate(ks) if k)) for ks, a in polynomial.terms())
    return sympy.Add(*(sympy.Mul(coefficient, factor, *powers) for coefficient, powers in terms))


def _standardised_moment(power: int, order: Value, rank: Value) -> Expr:
    order, rank = whole_number(order, "order", 0, _MAX_SHAPE_ORDER), within(RANK, rank)
    count = order + power
    # In units of its standard deviation y has variance 1, so no series needs a division.
    ring, *shapes = sympy.ring([Dummy() for _ in range(count)], QQ)
    moments = moments_from_cumulants([shapes[0], ring.one, *shapes[2:]], ring.one)
    top = [2**power * term for term in _central_moment(power, moments)]
    variance = [4 * term for term in _central_moment(2, moments[: order + 3])]
    series = _product(top, _power(variance, Fraction(-power, 2)))

    cumulants = [limit_cumulant(m, rank) for m in range(1, count + 1)]
    deviation = sqrt(cumulants[1])
    values = [cumulant / deviation**m for m, cumulant in enumerate(cumulants, 1)]
    return _in_theta([_scaled(term, deviation**k, values) for k, term in enumerate(series)])
