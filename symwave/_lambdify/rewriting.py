"""The same value by another formula: one that has a float64 route, or one that does not cancel.

Each rule looks at one node and builds the new one as it is written, so that sympy cannot undo it.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import Any

import sympy
from sympy import Add, Basic, Expr, Function, Mul, Pow, S
from sympy.polys.appellseqs import bernoulli_poly

from .. import catalog, symbolic
from .._expr.quantities import Held

_LARGEST_PLAIN_POWER = 16
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
_OTHER_TAIL = {"cdf": "sf", "sf": "cdf"}


def _call(name: str, *arguments: Expr) -> Expr:
    return Function(name)(*arguments)


def _times(*factors: Any) -> Expr:
    return Mul(*map(S, factors), evaluate=False)


def _plus(*terms: Any) -> Expr:
    return Add(*map(S, terms), evaluate=False)


def _one_over(value: Expr) -> Expr:
    return Pow(value, -1, evaluate=False)


def _of_low_order(kind: str) -> Callable[[Expr, Expr], Expr | None]:
    """scipy's routines for the orders 0 and 1 are ten times quicker."""
    return lambda order, x: _call(f"{kind}{order}", x) if order.is_Integer and order in (0, 1) else None


def _bernoulli(degree: Expr, x: Expr = S.One) -> Expr | None:
    if not (degree.is_Integer and 0 <= degree <= 40):
        return None
    coefficients = bernoulli_poly(degree, polys=True).all_coeffs()
    return reduce(lambda total, coefficient: _plus(_times(total, x), coefficient), coefficients)


_IN_OTHER_WORDS: dict[str, Callable[..., Expr | None]] = {
    **{name: lambda x, other=other: _one_over(_call(other, x)) for name, other in _RECIPROCALS.items()},
    **{f"bessel{kind}": _of_low_order(kind) for kind in "jyik"},
    "bernoulli": _bernoulli,
    "factorial": lambda x: _call("gamma", _plus(x, 1)),
    "harmonic": lambda n, order=1: _plus(_call("digamma", _plus(n, 1)), S.EulerGamma) if order == 1 else None,
    "polygamma": lambda order, x: _call("digamma", x) if order == 0 else None,
    "RisingFactorial": lambda x, n: _call("rf", x, n),
}


def in_other_words(node: Basic) -> Expr | None:
    rule = _IN_OTHER_WORDS.get(type(node).__name__)
    return rule(*node.args) if rule else None


def uncancelled(node: Basic, by_logarithms: bool) -> Expr | None:
    """A sum, logarithm or power without its cancellation, or None if no rule applies.

    `by_logarithms` takes (1 + z)^y through log1p(z). That is right for a small z, but has no value where
    1 + z is negative, and is worse where that is small.
    """
    if node.is_Add:
        return _paired(node, by_logarithms)
    if not by_logarithms:
        return None
    if isinstance(node, sympy.log) and (excess := _over_one(node.args[0])) is not None:
        return _call("log1p", excess)
    if node.is_Pow and _over_one(node.base) is not None:
        is_small = node.exp.is_number and abs(node.exp) <= _LARGEST_PLAIN_POWER
        return None if is_small else _call("exp", _logarithm_of(node))
    return None


def _flat(kind: Any, node: Any) -> Iterator[Expr]:
    if isinstance(node, kind):
        for part in node.args:
            yield from _flat(kind, part)
    else:
        yield node


def _over_one(node: Expr) -> Expr | None:
    """z, if the node is 1 + z: plainly, or as a cdf is 1 less its other tail."""
    terms = list(_flat(Add, node))
    if len(terms) > 1 and S.One in terms:
        terms.remove(S.One)
        return _plus(*terms)
    is_share = isinstance(node, Held) or type(node).__name__ in ("normal_cdf", "erf", "tanh")
    return _from_one(node, 1, by_logarithms=False) if is_share else None


def _logarithm_of(power: Expr) -> Expr:
    return _times(power.exp, sympy.log(power.base, evaluate=False))


def _from_one(node: Expr, one: int, by_logarithms: bool) -> Expr | None:
    """node - one, where `one` is 1, -1 or 2, if that has a form of its own."""
    name, x = type(node).__name__, node.args[0] if node.args else node
    if name == "erf" and one != 2:
        return _times(-one, _call("erfc", _times(one, x)))
    if name == "tanh" and one != 2:
        return _times(-2 * one, _one_over(_plus(1, _call("exp", _times(2 * one, x)))))
    if name == "erfc" and one != -1:
        return _times(-1, _call("erf", x) if one == 1 else _call("erfc", _times(-1, x)))
    if one != 1:
        return None
    if name == "exp":
        return _call("expm1", x)
    if name == "normal_cdf":
        return _times(-1, _call(name, _times(-1, x)))
    if name in ("cos", "cosh"):
        half = _call("sin" if name == "cos" else "sinh", _times(S.Half, x))
        return _times(-2 if name == "cos" else 2, Pow(half, 2, evaluate=False))
    if isinstance(node, Held):
        quantity = catalog.lookup(name)
        other = f"{quantity.law}_{_OTHER_TAIL.get(quantity.role)}"
        return _times(-1, symbolic.held(other, *node.args)) if other in catalog.QUANTITIES else None
    if by_logarithms and node.is_Pow and (_over_one(node.base) is not None or not node.exp.is_Integer):
        return _call("expm1", _logarithm_of(node))
    return None


def _paired(total: Expr, by_logarithms: bool) -> Expr | None:
    """The sum with its first pair of terms c f - c written as c (f - 1)."""
    terms = list(_flat(Add, total))
    split = [_split(term) for term in terms]
    for index, (number, factors) in enumerate(split):
        for place, factor in enumerate(factors):
            rest = factors[:place] + factors[place + 1 :]
            for one in (1, -1, 2) if factor.free_symbols else ():
                if (partner := (-one * number, rest)) in split and (
                    gap := _from_one(factor, one, by_logarithms)
                ) is not None:
                    others = [t for i, t in enumerate(terms) if i not in (index, split.index(partner))]
                    return _plus(_times(number, *rest, gap), *others)
    return None


def factors_of(product: Expr) -> list[Expr]:
    """With its numbers multiplied out, so that they cost one step."""
    factors = list(_flat(Mul, product))
    numbers = [factor for factor in factors if _number(factor) is not None]
    return [Mul(*map(_number, numbers)), *(factor for factor in factors if factor not in numbers)]


def _number(factor: Expr) -> Expr | None:
    base, power = factor.args if factor.is_Pow and factor.exp == -1 else (factor, 1)
    return sympy.Rational(base) ** power if (base.is_Rational or base.is_Float) and not base.is_zero else None


def _split(term: Expr) -> tuple[Expr, list[Expr]]:
    """The rational coefficient of a term, and its other factors in a fixed order."""
    number, *factors = factors_of(term)
    return number, sorted(factors, key=hash)
