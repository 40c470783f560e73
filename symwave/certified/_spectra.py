"""Standard spectra, and their spreading over directions."""

from fractions import Fraction

from flint import arb

from ..catalog._shared import (
    ALPHA_BY_FETCH,
    PEAK_BY_FETCH,
    PM_ALPHA,
    PM_BETA,
    SPREADING_ABOVE_PEAK,
    SPREADING_RISE,
)
from ._calculus.balls import ball
from ._dispatch import SPARE_FOR_INTEGRALS, Goal, recipe
from ._spectral_shape import enhancement, plain_density, shape_moment


@recipe("jonswap_spectrum")
def _jonswap_spectrum(f: Fraction, hs: Fraction, tp: Fraction, gamma: Fraction, goal: Goal) -> arb:
    x = f * tp
    if not x:
        return arb(0)
    shape = plain_density(ball(x), arb(5) / 4) * enhancement(ball(x), ball(gamma).log(), x <= 1)
    return ball(hs**2 * tp / 16) * shape / shape_moment(Fraction(0), gamma, goal.digits + 3)


@recipe("jonswap_moment_ratio", SPARE_FOR_INTEGRALS)
def _jonswap_moment_ratio(order: Fraction, gamma: Fraction, goal: Goal) -> arb:
    if gamma == 1:
        return arb(1)
    return shape_moment(order, gamma, goal.working + 3) / shape_moment(order, Fraction(1), goal.working + 3)


@recipe("jonswap_alpha")
def _jonswap_alpha(fetch: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    return _power_law(ALPHA_BY_FETCH, ball(gravity * fetch / wind**2))


@recipe("jonswap_peak_frequency")
def _jonswap_peak_frequency(fetch: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    return _power_law(PEAK_BY_FETCH, ball(gravity * fetch / wind**2)) * ball(gravity / wind)


@recipe("pm_spectrum")
def _pm_spectrum(f: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    if not f:
        return arb(0)
    turn = 2 * arb.pi()
    per_radian = plain_density(turn * ball(f), ball(Fraction(PM_BETA) * (gravity / wind) ** 4))
    return turn * ball(Fraction(PM_ALPHA) * gravity**2) * per_radian


@recipe("pm_type_spectrum")
def _pm_type_spectrum(f: Fraction, a: Fraction, b: Fraction, goal: Goal) -> arb:
    return ball(a) * plain_density(ball(f), ball(b)) if f else arb(0)


@recipe("pm_type_moment", SPARE_FOR_INTEGRALS)
def _pm_type_moment(order: Fraction, a: Fraction, b: Fraction, goal: Goal) -> arb:
    # Frequencies are scaled so that the peak is at 1, and the shape is integrated.
    peak = ball(4 * b / 5).root(4)
    return ball(a) * peak ** ball(order - 4) * shape_moment(order, Fraction(1), goal.working + 3)


@recipe("issc_spectrum")
def _issc_spectrum(f: Fraction, hs: Fraction, tm01: Fraction, goal: Goal) -> arb:
    if not f:
        return arb(0)
    # The decay magnifies the error of the peak period, so the moments take all the working digits.
    if goal.working < goal.digits + 50:
        m0, m1 = (shape_moment(Fraction(order), Fraction(1), goal.working + 5) for order in (0, 1))
    else:
        # Far below the peak that is thousands. There u = b / x^4 turns each moment into a gamma function.
        shapes = Fraction(1), Fraction(3, 4)
        m0, m1 = (ball(shape).gamma() / (4 * (arb(5) / 4) ** ball(shape)) for shape in shapes)
    tp = ball(tm01) * m1 / m0
    return ball(hs**2 / 16) * tp * plain_density(ball(f) * tp, arb(5) / 4) / m0


@recipe("spreading_pdf")
def _spreading_pdf(angle: Fraction, s: Fraction, goal: Goal) -> arb:
    return _spreading_normaliser(s, goal) * abs(ball(angle / 2).cos()) ** ball(2 * s)


@recipe("spreading_normaliser")
def _spreading_normaliser(s: Fraction, goal: Goal) -> arb:
    # Around the circle, |1 + exp(i angle)|^(2 s) has the mean binomial(2 s, s).
    mean = ball(2 * s + 1).gamma() / ball(s + 1).gamma() ** 2
    return arb(4) ** ball(s) / (2 * arb.pi() * mean)


@recipe("mitsuyasu_s")
def _mitsuyasu_s(f: Fraction, tp: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    x = f * tp
    at_peak = _power_law(SPREADING_ABOVE_PEAK, 2 * arb.pi() * ball(wind / (gravity * tp)))
    return at_peak * ball(x) ** ball(Fraction(SPREADING_RISE if x < 1 else SPREADING_ABOVE_PEAK[1]))


def _power_law(law: tuple[str, str], x: arb) -> arb:
    factor, exponent = (ball(Fraction(text)) for text in law)
    return factor * x**exponent
