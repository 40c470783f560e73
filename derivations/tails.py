"""Pickands's tails and their estimators (Carter & Challenor 1981, section 8)."""

import numpy as np
import sympy

from symwave import symbolic

x, u, a, c = sympy.symbols("x u a c", positive=True)

# The three tails. Far out, the excess $x$ over a threshold has one of three laws, with a scale $a$ and a
# shape $c$. Each is the tail of one extreme-value law. Each keeps its form when the threshold rises, and only
# its scale changes.
for name, shape in (("Gumbel", 0), ("Frechet", c), ("reversed Weibull", -c)):
    print(f"tail of the {name} law:", symbolic.tail_sf(x, a, shape))
    further = symbolic.tail_sf(u + x, a, shape) / symbolic.tail_sf(u, a, shape)
    point = {x: sympy.Rational(1, 3), u: 1, a: 2, c: sympy.Rational(2, 7)}
    assert abs(float((further - symbolic.tail_sf(x, a + shape * u, shape)).subs(point))) < 1e-14

# Other laws have the same tails. For example, the excess of Rayleigh's law over a rising threshold tends to
# the exponential tail, once it is scaled.
excess = symbolic.law_sf("rayleigh", u + x / (2 * u)) / symbolic.law_sf("rayleigh", u)
assert sympy.limit(sympy.simplify(excess), u, sympy.oo) == symbolic.tail_sf(x)

# Pickands's estimates. Let $Z_m$ be the $m$-th highest value, and take $Z_{4m}$ as the threshold. The shape
# and the scale are those that put half of the tail above $Z_{2m}$, and a quarter above $Z_m$.
values = sympy.symbols("Z_m Z_2m Z_4m", real=True)
print("shape:", symbolic.tail_quartile_shape(*values))
print("scale:", symbolic.tail_quartile_scale(*values))
fitted = symbolic.tail_quartile_scale(9, 4, 1), symbolic.tail_quartile_shape(9, 4, 1)
assert abs(float(symbolic.tail_sf(4 - 1, *fitted)) - 1 / 2) < 1e-14
assert abs(float(symbolic.tail_sf(9 - 1, *fitted)) - 1 / 4) < 1e-14

# The scale of an exponential tail. The estimate of maximum likelihood is the mean of the excesses, here of
# three.
print("exponential scale:", symbolic.tail_exponential_scale(sympy.symbols("z1:4", positive=True)))
best = symbolic.tail_exponential_scale([1, 2, 6])
likelihood = sympy.Mul(*(symbolic.law_pdf("exponential", z, 0, a) for z in (1, 2, 6)))
assert all(likelihood.subs(a, best * factor) < likelihood.subs(a, best) for factor in (0.99, 1.01))

# Exact confidence limits. The pivot is the true return value less the threshold, over the mean excess. For an
# exponential law, its distribution has no unknown parameter. The example takes the 5 highest of 20 values,
# and the level with the chance 1/100. It is checked against synthetic samples.
pivot = symbolic.tail_pivot_cdf(4, 5, 20, "1/100")
print("Chance that the pivot is at most 4:", pivot)
print("Its value:", exact := float(pivot))
ordered = np.sort(np.random.default_rng(0).exponential(size=(100_000, 20)))
threshold = ordered[:, -6]
simulated = np.mean((np.log(100) - threshold) / (ordered[:, -5:].mean(axis=1) - threshold) <= 4)
assert abs(simulated - exact) < 0.005
