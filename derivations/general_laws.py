"""The generalised extreme-value and Pareto laws, and their likelihood through shape 0."""

import sympy
from sympy import Rational, exp, log, symbols

from symwave import estimators, symbolic

x, xi, t, b, sigma, n = symbols("x xi t b sigma n", positive=True)
a, g, mu, y, delta, mean = symbols("a g mu y delta gbar", real=True)


def vanishes(expression):
    return sympy.simplify(sympy.expand(sympy.expand_log(expression, force=True))) == 0


# One law for three types. With the shape $\xi \gt 0$ it is the law of type II, moved and scaled so that it
# tends to Gumbel's as $\xi$ tends to 0. With $\xi \lt 0$ it is that of type III.
cdf = symbolic.gev_cdf(x, 0, 1, xi)
print("$F =$", cdf)
assert vanishes(log(cdf) - log(symbolic.law_cdf("frechet", x, -1 / xi, 1 / xi, xi)))
assert symbolic.gev_cdf(1, 0, 1, Rational(-1, 4)) == symbolic.law_cdf("reversed_weibull", 1, 4, 4, 4)
assert sympy.limit(cdf, xi, 0) == symbolic.gev_cdf(x)

# The log-likelihood. For one maximum it is the logarithm of the density, and for one excess over a threshold
# it lacks the last term. Its series shows that nothing happens at $\xi = 0$.
of_maximum, of_excess = symbolic.gev_log_likelihood([x], 0, 1, xi), symbolic.tail_log_likelihood([x], 1, xi)
print("Of a maximum:", of_maximum)
assert vanishes(of_maximum - log(cdf.diff(x)))
assert vanishes(of_excess - log(-symbolic.tail_sf(x, 1, xi).diff(x)))
near_zero = sympy.series(of_excess, xi, 0, 2).removeO()
print(r"Of an excess, near $\xi = 0$:", near_zero)
assert near_zero.subs(xi, 0) == symbolic.tail_log_likelihood([x], 1, 0)

# A form that does not divide by the shape. Let the values run from 0 to 1, and bend them by $t$ into $g$. If
# $e^{a - b g}$ values are expected above $g$, then $x$ has the law above with the shape $t / b$. The
# log-likelihood is concave in $a$ and $b$, so the fit searches only in $t$.
bent = log(1 + (exp(t) - 1) * x) / t
print("$g =$", bent)
assert sympy.limit(bent, t, 0) == x
unbent = (exp(t * g) - 1) / (exp(t) - 1)
location, scale = unbent.subs(g, a / b), unbent.diff(g).subs(g, a / b) / b
print(r"$\mu =$", location)
print(r"$\sigma =$", scale)
assert vanishes(1 + t / b * (unbent - location) / scale - exp(a - b * g) ** (-t / b))
one = log(b * exp(a - b * g) / unbent.diff(g)) - exp(a - b * g)
point = {t: Rational(-7, 10), a: Rational(3, 2), b: 4, g: Rational(2, 5)}
at_point = (part.subs(point) for part in (location, scale, t / b))
assert abs((symbolic.gev_log_likelihood([unbent.subs(point)], *at_point) - one.subs(point)).evalf(30)) < 1e-25

# The profile. Let $S$ be the sum of $e^{-b g}$ over $n$ maxima, or 1 for a tail, and $S e^a = n e^\delta$.
# The level above which $e^{-y}$ values are expected has $g = (a + y) / b$. Among the laws that share this
# level, the likeliest makes the expression below vanish. Here $w = -S' / S$, and the expression falls as $b$
# rises, so its root is unique. A confidence limit is the farthest level, over all $t$, at which twice the
# fall of the log-likelihood is the point of chi-square with one degree of freedom.
total, w = sympy.Function("S")(b), symbols("w", real=True)
per_value = log(b) + a - b * mean - total * exp(a) / n
score = (b * per_value.diff(b) + (a + y) * per_value.diff(a)).subs(total.diff(b), -w * total)
score = sympy.expand(score.subs(total, n * exp(delta - a)))
print("$0 =$", sympy.collect(score, exp(delta)))
assert vanishes(score - (1 + b * (exp(delta) * w - mean) + (1 - exp(delta)) * (a + y)))

# An example. For ten synthetic maxima, the fit of `estimators.gev_fit` leaves no slope in the log-likelihood.
values = ["8.1", "9.4", "7.6", "10.9", "8.8", "9.0", "7.9", "12.2", "8.5", "9.7"]
fit = estimators.gev_fit([float(value) for value in values])
likelihood = symbolic.gev_log_likelihood(values, mu, sigma, xi)
at_fit = {mu: fit.location, sigma: fit.scale, xi: fit.shape}
assert all(abs(likelihood.diff(parameter).xreplace(at_fit)) < 1e-6 for parameter in at_fit)
print(f"Location {fit.location:.4f}, scale {fit.scale:.4f} and shape {fit.shape:.4f}.")
