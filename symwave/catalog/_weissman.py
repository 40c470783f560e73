"""The pivots behind the confidence limits of Weissman's estimators."""

from math import inf

from ._arguments import P, count, positive, record
from ._records import Argument

_SOURCE = "Challenor 1982, appendix I"
_PIVOT = (
    "W_k = (x_k - return value) / B*, and the return value is A + B ln(period). Here x_k is the k-th largest "
    "value of the record, A and B are the location and scale of the Gumbel law of its maximum, and B* is "
    "Weissman's unbiased estimate of B."
)

K = count(name="k", meaning="number of largest values used", low=2, high=1000, typical="10", span="2:30")
PERIOD = positive(
    name="period",
    meaning="return period, in record lengths; 1 gives the location's pivot U_k",
    high=10**18,
    default=1,
    span="1:1000",
)

QUANTITIES = (
    record(
        name="weissman_pivot_cdf",
        summary="Probability that Weissman's pivot W_k is at most w",
        shares=("probabilities", "k", "period"),
        largest=inf,
        formula=(
            "Integral(t^(k - 2)*exp(-t)/Gamma(k - 1)*fewer, (t, 0, oo)); fewer = Sum(exp(j*y - "
            "exp(y))/factorial(j), (j, 0, k - 1)); y = -t*w/(k - 1) - log(period)"
        ),
        notes=_PIVOT,
        arguments=(Argument(name="w", meaning="value of the pivot", typical="-1.5", span="-8:0"), K, PERIOD),
        source=_SOURCE,
    ),
    record(
        name="weissman_pivot_ppf",
        summary="Value that Weissman's pivot W_k stays below with probability p",
        shares=("quantiles", "k", "period"),
        notes=f"{_PIVOT} The value is infinite at p = 0 and 1; one that overflows in `fast` raises "
        "`PrecisionError`.",
        arguments=(P, K, PERIOD),
        source=_SOURCE,
    ),
)
