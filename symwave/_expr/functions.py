"""Functions that sympy lacks, or rewrites into forms that cancel."""

from typing import Any

import sympy
from sympy import Expr, Lambda, S, Symbol, erfc, exp, pi, sqrt


def normal_pdf(z: Expr) -> Expr:
    """The standard normal density."""
    return exp(-(z**2) / S(2)) / sqrt(2 * pi)


def parts_of_type(expression: Expr, kind: type | tuple[type, ...]) -> set[Any]:
    """`expression.atoms(kind)`, visiting a repeated part only once."""
    seen, waiting = {expression}, [expression]
    while waiting:
        new = set(waiting.pop().args) - seen
        seen |= new
        waiting += new
    return {part for part in seen if isinstance(part, kind)}


def evaluate_to_bits(expression: Expr, bits: int) -> Expr | None:
    """What `evalf` should give for a node of ours. sympy's own `evalf` can be silently wrong."""
    from ..precise._shared import settle

    if expression.free_symbols:
        return None
    return sympy.Float(settle(expression, {}, bits * 31 // 100 + 2), precision=bits)


class normal_cdf(sympy.Function):
    """The cdf of the standard normal law, as a sympy function.

    It is ``erfc(-z / sqrt(2)) / 2``, which ``rewrite(erfc)`` gives. It is a function of its own because sympy
    would turn ``erfc(-z)`` into ``2 - erfc(z)``, which loses the tail.

    Parameters
    ----------
    z : number or Expr
        A real value, in standard deviations from the mean. It may be infinite.

    Returns
    -------
    Expr
        The probability of a value below z.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.normal_cdf(-10).evalf(6)
    7.61985e-24
    """

    is_extended_real = True

    @classmethod
    def eval(cls, z: Expr) -> Expr | None:
        return {S.NegativeInfinity: S.Zero, S.Zero: S.Half, S.Infinity: S.One}.get(z)

    def fdiff(self, argindex: int = 1) -> Expr:
        return normal_pdf(self.args[0])

    def _eval_evalf(self, prec: int) -> Expr | None:
        return evaluate_to_bits(self, prec)

    def _eval_rewrite_as_erfc(self, z: Expr, **hints: Any) -> Expr:
        return erfc(-z / sqrt(2)) / 2

    def _eval_rewrite_as_erf(self, z: Expr, **hints: Any) -> Expr:
        return (1 + sympy.erf(z / sqrt(2))) / 2

    def _eval_rewrite_as_tractable(self, z: Expr, **hints: Any) -> Expr:
        return self.rewrite(erfc).rewrite("tractable", **hints)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        power = f"^{{{exp}}}" if exp else ""
        return rf"\Phi{power}\left({printer._print(self.args[0])}\right)"

    def _pretty(self, printer: Any) -> Any:
        return printer._print(sympy.Function("Phi")(self.args[0]))

    def _mpmathcode(self, printer: Any) -> str:
        return f"{printer._module_format('mpmath.ncdf')}({printer._print(self.args[0])})"

    def _numpycode(self, printer: Any) -> str:
        return f"{printer._module_format('scipy.special.ndtr')}({printer._print(self.args[0])})"

    def _pythoncode(self, printer: Any) -> str:
        return f"({printer._print(erfc(-self.args[0] / sqrt(2), evaluate=False))}/2)"


class SafeIntegral(sympy.Integral):
    """An integral whose `evalf` is ours. sympy's misses a narrow peak, and warns of nothing."""

    def _eval_evalf(self, prec: int) -> Expr | None:
        return evaluate_to_bits(self, prec)


class Root(Expr):
    """`Root(Lambda(v, f), low, high)`: the one v between low and high at which f changes sign."""

    is_commutative = True
    is_extended_real = True

    def __new__(cls, function: Lambda, low: Expr, high: Expr) -> "Root":
        if function is S.IdentityFunction:  # which has no variable and body to unpack
            function = Lambda(function.variables[0], 2 * function.expr)
        return Expr.__new__(cls, function, S(low), S(high))

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        (variable,), body = self.args[0].args
        return (-body.diff(symbol) / body.diff(variable)).subs(variable, self)

    def _eval_evalf(self, prec: int) -> Expr | None:
        return evaluate_to_bits(self, prec)

    def _latex(self, printer: Any) -> str:
        (variable,), body = self.args[0].args
        return rf"\left[{printer._print(variable)} : {printer._print(body)} = 0\right]"
