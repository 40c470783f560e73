"""Fitting a Gumbel law to maxima (Carter & Challenor 1981, section 7.3)."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import zeta

from ... import catalog
from ..._arrays.checks import Floats, Result, above, probability, samples, together
from ..._base.display import rendered
from ..._errors import DomainError, FitError, known_name
from ...fast import gumbel_order_mean
from .._common import Definition, Limits, reduced_variate
from . import lawless

_MOST_ON_PAPER = catalog.lookup("gumbel_order_mean").arguments[0].high or 0
_MOST_STEPS = 200
# n / B times the biases of the likelihood's B and A: `symbolic.gumbel_likelihood_bias`.
_SCALE_BIAS = 36 * zeta(3) / np.pi**4 - 12 / np.pi**2
_LOCATION_BIAS = 1 - 3 / np.pi**2 + (1 - np.euler_gamma) * _SCALE_BIAS


@dataclass(frozen=True, eq=False)
class GumbelFit:
    """The law exp(-exp(-(x - location) / scale)), fitted to each sample by `gumbel_fit`.

    The limits are Lawless's: exact, and conditional on the shape of the sample. They do not depend on the
    method of the fit. `period` and `level` broadcast against `location`.

    Attributes
    ----------
    location : float or ndarray
        The mode of the law, in the unit of the values.
    scale : float or ndarray
        The scale of the law, in the unit of the values.
    """

    location: Result
    scale: Result
    _values: Floats = field(repr=False)

    _repr_html_ = rendered("fit", "html")

    def return_value(self, period: ArrayLike, *, definition: Definition = "maxima") -> Result:
        """The level with a given return period, by the fitted Gumbel law.

        It is location - scale ln(-ln(1 - 1 / period)) by "maxima", and location + scale ln(period) by "rate".

        Parameters
        ----------
        period : array_like
            The return period, counted in the spans that the values are the maxima of: above 1 by "maxima",
            and above 0 by "rate".
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" one span's maximum exceeds the value with probability 1 / period. By "rate" the value
            is exceeded once in `period` spans on average.

        Returns
        -------
        float or ndarray
            The return value, in the unit of the values.
        """
        reduced = reduced_variate(period, definition)
        self._shape(period=reduced)
        return _placed(self.location, self.scale, reduced)

    def return_limits(
        self, period: ArrayLike, *, level: ArrayLike = 0.95, definition: Definition = "maxima"
    ) -> Limits:
        """Lawless's exact confidence limits on a return value of the Gumbel law.

        Parameters
        ----------
        period : array_like
            The return period, counted in the spans that the values are the maxima of: above 1 by "maxima",
            and above 0 by "rate".
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" one span's maximum exceeds the value with probability 1 / period. By "rate" the value
            is exceeded once in `period` spans on average.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.
        """
        return self._limits(level, reduced_variate(period, definition))

    def location_limits(self, *, level: ArrayLike = 0.95) -> Limits:
        """Lawless's exact confidence limits on the location of the Gumbel law.

        Parameters
        ----------
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.
        """
        return self._limits(level, np.zeros(()))

    def scale_limits(self, *, level: ArrayLike = 0.95) -> Limits:
        """Lawless's exact confidence limits on the scale of the Gumbel law.

        Parameters
        ----------
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.
        """
        return self._limits(level, None)

    def prediction_limits(self, spans: ArrayLike = 1, *, level: ArrayLike = 0.95) -> Limits:
        """Exact prediction limits on the largest of further maxima from the same Gumbel law.

        They allow both for the error of the fit and for the scatter of the value that is to come.

        Parameters
        ----------
        spans : array_like, default 1
            The number of further maxima, above 0: a lifetime in years, for annual maxima.
        level : array_like, default 0.95
            The chance that the limits hold the largest of them, above 0 and below 1.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.

        References
        ----------
        Carter & Challenor 1981, section 7.3 and appendix B. They cite tables of an approximation.
        """
        return self._limits(level, np.log(above(spans, "spans")), lawless.prediction_limits)

    def _limits(self, level: ArrayLike, reduced: Floats | None, of: Any = lawless.level_limits) -> Limits:
        tail = (1 - probability(level, "level")) / 2
        shape = self._shape(level=tail, **({} if reduced is None else {"period": reduced}))
        unit, origin, size = _standardised(self._values)
        location, scale = _by_likelihood(unit)
        ancillaries = ((unit - location[..., None]) / scale[..., None]).reshape(-1, unit.shape[-1])
        numbers = np.arange(scale.size).reshape(scale.shape)
        rows, tail = np.broadcast_to(numbers, shape).ravel(), np.broadcast_to(tail, shape).ravel()
        if reduced is None:
            ends = lawless.scale_limits(ancillaries, rows, tail)
            return Limits(*(_placed(0, size * scale, end.reshape(shape)) for end in ends))
        ends = of(ancillaries, rows, tail, np.broadcast_to(reduced, shape).ravel())
        return Limits(*(_placed(origin, size, location + scale * end.reshape(shape)) for end in ends))

    def _shape(self, **arrays: Floats) -> tuple[int, ...]:
        return together(fits=np.asarray(self.location), **arrays)[0].shape


def gumbel_fit(
    values: ArrayLike,
    *,
    method: Literal["likelihood", "corrected", "moments", "paper"] = "likelihood",
    axis: int = -1,
) -> GumbelFit:
    """Fit a Gumbel law, exp(-exp(-(x - location) / scale)), to each sample of independent maxima.

    Parameters
    ----------
    values : array_like
        The maxima, in any unit. A sample has two or more finite values, which are not all equal.
    method : {"likelihood", "corrected", "moments", "paper"}, default "likelihood"
        "likelihood" is maximum likelihood, and "corrected" is that less its bias to order 1 / n. "moments"
        matches the mean and the variance, taken with divisor n. "paper" is the least-squares line of the
        sorted values on their exact expected reduced variates, which is unbiased; it takes at most 100,000
        values.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    GumbelFit
        The `location` and `scale` in the unit of the values, with return values and exact limits.

    References
    ----------
    Carter & Challenor 1981, section 7.3.

    Examples
    --------
    >>> from symwave import estimators
    >>> maxima = [8.1, 9.4, 7.6, 10.9, 8.8, 9.0, 7.9, 12.2, 8.5, 9.7]  # synthetic
    >>> fit = estimators.gumbel_fit(maxima)
    >>> print(f"{fit.location:.2f} {fit.scale:.2f} {fit.return_value(50):.2f}")
    8.60 0.98 12.43
    """
    known_name("method", method, _METHODS)
    sample = samples(values, 2, axis).copy()
    if method == "paper" and sample.shape[-1] > _MOST_ON_PAPER:
        raise DomainError(f"the method paper takes at most {_MOST_ON_PAPER} values, not {sample.shape[-1]}")
    unit, origin, size = _standardised(sample)
    location, scale = _METHODS[method](unit)
    if (size * scale < np.finfo(float).tiny).any():
        raise FitError("the values are too close together for float64")
    return GumbelFit(_placed(origin, size, location), _placed(0, size, scale), sample)


def _standardised(sample: Floats) -> tuple[Floats, Floats, Floats]:
    """The values moved and scaled to run from 0 to 1, so that no sum overflows or cancels."""
    origin = sample.min(axis=-1)
    size = np.asarray(_placed(sample.max(axis=-1), origin, -1))
    return (sample - origin[..., None]) / size[..., None], origin, size


def _placed(origin: ArrayLike, size: ArrayLike, distance: ArrayLike) -> Result:
    with np.errstate(over="ignore"):
        result = np.add(origin, np.multiply(size, distance))
    if not np.isfinite(result).all():
        raise FitError("the result is too large for float64")
    return result


def _by_likelihood(unit: Floats) -> tuple[Floats, Floats]:
    """The scale solves B = mean - weighted mean, with weights exp(-x / B). The difference rises with B."""
    mean = unit.mean(axis=-1)
    low, high = np.zeros_like(mean), mean
    scale = np.minimum(_by_moments(unit)[1], mean)
    for _ in range(_MOST_STEPS):
        weights = np.exp(-unit / scale[..., None])
        total, weighted = weights.sum(axis=-1), weights * unit
        first, second = weighted.sum(axis=-1) / total, (weighted * unit).sum(axis=-1) / total
        excess = scale - mean + first
        step = excess / (1 + (second - first**2) / scale**2)
        done = np.abs(step) <= 1e-10 * scale
        if done.all():
            scale = scale - step
            return -scale * np.log(np.exp(-unit / scale[..., None]).mean(axis=-1)), scale
        low, high = np.where(excess < 0, scale, low), np.where(excess > 0, scale, high)
        newton = scale - step
        scale = np.where(done | ((low < newton) & (newton <= high)), newton, (low + high) / 2)
    raise FitError("the likelihood equations did not converge")


def _corrected(unit: Floats) -> tuple[Floats, Floats]:
    (location, scale), count = _by_likelihood(unit), unit.shape[-1]
    scale = scale / (1 + _SCALE_BIAS / count)
    return location - scale * _LOCATION_BIAS / count, scale


def _by_moments(unit: Floats) -> tuple[Floats, Floats]:
    scale = np.sqrt(6) / np.pi * unit.std(axis=-1)
    return unit.mean(axis=-1) - np.euler_gamma * scale, scale


def _on_paper(unit: Floats) -> tuple[Floats, Floats]:
    count = unit.shape[-1]
    # The expected reduced variates have the mean of the law.
    centred = gumbel_order_mean(count, np.arange(count, 0, -1)) - np.euler_gamma
    mean = unit.mean(axis=-1)
    scale = (np.sort(unit, axis=-1) - mean[..., None]) @ centred / np.sum(centred**2)
    return mean - np.euler_gamma * scale, scale


_METHODS = {"likelihood": _by_likelihood, "corrected": _corrected, "moments": _by_moments, "paper": _on_paper}
