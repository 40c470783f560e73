"""The rank-th highest of n independent crests."""

from dataclasses import replace
from functools import partial

from . import _arguments
from ._arguments import RANK_WITHIN_N, N, count, moment_order
from ._law import law_record
from ._records import Constraint, Quantity

_PAPER = "Cartwright 1958"

EPS = replace(_arguments.EPS, default=0)
RANK = count(
    name="rank",
    meaning="place among the crests: 1 is the highest, 2 the next",
    high=100,
    default=1,
    span="1:10",
)
_LAW = (N, EPS, RANK)
_ranked = partial(Quantity, arguments=_LAW, constraints=(RANK_WITHIN_N,), unit="sqrt(m0)")
_moment = partial(_ranked, shares=("moments", "eps", "rank"))
_law = partial(
    law_record,
    of="the rank-th highest of n crests",
    shapes=_LAW,
    constraints=(RANK_WITHIN_N,),
    source=f"{_PAPER}, eq. 1",
)

QUANTITIES = (
    _law(
        "highest_pdf",
        formula="rank*binomial(n, rank)*q^(rank - 1)*(1 - q)^(n - rank)*crest_pdf(x, eps); "
        "q = crest_sf(x, eps)",
    ),
    _law(
        "highest_cdf",
        formula="Sum(binomial(n, j)*q^j*(1 - q)^(n - j), (j, 0, rank - 1)); q = crest_sf(x, eps)",
        notes="It is the probability that fewer than `rank` of the n crests exceed x.",
    ),
    _law("highest_sf", formula="1 - highest_cdf(x, n, eps, rank)"),
    _law("highest_ppf", source=f"{_PAPER}, figure 2"),
    _law("highest_isf", source=f"{_PAPER}, figure 2"),
    _moment(
        name="highest_moment",
        summary="Raw moment of the rank-th highest of n crests",
        formula="Integral(x^r*highest_pdf(x, n, eps, rank), (x, -oo, oo))",
        arguments=(moment_order(name="r", low=-20, high=50, typical="2"), *_LAW),
        constraints=(
            RANK_WITHIN_N,
            Constraint("r may be negative only at eps = 0", lambda r, eps: (r < 0) & (eps > 0)),
            Constraint("r must be at least -2 (n - rank) - 1", lambda r, n, rank: r < -2 * (n - rank) - 1),
        ),
        source=f"{_PAPER}, eq. 3",
        unit="sqrt(m0)^r",
        along=("n",),
    ),
    _moment(
        name="highest_mean",
        summary="Mean of the rank-th highest of n crests",
        formula="Integral(x*highest_pdf(x, n, eps, rank), (x, -oo, oo))",
        source=f"{_PAPER}, eq. 2",
    ),
    _moment(
        name="highest_std",
        summary="Standard deviation of the rank-th highest of n crests",
        formula="sqrt(highest_moment(2, n, eps, rank) - highest_mean(n, eps, rank)^2)",
        source=f"{_PAPER}, section 2",
    ),
    _ranked(
        name="highest_mode",
        summary="Most likely value of the rank-th highest of n crests",
        formula="the x at which highest_pdf(x, n, eps, rank) is largest",
        notes="The density is log-concave, so it has one peak.",
        source=f"{_PAPER}, section 4",
    ),
    Quantity(
        name="highest_cov",
        summary="Covariance of two ranks among n crests",
        slow=True,
        formula="E[X*Y] - highest_mean(n, eps, rank1)*highest_mean(n, eps, rank2)",
        notes=(
            "X and Y are the heights of the crests of those two ranks. For equal ranks it is the variance."
        ),
        arguments=(
            N,
            EPS,
            replace(RANK, name="rank1", high=20),
            replace(RANK, name="rank2", high=20, default=2),
        ),
        constraints=(
            Constraint("n must be at least both ranks", lambda n, rank1, rank2: (n < rank1) | (n < rank2)),
        ),
        source=f"{_PAPER}, section 3 (the ranks); their joint law is derived here",
        max_digits=100,
        unit="m0",
    ),
)
