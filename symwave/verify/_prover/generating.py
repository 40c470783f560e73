"""The classical power series whose terms are not hypergeometric (DLMF 4.13, 5.7, 18.12, 24.2)."""

from collections.abc import Iterator

import sympy
from sympy import Expr, S, Symbol, cos, exp, factorial, log, oo, pi, sin, sqrt

from ..._expr import special
from .region import Region


def generating_functions(
    term: Expr, k: Symbol, z: Expr, region: Region
) -> Iterator[tuple[Expr, int, Expr, Expr]]:
    """Each is a coefficient of z^k, the first k, the sum, and a radius within which it holds."""
    yield k ** (k - 1) / factorial(k), 1, -sympy.LambertW(-z), exp(-1)
    yield sympy.digamma(k), 1, z * (S.EulerGamma + log(1 - z)) / (z - 1), S.One
    yield sympy.harmonic(k), 0, log(1 - z) / (z - 1), S.One
    yield sympy.zeta(k), 2, -z * (S.EulerGamma + sympy.digamma(1 - z)), S.One
    yield sympy.zeta(k) / k, 2, sympy.loggamma(1 - z) - S.EulerGamma * z, S.One
    for call in sympy.ordered(term.atoms(sin, cos, special.Polynomial)):
        x = call.args[-1]
        if isinstance(call, sin | cos):
            phase, step = x.subs(k, 0), x.diff(k)
            if step != 0 and not step.has(k) and x.is_polynomial(k) and region.is_smooth(x):
                yield from _waves(
                    call, k, z, call.func(phase), call.func(phase + pi / 2), cos(step), sin(step)
                )
        elif call.args != (k, x) or x.has(k) or not region.is_smooth(x):
            continue
        elif isinstance(call, special.bernoulli):
            yield call / factorial(k), 0, z * exp(x * z) / (exp(z) - 1), 2 * pi
        elif isinstance(call, special.hermite):
            yield call / factorial(k), 0, exp(2 * x * z - z**2), oo
        elif region.is_nonnegative(1 - x) and region.is_nonnegative(1 + x):
            if isinstance(call, special.chebyshevt):
                yield from _waves(call, k, z, S.One, S.Zero, x, sqrt(1 - x**2))
            elif isinstance(call, special.legendre | special.chebyshevu):
                power = S.Half if isinstance(call, special.legendre) else 1
                yield call, 0, (1 - 2 * x * z + z**2) ** -power, S.One


def _waves(
    wave: Expr, k: Symbol, z: Expr, a: Expr, b: Expr, c: Expr, s: Expr
) -> Iterator[tuple[Expr, int, Expr, Expr]]:
    """For a cos(k t) + b sin(k t), with c = cos t and s = sin t: the parts of three series in z exp(i t)."""
    square = 1 - 2 * c * z + z**2
    yield wave, 0, (a * (1 - c * z) + b * s * z) / square, S.One
    yield wave / k, 1, b * sympy.atan(s * z / (1 - c * z)) - a * log(square) / 2, S.One
    yield wave / factorial(k), 0, exp(c * z) * (a * cos(s * z) + b * sin(s * z)), oo
