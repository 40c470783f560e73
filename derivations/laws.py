"""The ten laws of Carter & Challenor 1981, appendix C."""

import mpmath
import sympy

from symwave import symbolic

x, p, scale, shape = sympy.symbols("x p a k", positive=True)
SHAPED = ("lognormal", "gamma", "weibull", "frechet", "reversed_weibull")
NAMES = {law: law for law in ("normal", "exponential", "lognormal", "gamma")}
NAMES["reversed_weibull"] = "reversed Weibull"

# The formulas. Each law has location 0, scale $a$ and, where it has one, shape $k$. The quantile is at the
# probability $p$. On probability paper, the height is a straight line in the reduced variate. Quadrature of
# the density checks the quantiles and the moments.
for law in ("normal", "cauchy", "exponential", "rayleigh", "gumbel", *SHAPED):
    general, example = (shape, sympy.Rational(1, 5) if law == "frechet" else sympy.Rational(3, 4))
    if law not in SHAPED:
        general = example = None
    inside = -x if law == "reversed_weibull" else x
    print(f"\nThe {NAMES.get(law, law.title())} law" + (", at -x" if inside == -x else ""))
    print("density:", symbolic.law_pdf(law, inside, 0, scale, general))
    print("cdf:", symbolic.law_cdf(law, inside, 0, scale, general))
    print("quantile:", symbolic.law_ppf(law, p, 0, scale, general))
    print("on paper,", symbolic.law_paper(law, inside, p, 0, scale, general))

    # Quadrature of the density must give the probability between two quantiles.
    t = sympy.Symbol("t", real=True)
    density = sympy.lambdify(t, symbolic.law_pdf(law, t, 0, 1, example), "mpmath")
    low, high = (symbolic.law_ppf(law, share, 0, 1, example).evalf(20) for share in ("1/5", "9/10"))
    assert abs(mpmath.quad(density, mpmath.linspace(low, high, 5)) - 0.7) < 1e-10

    # A quantile must lie on the line of the paper.
    paper = symbolic.law_paper(law, 2 * high, "9/10", 0, 2, example)
    assert abs(float(paper.height - paper.intercept - paper.slope * paper.reduced)) < 1e-12

    if law != "cauchy":
        print("mean:", symbolic.law_mean(law, 0, scale, general))
        print("variance:", symbolic.law_variance(law, 0, scale, general))
        ends = [-6 if law == "gumbel" else -mpmath.inf, -5, -1, 0, 1, 5, mpmath.inf]
        mean, square = (mpmath.quad(lambda v, r=r, f=density: v**r * f(v), ends) for r in (1, 2))
        assert abs(mean - float(symbolic.law_mean(law, shape=example))) < 1e-8
        assert abs(square - mean**2 - float(symbolic.law_variance(law, shape=example))) < 1e-8
