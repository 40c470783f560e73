"""The root of the dispersion relation."""

from fractions import Fraction

from mpmath import mpf
from sympy import Dummy, pi, sqrt

from ..._numeric.evaluator import evaluate, function_of
from ..._numeric.floats import Floats
from ..._numeric.roots import find_root
from ...symbolic._shared import dispersion
from .._driver import confirmed, method_for

_SHARE, _F, _DEPTH, _GRAVITY = (Dummy(positive=True) for _ in range(4))
# The root lies above its deep and its shallow limit, and below their sum.
_UNIT = (2 * pi * _F) ** 2 / _GRAVITY + 2 * pi * _F / sqrt(_GRAVITY * _DEPTH)
_EQUATION = dispersion(_SHARE * _UNIT, _F, _DEPTH, _GRAVITY) / _F**2


@method_for("wave_number")
def _wave_number(f: Fraction, depth: Fraction, gravity: Fraction, digits: int) -> mpf:
    point = {_F: f, _DEPTH: depth, _GRAVITY: gravity}

    def solve() -> mpf:
        share = find_root(function_of(_SHARE, _EQUATION, point, Floats()), mpf(0.5), mpf(1.5))
        return share * evaluate(_UNIT, point, Floats())

    return confirmed(solve, digits) if f else mpf(0)
