"""Cavanie's law: each positive maximum is read as a sinusoid of the same height and curvature.

With the height XI in units of sqrt(m0) and the downward curvature U in units of sqrt(m4), the squared period
is proportional to V = XI / U. It is scaled to tau = sqrt(V) / KAPPA, where KAPPA is the mean of sqrt(V).
"""

from functools import cache

import sympy
from sympy import Dummy, Expr, Piecewise, S, elliptic_k, oo, pi, sqrt

from ...catalog._shared import EPS as WIDTH
from ...catalog._shared import XI as AMPLITUDE
from .._calculus.algebra import tidy
from .._calculus.gaussian import NoClosedForm, collect, integrate
from .._calculus.special import guarded
from .._held import closed_form, defines, written_as
from .._inputs import Value, exact_arguments, positive, within
from .._public import (
    crest_pdf,
    crest_sf,
)
from .longuet_higgins import over_hypotenuse
from .rice import joint_density, maxima_rate, zero_crossing_rate

XI, U, V, TAU, KAPPA = (Dummy(name, positive=True) for name in ("xi", "u", "v", "tau", "kappa"))
# R stands for sqrt(1 - EPS^2), and V = R + EPS Z. Both keep every quantity under a root visibly positive.
EPS, R = Dummy("eps", positive=True), Dummy("r", positive=True)
_Z, _LEVEL = Dummy("z", real=True), Dummy("level", positive=True)
# The sinusoid XI cos(2 pi t / PERIOD) has the curvature U at its crest.
PERIOD = 2 * pi * sqrt(XI / U)
_MEAN_PERIOD = PERIOD.subs(XI, KAPPA**2 * U)


@written_as("cavanie_mu")
def _cavanie_mu(eps: Expr) -> Expr:
    """The mean period over the mean time between positive maxima (Battjes 1977, eq. 3.59).

    The closed form holds complete elliptic integrals. It is 1 at eps = 0, and infinite at eps = 1.
    """
    return oo if eps == 1 else closed_form("cavanie_mu", eps)


def cavanie_mean_period(eps: Value) -> Expr:
    """The mean wave period of Cavanie's law, over the mean zero-crossing period Tz.

    It is ``2 r mu / (1 + r)``, with ``r = sqrt(1 - eps^2)`` and mu from `cavanie_mu`.

    Parameters
    ----------
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        A ratio of periods, which is 1 at eps = 0.

    References
    ----------
    Battjes 1977, eq. 3.62.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.cavanie_mean_period(0.8).evalf(6)
    0.703962
    """
    mean = _MEAN_PERIOD * zero_crossing_rate(1, R)
    return guarded(_with_narrow_end(tidy(mean), S.One, within(WIDTH, eps), {}))


def cavanie_amplitude_pdf(xi: Value, eps: Value) -> Expr:
    """The density of the wave amplitude in Cavanie's law, which is that of the positive maxima.

    It is ``crest_pdf(xi, eps) / crest_sf(0, eps)``.

    Parameters
    ----------
    xi : number or Expr
        Amplitude, or half the wave height, in units of sqrt(m0), at least 0.
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        A density, per unit of xi.

    References
    ----------
    Battjes 1977, section 3.2.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.cavanie_amplitude_pdf(1.5, eps=0.6).evalf(6)
    0.434708
    """
    xi = within(AMPLITUDE, xi)
    return _with_narrow_end(_amplitude(), crest_pdf(xi, 0), within(WIDTH, eps), {XI: xi})


def cavanie_conditional_pdf(tau: Value, xi: Value, eps: Value) -> Expr:
    """The density of the wave period in Cavanie's law, given the amplitude.

    It is `cavanie_joint_pdf` over `cavanie_amplitude_pdf`.

    Parameters
    ----------
    tau : number or Expr
        Period over the mean period, at least 0.
    xi : number or Expr
        Amplitude, or half the wave height, in units of sqrt(m0), above 0.
    eps : number or Expr
        Spectral width, above 0 and at most 1.

    Returns
    -------
    Expr
        A density, per unit of tau.

    References
    ----------
    The joint density is that of Battjes 1977, eq. 3.56.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.cavanie_conditional_pdf(1, xi=1.5, eps=0.6).evalf(6)
    2.25641
    """
    xi, tau, eps = exact_arguments("cavanie_joint_pdf", positive(xi, "xi"), tau, eps)
    return S.Zero if tau == 0 else _at(joint_law() / _amplitude(), eps, {XI: xi, TAU: tau})


def cavanie_conditional_cdf(tau: Value, xi: Value, eps: Value) -> Expr:
    """The probability of a wave period of at most tau in Cavanie's law, given the amplitude.

    Parameters
    ----------
    tau : number or Expr
        Period over the mean period, at least 0.
    xi : number or Expr
        Amplitude, or half the wave height, in units of sqrt(m0), above 0.
    eps : number or Expr
        Spectral width, above 0 and at most 1.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    The joint density is that of Battjes 1977, eq. 3.56.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.cavanie_conditional_cdf(1, xi=1.5, eps=0.6).evalf(6)
    0.345998
    """
    xi, tau, eps = exact_arguments("cavanie_joint_pdf", positive(xi, "xi"), tau, eps)
    share = _sharper().xreplace({_LEVEL: XI / (KAPPA * TAU) ** 2}) / _amplitude()
    return S.Zero if tau == 0 else _at(share, eps, {XI: xi, TAU: tau})


@defines("cavanie_mu")
def _mu(eps: Expr) -> Expr:
    return _with_narrow_end(mean_ratio(), S.One, eps, {})


