"""The Gumbel law: estimators, Lawless's pivots and order statistics (Carter & Challenor 1981, 7.3, A2.4)."""

from functools import partial

import mpmath
import sympy
from sympy import EulerGamma, Matrix, Rational, exp, log, pi, symbols

from symwave import symbolic

A, x, w = symbols("A x w", real=True)
B, n, z, s = symbols("B n z s", positive=True)
cdf = exp(-exp(-(x - A) / B))
pdf = cdf.diff(x)

print("1. The likelihood equations, for three values")
values = symbols("x_1:4", real=True)
by_location, by_scale = symbolic.gumbel_scores(values, A, B)
weights = [exp(-(value - A) / B) for value in values]
assert sympy.expand(B * by_location - (3 - sum(weights))) == 0
moments = sum((value - A) * (1 - weight) for value, weight in zip(values, weights, strict=True))
assert sympy.expand(B**2 * by_scale - (moments - 3 * B)) == 0
print("   0 =", sympy.expand(B * by_location))
print("   0 =", moments - 3 * B)

print("2. Their solution for 1, 2 and 4, where the likelihood itself is flat and greatest")
location, scale = (estimate.evalf(20) for estimate in symbolic.gumbel_likelihood_estimates([1, 2, 4]))
likelihood = sympy.Mul(*(pdf.subs(x, value) for value in (1, 2, 4)))
at_fit = {A: location, B: scale}
assert all(abs(likelihood.diff(parameter).subs(at_fit)) < 1e-17 for parameter in (A, B))
curvature = sympy.hessian(likelihood, (A, B)).subs(at_fit)
assert curvature.trace() < 0 < curvature.det()
print(f"   A = {location}, B = {scale}")

print("3. The moment estimates, from the mean x and the standard deviation s")
by_moments = symbolic.gumbel_moment_estimates(x, s**2)
fitted = sympy.lambdify(
    x, pdf.subs(zip((A, B), symbolic.gumbel_moment_estimates(3, 4), strict=True)), "mpmath"
)
span = [-10, 0, 3, 10, 90]
assert abs(mpmath.quad(lambda t: t * fitted(t), span) - 3) < 1e-12
assert abs(mpmath.quad(lambda t: (t - 3) ** 2 * fitted(t), span) - 4) < 1e-12
assert by_moments[1] == sympy.sqrt(6) * s / pi
print("   A, B =", by_moments)

print("4. Lawless's pivots z = B' / B and w = (A' - A) / B, given the ancillaries a = (x - A') / B'")
for count in (2, 3, 4, 5):
    # Any estimates that move with the data will do: take A' = x_1 and B' = x_2 - x_1.
    free = symbols(f"a_3:{count + 1}")
    reduced = Matrix([w + z * a for a in (0, 1, *free)])
    assert reduced.jacobian([w, z, *free]).det() == z ** (count - 2)
# The difference of two Gumbel values is logistic, so for n = 2 the law of z is known without an integral.
chance = symbolic.gumbel_scale_pivot_cdf(Rational(3, 2), [0, 1])
assert abs(chance.evalf() - mpmath.tanh(0.75)) < 1e-13
# And the location is below the smaller of two values if both exceed it.
below = symbolic.gumbel_level_pivot_cdf(0, 0, [0, 1])
(top,) = (part for part in below.args if isinstance(part, sympy.Integral))
area = mpmath.quad(sympy.lambdify(top.variables, top.function, "mpmath"), [0, 5, 50])
assert abs(area / mpmath.mpf("0.5") - (1 - mpmath.exp(-1)) ** 2) < 1e-12
print("   P(z < 3/2) =", chance)

print("5. The means of the order statistics")
assert symbolic.gumbel_order_mean(n, 1) == EulerGamma + log(n)
for rank in (1, 2, 3):
    # Dropping one of n values at random relates neighbouring ranks, for any law.
    mean = partial(symbolic.gumbel_order_mean, expand=True)
    assert sympy.expand((n - rank) * mean(n, rank) + rank * mean(n, rank + 1) - n * mean(n - 1, rank)) == 0
    print(f"   rank {rank}:", mean(n, rank))
assert sympy.expand(sum(symbolic.gumbel_order_mean(8, rank) for rank in range(1, 9))) == 8 * EulerGamma
print("   plotting position of the largest:", symbolic.gumbel_plotting_position(n, 1))
