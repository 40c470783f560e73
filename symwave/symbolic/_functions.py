"""What the derivations share: the variable theta, and a test of a number against sympy's `evalf`."""

import sympy
from sympy import Expr, Symbol

from .._expr.functions import Root, SafeIntegral, normal_cdf, normal_pdf, parts_of_type
from .._precision import working_digits

# Pickles of earlier releases name the three classes here.
__all__ = ["Root", "SafeIntegral", "normal_cdf", "normal_pdf", "suits_evalf", "theta"]

theta = Symbol("theta", positive=True)
# `evalf` may ask for as many bits as lie between two terms of a sum.
_LONGEST_SHIFT = 10**5


def suits_evalf(number: Expr, digits: int) -> bool:
    """Whether 30 digits of arithmetic give so many of this number, and sympy's `evalf` can take its parts.

    It works on each sum until that has its own digits, however small a share of the whole the sum is.
    """
    from .._numeric.balls import Balls, is_accurate
    from .._numeric.evaluator import evaluator

    with working_digits(30):
        value, smallest = evaluator({}, Balls(30)), Balls.number(2) ** -_LONGEST_SHIFT
        if not is_accurate(value(number), digits):
            return False
        sums = (part for part in parts_of_type(number, sympy.Add) if not part.free_symbols)
        terms = (abs(value(term)) for part in sums for term in (part, *part.args))
        return all(is_accurate(term, 2) and not 0 < term < smallest for term in terms)
