"""The classical approximations to the highest crest, and how fast each becomes right."""

import sympy

from symwave import approximations, symbolic

x, n, eps = sympy.symbols("x n eps", positive=True)

# The equivalent number of crests. Far above the mean level, the tail of Rice's law is $\sqrt{1 - \epsilon^2}$
# times that of Rayleigh's. So the highest of $n$ crests is like the highest of fewer Rayleigh crests.
print("equivalent number of Rayleigh crests:", symbolic.rayleigh_equivalent_count(n, eps))
tail = symbolic.crest_sf(20, 0.6) / symbolic.crest_sf(20, 0)
assert abs(float(tail - symbolic.rayleigh_equivalent_count(1, 0.6))) < 1e-15

# The double-exponential law. If one crest exceeds $x$ with a small chance $q$, the cdf $(1 - q)^n$ of the
# highest is close to $e^{-n q}$. The first two terms of its mean follow from the mean $\gamma$ of the Gumbel
# law.
print("Cdf of the highest crest:", symbolic.double_exponential_cdf(x, n, eps))
print("two-term mean:", symbolic.two_term_mean(n, eps))

# The broadest spectrum. At $\epsilon = 1$ the equivalent number is zero, and the tail of the normal law takes
# over. $W$ is Lambert's function.
print("Gaussian limit of the mean:", symbolic.gaussian_limit_mean(n))

# The errors. Each approximation is compared with the exact value: the means and the cdf at $x = 5$ for
# $\epsilon = 0.8$, and the Gaussian limit for $\epsilon = 1$.
for name, at in {
    "mean at the equivalent number": lambda n: approximations.rayleigh_equivalent_mean(n, 0.8, digits=3),
    "double-exponential law": lambda n: approximations.double_exponential_cdf(5, n, 0.8, digits=3),
    "two-term mean": lambda n: approximations.two_term_mean(n, 0.8, digits=3),
    "Gaussian limit": lambda n: approximations.gaussian_limit_mean(n, digits=3),
}.items():
    errors = [float(at(n).relative_error) for n in (100, 10_000)]
    print(f"{name}: relative error {errors[0]:.2g} at n = 100, {errors[1]:.2g} at n = 10,000")
    assert abs(errors[1]) < 0.01
