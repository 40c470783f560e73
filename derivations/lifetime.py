"""From response peaks in a sea state to the risk in a lifetime.

Battjes 1977, section 4. Run it with `python derivations/lifetime.py`.
"""

import sympy
from sympy import Rational, exp, log

from symwave import symbolic

r, low, high, j, k, p, life, period = sympy.symbols("r sigma_1 sigma_2 n_1 n_2 p L T", positive=True)

# A peak is half a wave, so the long-term law of peaks is Battjes's law of waves at hs = 4 sigma.
peak = symbolic.response_peak_sf(r, [low, high], [j, k], [3, 1])
wave = symbolic.battjes_cdf(2 * r, [4 * low, 4 * high], [1 / j, 1 / k], [[3, 0], [0, 1]])
assert sympy.cancel(peak + wave - 1) == 0
print("The share of all peaks above r:", peak)

# Poisson storms have no memory: surviving two spans is surviving each.
risk = symbolic.encounter_probability(life, period)
assert sympy.expand(1 - risk.subs(life, j + k) - (1 - risk.subs(life, j)) * (1 - risk.subs(life, k))) == 0
assert risk.subs(period, symbolic.encounter_period(p, life)) == p
print("The encounter probability:", risk, " The return period:", symbolic.encounter_period(p, life))

# A steady storm is its own equivalent. Any other is touched from below, as ln m is convex in r^2.
assert symbolic.borgman_sigma(r, [low], [j]) == low and symbolic.borgman_count(r, [low], [j]) == j
history = [1, 2, 3], [900, 400, 100]
sigma, count = symbolic.borgman_sigma(9, *history), symbolic.borgman_count(9, *history)
gap = log(symbolic.response_exceedances(r, *history) / (count * exp(-((r / sigma) ** 2) / 2)))
assert abs(gap.subs(r, 9).evalf(30, chop=True)) < 1e-25 and all(gap.subs(r, x) > 0 for x in (8, 10))
print(f"The equivalent storm at r = 9: {count.evalf(6)} peaks at sigma = {sigma.evalf(6)}")

# Q is below the mean count of peaks above r, and close to it when they are rare.
chance = symbolic.response_storm_sf([j, k], [3, 1])
rare = {j: Rational(1, 1000), k: Rational(1, 100)}
assert Rational(99, 100) < (chance / ((3 * j + k) / 4)).subs(rare) < 1
print("Q, from the mean counts of two kinds of storm:", chance)

# Spells of shape 1 are exponential, and their scale is their mean: the time that they fill over their number.
assert symbolic.spell_scale(p, j, 1) == p / j
print("The Weibull scale of spells:", symbolic.spell_scale(p, j, k))
