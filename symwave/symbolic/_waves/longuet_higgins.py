"""Longuet-Higgins's law: the amplitude is the envelope, and the period comes from the rate of the phase.

The period is taken to first order in nu, as tau = 1 + nu zeta, so it can be negative. The densities keep
those periods. The law of steepness is that of the waves whose period is positive.
"""

from functools import cache

import sympy
from sympy import Dummy, Expr, Integral, Matrix, Piecewise, cos, exp, oo, pi, sin, sqrt

from ..._errors import DomainError
from ...catalog._shared import XI as AMPLITUDE
from .._calculus.algebra import tidy
from .._calculus.gaussian import collect, integrate
from .._held import closed_form, defines, held, written_alike
from .._inputs import Value, exact_arguments, expression, nonnegative, positive, within

XI, TAU, S, NU = (Dummy(name, positive=True) for name in ("xi", "tau", "s", "nu"))
ZETA = Dummy("zeta", real=True)
_M0, _MEAN, _ENVELOPE = (Dummy(name, positive=True) for name in ("m0", "f", "R"))
_FREQUENCY, _END = Dummy("frequency", real=True), Dummy("end", real=True)


def longuet_higgins_envelope_pdf(envelope: Value, frequency: Value, m0: Value, m1: Value, m2: Value) -> Expr:
    """The exact joint density of the envelope of a Gaussian surface and the rate of its phase.

    Parameters
    ----------
    envelope : number or Expr
        Height of the envelope, in the unit of sqrt(m0), at least 0.
    frequency : number or Expr
        Rate of the phase, a frequency of either sign in the unit of the moments.
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m1 : number or Expr
        First spectral moment, with frequency in any unit, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in the same unit, above m1^2 / m0.

    Returns
    -------
    Expr
        A density, per unit of the envelope and of the frequency.

    References
    ----------
    To first order in the narrowness nu it gives Battjes 1977, eq. 3.48.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.longuet_higgins_envelope_pdf(1, 0.1, m0=1, m1=0.1, m2=0.0109).evalf(6)
    8.06569
    """
    m0, m1, m2 = positive(m0, "m0"), positive(m1, "m1"), positive(m2, "m2")
    if (m0 * m2 - m1**2).is_nonpositive:
        raise DomainError("m0 m2 must exceed m1^2, as it does in any spectrum that has a width")
    point = {_ENVELOPE: nonnegative(envelope, "envelope"), _FREQUENCY: expression(frequency, "frequency")}
    return _envelope().xreplace(point | {_M0: m0, _MEAN: m1 / m0, NU: sqrt(m0 * m2 / m1**2 - 1)})


def longuet_higgins_amplitude_pdf(xi: Value) -> Expr:
    """The density of the wave amplitude in Longuet-Higgins's law, which is Rayleigh's.

    It is ``xi exp(-xi^2 / 2)``.

    Parameters
    ----------
    xi : number or Expr
        Amplitude, or half the wave height, in units of sqrt(m0), at least 0.

    Returns
    -------
    Expr
        A density, per unit of xi.

    References
    ----------
    Battjes 1977, eq. 3.49.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.longuet_higgins_amplitude_pdf(2)
    2*exp(-2)
    """
    return _amplitude().xreplace({XI: within(AMPLITUDE, xi)})


def longuet_higgins_conditional_pdf(tau: Value, xi: Value, nu: Value) -> Expr:
    """The density of the wave period in Longuet-Higgins's law, given the amplitude.

    It is normal, with mean 1 and standard deviation ``nu / xi``.

    Parameters
    ----------
    tau : number or Expr
        Period over the mean period. It may be any real number, as this law has negative periods.
    xi : number or Expr
        Amplitude, or half the wave height, in units of sqrt(m0), above 0.
    nu : number or Expr
        Narrowness of the spectrum, ``sqrt(m0 m2 / m1^2 - 1)``, above 0 and at most 1.

    Returns
    -------
    Expr
        A density, per unit of tau.

    References
    ----------
    Battjes 1977, eq. 3.52.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.longuet_higgins_conditional_pdf(1.2, xi=1.5, nu=0.3).evalf(6)
    1.20985
    """
    xi, tau, nu = exact_arguments("longuet_higgins_joint_pdf", positive(xi, "xi"), tau, nu)
    return _given_amplitude().xreplace({XI: xi, ZETA: (tau - 1) / nu}) / nu


def longuet_higgins_conditional_cdf(tau: Value, xi: Value, nu: Value) -> Expr:
    """The probability of a wave period of at most tau in Longuet-Higgins's law, given the amplitude.

    It is ``normal_cdf(xi (tau - 1) / nu)``.

    Parameters
    ----------
    tau : number or Expr
        Period over the mean period. It may be any real number, as this law has negative periods.
    xi : number or Expr
        Amplitude, or half the wave height, in units of sqrt(m0), above 0.
    nu : number or Expr
        Narrowness of the spectrum, ``sqrt(m0 m2 / m1^2 - 1)``, above 0 and at most 1.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    The density is that of Battjes 1977, eq. 3.52.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.longuet_higgins_conditional_cdf(1.2, xi=1.5, nu=0.3)
    normal_cdf(1)
    """
    xi, tau, nu = exact_arguments("longuet_higgins_joint_pdf", positive(xi, "xi"), tau, nu)
    return _below_given_amplitude().xreplace({XI: xi, _END: (tau - 1) / nu})


