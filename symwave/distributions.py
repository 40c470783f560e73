"""The crest law and the law of the highest crest, as frozen `scipy.stats` distributions.

Heights are in units of sqrt(m0), so `scale=hs / 4` gives them in the unit of Hs. The values are those of
`fast`. Parameters may be arrays; one that is outside its domain, or NaN, raises `DomainError`.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import rv_continuous

from . import catalog, fast
from ._errors import DomainError
from .fast import _integrals
from .fast._broadcast import as_floats, broadcast, together
from .fast._generated import highest as _forms
from .fast._kernel import Array
from .fast._labels import without_labels

if TYPE_CHECKING:
    from scipy.stats._distn_infrastructure import rv_continuous_frozen

__all__ = ["crest", "highest"]

# Beyond this every logarithm of a tail is below the range of float64.
_FAR = 1e200
_NEGLIGIBLE = 1e-300


def crest(eps: ArrayLike, *, loc: ArrayLike = 0, scale: ArrayLike = 1) -> "rv_continuous_frozen":
    """Rice's law of the height of one crest: Rayleigh's at eps = 0, and the normal law at eps = 1."""
    return _frozen(_CREST, eps=eps, loc=loc, scale=scale)


def highest(
    n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1, *, loc: ArrayLike = 0, scale: ArrayLike = 1
) -> "rv_continuous_frozen":
    """The exact law of the rank-th highest of n independent crests. n need not be whole."""
    return _frozen(_HIGHEST, n=n, eps=eps, rank=rank, loc=loc, scale=scale)


def _frozen(law: "_Highest", **given: ArrayLike) -> "rv_continuous_frozen":
    values = {name: as_floats(value, name).copy() for name, value in without_labels(given)[0].items()}
    for name, array in values.items():
        if not np.isfinite(array).all():
            raise DomainError(f"{name} must be finite, not {array[~np.isfinite(array)][0]}")
    together(**values)
    *shapes, loc, scale = (array[()] for array in values.values())
    if np.any(scale <= 0):
        raise DomainError(f"scale must be above 0, not {np.min(scale)}")
    # scipy would answer NaN where this raises.
    broadcast("highest_mean", lambda n, eps, rank: n, *law._ranked(*shapes))
    return law(*shapes, loc=loc, scale=scale)


class _Highest(rv_continuous):
    _family = "highest"

    def _ranked(self, *shapes: Array) -> tuple[Array, ...]:
        """n, eps and rank."""
        return shapes

    def _fast(self, ending: str, *arguments: Array) -> Array:
        return getattr(fast, f"{self._family}_{ending}")(*arguments)

    def _argcheck(self, *shapes: Array) -> Array:
        n, eps, rank = self._ranked(*shapes)
        valid = (rank <= n) & (rank == np.floor(rank))
        for argument, value in zip(catalog.lookup("highest_mean").arguments, (n, eps, rank), strict=True):
            valid = valid & (value >= argument.low) & (value <= argument._in_fast().high)
        return valid

    def _get_support(self, *shapes: Array) -> tuple[Array, Array]:
        _, eps, _ = np.broadcast_arrays(*self._ranked(*shapes))
        return np.where(eps == 0, 0.0, -np.inf)[()], np.full(eps.shape, np.inf)[()]

    def _pdf(self, x: Array, *shapes: Array) -> Array:
        return self._fast("pdf", x, *shapes)

    def _cdf(self, x: Array, *shapes: Array) -> Array:
        return self._fast("cdf", x, *shapes)

    def _sf(self, x: Array, *shapes: Array) -> Array:
        return self._fast("sf", x, *shapes)

    def _ppf(self, p: Array, *shapes: Array) -> Array:
        return self._fast("ppf", p, *shapes)

    def _isf(self, p: Array, *shapes: Array) -> Array:
        return self._fast("isf", p, *shapes)

    def _munp(self, order: int, *shapes: Array) -> Array:
        return self._fast("moment", order, *shapes)

    def _logarithm(self, form: Callable[..., Array], x: Array, *shapes: Array) -> Array:
        return broadcast("highest_pdf", form, np.clip(x, -_FAR, _FAR), *self._ranked(*shapes), clip=False)

    def _logpdf(self, x: Array, *shapes: Array) -> Array:
        return self._logarithm(_forms.log_highest_pdf, x, *shapes)

    def _logsf(self, x: Array, *shapes: Array) -> Array:
        return self._logarithm(_forms.log_highest_sf, x, *shapes)

    def _logcdf(self, x: Array, *shapes: Array) -> Array:
        # Near 1, the sum that gives the cdf has lost its distance from 1.
        above = self._sf(x, *shapes)
        direct = self._logarithm(_forms.log_highest_cdf, x, *shapes)
        return np.where(above < 0.5, np.log1p(-np.minimum(above, 0.5)), direct)

    def _stats(self, *shapes: Array, moments: str = "mv") -> tuple[Array, ...]:
        ranked = self._ranked(*shapes)

        def standardised(order: int) -> Array:
            return broadcast("highest_std", partial(_integrals.standardised, order), *ranked)

        return (
            fast.highest_mean(*ranked),
            fast.highest_std(*ranked) ** 2 if moments != "m" else None,
            standardised(3) if "s" in moments else None,
            standardised(4) - 3 if "k" in moments else None,
        )

    # scipy's own integrals over the whole line can miss a narrow peak.
    def _entropy(self, *shapes: Array) -> Array:
        return broadcast("highest_std", _integrals.entropy, *self._ranked(*shapes))

    def expect(
        self,
        func: Callable[[float], float] | None = None,
        args: tuple[float, ...] = (),
        loc: float = 0,
        scale: float = 1,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        **options: Any,
    ) -> Any:
        """As scipy's, but only over the heights where a tail is above 1e-300."""
        low, high = (end(_NEGLIGIBLE, *args, loc=loc, scale=scale) for end in (self.ppf, self.isf))
        lb, ub = np.clip([low if lb is None else lb, high if ub is None else ub], low, high)
        return super().expect(func, args, loc, scale, lb, ub, conditional, **options)


class _Crest(_Highest):
    _family = "crest"

    def _ranked(self, *shapes: Array) -> tuple[Array, ...]:
        return 1, *shapes, 1


_CREST = _Crest(name="crest", shapes="eps")
_HIGHEST = _Highest(name="highest", shapes="n, eps, rank")
