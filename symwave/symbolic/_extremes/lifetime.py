"""Poisson events, and the risk of meeting one during a lifetime (Battjes 1977, section 4.3)."""

from functools import cache

import sympy
from sympy import Dummy, Expr, log

from .._held import defines

_MEAN, _LIFETIME, _PERIOD, _QUIET = (Dummy(name, positive=True) for name in ("m", "L", "T", "q"))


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
