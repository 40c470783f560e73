"""The rank-th highest of n independent crests."""

from dataclasses import replace

from . import _arguments
from ._arguments import TAIL_FLOOR, N, P, X
from ._records import Argument, Constraint, Quantity

_PAPER = "Cartwright 1958"

EPS = replace(_arguments.EPS, default=0)
RANK = Argument(
    name="rank", meaning="1 is the highest, 2 the next", low=1, high=100, integer=True, default=1, span="1:10"
)
_ORDER = Argument(
    name="r", meaning="order of the moment", low=-20, high=50, integer=True, typical="2", span="0:10"
)
_ENOUGH_CRESTS = Constraint("n must be at least the rank", lambda n, rank: n < rank)


def _ranked(
    name: str,
    summary: str,
    first: tuple[Argument, ...],
    source: str,
    floor: float = 1.0,
    unit: str = "sqrt(m0)",
) -> Quantity:
    return Quantity(
        name=name,
        summary=summary,
        arguments=(*first, N, EPS, RANK),
        constraints=(_ENOUGH_CRESTS,),
        source=f"{_PAPER}, {source}",
        error_floor=floor,
        unit=unit,
    )


QUANTITIES = (
    _ranked(
        "highest_pdf", "Density of the rank-th highest of n crests", (X,), "eq. 1", TAIL_FLOOR, "1/sqrt(m0)"
    ),
    _ranked(
        "highest_cdf", "Probability that the rank-th highest is at most x", (X,), "eq. 1", TAIL_FLOOR, ""
    ),
    _ranked("highest_sf", "Probability that the rank-th highest exceeds x", (X,), "eq. 1", TAIL_FLOOR, ""),
    _ranked(
        "highest_ppf", "Height that the rank-th highest stays below with probability p", (P,), "figure 2"
    ),
    _ranked("highest_isf", "Height that the rank-th highest exceeds with probability p", (P,), "figure 2"),
    Quantity(
        name="highest_moment",
        summary="Raw moment of the rank-th highest of n crests",
        arguments=(_ORDER, N, EPS, RANK),
        constraints=(
            _ENOUGH_CRESTS,
            Constraint("r may be negative only at eps = 0", lambda r, eps: (r < 0) & (eps > 0)),
            Constraint("r must be at least -2 (n - rank) - 1", lambda r, n, rank: r < -2 * (n - rank) - 1),
        ),
        source=f"{_PAPER}, eq. 3",
        unit="sqrt(m0)^r",
        along=("n",),
    ),
    _ranked("highest_mean", "Mean of the rank-th highest of n crests", (), "eq. 2"),
    _ranked("highest_std", "Standard deviation of the rank-th highest of n crests", (), "section 2"),
    _ranked("highest_mode", "Most likely value of the rank-th highest of n crests", (), "section 4"),
    Quantity(
        name="highest_cov",
        summary="Covariance of two ranks among n crests",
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
