"""Tayfun's law of second-order crests: x = a + mu a^2 / 2, where a = sqrt(2 w) is a Rayleigh amplitude."""

from dataclasses import replace

from .._arguments import X
from .._law import Law
from .._records import Argument

_MU = Argument(
    name="mu",
    meaning="steepness k sqrt(m0), for the mean wave number k: 0 gives Rayleigh's law",
    low=0,
    high=1,
    typical="0.06",
    span="0:0.15",
)

LAW = Law(
    name="tayfun",
    of="a second-order crest",
    variable=replace(X, span="0:6"),
    shapes=(_MU,),
    source="Tayfun 1980",
    kind="asymptotic",
    level=lambda m, w, mu: m.sqrt(2 * w) + mu * w,
    # The usual (sqrt(1 + 2 mu x) - 1)^2 / (2 mu^2) cancels where mu x is small.
    hazard=lambda m, x, mu: 2 * (x / (1 + m.sqrt(1 + 2 * mu * x))) ** 2,
    # The amplitude 4 gives a crest of 4 + 0.1 * 16 / 2, and is exceeded with probability exp(-8).
    known={"x": "4.8", "mu": "0.1", "sf": "3.354626279025e-4"},
)
