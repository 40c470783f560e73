"""sympy expressions as LaTeX that GitHub and latex2mathml both render."""

import re
from typing import Any

import sympy
from sympy import Add, Basic, Expr, Float, Rational, Symbol, pi, sqrt

from symwave._expr.latex import BracketingPrinter

# The letters that the papers use for the catalog's longer names.
_LETTERS = {
    "angle": r"\theta",
    "depth": "d",
    "eps": r"\epsilon",
    "fetch": "F",
    "gravity": "g",
    "height": "H",
    "hs": "H_{s}",
    "lifetime": "L",
    "order": "r",
    "period": "T",
    "rank": "k",
    "rank1": "k_{1}",
    "rank2": "k_{2}",
    "tm01": "T_{m01}",
    "tp": "T_{p}",
    "wind": "U",
}
_ROOT_OF_TWO_PI = Symbol(r"\sqrt{2 \pi}", positive=True)


def latex(expression: Any) -> str:
    text = _Printer({"mat_str": "matrix"}).doprint(expression)
    # GitHub refuses \operatorname, and takes < for the start of a tag.
    text = re.sub(r"\\operatorname\{", r"\\,\\mathrm{", text).removeprefix(r"\,")
    return text.replace(r"\limits", "").replace("<", r"\lt").replace(">", r"\gt")


def with_decimals(expression: Expr) -> Expr:
    """An empirical constant such as 19/250 as the 0.076 that was published."""
    fractions = (each for each in expression.atoms(Rational) if each.q > 16 and 10**8 % each.q == 0)
    decimals = {each: Float(each, 15) for each in fractions}
    # sympy would take the constant out of (8.42 w)^k, and round its power.
    powers = (each for each in expression.atoms(sympy.Pow) if each.base.is_Mul and each.base.has(*decimals))
    kept = {each: sympy.Pow(*(a.xreplace(decimals) for a in each.args), evaluate=False) for each in powers}
    return expression.xreplace(decimals | kept)


class _Printer(BracketingPrinter):
    def _print(self, expr: Any, **options: Any) -> str:
        if type(expr).__name__ == "Root":
            return self._root(expr)
        return super()._print(expr, **options)

    def _root(self, root: Expr) -> str:
        (variable,), body = root.args[0].args
        fixed = Add(
            *(term for term in Add.make_args(body) if not term.has(variable) and "(" not in str(term))
        )
        sign = -1 if fixed.is_Symbol else 1
        equation = f"{self._print(sign * (body - fixed))} = {self._print(-sign * fixed)}"
        return rf"\left[{self._print(variable)} \;\text{{such that}}\; {equation}\right]"

    def _print_Symbol(self, symbol: Symbol, style: str = "plain") -> str:
        if symbol == _ROOT_OF_TWO_PI or "(" in symbol.name:
            return symbol.name
        text = _LETTERS.get(symbol.name) or super()._print_Symbol(symbol, style)
        return rf"\,\mathrm{{{text}}}" if len(text) > 2 and text.isalpha() else text

    _print_Dummy = _print_Symbol

    def _as_ordered_terms(self, expr: Expr, order: str | None = None) -> list[Expr]:
        """1 - x, not -x + 1."""
        terms = super()._as_ordered_terms(expr, order)
        if expr.is_Add and terms[0].could_extract_minus_sign():
            terms.sort(key=lambda term: term.could_extract_minus_sign() or term.is_Order)
        return terms

    def _print_Mul(self, product: Expr) -> str:
        if sqrt(2) in product.args and 1 / sqrt(pi) in product.args:
            return self._print(product * sqrt(2) * sqrt(pi) / _ROOT_OF_TWO_PI)
        return super()._print_Mul(product)

    def _print_ExpBase(self, function: Expr, exp: str | None = None) -> str:
        """An exponent with a fraction or an exponent of its own is too small to read."""
        argument = self._print(function.args[0])
        if r"\frac" not in argument and "^" not in argument:
            return super()._print_ExpBase(function, exp)
        return self._do_exponent(rf"\exp\left({argument}\right)", exp)

    def _print_log(self, function: Expr, exp: str | None = None) -> str:
        return rf"\ln{f'^{{{exp}}}' if exp else ''}\left({self._print(function.args[0])}\right)"

    def _print_Piecewise(self, cases: Basic) -> str:
        rows = (
            self._print(value) + " & " + (r"\text{otherwise}" if when == sympy.true else self._print(when))
            for value, when in cases.args
        )
        return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
