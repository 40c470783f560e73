"""Standard spectra, and their spreading over directions."""

from fractions import Fraction

from flint import arb

from .._base.numbers import Number
from ..catalog._spectra import (
    ALPHA_BY_FETCH,
    PEAK_BY_FETCH,
    PM_ALPHA,
    PM_BETA,
    SPREADING_ABOVE_PEAK,
    SPREADING_RISE,
    STANDARD_GRAVITY,
)
from ._calculus.balls import ball
from ._dispatch import SPARE_FOR_INTEGRALS, Goal, ball_of, recipe
from ._spectral_shape import enhancement, plain_density, shape_moment


def jonswap_spectrum(f: Number, hs: Number, tp: Number, gamma: Number = 3.3, *, digits: int = 30) -> arb:
    """The JONSWAP variance density per Hz. Its area is exactly hs^2 / 16, and at f = 0 it is 0."""
    return ball_of("jonswap_spectrum", f, hs, tp, gamma, digits=digits)


@recipe("jonswap_spectrum")
def _jonswap_spectrum(f: Fraction, hs: Fraction, tp: Fraction, gamma: Fraction, goal: Goal) -> arb:
    x = f * tp
    if not x:
        return arb(0)
    shape = plain_density(ball(x), arb(5) / 4) * enhancement(ball(x), ball(gamma).log(), x <= 1)
    return ball(hs**2 * tp / 16) * shape / shape_moment(Fraction(0), gamma, goal.digits + 3)


def jonswap_moment_ratio(order: Number, gamma: Number, *, digits: int = 30) -> arb:
    """m_order(gamma) / m_order(1) at equal alpha and peak. From order 4 on both diverge, which is refused."""
    return ball_of("jonswap_moment_ratio", order, gamma, digits=digits)


@recipe("jonswap_moment_ratio", SPARE_FOR_INTEGRALS)
def _jonswap_moment_ratio(order: Fraction, gamma: Fraction, goal: Goal) -> arb:
    if gamma == 1:
        return arb(1)
    return shape_moment(order, gamma, goal.working + 3) / shape_moment(order, Fraction(1), goal.working + 3)


def jonswap_alpha(
    fetch: Number, wind: Number, gravity: Number = STANDARD_GRAVITY, *, digits: int = 30
) -> arb:
    """The empirical scale alpha of a fetch-limited sea, for a wind at 10 m."""
    return ball_of("jonswap_alpha", fetch, wind, gravity, digits=digits)


@recipe("jonswap_alpha")
def _jonswap_alpha(fetch: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    return _power_law(ALPHA_BY_FETCH, ball(gravity * fetch / wind**2))


def jonswap_peak_frequency(
    fetch: Number, wind: Number, gravity: Number = STANDARD_GRAVITY, *, digits: int = 30
) -> arb:
    """The empirical peak frequency of a fetch-limited sea, in Hz."""
    return ball_of("jonswap_peak_frequency", fetch, wind, gravity, digits=digits)


@recipe("jonswap_peak_frequency")
def _jonswap_peak_frequency(fetch: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    return _power_law(PEAK_BY_FETCH, ball(gravity * fetch / wind**2)) * ball(gravity / wind)


def pm_spectrum(f: Number, wind: Number, gravity: Number = STANDARD_GRAVITY, *, digits: int = 30) -> arb:
    """The empirical density per Hz of a fully developed sea, for a wind at 19.5 m."""
    return ball_of("pm_spectrum", f, wind, gravity, digits=digits)


@recipe("pm_spectrum")
def _pm_spectrum(f: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    if not f:
        return arb(0)
    turn = 2 * arb.pi()
    per_radian = plain_density(turn * ball(f), ball(Fraction(PM_BETA) * (gravity / wind) ** 4))
    return turn * ball(Fraction(PM_ALPHA) * gravity**2) * per_radian


def pm_type_spectrum(f: Number, a: Number, b: Number, *, digits: int = 30) -> arb:
    """a f^-5 exp(-b f^-4), and 0 at f = 0."""
    return ball_of("pm_type_spectrum", f, a, b, digits=digits)


@recipe("pm_type_spectrum")
def _pm_type_spectrum(f: Fraction, a: Fraction, b: Fraction, goal: Goal) -> arb:
    return ball(a) * plain_density(ball(f), ball(b)) if f else arb(0)


def pm_type_moment(order: Number, a: Number, b: Number, *, digits: int = 30) -> arb:
    """The integral of f^order times that density. From order 4 on it diverges, which is refused."""
    return ball_of("pm_type_moment", order, a, b, digits=digits)


@recipe("pm_type_moment", SPARE_FOR_INTEGRALS)
def _pm_type_moment(order: Fraction, a: Fraction, b: Fraction, goal: Goal) -> arb:
    # Frequencies are scaled so that the peak is at 1, and the shape is integrated.
    peak = ball(4 * b / 5).root(4)
    return ball(a) * peak ** ball(order - 4) * shape_moment(order, Fraction(1), goal.working + 3)


def issc_spectrum(f: Number, hs: Number, tm01: Number, *, digits: int = 30) -> arb:
    """The density of that type for which 4 sqrt(m0) is hs, and m0 / m1 is tm01."""
    return ball_of("issc_spectrum", f, hs, tm01, digits=digits)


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


def spreading_pdf(angle: Number, s: Number, *, digits: int = 30) -> arb:
    """A(s) |cos(angle / 2)|^(2 s), per radian from the mean direction."""
    return ball_of("spreading_pdf", angle, s, digits=digits)


@recipe("spreading_pdf")
def _spreading_pdf(angle: Fraction, s: Fraction, goal: Goal) -> arb:
    return _spreading_normaliser(s, goal) * abs(ball(angle / 2).cos()) ** ball(2 * s)


def spreading_normaliser(s: Number, *, digits: int = 30) -> arb:
    """A(s), which gives the cos-2s law an area of 1."""
    return ball_of("spreading_normaliser", s, digits=digits)


@recipe("spreading_normaliser")
def _spreading_normaliser(s: Fraction, goal: Goal) -> arb:
    # Around the circle, |1 + exp(i angle)|^(2 s) has the mean binomial(2 s, s).
    mean = ball(2 * s + 1).gamma() / ball(s + 1).gamma() ** 2
    return arb(4) ** ball(s) / (2 * arb.pi() * mean)


def mitsuyasu_s(
    f: Number, tp: Number, wind: Number, gravity: Number = STANDARD_GRAVITY, *, digits: int = 30
) -> arb:
    """Mitsuyasu's empirical spreading parameter at a frequency in Hz, for a wind at 10 m."""
    return ball_of("mitsuyasu_s", f, tp, wind, gravity, digits=digits)


@recipe("mitsuyasu_s")
def _mitsuyasu_s(f: Fraction, tp: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    x = f * tp
    at_peak = _power_law(SPREADING_ABOVE_PEAK, 2 * arb.pi() * ball(wind / (gravity * tp)))
    return at_peak * ball(x) ** ball(Fraction(SPREADING_RISE if x < 1 else SPREADING_ABOVE_PEAK[1]))


def _power_law(law: tuple[str, str], x: arb) -> arb:
    factor, exponent = (ball(Fraction(text)) for text in law)
    return factor * x**exponent
