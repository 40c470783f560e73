"""Integrals over the positive line of a power times the exponential of a power."""

import sympy
from sympy import Dummy, Expr, Symbol, exp, oo

from .gaussian import NoClosedForm


def euler_integral(integrand: Expr, x: Symbol, cut: Expr = oo) -> Expr:
    """The integral of c x^p exp(-b x^q) from 0 to `cut`. Convergence is the caller's to check.

    With u = b x^q it is Euler's integral of u^(k - 1) exp(-u). sympy finds it too, but takes far longer.
    """
    u = Dummy("u", positive=True)
    (decay,) = (part for part in integrand.atoms(exp) if part.has(x))
    rate, power = (-decay.args[0]).as_coeff_exponent(x)
    inverse = (u / rate) ** (1 / power)
    rest = (integrand / decay).xreplace({x: inverse}) * inverse.diff(u) * sympy.sign(power)
    factor, degree = sympy.powsimp(sympy.expand_power_base(rest), combine="exp").as_coeff_exponent(u)
    if factor.has(u):
        raise NoClosedForm("not a power times the exponential of a power")
    shape = sympy.expand(degree + 1)
    if cut is oo:
        return factor * sympy.gamma(shape)
    incomplete = sympy.uppergamma if power < 0 else sympy.lowergamma
    return factor * incomplete(shape, rate * cut**power)
