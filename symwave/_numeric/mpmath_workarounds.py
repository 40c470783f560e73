"""Functions of mpmath numbers that mpmath itself takes minutes over, at large arguments or many digits."""

from mpmath import mp, mpf

from .._precision import working_digits
from .balls import to_ball, to_mpf

# The sizes, in bits before the point, at which the argument is reduced here.
_REDUCED = range(64, 2**18)
_MOST_TABLED_DIGITS = 400


def exp(x: mpf) -> mpf:
    """Past 600 bits mpmath takes a large x for a whole number, and squares e once for each of its bits."""
    if not mp.isnormal(x) or (size := mp.mag(x)) not in _REDUCED:
        return mp.exp(x)
    with mp.extraprec(size + 20):
        doublings = int(x / mp.ln2)
        rest = x - doublings * mp.ln2
    return mp.ldexp(mp.exp(rest), doublings)


def expm1(x: mpf) -> mpf:
    return exp(x) - 1 if abs(x) > 1 else mp.expm1(x)


def gamma(x: mpf) -> mpf:
    return _of_gamma_kind("gamma", x)


def rgamma(x: mpf) -> mpf:
    return _of_gamma_kind("rgamma", x)


def _of_gamma_kind(name: str, x: mpf) -> mpf:
    """mpmath first builds a table of zeta values, which is slow at many digits."""
    if mp.dps <= _MOST_TABLED_DIGITS or not 0 < x < 10**4:
        return getattr(mp, name)(x)
    with working_digits(mp.dps + 10):
        value = to_mpf(getattr(to_ball(x), name)())
    return +value
