"""The ten laws of Carter & Challenor 1981, appendix C, in float64. Each tail has a formula of its own."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays.checks import Floats, Result, above, between, finite, probability, together
from ..._errors import DomainError, known_name

# Beyond this, the gamma density loses digits in its exponent.
LARGEST_GAMMA_SHAPE = 1000
# Far outside these, the powers of a shape overflow on the way to a result that does not.
_SHAPES = (1e-12, 1e12)
_TINY = np.finfo(np.float64).tiny

_Formula = Callable[[Floats, Any], Floats]


class Standard(NamedTuple):
    """A law with location 0 and scale 1. The formulas take a value or a probability, and the shape."""

    # A logarithm, as a small scale can lift a density that would underflow.
    log_pdf: _Formula
    cdf: _Formula
    sf: _Formula
    ppf: _Formula
    isf: _Formula
    # The mean and the variance.
    moments: Callable[[Any], tuple[Any, Any]]
    # The sign of every value, or 0 if the support is the whole line.
    side: int = 0
    shaped: bool = False


def _from_exponential(
    to_w: _Formula, log_slope: _Formula, from_w: _Formula, rising: bool, **rest: Any
) -> Standard:
    """The law of from_w(W), with W exponential. `log_slope` is ln |dw/dz|."""
    areas = (lambda z, c: -np.expm1(-to_w(z, c)), lambda z, c: np.exp(-to_w(z, c)))
    quantiles = (lambda p, c: from_w(-np.log1p(-p), c), lambda p, c: from_w(-np.log(p), c))
    lower, upper = (0, 1) if rising else (1, 0)
    return Standard(
        lambda z, c: log_slope(z, c) - to_w(z, c),
        areas[lower],
        areas[upper],
        quantiles[lower],
        quantiles[upper],
        **rest,
    )


def _power_moments(s: Any, sign: int = 1) -> tuple[Any, Any]:
    """The mean and variance of sign * W^s. At small s the variance cancels, so a series replaces it."""
    s = np.asarray(s)
    mean = np.where(s > -1, special.gamma(1 + s), np.inf)
    j = np.arange(2, 32)
    series = (special.zeta(j) * (2.0**j - 2) / j * (-s[..., None]) ** j).sum(axis=-1)
    excess = np.where(np.abs(s) < 0.1, series, special.gammaln(1 + 2 * s) - 2 * special.gammaln(1 + s))
    return sign * mean, np.where(s > -0.5, mean**2 * np.expm1(excess), np.inf)


def _cauchy_ppf(p: Floats, _: Any) -> Floats:
    far = 1 / np.tan(np.pi * np.minimum(p, 1 - p))
    return np.where(np.abs(p - 0.5) < 0.25, np.tan(np.pi * (p - 0.5)), np.copysign(far, p - 0.5))


def _no_moments(_: Any) -> tuple[Any, Any]:
    raise DomainError("the cauchy law has no mean, variance or higher moment")


_LOG_ROOT_TWO_PI = np.log(2 * np.pi) / 2

LAWS = {
    "normal": Standard(
        lambda z, _: -z * z / 2 - _LOG_ROOT_TWO_PI,
        lambda z, _: special.ndtr(z),
        lambda z, _: special.ndtr(-z),
        lambda p, _: special.ndtri(p),
        lambda p, _: -special.ndtri(p),
        lambda _: (0.0, 1.0),
    ),
    "lognormal": Standard(
        lambda z, c: -((np.log(z) / c) ** 2) / 2 - np.log(z) - _LOG_ROOT_TWO_PI - np.log(c),
        lambda z, c: special.ndtr(np.log(z) / c),
        lambda z, c: special.ndtr(-np.log(z) / c),
        lambda p, c: np.exp(c * special.ndtri(p)),
        lambda p, c: np.exp(-c * special.ndtri(p)),
        lambda c: (np.exp(c * c / 2), np.exp(c * c) * np.expm1(c * c)),
        side=1,
        shaped=True,
    ),
    "gamma": Standard(
        lambda z, c: (c - 1) * np.log(z) - z - special.gammaln(c),
        lambda z, c: special.gammainc(c, z),
        lambda z, c: special.gammaincc(c, z),
        lambda p, c: special.gammaincinv(c, p),
        lambda p, c: special.gammainccinv(c, p),
        lambda c: (c, c),
        side=1,
        shaped=True,
    ),
    "cauchy": Standard(
        lambda z, _: -np.log(np.pi) - 2 * np.log(np.hypot(1, z)),
        lambda z, _: np.arctan2(1, -z) / np.pi,
        lambda z, _: np.arctan2(1, z) / np.pi,
        _cauchy_ppf,
        lambda p, c: -_cauchy_ppf(p, c),
        _no_moments,
    ),
    "weibull": _from_exponential(
        lambda z, c: z**c,
        lambda z, c: np.log(c) + (c - 1) * np.log(z),
        lambda w, c: w ** (1 / c),
        rising=True,
        moments=lambda c: _power_moments(1 / c),
        side=1,
        shaped=True,
    ),
    "exponential": _from_exponential(
        lambda z, _: z, lambda z, _: 0 * z, lambda w, _: w, rising=True, moments=lambda _: (1.0, 1.0), side=1
    ),
    "rayleigh": _from_exponential(
        lambda z, _: z * z,
        lambda z, _: np.log(2) + np.log(z),
        lambda w, _: np.sqrt(w),
        rising=True,
        moments=lambda _: _power_moments(0.5),
        side=1,
    ),
    "gumbel": _from_exponential(
        lambda z, _: np.exp(-z),
        lambda z, _: -z,
        lambda w, _: -np.log(w),
        rising=False,
        moments=lambda _: (np.euler_gamma, np.pi**2 / 6),
    ),
    "frechet": _from_exponential(
        lambda z, c: z ** (-1 / c),
        lambda z, c: -np.log(c) - (1 + 1 / c) * np.log(z),
        lambda w, c: w**-c,
        rising=False,
        moments=lambda c: _power_moments(-c),
        side=1,
        shaped=True,
    ),
    "reversed_weibull": _from_exponential(
        lambda z, c: (-z) ** c,
        lambda z, c: np.log(c) + (c - 1) * np.log(-z),
        lambda w, c: -(w ** (1 / c)),
        rising=False,
        moments=lambda c: _power_moments(1 / c, -1),
        side=-1,
        shaped=True,
    ),
}


def law_pdf(
    law: str, x: ArrayLike, location: ArrayLike = 0, scale: ArrayLike = 1, shape: ArrayLike | None = None
) -> Result:
    """The density of a standard law of extreme-value work, which is 0 outside the open support.

    A value is location + scale T, where T has the law that docs/topics/laws.md gives for each name. Arguments
    broadcast.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    x : array_like
        A finite value, in the unit of `location` and `scale`.
    location : array_like, default 0
        The location, in the unit of the values.
    scale : array_like, default 1
        The scale, above 0, in the unit of the values.
    shape : array_like, optional
        The shape of a lognormal, gamma, weibull, frechet or reversed_weibull law, from 1e-12 to 1e12; for
        gamma, at most 1,000. The other laws take none.

    Returns
    -------
    float or ndarray
        The density, per unit of x.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.law_pdf('weibull', 3.0, scale=2, shape=1.5):.6f}")
    0.146304
    """
    return _at(law, "pdf", x, location, scale, shape)


def law_cdf(
    law: str, x: ArrayLike, location: ArrayLike = 0, scale: ArrayLike = 1, shape: ArrayLike | None = None
) -> Result:
    """The probability of a value below x, by a standard law of extreme-value work.

    A value is location + scale T, where T has the law that docs/topics/laws.md gives for each name. Arguments
    broadcast.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    x : array_like
        A finite value, in the unit of `location` and `scale`.
    location : array_like, default 0
        The location, in the unit of the values.
    scale : array_like, default 1
        The scale, above 0, in the unit of the values.
    shape : array_like, optional
        The shape of a lognormal, gamma, weibull, frechet or reversed_weibull law, from 1e-12 to 1e12; for
        gamma, at most 1,000. The other laws take none.

    Returns
    -------
    float or ndarray
        The probability.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.law_cdf('weibull', 3.0, scale=2, shape=1.5):.6f}")
    0.840724
    """
    return _at(law, "cdf", x, location, scale, shape)


def law_sf(
    law: str, x: ArrayLike, location: ArrayLike = 0, scale: ArrayLike = 1, shape: ArrayLike | None = None
) -> Result:
    """The probability of a value above x, by a standard law of extreme-value work.

    A value is location + scale T, where T has the law that docs/topics/laws.md gives for each name. Arguments
    broadcast.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    x : array_like
        A finite value, in the unit of `location` and `scale`.
    location : array_like, default 0
        The location, in the unit of the values.
    scale : array_like, default 1
        The scale, above 0, in the unit of the values.
    shape : array_like, optional
        The shape of a lognormal, gamma, weibull, frechet or reversed_weibull law, from 1e-12 to 1e12; for
        gamma, at most 1,000. The other laws take none.

    Returns
    -------
    float or ndarray
        The probability, which keeps its digits in the far tail.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.law_sf('weibull', 3.0, scale=2, shape=1.5):.6f}")
    0.159276
    """
    return _at(law, "sf", x, location, scale, shape)


def law_ppf(
    law: str, p: ArrayLike, location: ArrayLike = 0, scale: ArrayLike = 1, shape: ArrayLike | None = None
) -> Result:
    """The value with probability p below it, by a standard law of extreme-value work.

    A value is location + scale T, where T has the law that docs/topics/laws.md gives for each name. Arguments
    broadcast.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    p : array_like
        A probability, above 0 and below 1.
    location : array_like, default 0
        The location, in the unit of the values.
    scale : array_like, default 1
        The scale, above 0, in the unit of the values.
    shape : array_like, optional
        The shape of a lognormal, gamma, weibull, frechet or reversed_weibull law, from 1e-12 to 1e12; for
        gamma, at most 1,000. The other laws take none.

    Returns
    -------
    float or ndarray
        The quantile, in the unit of `location` and `scale`.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.law_ppf('weibull', 0.99, scale=2, shape=1.5):.6f}")
    5.535971
    """
    return _quantile(law, "ppf", p, location, scale, shape)


def law_isf(
    law: str, p: ArrayLike, location: ArrayLike = 0, scale: ArrayLike = 1, shape: ArrayLike | None = None
) -> Result:
    """The value with probability p above it, by a standard law of extreme-value work.

    A value is location + scale T, where T has the law that docs/topics/laws.md gives for each name. Arguments
    broadcast.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    p : array_like
        A probability, above 0 and below 1.
    location : array_like, default 0
        The location, in the unit of the values.
    scale : array_like, default 1
        The scale, above 0, in the unit of the values.
    shape : array_like, optional
        The shape of a lognormal, gamma, weibull, frechet or reversed_weibull law, from 1e-12 to 1e12; for
        gamma, at most 1,000. The other laws take none.

    Returns
    -------
    float or ndarray
        The quantile, in the unit of `location` and `scale`.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.law_isf('weibull', 1e-6, scale=2, shape=1.5):.6f}")
    11.515283
    """
    return _quantile(law, "isf", p, location, scale, shape)


def law_mean(
    law: str, location: ArrayLike = 0, scale: ArrayLike = 1, shape: ArrayLike | None = None
) -> Result:
    """The mean of a standard law of extreme-value work.

    It is infinite for a Frechet shape of 1 or more, and the Cauchy law has none. A value is location + scale
    T, where T has the law that docs/topics/laws.md gives for each name. Arguments broadcast.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    location : array_like, default 0
        The location, in the unit of the values.
    scale : array_like, default 1
        The scale, above 0, in the unit of the values.
    shape : array_like, optional
        The shape of a lognormal, gamma, weibull, frechet or reversed_weibull law, from 1e-12 to 1e12; for
        gamma, at most 1,000. The other laws take none.

    Returns
    -------
    float or ndarray
        The mean, in the unit of `location` and `scale`.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.law_mean('weibull', scale=2, shape=1.5):.6f}")
    1.805491
    """
    _, (_, location, scale, shape) = _checked(law, np.zeros(()), location, scale, shape)
    with np.errstate(all="ignore"):
        return (location + scale * _moment(law, 1, shape))[()]


def law_variance(
    law: str, location: ArrayLike = 0, scale: ArrayLike = 1, shape: ArrayLike | None = None
) -> Result:
    """The variance of a standard law of extreme-value work.

    It is infinite for a Frechet shape of 1/2 or more, and the Cauchy law has none. A value is
    location + scale T, where T has the law that docs/topics/laws.md gives for each name. Arguments broadcast.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    location : array_like, default 0
        The location, in the unit of the values.
    scale : array_like, default 1
        The scale, above 0, in the unit of the values.
    shape : array_like, optional
        The shape of a lognormal, gamma, weibull, frechet or reversed_weibull law, from 1e-12 to 1e12; for
        gamma, at most 1,000. The other laws take none.

    Returns
    -------
    float or ndarray
        The variance, in the square of the unit of `scale`.

    References
    ----------
    Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.law_variance('weibull', scale=2, shape=1.5):.6f}")
    1.502761
    """
    _, (_, _, scale, shape) = _checked(law, np.zeros(()), location, scale, shape)
    with np.errstate(all="ignore"):
        return (scale * (scale * _moment(law, 2, shape)))[()]


def lookup(law: str) -> Standard:
    return LAWS[known_name("law", law, LAWS)]


def checked_shape(law: str, shape: ArrayLike | None) -> Floats:
    if lookup(law).shaped == (shape is None):
        raise DomainError(f"the {law} law {'needs a' if shape is None else 'has no'} shape")
    array = above(1 if shape is None else shape, "shape")
    if law == "gamma" and (array > LARGEST_GAMMA_SHAPE).any():
        raise DomainError(
            f"the shape of a gamma law must be at most {LARGEST_GAMMA_SHAPE}, not {array.max():g}"
        )
    return between(array, "shape", *_SHAPES)


def _checked(
    law: str, values: Floats, location: ArrayLike, scale: ArrayLike, shape: ArrayLike | None
) -> tuple[Standard, tuple[Floats, ...]]:
    return lookup(law), together(
        values=values,
        location=finite(location, "location"),
        scale=above(scale, "scale"),
        shape=checked_shape(law, shape),
    )


def _at(
    law: str, kind: str, x: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike | None
) -> Result:
    found, (x, location, scale, shape) = _checked(law, finite(x, "x"), location, scale, shape)
    with np.errstate(all="ignore"):
        z = (x - location) / scale
        if np.isinf(z).any():
            raise DomainError("(x - location) / scale is too large for a float64")
        if found.side and ((np.abs(z) < _TINY) & (found.side * (x - location) > 0) & (scale != 1)).any():
            raise DomainError("(x - location) / scale is too small for a float64")
        if kind == "pdf":
            value = np.exp(found.log_pdf(z, shape) - np.log(scale))
        else:
            value = getattr(found, kind)(z, shape)
    outside = float(kind == ("sf" if found.side > 0 else "cdf"))
    return np.where(found.side * z > 0, value, outside)[()] if found.side else value[()]


def _quantile(
    law: str, kind: str, p: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike | None
) -> Result:
    found, (p, location, scale, shape) = _checked(law, probability(p, "p"), location, scale, shape)
    with np.errstate(all="ignore"):
        z = getattr(found, kind)(p, shape)
        value = location + scale * z
        # An underflow matters only if the scale lifts its error into the digits of the result.
        lifted = (np.abs(z) < _TINY) & (scale * _TINY > 100 * np.maximum(np.abs(value), _TINY))
    if (np.isinf(z) & (scale < 1)).any() or (found.side and lifted.any()):
        raise DomainError("the quantile at scale 1 is beyond the range of a float64")
    return value[()]


def _moment(law: str, order: int, shape: Floats) -> Floats:
    """The mean or variance at scale 1. It is infinite only where it diverges."""
    value = LAWS[law].moments(shape)[order - 1]
    diverges = (law == "frechet") & (order * shape >= 1)
    if not (np.isfinite(value) | diverges).all():
        raise DomainError("at this shape the moment at scale 1 is too large for a float64")
    return value
