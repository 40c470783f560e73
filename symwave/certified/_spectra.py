"""Standard spectra, and their spreading over directions. The JONSWAP shape has its peak at x = 1."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb

from .._precision import flint_digits
from ..catalog._shared import empirical
from ._calculus.balls import ball
from ._calculus.quadrature import integral
from ._dispatch import SPARE_FOR_INTEGRALS, Goal, recipe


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
    return _power_law(empirical.ALPHA_BY_FETCH, ball(gravity * fetch / wind**2))


@recipe("jonswap_peak_frequency")
def _jonswap_peak_frequency(fetch: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    return _power_law(empirical.PEAK_BY_FETCH, ball(gravity * fetch / wind**2)) * ball(gravity / wind)


@recipe("pm_spectrum")
def _pm_spectrum(f: Fraction, wind: Fraction, gravity: Fraction, goal: Goal) -> arb:
    if not f:
        return arb(0)
    turn = 2 * arb.pi()
    per_radian = plain_density(turn * ball(f), ball(Fraction(empirical.PM_BETA) * (gravity / wind) ** 4))
    return turn * ball(Fraction(empirical.PM_ALPHA) * gravity**2) * per_radian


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
    at_peak = _power_law(empirical.SPREADING_ABOVE_PEAK, 2 * arb.pi() * ball(wind / (gravity * tp)))
    return at_peak * ball(x) ** ball(
        Fraction(empirical.SPREADING_RISE if x < 1 else empirical.SPREADING_ABOVE_PEAK[1])
    )


def _power_law(law: tuple[str, str], x: arb) -> arb:
    factor, exponent = (ball(Fraction(text)) for text in law)
    return factor * x**exponent


def plain_density(x: Any, b: arb) -> Any:
    """x^-5 exp(-b x^-4), for a real or a complex ball."""
    return (-b / x**4).exp() / x**5


def enhancement(x: Any, log_gamma: arb, below_peak: bool) -> Any:
    """The factor on one side of the peak. It is entire in x."""
    distance = (x - 1) / ball(Fraction(empirical.SIGMA_BELOW if below_peak else empirical.SIGMA_ABOVE))
    return (log_gamma * (distance * distance / -2).exp()).exp()


@lru_cache(maxsize=256)
def shape_moment(order: Fraction, gamma: Fraction, digits: int) -> arb:
    """The integral of x^order times the shape over x > 0, for an order below 4.

    Between two ends it is integrated. Beyond each, the enhancement lies between 1 and its value at that end,
    and u = b / x^4 turns the rest into an incomplete gamma function.
    """
    with flint_digits(digits + 8):
        power, log_gamma, b = ball(order), ball(gamma).log(), arb(5) / 4
        decay = 2.31 * digits + 40
        low, high = arb((1 / decay) ** 0.25), arb(1 + float(empirical.SIGMA_ABOVE) * (2 * decay) ** 0.5)

        def side(start: arb, end: arb, below_peak: bool) -> arb:
            def integrand(x: Any) -> Any:
                # The power is analytic in the right half plane.
                if not x.real > 0:
                    return arb.nan()
                return x**power * plain_density(x, b) * enhancement(x, log_gamma, below_peak)

            return integral(integrand, [start, end], arb(10) ** -(digits + 4))

        shape = ball(1 - order / 4)
        below = (b / low**4).gamma_upper(shape) * enhancement(low, log_gamma, True).union(arb(1))
        above = (b / high**4).gamma_lower(shape) * enhancement(high, log_gamma, False).union(arb(1))
        return side(low, arb(1), True) + side(arb(1), high, False) + (below + above) / (4 * b**shape)
