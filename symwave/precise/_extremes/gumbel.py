"""The double-exponential (Gumbel) law."""

from flint import arb
from mpmath import mpf

from ..._numeric.balls import Balls
from ..._numeric.evaluator import evaluate
from ...symbolic._shared import limit_cumulant, moments_from_cumulants
from .._driver import method_for, narrowed


@method_for("gumbel_moment")
def _moment(s: int, digits: int) -> mpf:
    def enclose(aim: int) -> arb:
        cumulants = [evaluate(limit_cumulant(m + 1, 1, evaluate=False), {}, Balls()) for m in range(s)]
        return moments_from_cumulants(cumulants, arb(1))[-1]

    return narrowed(enclose, digits)
