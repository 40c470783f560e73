"""The crest law and the law of the highest crest, as frozen `scipy.stats` distributions.

Heights are in units of sqrt(m0), so `scale=hs / 4` gives them in the unit of Hs. The values are those of
`fast`. Parameters may be arrays; one that is outside its domain, or NaN, raises `DomainError`.
"""

import inspect
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad
from scipy.stats import rv_continuous
from scipy.stats._distn_infrastructure import _ShapeInfo

from . import catalog, fast
from ._arrays.checks import as_floats, together
from ._arrays.expectation import Mean, mean_between
from ._errors import DomainError, PrecisionError, is_from_a_signal
from .fast._broadcast import broadcast
from .fast._generated import highest as _forms
from .fast._kernel import Array
from .fast._labels import without_labels
from .fast._waves import integrals

if TYPE_CHECKING:
    from scipy.stats._distn_infrastructure import rv_continuous_frozen

__all__ = ["crest", "highest"]

# Beyond this every logarithm of a tail is below the range of float64.
_FAR = 1e200
_TOLERANCE = 1e-9
# The logarithm of a chance that no float64 can make up for.
_UNSEEN = -1500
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
    return _frozen(_CREST, eps=eps, loc=loc, scale=scale)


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
        x = np.clip(x, -_FAR, _FAR)
        return broadcast("highest_pdf", form, x, *self._ranked(*shapes), clip=False, finite=None)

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

    def _shape_info(self) -> list[_ShapeInfo]:
        arguments = (each._in_fast() for each in catalog.lookup(f"{self._family}_pdf").arguments[1:])
        return [_ShapeInfo(a.name, a.integer, (float(a.low or 0), float(a.high or 0))) for a in arguments]

    def _fitstart(self, data: Array, args: tuple[float, ...] | None = None) -> tuple[float, ...]:
        """scipy would start each shape at 1, which is the end of its domain."""
        return super()._fitstart(data, args or tuple(_START[each.name] for each in self._shape_info()))

    def fit(self, data: ArrayLike, *shapes: float, **options: Any) -> tuple[float, ...]:
        """As scipy's, whose search cannot step from one rank to another: the rank stays where it starts."""
        if self.numargs == 3 and not {"f2", "frank", "fix_rank"} & set(options):
            options["frank"] = shapes[2] if shapes[2:] else _START["rank"]
        return super().fit(data, *shapes, **options)

    def interval(self, confidence: ArrayLike, *shapes: Any, **place: Any) -> tuple[Array, Array]:
        """As scipy's, but the upper end keeps its digits as the confidence nears 1."""
        low, _ = super().interval(confidence, *shapes, **place)
        return low, self.isf((1 - np.asarray(confidence, dtype=float)) / 2, *shapes, **place)

    def moment(self, order: int, *shapes: Any, **place: Any) -> Array:
        """As scipy's, which expands (loc + scale x)^order into terms that cancel."""
        shapes, loc, scale = self._parse_args(*shapes, **place)
        if order < 2 or order % 1 or not np.any(loc):
            return super().moment(order, *shapes, loc=loc, scale=scale)
        if order == 2:
            mean, variance = self.stats(*shapes, loc=loc, scale=scale)
            return mean**2 + variance
        return self._at_each(partial(self._moved_moment, int(order)), loc, scale, *shapes)

    def _moved_moment(self, order: int, loc: float, scale: float, *shapes: float) -> float:
        if not loc:
            return super().moment(order, *shapes, scale=scale)
        unit = max(scale, abs(loc))
        mean = self._mean(lambda z: ((loc + scale * z) / unit) ** order, (-np.inf, np.inf), (), shapes)
        # The two sides of an odd moment may cancel.
        if not mean.error + 1e-16 * order * mean.size <= _TOLERANCE * max(
            abs(mean.value), (scale / unit) ** order
        ):
            raise PrecisionError(f"float64 cannot give the moment of order {order} at loc = {loc:g}")
        return mean.value * unit ** (order / 2) * unit ** (order / 2)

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
        """As scipy's, but to 1e-9 of the mean of |func| in any tail, or it raises `PrecisionError`."""
        failures: list[Exception] = []
        function, tolerance = _integrand(func, options, failures), max(_TOLERANCE, options.get("epsrel", 0))
        points = np.array([] if options.get("points") is None else options["points"], dtype=float)

        def one(lb: float, ub: float, loc: float, scale: float, *shapes: float) -> Any:
            start = loc + scale * self._get_support(*shapes)[0]
            low, high = np.maximum(sorted([lb, ub]), start)
            if low == high:
                if conditional:
                    raise DomainError(f"the law has no probability between lb = {lb:g} and ub = {ub:g}")
                return 0.0
            tails = self.logsf(low, *shapes, loc, scale), self.logcdf(high, *shapes, loc, scale)
            if not conditional and min(tails) < _UNSEEN:
                return 0.0

            def in_standard_units(z: Array) -> Array:
                # A function may have a pole at either bound, or at 0.
                x = np.clip(loc + scale * z, np.nextafter(low, high), np.nextafter(high, low))
                return function(np.where(x == 0, 1e-17 * (abs(loc) or 1e-200), x))

            ends = (low - loc) / scale, (high - loc) / scale
            mean = self._mean(in_standard_units, ends, (np.r_[points, 0] - loc) / scale, shapes)
            if failures and np.isnan(mean.value):
                raise failures[-1]
            # Between close bounds, the rounding of the ends is much of the width.
            stretch = np.nan_to_num((high - low) / scale / (ends[1] - ends[0]), nan=1, posinf=1) or 1
            root = 1 if conditional else np.exp(mean.log_chance / 2) * np.sqrt(stretch)
            allowed = max(tolerance * mean.size * root * root, options.get("epsabs", 0))
            if not (np.isnan(mean.value) or mean.error * root * root <= allowed < np.inf):
                raise PrecisionError("the expectation does not converge in float64; it may be infinite")
            return mean.value * root * root * (1 if conditional or lb < ub else -1)

        bounds = as_floats(-np.inf if lb is None else lb, "lb"), as_floats(np.inf if ub is None else ub, "ub")
        return self._at_each(one, *bounds, loc, scale, *args)

    def _mean(self, function: Callable, ends: tuple[float, float], breaks: Any, shapes: tuple) -> Mean:
        n, eps, rank = self._ranked(*shapes)
        ends = max(ends[0], self._get_support(*shapes)[0]), ends[1]
        mode = float(fast.highest_mode(n, eps, rank))
        return mean_between(function, lambda z: self._logpdf(z, *shapes), ends, mode, [*breaks, *eps * _BEND])

    def _at_each(self, function: Callable, *parameters: ArrayLike) -> Array:
        """`function` at each valid set of parameters, else NaN. They end in the scale and the shapes."""
        arrays = np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in parameters))
        scale, *shapes = arrays[-1 - self.numargs :]
        valid = self._argcheck(*shapes) & (scale > 0) & ~np.isnan(arrays).any(axis=0)
        rows = zip(np.ravel(valid), *map(np.ravel, arrays), strict=True)
        with np.errstate(all="ignore"):
            return np.reshape([function(*row) if ok else np.nan for ok, *row in rows], scale.shape)[()]


