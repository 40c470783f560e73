"""The Pierson-Moskowitz type and its moments, ISSC's constants, JONSWAP's scale, and the cos-2s law.

Battjes 1977, section 3.3.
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


# The moments. A spectrum of the Pierson-Moskowitz type has the density $a f^{-5} \exp(-b f^{-4})$. Its moment
# of order $n$ is a gamma integral, which converges for $n \lt 4$.
density, partial = symbolic.pm_type_spectrum(f, a, b), symbolic.pm_type_cut_moment(n, a, b, f)
assert sympy.powsimp(sympy.expand_power_base(partial.diff(f) / (f**n * density))) == 1
assert abs(area(sqrt(f) * density.subs({a: 2, b: 3}), f, [0, 1, 2, mpmath.inf]) - moment(0.5, 2, 3)) < 1e-12
print("$m_n =$", moment(n, a, b))

# The fourth moment. It exists only up to a cut-off $f_c$. The tail is $a f^{-5}$, so each factor of 10 in the
# cut-off adds $a \ln 10$.
far, farther = (symbolic.pm_type_cut_moment(4, 1, 1, 10**power).evalf() for power in (4, 5))
assert abs(farther - far - mpmath.log(10)) < 1e-12
print("$m_4 =$", symbolic.pm_type_cut_moment(4, a, b, cutoff))

# The peak. The density is greatest where its derivative is zero.
peak = symbolic.pm_type_peak(b)
assert density.diff(f).subs(f, peak) == 0
print("$f_p =$", peak)

# The ISSC spectrum. Its constants are chosen so that $4 \sqrt{m_0}$ is $H_s$, and $m_0 / m_1$ is the mean
# period $T_{m01}$.
constants = symbolic.issc_a(hs, tm01), symbolic.issc_b(tm01)
assert 4 * sqrt(moment(0, *constants)) == hs and moment(0, *constants) / moment(1, *constants) == tm01
print("$a =$", constants[0], "$b =$", constants[1])
print("Their numerical factors:", symbolic.issc_a(1, 1).evalf(6), symbolic.issc_b(1).evalf(6))

# From Hz to rad/s. With $\omega = 2 \pi f$, the density is divided by $2 \pi$, so that the variance stays the
# same. The example is the fully developed sea in a wind $U$.
developed = symbolic.pm_spectrum(f, 20)
variance = area(developed, f, [0, 0.05, 0.1, 1, mpmath.inf])
per_radian = symbolic.spectrum_in_radians(developed, f, omega)
assert abs(area(per_radian, omega, [0, 0.3, 0.6, 6, mpmath.inf]) - variance) < 1e-10
print(
    "Pierson-Moskowitz per rad/s:", symbolic.spectrum_in_radians(symbolic.pm_spectrum(f, wind, g), f, omega)
)
print("Its $H_s$ in metres, in a wind of 20 m/s:", mpmath.nstr(4 * mpmath.sqrt(variance), 6))

# The scale of JONSWAP. The peak enhancement $\gamma$ adds variance, so the spectrum is divided by the ratio
# of the variances to keep its $H_s$. The usual shortcut multiplies by $1 - 0.287 \ln \gamma$ instead, and
# misses $H_s$ a little.
ratio = precise.jonswap_moment_ratio(0, 7, digits=16)
spectrum = symbolic.jonswap_spectrum(f, 4, 1, 7).subs(symbolic.jonswap_moment_ratio(0, 7), ratio)
assert abs(area(spectrum, f, [0, 0.7, 1, 1.4, mpmath.inf]) - 1) < 1e-12
print(r"The ratio of the variances at $\gamma = 7$:", mpmath.nstr(ratio, 12))
print(
    "The shortcut turns $H_s = 4$ into", mpmath.nstr(4 * mpmath.sqrt(ratio * (1 - 0.287 * mpmath.log(7))), 4)
)
print(
    r"$T_p / T_z$ at $\gamma = 1$ and at 3.3:",
    symbolic.jonswap_peak_period(1, 1),
    symbolic.jonswap_peak_period(1).evalf(8),
)

# Directional spreading. The density over the angle $\theta$ is a constant times $\cos^{2 s}(\theta / 2)$, and
# must integrate to 1. For whole $s$, the binomial theorem checks the constant.
for whole in range(5):
    assert 2 * pi * symbolic.spreading_normaliser(whole) * sympy.binomial(2 * whole, whole) == 4**whole
assert abs(area(symbolic.spreading_pdf(f, Rational(7, 3)), f, [0, mpmath.pi]) - 0.5) < 1e-12
print("The normaliser of the cos-2s law:", symbolic.spreading_normaliser(s))

# Mitsuyasu's spreading parameter. It is one power of the frequency below the peak, and another above. The two
# must meet at the peak.
(rising, _), (falling, _) = symbolic.mitsuyasu_s(f, 1, wind, g).args
assert rising.subs(f, 1) == falling.subs(f, 1)
print("Mitsuyasu's $s$ at a peak of 1 Hz, from either side:", falling.subs(f, 1))
