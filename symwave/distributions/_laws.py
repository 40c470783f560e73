"""The distribution of any law of `catalog/_laws`."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.special import exprel

from .._arrays import Array
from .._arrays.expectation import Mean, mean_between
from .._errors import PrecisionError
from ..catalog._shared import LAWS
from ..fast._shared import laws as forms
from ._family import Family

# Outside these, the square of a height may leave the range of float64.
_NEAR, _FAR = 1e-100, 1e100
# Values of the exponential variable: where panels of an integral end, and past which no weight is left.
_LADDER, _BEYOND = 4.0 ** np.arange(-20, 1), 1500
_TOLERANCE = 1e-9


@cache
def family(name: str) -> "_Law":
    return _Law(a=0, name=name, shapes=", ".join(shape.name for shape in LAWS[name].shapes) or None)


class _Law(Family):
    def _form(self, ending: str, *arguments: Array) -> Array:
        arrays = np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in arguments))
        with np.errstate(all="ignore"):
            return np.broadcast_to(getattr(forms, f"{self.name}_{ending}")(*arrays), arrays[0].shape)

    @np.errstate(all="ignore")
    def _hazard(self, x: Array, *shapes: Array) -> tuple[Array, Array]:
        """-ln(sf), and its logarithm. Where even the parts of that overflow, both are infinite."""
        direct, logarithm = (self._form(ending, x, *shapes) for ending in ("hazard", "log_hazard"))
        overflows = (x > _FAR) & ~(logarithm >= self._form("log_hazard", _FAR, *shapes))
        logarithm = np.where(overflows, np.inf, logarithm)
        return np.where((x > _NEAR) & (x < _FAR), direct, np.exp(logarithm)), logarithm

    def _logsf(self, x: Array, *shapes: Array) -> Array:
        return -self._hazard(x, *shapes)[0]

    @np.errstate(all="ignore")
    def _logcdf(self, x: Array, *shapes: Array) -> Array:
        hazard, logarithm = self._hazard(x, *shapes)
        return np.where(hazard > 1, np.log1p(-np.exp(-hazard)), logarithm + np.log(exprel(-hazard)))

    @np.errstate(all="ignore")
    def _logpdf(self, x: Array, *shapes: Array) -> Array:
        hazard, logarithm = self._hazard(x, *shapes)
        inside = logarithm + np.log(self._form("log_slope", x, *shapes)) - np.log(x) - hazard
        inside = np.where(hazard == np.inf, -np.inf, inside)
        return inside if np.all(x > 0) else np.where(x > 0, inside, np.log(self._pdf(0.0, *shapes)))

    def _mean(self, function: Callable, ends: tuple[float, float], breaks: Any, shapes: tuple) -> Mean:
        def level(w: Array) -> Array:
            return self._form("level", w, *shapes)

        low = max(ends[0], 0)
        # Any point of the bulk serves as the mode, which may be a pole.
        middle, reach = float(level(np.log(2))), min(float(level(_BEYOND - self.logsf(low, *shapes))), _FAR)
        breaks = [*breaks, *level(_LADDER)]
        return mean_between(
            function, lambda z: self._logpdf(z, *shapes), (low, ends[1]), middle, breaks, reach
        )

    def _average(self, function: Callable[[Array], Array], *shapes: float) -> float:
        mean = self._mean(function, (0, np.inf), (), shapes)
        if not mean.error <= _TOLERANCE * mean.size < np.inf:
            raise PrecisionError(
                f"this moment of {self.name} does not converge in float64; it may be infinite"
            )
        return float(mean.value)

    def _moment_about(self, order: int, centre: float, _: float, *shapes: float) -> float:
        # In this unit the powers that matter fit a float64.
        unit = self._form("level", order, *shapes)
        mean = self._average(lambda z: ((z - centre) / unit) ** order, *shapes)
        return mean * unit ** (order / 2) * unit ** (order / 2)

    def _munp(self, order: int, *shapes: Array) -> Array:
        return self._at_each(partial(self._moment_about, order), 0, 1, *shapes)

    def _stats(self, *shapes: Array, moments: str = "mv") -> tuple[Array, ...]:
        mean = self._munp(1, *shapes)

        def central(order: int) -> Array:
            return self._at_each(partial(self._moment_about, order), mean, 1, *shapes)

        variance: Array = central(2) if moments != "m" else None
        return (
            mean,
            variance,
            central(3) / variance**1.5 if "s" in moments else None,
            central(4) / variance**2 - 3 if "k" in moments else None,
        )

    def _entropy(self, *shapes: Array) -> Array:
        def one(_: float, *shapes: float) -> float:
            return self._average(lambda z: -self._logpdf(np.maximum(z, 5e-324), *shapes), *shapes)

        return self._at_each(one, 1, *shapes)
