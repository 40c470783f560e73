"""Level crossings, the maximum in a given duration, and three corrections to the Rayleigh law.

Battjes 1977, sections 3.2.1 and 3.2.2. Run it with `python derivations/crossings.py`.
"""

import sympy
from sympy import Rational, exp, pi, sqrt

from symwave import symbolic

h, x, n, eps, m0, m1, m2, m4, f, t = sympy.symbols("h x n epsilon m_0 m_1 m_2 m_4 f t", positive=True)

# Rice's integral. A single line at f Hz crosses its mean f times a second.
rate = symbolic.crossing_rate(h, m0, m2)
assert symbolic.crossing_rate(0, m0, m0 * f**2) == f
print("Up-crossings of h in unit time:", rate)

# Counting the zeros of the slope gives the same maxima as integrating their density over all heights.
between_maxima = symbolic.maxima_period(m2, m4)
assert between_maxima * symbolic.maxima_rate((2 * pi) ** 2 * m2, (2 * pi) ** 4 * m4) == 1
print("Tz:", symbolic.crossing_period(m0, m2), " Tm:", between_maxima)

# r comes from those counts, and eps from the correlation of the surface with its curvature.
ratio, width = symbolic.crossing_ratio(m0, m2, m4), symbolic.width_from_moments(m0, m2, m4)
assert ratio**2 + width**2 == 1
# Two equal lines at 2 and 4 Hz lie 1 Hz from their mean of 3 Hz.
assert symbolic.narrowness_from_moments(2, 2 + 4, 2**2 + 4**2) == Rational(1, 3)
print("r:", ratio, " eps:", width, " nu:", symbolic.narrowness_from_moments(m0, m1, m2))

# Poisson crossings give the limit that the highest of n independent crests has.
law = symbolic.poisson_max_cdf(x, n)
assert law == symbolic.double_exponential_cdf(x, n)
print("No crossing of x sqrt(m0) during n Tz:", law)

# A sea that grows so that 1 / m0 falls steadily, at Tz = 10 s, has an integral that can be done by hand.
variance = 1 / (2 - t / 3600)
count = symbolic.crossing_count(4, variance, variance / 100, t, 0, 3600)
assert abs(count.evalf(20) / (45 * (exp(-8) - exp(-16))).evalf(20) - 1) < 1e-18
print("Up-crossings of 4 m in an hour of a growing sea:", count.evalf(8))

# Bonneau's delta must start from 0, and cannot exceed the minima between 0 and x for each wave above x.
excess = symbolic.bonneau_excess(x, eps)
assert sympy.expand(excess.subs(x, 0)) == 0
for level in (Rational(1, 10), 1, 3):
    minima = (symbolic.crest_cdf(0, "0.6") - symbolic.crest_cdf(-level, "0.6")) / Rational(4, 5)
    assert 0 < symbolic.bonneau_excess(level, "0.6") < minima / symbolic.bonneau_sf(level, "0.6")
print("Bonneau's delta:", excess)

# The empirical laws cannot be derived. Without their corrections they must be the Gaussian ones.
depth, b1, b2, c1, c2 = sympy.symbols("d B_1 B_2 C_1 C_2", positive=True)
assert symbolic.jahns_wheeler_sf(x, depth, eps, 0, b2) == sqrt(1 - eps**2) * symbolic.crest_sf(x, 0)
assert symbolic.haring_sf(2 * x, 1, 0) == symbolic.crest_sf(x, 0)
print("Jahns & Wheeler (empirical):", symbolic.jahns_wheeler_sf(x, depth, eps, b1, b2))
print("Haring et al. (empirical):", symbolic.haring_sf(h, c1, c2))
