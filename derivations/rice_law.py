"""From a sum of sinusoids in random phase to the law of its maxima (Rice 1945)."""

import sympy
from sympy import Rational, exp, oo, pi, simplify, sqrt

from symwave import symbolic

x, slope, curvature = sympy.symbols("x s c", real=True)
eps, m0, m2, m4, height = sympy.symbols("eps m0 m2 m4 height", positive=True)

# The covariances. Averaging over the phases gives the covariances of the surface, its slope and its
# curvature, in terms of the spectral moments $m_0$, $m_2$ and $m_4$.
covariance = symbolic.derivative_covariance(m0, m2, m4)
print("Covariance matrix:", covariance.tolist())
assert covariance[0, 1] == covariance[1, 2] == 0, "a stationary process is uncorrelated with its slope"

# The joint density. A sum of many independent terms is normal. So the surface $x$, its slope $s$ and its
# curvature $c$ are jointly normal, with those covariances.
joint = symbolic.joint_density(x, slope, curvature, m0, m2, m4)
print("joint density:", joint)
(exponent,) = (factor.args[0] for factor in joint.atoms(exp))
assert simplify(sympy.hessian(exponent, (x, slope, curvature)) * covariance) == -sympy.eye(3)

# The rate of maxima. At a maximum the slope is zero and the curvature negative. The slope passes through zero
# at a rate in proportion to the curvature, so the density is weighted by $|c|$ and integrated.
maxima, crossings = symbolic.maxima_rate(m2, m4), symbolic.zero_crossing_rate(m0, m2)
print("maxima in unit time:", maxima)
print("zero up-crossings in unit time:", crossings)
assert maxima == symbolic.zero_crossing_rate(m2, m4), "maxima are the down-crossings of the slope"

# The spectral width. In units of $\sqrt{m_0}$, the heights of the maxima depend on the spectrum through one
# number.
width = symbolic.width_from_moments(m0, m2, m4)
print(r"$\epsilon =$", width)
assert simplify(1 - width**2 - (crossings / maxima) ** 2) == 0

# Rice's law. The rate of maxima at height $x$, over the rate of all maxima, is the density $p(x)$. Its
# integral from $x$ upwards is the chance $q(x)$ that a maximum exceeds $x$.
density, exceedance = symbolic.crest_pdf(x, eps), symbolic.crest_sf(x, eps)
print("$p(x) =$", density)
print("$q(x) =$", exceedance)
assert simplify(exceedance.diff(x) + density) == 0
assert (exceedance + symbolic.crest_cdf(x, eps)).rewrite(sympy.erf).expand() == 1

# The two limits. A narrow spectrum, $\epsilon = 0$, gives Rayleigh's law. A broad one, $\epsilon = 1$, gives
# the normal law.
assert symbolic.crest_pdf(height, 0) == -exp(-(height**2) / 2).diff(height)
assert symbolic.crest_pdf(-height, 0) == 0
assert symbolic.crest_pdf(x, 1) == exp(-(x**2) / 2) / sqrt(2 * pi)
assert sympy.integrate(symbolic.crest_pdf(x, 1), (x, -oo, oo)) == 1

# Maxima below the mean level. Their share is $1 - q(0)$. Counting gives the same share, because between an
# up-crossing and the next down-crossing the maxima outnumber the minima by one.
share = symbolic.negative_share(eps)
print("share of negative maxima:", share)
assert simplify(share.subs(eps, width) - (1 - crossings / maxima) / 2) == 0
assert symbolic.width_from_negative_share(share.subs(eps, Rational(3, 5))) == Rational(3, 5)
