"""A catalog quantity as a node, and the stable form from which its value comes."""

from typing import Any

import sympy
from sympy import Expr, Symbol

from .functions import evaluate_to_bits


class Form(sympy.Function):
    """A closed form under a name, so that sympy cannot rearrange its body inside another's."""

    parameters: tuple[Symbol, ...]
    body: Expr
    topic: str


class Held(sympy.Function):
    """An unevaluated quantity. `symbolic` makes a subclass for each, and supplies the mathematics."""

    is_extended_real = True

    @property
    def name(self) -> str:
        return type(self).__name__

    def definition(self) -> Expr:
        """The defining integral, root or closed form."""
        raise NotImplementedError

    @staticmethod
    def stable_form(name: str, is_swept: bool = False) -> type[Form] | None:
        """The form of this name, if there is one. Some serve only where the first argument is swept."""
        raise NotImplementedError

    def _eval_evalf(self, prec: int) -> Expr | None:
        return evaluate_to_bits(self, prec)

    def _eval_rewrite_as_Integral(self, *arguments: Expr, **hints: Any) -> Expr:
        return self.func(*arguments).definition()

    def _numpycode(self, printer: Any) -> str:
        function = printer._module_format(f"symwave.fast.{self.name}")
        return f"{function}({', '.join(map(printer._print, self.args))})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        name = self.name.replace("_", r"\_")
        power = f"^{{{exp}}}" if exp else ""
        return rf"\operatorname{{{name}}}{power}\left({', '.join(map(printer._print, self.args))}\right)"
