"""The $k$-th highest of $n$ crests, and its exact Rayleigh moments (Cartwright 1958, sections 2 and 3)."""

import sympy
from sympy import oo, simplify

from symwave import symbolic

x, n, r, eps = sympy.symbols("x n r eps", positive=True)

# The law of each rank. The $k$-th highest crest is below $x$ when fewer than $k$ crests exceed $x$, so its
# cdf is a binomial sum. In the derivative, all terms but one cancel. These are the cdfs for a narrow
# spectrum, $\epsilon = 0$.
for rank in (1, 2, 3):
    cdf, density = symbolic.highest_cdf(x, n, 0, rank), symbolic.highest_pdf(x, n, 0, rank)
    print(f"Rank {rank}:", cdf)
    assert sympy.cancel(sympy.expand_power_exp((cdf.diff(x) - density).subs(n, 7))) == 0

# The moments as sums. Let $M_r(n)$ be the mean of $x^r$ for the highest of $n$ Rayleigh crests. Expanding its
# density in powers of $\exp(-x^2 / 2)$ gives an alternating sum.
print("$M_r(n) =$", symbolic.rayleigh_binomial_moment(r, n))
direct = sympy.integrate(sympy.expand(x * symbolic.highest_pdf(x, 3)), (x, 0, oo))
assert simplify(symbolic.rayleigh_binomial_moment(1, 3) - direct) == 0

# A recurrence. One more crest raises the moment of order $r$ by a multiple of the moment of order $r - 2$.
print("$M_r(n) - M_r(n - 1) =$", symbolic.rayleigh_reduction(r, n))
step = symbolic.rayleigh_binomial_moment(3, 6) - symbolic.rayleigh_binomial_moment(3, 5)
assert sympy.expand(symbolic.rayleigh_reduction(3, 6).doit() - step) == 0

# The even moments. For the highest crest, $x^2 / 2$ is a sum of independent exponential variables with means
# $1, 1/2, \ldots, 1/n$. So the even moments are made of harmonic sums.
for even in (2, 4, 6):
    moment = symbolic.rayleigh_harmonic_moment(even, n)
    print(f"$M_{even}(n) =$", moment)
    assert moment.subs(n, 9) == symbolic.rayleigh_binomial_moment(even, 9)

# Lower ranks. Their moments follow from those of the highest crest. At any $\epsilon$ they need the same
# order for fewer crests. At $\epsilon = 0$, lower orders for the same $n$ will do.
for rank in (2, 3):
    print(rf"Rank {rank}, at any $\epsilon$:", symbolic.rank_moment_from_highest(r, n, eps, rank))
    print(rf"Rank {rank}, at $\epsilon = 0$:", symbolic.rayleigh_rank_moment(r, n, rank))
    exact = symbolic.rayleigh_binomial_moment(1, 6, rank)
    assert sympy.expand(symbolic.rank_moment_from_highest(1, 6, 0, rank).doit() - exact) == 0
    assert sympy.expand(symbolic.rayleigh_rank_moment(1, 6, rank).doit() - exact) == 0
