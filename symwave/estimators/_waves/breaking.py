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
    """The share of waves whose height over deep-water wavelength exceeds `steepness`. Arguments broadcast.

    `law` is bretschneider, longuet_higgins (with `nu`), cavanie or overvik_houmb (with `eps`). The mean
    period of each joint law is taken to be `tz`. With the default `gravity`, `hs` is in metres and `tz` in
    seconds. A calm gives 0. The laws differ widely: see docs/topics/periods.md. Battjes 1977, eqs. 3.65
    and 3.73.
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
