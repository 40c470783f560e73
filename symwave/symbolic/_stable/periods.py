"""The joint laws of height and period, and the laws of steepness.

Cavanie's notation: r = sqrt(1 - eps^2), alpha = (1 + r) / 2, v = (kappa tau)^2 and
kappa = mu sqrt(r) / alpha, which stays finite at eps = 1.
"""

from sympy import Eq, Expr, Rational, exp, gamma, log, oo, sqrt
from sympy.codegen.cfunctions import expm1

from ..._expr.functions import normal_cdf
from ._form import cases, elliptic_loss, form, gauss, hypot, mills, scaled
from .crests import PEAK, cosine, deficit, half_square

_RATE = gamma(Rational(5, 4)) ** 4


@form
def quotient(top: Expr, bottom: Expr) -> Expr:
    """As a form, it is never regrouped into parts that underflow, or into a slow power."""
    return top / bottom


@form
def logarithm(x: Expr) -> Expr:
    """As a form, it stays inside an exponential."""
    return log(x)


@form
def bretschneider_period_pdf(tau: Expr) -> Expr:
    """Bretschneider's density of the period."""
    return 4 * _RATE * tau**3 * exp(-_RATE * tau**4)


@form
def bretschneider_period_cdf(tau: Expr) -> Expr:
    """Its integral."""
    return -expm1(-_RATE * tau**4)


@form
def bretschneider_joint_pdf(xi: Expr, tau: Expr) -> Expr:
    """Its product with Rayleigh's density."""
    return xi * gauss(xi) * bretschneider_period_pdf(tau)


@form
def bretschneider_steepness_sf(s: Expr) -> Expr:
    """The upper tail of the steepness."""
    return quotient(sqrt(2 * _RATE), hypot(sqrt(2 * _RATE), s)) ** 2


@form
def bretschneider_steepness_pdf(s: Expr) -> Expr:
    """The density of the steepness."""
    return 2 * quotient(s, 2 * _RATE + s**2) * bretschneider_steepness_sf(s)


@form
def longuet_higgins_joint_pdf(xi: Expr, tau: Expr, nu: Expr) -> Expr:
    """Longuet-Higgins's density of amplitude and period."""
    exponent = 2 * logarithm(xi) - logarithm(nu) - half_square(xi) - half_square(scaled(tau - 1, xi / nu))
    return cases((0, Eq(xi, 0)), (PEAK * exp(exponent), True))


@form
def longuet_higgins_period_pdf(tau: Expr, nu: Expr) -> Expr:
    """His density of the period."""
    return exp(2 * logarithm(nu) - 3 * logarithm(hypot(nu, tau - 1))) / 2


@form
def period_tail(distance: Expr, nu: Expr) -> Expr:
    """Its mass beyond this distance from 1, on one side."""
    return quotient(nu, hypot(nu, distance)) * quotient(nu, hypot(nu, distance) + distance) / 2


@form
def longuet_higgins_period_cdf(tau: Expr, nu: Expr) -> Expr:
    """Its integral."""
    return cases((period_tail(1 - tau, nu), tau < 1), (1 - period_tail(tau - 1, nu), True))


@form
def cavanie_alpha(eps: Expr) -> Expr:
    """alpha."""
    return (1 + cosine(eps)) / 2


@form
def kappa_excess(eps: Expr) -> Expr:
    """kappa - 1."""
    return (deficit(eps) / 2 - elliptic_loss(deficit(eps) / 2)) / cavanie_alpha(eps)


@form
def kappa_squared(eps: Expr) -> Expr:
    """kappa^2."""
    return (1 + kappa_excess(eps)) ** 2


@form
def cavanie_mu(eps: Expr) -> Expr:
    """mu."""
    return cases((oo, Eq(eps, 1)), ((1 - elliptic_loss(deficit(eps) / 2)) / sqrt(cosine(eps)), True))


@form
def square_offset(tau: Expr, eps: Expr) -> Expr:
    """v - r. The law of v is only eps wide, so near its peak this must not carry the rounding of 1."""
    excess = kappa_excess(eps)
    return cases(
        (kappa_squared(eps) * tau**2 - cosine(eps), tau < Rational(1, 2)),
        ((1 + excess) ** 2 * (tau - 1) * (tau + 1) + excess * (excess + 2) + deficit(eps), True),
    )


@form
def log_curvature_weight(u: Expr, offset: Expr, eps: Expr) -> Expr:
    """The exponent of the density of height and curvature, at the curvature u."""
    return -half_square(u) - half_square(scaled(offset, u / eps))


