"""The two definitions of a return value, and a year of seasons (Carter & Challenor 1981, 2.1 and eq. 7.4)."""

from collections.abc import Iterable
from functools import cache

import sympy
from sympy import Dummy, Expr, Lambda, exp, log, oo
from sympy.codegen.cfunctions import expm1

from ..._errors import DomainError, known_name
from ..._expr.functions import Root
from ...catalog import Argument
from .._inputs import Value, expression, positive, within
from .gumbel_fit import expressions
from .gumbel_order import maximum_shift, standard_cdf

_X = Dummy("x", real=True)

_PERIOD_OF_MAXIMA = Argument(name="period", meaning="years", low=1, open_low=True)
_CHANCE, _EVENTS, _PERIOD, _QUIET = (Dummy(name, positive=True) for name in ("q", "per_year", "period", "f"))


def return_rate_sf(period: Value, per_year: Value) -> Expr:
    """The probability that one event exceeds the value that is exceeded once in `period` years on average.

    This is the return value by rate, and the probability is ``1 / (period per_year)``.

    Parameters
    ----------
    period : number or Expr
        Return period in years, longer than the time between events.
    per_year : number or Expr
        Number of events in a year, above 0.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.return_rate_sf(50, per_year=2922)
    1/146100
    """
    chance = _by_rate().xreplace(
        {_PERIOD: positive(period, "period"), _EVENTS: positive(per_year, "per_year")}
    )
    if chance.is_number and (1 - chance).is_positive is False:
        raise DomainError("period must be longer than the time between events")
    return chance


def return_maxima_sf(period: Value, per_year: Value) -> Expr:
    """The probability that one event exceeds the value that is exceeded during one year in `period`.

    This is the return value by maxima. For independent events the probability is
    ``1 - (1 - 1 / period)^(1 / per_year)``.

    Parameters
    ----------
    period : number or Expr
        Return period in years, above 1.
    per_year : number or Expr
        Number of events in a year, above 0.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.return_maxima_sf(50, per_year=2922).evalf(6)
    6.91398e-6
    """
    quiet = 1 - 1 / within(_PERIOD_OF_MAXIMA, period)
    per_year = positive(per_year, "per_year")
    if quiet.is_number and per_year.is_number:
        # sympy would search for an exact root of that order, and the difference from 1 would cancel.
        exponent = sympy.expand_log(log(1 - _by_maxima())).xreplace({_QUIET: quiet, _EVENTS: per_year})
        return -expm1(exponent, evaluate=False)
    return _by_maxima().xreplace({_QUIET: quiet, _EVENTS: per_year})


def return_maxima_period(period: Value) -> Expr:
    """The return period by yearly maxima of a value whose return period by rate is given.

    With very many events a year it is ``1 / (1 - exp(-1 / period))``.

    Parameters
    ----------
    period : number or Expr
        Mean time between exceedances of the value, in years, above 0.

    Returns
    -------
    Expr
        The number of years for each one in which the value is exceeded.

    References
    ----------
    Carter & Challenor 1981, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.return_maxima_period(50).evalf(6)
    50.5017
    """
    return 1 / (1 - _quiet_year().xreplace({_PERIOD: positive(period, "period")}))


def return_gap(period: Value) -> Expr:
    """The return value by rate minus that by maxima, when the yearly maximum has a Gumbel law.

    It is ``ln(period) + ln(-ln(1 - 1 / period))``.

    Parameters
    ----------
    period : number or Expr
        Return period in years, above 1.

    Returns
    -------
    Expr
        The difference, in scales of that Gumbel law.

    References
    ----------
    Carter & Challenor 1981, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.return_gap(50).evalf(6)
    0.0100843
    """
    period = within(_PERIOD_OF_MAXIMA, period)
    by_rate = _gumbel_level(_quiet_year()).xreplace({_PERIOD: period})
    return by_rate - _gumbel_level(_QUIET).xreplace({_QUIET: 1 - 1 / period})


