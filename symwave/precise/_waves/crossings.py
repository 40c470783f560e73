"""Level crossings, the maximum in a given duration, and corrections to the Rayleigh law."""

from mpmath import mpf

from ..._base.numbers import Number
from .._driver import value_of


def crossing_rate(h: Number, m0: Number, m2: Number, *, digits: int = 30) -> mpf:
    """The mean number of up-crossings of the level h in unit time, with moments in Hz."""
    return value_of("crossing_rate", h, m0, m2, digits=digits)


def poisson_max_cdf(x: Number, n: Number, *, digits: int = 30) -> mpf:
    """The probability that the surface stays below x sqrt(m0) for n times Tz, with Poisson crossings."""
    return value_of("poisson_max_cdf", x, n, digits=digits)


def poisson_max_sf(x: Number, n: Number, *, digits: int = 30) -> mpf:
    """The probability that the surface exceeds x sqrt(m0) during n times Tz, with Poisson crossings."""
    return value_of("poisson_max_sf", x, n, digits=digits)


def bonneau_excess(x: Number, eps: Number, *, digits: int = 30) -> mpf:
    """Bonneau's delta: a wave that exceeds x crosses it upwards 1 + delta times on average."""
    return value_of("bonneau_excess", x, eps, digits=digits)


def bonneau_sf(x: Number, eps: Number, *, digits: int = 30) -> mpf:
    """Bonneau's probability that the crest of a zero-crossing wave exceeds x."""
    return value_of("bonneau_sf", x, eps, digits=digits)


def jahns_wheeler_sf(
    x: Number, depth: Number, eps: Number, b1: Number, b2: Number, *, digits: int = 30
) -> mpf:
    """The probability that a maximum exceeds x in finite depth. Empirical: b1 = 4.0 and b2 = 0.60."""
    return value_of("jahns_wheeler_sf", x, depth, eps, b1, b2, digits=digits)


def haring_sf(height: Number, c1: Number, c2: Number, *, digits: int = 30) -> mpf:
    """The probability that a wave exceeds `height` sqrt(m0), crest to trough. Empirical."""
    return value_of("haring_sf", height, c1, c2, digits=digits)
