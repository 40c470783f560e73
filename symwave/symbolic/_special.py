"""Special functions that stay as they are written, and whose `evalf` tracks its error.

At a whole shape sympy expands an incomplete gamma function into a sum that cancels, and its `evalf` gives 0
for the logarithm of a number that is close enough to 1.
"""

from typing import Any

import sympy
from sympy import Dummy, Expr

from ._functions import evaluate_to_bits

_LONGEST_EXPONENT = 100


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


class power(_Kept, sympy.Function):
    """base^exponent. sympy stalls on simplifying a fraction raised to a long fraction."""

    def _eval_rewrite_as_Pow(self, base: Expr, exponent: Expr, **hints: Any) -> Expr:
        return base**exponent


def substituted(formula: Expr, values: dict[Dummy, Expr]) -> Expr:
    """The formula at these values, with such powers left as they are."""
    kept = {}
    for part in formula.atoms(sympy.Pow):
        exponent = part.exp.xreplace(values)
        if exponent.is_Rational and max(abs(exponent.p), exponent.q) > _LONGEST_EXPONENT:
            base = part.base.xreplace(values)
            if base.is_Rational and base != 1:
                kept[part] = power(base, exponent)
    return formula.xreplace(values | kept)
