"""Special functions that stay as they are written, and whose `evalf` tracks its error.

At a whole shape sympy expands an incomplete gamma function into a sum that cancels, and its `evalf` gives 0
for the logarithm of a number that is close enough to 1.
"""

from typing import Any

import sympy
from sympy import Expr

from ._functions import evaluate_to_bits


class _Kept:
    @classmethod
    def eval(cls, *arguments: Expr) -> None:
        return None

    def _eval_evalf(self, prec: int) -> Expr | None:
        return evaluate_to_bits(self, prec)


class lowergamma(_Kept, sympy.lowergamma):
    pass


class uppergamma(_Kept, sympy.uppergamma):
    pass


class log1p(_Kept, sympy.Function):
    """ln(1 + x)."""

    def _eval_rewrite_as_log(self, x: Expr, **hints: Any) -> Expr:
        return sympy.log(1 + x)
