"""Poisson events during a lifetime."""

from mpmath import mpf

from ..._base.numbers import Number
from .._driver import value_of


def encounter_probability(lifetime: Number, period: Number, *, digits: int = 30) -> mpf:
    """The probability that an event of this return period occurs during the lifetime."""
    return value_of("encounter_probability", lifetime, period, digits=digits)


def encounter_period(p: Number, lifetime: Number, *, digits: int = 30) -> mpf:
    """The return period of the event that occurs during the lifetime with probability p."""
    return value_of("encounter_period", p, lifetime, digits=digits)
