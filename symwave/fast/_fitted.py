"""The mean and deviation of the ten highest crests, as Chebyshev series in n and eps.

`python -m symwave._codegen.fits` makes the coefficients from `precise`, and records their error beside them.
"""

import math
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ._generated import fits, fits_scalar
from ._kernel import Array, select

FOLDER = Path(__file__).with_name("_coefficients")
RANKS = 10
# The files hold whole multiples of this.
UNIT = 1e-16
# The count n - rank + 1 at which the two patches meet.
SPLIT = 6
# Which series are wanted.
MEAN, DEVIATION, BOTH = (0,), (1,), (0, 1)

_POINTS_AT_ONCE = 2048


class Patch(NamedTuple):
    """A range of counts, with maps of the count and of eps onto [0, 1]. `place` is its place in a file."""

    place: int
    along_n: Callable[[Array], Array]
    along_eps: Callable[[Array], Array]


FEW = Patch(0, fits.few_along_n, fits.few_along_eps)
MANY = Patch(1, fits.many_along_n, fits.many_along_eps)


def fitted(wanted: tuple[int, ...], n: Array, eps: Array, rank: int) -> Array:
    """The mean or the deviation. For BOTH it is the sum of their squares, which is the second moment."""
    count, summed = n - (rank - 1), partial(_summed, wanted, rank)
    return select((count, eps), (count < SPLIT, partial(summed, FEW)), (True, partial(summed, MANY)))


def fitted_at_one_point(wanted: tuple[int, ...], n: float, eps: float, rank: int) -> float:
    count = n - (rank - 1)
    if is_many := count >= SPLIT:
        first, second = fits_scalar.many_along_n(count), fits_scalar.many_along_eps(eps)
    else:
        first, second = fits_scalar.few_along_n(count), fits_scalar.few_along_eps(eps)
    tables, orders, rows = _with_orders(rank, is_many)
    # T_k(2 s - 1) = cos(k angle), with both angles in one call.
    angles = math.acos(2 * first - 1 if first < 1 else 1), math.acos(2 * second - 1 if second < 1 else 1)
    terms = np.cos(orders.dot(angles))
    in_n, in_eps = terms[:rows], terms[rows:]
    value = tables[wanted[0]].dot(in_eps).dot(in_n)
    return value**2 + tables[1].dot(in_eps).dot(in_n) ** 2 if wanted is BOTH else value


@cache
def _with_orders(rank: int, is_many: bool) -> tuple[tuple[Array, ...], Array, int]:
    tables = coefficients(rank)[is_many]
    rows, columns = tables[0].shape
    orders = np.zeros((rows + columns, 2))
    orders[:rows, 0], orders[rows:, 1] = range(rows), range(columns)
    return tables, orders, rows


def chebyshev(share: Array, count: int, room: Array = None) -> Array:
    """A row for each polynomial. T(m + j) = 2 T(m) T(j) - T(m - j) doubles their number at each step."""
    rows = np.empty((count, np.size(share))) if room is None else room[:count, : share.size]
    rows[0], rows[1], known = 1, 2 * share - 1, 1
    while known < count - 1:
        more = min(known, count - 1 - known)
        new = rows[known + 1 : known + 1 + more]
        np.multiply(2 * rows[known], rows[1 : 1 + more], out=new)
        new -= rows[known - more : known][::-1]
        known += more
    return rows


def _summed(wanted: tuple[int, ...], rank: int, patch: Patch, count: Array, eps: Array) -> Array:
    tables = [coefficients(rank)[patch.place][each] for each in wanted]
    shares = patch.along_n(count), patch.along_eps(eps)
    # The inner sum is over a variable that is the same at all points, if one is.
    if not np.ndim(count):
        tables, shares = [table.T for table in tables], shares[::-1]
    (outer, inner), (rows, columns) = shares, tables[0].shape
    result, fixed = np.empty(outer.size), None if np.ndim(inner) else chebyshev(inner, columns)
    # Separate arrays of this size would go back to the system after each use, which doubles the time.
    room = np.empty((rows + columns, min(outer.size, _POINTS_AT_ONCE)))
    for start in range(0, result.size, _POINTS_AT_ONCE):
        some = slice(start, start + _POINTS_AT_ONCE)
        first = chebyshev(outer[some], rows, room)
        second = chebyshev(inner[some], columns, room[rows:]) if fixed is None else fixed
        values = [np.einsum("ij,ij->j", table @ second, first) for table in tables]
        result[some] = values[0] ** 2 + values[1] ** 2 if wanted is BOTH else values[0]
    return result


@cache
def coefficients(rank: int) -> tuple[tuple[Array, ...], ...]:
    """By patch, the tables of the mean and the deviation: a row for each polynomial in n."""
    blocks = (FOLDER / f"rank_{rank}.txt").read_text(encoding="utf-8").split("\n\n")
    tables = tuple(np.loadtxt(block.splitlines()) * UNIT for block in blocks)
    return tables[:2], tables[2:]