def _integrand(
    func: Callable[[float], float] | None, options: dict[str, Any], failures: list[Exception]
) -> Callable[[Array], Array]:
    """`func` for arrays, times the weight that these options of `scipy.integrate.quad` ask for.

    Where it fails, perhaps at a point too extreme to matter, it is NaN, and `failures` holds the last error.
    """
    if unknown := set(options) - set(inspect.signature(quad).parameters):
        raise TypeError(f"expect takes no option {min(unknown)!r}")
    if (weight := options.get("weight")) not in (None, "cos", "sin"):
        raise DomainError(f"weight must be 'cos' or 'sin', not {weight!r}; put any other into the function")

    def at(x: float) -> Any:
        try:
            return (
                1.0 * (func(x) if func else x) * (getattr(np, weight)(options["wvar"] * x) if weight else 1)
            )
        except OverflowError:
            return np.inf
        except (ZeroDivisionError, ValueError) as error:
            if is_from_a_signal(error):
                raise
            failures[:] = [error]
            return np.nan

    def on_array(x: Array) -> Array:
        values = np.array([at(each) for each in x.tolist()], dtype=complex).reshape(x.shape)
        return values if values.imag.any() else values.real

    return on_array


class _Crest(_Highest):
    _family = "crest"

    def _ranked(self, *shapes: Array) -> tuple[Array, ...]:
        return 1, *shapes, 1


_CREST = _Crest(name="crest", shapes="eps")
_HIGHEST = _Highest(name="highest", shapes="n, eps, rank")
