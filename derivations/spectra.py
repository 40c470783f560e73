"""The Pierson-Moskowitz type and its moments, ISSC's constants, JONSWAP's scale, and the cos-2s law.

Battjes 1977, section 3.3. Run it with `python derivations/spectra.py`.
"""

import mpmath
import sympy
from sympy import Rational, pi, sqrt

from symwave import precise, symbolic

f, a, b, n, cutoff, hs, tm01, wind, g, s, omega = sympy.symbols(
    "f a b n f_c H_s T_m01 U g s omega", positive=True
)
moment = symbolic.pm_type_moment


def area(density: sympy.Expr, variable: sympy.Symbol, breaks: list) -> mpmath.mpf:
    return mpmath.quad(sympy.lambdify(variable, density, "mpmath"), breaks)


# The moment up to a cut-off is the antiderivative that vanishes at 0.
density, partial = symbolic.pm_type_spectrum(f, a, b), symbolic.pm_type_cut_moment(n, a, b, f)
assert sympy.powsimp(sympy.expand_power_base(partial.diff(f) / (f**n * density))) == 1
assert abs(area(sqrt(f) * density.subs({a: 2, b: 3}), f, [0, 1, 2, mpmath.inf]) - moment(0.5, 2, 3)) < 1e-12
print("The moments of a f^-5 exp(-b f^-4), below order 4:", moment(n, a, b))

# Far out the tail is a f^-5, so each factor of 10 in the cut-off adds a ln 10 to the fourth moment.
far, farther = (symbolic.pm_type_cut_moment(4, 1, 1, 10**power).evalf() for power in (4, 5))
assert abs(farther - far - mpmath.log(10)) < 1e-12
print("The fourth diverges with the cut-off:", symbolic.pm_type_cut_moment(4, a, b, cutoff))

peak = symbolic.pm_type_peak(b)
assert density.diff(f).subs(f, peak) == 0
print("The peak:", peak)

constants = symbolic.issc_a(hs, tm01), symbolic.issc_b(tm01)
assert 4 * sqrt(moment(0, *constants)) == hs and moment(0, *constants) / moment(1, *constants) == tm01
print("ISSC's a and b:", constants, "=", symbolic.issc_a(1, 1).evalf(6), symbolic.issc_b(1).evalf(6))

# A change from Hz to rad/s keeps the variance.
developed = symbolic.pm_spectrum(f, 20)
variance = area(developed, f, [0, 0.05, 0.1, 1, mpmath.inf])
per_radian = symbolic.spectrum_in_radians(developed, f, omega)
assert abs(area(per_radian, omega, [0, 0.3, 0.6, 6, mpmath.inf]) - variance) < 1e-10
print(
    "Pierson-Moskowitz per rad/s:", symbolic.spectrum_in_radians(symbolic.pm_spectrum(f, wind, g), f, omega)
)
print("Its Hs in a wind of 20 m/s:", mpmath.nstr(4 * mpmath.sqrt(variance), 6))

# JONSWAP gives its Hs back. The usual shortcut takes 1 - 0.287 ln(gamma) for 1 over the ratio of variances.
ratio = precise.jonswap_moment_ratio(0, 7, digits=16)
spectrum = symbolic.jonswap_spectrum(f, 4, 1, 7).subs(symbolic.jonswap_moment_ratio(0, 7), ratio)
assert abs(area(spectrum, f, [0, 0.7, 1, 1.4, mpmath.inf]) - 1) < 1e-12
print("m0 at gamma = 7, over m0 at gamma = 1:", mpmath.nstr(ratio, 12))
print("Hs = 4 by the shortcut:", mpmath.nstr(4 * mpmath.sqrt(ratio * (1 - 0.287 * mpmath.log(7))), 4))
print(
    "Tp / Tz at gamma = 1 and 3.3:",
    symbolic.jonswap_peak_period(1, 1),
    symbolic.jonswap_peak_period(1).evalf(8),
)

# For whole s, the mean of cos^(2 s) is the middle term of the binomial theorem.
for whole in range(5):
    assert 2 * pi * symbolic.spreading_normaliser(whole) * sympy.binomial(2 * whole, whole) == 4**whole
assert abs(area(symbolic.spreading_pdf(f, Rational(7, 3)), f, [0, mpmath.pi]) - 0.5) < 1e-12
print("The normaliser of the cos-2s law:", symbolic.spreading_normaliser(s))

(rising, _), (falling, _) = symbolic.mitsuyasu_s(f, 1, wind, g).args
assert rising.subs(f, 1) == falling.subs(f, 1)
print("Mitsuyasu's s at a peak of 1 Hz, from either side:", falling.subs(f, 1))
