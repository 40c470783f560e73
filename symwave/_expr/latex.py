"""LaTeX that cannot be misread."""

from sympy import Expr, Integral, Sum
from sympy.printing.latex import LatexPrinter


class BracketingPrinter(LatexPrinter):
    def _print_Pow(self, power: Expr) -> str:
        """sympy would put the power of an integral on its dx."""
        if isinstance(power.base, Integral | Sum) and power.exp.is_Integer and power.exp > 0:
            return rf"\left({self._print(power.base)}\right)^{{{power.exp}}}"
        return super()._print_Pow(power)
