"""The wave number of a linear wave, and the explicit formulas that stand in for it."""

from collections.abc import Callable

from sympy import Dummy, Eq, Expr, Lambda, Piecewise, Rational, S, exp, oo, pi, sqrt, tanh

from ..._expr.functions import Root
from ...catalog._shared import STANDARD_GRAVITY
from .._held import defines, stays_held
from .._inputs import Value, exact_arguments

_GUO = Rational("2.4908")

stays_held("wave_number")


def dispersion(k: Expr, f: Expr, depth: Expr, gravity: Expr) -> Expr:
    """What is 0 for a free wave of small height."""
    return gravity * k * tanh(k * depth) - (2 * pi * f) ** 2


@defines("wave_number")
def _wave_number(f: Expr, depth: Expr, gravity: Expr) -> Expr:
    k = Dummy("k", positive=True)
    return Piecewise((0, Eq(f, 0)), (Root(Lambda(k, dispersion(k, f, depth, gravity)), 0, oo), True))


def _explicit(over_deep: Callable[[Expr], Expr], *values: Value) -> Expr:
    """`over_deep` gives k / k0 from k0 depth, where k0 is the wave number in deep water."""
    f, depth, gravity = exact_arguments("wave_number", *values)
    deep = (2 * pi * f) ** 2 / gravity
    return S.Zero if f.is_zero else deep * over_deep(deep * depth)


def eckart_wave_number(f: Value, depth: Value, gravity: Value = STANDARD_GRAVITY) -> Expr:
    """Eckart's explicit formula for `wave_number`, proved to be within 4.98% of it.

    It is ``k0 / sqrt(tanh(k0 depth))``, where ``k0 = (2 pi f)^2 / gravity``.

    The bound holds for every f above 0, depth and gravity. To repeat the proof, run
    ``symwave check "wave_number(f, d, g) ~ eckart_wave_number(f, d, g)" --where "f > 0"``
    with ``--tol 4.98%``.

    Parameters
    ----------
    f : number or Expr
        The frequency in Hz, 0 or more.
    depth : number or Expr
        The water depth in metres, above 0.
    gravity : number or Expr, default 9.80665
        The acceleration of gravity, in m/s^2.

    Returns
    -------
    Expr
        The wave number in rad/m.

    References
    ----------
    Eckart 1952.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.eckart_wave_number(0.1, 30).evalf(4)
    0.04403
    """
    return _explicit(lambda y: 1 / sqrt(tanh(y)), f, depth, gravity)


def fenton_mckee_wave_number(f: Value, depth: Value, gravity: Value = STANDARD_GRAVITY) -> Expr:
    """Fenton and McKee's explicit formula for `wave_number`, proved to be within 1.64% of it.

    It is ``k0 / tanh((k0 depth)^(3/4))^(2/3)``, where ``k0 = (2 pi f)^2 / gravity``.

    The bound holds for every f above 0, depth and gravity. To repeat the proof, run
    ``symwave check "wave_number(f, d, g) ~ fenton_mckee_wave_number(f, d, g)" --where "f > 0"``
    with ``--tol 1.64%``.

    Parameters
    ----------
    f : number or Expr
        The frequency in Hz, 0 or more.
    depth : number or Expr
        The water depth in metres, above 0.
    gravity : number or Expr, default 9.80665
        The acceleration of gravity, in m/s^2.

    Returns
    -------
    Expr
        The wave number in rad/m.

    References
    ----------
    Fenton & McKee 1990.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.fenton_mckee_wave_number(0.1, 30).evalf(4)
    0.04601
    """
    return _explicit(lambda y: tanh(y ** Rational(3, 4)) ** Rational(-2, 3), f, depth, gravity)


def guo_wave_number(f: Value, depth: Value, gravity: Value = STANDARD_GRAVITY) -> Expr:
    """Guo's explicit formula for `wave_number`, proved to be within 0.753162% of it.

    It is ``k0 / (1 - exp(-(k0 depth)^(b/2)))^(1/b)``, where ``b = 2.4908`` and
    ``k0 = (2 pi f)^2 / gravity``.

    The bound holds for every f above 0, depth and gravity. To repeat the proof, run
    ``symwave check "wave_number(f, d, g) ~ guo_wave_number(f, d, g)" --where "f > 0"``
    with ``--tol 0.753162%``.

    Parameters
    ----------
    f : number or Expr
        The frequency in Hz, 0 or more.
    depth : number or Expr
        The water depth in metres, above 0.
    gravity : number or Expr, default 9.80665
        The acceleration of gravity, in m/s^2.

    Returns
    -------
    Expr
        The wave number in rad/m.

    References
    ----------
    Guo 2002.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.guo_wave_number(0.1, 30).evalf(4)
    0.04599
    """
    return _explicit(lambda y: (1 - exp(-(y ** (_GUO / 2)))) ** (-1 / _GUO), f, depth, gravity)
