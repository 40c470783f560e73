"""The laws of crests, of the highest crest and of wave heights, as frozen `scipy.stats` distributions.

Heights are in units of sqrt(m0), so `scale=hs / 4` gives them in the unit of Hs. The values are those of
`fast`. Parameters may be arrays; one that is outside its domain, or NaN, raises `DomainError`.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import fast
from .._arrays import Array
from .._arrays.expectation import Mean, mean_between
from ..fast._shared import broadcast, integrals, log_highest_cdf, log_highest_pdf, log_highest_sf
from . import _public
from ._family import Family, frozen
from ._public import *  # noqa: F403 (one function for each law of the catalog)

if TYPE_CHECKING:
    from scipy.stats._distn_infrastructure import rv_continuous_frozen

__all__ = ["crest", "highest"]
__all__ += _public.__all__

# Beyond this every logarithm of a tail is below the range of float64.
_FAR = 1e200
# In units of eps: the density bends at 0, and below that falls as the normal law does.
_BEND = np.array([-40, -20, -10, -5, -2, 0, 2, 5, 10])
_START = {"n": 100.0, "eps": 0.5, "rank": 1.0}


def crest(eps: ArrayLike, *, loc: ArrayLike = 0, scale: ArrayLike = 1) -> "rv_continuous_frozen":
    """Rice's law of the height of one crest, as a frozen `scipy.stats` distribution.

    It is Rayleigh's law at eps = 0, and the normal law at eps = 1. Parameters broadcast.

    Parameters
    ----------
    eps : array_like
        The spectral width, from 0 to 1.
    loc : array_like, default 0
        The mean level of the surface, in the unit of `scale`.
    scale : array_like, default 1
        sqrt(m0), above 0. `scale=hs / 4` gives heights in the unit of Hs.

    Returns
    -------
    rv_continuous_frozen
        The law, with scipy's methods and the values of `fast`.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 1.19.

    Examples
    --------
    >>> from symwave import distributions
    >>> print(f"{distributions.crest(0.5).sf(2):.4f}")
    0.1172
    """
    return frozen(_CREST, eps=eps, loc=loc, scale=scale)


def highest(
    n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1, *, loc: ArrayLike = 0, scale: ArrayLike = 1
) -> "rv_continuous_frozen":
    """The exact law of the rank-th highest of n independent crests, as a frozen `scipy.stats` distribution.

    Parameters broadcast.

    Parameters
    ----------
    n : array_like
        The number of crests, from `rank` to 1e18. It need not be whole.
    eps : array_like, default 0
        The spectral width, from 0 to 1.
    rank : array_like, default 1
        A whole number from 1, for the highest crest, to 100.
    loc : array_like, default 0
        The mean level of the surface, in the unit of `scale`.
    scale : array_like, default 1
        sqrt(m0), above 0. `scale=hs / 4` gives heights in the unit of Hs.

    Returns
    -------
    rv_continuous_frozen
        The law, with scipy's methods and the values of `fast`.

    References
    ----------
    Cartwright 1958, eq. 1.

    Examples
    --------
    >>> from symwave import distributions
    >>> print(f"{distributions.highest(1000, scale=4 / 4).mean():.3f}")  # metres, if Hs is 4 m
    3.856
    """
    return frozen(_HIGHEST, n=n, eps=eps, rank=rank, loc=loc, scale=scale)


class _Highest(Family):
    def _ranked(self, *shapes: Array) -> tuple[Array, ...]:
        """n, eps and rank."""
        return shapes

    def _get_support(self, *shapes: Array) -> tuple[Array, Array]:
        _, eps, _ = np.broadcast_arrays(*self._ranked(*shapes))
        return np.where(eps == 0, 0.0, -np.inf)[()], np.full(eps.shape, np.inf)[()]

    def _munp(self, order: int, *shapes: Array) -> Array:
        return self._fast("moment", order, *shapes)

    def _logarithm(self, form: Callable[..., Array], x: Array, *shapes: Array) -> Array:
        x = np.clip(x, -_FAR, _FAR)
        return broadcast("highest_pdf", form, x, *self._ranked(*shapes), clip=False, finite=None)

    def _logpdf(self, x: Array, *shapes: Array) -> Array:
        return self._logarithm(log_highest_pdf, x, *shapes)

    def _logsf(self, x: Array, *shapes: Array) -> Array:
        return self._logarithm(log_highest_sf, x, *shapes)

    def _logcdf(self, x: Array, *shapes: Array) -> Array:
        # Near 1, the sum that gives the cdf has lost its distance from 1.
        above = self._sf(x, *shapes)
        direct = self._logarithm(log_highest_cdf, x, *shapes)
        return np.where(above < 0.5, np.log1p(-np.minimum(above, 0.5)), direct)

    def _stats(self, *shapes: Array, moments: str = "mv") -> tuple[Array, ...]:
        ranked = self._ranked(*shapes)

        def standardised(order: int) -> Array:
            return broadcast("highest_std", partial(integrals.standardised, order), *ranked)

        return (
            fast.highest_mean(*ranked),
            fast.highest_std(*ranked) ** 2 if moments != "m" else None,
            standardised(3) if "s" in moments else None,
            standardised(4) - 3 if "k" in moments else None,
        )

    # scipy's own integrals over the whole line can miss a narrow peak.
    def _entropy(self, *shapes: Array) -> Array:
        return broadcast("highest_std", integrals.entropy, *self._ranked(*shapes))

    def _start(self) -> tuple[float, ...]:
        return tuple(_START[each.name] for each in self._arguments())

    def fit(self, data: ArrayLike, *shapes: float, **options: Any) -> tuple[float, ...]:
        """As scipy's, whose search cannot step from one rank to another: the rank stays where it starts."""
        if self.numargs == 3 and not {"f2", "frank", "fix_rank"} & set(options):
            options["frank"] = shapes[2] if shapes[2:] else _START["rank"]
        return super().fit(data, *shapes, **options)

    def _mean(self, function: Callable, ends: tuple[float, float], breaks: Any, shapes: tuple) -> Mean:
        n, eps, rank = self._ranked(*shapes)
        ends = max(ends[0], self._get_support(*shapes)[0]), ends[1]
        mode = float(fast.highest_mode(n, eps, rank))
        return mean_between(function, lambda z: self._logpdf(z, *shapes), ends, mode, [*breaks, *eps * _BEND])


class _Crest(_Highest):
    def _ranked(self, *shapes: Array) -> tuple[Array, ...]:
        return 1, *shapes, 1


_CREST = _Crest(name="crest", shapes="eps")
_HIGHEST = _Highest(name="highest", shapes="n, eps, rank")
