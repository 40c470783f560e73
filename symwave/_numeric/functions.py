"""The functions that only users' formulas need, by their sympy names.

Each entry of `IN_ARB` and `IN_ACB` encloses its function over the whole of its balls, or gives NaN.
"""

from collections.abc import Callable
from functools import partial
from math import prod
from operator import methodcaller
from typing import Any

from flint import acb, arb, ctx
from mpmath import mp

from .._errors import DomainError
from .arithmetic import Unresolved

_SAME_NAME = (
    *("asin", "acos", "asinh", "acosh", "atanh", "cot", "sec", "csc", "sinc"),
    *("sinh", "cosh", "tanh", "coth", "sech", "csch", "erfi", "erfinv"),
)
_AIRY = {f"airy{kind}{'prime' * order}": (kind, order) for kind in ("ai", "bi") for order in (0, 1)}
# Beyond this a degree or a parameter may keep Arb busy for hours, and nothing can interrupt it.
_LARGEST_PARAMETER = 20_000
_QUICKLY_INTEGRATED = 100  # digits
# Arb's method, which belongs to the last argument and takes the others in order.
_POLYNOMIALS = {
    "legendre": "legendre_p",
    "chebyshevt": "chebyshev_t",
    "chebyshevu": "chebyshev_u",
    "hermite": "hermite_h",
    "laguerre": "laguerre_l",
    "assoc_laguerre": "laguerre_l",
    "gegenbauer": "gegenbauer_c",
    "jacobi": "jacobi_p",
}
# p(k + 1) from k, p(k), p(k - 1), x and any parameter.
_RECURRENCES: dict[str, Callable] = {
    "legendre": lambda k, p, q, x: ((2 * k + 1) * x * p - k * q) / (k + 1),
    "chebyshevt": lambda k, p, q, x: (2 if k else 1) * x * p - q,
    "chebyshevu": lambda k, p, q, x: 2 * x * p - q,
    "hermite": lambda k, p, q, x: 2 * x * p - 2 * k * q,
    **dict.fromkeys(
        ("laguerre", "assoc_laguerre"),
        lambda k, p, q, x, a=0: ((2 * k + 1 + a - x) * p - (k + a) * q) / (k + 1),
    ),
    "gegenbauer": lambda k, p, q, x, a: (2 * (k + a) * x * p - (k + 2 * a - 1) * q) / (k + 1),
}


class OutOfReach(Unresolved):
    """A degree or a parameter is too large."""


def moderate(*parameters: Any) -> tuple[Any, ...]:
    if any(abs(each) > _LARGEST_PARAMETER for each in parameters):
        raise OutOfReach(f"a degree or a parameter is above {_LARGEST_PARAMETER}")
    return parameters


def _whole(n: Any) -> int | None:
    """The int that a number of either arithmetic equals exactly, if there is one."""
    return whole if abs(moderate(n)[0]) >= 0 and n == (whole := round(float(n.real))) else None


def _degree(n: Any) -> int:
    if (whole := _whole(n)) is not None and whole >= 0:
        return whole
    raise DomainError("the degree of a polynomial must be a whole number from 0")


def _of_last(method: str, is_polynomial: bool = False) -> Callable:
    def function(*values: Any) -> Any:
        if is_polynomial:
            _degree(values[0])
        return getattr(values[-1], method)(*moderate(*values[:-1]))

    return function


def _by_recurrence(name: str) -> Callable:
    def polynomial(n: Any, *rest: Any) -> Any:
        value, before = mp.one, mp.zero
        with mp.extraprec(40):
            for k in range(_degree(n)):
                value, before = _RECURRENCES[name](k, value, before, rest[-1], *rest[:-1]), value
        return +value

    return polynomial


def _jacobi(n: Any, a: Any, b: Any, x: Any) -> Any:
    """The recurrence, and mpmath's own formula, divide by zero at some negative parameters."""
    n = _degree(n)
    with mp.extraprec(2 * n + 40):
        weights = (mp.binomial(n + a, n - j) * mp.binomial(n + b, j) for j in range(n + 1))
        total = mp.fsum(weight * (x - 1) ** j * (x + 1) ** (n - j) for j, weight in enumerate(weights))
    return total / 2**n


