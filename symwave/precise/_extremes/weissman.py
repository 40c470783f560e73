"""The law of Weissman's pivot W = -(c + D) / exp(E), where c = ln(k period).

`_sums.pivot` serves all but the far tails and the tiniest periods, which are dealt with here. D and E are the
logarithms of independent gamma variables of shapes k and k - 1, scaled to mean 1. The smaller tail is one
integral along the curve W = w, of the density of one variable times a tail of the other.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction

from flint import arb
from mpmath import mp, mpf

from ..._errors import PrecisionError
from ..._numeric.arithmetic import Unresolved
from ..._numeric.balls import to_ball, widened
from ..._numeric.trapezoid import integrate
from ..._precision import working_digits
from ..._sums import pivot
from .._driver import method_for, narrowed
from .log_gamma import LogGamma

_SEARCH_DIGITS = 12
_MOST_SPARE_DIGITS, _MOST_SPARE_FOR_SUMS = 400, 28
_SMALLEST_FLOAT = Fraction(1, 10**290)
_SHORTEST_PERIOD = Fraction(1, 10**500)


@method_for("weissman_pivot_cdf")
def _cdf(w: Fraction, k: int, period: Fraction, digits: int) -> mpf:
    _check_reach(period)
    with suppress(PrecisionError):
        return _by_sums(pivot.probabilities, w, k, period, digits)
    return _cdf_along_curve(w, k, period, digits)


@method_for("weissman_pivot_ppf")
def _ppf(p: Fraction, k: int, period: Fraction, digits: int) -> mpf:
    if p in (0, 1):
        return mp.inf if p else mp.ninf
    _check_reach(period)
    with suppress(PrecisionError):
        return _by_sums(pivot.quantiles, p, k, period, digits)
    return _ppf_along_curve(p, k, period, digits)


def _by_sums(solve: Callable[..., Iterator[arb]], at: Fraction, k: int, period: Fraction, digits: int) -> mpf:
    return narrowed(
        lambda aim: next(solve([at], k, period, digits, aim - digits)), digits, _MOST_SPARE_FOR_SUMS
    )


def _cdf_along_curve(w: Fraction, k: int, period: Fraction, digits: int) -> mpf:
    def enclose(aim: int) -> arb:
        # A tail such as exp(-1 / period) loses as many digits as its exponent has.
        with working_digits(
            mp.dps + max(0, period.denominator.bit_length() - period.numerator.bit_length()) // 3
        ):
            return _law(to_ball(w), k, period, True, aim)[0]

    return narrowed(enclose, digits, _MOST_SPARE_DIGITS)


def _ppf_along_curve(p: Fraction, k: int, period: Fraction, digits: int) -> mpf:
    below, tail = 2 * p <= 1, min(p, 1 - p)
    side = 1 if below else -1
    with working_digits(3 * _SEARCH_DIGITS):
        w = _start(tail, k, period, below)

    def enclose(aim: int) -> arb:
        nonlocal w
        # Each of Newton's steps doubles the digits, so only the last needs them all.
        for share in range((aim // (2 * _SEARCH_DIGITS)).bit_length(), -1, -1):
            reach = (aim >> share) + 4 * bool(share)
            with working_digits(mp.dps - aim + reach):
                for _ in range(8):
                    found, density, slope = _law(w, k, period, below, reach)
                    step = side * (to_ball(tail) - found) / density
                    left_over = 2 * step * step * (abs(slope) / density + density / found)
                    root, w = widened(w + step, left_over), (w + step).mid()
                    if not left_over > (1 + abs(w)) * arb(10) ** (2 - reach):
                        break
                else:
                    raise Unresolved("the quantile did not converge")
        return root

    return narrowed(enclose, digits, _MOST_SPARE_DIGITS)


def _check_reach(period: Fraction) -> None:
    if period < _SHORTEST_PERIOD:
        raise PrecisionError("period must be at least 1e-500, or the integral takes too long")


def _start(tail: Fraction, k: int, period: Fraction, below: bool) -> arb:
    """The quantile to about ten digits: from `fast`, and beyond its reach by Newton's method from there."""
    from ... import fast

    near_tail = max(tail, _SMALLEST_FLOAT if below else Fraction(1, 10**4))
    near_period = max(period, _SMALLEST_FLOAT)
    w = arb(
        float(fast.weissman_pivot_ppf(float(near_tail if below else 1 - near_tail), k, float(near_period)))
    )
    if (near_tail, near_period) == (tail, period):
        return w
    if near_period != period:
        w = (w * to_ball(period).log() / to_ball(near_period).log()).mid()
    wanted = to_ball(tail).log()
    for _ in range(200):
        found, density, _slope = _law(w, k, period, below, _SEARCH_DIGITS)
        # ln(-ln tail) is nearly straight in asinh(w), in the steep tails and in the long ones.
        step = (wanted / found.log()).log() * found.log() * found / density / (1 + w * w).sqrt()
        w = (w.asinh() + (step if below else -step).mid()).sinh().mid()
        if abs(step) < 1e-7:
            return w
    raise PrecisionError("the quantile of the pivot did not converge")


def _peak(w: arb, k: int, c: arb) -> tuple[arb, arb]:
    """The E at which the joint density is highest along the curve, and the width of that peak."""
    reach = (abs(c) + 10).mid()
    e = -(1 + abs(w)).log().mid()
    while True:
        r = e.exp()
        growth = (-c - w * r).mid().min(2 * abs(c) + 20).exp()
        width = 1 / (k * (1 + (w * r) ** 2 * growth)).sqrt()
        if reach < width / 4:
            return e, width.mid()
        rising = (k * w * r * (growth - 1) + k - (k - 1) * r).mid() > 0
        reach /= 2
        e = (e + reach if rising else e - reach).mid()


def _law(w: arb, k: int, period: Fraction, below: bool, digits: int) -> tuple[arb, arb, arb]:
    """The probability below w, or above it; the density; and the slope of the density."""
    c = to_ball(k * period).log()
    of_d, of_e = LogGamma(k), LogGamma(k - 1)
    lower = w < -(c + arb(-1 / (3 * k)).log1p()) / (1 - 1 / (3 * (k - 1)))
    # The density is taken from the narrower variable, so the tail of the other is smooth beside it.
    steep, outward = abs(w) > 1, lower == (w < 0)
    centre, width = _peak(w, k, c)

    def integrands(tau: arb) -> list[arb]:
        sinh, cosh = tau.sinh_cosh()
        e = centre + 4 * width * sinh
        r = e.exp()
        (g, at_d), (t, at_e) = of_d.at(-c - w * r), of_e.at(e)
        if steep:
            tail = abs(w) * r * at_d * of_e.tail(t, at_e, not outward)
        else:
            tail = at_e * of_d.tail(g, at_d, lower)
        density = r * at_d * at_e
        values = [value * 4 * width * cosh for value in (tail, density, density * r * k * (g - 1))]
        if not values[0].is_finite() or (tau.is_zero() and values[0].rel_accuracy_bits() < 3.33 * digits):
            raise Unresolved("the integrand needs more digits")
        return values

    tail, density, slope = integrate(integrands, arb(0), arb(1) / 8, digits)
    if steep and not outward:  # W is also on this side of w whenever it has the other sign
        tail += of_d.tail(*of_d.at(-c), lower)
    return tail if lower == below else 1 - tail, density, slope
