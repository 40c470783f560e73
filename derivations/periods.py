"""The joint laws of height and period, and the laws of steepness that follow from them.

Battjes 1977, section 3.2.3.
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


# Bretschneider's law. Let $\xi$ be a wave's amplitude over $\sqrt{m_0}$, and $\tau$ its period over the mean
# period. The empirical premise is that $\xi$ and $\tau^2$ are independent, each with Rayleigh's law. The
# scale of $\tau$ follows from its mean of 1. The normalised steepness is $\xi / \tau^2$.
period = symbolic.bretschneider_period_pdf(tau)
assert agree(area(period, tau), 1) and agree(area(tau * period, tau), 1)
show("Bretschneider's joint density", symbolic.bretschneider_joint_pdf(xi, tau))
# A wave is steeper than s if its amplitude exceeds s tau^2.
steeper = symbolic.bretschneider_steepness_sf(s)
assert agree(area(period * symbolic.crest_sf(6 * tau**2, 0), tau), steeper.subs(s, 6))
show("The chance of a steepness above $s$", steeper)

# Longuet-Higgins's law. In a narrow Gaussian sea of width $\nu$, the envelope gives the amplitude, and the
# rate of its phase gives the period. The amplitude has Rayleigh's law. Some periods come out negative, and
# the law of steepness leaves those out.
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
# The check integrates in the other order: first over the period, from 0 to sqrt(xi / s).
ends = [symbolic.longuet_higgins_conditional_cdf(end, xi, width) for end in (sympy.sqrt(xi / 6), 0)]
steeper = area(symbolic.longuet_higgins_amplitude_pdf(xi) * (ends[0] - ends[1]), xi)
assert agree(steeper / (1 - negative.subs(nu, width)), fast.longuet_higgins_steepness_sf(6, 0.3))
show(
    "The chance of a steepness above $s$",
    symbolic.longuet_higgins_steepness_sf(s, nu).rewrite(sympy.Integral),
)

# Cavanie's law. Each positive maximum of Rice's law is taken as the crest of a sine wave with the same height
# and curvature. The factor $\mu$ makes the mean of $\tau$ equal to 1. $K$ and $E$ are the complete elliptic
# integrals.
width = Rational(4, 5)
joint, period = symbolic.cavanie_joint_pdf(xi, tau, width), symbolic.cavanie_period_pdf(tau, width)
assert agree(area(joint.subs(xi, 2), tau), symbolic.crest_pdf(2, width) / symbolic.crest_sf(0, width))
assert agree(area(period, tau), 1) and agree(area(tau * period, tau), 1)
show(r"The factor $\mu$", symbolic.cavanie_mu(eps))
show(r"At $\epsilon = 0.8$", precise.cavanie_mu(width, digits=12))
# The steepness is a multiple of the curvature, so its integrals are Gaussian.
steeper = symbolic.cavanie_steepness_sf(s, width)
assert agree(area((tau**2 * joint).subs(xi, 2 * tau**2), tau), -steeper.diff(s).subs(s, 2))
show(r"The chance of a steepness above $s$, at $\epsilon = 0.8$", steeper)

# Overvik and Houmb's law. It counts the negative maxima too. The curvature at a maximum then has Rayleigh's
# law, with the mean square $2 m_4$, and the steepness is in proportion to it.
density = symbolic.overvik_houmb_steepness_pdf(s, width)
assert agree(area(s**2 * density, s), 2 / (1 - width**2))
show("Overvik & Houmb's chance of a steepness above $s$", symbolic.overvik_houmb_steepness_sf(s, eps))

# The chance of breaking. A wave is taken to break if its steepness, height over length, exceeds $S$. A wave
# of height $H_s / 2$ and period $T_z$ has the normalised steepness 1, which converts $S$ to $s$.
# Bretschneider's law then gives the chance.
assert symbolic.steepness_normalised(symbolic.steepness_of_wave(hs / 2, tz, g), hs, tz, g) == 1
limit = symbolic.steepness_normalised(steepness, hs, tz, g)
show("The chance of breaking at the steepness $S$", symbolic.bretschneider_steepness_sf(limit))
