"""Poisson events during a lifetime."""

from numpy.typing import ArrayLike

from ..._arrays.checks import Result
from .._broadcast import broadcast
from .._generated import lifetime as forms


def encounter_probability(lifetime: ArrayLike, period: ArrayLike) -> Result:
    """The probability that an event of this return period occurs during the lifetime."""
    return broadcast("encounter_probability", forms.encounter_probability, lifetime, period)


def encounter_period(p: ArrayLike, lifetime: ArrayLike) -> Result:
    """The return period of the event that occurs during the lifetime with probability p."""
    return broadcast("encounter_period", forms.encounter_period, p, lifetime)
