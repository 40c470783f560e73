"""From a sum of sinusoids in random phase to the law of its maxima (Rice 1945)."""

import sympy
from sympy import Rational, exp, oo, pi, simplify, sqrt

from symwave import symbolic

x, slope, curvature = sympy.symbols("x slope curvature", real=True)
eps, m0, m2, m4, height = sympy.symbols("eps m0 m2 m4 height", positive=True)

# Averaging over the phases gives the covariances of the surface, its slope and its curvature.
covariance = symbolic.derivative_covariance(m0, m2, m4)
print("covariance of (f, f', f''):", covariance.tolist())
assert covariance[0, 1] == covariance[1, 2] == 0, "a stationary process is uncorrelated with its slope"

# The sum of many such terms is normal. The curvature of its log-density is minus the inverse covariance.
joint = symbolic.joint_density(x, slope, curvature, m0, m2, m4)
print("joint density:", joint)
(exponent,) = (factor.args[0] for factor in joint.atoms(exp))
assert simplify(sympy.hessian(exponent, (x, slope, curvature)) * covariance) == -sympy.eye(3)

# A maximum has zero slope and negative curvature, and is passed at a rate in proportion to the curvature.
maxima, crossings = symbolic.maxima_rate(m2, m4), symbolic.zero_crossing_rate(m0, m2)
print("maxima in unit time:", maxima)
print("zero up-crossings in unit time:", crossings)
assert maxima == symbolic.zero_crossing_rate(m2, m4), "maxima are the down-crossings of the slope"

# Heights in units of sqrt(m0) depend on the spectrum through eps alone.
width = symbolic.width_from_moments(m0, m2, m4)
print("eps:", width)
assert simplify(1 - width**2 - (crossings / maxima) ** 2) == 0

density, exceedance = symbolic.crest_pdf(x, eps), symbolic.crest_sf(x, eps)
print("p(x):", density)
print("q(x):", exceedance)
assert simplify(exceedance.diff(x) + density) == 0
assert (exceedance + symbolic.crest_cdf(x, eps)).rewrite(sympy.erf).expand() == 1

# A narrow spectrum gives Rayleigh's law, and a broad one the normal law.
assert symbolic.crest_pdf(height, 0) == -exp(-(height**2) / 2).diff(height)
assert symbolic.crest_pdf(-height, 0) == 0
assert symbolic.crest_pdf(x, 1) == exp(-(x**2) / 2) / sqrt(2 * pi)
assert sympy.integrate(symbolic.crest_pdf(x, 1), (x, -oo, oo)) == 1

# Between two crossings the maxima outnumber the minima by one, which gives the same share by counting.
share = symbolic.negative_share(eps)
print("share of negative maxima:", share)
assert simplify(share.subs(eps, width) - (1 - crossings / maxima) / 2) == 0
assert symbolic.width_from_negative_share(share.subs(eps, Rational(3, 5))) == Rational(3, 5)
