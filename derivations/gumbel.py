"""The Gumbel law: estimators, Lawless's pivots and order statistics (Carter & Challenor 1981, 7.3, A2.4)."""

from functools import partial

import mpmath
import numpy as np
import sympy
from sympy import EulerGamma, Matrix, Rational, exp, log, pi, symbols

from symwave import estimators, symbolic

A, x, w = symbols("A x w", real=True)
B, n, z, s = symbols("B n z s", positive=True)
cdf = exp(-exp(-(x - A) / B))
pdf = cdf.diff(x)

# The likelihood equations. The Gumbel law has the cdf $\exp(-e^{-(x - A) / B})$, with location $A$ and scale
# $B$. At the best fit, the log-likelihood has no slope in either. For three values, that gives two equations.
values = symbols("x_1:4", real=True)
by_location, by_scale = symbolic.gumbel_scores(values, A, B)
weights = [exp(-(value - A) / B) for value in values]
assert sympy.expand(B * by_location - (3 - sum(weights))) == 0
moments = sum((value - A) * (1 - weight) for value, weight in zip(values, weights, strict=True))
assert sympy.expand(B**2 * by_scale - (moments - 3 * B)) == 0
print("$0 =$", 3 - sum(weights))
print("$0 =$", moments - 3 * B)

# An example. The equations have no closed solution. For the values 1, 2 and 4 they are solved numerically,
# and the likelihood is checked to have a maximum there.
location, scale = (estimate.evalf(20) for estimate in symbolic.gumbel_likelihood_estimates([1, 2, 4]))
likelihood = sympy.Mul(*(pdf.subs(x, value) for value in (1, 2, 4)))
at_fit = {A: location, B: scale}
assert all(abs(likelihood.diff(parameter).subs(at_fit)) < 1e-17 for parameter in (A, B))
curvature = sympy.hessian(likelihood, (A, B)).subs(at_fit)
assert curvature.trace() < 0 < curvature.det()
print("$A =$", location, "$B =$", scale)

# The moment estimates. These give the law the same mean $x$ and standard deviation $s$ as the sample.
by_moments = symbolic.gumbel_moment_estimates(x, s**2)
fitted = sympy.lambdify(
    x, pdf.subs(zip((A, B), symbolic.gumbel_moment_estimates(3, 4), strict=True)), "mpmath"
)
span = [-10, 0, 3, 10, 90]
assert abs(mpmath.quad(lambda t: t * fitted(t), span) - 3) < 1e-12
assert abs(mpmath.quad(lambda t: (t - 3) ** 2 * fitted(t), span) - 4) < 1e-12
assert by_moments[1] == sympy.sqrt(6) * s / pi
print("$A =$", by_moments[0], "$B =$", by_moments[1])

# Lawless's pivots. For estimates $\hat{A}$ and $\hat{B}$, the laws of $z = \hat{B} / B$ and
# $w = (\hat{A} - A) / B$ do not depend on $A$ or $B$. They are taken given the ancillaries
# $a_i = (x_i - \hat{A}) / \hat{B}$, and the change of variables for $n$ values has the Jacobian $z^{n - 2}$.
# For two values, $z$ has a known law to check against, as the difference of two Gumbel values is logistic.
for count in (2, 3, 4, 5):
    # Any estimates that move with the data will do: take A' = x_1 and B' = x_2 - x_1.
    free = symbols(f"a_3:{count + 1}")
    reduced = Matrix([w + z * a for a in (0, 1, *free)])
    assert reduced.jacobian([w, z, *free]).det() == z ** (count - 2)
# For two values, P(z < t) = tanh(t / 2).
chance = symbolic.gumbel_scale_pivot_cdf(Rational(3, 2), [0, 1])
assert abs(chance.evalf() - mpmath.tanh(0.75)) < 1e-13
# The location is below the smaller of two values if both exceed it.
below = symbolic.gumbel_level_pivot_cdf(0, 0, [0, 1])
(top,) = (part for part in below.args if isinstance(part, sympy.Integral))
area = mpmath.quad(sympy.lambdify(top.variables, top.function, "mpmath"), [0, 5, 50])
assert abs(area / mpmath.mpf("0.5") - (1 - mpmath.exp(-1)) ** 2) < 1e-12
print(r"For the ancillaries 0 and 1, the chance that $z \lt 3/2$:", chance)

# Prediction limits. Given $z$, $G = S e^{-w}$ has a gamma law of shape $n$, where $S$ is the sum of
# $e^{-z a_i}$. The largest of $m$ further values is below $\hat{A} + \hat{B} t$ with the chance $e^{-c G}$,
# where $c = m e^{-z t} / S$. Its mean over $G$ is shown, and its mean over $z$ then gives the limits.
G, c, m, t = symbols("G c m t", positive=True)
further = m * log(cdf).subs({x: w + z * t, A: 0, B: 1})
assert sympy.simplify(further.subs(w, log(s / G)) + G * m * exp(-z * t) / s) == 0
given_z = sympy.simplify(sympy.integrate(exp(-(c + 1) * G) * G ** (n - 1), (G, 0, sympy.oo)) / sympy.gamma(n))
assert sympy.simplify(given_z * (1 + c) ** n) == 1
print("Given $z$, the chance is", given_z)

# The bias of the likelihood's estimates. To order $1 / n$ it follows from the means of the first three
# derivatives of the log density, by Cox and Snell's formula. Its check is a simulation of 20 values.
biases = symbolic.gumbel_likelihood_bias(n, B)
print("The biases of $A$ and $B$:", *biases)
fits = estimators.gumbel_fit(np.random.default_rng(0).gumbel(size=(40_000, 20)))
for errors, bias in zip((fits.location, fits.scale - 1), biases, strict=True):
    assert abs(errors.mean() - bias.subs({n: 20, B: 1})) < 3 * errors.std() / 200

# The means of the order statistics. These are for $n$ values of the standard Gumbel law, where rank 1 is the
# largest. The cdf at such a mean is the plotting position of that rank.
assert symbolic.gumbel_order_mean(n, 1) == EulerGamma + log(n)
for rank in (1, 2, 3):
    # Dropping one of n values at random relates neighbouring ranks, for any law.
    mean = partial(symbolic.gumbel_order_mean, expand=True)
    assert sympy.expand((n - rank) * mean(n, rank) + rank * mean(n, rank + 1) - n * mean(n - 1, rank)) == 0
    print(f"rank {rank}:", mean(n, rank))
assert sympy.expand(sum(symbolic.gumbel_order_mean(8, rank) for rank in range(1, 9))) == 8 * EulerGamma
print("plotting position of the largest:", symbolic.gumbel_plotting_position(n, 1))
