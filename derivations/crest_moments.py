"""The moments of the height of a crest (Cartwright & Longuet-Higgins 1956, sections 4 and 5)."""

import sympy
from sympy import Rational, pi, simplify, sqrt

from symwave import certified, symbolic

eps, t, n, sigma, ratio = sympy.symbols("eps t n sigma rho", positive=True)

# Two generating functions. Each is a Gaussian integral over Rice's density of the crest height $x$. The first
# generates the even moments, and the second the odd ones.
even, odd = symbolic.even_generating_function(t, eps), symbolic.odd_generating_function(t, eps)
print(r"Mean of $\exp(-x^2 t^2 / 2)$:", even)
print(r"Mean of $x t \exp(-x^2 t^2 / 2)$:", odd)
assert even.subs(t, 0) == 1, "the density integrates to one"

# The raw moments. The mean $\mu_r$ of $x^r$ follows from the Taylor coefficients in $t$. As a check, a crest
# has the law of $\epsilon Z + \sqrt{1 - \epsilon^2} R$, with $Z$ normal and $R$ Rayleigh, and the binomial
# theorem on that sum gives the same moments.
order = sympy.Symbol("r", integer=True)
for r in range(7):
    moment = symbolic.crest_moment(r, eps)
    print(rf"$\mu_{r} =$", moment)
    assert sympy.expand(symbolic.crest_moment(order, eps).subs(order, r).doit() - moment) == 0

# The variance and the skewness. $Z$ is symmetric, so the third central moment is that of $R$, times
# $(1 - \epsilon^2)^{3/2}$.
print("variance:", symbolic.crest_central_moment(2, eps))
print("skewness:", symbolic.crest_skewness(eps))
scaled = symbolic.crest_central_moment(3, 0) * sqrt(1 - eps**2) ** 3
assert simplify(symbolic.crest_central_moment(3, eps) - scaled) == 0

# The width from the moments. The ratio $\rho$ of the squared mean of the crests to their mean square gives
# $\epsilon$. So do the spectrum itself and the share of negative maxima. For a spectrum that is flat from 0
# to a cut-off, all three give 2/3.
width = symbolic.width_from_spectrum(1, sigma, 0, 1)
print(r"$\epsilon =$", symbolic.width_from_moment_ratio(ratio))
assert width == Rational(2, 3)
assert simplify(symbolic.width_from_moment_ratio(symbolic.moment_ratio(width))) == width
assert simplify(symbolic.width_from_negative_share(symbolic.negative_share(width)) ** 2) == width**2

# The mean of the highest crests. For a narrow spectrum, the mean of the highest $1/n$ of all crests has a
# closed form. At $n = 3$ it is half of the significant height $H_{1/3}$, in units of $\sqrt{m_0}$.
top = symbolic.crest_top_mean(n, 0)
print("Mean of the highest $1/n$:", top)
assert simplify(top.subs(n, 1) - sqrt(pi / 2)) == 0
assert abs(float(top.subs(n, 3)) - float(certified.crest_top_mean(3, 0))) < 1e-14
