"""The rank-th highest of n crests, and its exact Rayleigh moments (Cartwright 1958, sections 2 and 3)."""

import sympy
from sympy import oo, simplify

from symwave import symbolic

x, n, r, eps = sympy.symbols("x n r eps", positive=True)

# The rank-th highest is below x when fewer than `rank` crests exceed x. The derivative telescopes.
for rank in (1, 2, 3):
    cdf, density = symbolic.highest_cdf(x, n, 0, rank), symbolic.highest_pdf(x, n, 0, rank)
    print(f"cdf of rank {rank} at eps = 0:", cdf)
    assert sympy.cancel(sympy.expand_power_exp((cdf.diff(x) - density).subs(n, 7))) == 0

# Expanding the density in powers of exp(-x^2 / 2) gives each moment as an alternating sum.
print("M_r(n):", symbolic.rayleigh_binomial_moment(r, n))
direct = sympy.integrate(sympy.expand(x * symbolic.highest_pdf(x, 3)), (x, 0, oo))
assert simplify(symbolic.rayleigh_binomial_moment(1, 3) - direct) == 0

# One more crest changes a moment by a moment two orders lower.
print("M_r(n) - M_r(n - 1):", symbolic.rayleigh_reduction(r, n))
step = symbolic.rayleigh_binomial_moment(3, 6) - symbolic.rayleigh_binomial_moment(3, 5)
assert sympy.expand(symbolic.rayleigh_reduction(3, 6).doit() - step) == 0

# x^2 / 2 is a sum of exponential variables, so the even moments are harmonic sums.
for even in (2, 4, 6):
    moment = symbolic.rayleigh_harmonic_moment(even, n)
    print(f"M_{even}(n):", moment)
    assert moment.subs(n, 9) == symbolic.rayleigh_binomial_moment(even, 9)

# Lower ranks follow from the highest: by fewer crests at any eps, or by lower orders at eps = 0.
for rank in (2, 3):
    print(f"rank {rank}, any eps:", symbolic.rank_moment_from_highest(r, n, eps, rank))
    print(f"rank {rank}, eps = 0:", symbolic.rayleigh_rank_moment(r, n, rank))
    exact = symbolic.rayleigh_binomial_moment(1, 6, rank)
    assert sympy.expand(symbolic.rank_moment_from_highest(1, 6, 0, rank).doit() - exact) == 0
    assert sympy.expand(symbolic.rayleigh_rank_moment(1, 6, rank).doit() - exact) == 0
