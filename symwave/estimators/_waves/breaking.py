"""The probability that a wave in deep water is steep enough to break."""

import numpy as np
from numpy.typing import ArrayLike

from ... import fast
from ..._arrays.checks import Result, above, nonnegative, together
from .period_inputs import WIDTHS, width_of

_WIDTHS = WIDTHS | {"overvik_houmb": "eps"}


def breaking_probability(
    hs: ArrayLike,
    tz: ArrayLike,
    *,
    law: str = "bretschneider",
    eps: ArrayLike | None = None,
    nu: ArrayLike | None = None,
    steepness: ArrayLike = 0.15,
    gravity: ArrayLike = 9.80665,
) -> Result:
    """The share of waves that are steep enough to break in deep water.

    Those are the waves whose height over deep-water wavelength exceeds `steepness`. The mean period of each
    joint law is taken to be `tz`. The laws differ widely: see docs/topics/periods.md. Arguments broadcast.

    Parameters
    ----------
    hs : array_like
        The significant wave height, from 0: in metres with the default `gravity`. A calm gives 0.
    tz : array_like
        The mean zero-up-crossing period, above 0: in seconds with the default `gravity`.
    law : str, default "bretschneider"
        The joint law of height and period: "bretschneider", "longuet_higgins", "cavanie" or "overvik_houmb".
    eps : array_like, optional
        The spectral width from 0 to 1, for "cavanie" and "overvik_houmb" alone. For the second it is below 1.
    nu : array_like, optional
        The spectral width from 0 to 1, for "longuet_higgins" alone.
    steepness : array_like, default 0.15
        The height over wavelength at which a wave breaks, above 0.
    gravity : array_like, default 9.80665
        The acceleration of gravity, above 0, in the units of `hs` and `tz`.

    Returns
    -------
    float or ndarray
        The probability that a wave breaks.

    References
    ----------
    Battjes 1977, eqs. 3.65 and 3.73.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.breaking_probability(5, 7):.4f}")
    0.0602
    """
    width = width_of(law, _WIDTHS, eps=eps, nu=nu)
    hs, tz, steepness, gravity, *widths = together(
        hs=nonnegative(hs, "hs"),
        tz=above(tz, "tz"),
        steepness=above(steepness, "steepness"),
        gravity=above(gravity, "gravity"),
        **width,
    )
    # Mantissas and exponents apart, so that no partial product leaves float64.
    mantissas, exponents = np.frexp([steepness, gravity, tz, tz, hs])
    with np.errstate(divide="ignore", over="ignore", under="ignore"):
        reduced = mantissas[:-1].prod(axis=0) / (np.pi * np.abs(mantissas[-1]))
        limit = np.ldexp(reduced, exponents[:-1].sum(axis=0) - exponents[-1])
    return getattr(fast, f"{law}_steepness_sf")(limit, *widths)
