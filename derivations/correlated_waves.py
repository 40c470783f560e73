"""The effective number of correlated waves, and the flat band (Cartwright 1958, section 4)."""

import sympy
from sympy import Rational, pi, simplify, sqrt

from symwave import precise, symbolic

x, n, rho, delta, tau = sympy.symbols("x n rho delta tau", positive=True)

# Given one high crest, the next is nearly normal about rho times it.
ratio = symbolic.joint_exceedance_ratio(x, rho)
print("chance that the next crest exceeds x too:", ratio)
assert ratio.subs(rho, 1) == 1, "equal crests exceed together"
assert ratio.subs(rho, 0) == symbolic.normal_cdf(-x), "an unrelated one keeps its own law"

# Clusters of exceedances count once, so n waves act as fewer independent ones.
print("effective number:", symbolic.effective_count(n, [rho]))
assert symbolic.effective_count(n, []) == n

# The spectral moments are the derivatives of the autocorrelation at lag 0.
correlation = symbolic.flat_band_autocorrelation(tau, delta)
print("autocorrelation of a flat band:", correlation)
taylor = sympy.series(correlation, tau, 0, 5).removeO()
m2, m4 = -2 * taylor.coeff(tau, 2), 24 * taylor.coeff(tau, 4)
print("its eps:", symbolic.flat_band_width(delta))
assert simplify(symbolic.flat_band_width(delta) ** 2 - (1 - m2**2 / m4)) == 0
assert simplify(symbolic.flat_band_duration(n, delta) ** 2 - (2 * pi * n) ** 2 * m2 / m4) == 0

# The errors of two estimates of sqrt(m0): from the highest crest, and from the r.m.s. value.
band = Rational(3, 10)
correlations = [float(rho) for rho in symbolic.flat_band_correlations(band)]
for count in (100, 1000, 10_000):
    effective = symbolic.effective_count(count, correlations)
    equivalent = float(symbolic.rayleigh_equivalent_count(1, symbolic.flat_band_width(band)) * effective)
    highest = precise.highest_std(equivalent, digits=6) / precise.highest_mean(equivalent, digits=6)
    direct = symbolic.flat_band_rms_error(count, band)
    print(
        f"n = {count}: {float(effective):.0f} effective, errors {float(highest):.3f} and {float(direct):.3f}"
    )
    exact = sqrt(symbolic.flat_band_mean_square_variance(symbolic.flat_band_duration(count, band), band)) / 2
    assert abs(float(direct / exact) - 1) < 0.01
