"""Level crossings, the maximum in a given duration, and corrections to the Rayleigh law."""

from dataclasses import replace
from functools import partial
from typing import Any

from ._arguments import EPS, TAIL_FLOOR, N, X, positive, record
from ._records import Argument, Constraint, Quantity

_PAPER = "Battjes 1977"

_X = replace(X, low=0, span="0:6")
_EPS = replace(EPS, open_high=True)
_WAVES = replace(N, meaning="mean number of zero up-crossings: the duration over Tz", low=0, open_low=True)
_LEVEL = Argument(name="h", meaning="level above the mean, in the unit of sqrt(m0)", typical="3", span="-6:6")
_HEIGHT = Argument(
    name="height", meaning="wave height, in units of sqrt(m0)", low=0, high=1000, typical="6", span="0:10"
)


def _moment(name: str, meaning: str, typical: str, span: str) -> Argument:
    return positive(name=name, meaning=meaning, high=10**100, typical=typical, span=span)


def _coefficient(name: str, known: str, **facts: Any) -> Argument:
    return Argument(name=name, meaning=f"empirical coefficient: {known}", **facts)


_bonneau = partial(Quantity, arguments=(_X, _EPS), kind="asymptotic", error_floor=TAIL_FLOOR)

QUANTITIES = (
    record(
        name="crossing_rate",
        summary="Mean number of up-crossings of the level h in unit time",
        notes=(
            "It is Rice's integral: the density of the surface at h, times the mean positive part of "
            "the surface's rate of rise."
        ),
        arguments=(
            _LEVEL,
            _moment("m0", "variance of the surface, in the square of any unit of length", "2.5", "0.1:10"),
            _moment("m2", "second moment of the spectrum, in the unit of m0 times Hz^2", "0.04", "0.005:0.2"),
        ),
        source=f"{_PAPER}, eq. 3.4",
        unit="1/s",
    ),
    *(
        record(
            name=name,
            summary=f"Probability that the surface {event} x during n waves, with Poisson crossings",
            notes="The up-crossings of x in n times the mean zero-crossing period Tz are taken as a Poisson "
            "count, which is 0 if the surface stays below x.",
            arguments=(_X, _WAVES),
            source=f"{_PAPER}, eqs. 3.10 and 3.38",
            kind="asymptotic",
        )
        for name, event in (("poisson_max_cdf", "stays below"), ("poisson_max_sf", "exceeds"))
    ),
    _bonneau(
        name="bonneau_excess",
        summary="Bonneau's mean number of further up-crossings of x in a wave that exceeds x",
        formula="((1 + c)*exp(-x^2/2)/2 - crest_sf(x, eps))/c; c = sqrt(1 - eps^2)",
        notes=(
            "This is Bonneau's delta: a wave that exceeds x crosses it upwards 1 + delta times on "
            "average. It is a model. The report does not state Bonneau's own assumption, so one that "
            "gives his form stands in."
        ),
        source=f"{_PAPER}, eq. 3.30, with eps outside the roots",
    ),
    _bonneau(
        name="bonneau_sf",
        summary="Bonneau's probability that the crest of a zero-crossing wave exceeds x",
        formula="exp(-x^2/2)/(1 + bonneau_excess(x, eps))",
        notes=(
            "The crest is the highest point of the wave. The numerator is the mean number of "
            "up-crossings of x for each wave."
        ),
        source=f"{_PAPER}, eqs. 3.28 and 3.29",
    ),
    record(
        name="jahns_wheeler_sf",
        summary="Jahns & Wheeler's probability that a maximum exceeds x in water of finite depth",
        formula="sqrt(1 - eps^2)*exp(-x^2/2*(1 - b1*x/depth*(b2 - x/depth)))",
        arguments=(
            replace(X, low=3, span="3:6"),
            Argument(
                name="depth",
                meaning="water depth, in units of sqrt(m0): 10 or more in Jahns & Wheeler's data",
                low=1,
                typical="12",
                span="10:50",
            ),
            _EPS,
            _coefficient("b1", "Jahns & Wheeler found 4.0", low=0, high=10, typical="4", span="0:8"),
            _coefficient("b2", "Jahns & Wheeler found 0.60", low=0, high=1, typical="0.6", span="0:0.9"),
        ),
        constraints=(
            Constraint(
                "9 b1 b2^2 must be at most 32, or the law rises with x", lambda b1, b2: 9 * b1 * b2**2 > 32
            ),
        ),
        source=f"{_PAPER}, eq. 3.26, with the braces in the exponent",
        kind="empirical",
    ),
    record(
        name="haring_sf",
        summary="Haring et al.'s probability that a wave, crest to trough, exceeds a height",
        arguments=(
            _HEIGHT,
            _coefficient(
                "c1", "the Rayleigh law has 1", low=0, high=10, open_low=True, typical="0.9", span="0.5:1.5"
            ),
            _coefficient("c2", "the Rayleigh law has 0", low=-1, high=1, typical="0.05", span="0:0.2"),
        ),
        constraints=(
            Constraint(
                "2 c1 + 3 c2 height must not be negative, or the law rises with the height",
                lambda height, c1, c2: 2 * c1 + 3 * c2 * height < 0,
            ),
        ),
        source=f"{_PAPER}, eq. 3.40",
        kind="empirical",
    ),
)
