"""What each function does at its singular points and at infinity. The sections are those of the DLMF.

Each formula is in Z, and in SOME, which stands for an unknown number between -1 and 1.
"""

from collections.abc import Callable

import sympy
from sympy import (
    Add,
    Dummy,
    EulerGamma,
    Expr,
    Rational,
    S,
    bernoulli,
    cos,
    exp,
    factorial,
    log,
    pi,
    rf,
    sin,
    sqrt,
)

Z, SOME = Dummy("z", real=True), Dummy("some", real=True)
_UP, _DOWN = exp(Z), exp(-Z)

# These hold wherever both sides have a real value.
IDENTITIES: dict[str, Expr] = {
    **{
        "tan": sin(Z) / cos(Z),
        "cot": cos(Z) / sin(Z),
        "sec": 1 / cos(Z),
        "csc": 1 / sin(Z),
        "sinc": sin(Z) / Z,
    },
    **{"sinh": (_UP - _DOWN) / 2, "cosh": (_UP + _DOWN) / 2, "tanh": (_UP - _DOWN) / (_UP + _DOWN)},
    **{"coth": sympy.cosh(Z) / sympy.sinh(Z), "sech": 1 / sympy.cosh(Z), "csch": 1 / sympy.sinh(Z)},
    **{
        "asinh": log(Z + sqrt(Z**2 + 1)),
        "acosh": log(Z + sqrt(Z**2 - 1)),
        "atanh": log((1 + Z) / (1 - Z)) / 2,
    },
    "asin": 2 * sympy.atan(Z / (1 + sqrt(1 - Z**2))),
    "acos": pi / 2 - sympy.asin(Z),
    "erf": 1 - sympy.erfc(Z),
    "normal_cdf": sympy.erfc(-Z / sqrt(2), evaluate=False) / 2,
    "gamma": exp(sympy.loggamma(Z), evaluate=False),
    "factorial": sympy.gamma(Z + 1),
    "digamma": sympy.polygamma(0, Z),
}
# For Z < 0, in terms of the same function at -Z.
REFLECTIONS: dict[str, Expr] = {
    "atan": -sympy.atan(-Z, evaluate=False),
    "erfc": 2 - sympy.erfc(-Z, evaluate=False),
    "Ei": -sympy.uppergamma(0, -Z, evaluate=False),
}


def _enveloped(term: Callable[[int], Expr], count: int, first: int = 0) -> Expr:
    """A series that errs by less than the first term left out."""
    return Add(*map(term, range(first, first + count))) + SOME * term(first + count)


def _hankel(order: Expr, k: int) -> Expr:
    return rf(S.Half - order, k) * rf(S.Half + order, k) / ((-2 * Z) ** k * factorial(k))


def far_out(name: str, first: list[Expr], count: int) -> tuple[Expr, Expr | int] | None:
    """The function for large Z, and the least Z for which that holds. `first` are its other arguments."""
    match name, first:
        case "atan", []:
            return pi / 2 - sympy.atan(1 / Z), 0
        case "erfc", []:  # 7.12(i)
            series = _enveloped(lambda k: rf(S.Half, k) / (-(Z**2)) ** k, count)
            return exp(-(Z**2)) / (Z * sqrt(pi)) * series, 0
        case "loggamma", []:  # 5.11(ii)
            series = _enveloped(
                lambda k: bernoulli(2 * k) / (2 * k * (2 * k - 1) * Z ** (2 * k - 1)), count, 1
            )
            return (Z - S.Half) * log(Z) - Z + log(2 * pi) / 2 + series, 0
        case "polygamma", [n] if n.is_Integer and 0 <= n < 50:  # 5.11(ii) and 5.15.9
            series = _enveloped(
                lambda k: bernoulli(2 * k) * rf(2 * k, n) / (2 * k * Z ** (2 * k + n)), count, 1
            )
            lead = factorial(n - 1) / Z**n if n else -log(Z)
            return (-1) ** (n + 1) * (lead + factorial(n) / (2 * Z ** (n + 1)) + series), 0
        case "uppergamma", [a] if a.is_Rational and a <= count + 1:  # 8.11(i)
            return Z ** (a - 1) * _DOWN * _enveloped(lambda k: rf(1 - a, k) / (-Z) ** k, count), 0
        case "lowergamma", [a] if a.is_Rational and 0 < a < 1000:
            return sympy.gamma(a) - sympy.uppergamma(a, Z, evaluate=False), 0
        case "expint", [n]:
            return Z ** (n - 1) * sympy.uppergamma(1 - n, Z, evaluate=False), 0
        case "besselk", [order] if order.is_Rational and abs(order) <= count:  # 10.40(ii)
            return sqrt(pi / (2 * Z)) * _DOWN * _enveloped(lambda k: _hankel(order, k), count), 0
        case "besseli", [order] if order.is_Rational and abs(order) <= count:  # 10.34.3 and 10.40(iii)
            series = Add(*((-1) ** k * _hankel(order, k) for k in range(count)))
            series += 9 * (count + 1) * SOME * _hankel(order, count)
            small = SOME * sympy.besselk(order, Z, evaluate=False) / pi
            return _UP / sqrt(2 * pi * Z) * series + small, 4 * order**2 + 1
        case "LambertW", []:  # From W = ln Z - ln W, and 1 <= W <= ln Z <= 2 W.
            return log(Z) * (3 + SOME) / 4, 3
        case "zeta", []:  # The terms from the third on, against their integral.
            return 1 + 2**-Z + 2 * SOME * 3**-Z, 4
    return None


def near_pole(name: str, first: list[Expr], pole: Expr, count: int) -> Expr | None:
    """The function just above a singular point, for pole < Z < pole + 1."""
    match name, first, pole:
        case "loggamma", [], 0:
            return sympy.loggamma(Z + 1) - log(Z)
        case "polygamma", [n], 0 if n.is_Integer and 0 <= n < 50:
            return sympy.polygamma(n, Z + 1) + factorial(n) / (-Z) ** (n + 1)
        case ("uppergamma", [0], 0) | ("expint", [1], 0):  # 6.6.2
            return -EulerGamma - log(Z) - _enveloped(lambda k: (-Z) ** k / (k * factorial(k)), count, 1)
        case "lowergamma", [a], 0 if a.is_Rational and a > 0:  # 8.7.1
            return Z**a * _enveloped(lambda k: (-Z) ** k / ((a + k) * factorial(k)), count)
        case "uppergamma", [a], 0 if a.is_Rational and 0 < a < 1000:
            return sympy.gamma(a) - sympy.lowergamma(a, Z, evaluate=False)
        case "besselk", [0], 0:  # 10.31.2
            return -(log(Z / 2) + EulerGamma) * sympy.besseli(0, Z) + Z**2 / 4 + SOME * Z**4 / 16
        case "zeta", [], 1:  # The Euler-Maclaurin formula.
            return 1 / (Z - 1) + S.Half + Z / 12 + SOME * rf(Z, 3) * Rational(1, 720)
    return None
