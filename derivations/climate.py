"""Many sea states: the highest wave of a run, Battjes's law of individual waves, and Hogben's model.

Carter & Challenor 1981, sections 5.3 and 6. Run it with `python derivations/climate.py`.
"""

import mpmath
import sympy

from symwave import symbolic

h, low, high, short, long, j, k, knots, scale = sympy.symbols("h h_1 h_2 T_1 T_2 n_1 n_2 w s", positive=True)


def show(title: str, value: object) -> None:
    print(f"{title}:", value, sep="\n  ")


# Two runs of the same sea are one longer run.
joined = symbolic.storm_highest_cdf(h, [low, low], [j, k])
assert sympy.powsimp(joined) == symbolic.sea_highest_cdf(h, low, j + k)
run = symbolic.storm_highest_cdf(h, [low, high], [j, k])
show("The highest wave of two sea states", run)

# Battjes's law weights a sea state by its waves, not by its time. So far out in the tail, where exceedances
# are rare, the waves of a run exceed h as often as its highest wave does.
counts = [[j, 0], [0, k]]
law = symbolic.battjes_cdf(h, [low, high], [short, long], counts)
point = {h: 20, low: 4, high: 5, short: 6, long: 9, j: 7200, k: 3600}
expected = ((j / short + k / long) * (1 - law)).subs(point)
chance = 1 - symbolic.storm_highest_cdf(h, [low, high], [j / short, k / long]).subs(point)
assert abs(chance.evalf(40) / expected.evalf(40) - 1) < 1e-10
assert sympy.cancel(law.subs({j: scale * j, k: scale * k}) - law) == 0
show("One wave, from n_1 records at (h_1, T_1) and n_2 at (h_2, T_2)", law)

# A year of 10-second waves, calm for half of the time.
assert symbolic.battjes_waves_per_year([10], [[1]], 1) == sympy.Rational(1461, 4) * 24 * 360 / 2
show("The waves in a year", symbolic.battjes_waves_per_year([short, long], counts))

# Hogben's relations are empirical. The gamma law is fixed by giving it their mean and deviation.
for sheltered in (False, True):
    mean = symbolic.hogben_mean(knots, sheltered=sheltered)
    std = symbolic.hogben_std(knots, sheltered=sheltered)
    density = symbolic.hogben_pdf(h, 30, sheltered=sheltered)
    for weight, moment in ((1, sympy.S.One), (h, mean), (h**2, mean**2 + std**2)):
        area = mpmath.quad(sympy.lambdify(h, weight * density, "mpmath"), [0, 2, 5, 10, 100])
        assert abs(area / moment.subs(knots, 30).evalf() - 1) < 1e-10
    show(
        f"Mean and deviation of Hs at w knots, at {'sheltered' if sheltered else 'ocean'} sites", (mean, std)
    )
