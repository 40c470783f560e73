"""Many sea states: the highest wave of a run, Battjes's law of individual waves, and Hogben's model.

Carter & Challenor 1981, sections 5.3 and 6.
"""

import mpmath
import sympy

from symwave import symbolic

h, low, high, short, long, j, k, knots, scale = sympy.symbols("h h_1 h_2 T_1 T_2 n_1 n_2 w s", positive=True)


def show(title: str, value: object) -> None:
    print(f"{title}:", value, sep="\n  ")


# The highest wave of a run of sea states. Independent sea states multiply their cdfs. Here $n_1$ waves come
# at the significant height $h_1$, and $n_2$ at $h_2$. If the two heights are equal, the result is that of one
# longer sea state.
joined = symbolic.storm_highest_cdf(h, [low, low], [j, k])
assert sympy.powsimp(joined) == symbolic.sea_highest_cdf(h, low, j + k)
run = symbolic.storm_highest_cdf(h, [low, high], [j, k])
show("The cdf of the highest wave", run)

# Battjes's law of individual waves. A sea state is weighted by its number of waves, which is its duration
# over its period. As a check far out in the tail, the mean number of waves above $h$ must equal the chance
# that the highest wave exceeds $h$.
counts = [[j, 0], [0, k]]
law = symbolic.battjes_cdf(h, [low, high], [short, long], counts)
point = {h: 20, low: 4, high: 5, short: 6, long: 9, j: 7200, k: 3600}
expected = ((j / short + k / long) * (1 - law)).subs(point)
chance = 1 - symbolic.storm_highest_cdf(h, [low, high], [j / short, k / long]).subs(point)
assert abs(chance.evalf(40) / expected.evalf(40) - 1) < 1e-10
assert sympy.cancel(law.subs({j: scale * j, k: scale * k}) - law) == 0
show("The cdf of one wave, from $n_1$ records of $(h_1, T_1)$ and $n_2$ of $(h_2, T_2)$", law)

# The number of waves in a year. It is the length of a year in seconds, times the mean of $1 / T$ over the
# records.
assert symbolic.battjes_waves_per_year([10], [[1]], 1) == sympy.Rational(1461, 4) * 24 * 360 / 2
show("The waves in a year", symbolic.battjes_waves_per_year([short, long], counts))

# Hogben's model. The mean and the standard deviation of $H_s$ in metres, in a wind of $w$ knots, are
# empirical. $H_s$ is taken to have the gamma law with that mean and deviation.
for sheltered in (False, True):
    mean = symbolic.hogben_mean(knots, sheltered=sheltered)
    std = symbolic.hogben_std(knots, sheltered=sheltered)
    density = symbolic.hogben_pdf(h, 30, sheltered=sheltered)
    for weight, moment in ((1, sympy.S.One), (h, mean), (h**2, mean**2 + std**2)):
        area = mpmath.quad(sympy.lambdify(h, weight * density, "mpmath"), [0, 2, 5, 10, 100])
        assert abs(area / moment.subs(knots, 30).evalf() - 1) < 1e-10
    show(f"Mean and deviation at {'sheltered' if sheltered else 'ocean'} sites", (mean, std))
