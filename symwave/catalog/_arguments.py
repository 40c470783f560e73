"""Arguments that several topics share, and what follows from the role of a quantity."""

from dataclasses import replace
from functools import partial
from typing import Any

from ._records import Argument, Constraint, Quantity

X = Argument(
    name="x", meaning="crest height above the mean level, in units of sqrt(m0)", typical="3.5", span="-3:5"
)
P = Argument(name="p", meaning="probability", low=0, high=1, typical="0.05", span="0.01:0.99")
EPS = Argument(
    name="eps",
    meaning="spectral width: 0 is narrow (Rayleigh), 1 is broad (normal)",
    low=0,
    high=1,
    typical="0.5",
    span="0:1",
)
N = Argument(
    name="n",
    meaning="number of independent crests",
    low=1,
    high=10**300,
    fast_high=10**18,
    typical="1000",
    span="1:1e6",
)

RANK_WITHIN_N = Constraint("n must be at least the rank", lambda n, rank: n < rank)

# Kinds of argument.
positive = partial(Argument, low=0, open_low=True)
count = partial(Argument, low=1, integer=True)
moment_order = partial(Argument, meaning="order of the moment", integer=True, span="0:10")

# Probabilities and densities keep their relative accuracy down to here.
TAIL_FLOOR = 1e-300


def record(**facts: Any) -> Quantity:
    """A `Quantity` that has the tail's error floor if its role is that of a probability, density or rate."""
    quantity = Quantity(**facts)
    has_tail = quantity.role in ("pdf", "cdf", "sf", "rate")
    return replace(quantity, error_floor=TAIL_FLOOR) if has_tail else quantity
