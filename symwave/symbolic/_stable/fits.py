"""The maps onto [0, 1] in which `fast` has Chebyshev series for the mean and deviation of a rank.

The count is n - rank + 1. Below 6 the crests are few, and from there to 1e18 they are many.
"""

from sympy import Expr, Rational, cosh, exp, log
from sympy.codegen.cfunctions import log1p

from ._form import cases, form
from .crests import cosine

_SPLIT = 6
# Past this value of asinh(c / eps), eps^2 is lost in rounding.
_NARROWEST, _KNEE = 19, Rational(3, 2)


@form
def few_along_n(count: Expr) -> Expr:
    """For a count from 1 to 6."""
    return log(count) / log(_SPLIT)


@form
def few_along_eps(eps: Expr) -> Expr:
    """Few crests feel eps^(2 count), which no polynomial in eps follows near 0."""
    distance = log((1 + cosine(eps)) / eps)
    stretched = log1p(distance / _KNEE) / log(1 + _NARROWEST / _KNEE)
    return cases((stretched, eps > 1 / cosh(_NARROWEST).rewrite(exp)), (1, True))


@form
def many_along_n(count: Expr) -> Expr:
    """For a count from 6 to 1e18."""
    return log(log(count) / log(_SPLIT)) / log(18 * log(10) / log(_SPLIT))


@form
def many_along_eps(eps: Expr) -> Expr:
    """Many crests feel eps mostly through n c."""
    return log(1 + cosine(eps)) / log(2)