@defines("cavanie_joint_pdf")
def _joint_pdf(xi: Expr, tau: Expr, eps: Expr) -> Expr:
    return S.Zero if tau == 0 else _at(joint_law(), eps, {XI: xi, TAU: tau})


@defines("cavanie_period_pdf")
def _period_pdf(tau: Expr, eps: Expr) -> Expr:
    return _at(period_law(density=True), eps, {TAU: tau})


@defines("cavanie_period_cdf")
def _period_cdf(tau: Expr, eps: Expr) -> Expr:
    return _at(period_law(density=False), eps, {TAU: tau})


@defines("cavanie_steepness_pdf")
def _steepness_pdf(s: Expr, eps: Expr) -> Expr:
    return _with_narrow_end(steepness_law(s, density=True), crest_pdf(s, 0), eps, {})


@defines("cavanie_steepness_sf")
def _steepness_sf(s: Expr, eps: Expr) -> Expr:
    return _with_narrow_end(steepness_law(s, density=False), crest_sf(s, 0), eps, {})


def _at(law: Expr, eps: Expr, values: dict[Dummy, Expr]) -> Expr:
    return law.xreplace({KAPPA: mean_root()}).xreplace(values | {EPS: eps, R: sqrt(1 - eps**2)})


def _with_narrow_end(law: Expr, narrow: Expr, eps: Expr, values: dict[Dummy, Expr]) -> Expr:
    """At eps = 0 the general form divides by 0. There the height fixes the curvature, and tau is 1."""
    return narrow if eps == 0 else Piecewise((narrow, sympy.Eq(eps, 0)), (_at(law, eps, values), True))


def _on_circle(expression: Expr) -> Expr:
    """The expression with R^2 + EPS^2 = 1 used in each polynomial that holds both."""
    return expression.replace(
        lambda part: part.is_Add and part.has(R**2) and part.has(EPS**2) and part.is_polynomial(),
        lambda part: sympy.expand(part.xreplace({R**2: 1 - EPS**2})),
    )


@cache
def all_maxima() -> Expr:
    """The density of XI and U over all maxima: zero slope, weighted by the curvature."""
    height = Dummy(real=True)
    # In these units m0 = m4 = 1 and m2 = R.
    rate = U * joint_density(height, 0, -U, R**2 + EPS**2, R, 1)
    law = collect(rate / maxima_rate(R, 1))
    return law.xreplace({height: XI})


@cache
def positive_share() -> Expr:
    return tidy(_on_circle(integrate(integrate(all_maxima(), XI, 0, oo), U, 0, oo)))


@cache
def positive_maxima() -> Expr:
    return all_maxima() / positive_share()


@cache
def mean_ratio() -> Expr:
    return tidy(_MEAN_PERIOD * positive_share() * maxima_rate(R, 1))


@cache
def joint_law() -> Expr:
    curvature = XI / (KAPPA * TAU) ** 2
    return _on_circle(positive_maxima()).xreplace({U: curvature}) * -curvature.diff(TAU)


@cache
def _amplitude() -> Expr:
    return _on_circle(integrate(positive_maxima(), U, 0, oo))


@cache
def _sharper() -> Expr:
    """The density of XI, over the curvatures above _LEVEL."""
    return _on_circle(integrate(positive_maxima(), U, _LEVEL, oo))


@cache
def _square_law(density: bool) -> Expr:
    """The density or the cdf of V."""
    ray = U * (R + EPS * _Z)
    part = U * all_maxima().xreplace({XI: ray}) if density else integrate(all_maxima(), XI, 0, ray)
    law = over_hypotenuse(_on_circle(tidy(integrate(part, U, 0, oo))).xreplace({R**2: 1 - EPS**2}), _Z)
    return law.xreplace({_Z: (V - R) / EPS}) / positive_share()


def period_law(density: bool) -> Expr:
    square = (KAPPA * TAU) ** 2
    return _square_law(density).xreplace({V: square}) * (square.diff(TAU) if density else 1)


@cache
def mean_root() -> Expr:
    """KAPPA. With sqrt(V) = tan(angle / 2), its integrand is a multiple of that of dK(m) / dm."""
    root, m = Dummy(positive=True), Dummy(positive=True)
    integrand = (root * _square_law(True) * 2 * root).subs(V, root**2)
    sine, angle_rate = 2 * root / (1 + root**2), 2 / (1 + root**2)
    elliptic = (1 / sqrt(1 - m * sine**2)).diff(m).subs(m, positive_share()) * angle_rate
    ratio = tidy(tidy(integrand**2 / elliptic**2).subs(EPS**2, 1 - R**2))
    if ratio.has(root):
        raise NoClosedForm("not a complete elliptic integral")
    # The angle runs to pi, which is twice the range of K.
    top, bottom = (part.subs(m, positive_share()) for part in sympy.fraction(elliptic_k(m).diff(m)))
    return sqrt(tidy(4 * ratio / bottom**2)) * top


@cache
def _curvature_law(density: bool) -> Expr:
    law = integrate(positive_maxima(), XI, 0, oo)
    return _on_circle(law.xreplace({U: _LEVEL}) if density else integrate(law, U, _LEVEL, oo))


def steepness_law(s: Expr, density: bool) -> Expr:
    """The steepness XI / tau^2 is KAPPA^2 U, so its law is that of the curvature of positive maxima."""
    return _curvature_law(density).xreplace({_LEVEL: s / KAPPA**2}) / (KAPPA**2 if density else 1)
