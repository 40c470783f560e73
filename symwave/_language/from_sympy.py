"""sympy expressions as text for the reader, so that they pass the same allow-list as what is typed."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import product
from typing import Any

import sympy
from sympy import Basic, Symbol
from sympy.printing.str import StrPrinter

from .._errors import DomainError
from .syntax import tokens
from .vocabulary import CONSTANTS

# Of each group, the first that holds says it all.
_ASSUMPTIONS = (
    {"positive": "> 0", "negative": "< 0", "nonnegative": ">= 0", "nonpositive": "<= 0", "nonzero": "!= 0"},
    {"even": "even", "odd": "odd", "integer": "integer"},
)


class Writer(StrPrinter):
    """Gives each symbol one name that the reader takes for a variable."""

    # symwave's own nodes would otherwise print themselves.
    printmethod = None

    def __init__(self, expressions: Iterable[Any]) -> None:
        super().__init__()
        self._names: dict[Symbol, str] = {}
        expressions, self._parts_open = list(expressions), 0
        calls = (
            call for part in expressions if isinstance(part, Basic) for call in part.atoms(sympy.Function)
        )
        self._units = ("I", "i") if any(type(call).__name__ in ("re", "im") for call in calls) else ()
        free = set().union(*(part.free_symbols for part in expressions if isinstance(part, Basic)))
        self._free = sorted(free, key=sympy.default_sort_key)
        for symbol in self._free:
            if not symbol.is_Symbol or symbol.is_real is False:
                raise DomainError(f"{symbol} is not a real variable")
            if symbol.is_prime or symbol.is_composite or symbol.is_integer is False:
                raise DomainError(
                    f"{symbol} is assumed prime, composite, irrational or not whole, which is not supported"
                )
            self._print_Symbol(symbol)

    def assumptions(self) -> list[str]:
        """What the symbols know of themselves, as conditions."""
        found = []
        for symbol, group in product(self._free, _ASSUMPTIONS):
            known = [text for kind, text in group.items() if getattr(symbol, f"is_{kind}")]
            found += [f"{self._names[symbol]} {text}" for text in known[:1]]
        return found

    def _print_Symbol(self, symbol: Symbol) -> str:
        if symbol not in self._names:
            found = tokens(symbol.name)
            name = found[0].text if [token.kind for token in found] == ["name"] else symbol.name
            name = re.sub(r"\W", "", name.replace("\N{GREEK SMALL LETTER GAMMA}", "gamma"), flags=re.ASCII)
            name = name if name[:1].isalpha() else f"v{name}"
            while name in (*self._names.values(), *CONSTANTS, *self._units, "and", "or"):
                name += "_"
            self._names[symbol] = name
        return self._names[symbol]

    _print_Dummy = _print_Symbol

    def _print_Float(self, number: sympy.Float) -> str:
        if number._prec == 53 and 1e-300 < abs(number) < 1e300:
            return repr(float(number))
        return str(Decimal(str(number))) if number else "0.0"

    def _print_Exp1(self, _: Basic) -> str:
        return "exp(1)"

    def _print_GoldenRatio(self, _: Basic) -> str:
        return "((1 + sqrt(5))/2)"

    def _print_Catalan(self, constant: Basic) -> str:
        raise DomainError(f"the constant {constant} is not supported")

    _print_TribonacciConstant = _print_Catalan

    def _print_NaN(self, _: Basic) -> str:
        return "(0/0)"

    _print_ComplexInfinity = _print_NaN

    def _print_And(self, both: Basic) -> str:
        return self._print_Basic(both)

    _print_Or = _print_And

    def _print_Not(self, negation: Basic) -> str:
        return self._print(negation.to_nnf())

    _print_ITE = _print_Not

    def _print_Root(self, root: Basic) -> str:
        (variable,), body = root.args[0].args
        return f"root({self.stringify([body, variable, *root.args[1:]], ', ')})"

    def _print_Derivative(self, node: sympy.Derivative) -> str:
        """With each order spelled out wherever a second variable could be taken for one."""
        if len(node.variable_count) == 1:
            return str(super()._print_Derivative(node))
        return f"Derivative({self.stringify([node.expr, *node.variable_count], ', ')})"

    def _print_Partial(self, node: Any) -> str:
        return str(self._print(node.as_derivative()))

    def _print_Sum(self, node: sympy.Sum) -> str:
        return str(super()._print_Sum(_in_order(node)))

    def _print_Product(self, node: sympy.Product) -> str:
        return f"Product({self.stringify(_in_order(node).args, ', ')})"

    def _print_Subs(self, node: sympy.Subs) -> str:
        text = self._print(node.expr)
        for variable, value in zip(node.variables, node.point, strict=True):
            text = f"at({text}, {self._print(variable)}, {self._print(value)})"
        return text

    def _print_Limit(self, node: Basic) -> str:
        """sympy's, which comes from above unless it says otherwise, or ours."""
        side = {"+": "right", "1": "right", "-": "left", "-1": "left"}.get(str(node.args[3]))
        shown = self.stringify(node.args[:3], ", ")
        return f"limit({shown}, {side})" if side and not node.args[2].is_infinite else f"limit({shown})"

    def _print_ImaginaryUnit(self, _: Basic) -> str:
        if not self._parts_open:
            raise DomainError("the constant I is not supported outside re and im")
        return "I"

    def _print_re(self, part: Basic) -> str:
        self._parts_open += 1
        inside = self._print(part.args[0])
        self._parts_open -= 1
        return f"{type(part).__name__}({inside})"

    _print_im = _print_re

    def _print_hyper(self, call: sympy.hyper) -> str:
        return f"hyp{len(call.ap)}f{len(call.bq)}({self.stringify(sympy.flatten(call.args), ', ')})"

    def _print_bernoulli(self, call: Basic) -> str:
        # To sympy, bernoulli(1) is +1/2, which is the polynomial's value at 1.
        return f"bernoulli({self.stringify([*call.args, 1][:2], ', ')})"

    def _print_betainc_regularized(self, call: Basic) -> str:
        return f"(betainc({self.stringify(call.args, ', ')})/beta({self.stringify(call.args[:2], ', ')}))"

    def _print_AppliedUndef(self, call: Basic) -> str:
        raise DomainError(f"the function {call.func} has no definition")


def _in_order(series: Any) -> Any:
    """The reader takes limits that run backwards for no terms at all. sympy gives them another meaning."""
    if any((last - first + 1).is_negative for _, first, last in series.limits):
        raise DomainError("the limits of a sum or product are in the wrong order")
    return series
