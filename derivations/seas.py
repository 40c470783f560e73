"""Return values, the highest wave of a sea state, and the Tucker-Draper estimator.

Carter & Challenor 1981, sections 2 and 3 and appendix D. Run it with `python derivations/seas.py`.
"""

import mpmath
import sympy
from sympy import Rational, exp, log, sqrt

from symwave import precise, symbolic

h, hs, n, p, period, events, u = sympy.symbols("h H_s n p T M u", positive=True)
theta = symbolic.theta


def show(title: str, value: object) -> None:
    print(f"{title}:", value, sep="\n  ")


# By rate, the M T events of T years exceed the value once. By maxima, one year in T holds an exceedance.
by_rate, by_maxima = symbolic.return_rate_sf(period, events), symbolic.return_maxima_sf(period, events)
assert events * period * by_rate == 1
assert 1 - (1 - by_maxima.subs({period: 50, events: 2922})) ** 2922 == Rational(1, 50)
show("The chance that one event exceeds the value, by rate", by_rate)
show("By maxima", by_maxima)

# An exponential law exceeds -ln q with chance q, and the maxima of many such values have Gumbel scale 1.
gap = symbolic.return_gap(period)
assert abs((log(by_maxima / by_rate).subs(events, 10**15) - gap).subs(period, 50).evalf(30)) < 1e-16
show("The gap between the two values, in Gumbel scales", gap)
show(
    "For long periods, with u = 1 / T",
    log(sympy.series(exp(gap).subs(period, 1 / u), u, 0, 4)).series(u, 0, 4),
)
show("The period by maxima of the value by rate", symbolic.return_maxima_period(period))

# A wave is twice its crest, and Hs = 4 sqrt(m0). So the mean square height is 8 m0 = Hs^2 / 2.
square = sympy.lambdify(h, h**2 * symbolic.sea_highest_pdf(h, 4, 1), "mpmath")
assert abs(mpmath.quad(square, [0, 4, 30]) - 8) < 1e-12
cdf = symbolic.sea_highest_cdf(h, hs, n)
quantile = symbolic.sea_highest_ppf(p, hs, n).rewrite(sympy.Integral)
assert cdf == symbolic.sea_highest_cdf(h, hs, 1) ** n
assert cdf.subs(h, quantile).subs({p: Rational(9, 10), n: 1080}) == Rational(9, 10)
show("The law of the highest of n waves", cdf)
show("Its quantiles", quantile)

# The mean is the area above the cdf, and the mode is where its second derivative vanishes.
storm = cdf.subs({hs: 10, n: 1080})
mean, mode = symbolic.sea_highest_mean(10, 1080).evalf(), symbolic.sea_highest_mode(10, 1080).evalf()
assert abs(mean - mpmath.quad(sympy.lambdify(h, 1 - storm, "mpmath"), [0, 14, 17, 20, 25, 35, 60])) < 1e-10
assert abs(mode - sympy.nsolve(storm.diff(h, 2), h, 18.7)) < 1e-10
show("Mean and mode in metres, for three hours at Hs = 10 m and Tz = 10 s", (mean, mode))

# Each further term of the series must bring it nearer to the exact difference by a factor of order theta.
many = 10**40
exact = symbolic.sea_highest_mean(1, many).evalf(20) - symbolic.sea_highest_mode(1, many).evalf(20)
for order in range(3):
    error = exact - symbolic.sea_mean_minus_mode_series(order).subs(theta, log(many)).evalf(20)
    assert abs(error) * mpmath.log(many) ** (order + 1.5) < 1
show("(mean - mode) / Hs, with theta = ln n", symbolic.sea_mean_minus_mode_series(1))

# The estimate is linear, so it is unbiased if it gives Hs when each extreme is at its mean.
first, second = (hs / 4 * symbolic.held("highest_mean", n, 0, rank) for rank in (1, 2))
assert symbolic.tucker_draper_hs(first, second, first, second, n) == hs
show("The Tucker-Draper estimate", symbolic.tucker_draper_hs(*sympy.symbols("A B C D", positive=True), n))

# Of two crests, the product of the highest and the second is that of two independent ones: pi / 2.
one, two = symbolic.highest_mean(2), symbolic.highest_mean(2, 0, 2)
squares = symbolic.highest_moment(2, 2) / one**2 + symbolic.highest_moment(2, 2, 0, 2) / two**2
closed = sqrt(2 * (squares + sympy.pi / (one * two) - 4)) / 4
assert abs(precise.tucker_draper_error(2, digits=12) - closed.evalf(15)) < 1e-12
show("Its standard error over Hs", symbolic.tucker_draper_error(n))
show("For 128 waves", mpmath.nstr(precise.tucker_draper_error(128, digits=10), 10))
