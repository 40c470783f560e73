"""The pivots behind the confidence limits of Weissman's estimators."""

from ._arguments import TAIL_FLOOR, P
from ._records import Argument, Quantity

_SOURCE = "Challenor 1982, appendix I"

K = Argument(
    name="k",
    meaning="number of largest values used",
    low=2,
    high=1000,
    integer=True,
    typical="10",
    span="2:30",
)
PERIOD = Argument(
    name="period",
    meaning="return period, in record lengths; 1 gives U_k",
    low=0,
    open_low=True,
    high=10**18,
    default=1,
    span="1:1000",
)

QUANTITIES = (
    Quantity(
        name="weissman_pivot_cdf",
        summary="Probability that W_k = (x_k - return value) / B* is at most w",
        arguments=(Argument(name="w", meaning="value of the pivot", typical="-1.5", span="-8:0"), K, PERIOD),
        source=_SOURCE,
        error_floor=TAIL_FLOOR,
    ),
    Quantity(
        name="weissman_pivot_ppf",
        summary="Value that W_k stays below with probability p",
        arguments=(P, K, PERIOD),
        source=_SOURCE,
    ),
)