@written_alike("longuet_higgins_steepness_pdf", "longuet_higgins_steepness_sf")
def _closed_if_narrow(name: str, s: Expr, nu: Expr) -> Expr:
    """It has a closed form at nu = 0."""
    return closed_form(name, s, nu) if nu == 0 else held(name, s, nu)


@defines("longuet_higgins_joint_pdf")
def _joint_pdf(xi: Expr, tau: Expr, nu: Expr) -> Expr:
    return reduced_density().xreplace({XI: xi, ZETA: (tau - 1) / nu}) / nu


@defines("longuet_higgins_period_pdf")
def _period_pdf(tau: Expr, nu: Expr) -> Expr:
    return _period().xreplace({ZETA: (tau - 1) / nu}) / nu


@defines("longuet_higgins_period_cdf")
def _period_cdf(tau: Expr, nu: Expr) -> Expr:
    return _below().xreplace({_END: (tau - 1) / nu})


@defines("longuet_higgins_steepness_pdf")
def _steepness_pdf(s: Expr, nu: Expr) -> Expr:
    return _over_positive_periods(steepness_slice(density=True), _amplitude().subs(XI, s), s, nu)


@defines("longuet_higgins_steepness_sf")
def _steepness_sf(s: Expr, nu: Expr) -> Expr:
    narrow = integrate(_amplitude(), XI, S, oo).xreplace({S: s})
    return _over_positive_periods(steepness_slice(density=False), narrow, s, nu)


def _over_positive_periods(part: Expr, narrow: Expr, s: Expr, nu: Expr) -> Expr:
    if nu == 0:
        return narrow
    tau = Dummy("tau", positive=True)
    general = Integral(part.xreplace({ZETA: (tau - 1) / nu, TAU: tau, S: s, NU: nu}), (tau, 0, oo))
    return Piecewise((narrow, sympy.Eq(nu, 0)), (general, True))


@cache
def steepness_slice(density: bool) -> Expr:
    """What the period TAU = 1 + NU ZETA adds to the density of the steepness at S, or to its upper tail."""
    if density:
        part = TAU**2 * reduced_density().subs(XI, S * TAU**2)
    else:
        part = integrate(reduced_density(), XI, S * TAU**2, oo)
    # The law of zeta is even, so this is the share of positive periods.
    return part / (NU * _below().subs(_END, 1 / NU))


@cache
def _envelope() -> Expr:
    """The surface, its Hilbert transform and their rates are normal. This is their law in polar form."""
    phase, rise = Dummy(real=True), Dummy(real=True)
    pair = Matrix([cos(phase), sin(phase)])
    turned = pair.jacobian([phase])
    sinusoid = sqrt(2) * pair.col_join(_FREQUENCY * turned)
    # Four phases average a product of two sinusoids exactly.
    average = sum(((sinusoid * sinusoid.T).subs(phase, k * pi / 2) for k in range(4)), sympy.zeros(4)) / 4
    moments = {_FREQUENCY**2: _MEAN**2 * (1 + NU**2), _FREQUENCY: _MEAN}
    covariance = _M0 * average.xreplace(moments)

    point = (_ENVELOPE * pair).col_join(rise * pair + _ENVELOPE * _FREQUENCY * turned)
    jacobian = point.jacobian([_ENVELOPE, phase, rise, _FREQUENCY])
    # A shift of the phase leaves the law as it is, so the integral over the phase is 2 pi times one value.
    point, jacobian = point.subs(phase, 0), jacobian.subs(phase, 0)
    determinant = tidy(covariance.det(method="berkowitz"))
    form = (point.T * covariance.adjugate() * point)[0] / determinant
    normal = exp(-form / 2) / tidy(sqrt((2 * pi) ** 4 * determinant))
    return integrate(2 * pi * abs(jacobian.det()) * normal, rise, -oo, oo)


@cache
def reduced_density() -> Expr:
    """The density of XI and ZETA. The frequency is 1 / period, to first order in NU."""
    exact = _MEAN / (1 + NU * ZETA)
    frequency = exact.subs(NU, 0) + NU * exact.diff(NU).subs(NU, 0)
    law = _envelope().xreplace({_ENVELOPE: sqrt(_M0) * XI, _FREQUENCY: frequency})
    return collect(law * sqrt(_M0) * abs(frequency.diff(ZETA)))


@cache
def _amplitude() -> Expr:
    return integrate(reduced_density(), ZETA, -oo, oo)


@cache
def _period() -> Expr:
    return integrate(reduced_density(), XI, 0, oo)


@cache
def _given_amplitude() -> Expr:
    return collect(reduced_density() / _amplitude())


@cache
def _below_given_amplitude() -> Expr:
    return integrate(_given_amplitude(), ZETA, -oo, _END)


@cache
def _below() -> Expr:
    return over_hypotenuse(integrate(_amplitude() * _below_given_amplitude(), XI, 0, oo), _END)


def over_hypotenuse(law: Expr, z: Dummy) -> Expr:
    """The law as a sum of powers of sqrt(1 + z^2)."""
    length = Dummy(positive=True)
    return sympy.expand(law.xreplace({z**2: length**2 - 1})).xreplace({length: sqrt(1 + z**2)})
