"""Series in theta = ln n for the highest Rayleigh crest (Cartwright 1958, eqs 12 to 22 and appendix 2)."""

import math

import sympy
from sympy import expand, gamma

from symwave import approximations, precise, symbolic
from symwave.symbolic import theta

t = sympy.Symbol("t")

# y = x^2 / 2 - theta tends to the Gumbel law, whose moments A_s are the Taylor coefficients of gamma(1 - t).
for s in range(1, 5):
    moment = symbolic.gumbel_moment(s)
    print(f"A_{s}:", moment)
    assert expand(gamma(1 - t).diff(t, s).subs(t, 0) - moment) == 0

# x^r = (2 theta)^(r/2) (1 + y / theta)^(r/2), expanded and averaged. The second highest is M_r - r M_(r-2).
mean = symbolic.highest_moment_series(1, 3)
print("mean:", mean)
assert (
    expand(symbolic.highest_moment_series(1, 3, rank=2) - mean + symbolic.highest_moment_series(-1, 2)) == 0
)

# In the mean square less the squared mean, the first two orders cancel.
print("B_0 to B_2:", symbolic.highest_variance_coefficients(2))
difference = symbolic.highest_moment_series(2, 4) - symbolic.highest_moment_series(1, 4) ** 2
rest = expand(difference - symbolic.highest_variance_series(2))
assert all(rest.coeff(theta, power) == 0 for power in range(-3, 2))

# The shape tends to that of the Gumbel law.
a1, a2, a3, a4 = map(symbolic.gumbel_moment, range(1, 5))
skewness, kurtosis = symbolic.highest_skewness_series(0), symbolic.highest_kurtosis_series(0)
print("limits of skewness and kurtosis:", skewness, kurtosis)
assert expand(skewness**2 - expand(a3 - 3 * a1 * a2 + 2 * a1**3) ** 2 / (a2 - a1**2) ** 3) == 0
assert kurtosis == expand(a4 - 4 * a1 * a3 + 6 * a1**2 * a2 - 3 * a1**4) / (a2 - a1**2) ** 2

# The mode solves exp(-y) = 1 - 1 / x^2.
mode = symbolic.highest_mode_series(4)
print("mode:", mode)
assert abs(float(mode.subs(theta, math.log(1e18))) - float(precise.highest_mode(1e18))) < 1e-9

# The odd series diverge, so each n has a best order.
for n in (10, 1000, 10**6):
    best = approximations.best_truncation(1, n, digits=3)
    print(f"n = {n}: order {best.order}, error {float(best.error):.2g}")
    assert abs(best.error) <= abs(approximations.two_term_mean(n).error)
