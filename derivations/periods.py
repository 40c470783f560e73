"""The joint laws of height and period, and the laws of steepness that follow from them.

Battjes 1977, section 3.2.3. Run it with `python derivations/periods.py`.
"""

import math

import sympy
from scipy.integrate import quad
from sympy import Rational

from symwave import fast, precise, symbolic

xi, tau, s, nu, eps, g, hs, tz, steepness = sympy.symbols("xi tau s nu epsilon g H_s T_z S", positive=True)


def show(title: str, value: object) -> None:
    print(f"{title}:", value, sep="\n  ")


def area(law: sympy.Expr, variable: sympy.Symbol, low: float = 0, high: float = math.inf) -> float:
    """By QUADPACK, which shares nothing with the exact integration behind the formulas."""
    # The elliptic integrals are constants here.
    law = law.xreplace({part: part.evalf() for part in law.atoms(sympy.elliptic_e, sympy.elliptic_k)})
    return quad(sympy.lambdify(variable, law, "math"), low, high, epsabs=0, epsrel=1e-11)[0]


def agree(left: object, right: object) -> bool:
    return math.isclose(left, right, rel_tol=1e-9)


# Bretschneider's premise is empirical. It leaves one scale free, which the mean period fixes.
period = symbolic.bretschneider_period_pdf(tau)
assert agree(area(period, tau), 1) and agree(area(tau * period, tau), 1)
show("Bretschneider's joint density", symbolic.bretschneider_joint_pdf(xi, tau))
# A wave is steeper than s if its amplitude exceeds s tau^2.
steeper = symbolic.bretschneider_steepness_sf(s)
assert agree(area(period * symbolic.crest_sf(6 * tau**2, 0), tau), steeper.subs(s, 6))
show("The chance of a steepness above s", steeper)

# Longuet-Higgins: the envelope of a Gaussian sea is Rayleigh, whatever the rate of its phase.
frequency, width = sympy.Symbol("f", real=True), Rational(3, 10)
envelope = symbolic.longuet_higgins_envelope_pdf(2, frequency, 1, 1, 1 + width**2)
assert agree(area(envelope, frequency, -math.inf), symbolic.crest_pdf(2, 0))
joint = symbolic.longuet_higgins_joint_pdf(xi, tau, nu)
show("Longuet-Higgins's joint density", joint)
period = symbolic.longuet_higgins_period_pdf(tau, nu)
assert agree(area(joint.subs({tau: 2, nu: width}), xi), period.subs({tau: 2, nu: width}))
show("Its marginal in the period", period)
negative = symbolic.longuet_higgins_period_cdf(0, nu)
assert agree(area(period.subs(nu, width), tau), 1 - negative.subs(nu, width))
show("Its share of negative periods", sympy.radsimp(negative))
# The steepness, this time with the period integrated first: it lies between 0 and sqrt(xi / s).
ends = [symbolic.longuet_higgins_conditional_cdf(end, xi, width) for end in (sympy.sqrt(xi / 6), 0)]
steeper = area(symbolic.longuet_higgins_amplitude_pdf(xi) * (ends[0] - ends[1]), xi)
assert agree(steeper / (1 - negative.subs(nu, width)), fast.longuet_higgins_steepness_sf(6, 0.3))
show(
    "The chance of a steepness above s", symbolic.longuet_higgins_steepness_sf(s, nu).rewrite(sympy.Integral)
)

# Cavanie: the amplitudes are Rice's positive maxima, and mu makes the mean of tau 1.
width = Rational(4, 5)
joint, period = symbolic.cavanie_joint_pdf(xi, tau, width), symbolic.cavanie_period_pdf(tau, width)
assert agree(area(joint.subs(xi, 2), tau), symbolic.crest_pdf(2, width) / symbolic.crest_sf(0, width))
assert agree(area(period, tau), 1) and agree(area(tau * period, tau), 1)
show("Cavanie's mu", symbolic.cavanie_mu(eps))
show("At eps = 0.8", precise.cavanie_mu(width, digits=12))
# The steepness is a multiple of the curvature, so its integrals are Gaussian.
steeper = symbolic.cavanie_steepness_sf(s, width)
assert agree(area((tau**2 * joint).subs(xi, 2 * tau**2), tau), -steeper.diff(s).subs(s, 2))
show("The chance of a steepness above s, at eps = 0.8", steeper)

# Overvik & Houmb keep the negative maxima too. Their curvature is Rayleigh, of mean square 2 m4.
density = symbolic.overvik_houmb_steepness_pdf(s, width)
assert agree(area(s**2 * density, s), 2 / (1 - width**2))
show("Overvik & Houmb's chance of a steepness above s", symbolic.overvik_houmb_steepness_sf(s, eps))

# Breaking: a wave of height Hs / 2 and period Tz has s = 1.
assert symbolic.steepness_normalised(symbolic.steepness_of_wave(hs / 2, tz, g), hs, tz, g) == 1
limit = symbolic.steepness_normalised(steepness, hs, tz, g)
show("The chance of breaking at the steepness S", symbolic.bretschneider_steepness_sf(limit))
