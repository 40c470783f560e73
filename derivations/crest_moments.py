"""The moments of the height of a crest (Cartwright & Longuet-Higgins 1956, sections 4 and 5)."""

import sympy
from sympy import Rational, pi, simplify, sqrt

from symwave import certified, symbolic

eps, t, n, sigma, ratio = sympy.symbols("eps t n sigma ratio", positive=True)

# Both generating functions are Gaussian integrals over Rice's density.
even, odd = symbolic.even_generating_function(t, eps), symbolic.odd_generating_function(t, eps)
print("mean of exp(-(x t)^2 / 2):", even)
print("mean of x t exp(-(x t)^2 / 2):", odd)
assert even.subs(t, 0) == 1, "the density integrates to one"

# Their coefficients are the raw moments. A crest is also eps Z + sqrt(1 - eps^2) R, with Z normal and R
# Rayleigh, and the binomial theorem on that sum is what a symbolic order gives.
order = sympy.Symbol("r", integer=True)
for r in range(7):
    moment = symbolic.crest_moment(r, eps)
    print(f"raw moment {r}:", moment)
    assert sympy.expand(symbolic.crest_moment(order, eps).subs(order, r).doit() - moment) == 0

# Z has no skew, so the third central moment is that of R, scaled.
print("variance:", symbolic.crest_central_moment(2, eps))
print("skewness:", symbolic.crest_skewness(eps))
scaled = symbolic.crest_central_moment(3, 0) * sqrt(1 - eps**2) ** 3
assert simplify(symbolic.crest_central_moment(3, eps) - scaled) == 0

# Three routes to eps, on a low-pass spectrum.
width = symbolic.width_from_spectrum(1, sigma, 0, 1)
print("eps from the moment ratio:", symbolic.width_from_moment_ratio(ratio))
assert width == Rational(2, 3)
assert simplify(symbolic.width_from_moment_ratio(symbolic.moment_ratio(width))) == width
assert simplify(symbolic.width_from_negative_share(symbolic.negative_share(width)) ** 2) == width**2

# The mean of the highest 1/n closes for a narrow spectrum. At n = 3 it is half of H_1/3 over sqrt(m0).
top = symbolic.crest_top_mean(n, 0)
print("mean of the highest 1/n at eps = 0:", top)
assert simplify(top.subs(n, 1) - sqrt(pi / 2)) == 0
assert abs(float(top.subs(n, 3)) - float(certified.crest_top_mean(3, 0))) < 1e-14
