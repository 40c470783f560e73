"""A formula as it is written becomes one that sympy may rearrange, once it is shown to be smooth on a cell.

Each divisor, root, logarithm and branch is settled first, from the leaves up, by a proof of a sign.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import sympy
from sympy import Dummy, Expr, S, gamma

from ... import catalog
from ..._enclosure.quantities import written_out
from ..._enclosure.tree import SIGNS
from ..._enclosure.values import NoBound
from ..._expr.quantities import Held
from ..._expr.slope import Slope
from ..._expr.special import Polynomial
from ..._language.building import as_written, simplified
from .boxes import value_at
from .cells import Cell

if TYPE_CHECKING:
    from .signs import Prover

_ENTIRE = {"exp", "sin", "cos", "sinh", "cosh", "tanh", "sech", "atan", "asinh", "erf", "erfc", "erfi", "Si"}
_ENTIRE |= {"normal_cdf", "airyai", "airybi", "airyaiprime", "airybiprime"}
# What must be positive for each to be smooth. "or 0": it is continuous at 0. "not 0": either sign does.
_NEEDS: dict[str, tuple[Callable[..., Expr], str]] = {
    **dict.fromkeys(("log", "gamma", "loggamma", "digamma", "Ci"), (lambda z: z, "")),
    **dict.fromkeys(("polygamma", "uppergamma", "expint", "bessely", "besselk"), (lambda _, z: z, "")),
    **dict.fromkeys(("besselj", "besseli"), (lambda n, z: S.One if n.is_Integer else z, "")),
    **dict.fromkeys(("asin", "acos"), (lambda z: 1 - z**2, "or 0")),
    **dict.fromkeys(("atanh", "erfinv"), (lambda z: 1 - z**2, "")),
    **dict.fromkeys(("coth", "csch", "Ei"), (lambda z: z, "not 0")),
    **dict.fromkeys(("tan", "sec"), (sympy.cos, "not 0")),
    **dict.fromkeys(("cot", "csc"), (sympy.sin, "not 0")),
    "lowergamma": (lambda a, z: z if a.is_Rational and a > 0 else S.NegativeOne, "or 0"),
    "acosh": (lambda z: z - 1, "or 0"),
    "erfcinv": (lambda z: z * (2 - z), ""),
    "zeta": (lambda s, *more: S.Zero if more else s - 1, "not 0"),
    "LambertW": (lambda z, *more: S.NegativeOne if more else z + sympy.exp(-1), ""),
    "elliptic_k": (lambda m: 1 - m, ""),
    "elliptic_e": (lambda m, *more: S.NegativeOne if more else 1 - m, "or 0"),
    "assoc_legendre": (lambda n, m, z: S.One if m.is_even else 1 - z**2, "or 0"),
}
_A, _B = Dummy(real=True), Dummy(real=True)
_IN_GAMMAS = {
    ("factorial", 1): gamma(_A + 1),
    ("harmonic", 1): sympy.polygamma(0, _A + 1) + sympy.EulerGamma,
    ("binomial", 2): gamma(_A + 1) / (gamma(_B + 1) * gamma(_A - _B + 1)),
    ("beta", 2): gamma(_A) * gamma(_B) / gamma(_A + _B),
}
_MOST_TERMS = 60


class Unsettled(NoBound):
    """The sign of `gap` is not known on the cell. `node` is the part of the formula that turns on it."""

    def __init__(self, gap: Expr, node: Any) -> None:
        super().__init__("a sign is not known")
        self.gap, self.node = gap, node


class Undefined(NoBound):
    """A divisor, or the argument of a logarithm, is 0 on the whole cell."""


class Smoother:
    """`known` has a formula in the cell's variables for each symbol. `chosen` has a branch for some nodes.

    For a `limit`, the formula must also be continuous as the cell is approached from where it is smooth.
    """

    def __init__(
        self, prover: "Prover", cell: Cell, known: Mapping[Any, Expr], chosen: Any = None, limit: bool = False
    ) -> None:
        self._prover, self._cell, self._known, self._limit = prover, cell, dict(known), limit
        self._chosen = chosen or {}
        # The small steps of derivatives, which are 0 in the end.
        self._steps: dict[Dummy, Expr] = {}

    def of(self, node: Any) -> Expr:
        if node not in self._known:
            self._prover.work.spend(25)
            found = self.of(self._chosen[node]) if node in self._chosen else self._new(node)
            if found.has(S.NaN, S.ComplexInfinity, sympy.I) or found.is_infinite:
                raise NoBound("a part has no real value")
            self._known[node] = found
        return self._known[node]

    def _inside(self, known: Mapping[Any, Expr], body: Expr, step: Dummy | None = None) -> Expr:
        symbols = {symbol: value for symbol, value in self._known.items() if symbol.is_Symbol}
        inner = Smoother(self._prover, self._cell, symbols | dict(known), None, self._limit)
        inner._steps = self._steps | ({step: S.Zero} if step else {})
        return inner.of(body)

    def sign(self, gap: Expr, node: Any = None) -> int:
        """It is the same on the whole cell. Under a derivative it may not be 0."""
        there = gap.xreplace(self._steps)
        if (way := self._prover.sign(there, self._cell)) is None or (way == 0 and there != gap):
            raise Unsettled(there, node)
        return way

    def truth(self, condition: Any, node: Any = None) -> bool:
        if condition in (sympy.true, sympy.false):
            return bool(condition)
        if condition.is_Relational:
            return self.sign(self.of(condition.lhs) - self.of(condition.rhs), node) in SIGNS[condition.rel_op]
        if not isinstance(condition, sympy.And | sympy.Or):
            raise NoBound("a condition cannot be decided")
        return (all if isinstance(condition, sympy.And) else any)(self.truth(c, node) for c in condition.args)

    def _new(self, node: Any) -> Expr:
        if node.is_Atom:
            return sympy.Rational(node) if node.is_Float else node
        if node.is_Piecewise:
            for value, condition in node.args:
                if self.truth(condition, node):
                    return self.of(value)
            raise NoBound("no case applies")
        if isinstance(node, Slope):
            variable, body, point, order = node.args[0], node.args[1], *map(self.of, node.args[2:4])
            if order.is_Integer and 0 <= order <= 8:
                step = Dummy(real=True)
                return (
                    self._inside({variable: point + step}, body, step)
                    .diff(step, order)
                    .xreplace({step: S.Zero})
                )
        if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral) and [len(e) for e in node.limits] == [
            3
        ]:
            return self._bound(node, *node.limits[0])
        if not (node.is_Add or node.is_Mul or node.is_Pow or node.is_Function):
            return self._constant(node)
        parts = [self.of(part) for part in node.args]
        if node.is_Add or node.is_Mul:
            return node.func(*parts)
        return self._power(*parts) if node.is_Pow else self._function(node, parts)

    def _constant(self, node: Expr) -> Expr:
        """What is not understood can stand only for a number."""
        values = {symbol: self.of(symbol) for symbol in node.free_symbols}
        if not any(value.free_symbols for value in values.values()):
            with sympy.evaluate(False):
                found = node.xreplace(values)
            if value_at(found, {}, self._prover.work) is not None:
                return found
        raise Unsettled(S.One, node)

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        is_whole = exponent.is_Integer
        if not (is_whole and exponent >= 0):
            if (way := self.sign(base)) == 0:
                if (way := self.sign(exponent)) <= 0:
                    raise Undefined("a divisor is 0") if way else NoBound("a power may be 0^0")
                return S.Zero
            if way < 0 and not is_whole:
                raise NoBound("a power is not real")
        elif self._limit and exponent == 0 and self.sign(base) == 0:
            raise Undefined("0^0 has no limit")
        return simplified(sympy.Pow, base, exponent)

    def _function(self, node: Any, parts: list[Expr]) -> Expr:
        name, z = type(node).__name__, parts[-1]
        if isinstance(node, Held):
            pairs = list(zip(catalog.lookup(name).arguments, parts, strict=True))
            if all(value.is_Integer for argument, value in pairs if argument.integer):
                symbols, formula = written_out(
                    node.func, tuple(int(v) if a.integer else None for a, v in pairs)
                )
                if formula is not None:
                    self._prover.work.trusted.add(f"the formula of {name}")
                    return self._inside(dict(zip(symbols, parts, strict=True)), formula)
        elif (name, len(parts)) in _IN_GAMMAS:
            return self._inside(dict(zip((_A, _B), parts, strict=False)), _IN_GAMMAS[name, len(parts)])
        elif name in ("Abs", "sign", "Heaviside"):
            way = self.sign(parts[0], node)
            return (
                way * z if name == "Abs" else S(way) if name == "sign" else (*parts[1:2], S.One, S.Zero)[way]
            )
        elif name in ("Max", "Min"):
            for other in parts[:-1]:
                z = other if self.sign(other - z, node) == (1 if name == "Max" else -1) else z
            return z
        elif name == "sinc":
            return sympy.sin(z) / z if self.sign(z) else S.One
        elif name in _NEEDS:
            gap, allowed = _NEEDS[name]
            if (way := self.sign(gap(*parts))) == 0 and allowed != "or 0":
                raise Undefined(f"{name} has no value")
            if way < 0 and allowed != "not 0":
                raise NoBound(f"{name} may have no real value")
            return simplified(node.func, *parts)
        elif name in _ENTIRE or (
            isinstance(node, Polynomial) and parts[0].is_Integer and 0 <= parts[0] <= 40
        ):
            return node.func(*parts)
        return self._constant(node)

    def _bound(self, node: Any, variable: Dummy, *ends: Expr) -> Expr:
        low, high = (end if end.is_Atom and end.is_infinite else self.of(end) for end in ends)
        if not isinstance(node, sympy.Integral):
            if not (low.is_Integer and high.is_Integer and -1 <= high - low < _MOST_TERMS):
                return self._constant(node)
            terms = (self._inside({variable: S(j)}, node.function) for j in range(low, high + 1))
            return (sympy.Add if isinstance(node, sympy.Sum) else sympy.Mul)(*terms)
        if node.function.free_symbols - {variable} or node.function.has(*_BRANCHING):
            return self._constant(node)
        if low == high:
            return S.Zero
        # It converges at one point of the cell, and its integrand is smooth wherever a limit moves.
        for end in (low, high):
            if end.free_symbols:
                self._inside({variable: end + (step := Dummy(real=True))}, node.function, step)
        found = sympy.Integral(_plain(node.function), (variable, low, high))
        if self._steps or value_at(found, next(self._cell.samples()), self._prover.work) is None:
            raise NoBound("an integral is not known to converge")
        return found


_BRANCHING = (sympy.Piecewise, sympy.Abs, sympy.sign, sympy.Heaviside, sympy.Max, sympy.Min, Held, Slope)


def _plain(node: Expr) -> Expr:
    return simplified(node.func, *map(_plain, node.args)) if node.args else node


def branches(node: Any) -> list[Expr]:
    """At each point the node has the value of one of these."""
    if isinstance(node, sympy.Abs):
        return [node.args[0], as_written(sympy.Mul, S.NegativeOne, node.args[0])]
    if isinstance(node, sympy.Piecewise):
        return [value for value, _ in node.args] if node.args[-1].cond == sympy.true else []
    return list(node.args) if isinstance(node, sympy.Max | sympy.Min) else []
