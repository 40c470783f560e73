"""Return values, the highest wave of a sea state, and the Tucker-Draper estimator.

Carter & Challenor 1981, sections 2 and 3 and appendix D.
"""

import mpmath
import sympy
from sympy import Rational, exp, log, sqrt

from symwave import precise, symbolic

h, hs, n, p, period, events, u = sympy.symbols("h H_s n p T M u", positive=True)
theta = symbolic.theta


def show(title: str, value: object) -> None:
    print(f"{title}:", value, sep="\n  ")


# Two definitions of a return value. Let a year have $M$ events. By rate, the $T$-year value is exceeded once
# on average among the $M T$ events of $T$ years. By maxima, the largest event of a year exceeds it with the
# chance $1 / T$.
by_rate, by_maxima = symbolic.return_rate_sf(period, events), symbolic.return_maxima_sf(period, events)
assert events * period * by_rate == 1
assert 1 - (1 - by_maxima.subs({period: 50, events: 2922})) ** 2922 == Rational(1, 50)
show("The chance that one event exceeds the value, by rate", by_rate)
show("By maxima", by_maxima)

# The gap between them. In an exponential tail of scale 1, the level with the chance $q$ is $-\ln q$, and
# annual maxima have the Gumbel law of scale 1. So the gap is the logarithm of the ratio of the two chances,
# for large $M$.
gap = symbolic.return_gap(period)
assert abs((log(by_maxima / by_rate).subs(events, 10**15) - gap).subs(period, 50).evalf(30)) < 1e-16
show("The gap between the two values, in Gumbel scales", gap)
show(
    "With $u = 1 / T$, the gap for long periods",
    log(sympy.series(exp(gap).subs(period, 1 / u), u, 0, 4)).series(u, 0, 4),
)
show("The $T$-year value by rate has this period by maxima", symbolic.return_maxima_period(period))

# The highest wave of a sea state. In a narrow sea a wave is twice as high as its crest, and
# $H_s = 4 \sqrt{m_0}$. So the height has Rayleigh's law, with the mean square $H_s^2 / 2$. The cdf of the
# highest of $n$ independent waves is the $n$-th power of that of one.
square = sympy.lambdify(h, h**2 * symbolic.sea_highest_pdf(h, 4, 1), "mpmath")
assert abs(mpmath.quad(square, [0, 4, 30]) - 8) < 1e-12
cdf = symbolic.sea_highest_cdf(h, hs, n)
quantile = symbolic.sea_highest_ppf(p, hs, n).rewrite(sympy.Integral)
assert cdf == symbolic.sea_highest_cdf(h, hs, 1) ** n
assert cdf.subs(h, quantile).subs({p: Rational(9, 10), n: 1080}) == Rational(9, 10)
show("The law of the highest of $n$ waves", cdf)
show("Its quantiles", quantile)

# Its mean and its mode. The mean is the area above the cdf, and the mode is where the second derivative of
# the cdf is zero.
storm = cdf.subs({hs: 10, n: 1080})
mean, mode = symbolic.sea_highest_mean(10, 1080).evalf(), symbolic.sea_highest_mode(10, 1080).evalf()
assert abs(mean - mpmath.quad(sympy.lambdify(h, 1 - storm, "mpmath"), [0, 14, 17, 20, 25, 35, 60])) < 1e-10
assert abs(mode - sympy.nsolve(storm.diff(h, 2), h, 18.7)) < 1e-10
show("Mean and mode in metres, for three hours at $H_s$ = 10 m and $T_z$ = 10 s", (mean, mode))

# The mean less the mode. The difference is a series in $1 / \theta$, with $\theta = \ln n$. As a check, each
# further term must cut the error by a factor of the order of $\theta$.
many = 10**40
exact = symbolic.sea_highest_mean(1, many).evalf(20) - symbolic.sea_highest_mode(1, many).evalf(20)
for order in range(3):
    error = exact - symbolic.sea_mean_minus_mode_series(order).subs(theta, log(many)).evalf(20)
    assert abs(error) * mpmath.log(many) ** (order + 1.5) < 1
show("The difference over $H_s$", symbolic.sea_mean_minus_mode_series(1))

# The Tucker-Draper estimate. It gives $H_s$ from the two highest crests $A$ and $B$, and the two deepest
# troughs $C$ and $D$, of $n$ waves. It is linear in them, and gives $H_s$ when each is at its mean, so it is
# unbiased.
first, second = (hs / 4 * symbolic.held("highest_mean", n, 0, rank) for rank in (1, 2))
assert symbolic.tucker_draper_hs(first, second, first, second, n) == hs
show("The Tucker-Draper estimate", symbolic.tucker_draper_hs(*sympy.symbols("A B C D", positive=True), n))

# Its standard error. This follows from the variances and the covariance of the two highest crests. For
# $n = 2$ there is a closed form to check against, because their product is then that of two independent
# crests.
one, two = symbolic.highest_mean(2), symbolic.highest_mean(2, 0, 2)
squares = symbolic.highest_moment(2, 2) / one**2 + symbolic.highest_moment(2, 2, 0, 2) / two**2
closed = sqrt(2 * (squares + sympy.pi / (one * two) - 4)) / 4
assert abs(precise.tucker_draper_error(2, digits=12) - closed.evalf(15)) < 1e-12
show("Its standard error over $H_s$", symbolic.tucker_draper_error(n))
show("For 128 waves", mpmath.nstr(precise.tucker_draper_error(128, digits=10), 10))