@cache
def _by_rate() -> Expr:
    (chance,) = sympy.solve(_PERIOD * _EVENTS * _CHANCE - 1, _CHANCE)
    return chance


@cache
def _by_maxima() -> Expr:
    below = Dummy(positive=True)
    (solution,) = sympy.solve(below**_EVENTS - _QUIET, below, check=False)
    return 1 - solution


@cache
def _quiet_year() -> Expr:
    """The chance that a year passes below the value by rate, as the number of events grows."""
    return exp(sympy.limit(_EVENTS * log(1 - _by_rate()), _EVENTS, oo))


@cache
def _gumbel_level(below: Expr) -> Expr:
    """The y at which exp(-exp(-y)) has this value."""
    rate, level = Dummy(positive=True), Dummy(real=True)
    (solution,) = sympy.solve(exp(-level) - rate, level, check=False)
    return sympy.expand_log(solution.subs(rate, -log(below)))


def seasonal_cdf(x: Value, locations: Iterable[Value], scales: Iterable[Value]) -> Expr:
    """The probability that no season's maximum exceeds x, for independent seasons with Gumbel laws.

    It is the product of ``exp(-exp(-(x - locations[i]) / scales[i]))``.

    Parameters
    ----------
    x : number or Expr
        A level, in the unit of the locations.
    locations : iterable
        Gumbel location of each season's maximum: real values, in any unit.
    scales : iterable
        Gumbel scale of each season's maximum, in the unit of the locations, above 0.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, eq. 7.4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.seasonal_cdf(12, locations=[8, 5], scales=[1.5, 1]).evalf(6)
    0.932025
    """
    x = expression(x, "x")
    return sympy.Mul(*(standard_cdf((x - a) / b) for a, b in _seasons(locations, scales)))


def seasonal_return_value(
    locations: Iterable[Value], scales: Iterable[Value], period: Value, *, definition: str = "maxima"
) -> Expr:
    """The return value of a year of independent seasons, each with a Gumbel law for its maximum.

    Parameters
    ----------
    locations : iterable
        Gumbel location of each season's maximum: real values, in any unit.
    scales : iterable
        Gumbel scale of each season's maximum, in the unit of the locations, above 0.
    period : number or Expr
        Return period in years: above 1 by maxima, and above 0 by rate.
    definition : {"maxima", "rate"}, default "maxima"
        By maxima, `seasonal_cdf` is ``1 - 1 / period`` at the value. By rate it is ``exp(-1 / period)``.

    Returns
    -------
    Expr
        The value, in the unit of the locations. It has a closed form if the scales are equal, and is
        otherwise a root.

    References
    ----------
    Carter & Challenor 1981, eq. 7.4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.seasonal_return_value(locations=[8, 5], scales=[1.5, 1], period=50).evalf(6)
    13.8634
    """
    seasons, period = _seasons(locations, scales), positive(period, "period")
    known_name("definition", definition, ("maxima", "rate"))
    if definition == "maxima" and (period - 1).is_positive is False:
        raise DomainError(f"period must be above 1, not {period}")
    rate = 1 / period if definition == "rate" else -log(1 - 1 / period)
    scale = seasons[0][1]
    if all(b == scale for _, b in seasons):
        # Each season is then a power of one law, and so is the year.
        return scale * (maximum_shift(sympy.Add(*(exp(a / scale) for a, _ in seasons))) - log(rate))
    rates = (-standard_cdf((_X - a) / b).exp for a, b in seasons)
    return Root(Lambda(_X, sympy.Add(*rates) - rate), -oo, oo)


def _seasons(locations: Iterable[Value], scales: Iterable[Value]) -> list[tuple[Expr, Expr]]:
    first, second = expressions(locations, "locations"), expressions(scales, "scales")
    if len(first) != len(second):
        raise DomainError(f"there are {len(first)} locations but {len(second)} scales")
    return [(a, positive(b, "scales")) for a, b in zip(first, second, strict=True)]
