"""The highest of $n$ values of any law, with Cartwright's series as a special case."""

from itertools import pairwise

import mpmath
import sympy
from sympy import Rational, exp, expand, factorial, gamma, log, oo, simplify, sqrt

import symwave
from symwave import precise, symbolic
from symwave.symbolic import theta

x, k, r, t, kappa, eps, count = sympy.symbols("x k r t kappa epsilon N", positive=True)
y = sympy.Symbol("y", real=True)

# The limit. Let $L(w)$ be the level that one value exceeds with probability $e^{-w}$, so that $w$ is a
# standard exponential variable. With $\theta = \ln n$, the highest of $n$ is $L(\theta + y)$.
n = sympy.Symbol("n", positive=True)
limit = sympy.limit((1 - exp(-y) / n) ** n, n, oo)
print("The limit of the cdf of $y$:", limit)
assert limit == exp(-exp(-y))

# The weights. $A_s$ is the mean of $y^s$. With $t = e^{-y}$ it is the integral of $(-\ln t)^s e^{-t}$, which
# is a derivative of Euler's integral.
euler = sympy.integrate(t ** (k - 1) * exp(-t), (t, 0, oo))
weights = [expand((-1) ** s * euler.diff(k, s).subs(k, 1)) for s in range(4)]
for s in (1, 2, 3):
    print(f"$A_{s} =$", weights[s])
    direct = mpmath.quad(lambda u, s=s: (-mpmath.log(u)) ** s * mpmath.exp(-u), [0, 1, mpmath.inf])
    assert abs(direct - weights[s]) < 1e-12 and expand(weights[s] - symbolic.gumbel_moment(s)) == 0


# The general series. Average Taylor's series of $L^r$ about $\theta$: moment $r$ is the sum of $A_s / s!$
# times derivative $s$ of $L^r$. Rayleigh's $L = \sqrt{2 w}$ gives eq. 12 of Cartwright 1958.
def moment(level, power):
    return sum(a / factorial(s) * (level**power).diff(theta, s) for s, a in enumerate(weights))


eq_12 = sum(a * sympy.binomial(r / 2, s) / theta**s for s, a in enumerate(weights)) * (2 * theta) ** (r / 2)
assert simplify(sympy.expand_func(eq_12) / moment(sqrt(2 * theta), r)) == 1
weibull = symwave.law(exp(-(x**k)))
print("The mean for the exceedance $e^{-x^k}$:", weibull.highest_moment_series(1, 2))
assert expand(weibull.highest_moment_series(1, 3) - moment(theta ** (1 / k), 1)) == 0

# A level with no closed form. For the normal law, which is that of crests at $\epsilon = 1$, Lagrange's
# theorem inverts the expansion of the tail. That brings in powers of $\ln \theta$.
normal = symwave.law("normal")
print("The mean:", normal.highest_moment_series(1, 1))
errors = [abs(normal.truncation("mean", order, 10**18, digits=3).error) for order in range(4)]
print("Its error at $n = 10^{18}$, for orders 0 to 3: " + ", ".join(f"{float(e):.2g}" for e in errors))
assert all(later < earlier / 10 for earlier, later in pairwise(errors))

# The three types. The limit of $L'' / L'$ is 0 for type I. Otherwise the terms of the series do not fall,
# and the limit law takes its place: type II for a tail that falls as a power, type III for one that ends so.
for name, level in (("pareto", exp(theta / 3)), ("uniform", 1 - exp(-theta))):
    law = symwave.law(name, where="alpha = 3" if name == "pareto" else None)
    print(f"The {name} law has type {law.type}, and its mean tends to", law.highest_moment_limit(1))
    assert law.shape == simplify(level.diff(theta, 2) / level.diff(theta))

# Crests of any width. For $0 < \epsilon < 1$ the exceedance is $\sqrt{1 - \epsilon^2} e^{-x^2 / 2}$ plus a
# remainder that is exponentially smaller. So to every order the series is Rayleigh's, at
# $N = n \sqrt{1 - \epsilon^2}$ crests.
rice = symwave.law("rice")
root = sqrt(1 - rice.parameters[0] ** 2)
gap = rice.highest_moment_series(1, 3) - symbolic.highest_moment_series(1, 3).subs(theta, theta + log(root))
assert abs(gap.subs({rice.parameters[0]: Rational(3, 5), theta: 9}).evalf(30, maxn=60)) < 1e-25

# The remainder. Write $\epsilon^2 = 1 / (1 + \kappa)$. Two derivatives make the remainder elementary, so
# l'Hopital's rule gives its size, as a share of the first term.
width = 1 / sqrt(1 + kappa)
first = sqrt(1 - width**2) * exp(-(x**2) / 2)
remainder = symbolic.crest_sf(x, eps).subs(eps, width) - first
form = exp(-(x**2) / (2 * width**2)) / x**3


def twice(function):
    return simplify(((function / first).diff(x) * exp(-(x**2) / 2) / x).diff(x))


constant = sympy.limit(simplify(twice(remainder) / twice(form)), x, oo)
share = simplify(constant * form / first)
print("The share:", share)
with mpmath.workdps(400):
    true = sympy.lambdify((x, kappa), remainder / first, "mpmath")(mpmath.mpf(30), mpmath.mpf(1))
    assert abs(true / share.subs({x: 30, kappa: 1}).evalf() - 1) < 0.01

# What the substitution leaves out. The share raises a level by share / $x$, where $x^2 = 2 (\ln N + y)$, and
# the mean of $e^{-\kappa y}$ is $\Gamma(1 + \kappa)$. Besides, the mean of $w$ exceeds its limit by
# $1 / (2 n)$, which the substitution turns into $1 / (2 N)$. The second part is the larger up to
# $\epsilon^2 = 1/2$. Beyond, the error falls only as $N^{-\kappa} / \ln^2 N$, which fails as $\epsilon$
# nears 1.
level = sqrt(2 * log(count))
missed = simplify((share / x).subs(x, level)) * gamma(1 + kappa) - (1 - sqrt(1 - width**2)) / (
    2 * count * level
)
print("The true mean less the substitute:", missed)
for width_there, root_there in ((Rational(3, 5), Rational(4, 5)), (Rational(4, 5), Rational(3, 5))):
    with mpmath.workdps(130):
        crests = 10**100
        true = precise.highest_mean(crests, width_there, digits=115)
        true -= precise.highest_mean(crests * root_there, 0, digits=115)
    predicted = missed.subs({kappa: 1 / width_there**2 - 1, count: crests * root_there}).evalf()
    ratio = float(true / predicted)
    print(f"For $\\epsilon = {float(width_there)}$, $n = 10^{{100}}$ the error is {ratio:.3f} times that.")
    assert abs(ratio - 1) < 0.03
