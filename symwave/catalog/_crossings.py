"""Level crossings, the maximum in a given duration, and corrections to the Rayleigh law."""

from dataclasses import replace

from ._arguments import EPS, TAIL_FLOOR, N, X
from ._records import Argument, Constraint, Quantity

_PAPER = "Battjes 1977"

_X = replace(X, low=0, span="0:6")
_EPS = replace(EPS, open_high=True)
_WAVES = replace(N, meaning="mean number of zero up-crossings: the duration over Tz", low=0, open_low=True)
_M0 = Argument(
    name="m0",
    meaning="variance of the surface",
    low=0,
    high=10**100,
    open_low=True,
    typical="2.5",
    span="0.1:10",
)

QUANTITIES = (
    Quantity(
        name="crossing_rate",
        summary="Mean number of up-crossings of the level h in unit time",
        arguments=(
            Argument(
                name="h", meaning="level above the mean, in the unit of sqrt(m0)", typical="3", span="-6:6"
            ),
            _M0,
            replace(
                _M0,
                name="m2",
                meaning="second moment of the spectrum, with frequency in Hz",
                typical="0.04",
                span="0.005:0.2",
            ),
        ),
        source=f"{_PAPER}, eq. 3.4",
        unit="1/s",
        error_floor=TAIL_FLOOR,
    ),
    *(
        Quantity(
            name=name,
            summary=f"Probability that the surface {event} x during n waves, with Poisson crossings",
            arguments=(_X, _WAVES),
            source=f"{_PAPER}, eqs. 3.10 and 3.38",
            kind="asymptotic",
            error_floor=TAIL_FLOOR,
        )
        for name, event in (("poisson_max_cdf", "stays below"), ("poisson_max_sf", "exceeds"))
    ),
    Quantity(
        name="bonneau_excess",
        summary="Bonneau's mean number of further up-crossings of x in a wave that exceeds x",
        arguments=(_X, _EPS),
        source=f"{_PAPER}, eq. 3.30, with eps outside the roots",
        kind="asymptotic",
        error_floor=TAIL_FLOOR,
    ),
    Quantity(
        name="bonneau_sf",
        summary="Bonneau's probability that the crest of a zero-crossing wave exceeds x",
        arguments=(_X, _EPS),
        source=f"{_PAPER}, eq. 3.29",
        kind="asymptotic",
        error_floor=TAIL_FLOOR,
    ),
    Quantity(
        name="jahns_wheeler_sf",
        summary="Jahns & Wheeler's probability that a maximum exceeds x in water of finite depth",
        arguments=(
            replace(X, low=3, span="3:6"),
            Argument(
                name="depth",
                meaning="depth in units of sqrt(m0): 10 or more in their data",
                low=1,
                typical="12",
                span="10:50",
            ),
            _EPS,
            Argument(
                name="b1",
                meaning="empirical coefficient: they found 4.0",
                low=0,
                high=10,
                typical="4",
                span="0:8",
            ),
            Argument(
                name="b2",
                meaning="empirical coefficient: they found 0.60",
                low=0,
                high=1,
                typical="0.6",
                span="0:0.9",
            ),
        ),
        constraints=(
            Constraint(
                "9 b1 b2^2 must be at most 32, or the law rises with x", lambda b1, b2: 9 * b1 * b2**2 > 32
            ),
        ),
        source=f"{_PAPER}, eq. 3.26, with the braces in the exponent",
        kind="empirical",
        error_floor=TAIL_FLOOR,
    ),
    Quantity(
        name="haring_sf",
        summary="Haring et al.'s probability that a wave, crest to trough, exceeds a height",
        arguments=(
            Argument(
                name="height",
                meaning="wave height, in units of sqrt(m0)",
                low=0,
                high=1000,
                typical="6",
                span="0:10",
            ),
            Argument(
                name="c1",
                meaning="empirical coefficient: Rayleigh has 1",
                low=0,
                high=10,
                open_low=True,
                typical="0.9",
                span="0.5:1.5",
            ),
            Argument(
                name="c2",
                meaning="empirical coefficient: Rayleigh has 0",
                low=-1,
                high=1,
                typical="0.05",
                span="0:0.2",
            ),
        ),
        constraints=(
            Constraint(
                "2 c1 + 3 c2 height must not be negative, or the law rises with the height",
                lambda height, c1, c2: 2 * c1 + 3 * c2 * height < 0,
            ),
        ),
        source=f"{_PAPER}, eq. 3.40",
        kind="empirical",
        error_floor=TAIL_FLOOR,
    ),
)
