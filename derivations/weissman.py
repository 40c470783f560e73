"""Weissman's estimators and their limits (Challenor 1982)."""

import sympy
from sympy import Integral, Matrix, Rational, exp, gamma, log, oo, symbols

from symwave import precise, symbolic

mean, kth, a, y = symbols("xbar x_k A y", real=True)
b, m, q = symbols("B m q", positive=True)
k = symbols("k", integer=True, positive=True)
data = (mean, kth, k)


def show(title, *results):
    print(f"{title}:", *results, sep="\n  ")


def vanishes(expression):
    return sympy.simplify(expression) == 0


# The likelihood. Let the largest value of a record have the Gumbel law, with location $A$ and scale $B$. The
# joint density of the $k$ largest values then depends on them only through their mean $\bar{x}$ and the least
# of them, $x_k$.
likelihood = symbolic.weissman_likelihood(*data, a, b)
show("The joint density of the $k$ largest values", likelihood)
# Integrating out the least of three values leaves the density of the largest two.
x1, x2, x3 = symbols("x1:4", real=True)
three, two = (
    symbolic.weissman_likelihood(*symbolic.weissman_statistics([x1, x2, x3], count), a, b) for count in (3, 2)
)
assert vanishes((three * b * exp((x3 - a) / b)).diff(x3) - three)
assert vanishes((three * b * exp((x3 - a) / b)).subs(x3, x2) - two)

# The estimators of maximum likelihood. They are the $A$ and $B$ at which both derivatives of the likelihood
# are zero.
likeliest = {a: symbolic.weissman_location(*data, False), b: symbolic.weissman_scale(*data, False)}
show("The estimators of $A$ and $B$ of maximum likelihood", *likeliest.values())
for parameter in (a, b):
    assert vanishes((likelihood.diff(parameter) / likelihood).subs(likeliest, simultaneous=True))

# Two pivots. Let $B^{\ast}$ be the unbiased estimator of the scale. The laws of the two quantities below
# depend on neither $A$ nor $B$. The second is the chi-square law with $2 (k - 1)$ degrees of freedom.
show("The density of $y = (x_k - A) / B$", symbolic.weissman_kth_pdf(y, k))
assert vanishes(symbolic.weissman_kth_pdf(y, k) - exp(-exp(-y) - k * y) / gamma(k))
show(r"The density of $q = 2 (k - 1) B^{\ast} / B$", symbolic.weissman_scale_pivot_pdf(q, k))
assert vanishes(
    symbolic.weissman_scale_pivot_pdf(q, k) * 2 ** (k - 1) * gamma(k - 1) / q ** (k - 2) - exp(-q / 2)
)

# Biases and variances. The return value for $m$ record lengths is $A + B \ln m$. The scaled gaps
# $j (x_j - x_{j+1}) / B$ are standard exponential variables, independent of each other and of $x_k$. Every
# estimator is linear in these and $x_k$, which gives a check of its bias and variance at $k = 4$.
spacings = symbols("e1:4")
values = [a + b * (y + sum(spacings[j] / (j + 1) for j in range(i, 3))) for i in range(4)]
sample = symbolic.weissman_statistics(values, 4)
y_mean = symbolic.gumbel_moment(1) - sum(Rational(1, j) for j in (1, 2, 3))
y_variance = (
    symbolic.gumbel_moment(2) - symbolic.gumbel_moment(1) ** 2 - sum(Rational(1, j * j) for j in (1, 2, 3))
)
for unbiased, name in ((False, "maximum likelihood"), (True, "least variance, unbiased")):
    estimates = Matrix(
        [
            symbolic.weissman_location(*sample, unbiased),
            symbolic.weissman_scale(*sample, unbiased),
            symbolic.weissman_return_value(*sample, m, unbiased),
        ]
    )
    bias = estimates.subs({y: y_mean} | dict.fromkeys(spacings, 1)) - Matrix([a, b, a + b * log(m)])
    slopes = estimates.jacobian([y, *spacings])
    covariance = slopes * sympy.diag(y_variance, 1, 1, 1) * slopes.T
    assert (bias - symbolic.weissman_bias(4, m, b, unbiased)).expand().is_zero_matrix
    assert (covariance - symbolic.weissman_covariance(4, m, b, unbiased)).expand().is_zero_matrix
    general = symbolic.weissman_covariance(k, m, b, unbiased)
    show(f"The return value ({name})", symbolic.weissman_return_value(*data, m, unbiased))
    show("The biases of $A$, $B$ and the return value", *symbolic.weissman_bias(k, m, b, unbiased))
    show("The variances of $A$ and $B$, and their covariance", general[0, 0], general[1, 1], general[0, 1])

# The pivot of the return value. Let $W_k$ be $x_k$ less the true return value, over $B^{\ast}$. The two laws
# above give its cdf at $w$. At $m = 1$ the return value is $A$, and the pivot is called $U_k$.
law = symbolic.weissman_pivot_cdf(symbols("w", real=True), k, m).rewrite(Integral)
show("The cdf of $W_k$", law)
# At k = 2 and w = 1, u = exp(-t) makes the integral elementary.
u = symbols("u", positive=True)
elementary = sympy.integrate((1 + u / 50) * exp(-u / 50), (u, 0, 1))
assert abs(elementary.evalf(40) - symbolic.weissman_pivot_cdf(1, 2, 50).evalf(30)) < 1e-28
assert symbolic.weissman_pivot_ppf(1, k, m) == oo

# Exact confidence limits. Each quantile of $W_k$, solved for the return value, gives one limit.
sample = symbolic.weissman_statistics(["7.9", "7.1", "6.8", "6.2", "6.0"], 5)
limits = [limit.evalf(20) for limit in symbolic.weissman_return_limits(*sample, 50, "0.9")]
show("90% limits on the 50-year value, from five synthetic values", *limits)
# Were the lower limit the truth, the pivot would be at its 95% point; were the upper, at its 5% point.
for limit, p in zip(limits, (0.95, 0.05), strict=True):
    pivot = (sample[1] - limit) / symbolic.weissman_scale(*sample)
    assert abs(precise.weissman_pivot_cdf(str(pivot), 5, 50) - p) < 1e-15

# Types II and III with a known bound. Let the bound be 0, the scale $s$ and the exponent $\alpha$. Then
# $\ln x$ for type II, and $-\ln(-x)$ for type III, has a Gumbel law with $B = 1 / \alpha$. So the estimators
# and limits above carry over. For three values at the distances $d_i$ from the bound, those of maximum
# likelihood are checked against the likelihood of the law itself.
s, alpha, d = symbols("s alpha d", positive=True)
distances = symbols("d1:4", positive=True)
for law, sign, shape in (("frechet", 1, 1 / alpha), ("reversed_weibull", -1, alpha)):
    above = -sympy.expand_log(log(symbolic.law_cdf(law, sign * d, 0, s, shape)))
    assert vanishes(log(above.subs(d, exp(sign * y))) + alpha * (y - sign * log(s)))
    rates = sum(log(-sign * above.diff(d)).subs(d, each) for each in distances)
    found = symbolic.weissman_bounded_estimates([sign * each for each in distances], 3, 0, sign < 0, False)
    show(f"The scale and exponent of type {'II' if sign > 0 else 'III'}", *map(sympy.simplify, found))
    point = dict(zip(distances, (7, 3, 2)[::sign], strict=True))
    for parameter in (s, alpha):
        slope = (rates - above.subs(d, distances[-1])).diff(parameter)
        assert abs(slope.subs({s: found[0], alpha: found[1]}).subs(point).evalf(30)) < 1e-25
