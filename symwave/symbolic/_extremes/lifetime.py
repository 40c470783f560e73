"""Poisson events, and the risk of meeting one during a lifetime (Battjes 1977, section 4.3)."""

from functools import cache

import sympy
from sympy import Dummy, Expr, log

from .._held import closed_form, defines
from .._inputs import Value

_MEAN, _LIFETIME, _PERIOD, _QUIET = (Dummy(name, positive=True) for name in ("m", "L", "T", "q"))


def encounter_probability(lifetime: Value, period: Value) -> Expr:
    """The probability that an event of this return period occurs during the lifetime (eq. 4.9)."""
    return closed_form("encounter_probability", lifetime, period)


def encounter_period(p: Value, lifetime: Value) -> Expr:
    """The return period of the event that occurs during the lifetime with probability p."""
    return closed_form("encounter_period", p, lifetime)


def none_occur(mean: Expr) -> Expr:
    """The probability of no event, when many independent chances give this mean number."""
    return _poisson_limit().xreplace({_MEAN: mean})


@defines("encounter_probability")
def _met(lifetime: Expr, period: Expr) -> Expr:
    return 1 - none_occur(lifetime / period)


@defines("encounter_period")
def _period(p: Expr, lifetime: Expr) -> Expr:
    return _solved_period().xreplace({_QUIET: 1 - p, _LIFETIME: lifetime})


@cache
def _poisson_limit() -> Expr:
    # There are 1 / share chances. The limit of the logarithm as share falls to 0 is a derivative.
    share = Dummy()
    return sympy.exp(log(1 - _MEAN * share).diff(share).subs(share, 0))


@cache
def _solved_period() -> Expr:
    (period,) = sympy.solve(log(none_occur(_LIFETIME / _PERIOD)) - log(_QUIET), _PERIOD, check=False)
    return period
