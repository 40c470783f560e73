"""The differences from 1 that have a function of their own, in which nothing cancels."""

import sympy
from sympy import Add, Expr, Mul, S
from sympy.codegen.cfunctions import expm1, log1p

from .._expr.functions import normal_cdf
from .._language.building import as_written

_COMPLEMENTS = {
    sympy.exp: lambda u: _minus(as_written(expm1, u)),
    sympy.erf: lambda u: as_written(sympy.erfc, u),
    normal_cdf: lambda u: as_written(normal_cdf, _minus(u)),
}


def without_cancellation(node: Expr) -> Expr:
    """log(1 + u), 1 - exp(u), 1 - erf(u) and the like, at the top of the tree. Any other is left as it is."""
    if isinstance(node, sympy.log) and (rest := _beside(node.args[0], 1)) is not None:
        return as_written(log1p, rest)
    for one in (1, -1):
        if (other := _beside(node, one)) is not None:
            sign, call = signed(other)
            if sign == -one and call.func in _COMPLEMENTS:
                found = _COMPLEMENTS[call.func](*call.args)
                return found if one > 0 else _minus(found)
    return node


def rearranged(node: Expr) -> Expr:
    """The same all through, and with (1 + u)^n as exp(n log1p(u)). That has no value where u is -1."""
    if not (node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, sympy.log | sympy.exp)):
        return node
    if node.is_Pow and (rest := _beside(node.base, 1)) is not None:
        exponent = as_written(Mul, rearranged(node.exp), as_written(log1p, rearranged(rest)))
        return as_written(sympy.exp, exponent)
    if isinstance(node, sympy.log) and (rest := _beside(node.args[0], 1)) is not None:
        if signed(rest)[1].func in (sympy.erf, normal_cdf):
            return as_written(sympy.log, without_cancellation(node.args[0]))
        return as_written(log1p, rearranged(rest))
    return without_cancellation(as_written(node.func, *map(rearranged, node.args)))


def signed(node: Expr) -> tuple[int, Expr]:
    """A term's leading minus sign, and the rest."""
    if node.is_Rational and node < 0:
        return -1, -node
    if node.is_Mul and node.args[0] == -1 and len(node.args) == 2:
        return -1, node.args[1]
    return 1, node


def _minus(node: Expr) -> Expr:
    sign, rest = signed(node)
    return rest if sign < 0 else as_written(Mul, S.NegativeOne, node)


def _beside(node: Expr, one: int) -> Expr | None:
    """The u of `one` + u."""
    if isinstance(node, Add) and len(node.args) == 2 and one in node.args:
        return node.args[node.args[0] == one]
    return None
