"""The effective number of correlated waves, and the flat band (Cartwright 1958, section 4)."""

import sympy
from sympy import Rational, pi, simplify, sqrt

from symwave import estimators, precise, symbolic

x, n, rho, delta, tau = sympy.symbols("x n rho delta tau", positive=True)

# Neighbouring crests. Let two crests have the correlation $\rho$. Given that the first is high, the second is
# nearly normal about $\rho$ times its height.
ratio = symbolic.joint_exceedance_ratio(x, rho)
print("Chance that the second exceeds $x$, if the first does:", ratio)
assert ratio.subs(rho, 1) == 1, "equal crests exceed together"
assert ratio.subs(rho, 0) == symbolic.normal_cdf(-x), "an unrelated one keeps its own law"

# The effective number of waves. A run of high waves gives only one chance of a highest crest. So $n$
# correlated waves act as a smaller number of independent ones. Here only neighbours are correlated.
print("effective number:", symbolic.effective_count(n, [rho]))
assert symbolic.effective_count(n, []) == n

# The law of the highest crest. Before the level is fixed, the same argument gives a law. Where one crest is
# expected above $x$, it is the law of the effective number of independent waves.
law = symbolic.correlated_highest_cdf(x, n, [rho])
print("The cdf of the highest of $n$ crests:", law)
at_one = {n: 1000, x: sqrt(2 * sympy.log(1000)), rho: Rational(4, 5)}
assert abs((sympy.log(law) + symbolic.effective_count(n, [rho]) / n).subs(at_one).evalf(30)) < 1e-25

# Subgroups. Cut 1,000 independent crests into runs, and average their highest. Over its expected value, that
# estimates $\sqrt{m_0}$ without bias. Its relative standard error is that of one run over the root of their
# number. `estimators.subgroup_hs` states the same.
for groups in (1, 2, 10):
    error = precise.highest_std(1000 // groups) / precise.highest_mean(1000 // groups) / groups**0.5
    print(f"Runs of {1000 // groups} crests: {float(error):.3f}")
    found = estimators.subgroup_hs(range(1000), groups)
    assert abs(found.standard_error / found.hs - error) < 1e-12

# A flat band. Let the spectrum be constant between the frequencies $1 - \delta$ and $1 + \delta$. The
# derivatives of its autocorrelation at the lag $\tau = 0$ give its moments, and so its width.
correlation = symbolic.flat_band_autocorrelation(tau, delta)
print("autocorrelation of a flat band:", correlation)
taylor = sympy.series(correlation, tau, 0, 5).removeO()
m2, m4 = -2 * taylor.coeff(tau, 2), 24 * taylor.coeff(tau, 4)
print(r"$\epsilon =$", symbolic.flat_band_width(delta))
assert simplify(symbolic.flat_band_width(delta) ** 2 - (1 - m2**2 / m4)) == 0
assert simplify(symbolic.flat_band_duration(n, delta) ** 2 - (2 * pi * n) ** 2 * m2 / m4) == 0

# Two estimates of the scale. The r.m.s. elevation $\sqrt{m_0}$ can be estimated from the highest of $n$
# crests, or measured from the whole record. These are the relative standard errors of each, for
# $\delta = 0.3$.
band = Rational(3, 10)
correlations = [float(rho) for rho in symbolic.flat_band_correlations(band)]
for count in (100, 1000, 10_000):
    effective = symbolic.effective_count(count, correlations)
    equivalent = float(symbolic.rayleigh_equivalent_count(1, symbolic.flat_band_width(band)) * effective)
    highest = precise.highest_std(equivalent, digits=6) / precise.highest_mean(equivalent, digits=6)
    direct = symbolic.flat_band_rms_error(count, band)
    print(
        f"$n = {count}$, or {float(effective):.0f} effective waves: "
        f"{float(highest):.3f} from the highest crest, {float(direct):.3f} from the whole record"
    )
    exact = sqrt(symbolic.flat_band_mean_square_variance(symbolic.flat_band_duration(count, band), band)) / 2
    assert abs(float(direct / exact) - 1) < 0.01
