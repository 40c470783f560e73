"""The double-exponential (Gumbel) law."""

from ._arguments import TAIL_FLOOR
from ._records import Argument, Constraint, Quantity

_COUNT = Argument(
    name="n", meaning="number of values", low=1, high=100_000, integer=True, typical="20", span="1:100"
)
_RANK = Argument(
    name="rank",
    meaning="1 is the largest, n the smallest",
    low=1,
    high=100_000,
    integer=True,
    typical="2",
    span="1:20",
)
_ENOUGH_VALUES = Constraint("n must be at least the rank", lambda n, rank: n < rank)

QUANTITIES = (
    Quantity(
        name="gumbel_moment",
        summary="A_s, the raw moment of the standard Gumbel law",
        arguments=(
            Argument(
                name="s",
                meaning="order of the moment",
                low=0,
                high=1000,
                integer=True,
                fast_high=170,
                typical="4",
                span="0:10",
            ),
        ),
        source="Cartwright 1958, appendix 2",
    ),
    Quantity(
        name="gumbel_order_mean",
        summary="Mean of the rank-th largest of n standard Gumbel values",
        arguments=(_COUNT, _RANK),
        constraints=(_ENOUGH_VALUES,),
        source="Carter & Challenor 1981, appendix A2.4",
    ),
    Quantity(
        name="gumbel_plotting_position",
        summary="Gumbel cdf at that mean: the unbiased plotting position",
        arguments=(_COUNT, _RANK),
        constraints=(_ENOUGH_VALUES,),
        source="Carter & Challenor 1981, appendix A2.4",
        error_floor=TAIL_FLOOR,
    ),
)
