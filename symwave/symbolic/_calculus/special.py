"""Special functions that stay as they are written, and whose `evalf` tracks its error.

At a whole shape sympy expands an incomplete gamma function into a sum that cancels, and its `evalf` gives 0
for the logarithm of a number that is close enough to 1, and noise after a long cancellation.
"""

from contextlib import suppress
from typing import Any

import sympy
from sympy import Dummy, Expr

from ..._errors import DomainError
from ..._expr.functions import Root, evaluate_to_bits
from ..._precision import working_digits
from .._functions import suits_evalf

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

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / (1 + self.args[0])

    def _eval_rewrite_as_log(self, x: Expr, **hints: Any) -> Expr:
        return sympy.log(1 + x)


class expm1(_Kept, sympy.Function):
    """exp(x) - 1."""

    def fdiff(self, argindex: int = 1) -> Expr:
        return sympy.exp(self.args[0])

    def _eval_rewrite_as_exp(self, x: Expr, **hints: Any) -> Expr:
        return sympy.exp(x) - 1


class power(_Kept, sympy.Function):
    """base^exponent. sympy stalls on simplifying a fraction raised to a long fraction."""

    is_real = True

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


def guarded(value: Expr) -> Expr:
    """The value, or `power(value, 1)` if it is a number that cancels, so that all of its `evalf` is ours."""
    if not value.is_number or value.is_Atom or value.has(Root) or not _cancels(value):
        return value
    # This cancellation can be longer than any working precision.
    for part in value.atoms(sympy.exp):
        if value == 1 - part:
            return -expm1(part.exp)
    return power(value, 1)


def _cancels(value: Expr) -> bool:
    from ..._numeric.balls import Balls
    from ..._numeric.evaluator import evaluate

    with working_digits(30), suppress(ArithmeticError):
        try:
            if not suits_evalf(value, 27):
                return True
            gaps = (evaluate(part.args[0] - 1, {}, Balls(30)) for part in value.atoms(sympy.log))
            return not all(abs(gap) > 0.001 for gap in gaps)
        except DomainError:
            # It holds a function that only sympy can evaluate.
            return False
    return True
