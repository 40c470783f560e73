"""The functions that only users' formulas need, by their sympy names."""

from collections.abc import Callable
from operator import methodcaller
from typing import Any

from flint import acb, arb
from mpmath import mp

_SAME_NAME = (
    *("asin", "acos", "asinh", "acosh", "atanh", "cot", "sec", "csc", "sinc"),
    *("sinh", "cosh", "tanh", "coth", "sech", "csch", "erfi", "erfinv"),
)


def _bessel(kind: str) -> Callable[[arb, arb], arb]:
    return lambda order, x: getattr(x, f"bessel_{kind}")(order)


def _elliptic(kind: str) -> Callable[[arb], arb]:
    return lambda m: getattr(acb(m), f"elliptic_{kind}")().real if m <= 1 else arb.nan()


def _lambert(x: arb, branch: arb | int = 0) -> arb:
    if branch == 0 or branch == -1:
        return x.lambertw(0 if branch == 0 else -1)
    return arb.nan()


def _erfcinv(p: Any) -> Any:
    with mp.extraprec(min(max(0, -mp.mag(p)), 10_000)):
        return mp.erfinv(1 - p)


IN_ARB: dict[str, Callable] = {
    **{name: methodcaller(name) for name in (*_SAME_NAME, "erfcinv")},
    **{f"bessel{kind}": _bessel(kind) for kind in "jyik"},
    **{f"elliptic_{kind}": _elliptic(kind) for kind in "ke"},
    "Ei": methodcaller("ei"),
    "expint": lambda order, x: x.expint(order),
    "LambertW": _lambert,
    "atan2": lambda y, x: arb.nan() if x.is_zero() and y.is_zero() else arb.atan2(y, x),
    "beta": lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
}
IN_MPMATH: dict[str, Callable] = {
    **{name: getattr(mp, name) for name in (*_SAME_NAME, "atan2", "beta")},
    **{f"bessel{kind}": getattr(mp, f"bessel{kind}") for kind in "jyik"},
    **{f"elliptic_{kind}": getattr(mp, f"ellip{kind}") for kind in "ke"},
    "Ei": mp.ei,
    "erfcinv": _erfcinv,
    "expint": mp.expint,
    "LambertW": mp.lambertw,
}
