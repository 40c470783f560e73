"""The names that a formula may use. Nothing else can be called."""

from collections.abc import Callable
from functools import partial
from typing import Any

import sympy
from sympy import Expr

from .. import catalog, symbolic
from ._simulations import SIMULATION_WORDS

CONSTANTS: dict[str, Expr] = {"pi": sympy.pi, "EulerGamma": sympy.EulerGamma, "oo": sympy.oo}

_STANDARD = (
    *("sqrt", "exp", "log", "sin", "cos", "tan", "erf", "erfc", "Si", "Ci"),
    *("gamma", "polygamma", "zeta", "harmonic", "binomial", "factorial", "factorial2"),
)
_NOT_FORMULAS = ("held", "theta", "derivative_covariance", "highest_variance_coefficients")


def _covariance(i: Expr, j: Expr, m0: Expr, m2: Expr, m4: Expr) -> Expr:
    return symbolic.derivative_covariance(m0, m2, m4)[i, j]


def _variance_coefficient(index: Expr, rank: Any = 1) -> Expr:
    return symbolic.highest_variance_coefficients(index, rank)[-1]


def _entry(function: Callable[..., Any], *arguments: Any, entry: Any, **options: Any) -> Expr:
    return function(*arguments, **options)[entry]


FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(sympy, name) for name in _STANDARD},
    **{name: getattr(symbolic, name) for name in symbolic.__all__ if name not in _NOT_FORMULAS},
    # A catalog quantity stays unevaluated, so that each route can find its value in its own way.
    **{name: partial(symbolic.held, name) for name in catalog.QUANTITIES},
    **SIMULATION_WORDS,
    # A formula is one expression, so of a pair, a column or a matrix it takes an entry.
    **{
        name: partial(_entry, getattr(symbolic, name))
        for name in (
            f"weissman_{end}" for end in ("bias", "covariance", "return_limits", "scale_limits", "statistics")
        )
    },
    "ln": sympy.log,
    "abs": partial(sympy.Abs, evaluate=False),
    "derivative_covariance": _covariance,
    "highest_variance_coefficient": _variance_coefficient,
}
