"""A derivative that is left for the evaluator to carry out."""

from typing import NamedTuple

import sympy
from sympy import Basic, Expr


class Rule(NamedTuple):
    """A derivative by the rules of calculus. It holds where it is finite and no `joins` is 0."""

    formula: Expr
    joins: tuple[Expr, ...]
    # Where one of these is 0, the formula may have a pole that the derivative has not.
    poles: tuple[Expr, ...]


class Slope(Expr):
    """`Slope(v, f, point, order, f at the point)`: a derivative, which is not carried out."""

    is_commutative = True

    @property
    def free_symbols(self) -> set[Basic]:
        variable, body, *rest = self.args
        return (body.free_symbols - {variable}) | sympy.Tuple(*rest).free_symbols

    def rule(self, order: int) -> Rule | None:
        """A subclass may know a quicker way than differences."""
        return None
