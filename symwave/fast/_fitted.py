"""The mean and deviation of the highest crest, as Chebyshev series in n and eps.

`python -m symwave._codegen.fits` makes the coefficients from `precise`, and records their error beside them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np

from ._generated.crests import cosine
from ._kernel import Array, select

FOLDER = Path(__file__).with_name("_coefficients")

_SPLIT, _MOST = 6, 1e18
# Past this value of asinh(c / eps), eps^2 is lost in rounding.
_NARROWEST, _KNEE = 19, 1.5
_POINTS_AT_ONCE = 2048


@dataclass(frozen=True)
class Patch:
    """A range of n, with maps of n and eps onto [0, 1] in which the series converges quickly."""

    name: str
    terms: tuple[int, int]
    along_n: Callable[[Array], Array]
    along_eps: Callable[[Array], Array]


def _stretched(eps: Array) -> Array:
    """Few crests feel eps^(2 n), which no polynomial in eps follows near 0."""
    distance = np.minimum(np.arcsinh(cosine(eps) / eps), _NARROWEST)
    return np.log1p(distance / _KNEE) / math.log1p(_NARROWEST / _KNEE)


FEW = Patch("few", (18, 68), lambda n: np.log(n) / math.log(_SPLIT), _stretched)
MANY = Patch(
    "many",
    (32, 52),
    lambda n: np.log(np.log(n) / math.log(_SPLIT)) / math.log(math.log(_MOST, _SPLIT)),
    lambda eps: np.log2(1 + cosine(eps)),
)


def fitted(name: str, n: Array, eps: Array) -> Array:
    """`highest_mean` or `highest_std`, at rank 1."""
    return select((n, eps), (n < _SPLIT, partial(_summed, name, FEW)), (True, partial(_summed, name, MANY)))


def chebyshev(share: Array, count: int) -> Array:
    """A row for each polynomial. T(m + j) = 2 T(m) T(j) - T(m - j) doubles their number at each step."""
    rows = np.empty((count, share.size))
    rows[0], rows[1], known = 1, 2 * share - 1, 1
    while known < count - 1:
        more = min(known, count - 1 - known)
        new = rows[known + 1 : known + 1 + more]
        np.multiply(2 * rows[known], rows[1 : 1 + more], out=new)
        new -= rows[known - more : known][::-1]
        known += more
    return rows


def _summed(name: str, patch: Patch, n: Array, eps: Array) -> Array:
    coefficients, result = _coefficients(name, patch), np.empty(n.size)
    first, second = patch.along_n(n), patch.along_eps(eps)
    for start in range(0, n.size, _POINTS_AT_ONCE):
        rows = slice(start, start + _POINTS_AT_ONCE)
        in_n = coefficients @ chebyshev(second[rows], patch.terms[1])
        result[rows] = np.einsum("ij,ij->j", in_n, chebyshev(first[rows], patch.terms[0]))
    return result


@cache
def _coefficients(name: str, patch: Patch) -> Array:
    return np.loadtxt(FOLDER / f"{name}_{patch.name}.txt")
