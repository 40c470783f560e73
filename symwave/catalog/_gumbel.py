"""The double-exponential (Gumbel) law."""

from ._arguments import TAIL_FLOOR
from ._records import Argument, Constraint, Quantity

_COUNT = Argument(
    name="n", meaning="number of values", low=1, high=100_000, integer=True, typical="20", span="1:100"
)
_RANK = Argument(
    name="rank",
    meaning="place among the values: 1 is the largest, n the smallest",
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
        formula="Integral((-log(w))^s*exp(-w), (w, 0, oo))",
        notes="It is the s-th derivative of Gamma(1 - t) at t = 0. Past s = 170 it overflows float64.",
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
        formula=("rank*binomial(n, rank)*Integral(-log(-log(u))*u^(n - rank)*(1 - u)^(rank - 1), (u, 0, 1))"),
        arguments=(_COUNT, _RANK),
        constraints=(_ENOUGH_VALUES,),
        source="Carter & Challenor 1981, appendix A2.4",
    ),
    Quantity(
        name="gumbel_plotting_position",
        summary="Unbiased Gumbel plotting position of the rank-th largest of n values",
        formula="exp(-exp(-gumbel_order_mean(n, rank)))",
        notes="It is the Gumbel cdf at the mean of that value.",
        arguments=(_COUNT, _RANK),
        constraints=(_ENOUGH_VALUES,),
        source="Carter & Challenor 1981, appendix A2.4",
        error_floor=TAIL_FLOOR,
    ),
)
