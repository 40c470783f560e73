"""The risk of meeting a rare event during a lifetime."""

from dataclasses import replace
from functools import partial

from ._arguments import TAIL_FLOOR, P, positive
from ._records import Quantity

_SOURCE = "Battjes 1977, eqs. 4.6 and 4.9"
_time = partial(positive, high=10**100)
_LIFETIME = _time(name="lifetime", meaning="time at risk, in any unit", typical="25", span="0:200")
_PERIOD = _time(
    name="period",
    meaning="return period: the mean time between events, in the lifetime's unit",
    typical="100",
    span="1:1e4",
)

QUANTITIES = (
    Quantity(
        name="encounter_probability",
        summary="Probability of at least one Poisson event during a lifetime",
        notes="The wait for the first event is exponential, and its mean is the return period.",
        arguments=(replace(_LIFETIME, open_low=False), _PERIOD),
        source=_SOURCE,
        error_floor=TAIL_FLOOR,
    ),
    Quantity(
        name="encounter_period",
        summary="Return period of the event that is met with probability p during a lifetime",
        notes="It is the mean of the exponential wait that has the lifetime as its p-quantile.",
        arguments=(replace(P, open_low=True, open_high=True, span="0.001:0.999"), _LIFETIME),
        unit="the lifetime's unit",
        source=_SOURCE,
    ),
)
