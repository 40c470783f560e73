"""Rules of integration in float64."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from . import Array

_AGREEMENT, _POINTS_AT_ONCE = 2e-13, 256
_PANEL_DEGREE = 24


@cache
def gauss_legendre(degree: int) -> tuple[Array, Array]:
    """Nodes and weights for a mean over [0, 1].

    numpy's weights lose two digits or more near the ends. So the roots are found as angles, in which
    Legendre's polynomial is a sum of cosines.
    """
    halves = np.cumprod(np.r_[1, 1 - 0.5 / np.arange(1, degree + 1, dtype=np.longdouble)])
    terms, orders = halves * halves[::-1], degree - 2 * np.arange(degree + 1)
    angles = np.pi * (np.arange((degree + 1) // 2) + 0.75) / (degree + 0.5)
    # Newton's last step takes the spare digits of a long double, where the machine has them.
    for kind in (float, float, float, np.longdouble):
        phases = np.outer(angles.astype(kind), orders)
        slopes = np.sin(phases) @ (terms * orders).astype(kind)
        angles = angles + np.cos(phases) @ terms.astype(kind) / slopes
    shares, weights, paired = np.sin(angles / 2) ** 2, slopes**-2, slice(degree // 2)
    shares, weights = np.r_[shares, 1 - shares[paired][::-1]], np.r_[weights, weights[paired][::-1]]
    return shares.astype(float), (weights / weights.sum()).astype(float)


def agreed(rule: Callable[..., Array], degrees: Sequence[int], *arguments: Array) -> Array:
    """`rule(degree, *arguments)` at the first degree that agrees with the one before. NaN if none does."""
    result = np.full(arguments[0].size, np.nan)
    for start in range(0, result.size, _POINTS_AT_ONCE):
        rows = np.arange(start, min(start + _POINTS_AT_ONCE, result.size))
        coarse = rule(degrees[0], *(each[rows] for each in arguments))
        for degree in degrees[1:]:
            fine = rule(degree, *(each[rows] for each in arguments))
            settled = np.abs(fine - coarse) < _AGREEMENT * fine
            result[rows[settled]], rows, coarse = fine[settled], rows[~settled], fine[~settled]
            if not rows.size:
                break
    return result


class Panels:
    """Two rules on [0, 1], one after the other: Gauss's on so many panels, and on twice as many.

    `shares` are their nodes, and `weights` has a column for each. The methods take a row for each integrand.
    """

    def __init__(self, count: int) -> None:
        legendre, (shares, weights) = np.polynomial.legendre, gauss_legendre(_PANEL_DEGREE)
        polynomials = legendre.legvander(2 * shares - 1, shares.size - 1).T
        series = (np.arange(shares.size) + 0.5)[:, None] * polynomials * weights
        # A column of weights for the integral from the start of a panel to each of its nodes.
        self._within = legendre.legval(2 * shares - 1, legendre.legint(series, lbnd=-1))
        self._count, self._sizes = count, [count * shares.size, 2 * count * shares.size]
        self._widths = np.repeat([1 / count, 0.5 / count], self._sizes)
        self.shares = (np.r_[:count, : 2 * count][:, None] + shares).ravel() * self._widths
        in_line = np.tile(weights, 3 * count) * self._widths
        self.weights = np.eye(2).repeat(self._sizes, axis=0) * in_line[:, None]

    def whole(self, values: Array) -> Array:
        """At each node, the integral over [0, 1] by that node's rule."""
        return (values @ self.weights).repeat(self._sizes, axis=1)

    def running(self, values: Array) -> Array:
        """At each node, the integral from 0 to it."""
        parts = (values * self._widths).reshape(-1, _PANEL_DEGREE)
        totals = (parts @ gauss_legendre(_PANEL_DEGREE)[1]).reshape(len(values), -1)
        before, count = np.zeros(totals.shape), self._count
        totals[:, : count - 1].cumsum(axis=1, out=before[:, 1:count])
        totals[:, count:-1].cumsum(axis=1, out=before[:, count + 1 :])
        return (parts @ self._within + before.reshape(-1, 1)).reshape(values.shape)


panels = cache(Panels)
