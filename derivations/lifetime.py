"""From response peaks in a sea state to the risk in a lifetime.

Battjes 1977, section 4.
"""

import sympy
from sympy import Rational, exp, log

from symwave import symbolic

r, low, high, j, k, p, life, period = sympy.symbols("r sigma_1 sigma_2 n_1 n_2 p L T", positive=True)

# The long-term law of peaks. In a sea state, the peaks of a linear response have Rayleigh's law, with the
# r.m.s. response $\sigma$. Each state is weighted by its number of peaks. This is Battjes's law of waves,
# with $H_s = 4 \sigma$ and a peak as half a wave. Here two states have $n_1$ and $n_2$ peaks in unit time,
# and the first lasts three times as long.
peak = symbolic.response_peak_sf(r, [low, high], [j, k], [3, 1])
wave = symbolic.battjes_cdf(2 * r, [4 * low, 4 * high], [1 / j, 1 / k], [[3, 0], [0, 1]])
assert sympy.cancel(peak + wave - 1) == 0
print("The share of all peaks above $r$:", peak)

# The encounter probability. If a level is exceeded as a Poisson process, once in $T$ years on average, this
# is the chance $p$ of at least one exceedance in a lifetime of $L$ years.
risk = symbolic.encounter_probability(life, period)
assert sympy.expand(1 - risk.subs(life, j + k) - (1 - risk.subs(life, j)) * (1 - risk.subs(life, k))) == 0
assert risk.subs(period, symbolic.encounter_period(p, life)) == p
print("$p =$", risk, "$T =$", symbolic.encounter_period(p, life))

# Borgman's equivalent storm. Let $m(r)$ be the mean number of peaks above $r$ in a storm. The equivalent
# steady storm has the same $\ln m$, and the same slope of it, at one level. At other levels it has fewer such
# peaks, because $\ln m$ is convex in $r^2$. The example has 900, 400 and 100 peaks at $\sigma = 1$, 2 and 3.
assert symbolic.borgman_sigma(r, [low], [j]) == low and symbolic.borgman_count(r, [low], [j]) == j
history = [1, 2, 3], [900, 400, 100]
sigma, count = symbolic.borgman_sigma(9, *history), symbolic.borgman_count(9, *history)
gap = log(symbolic.response_exceedances(r, *history) / (count * exp(-((r / sigma) ** 2) / 2)))
assert abs(gap.subs(r, 9).evalf(30, chop=True)) < 1e-25 and all(gap.subs(r, x) > 0 for x in (8, 10))
print(rf"The equivalent storm at $r = 9$: {count.evalf(6)} peaks at $\sigma = {sigma.evalf(6)}$")

# The risk in one storm. $Q$ is the chance that a storm has a peak above $r$. It is less than the mean number
# of such peaks, and close to that when they are rare. Here two kinds of storm have the mean numbers $n_1$ and
# $n_2$, and the first is three times as common.
chance = symbolic.response_storm_sf([j, k], [3, 1])
rare = {j: Rational(1, 1000), k: Rational(1, 100)}
assert Rational(99, 100) < (chance / ((3 * j + k) / 4)).subs(rare) < 1
print("$Q =$", chance)

# The duration of spells. Spells above a level begin at the rate $n_1$, and fill the share $p$ of the time, so
# their mean duration is $p / n_1$. That fixes the scale of a Weibull law of shape $n_2$.
assert symbolic.spell_scale(p, j, 1) == p / j
print("The Weibull scale of spells:", symbolic.spell_scale(p, j, k))
