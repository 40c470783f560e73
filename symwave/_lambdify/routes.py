"""The float64 route of each function: who computes it, how well, and how it passes on its argument's error.

Errors are in units of 2^-53. The figures for scipy are several times the worst that the tests' sweep finds
against Arb. Outside the region that was swept a routine gives NaN, which sends the point to Arb.
"""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy import special

# numpy allows its vector routines four units in the last place.
ELEMENTARY = 8
SERIES_REACH = 0.125


class Route(NamedTuple):
    """`rule` says what an error d in the argument a does to the value v.

    - flat: v is odd and concave, with a slope of at most 1.2, so relative and absolute errors pass through.
    - wave: v changes by at most d.
    - slope: v changes by d times `rate`, a formula in a and v.
    - steep: v changes by that share of itself.
    - moved: the change is measured, by moving each argument both ways.
    """

    compute: Callable[..., Any]
    rule: Literal["flat", "wave", "slope", "steep", "moved"] = "moved"
    rate: str = ""
    # The routine's own relative error: in the value, and as if in its last argument, which covers its zeros.
    own: float = ELEMENTARY
    backward: float = 0
    # The same for one Python float, if that is quicker.
    one: Callable[..., float] | None = None
    is_positive: bool = False
    keeps_sign: bool = False
    # numpy's routines keep the precision of their argument, and underflow gradually. scipy's do neither.
    in_numpy: bool = False
    # Beyond these the value is not real.
    ends: tuple[float, float] | None = None


def of_series(coefficients: Sequence[float]) -> Route:
    """The rest of a Taylor series. Within the reach its first term outweighs the others."""

    step = 1 if any(coefficients[1::2]) else 2

    def total(z: Any) -> Any:
        power, value = z * z if step == 2 else z, 0.0
        for coefficient in coefficients[::-step]:
            value *= power
            value += coefficient
        return value

    def within(z: Any) -> Any:
        inside = abs(z) <= SERIES_REACH
        return total(z) if np.all(inside) else np.where(inside, total(z), np.nan)

    return Route(
        within,
        "steep",
        "4",
        one=lambda z: total(z) if abs(z) <= SERIES_REACH else math.nan,
        in_numpy=True,
    )


def _numpy(name: str, rule: Any = "moved", rate: str = "", **facts: Any) -> Route:
    one = getattr(math, name.replace("arc", "a"))
    return Route(getattr(np, name), rule, rate, one=one, in_numpy=True, **facts)


def _composed(compute: Callable[..., Any], own: float = ELEMENTARY + 1) -> Route:
    return Route(compute, own=own, in_numpy=True)


def _scipy(
    compute: Callable[..., Any], own: float, backward: float = 0, trusted: Callable[..., Any] | None = None
) -> Route:
    def within(*values: Any) -> Any:
        inside = trusted is None or trusted(*values)
        if inside is True or inside is np.True_ or np.all(inside):
            return compute(*values)
        # Some routines take long over wild arguments, so those never see them.
        return np.where(inside, compute(*(np.where(inside, value, 1.0) for value in values)), np.nan)

    return Route(within if trusted else compute, own=own, backward=backward)


def _incomplete(share: Callable[..., Any]) -> Route:
    def compute(a: Any, x: Any) -> Any:
        part = share(a, x)
        # A share that has underflowed may still leave a product that has not.
        return np.where((part > 1e-300) | (x > 2000) | (x == 0), part * special.gamma(a), np.nan)

    return _scipy(compute, 4000, 16, lambda a, x: (a > 1e-3) & (a <= 100) & (x >= 0))


def _bessel(function: Callable[..., Any], own: float, backward: float) -> Route:
    """scipy gives 0 too soon as x falls, and cancels at a negative order that is not whole."""

    def trusted(n: Any, x: Any) -> Any:
        is_real = (n % 1 == 0) | ((n > 0) & (x >= 0))
        return is_real & (abs(n) <= 30) & ((abs(x) > 1e-7) | (x == 0)) & (abs(x) < 1e7)

    return _scipy(function, own, backward, trusted)


def _polynomial(function: Callable[..., Any], own: float, backward: float) -> Route:
    """scipy takes the recurrence only for a degree of integer type. It runs in x - 1, so loses a small x."""

    def trusted(n: Any, *rest: Any) -> Any:
        inside = (n >= 0) & (n <= 40) & (n % 1 == 0) & (abs(rest[-1]) > 0.01)
        for shape in rest[:-1]:
            inside = inside & ((shape >= 0.01) | (shape == 0)) & (shape <= 10)
        return inside

    return _scipy(lambda n, *rest: function(np.asarray(n, dtype=np.int64), *rest), own, backward, trusted)


