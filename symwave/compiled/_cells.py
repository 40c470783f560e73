"""The Chebyshev fits of `fast`, cut into cells. A point then takes 256 terms instead of up to 4,900."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .._arrays import Array
from ..fast._shared import RANKS, coefficients

# The powers of each variable within a cell.
TERMS = 16
# The cells of one patch, and how many of them lie along n, for few and for many crests.
CELLS, FEW_ALONG_N, MANY_ALONG_N = 40, 2, 5


def means() -> Array:
    return _cells(0)


def deviations() -> Array:
    return _cells(1)


def _cells(series: int) -> Array:
    """By rank, patch, place along n and place along eps: the terms, by the powers of eps and of n."""
    powers = np.array([np.pad(chebyshev.cheb2poly([0] * k + [1]), (0, TERMS - 1 - k)) for k in range(TERMS)])
    cells = []
    for rank in range(1, RANKS + 1):
        for tables, rows in zip(coefficients(rank), (FEW_ALONG_N, MANY_ALONG_N), strict=True):
            table = tables[series]
            in_n = _pieces(table.shape[0], rows, lambda share: share)
            # The cells are smallest near eps = 0, where the fits are least smooth.
            in_eps = _pieces(table.shape[1], CELLS // rows, lambda root: 1 - root * root)
            cells += [powers.T @ (second @ table.T @ first.T) @ powers for first in in_n for second in in_eps]
    return np.array(cells)


def _pieces(terms: int, count: int, share: Callable[[Array], Array]) -> list[Array]:
    """For each of `count` equal parts of [0, 1], the matrix that takes a series to its own shorter one."""
    nodes = chebyshev.chebpts1(TERMS)
    places = (2 * share((part + (nodes + 1) / 2) / count) - 1 for part in range(count))
    return [chebyshev.chebfit(nodes, chebyshev.chebvander(each, terms - 1), TERMS - 1) for each in places]
