"""The two definitions of a return value (Carter & Challenor 1981, section 2.1), and the gap between them."""

from functools import cache

import sympy
from sympy import Dummy, Expr, exp, log, oo
from sympy.codegen.cfunctions import expm1

from ..._errors import DomainError
from ...catalog import Argument
from .._inputs import Value, positive, within

_PERIOD_OF_MAXIMA = Argument(name="period", meaning="years", low=1, open_low=True)
_CHANCE, _EVENTS, _PERIOD, _QUIET = (Dummy(name, positive=True) for name in ("q", "per_year", "period", "f"))


def return_rate_sf(period: Value, per_year: Value) -> Expr:
    """The chance that an event exceeds the value that is exceeded once in `period` years, on average."""
    chance = _by_rate().xreplace(
        {_PERIOD: positive(period, "period"), _EVENTS: positive(per_year, "per_year")}
    )
    if chance.is_number and (1 - chance).is_positive is False:
        raise DomainError("period must be longer than the time between events")
    return chance


def return_maxima_sf(period: Value, per_year: Value) -> Expr:
    """The same chance, for the value that independent events exceed during one year in `period`."""
    quiet = 1 - 1 / within(_PERIOD_OF_MAXIMA, period)
    per_year = positive(per_year, "per_year")
    if quiet.is_number and per_year.is_number:
        # sympy would search for an exact root of that order, and the difference from 1 would cancel.
        exponent = sympy.expand_log(log(1 - _by_maxima())).xreplace({_QUIET: quiet, _EVENTS: per_year})
        return -expm1(exponent, evaluate=False)
    return _by_maxima().xreplace({_QUIET: quiet, _EVENTS: per_year})


def return_maxima_period(period: Value) -> Expr:
    """The period by maxima of the value with this period by rate, when there are very many events a year."""
    return 1 / (1 - _quiet_year().xreplace({_PERIOD: positive(period, "period")}))


def return_gap(period: Value) -> Expr:
    """The value by rate minus the value by maxima, in scales of the Gumbel law of the yearly maximum."""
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
