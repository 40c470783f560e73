"""Quantiles and modes, as roots of the stable forms."""

from contextlib import suppress
from fractions import Fraction

import sympy
from mpmath import mp, mpf
from sympy import Dummy, Expr, Rational, log

from .. import symbolic
from .._numeric.arithmetic import Unresolved
from .._numeric.evaluator import function_of
from .._numeric.floats import Floats
from .._numeric.roots import find_root
from .._precision import working_digits
from .._sums.moments import is_symmetric
from ..symbolic._shared import FORMS
from ._driver import confirmed

_X = Dummy("x")
_LONGEST_EXACT_CDF = 300


def quantile(below: Fraction, n: Fraction, eps: Fraction, rank: int, digits: int) -> mpf:
    """The height that the rank-th highest stays below with probability `below`."""
    if below in (0, 1):
        return mp.inf if below else mp.ninf if eps else mpf(0)
    if _is_cdf_at_zero(below, n, eps, rank):
        return mpf(0)
    law = (_X, Rational(n), Rational(eps), rank)
    # The smaller tail keeps its relative accuracy.
    form, tail = (FORMS["log_highest_cdf"], below) if 2 * below < 1 else (FORMS["log_highest_sf"], 1 - below)
    return _root(form(*law) - log(Rational(tail), evaluate=False), eps, digits)


def mode(n: Fraction, eps: Fraction, rank: int, digits: int) -> mpf:
    """The density is log-concave, so the slope of its logarithm has one root."""
    if is_symmetric(n, eps, rank):
        return mpf(0)
    return _root(FORMS["highest_log_slope"](_X, Rational(n), Rational(eps), rank), eps, digits)


def _root(equation: Expr, eps: Fraction, digits: int) -> mpf:
    last = mpf(0)

    def solve() -> mpf:
        nonlocal last
        function = function_of(_X, equation, {}, Floats())
        if last:
            with suppress(Unresolved):
                last = find_root(function, last * (1 - 1e-12), last * (1 + 1e-12))
                return last
        last = find_root(function, mp.ninf if eps else mpf(0), mp.inf)
        return last

    # The search is made at a low precision; each higher one starts from its result.
    with working_digits(20), suppress(Unresolved):
        solve()
    return confirmed(solve, digits)


def _is_cdf_at_zero(p: Fraction, n: Fraction, eps: Fraction, rank: int) -> bool:
    """Whether the quantile is exactly 0, which no number of digits could show."""
    cosine_squared = 1 - eps**2
    parts = (cosine_squared.numerator, cosine_squared.denominator)
    if not eps or n > _LONGEST_EXACT_CDF or not all(sympy.integer_nthroot(part, 2)[1] for part in parts):
        return False
    return n.denominator <= 4 and symbolic.held("highest_cdf", 0, n, eps, rank).definition() == Rational(p)
