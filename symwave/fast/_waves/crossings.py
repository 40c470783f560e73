"""Level crossings, the maximum in a given duration, and corrections to the Rayleigh law."""

from numpy.typing import ArrayLike

from ..._arrays.checks import Result
from .._broadcast import broadcast
from .._generated import crossings


def crossing_rate(h: ArrayLike, m0: ArrayLike, m2: ArrayLike) -> Result:
    """The mean number of up-crossings of the level h in unit time, with moments in Hz."""
    return broadcast("crossing_rate", crossings.crossing_rate, h, m0, m2)


def poisson_max_cdf(x: ArrayLike, n: ArrayLike) -> Result:
    """The probability that the surface stays below x sqrt(m0) for n times Tz, with Poisson crossings."""
    return broadcast("poisson_max_cdf", crossings.poisson_max_cdf, x, n)


def poisson_max_sf(x: ArrayLike, n: ArrayLike) -> Result:
    """The probability that the surface exceeds x sqrt(m0) during n times Tz, with Poisson crossings."""
    return broadcast("poisson_max_sf", crossings.poisson_max_sf, x, n)


def bonneau_excess(x: ArrayLike, eps: ArrayLike) -> Result:
    """Bonneau's delta: a wave that exceeds x crosses it upwards 1 + delta times on average."""
    return broadcast("bonneau_excess", crossings.bonneau_excess, x, eps)


def bonneau_sf(x: ArrayLike, eps: ArrayLike) -> Result:
    """Bonneau's probability that the crest of a zero-crossing wave exceeds x."""
    return broadcast("bonneau_sf", crossings.bonneau_sf, x, eps)


def jahns_wheeler_sf(x: ArrayLike, depth: ArrayLike, eps: ArrayLike, b1: ArrayLike, b2: ArrayLike) -> Result:
    """The probability that a maximum exceeds x in finite depth. Empirical: b1 = 4.0 and b2 = 0.60."""
    return broadcast("jahns_wheeler_sf", crossings.jahns_wheeler_sf, x, depth, eps, b1, b2)


def haring_sf(height: ArrayLike, c1: ArrayLike, c2: ArrayLike) -> Result:
    """The probability that a wave exceeds `height` sqrt(m0), crest to trough. Empirical."""
    return broadcast("haring_sf", crossings.haring_sf, height, c1, c2)
