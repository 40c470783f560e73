"""Level crossings, the maximum in a given duration, and three corrections to the Rayleigh law.

Battjes 1977, sections 3.2.1 and 3.2.2.
"""

import sympy
from sympy import Rational, exp, pi, sqrt

from symwave import symbolic

h, x, n, eps, m0, m1, m2, m4, f, t = sympy.symbols("h x n epsilon m_0 m_1 m_2 m_4 f t", positive=True)

# The rate of up-crossings. Rice's integral weights the density of the surface at the level $h$ by its upward
# speed. The moments $m_0$ and $m_2$ are for frequencies in Hz, so a sine wave of $f$ Hz crosses its mean
# level upwards $f$ times a second.
rate = symbolic.crossing_rate(h, m0, m2)
assert symbolic.crossing_rate(0, m0, m0 * f**2) == f
print("Up-crossings of $h$ in unit time:", rate)

# Two mean periods. $T_z$ is the mean time between zero up-crossings. Maxima are the down-crossings of the
# slope, so the same formula gives the mean time $T_m$ between maxima.
between_maxima = symbolic.maxima_period(m2, m4)
assert between_maxima * symbolic.maxima_rate((2 * pi) ** 2 * m2, (2 * pi) ** 4 * m4) == 1
print("$T_z =$", symbolic.crossing_period(m0, m2), "$T_m =$", between_maxima)

# Three measures of width. The ratio $r = T_m / T_z$ comes from those counts, and $\epsilon$ from the
# correlation of the surface with its curvature. They satisfy $r^2 + \epsilon^2 = 1$. The third, $\nu$, is the
# standard deviation of the frequency over its mean.
ratio, width = symbolic.crossing_ratio(m0, m2, m4), symbolic.width_from_moments(m0, m2, m4)
assert ratio**2 + width**2 == 1
# Two equal lines at 2 and 4 Hz lie 1 Hz from their mean of 3 Hz.
assert symbolic.narrowness_from_moments(2, 2 + 4, 2**2 + 4**2) == Rational(1, 3)
print("$r =$", ratio, r"$\epsilon =$", width, r"$\nu =$", symbolic.narrowness_from_moments(m0, m1, m2))

# The maximum in a given time. If the crossings of a high level form a Poisson process, the chance of none has
# the same form as the limit for the highest of $n$ independent crests.
law = symbolic.poisson_max_cdf(x, n)
assert law == symbolic.double_exponential_cdf(x, n)
print(r"Chance of no crossing of $x \sqrt{m_0}$ in the time $n T_z$:", law)

# A sea that changes. The mean number of crossings is the integral of the rate over time. In this example
# $T_z$ is 10 s, and $1 / m_0$ falls steadily from 2 to 1 in an hour, so the integral is elementary.
variance = 1 / (2 - t / 3600)
count = symbolic.crossing_count(4, variance, variance / 100, t, 0, 3600)
assert abs(count.evalf(20) / (45 * (exp(-8) - exp(-16))).evalf(20) - 1) < 1e-18
print("Up-crossings of 4 m in an hour of a growing sea:", count.evalf(8))

# Bonneau's correction. A wave that exceeds $x$ may cross that level upwards more than once: $1 + \delta$
# times on average. As checks, $\delta$ must be 0 at $x = 0$, and cannot exceed the number of minima between 0
# and $x$ for each wave above $x$.
excess = symbolic.bonneau_excess(x, eps)
assert sympy.expand(excess.subs(x, 0)) == 0
for level in (Rational(1, 10), 1, 3):
    minima = (symbolic.crest_cdf(0, "0.6") - symbolic.crest_cdf(-level, "0.6")) / Rational(4, 5)
    assert 0 < symbolic.bonneau_excess(level, "0.6") < minima / symbolic.bonneau_sf(level, "0.6")
print(r"$\delta =$", excess)

# Two empirical corrections. These were fitted to measurements, and cannot be derived. With their corrections
# set to zero, they must give the laws of a Gaussian sea. The crest height $x$, the depth $d$ and the wave
# height $h$ are in units of $\sqrt{m_0}$.
depth, b1, b2, c1, c2 = sympy.symbols("d B_1 B_2 C_1 C_2", positive=True)
assert symbolic.jahns_wheeler_sf(x, depth, eps, 0, b2) == sqrt(1 - eps**2) * symbolic.crest_sf(x, 0)
assert symbolic.haring_sf(2 * x, 1, 0) == symbolic.crest_sf(x, 0)
print("Chance of a maximum above $x$ (Jahns & Wheeler):", symbolic.jahns_wheeler_sf(x, depth, eps, b1, b2))
print("Chance of a wave above $h$ (Haring et al.):", symbolic.haring_sf(h, c1, c2))
