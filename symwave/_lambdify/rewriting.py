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


def call(name: str, *arguments: Expr) -> Expr:
    return Function(name)(*arguments)


def times(*factors: Any) -> Expr:
    return Mul(*map(S, factors), evaluate=False)


def plus(*terms: Any) -> Expr:
    return Add(*map(S, terms), evaluate=False)


def one_over(value: Expr) -> Expr:
    return Pow(value, -1, evaluate=False)


def _of_low_order(kind: str) -> Callable[[Expr, Expr], Expr | None]:
    """scipy's routines for the orders 0 and 1 are ten times quicker."""
    return lambda order, x: call(f"{kind}{order}", x) if order.is_Integer and order in (0, 1) else None


def _bernoulli(degree: Expr, x: Expr = S.One) -> Expr | None:
    if not (degree.is_Integer and 0 <= degree <= 40):
        return None
    coefficients = bernoulli_poly(degree, polys=True).all_coeffs()
    return reduce(lambda total, coefficient: plus(times(total, x), coefficient), coefficients)


def _plain_beta(a: Expr, b: Expr, *ends: Expr) -> Expr | None:
    """With two ends it is the integral between them, and with one it is a share, which has a route."""
    if len(ends) == 1:
        return None
    first, last = (call("betainc", a, b, end) for end in ends)
    return times(call("beta", a, b), plus(last, times(-1, first)))


_IN_OTHER_WORDS: dict[str, Callable[..., Expr | None]] = {
    **{name: lambda x, other=other: one_over(call(other, x)) for name, other in _RECIPROCALS.items()},
    **{f"bessel{kind}": _of_low_order(kind) for kind in "jyik"},
    "bernoulli": _bernoulli,
    "betainc": _plain_beta,
    "factorial": lambda x: call("gamma", plus(x, 1)),
    "harmonic": lambda n, order=1: plus(call("digamma", plus(n, 1)), S.EulerGamma) if order == 1 else None,
    "hyper": lambda upper, lower, x: call(f"hyp{len(upper)}f{len(lower)}", *upper, *lower, x),
    "hypot": lambda a, b: Pow(plus(times(a, a), times(b, b)), S.Half, evaluate=False),
    "laguerre": lambda n, x: call("assoc_laguerre", n, S.Zero, x),
    "Mod": lambda a, b: plus(a, times(-1, b, call("floor", times(a, one_over(b))))),
    "polygamma": lambda order, x: call("digamma", x) if order == 0 else None,
    "RisingFactorial": lambda x, n: call("rf", x, n),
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
    if isinstance(node, sympy.log) and len(node.args) == 1 and (excess := over_one(node.args[0])) is not None:
        return call("log1p", excess)
    if node.is_Pow and over_one(node.base) is not None:
        is_small = node.exp.is_number and abs(node.exp) <= _LARGEST_PLAIN_POWER
        return None if is_small else call("exp", _logarithm_of(node))
    return None


def flat(kind: Any, node: Any) -> Iterator[Expr]:
    if isinstance(node, kind):
        for part in node.args:
            yield from flat(kind, part)
    else:
        yield node


def over_one(node: Expr) -> Expr | None:
    """z, if the node is 1 + z: plainly, or as a cdf is 1 less its other tail."""
    terms = list(flat(Add, node))
    if len(terms) > 1 and S.One in terms:
        terms.remove(S.One)
        return plus(*terms)
    is_share = isinstance(node, Held) or type(node).__name__ in ("normal_cdf", "erf", "tanh")
    return _from_one(node, 1, by_logarithms=False) if is_share else None


def _logarithm_of(power: Expr) -> Expr:
    return times(power.exp, sympy.log(power.base, evaluate=False))


def _from_one(node: Expr, one: int, by_logarithms: bool) -> Expr | None:
    """node - one, where `one` is 1, -1 or 2, if that has a form of its own."""
    name, x = type(node).__name__, node.args[0] if node.args else node
    if name == "erf" and one != 2:
        return times(-one, call("erfc", times(one, x)))
    if name == "tanh" and one != 2:
        return times(-2 * one, one_over(plus(1, call("exp", times(2 * one, x)))))
    if name == "erfc" and one != -1:
        return times(-1, call("erf", x) if one == 1 else call("erfc", times(-1, x)))
    if one != 1:
        return None
    if name == "exp":
        return call("expm1", x)
    if name == "normal_cdf":
        return times(-1, call(name, times(-1, x)))
    if name in ("cos", "cosh"):
        half = call("sin" if name == "cos" else "sinh", times(S.Half, x))
        return times(-2 if name == "cos" else 2, Pow(half, 2, evaluate=False))
    if isinstance(node, Held):
        quantity = catalog.lookup(name)
        other = f"{quantity.law}_{_OTHER_TAIL.get(quantity.role)}"
        return times(-1, symbolic.held(other, *node.args)) if other in catalog.QUANTITIES else None
    if by_logarithms and node.is_Pow and (over_one(node.base) is not None or not node.exp.is_Integer):
        return call("expm1", _logarithm_of(node))
    return None


def _paired(total: Expr, by_logarithms: bool) -> Expr | None:
    """The sum with its first pair of terms c f - c written as c (f - 1)."""
    terms = list(flat(Add, total))
    parts = [split(term) for term in terms]
    for index, (number, factors) in enumerate(parts):
        for place, factor in enumerate(factors):
            rest = factors[:place] + factors[place + 1 :]
            for one in (1, -1, 2) if factor.free_symbols else ():
                if (partner := (-one * number, rest)) in parts and (
                    gap := _from_one(factor, one, by_logarithms)
                ) is not None:
                    others = [t for i, t in enumerate(terms) if i not in (index, parts.index(partner))]
                    return plus(times(number, *rest, gap), *others)
    return None


def factors_of(product: Expr) -> list[Expr]:
    """With its numbers multiplied out, so that they cost one step."""
    factors = list(flat(Mul, product))
    numbers = [factor for factor in factors if exact(factor) is not None]
    return [Mul(*map(exact, numbers)), *(factor for factor in factors if factor not in numbers)]


def exact(factor: Expr) -> Any:
    """A number other than 0, or its reciprocal, as a rational. None for anything else."""
    base, power = factor.args if factor.is_Pow and factor.exp == -1 else (factor, 1)
    return sympy.Rational(base) ** power if (base.is_Rational or base.is_Float) and not base.is_zero else None


def split(term: Expr) -> tuple[Expr, list[Expr]]:
    """The rational coefficient of a term, and its other factors in a fixed order."""
    number, *factors = factors_of(term)
    return number, list(sympy.ordered(factors))