def _associated(gegenbauer: Callable) -> Callable:
    def legendre(n: Any, m: Any, x: Any) -> Any:
        if _degree(n) < (order := _degree(m)):
            return 0 * x
        rim = (1 - x * x) ** (order // 2) * ((1 - x * x) ** 0.5 if order % 2 else 1)
        return (-1) ** order * prod(range(1, 2 * order, 2)) * rim * gegenbauer(n - m, m + 0.5, x)

    return legendre


def _incomplete_beta(lower: Callable, nan: Any) -> Callable:
    def betainc(a: Any, b: Any, *ends: Any) -> Any:
        moderate(a, b)
        if not (a > 0 and all(0 <= x <= 1 and (b > 0 or (ends[1:] and x < 1)) for x in ends)):
            return nan
        return (
            lower(a, b, ends[1], False) - lower(a, b, ends[0], False)
            if ends[1:]
            else lower(a, b, *ends, True)
        )

    return betainc


# For these three, the real functions of Arb fall back on an integration that can take hours.
def _kummer(a: Any, b: Any, x: Any) -> Any:
    value = acb(x).hypgeom_1f1(*moderate(a, b))
    return value if type(x) is acb else value.real


def _gauss(a: Any, b: Any, c: Any, x: Any, **whole_differences: bool) -> Any:
    value = acb(x).hypgeom_2f1(*moderate(a, b, c), **whole_differences)
    return value if type(x) is acb else value.real if x <= 1 or value.imag.is_zero() else arb.nan()


def _beta_lower(a: arb, b: arb, x: arb, scaled: bool) -> arb:
    if b > 0 and x * (a + b) > a:
        whole = 1 if scaled else a.gamma() * b.gamma() * (a + b).rgamma()
        return whole - acb(1 - x).beta_lower(b, a, scaled).real
    return acb(x).beta_lower(a, b, scaled).real


def _polylog(s: Any, x: Any) -> Any:
    """Both libraries would continue the divergent sum at x = 1. mpmath leaves dust in the imaginary part."""
    if x == 1 and not s.real > 1:
        return x * float("nan")
    if isinstance(x, arb | acb):
        return x.polylog(*moderate(s))
    value = mp.polylog(*moderate(s), x)
    return value.real if not (s.imag or x.imag) and (x.real < 1 or mp.isnpint(s)) else value


def _hypergeometric(function: Callable) -> Callable:
    # Without `zeroprec`, mpmath gives up where the value is exactly 0.
    return lambda *values: function(*moderate(*values[:-1]), values[-1], zeroprec=8 * mp.prec)


def _bessel(kind: str) -> Callable[[arb, arb], arb]:
    return lambda order, x: getattr(x, f"bessel_{kind}")(order)


def _bessel_k(order: Any, x: Any) -> Any:
    """Where its series cancels, Arb's K turns to an integration that takes minutes at many digits."""
    if not (type(x) is type(order) is arb and x > 1 and ctx.dps > _QUICKLY_INTEGRATED):
        return x.bessel_k(order)
    # It does so only for a ball that is exactly real.
    return acb(x, arb(0, arb(4) ** -ctx.prec)).bessel_k(order).real


def _elliptic(kind: str) -> Callable[[arb], arb]:
    return lambda m: getattr(acb(m), f"elliptic_{kind}")().real if m <= 1 else arb.nan()


def _lambert(x: Any, branch: Any = 0) -> Any:
    """Arb takes any branch that is no Python int for some other number, and mpmath cuts off a fraction."""
    if (whole := _whole(branch)) is None:
        raise DomainError("the branch of LambertW must be a whole number")
    if not isinstance(x, arb | acb):
        return mp.lambertw(x, whole)
    return x.lambertw(whole) if type(x) is acb or whole in (0, -1) else arb.nan()


def _erfcinv(p: Any) -> Any:
    with mp.extraprec(min(max(0, -mp.mag(p)), 10_000)):
        return mp.erfinv(1 - p)


# These take real and complex balls alike.
IN_ACB: dict[str, Callable] = {
    **{f"bessel{kind}": _bessel(kind) for kind in "jyi"},
    "besselk": _bessel_k,
    **{name: methodcaller(f"airy_{kind}", order) for name, (kind, order) in _AIRY.items()},
    **{name: _of_last(method, is_polynomial=True) for name, method in _POLYNOMIALS.items()},
    "hyp1f1": _kummer,
    "hyp2f1": _gauss,
    **dict.fromkeys(("rf", "RisingFactorial"), lambda x, n: x.rising(n)),
    "assoc_legendre": _associated(_of_last("gegenbauer_c")),
    # To sympy, bernoulli(n) is the value at 1.
    "bernoulli": lambda n, x=None: (arb(1) if x is None else x).bernoulli_poly(_degree(n)),
    "expint": lambda order, x: x.expint(order),
    "LambertW": _lambert,
    "polylog": _polylog,
}
IN_ARB: dict[str, Callable] = {
    **IN_ACB,
    **{name: methodcaller(name) for name in (*_SAME_NAME, "erfcinv")},
    **{f"elliptic_{kind}": _elliptic(kind) for kind in "ke"},
    "Ei": methodcaller("ei"),
    "betainc": _incomplete_beta(_beta_lower, arb.nan()),
    "atan2": lambda y, x: arb.nan() if x.is_zero() and y.is_zero() else arb.atan2(y, x),
    "beta": lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
}
IN_MPMATH: dict[str, Callable] = {
    **{name: getattr(mp, name) for name in (*_SAME_NAME, "atan2", "beta")},
    **{f"bessel{kind}": getattr(mp, f"bessel{kind}") for kind in "jyik"},
    **{f"elliptic_{kind}": getattr(mp, f"ellip{kind}") for kind in "ke"},
    **{name: partial(getattr(mp, f"airy{kind}"), derivative=order) for name, (kind, order) in _AIRY.items()},
    **{name: _by_recurrence(name) for name in _RECURRENCES},
    **{name: _hypergeometric(getattr(mp, name)) for name in ("hyp1f1", "hyp2f1")},
    **dict.fromkeys(("rf", "RisingFactorial"), mp.rf),
    "assoc_legendre": _associated(_by_recurrence("gegenbauer")),
    "bernoulli": lambda n, x=1: mp.bernpoly(_degree(n), x),
    "betainc": _incomplete_beta(lambda a, b, x, scaled: mp.betainc(a, b, 0, x, scaled), mp.nan),
    "jacobi": _jacobi,
    "polylog": _polylog,
    "Ei": mp.ei,
    "erfcinv": _erfcinv,
    "expint": mp.expint,
    "LambertW": _lambert,
}
