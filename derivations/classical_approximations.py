"""The classical approximations to the highest crest, and how fast each becomes right."""

import sympy

from symwave import approximations, symbolic

x, n, eps = sympy.symbols("x n eps", positive=True)

# Far above the mean, Rice's law is sqrt(1 - eps^2) times Rayleigh's.
print("equivalent number of Rayleigh crests:", symbolic.rayleigh_equivalent_count(n, eps))
tail = symbolic.crest_sf(20, 0.6) / symbolic.crest_sf(20, 0)
assert abs(float(tail - symbolic.rayleigh_equivalent_count(1, 0.6))) < 1e-15

# (1 - q)^n tends to exp(-n q), whose mean to two terms follows from A_1.
print("double-exponential law:", symbolic.double_exponential_cdf(x, n, eps))
print("two-term mean:", symbolic.two_term_mean(n, eps))
# At eps = 1 that factor vanishes, and the normal tail takes over.
print("Gaussian limit of the mean:", symbolic.gaussian_limit_mean(n))

for name, at in {
    "n sqrt(1 - eps^2)": lambda n: approximations.rayleigh_equivalent_mean(n, 0.8, digits=3),
    "double-exponential law": lambda n: approximations.double_exponential_cdf(5, n, 0.8, digits=3),
    "two-term mean": lambda n: approximations.two_term_mean(n, 0.8, digits=3),
    "Gaussian limit": lambda n: approximations.gaussian_limit_mean(n, digits=3),
}.items():
    errors = [float(at(n).relative_error) for n in (100, 10_000)]
    print(f"{name}: relative error {errors[0]:.2g} at n = 100, {errors[1]:.2g} at n = 10,000")
    assert abs(errors[1]) < 0.01
