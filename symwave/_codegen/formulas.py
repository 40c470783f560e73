"""A user's formula in the plain Python that `languages` translates. Only its names come from its text."""

import keyword
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import sympy
from sympy import Basic, Expr, Symbol

from .._errors import DomainError
from .._expr.quantities import Held
from .._expr.slope import Slope
from .._formula.cancellation import signed, without_cancellation
from .._formula.layers import Broken, FormulaLayers, Unlisted
from .._layers import Made
from ..catalog import QUANTITIES, Argument
from ..symbolic._shared import FORMS
from . import portable
from .languages import LANGUAGES

_CONSTANTS = {sympy.pi: math.pi, sympy.E: math.e, sympy.EulerGamma: 0.5772156649015329}
_CONSTANTS |= {sympy.oo: math.inf, -sympy.oo: -math.inf}
_CALLS = {
    **{
        name: f"{name}({{0}})"
        for name in ("exp", "expm1", "log", "log1p", "erf", "erfc", "gamma", "floor", "normal_cdf", "sinc")
    },
    **{
        f"{a}{name}{h}": f"{a}{name}{h}({{0}})"
        for name in ("sin", "cos", "tan")
        for a in ("", "a")
        for h in ("", "h")
    },
    **{"cot": "(1 / tan({0}))", "sec": "(1 / cos({0}))", "csc": "(1 / sin({0}))", "atan2": "atan2({0}, {1})"},
    **{"coth": "(1 / tanh({0}))", "sech": "(1 / cosh({0}))", "csch": "(1 / sinh({0}))", "Abs": "abs({0})"},
    **{"ceiling": "(-floor(-{0}))", "sign": "signum({0})", "Heaviside": "((1 + signum({0})) / 2)"},
    **{"factorial": "gamma({0} + 1)", "loggamma": "log_gamma({0})", "binomial": "choose({0}, {1})"},
    "beta": "(gamma({0}) * gamma({1}) / gamma({0} + {1}))",
}
_IN_C = (
    "auto case char const default do double enum extern float goto inline int long main register restrict "
    "short signed sizeof static struct switch typedef union unsigned void volatile bool linux unix "
    "errno infinity huge round rint fmin fmax fdim fma logb lgamma tgamma j0 j1 jn y0 y1 yn signgam"
)
# Fortran ignores case, so these are in lower case.
_TAKEN = {
    *(name.lower() for name in (*keyword.kwlist, *dir(math), *dir(portable), *FORMS, *QUANTITIES)),
    *(name for language in LANGUAGES.values() for name in language.intrinsics),
    *_IN_C.split(),
    *("answer", "dp", "real", "anint", "modulo", "total", "np", "special", "points", "point"),
} - {"e", "tau"}
_GENERATED = re.compile(r"part[0-9]+|\w+_(form|at)|(m|fp|ieee|huge)_[a-z]\w*")


