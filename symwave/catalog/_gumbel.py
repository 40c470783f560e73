"""The double-exponential (Gumbel) law."""

from functools import partial

from ._arguments import RANK_WITHIN_N, TAIL_FLOOR, count, moment_order
from ._records import Quantity

_count = partial(count, high=100_000)
_N = _count(name="n", meaning="number of values", typical="20", span="1:100")
_RANK = _count(
    name="rank", meaning="place among the values: 1 is the largest, n the smallest", typical="2", span="1:20"
)
_ranked = partial(
    Quantity,
    arguments=(_N, _RANK),
    constraints=(RANK_WITHIN_N,),
    source="Carter & Challenor 1981, appendix A2.4",
)

QUANTITIES = (
    Quantity(
        name="gumbel_moment",
        summary="A_s, the raw moment of the standard Gumbel law",
        formula="Integral((-log(w))^s*exp(-w), (w, 0, oo))",
        notes="It is the s-th derivative of Gamma(1 - t) at t = 0. Past s = 170 it overflows float64.",
        arguments=(moment_order(name="s", low=0, high=1000, fast_high=170, typical="4"),),
        source="Cartwright 1958, appendix 2",
    ),
    _ranked(
        name="gumbel_order_mean",
        summary="Mean of the rank-th largest of n standard Gumbel values",
        formula=("rank*binomial(n, rank)*Integral(-log(-log(u))*u^(n - rank)*(1 - u)^(rank - 1), (u, 0, 1))"),
    ),
    _ranked(
        name="gumbel_plotting_position",
        summary="Unbiased Gumbel plotting position of the rank-th largest of n values",
        formula="exp(-exp(-gumbel_order_mean(n, rank)))",
        notes="It is the Gumbel cdf at the mean of that value.",
        error_floor=TAIL_FLOOR,
    ),
)
