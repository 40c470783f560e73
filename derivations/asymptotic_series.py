"""Series for the highest of $n$ Rayleigh crests (Cartwright 1958, eqs 12 to 22 and appendix 2)."""

import math

import sympy
from sympy import expand, gamma

from symwave import approximations, precise, symbolic
from symwave.symbolic import theta

t = sympy.Symbol("t")

# The Gumbel limit. Let $\theta = \ln n$. For the highest crest $x$, the variable $y = x^2 / 2 - \theta$ tends
# to the Gumbel law. Its moments $A_s$ are the derivatives of $\Gamma(1 - t)$ at $t = 0$.
for s in range(1, 5):
    moment = symbolic.gumbel_moment(s)
    print(f"$A_{s} =$", moment)
    assert expand(gamma(1 - t).diff(t, s).subs(t, 0) - moment) == 0

# The moments. Write $x^r = (2 \theta)^{r/2} (1 + y / \theta)^{r/2}$, expand in powers of $y / \theta$, and
# average each term. That gives the moment $M_r$ of the highest crest. The second highest has the moment
# $M_r - r M_{r-2}$.
mean = symbolic.highest_moment_series(1, 3)
print("The mean, with three corrections:", mean)
assert (
    expand(symbolic.highest_moment_series(1, 3, rank=2) - mean + symbolic.highest_moment_series(-1, 2)) == 0
)

# The variance. In $M_2 - M_1^2$ the two leading orders cancel, which leaves
# $(B_0 + B_1 / \theta + B_2 / \theta^2 + \ldots) / (2 \theta)$.
for s, coefficient in enumerate(symbolic.highest_variance_coefficients(2)):
    print(f"$B_{s} =$", coefficient)
difference = symbolic.highest_moment_series(2, 4) - symbolic.highest_moment_series(1, 4) ** 2
rest = expand(difference - symbolic.highest_variance_series(2))
assert all(rest.coeff(theta, power) == 0 for power in range(-3, 2))

# The skewness and the kurtosis. As $n$ grows, they tend to those of the Gumbel law.
a1, a2, a3, a4 = map(symbolic.gumbel_moment, range(1, 5))
skewness, kurtosis = symbolic.highest_skewness_series(0), symbolic.highest_kurtosis_series(0)
print("Skewness:", skewness, "kurtosis:", kurtosis)
assert expand(skewness**2 - expand(a3 - 3 * a1 * a2 + 2 * a1**3) ** 2 / (a2 - a1**2) ** 3) == 0
assert kurtosis == expand(a4 - 4 * a1 * a3 + 6 * a1**2 * a2 - 3 * a1**4) / (a2 - a1**2) ** 2

# The mode. The density is greatest where $e^{-y} = 1 - 1 / x^2$, which is solved order by order.
mode = symbolic.highest_mode_series(4)
print("The mode, with four corrections:", mode)
assert abs(float(mode.subs(theta, math.log(1e18))) - float(precise.highest_mode(1e18))) < 1e-9

# Where to stop. The series of the odd moments diverge, so for each $n$ one order gives the least error. These
# are the best orders for the mean.
for n in (10, 1000, 10**6):
    best = approximations.best_truncation(1, n, digits=3)
    print(f"$n = {n}$: order {best.order}, error {float(best.error):.2g}")
    assert abs(best.error) <= abs(approximations.two_term_mean(n).error)