class Writer:
    """The functions of a formula: its public one, and one for each branch or loop."""

    def __init__(self, quantity: Made) -> None:
        if not isinstance(quantity.layers, FormulaLayers):
            raise no_closed_form(quantity.name)
        if not quantity.arguments:
            raise DomainError("a formula with no argument needs no code; symwave eval gives its value")
        self._quantity, self._layers, self._used = quantity, quantity.layers, set[str]()
        self._names = {symbol: self._free(symbol.name) for symbol in self._layers.symbols}
        self.name, self.parts = self._free(quantity.name), dict[str, str]()
        self.arguments: list[Argument] = [
            replace(argument, name=name)
            for argument, name in zip(quantity.arguments, self._names.values(), strict=True)
        ]

    def value(self) -> str:
        return self._print(self._layers.expression, self._names)

    def broken(self) -> list[str]:
        """The conditions, besides the ranges, under which there is no value."""
        found, by_name = [], {symbol.name: name for symbol, name in self._names.items()}
        for broken in (constraint.broken for constraint in self._quantity.constraints):
            if isinstance(broken, Broken):
                found.append(f"not {self._print(broken.test, self._names)}")
            elif isinstance(broken, Unlisted):
                equal = (f"{by_name[broken.names[0]]} == {_number(case)}" for case in broken.cases)
                found.append(f"not ({' or '.join(equal)})")
        return found

    def _free(self, wanted: str) -> str:
        name = re.sub(r"\W", "", wanted, flags=re.ASCII)[:40]
        while name.lower() in _TAKEN or name.lower() in self._used or _GENERATED.fullmatch(name.lower()):
            name = f"{name}_" if name.lower() in (*_TAKEN, *self._used) else f"v{len(self._used)}"
        self._used.add(name.lower())
        return name

    def _print(self, node: Basic, names: Mapping[Symbol, str]) -> str:
        """Whatever it gives is a name, a call or in brackets."""
        node = without_cancellation(node)
        if node.is_Symbol:
            return names[node]
        if node.is_Rational or node.is_Float or node in _CONSTANTS:
            return _number(_CONSTANTS.get(node, node))
        if isinstance(node, sympy.Piecewise | sympy.Sum | sympy.Product):
            return self._part(node, names)
        if isinstance(node, Slope):
            variable, _, point, order, _ = node.args
            if not (order.is_Integer and order > 0 and (rule := node.rule(int(order))) and not rule.joins):
                raise no_closed_form("this derivative")
            return self._print(rule.formula, {**names, variable: self._print(point, names)})
        if node.is_Add or node.is_Mul:
            return (self._sum if node.is_Add else self._product)(node, names)
        name = type(node).__name__
        if not (node.is_Pow or name in (*_CALLS, *FORMS, "Max", "Min", "And", "Or") or node.is_Relational):
            raise no_closed_form(f"the formula's {name}")
        parts = [self._print(part, names) for part in node.args]
        if node.is_Pow:
            short = {2: "square({0})", sympy.S.Half: "sqrt({0})", -1: "(1 / {0})"}
            return short.get(node.exp, "power({0}, {1})").format(*parts)
        if node.is_Relational:
            return (
                f"(not {' == '.join(parts)})"
                if node.rel_op == "!="
                else f"({f' {node.rel_op} '.join(parts)})"
            )
        if name in ("And", "Or"):
            return f"({f' {name.lower()} '.join(parts)})"
        if name in ("Max", "Min"):
            return (
                "".join(f"{'larger' if name == 'Max' else 'smaller'}({part}, " for part in parts[:-1])
                + parts[-1]
                + ")" * (len(parts) - 1)
            )
        if name == "Heaviside" and node.args[1:] not in ((), (sympy.S.Half,)):
            return f"({parts[1]} * (1 - abs(signum({parts[0]}))) + larger(signum({parts[0]}), 0))"
        return f"{name}({', '.join(parts)})" if isinstance(node, Held) else _CALLS[name].format(*parts)

    def _sum(self, node: Expr, names: Mapping[Symbol, str]) -> str:
        terms = [f"{'+-'[sign < 0]} {self._print(rest, names)}" for sign, rest in map(signed, node.args)]
        return f"({' '.join(terms).removeprefix('+ ')})" if terms else "0"

    def _product(self, node: Expr, names: Mapping[Symbol, str]) -> str:
        sign, rest = signed(node)
        if sign < 0:
            return f"(-{self._print(rest, names)})"
        steps = []
        for factor in node.args:
            if factor.is_Pow and factor.exp == -1:
                steps.append(f"/ {self._print(factor.base, names)}")
            elif factor.is_Rational and factor and len(_number(1 / factor)) <= len(_number(factor)) and steps:
                steps.append(f"/ {_number(1 / factor)}")  # as it was most likely written
            else:
                steps.append(f"* {self._print(factor, names)}")
        return f"({' '.join(['1', *steps]).removeprefix('1 * ')})"

    def _part(self, node: Expr, outer: Mapping[Symbol, str]) -> str:
        """A call of a new function, as only a statement can branch or loop."""
        free = [symbol for symbol in outer if symbol in node.free_symbols] or [next(iter(outer))]
        names = {symbol: self._names.get(symbol) or self._free(symbol.name) for symbol in free}
        given = dict(names)
        if isinstance(node, sympy.Piecewise):
            lines = [repr("The first case that holds.")]
            for value, test in node.args:
                if test is not sympy.false:
                    guard = "" if test is sympy.true else f"if {self._print(test, names)}: "
                    lines.append(f"{guard}return {self._print(value, names)}")
            lines += [] if node.args[-1][1] is sympy.true else ["return nan"]
        else:
            *inner, (index, first, last) = node.limits
            if first.is_infinite or last.is_infinite:
                raise no_closed_form("an infinite sum or product")
            is_sum, j = isinstance(node, sympy.Sum), self._free("j")
            term = self._print(
                node.func(node.function, *inner) if inner else node.function, {**names, index: j}
            )
            lines = [
                repr(f"A finite {'sum' if is_sum else 'product'}."),
                f"total = {int(not is_sum)}; {j} = {self._print(first, names)}",
                f"while {j} <= {self._print(last, names)}:",
                f"    total = total {'*+'[is_sum]} {term}; {j} = {j} + 1",
                "return total",
            ]
        name = f"part{len(self.parts) + 1}"
        self.parts[name] = "\n    ".join([f"def {name}({', '.join(given.values())}):", *lines])
        return f"{name}({', '.join(outer[symbol] for symbol in free)})"


def no_closed_form(what: str) -> DomainError:
    return DomainError(
        f"{what} has no closed form to print as code, as it takes an integral, a root, a recurrence or a "
        "function that C and Fortran lack; symwave table can tabulate it"
    )


def _number(value: Expr | Fraction | float) -> str:
    try:
        text = repr(float(Fraction(value.p, value.q) if isinstance(value, sympy.Rational) else value))
    except OverflowError:
        text = "inf" if value > 0 else "-inf"
    return f"({text})" if text.startswith("-") else text
