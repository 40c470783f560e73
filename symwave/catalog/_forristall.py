"""What Forristall's two laws of second-order crests share: sf = exp(-(x / (4 alpha))^beta), as Hs is 4."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ._arguments import X
from ._law import Law
from ._records import Argument

# No sea is steeper than one regular wave can be, which is about 1/7.
STEEPNESS = Argument(
    name="steepness",
    meaning="2 pi Hs / (g T1^2), for the mean period T1 = m0 / m1",
    low=0,
    high=Fraction(3, 20),
    typical="0.045",
    span="0:0.1",
)
# The short-crested beta turns back at 0.93, so that further on a shallower sea would have a thinner tail.
URSELL = Argument(
    name="ursell",
    meaning="Ursell number Hs / (k1^2 depth^3), for the wave number k1 at T1: 0 is deep water",
    low=0,
    high=1,
    typical="0.25",
    span="0:1",
)


def crest_law(name: str, of: str, alpha: Callable, beta: Callable, known: Mapping[str, str]) -> Law:
    """`alpha` and `beta` take the maker of exact numbers, the steepness and the Ursell number."""

    def level(m: Any, w: Any, *sea: Any) -> Any:
        return 4 * alpha(m.number, *sea) * w ** (1 / beta(m.number, *sea))

    def hazard(m: Any, x: Any, *sea: Any) -> Any:
        # Two powers, as a quotient of a subnormal x would lose the digits of the density.
        return x ** beta(m.number, *sea) / (4 * alpha(m.number, *sea)) ** beta(m.number, *sea)

    return Law(
        name=name,
        of=of,
        variable=replace(X, span="0:6"),
        shapes=(STEEPNESS, URSELL),
        source="Forristall 2000, as public codes have it",
        kind="empirical",
        level=level,
        hazard=hazard,
        known=known,
    )