def _lambert(x: Any, branch: Any = 0) -> Any:
    return special.lambertw(x, np.asarray(branch, dtype=np.int64), tol=1e-12).real


def _has_lambert(x: Any, branch: Any = 0) -> Any:
    return (x > -0.36) & ((branch == 0) | ((branch == -1) & (x < -1e-300)))


def _clear_of_zero(*tops: Any) -> Any:
    """A hypergeometric series stops too soon at a factor that is nearly 0."""
    gaps = (abs(top - np.minimum(np.rint(top), 0)) for top in tops)
    return reduce(np.logical_and, ((gap == 0) | (gap >= 0.01) for gap in gaps))


def _kummer(a: Any, b: Any, x: Any) -> Any:
    """At a negative x, scipy sums terms of both signs."""
    return np.exp(np.minimum(x, 0)) * special.hyp1f1(np.where(x < 0, b - a, a), b, abs(x))


def _is_plain_kummer(a: Any, b: Any, x: Any) -> Any:
    """Where its series, or that of Kummer's transformation, has terms of one sign."""
    inside = (np.where(x >= 0, a, b - a) >= 0) & (abs(a) <= 10) & (b > 0.01) & (b <= 20) & (abs(x) < 500)
    return inside & _clear_of_zero(a, b - a)


def _is_plain_gauss(a: Any, b: Any, c: Any, x: Any) -> Any:
    inside = (abs(a) <= 5) & (abs(b) <= 5) & (c >= 0.5) & (c <= 10) & (x > -2) & (x <= 0.9)
    return inside & _clear_of_zero(a, b, c - a, c - b)


def _beta_share(a: Any, b: Any, x: Any) -> Any:
    """Its factor x^a may be subnormal long before it is."""
    share = special.betainc(a, b, x)
    return np.where((share > 1e-230) | (x == 0), share, np.nan)


def _normal_cdf(z: float) -> float:
    return math.erfc(-z * math.sqrt(0.5)) / 2


def _airy(index: int) -> Route:
    return _scipy(lambda x: special.airy(x)[index], 6000, 16, lambda x: (x > -1e4) & (x < 100))


