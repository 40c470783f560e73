"""The constants and polynomials of `compiled/_elementary.py`, from mpmath."""

from collections.abc import Callable
from functools import cache
from itertools import count

import mpmath
import numpy as np
from mpmath import mpf

from .._precision import working_digits

# H_k(u) (u + this)^(k + 1) is smooth in (u - this) / (u + this), which maps u >= 0 onto [-1, 1).
_MILLS_CENTRE = 5
_ROUNDING, _NODES = 1e-16, 32


@cache
def source() -> str:
    with working_digits(50):
        ln2, root = mpmath.log(2), mpmath.sqrt(2)
        head = mpmath.floor(ln2 * 2**40) / 2**40
        values = {"LN2": ln2, "LN2_HEAD": head, "LN2_TAIL": ln2 - head, "LOG2_E": 1 / ln2}
        values |= {"PEAK": mpmath.npdf(0), "MILLS_CENTRE": _MILLS_CENTRE}
        polynomials = {
            "EXP": _fit(lambda r: (mpmath.expm1(r) - r) / r**2, -ln2 / 2, ln2 / 2),
            "LOG": _fit(lambda s: 2 * mpmath.atanh(s**0.5) / s**0.5, 0, ((root - 1) / (root + 1)) ** 2),
            "GAMMA": _fit(lambda t: (mpmath.gamma(1 + t) - 1) / t, 0, 1),
            "MILLS_0": _fit(lambda y: _scaled_mills(0, y), -1, 1),
            "MILLS_1": _fit(lambda y: _scaled_mills(1, y), -1, 1),
            "NORMAL_PPF": _fit(_scaled_normal_ppf, 0, 1 / mpmath.sqrt(2 * ln2), 1e-5),
        }
        lines = [f"{name} = {float(value)!r}\n" for name, value in values.items()]
        for name, terms in polynomials.items():
            lines += [f"{name} = (\n", *(f"    {float(each)!r},\n" for each in terms), ")\n"]
    return "".join(lines)


def _scaled_mills(order: int, y: mpf) -> mpf:
    u = _MILLS_CENTRE * (1 + y) / (1 - y)
    zeroth = mpmath.ncdf(-u) / mpmath.npdf(u)
    return (1 - u * zeroth if order else zeroth) * (u + _MILLS_CENTRE) ** (order + 1)


def _scaled_normal_ppf(t: mpf) -> mpf:
    """t z, where the normal law exceeds z with the probability exp(-1 / (2 t^2))."""
    return t * mpmath.findroot(lambda z: 2 * t * t * mpmath.log(mpmath.ncdf(-z)) + 1, (0.9 / t, 1 / t))


def _fit(function: Callable[[mpf], mpf], low: mpf, high: mpf, tolerance: float = _ROUNDING) -> list[mpf]:
    """Chebyshev's series, cut where the rest is within the tolerance, in powers from the constant up."""
    middle, half = mpf(high + low) / 2, mpf(high - low) / 2
    angles = [mpmath.pi * (k + 0.5) / _NODES for k in range(_NODES)]
    values = [function(middle + half * mpmath.cos(angle)) for angle in angles]
    terms = [
        mpmath.fdot(values, [mpmath.cos(k * angle) for angle in angles]) * (2 if k else 1) / _NODES
        for k in range(_NODES)
    ]
    kept = next(k for k in count() if sum(map(abs, terms[k:])) <= tolerance)
    assert kept < _NODES - 2, "more nodes are needed"
    series = np.polynomial.Chebyshev(np.array(terms[:kept], object))
    return list(series(np.polynomial.Polynomial(np.array([-middle / half, 1 / half], object))).coef)
