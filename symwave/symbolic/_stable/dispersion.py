"""The steps by which `fast` solves y tanh y = target, where y = k depth and target = omega^2 depth / g."""

from sympy import Expr, Rational, pi, sqrt
from sympy.codegen.cfunctions import expm1

from ._form import cases, form
from .periods import quotient

# Outside this range of sqrt(target), the shallow or the deep limit is right to the last bit.
_SHALLOW, _DEEP = Rational(1, 10**9), 5


@form
def depth_factor(y: Expr) -> Expr:
    """tanh y, for y >= 0."""
    return -expm1(-2 * y) / (2 + expm1(-2 * y))


@form
def dispersion_step(y: Expr, target: Expr) -> Expr:
    """The y that follows by Newton's method."""
    return y - (y * depth_factor(y) - target) / (depth_factor(y) + y * (1 - depth_factor(y) ** 2))


@form
def dispersion_root(target: Expr) -> Expr:
    """y. The start has its first four terms in shallow water, and is within 1.6% at any depth."""
    series = 1 + target * (Rational(2, 3) + target * (Rational(16, 45) + target * Rational(152, 945)))
    y = sqrt(target**2 + target / series)
    return dispersion_step(dispersion_step(dispersion_step(y, target), target), target)


@form
def product(first: Expr, second: Expr) -> Expr:
    """As a form, it keeps a factor that may be subnormal out of the second's own products."""
    return first * second


@form
def wave_number_by_depth(f: Expr, depth: Expr, turn: Expr, reduced: Expr) -> Expr:
    """k, from turn = 2 pi / sqrt(g) and reduced = sqrt(target)."""
    return cases(
        (product(product(f, turn), product(f, turn)), reduced >= _DEEP),
        (product(f, quotient(turn, sqrt(depth)) * dispersion_root(reduced**2) / reduced), reduced > _SHALLOW),
        (product(f, quotient(turn, sqrt(depth))), True),
    )


@form
def solved_wave_number(f: Expr, depth: Expr, gravity: Expr) -> Expr:
    """k, to the digits of float64."""
    turn = quotient(2 * pi, sqrt(gravity))
    return wave_number_by_depth(f, depth, turn, product(f, turn * sqrt(depth)))