ROUTES: dict[tuple[str, int], Route] = {
    ("exp", 1): _numpy("exp", "steep", "1", is_positive=True),
    ("cosh", 1): _numpy("cosh", "steep", "1", is_positive=True),
    ("expm1", 1): _numpy("expm1", "slope", "{v} + 1", keeps_sign=True),
    ("sinh", 1): _numpy("sinh", "slope", "abs({v}) + 1"),
    ("tan", 1): _numpy("tan", "slope", "1 + {v} * {v}"),
    **{(name, 1): _numpy(name, "wave") for name in ("sin", "cos")},
    ("tanh", 1): _numpy("tanh", "flat"),
    **{(f"a{name}", 1): _numpy(f"arc{name}", "flat") for name in ("tan", "sinh")},
    # The factor covers a square root's rise at the end of its domain.
    **{
        (f"a{name}", 1): _numpy(f"arc{name}", "slope", "3 / sqrt(1 - {a} * {a})", ends=(-1, 1))
        for name in ("sin", "cos")
    },
    ("acosh", 1): _numpy("arccosh", "slope", "3 / sqrt({a} - 1) / sqrt({a} + 1)", ends=(1, math.inf)),
    ("atanh", 1): _numpy("arctanh", "slope", "1 / (1 - abs({a}))", ends=(-1, 1)),
    ("atan2", 2): _composed(lambda y, x: np.where((x == 0) & (y == 0), np.nan, np.arctan2(y + 0.0, x))),
    ("sinc", 1): _composed(lambda x: np.where(x == 0, 1.0, np.sin(x) / x)),
    ("floor", 1): _composed(np.floor, 0),
    ("ceiling", 1): _composed(np.ceil, 0),
    ("sign", 1): _composed(np.sign, 0),
    ("Heaviside", 1): _composed(lambda x: np.heaviside(x, 0.5), 0),
    ("Heaviside", 2): _composed(np.heaviside, 0),
    ("erf", 1): Route(special.erf, "flat", own=16, one=math.erf),
    ("erfc", 1): Route(special.erfc, "steep", "{a} + abs({a}) + 2", 64, 2, math.erfc, is_positive=True),
    ("normal_cdf", 1): Route(special.ndtr, "steep", "(abs({a}) - {a}) / 2 + 1", 64, 4, _normal_cdf, True),
    ("erfi", 1): _scipy(special.erfi, 3000),
    ("erfinv", 1): _scipy(special.erfinv, 32),
    ("erfcinv", 1): _scipy(special.erfcinv, 32, 0, lambda p: p > 1e-300),
    ("gamma", 1): Route(
        special.gamma, "steep", "1 / abs({a} - minimum(rint({a}), 0.0)) + 7", 64, 0, math.gamma
    ),
    ("loggamma", 1): Route(special.gammaln, "slope", "abs(log({a}) - 0.75 / {a}) + 0.25 / {a}", 32, 4),
    ("digamma", 1): _scipy(special.digamma, 32, 16, lambda x: x > -100),
    ("polygamma", 2): _scipy(
        special.polygamma, 256, 16, lambda n, x: (n >= 0) & (n <= 20) & (n % 1 == 0) & (x > 1e-9) & (x < 1e7)
    ),
    ("zeta", 1): _scipy(special.zeta, 256, 32, lambda s: s > -100),
    ("zeta", 2): _scipy(special.zeta, 256, 0, lambda s, a: (s > 1) & (s <= 30) & (a > 1e-9) & (a < 1e7)),
    ("beta", 2): _scipy(special.beta, 4000, 0, lambda a, b: (a > 1e-100) & (b > 1e-100) & (a + b < 170)),
    ("binomial", 2): _scipy(special.binom, 8000, 0, lambda n, k: (k >= 0) & (k <= n) & (n < 168)),
    ("rf", 2): _scipy(special.poch, 12000, 0, lambda x, n: (x > 1e-100) & (n >= 0) & (x + n < 170)),
    ("lowergamma", 2): _incomplete(special.gammainc),
    ("uppergamma", 2): _incomplete(special.gammaincc),
    ("betainc", 3): _scipy(_beta_share, 4000, 0, lambda a, b, x: (a > 0.01) & (b > 0.01) & (a + b < 200)),
    ("elliptic_k", 1): _scipy(special.ellipk, 32),
    ("elliptic_e", 1): _scipy(special.ellipe, 32),
    **{("LambertW", count): _scipy(_lambert, 64, 0, _has_lambert) for count in (1, 2)},
    ("Si", 1): Route(lambda x: special.sici(x)[0], "flat", own=32),
    ("Ci", 1): _scipy(lambda x: special.sici(x)[1], 32, 16, lambda x: (x > 0) & (x < 1e9)),
    ("Ei", 1): _scipy(special.expi, 1000, 16),
    ("expint", 2): _scipy(
        lambda n, x: special.expn(np.asarray(n, dtype=np.int64), x),
        256,
        0,
        lambda n, x: (n >= 0) & (n <= 40) & (n % 1 == 0) & (x > 0) & (x < 690),
    ),
    ("besselj", 2): _bessel(special.jv, 2000, 16),
    ("bessely", 2): _bessel(special.yv, 2000, 64),
    ("besseli", 2): _bessel(special.iv, 1000, 0),
    ("besselk", 2): _bessel(special.kv, 6000, 0),
    **{
        (name, 1): _scipy(getattr(special, name), 256, 2 if "j" in name else 12, lambda x: abs(x) < 1e9)
        for name in ("j0", "j1", "y0", "y1")
    },
    **{(name, 1): _scipy(getattr(special, name), 64) for name in ("i0", "i1", "k0", "k1")},
    **{(name, 1): _airy(i) for i, name in enumerate(("airyai", "airyaiprime", "airybi", "airybiprime"))},
    ("hyp1f1", 3): _scipy(_kummer, 4000, 0, _is_plain_kummer),
    ("hyp2f1", 4): _scipy(special.hyp2f1, 4000, 64, _is_plain_gauss),
    ("polylog", 2): _scipy(
        lambda s, x: special.spence(1 - x), 1000, 0, lambda s, x: (s == 2) & (abs(x) > 0.01)
    ),
    ("legendre", 2): _polynomial(special.eval_legendre, 1000, 512),
    ("assoc_legendre", 3): _scipy(
        lambda n, m, x: special.lpmv(m, n, x),
        1000,
        512,
        lambda n, m, x: (n <= 40) & (m >= 0) & (m <= n) & (n % 1 == 0) & (m % 1 == 0) & (abs(x) > 0.01),
    ),
    ("chebyshevt", 2): _polynomial(special.eval_chebyt, 1000, 32),
    ("chebyshevu", 2): _polynomial(special.eval_chebyu, 1000, 32),
    ("hermite", 2): _polynomial(special.eval_hermite, 1000, 32),
    ("assoc_laguerre", 3): _polynomial(special.eval_genlaguerre, 1000, 64),
    ("gegenbauer", 3): _polynomial(special.eval_gegenbauer, 1000, 512),
    ("jacobi", 4): _polynomial(special.eval_jacobi, 1000, 512),
}
