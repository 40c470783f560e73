"""What every distribution shares: values from `fast`, and careful versions of scipy's own methods."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad
from scipy.stats import rv_continuous
from scipy.stats._distn_infrastructure import _ShapeInfo, rv_continuous_frozen

from .. import catalog, fast
from .._arrays import Array
from .._arrays.checks import as_floats, together
from .._arrays.expectation import Mean
from .._errors import DomainError, PrecisionError, is_from_a_signal
from ..catalog._shared import excludes, in_fast, tied_names
from ..fast._shared import broadcast, without_labels

_TOLERANCE = 1e-9
# The logarithm of a chance that no float64 can make up for.
_UNSEEN = -1500


def frozen(law: "Family", **given: ArrayLike) -> rv_continuous_frozen:
    values = {name: as_floats(value, name).copy() for name, value in without_labels(given)[0].items()}
    for name, array in values.items():
        if not np.isfinite(array).all():
            raise DomainError(f"{name} must be finite, not {array[~np.isfinite(array)][0]}")
    together(**values)
    *shapes, loc, scale = (array[()] for array in values.values())
    if np.any(scale <= 0):
        raise DomainError(f"scale must be above 0, not {np.min(scale)}")
    # scipy would answer NaN where this raises.
    broadcast(f"{law.name}_pdf", lambda x, *shapes: x, 0.0, *shapes)
    return law(*shapes, loc=loc, scale=scale)


class Family(rv_continuous):
    """The distributions whose five functions the catalog has under this family's `name`."""

    def _mean(self, function: Callable, ends: tuple[float, float], breaks: Any, shapes: tuple) -> Mean:
        """The mean of a function of arrays between two bounds, at loc = 0 and scale = 1."""
        raise NotImplementedError

    def _arguments(self) -> list[catalog.Argument]:
        return [in_fast(each) for each in catalog.lookup(f"{self.name}_pdf").arguments[1:]]

    def _fast(self, ending: str, *arguments: Array) -> Array:
        return getattr(fast, f"{self.name}_{ending}")(*arguments)

    def _argcheck(self, *shapes: Array) -> Array:
        named, valid = {}, np.True_
        for argument, value in zip(self._arguments(), map(np.asarray, shapes), strict=True):
            named[argument.name] = value
            valid = valid & np.isfinite(value) & np.logical_not(excludes(argument, value, float))
            valid = valid & (value == np.floor(value) if argument.integer else True)
        for constraint in catalog.lookup(f"{self.name}_pdf").constraints:
            valid = valid & np.logical_not(constraint.broken(*map(named.get, tied_names(constraint))))
        return valid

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

    def _shape_info(self) -> list[_ShapeInfo]:
        return [
            _ShapeInfo(
                a.name,
                a.integer,
                (-np.inf if a.low is None else float(a.low), np.inf if a.high is None else float(a.high)),
                (not a.open_low, not a.open_high),
            )
            for a in self._arguments()
        ]

    def _start(self) -> tuple[float, ...]:
        return tuple(float(each.typical or each.default or 0) for each in self._arguments())

    def _fitstart(self, data: Array, args: tuple[float, ...] | None = None) -> tuple[float, ...]:
        """scipy would start each shape at 1, which is the end of its domain."""
        return super()._fitstart(data, args or self._start())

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
