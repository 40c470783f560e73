"""What `_lanes` turns into machine instructions, beside those of `math`. Here each says what it means."""

import math
from collections.abc import Callable

import numpy as np

from .._arrays import Array


def fma(a: float, b: float, c: float) -> float:
    """a b + c, which may be rounded only once."""
    return a * b + c


def polynomial(coefficients: tuple[float, ...], x: float) -> float:
    """The coefficients start with the constant."""
    return sum(each * x**k for k, each in enumerate(coefficients))


def two_to(k: float) -> float:
    """2^k, for a whole k from -1022 to 1023."""
    return 2.0**k


def exponent(x: float) -> float:
    """floor(log2(x)), for a positive x that is not subnormal."""
    return math.frexp(x)[1] - 1


def in_cell(cells: Callable[[], Array], cell: float, x: float, y: float) -> float:
    """The polynomial in x and y of one of the cells. The first stands in for any that does not exist."""
    terms = cells()
    return np.polynomial.polynomial.polyval2d(y, x, terms[int(cell) if 0 <= cell < len(terms) else 0])
