"""The double-exponential (Gumbel) law."""

from mpmath import mpf

from .._numeric.evaluator import evaluate
from .._numeric.floats import Floats
from ..catalog._numbers import Number
from ..symbolic._gumbel import limit_cumulant, moments_from_cumulants
from ._driver import checked, confirmed, method_for


def gumbel_moment(s: Number, *, digits: int = 30) -> mpf:
    """A_s, the s-th raw moment of the standard Gumbel law."""
    return checked("gumbel_moment", s, digits=digits)


@method_for("gumbel_moment")
def _moment(s: int, digits: int) -> mpf:
    cumulants = [limit_cumulant(order, 1) for order in range(1, s + 1)]

    def compute() -> mpf:
        return moments_from_cumulants([evaluate(cumulant, {}, Floats()) for cumulant in cumulants], mpf(1))[
            -1
        ]

    return confirmed(compute, digits)
