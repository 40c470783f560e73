"""Rice's law of maxima. Heights x are in units of sqrt(m0), and eps is the spectral width."""

from fractions import Fraction
from math import comb

from flint import arb, ctx

from .._calculus.balls import ball, normal_sf, within
from .._calculus.quadrature import integral
from .._dispatch import Goal, recipe
from .crest_law import CrestLaw
from .ranked_law import quantile

_ONE = Fraction(1)


@recipe("crest_pdf")
def _pdf(x: Fraction, eps: Fraction, goal: Goal) -> arb:
    return arb(0) if eps == 0 and x <= 0 else CrestLaw(eps).at(ball(x)).pdf


@recipe("crest_cdf")
def _cdf(x: Fraction, eps: Fraction, goal: Goal) -> arb:
    return arb(0) if eps == 0 and x <= 0 else CrestLaw(eps).at(ball(x)).cdf


@recipe("crest_sf")
def _sf(x: Fraction, eps: Fraction, goal: Goal) -> arb:
    return arb(1) if eps == 0 and x <= 0 else CrestLaw(eps).at(ball(x)).sf


@recipe("crest_ppf")
def _ppf(p: Fraction, eps: Fraction, goal: Goal) -> arb:
    return quantile(p, _ONE, eps, 1, goal.digits)


@recipe("crest_isf")
def _isf(p: Fraction, eps: Fraction, goal: Goal) -> arb:
    return quantile(1 - p, _ONE, eps, 1, goal.digits)


@recipe("crest_moment")
def _moment(r: int, eps: Fraction, goal: Goal) -> arb:
    """The binomial sum over the moments of a crest's normal and Rayleigh parts."""
    law = CrestLaw(eps)
    total, normal = arb(0), arb(1)
    for j in range(0, r + 1, 2):
        rayleigh = (law.a * arb(2).sqrt()) ** (r - j) * (1 + arb(r - j) / 2).gamma()
        total += comb(r, j) * normal * rayleigh
        normal *= (j + 1) * law.eps * law.eps
    return total


@recipe("crest_top_mean")
def _top_mean(n: Fraction, eps: Fraction, goal: Goal) -> arb:
    if n == 1:
        return _moment(1, eps, goal)
    law = CrestLaw(eps)
    # The density magnifies the threshold's relative error by up to 2 ln(1/p) < 1e5.
    x = quantile(1 - 1 / n, _ONE, eps, 1, goal.digits + 6)
    if not x.is_finite():
        return x
    # By parts, the integral is f(x) + a sqrt(2 pi) times that of phi(t) Phi(a t / eps) over t > x.
    skewed = normal_sf(x) if eps == 0 else normal_sf(x) / 2 + _owens_t(abs(x), law.a / law.eps)
    return ball(n) * (law.at(x).pdf + law.a * (2 * arb.pi()).sqrt() * skewed)


def _owens_t(h: arb, slope: arb) -> arb:
    """The integral of exp(-h^2 (1 + s^2) / 2) / (2 pi (1 + s^2)) from 0 to `slope`, for h, slope >= 0."""
    if slope > 2:
        near, far = normal_sf(h), normal_sf(slope * h)
        # T(h, slope) lies between 0 and normal_sf(h) / 2.
        is_negligible = far < near * arb((1, -ctx.prec))
        rest = within(far) if is_negligible else _owens_t(slope * h, 1 / slope)
        return (near + far) / 2 - near * far - rest
    # The integrand is meromorphic. Scaled to [0, 1], it starts at 1.
    rate, square = (h * slope) ** 2 / -2, slope * slope
    scaled = integral(
        lambda t: (rate * t * t).exp() / (1 + square * t * t), [arb(0), arb(1)], arb((1, -ctx.prec))
    )
    return slope * (h * h / -2).exp() * scaled / (2 * arb.pi())