@form
def log_cavanie_factor(tau: Expr, eps: Expr) -> Expr:
    """The logarithm of the joint density, but for its exponent and the factor xi^2."""
    return logarithm(2 * PEAK / cavanie_alpha(eps) / kappa_squared(eps) ** 2) - 5 * log(tau) - log(eps)


@form
def cavanie_joint_pdf(xi: Expr, tau: Expr, eps: Expr) -> Expr:
    """Cavanie's density of amplitude and period."""
    u = quotient(xi / tau, tau) / kappa_squared(eps)
    weight = log_curvature_weight(u, square_offset(tau, eps), eps)
    general = exp(2 * logarithm(xi) + log_cavanie_factor(tau, eps) + weight)
    return cases((0, Eq(xi, 0)), (0, Eq(tau, 0)), (general, True))


@form
def cavanie_period_pdf(tau: Expr, eps: Expr) -> Expr:
    """His density of the period."""
    exponent = logarithm(tau) + 2 * logarithm(eps) - 3 * logarithm(hypot(eps, square_offset(tau, eps)))
    return cases((0, Eq(tau, 0)), (kappa_squared(eps) * exp(exponent) / cavanie_alpha(eps), True))


@form
def square_cdf(v: Expr, offset: Expr, r: Expr, eps: Expr) -> Expr:
    """The probability that the squared period is at most v = r + offset."""
    length = hypot(eps, offset)
    lower = quotient(eps, length) * quotient(eps, r * length - offset) * v * (r - offset)
    return cases((lower / (1 + r), offset < 0), ((r + offset / length) / (1 + r), True))


@form
def cavanie_period_cdf(tau: Expr, eps: Expr) -> Expr:
    """The probability of a period of at most tau."""
    return square_cdf(kappa_squared(eps) * tau**2, square_offset(tau, eps), cosine(eps), eps)


@form
def curvature_pdf(u: Expr, eps: Expr) -> Expr:
    """The density of the curvature of positive maxima."""
    general = u * gauss(u) * normal_cdf(cosine(eps) * u / eps) / cavanie_alpha(eps)
    return cases((u * gauss(u), Eq(eps, 0)), (general, True))


@form
def curvature_sf(u: Expr, eps: Expr) -> Expr:
    """Its upper tail."""
    # The normal cdf would drop to 0 while it still counts.
    tail = PEAK * gauss(u / eps) * mills(0, u / eps)
    general = gauss(u) * normal_cdf(cosine(eps) * u / eps) + cosine(eps) * tail
    return cases((gauss(u), Eq(eps, 0)), (general / cavanie_alpha(eps), True))


@form
def cavanie_steepness_pdf(s: Expr, eps: Expr) -> Expr:
    """The density of the steepness, which is kappa^2 times that curvature."""
    return curvature_pdf(s / kappa_squared(eps), eps) / kappa_squared(eps)


@form
def cavanie_steepness_sf(s: Expr, eps: Expr) -> Expr:
    """Its upper tail."""
    return curvature_sf(s / kappa_squared(eps), eps)


@form
def overvik_houmb_steepness_sf(s: Expr, eps: Expr) -> Expr:
    """The upper tail of the steepness of all maxima."""
    return gauss(cosine(eps) * s)


@form
def overvik_houmb_steepness_pdf(s: Expr, eps: Expr) -> Expr:
    """Its density."""
    return s * (1 - eps) * (1 + eps) * gauss(cosine(eps) * s)


@form
def period_spread(tau: Expr, nu: Expr) -> Expr:
    """1 + zeta^2, where zeta = (tau - 1) / nu."""
    return 1 + 2 * half_square((tau - 1) / nu)


@form
def steepness_pdf_at(tau: Expr, s: Expr, nu: Expr) -> Expr:
    """Longuet-Higgins's joint density of period and steepness, before the negative periods are cut off."""
    height = s * tau**2
    return 2 * PEAK * half_square(height * tau) * exp(-half_square(height) * period_spread(tau, nu)) / nu


@form
def half_chi_sf(length: Expr) -> Expr:
    """Half the probability that a vector of three normal variables is longer."""
    return normal_cdf(-length) + PEAK * length * exp(-(length**2) / 2)


@form
def steepness_sf_by_width(height: Expr, nu: Expr, width: Expr) -> Expr:
    """Given the period, the amplitude times width = sqrt(1 + zeta^2) is the length of such a vector."""
    return half_chi_sf(height * width) / (2 * nu * width * half_square(width))


@form
def steepness_sf_at(tau: Expr, s: Expr, nu: Expr) -> Expr:
    """The integral of `steepness_pdf_at` from s upwards."""
    return steepness_sf_by_width(s * tau**2, nu, sqrt(period_spread(tau, nu)))
