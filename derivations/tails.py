"""Pickands's tails and their estimators (Carter & Challenor 1981, section 8), each checked a second way."""

import numpy as np
import sympy

from symwave import symbolic

x, u, a, c = sympy.symbols("x u a c", positive=True)

# The limits of the three extreme-value laws. A limit must keep its form when the threshold rises by u.
for name, shape in (("Gumbel", 0), ("Frechet", c), ("reversed Weibull", -c)):
    print(f"tail of the {name} law:", symbolic.tail_sf(x, a, shape))
    further = symbolic.tail_sf(u + x, a, shape) / symbolic.tail_sf(u, a, shape)
    point = {x: sympy.Rational(1, 3), u: 1, a: 2, c: sympy.Rational(2, 7)}
    assert abs(float((further - symbolic.tail_sf(x, a + shape * u, shape)).subs(point))) < 1e-14

# Other laws share these limits: Rayleigh's has the exponential tail.
excess = symbolic.law_sf("rayleigh", u + x / (2 * u)) / symbolic.law_sf("rayleigh", u)
assert sympy.limit(sympy.simplify(excess), u, sympy.oo) == symbolic.tail_sf(x)

# The quartile estimates must put a half and a quarter of the tail above the two higher values.
values = sympy.symbols("Z_m Z_2m Z_4m", real=True)
print("shape:", symbolic.tail_quartile_shape(*values))
print("scale:", symbolic.tail_quartile_scale(*values))
fitted = symbolic.tail_quartile_scale(9, 4, 1), symbolic.tail_quartile_shape(9, 4, 1)
assert abs(float(symbolic.tail_sf(4 - 1, *fitted)) - 1 / 2) < 1e-14
assert abs(float(symbolic.tail_sf(9 - 1, *fitted)) - 1 / 4) < 1e-14

# The likelihood of an exponential tail must be lower on both sides of its estimate.
print("exponential scale:", symbolic.tail_exponential_scale(sympy.symbols("z1:4", positive=True)))
best = symbolic.tail_exponential_scale([1, 2, 6])
likelihood = sympy.Mul(*(symbolic.law_pdf("exponential", z, 0, a) for z in (1, 2, 6)))
assert all(likelihood.subs(a, best * factor) < likelihood.subs(a, best) for factor in (0.99, 1.01))

# The pivot that gives exact limits, against synthetic samples: the 5 highest of 20, and p = 1/100.
pivot = symbolic.tail_pivot_cdf(4, 5, 20, "1/100")
print("P(pivot <= 4):", pivot, "=", exact := float(pivot))
ordered = np.sort(np.random.default_rng(0).exponential(size=(100_000, 20)))
threshold = ordered[:, -6]
simulated = np.mean((np.log(100) - threshold) / (ordered[:, -5:].mean(axis=1) - threshold) <= 4)
assert abs(simulated - exact) < 0.005
