"""Values as decimal text in which every digit is the correctly rounded one."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from flint import arb

from .._base.time_limits import within
from .._errors import DomainError, PrecisionError
from .._layers import Layers, Made, layers_of
from .._precision import flint_digits
from ..catalog import QUANTITIES
from .numerals import rounded_text

# The further digits that a tie must last for, and more for each digit that the arguments are written with.
# A long argument can put a value that near a tie: x^2 / 2 - x^4 / 8 is just below one at x = 5e-100.
_TIE_DIGITS, _TIE_DIGITS_EACH = 120, 5
_MOST_SPARE_DIGITS = 2000
_LONGEST_EXPONENT = 1000  # bits


def correctly_rounded(
    name: str | Made, arguments: tuple[Any, ...], digits: int, *, certify: bool = False
) -> str:
    """A quantity at exact arguments. A tie is rounded away from 0."""
    if isinstance(name, Made):
        return within(name.timeout, lambda: _made_text(name.layers, arguments, digits, certify))
    layers = layers_of(QUANTITIES[name])
    length = sum(max(value.numerator.bit_length(), value.denominator.bit_length()) for value in arguments)
    enough = _TIE_DIGITS + _TIE_DIGITS_EACH * (length * 3 // 10)
    for spare in _spare_digits(min(enough, _MOST_SPARE_DIGITS)):
        nearer, farther = _roundings(_ball(layers, arguments, digits + spare, certify), digits, spare)
        if nearer == farther or spare == enough:
            return farther
    raise _near_a_tie(digits)


def _made_text(layers: Layers, arguments: tuple[Any, ...], digits: int, certify: bool) -> str:
    """Nothing bounds how near a tie any formula may come, so only an exact value counts as one."""
    for spare in (4, 30, 120, 1000)[: 3 + layers.is_closed_form]:
        ball = _ball(layers, arguments, digits + spare, certify)
        nearer, farther = _roundings(ball, digits, spare)
        if nearer == farther:
            return farther
        if spare == 4 and (value := layers.exact(arguments)) is not None:
            return rounded_text(value, digits)
    raise _near_a_tie(digits)


def _near_a_tie(digits: int) -> PrecisionError:
    return PrecisionError(f"the value is too near a tie to be rounded to {digits} digits: ask for one more")


def _spare_digits(most: int) -> Iterator[int]:
    yield from (4, 30)
    yield from (spare for spare in (120, 250, 500, 1000) if 3 * spare < 2 * most)
    yield most


def decided_text(ball: arb, digits: int, spare: int) -> str | None:
    """The text to which every number in a ball rounds, if they agree within `spare` further digits."""
    if not ball.is_finite() or not (ball.is_zero() or ball.rel_accuracy_bits() > 3 * digits):
        return None
    nearer, farther = _roundings(ball, digits, spare)
    return farther if nearer == farther else None


def ball_text(ball: arb, digits: int) -> str:
    """A ball as mpmath lays numbers out. If it holds a tie it gets a digit more, and if it is wide, fewer."""
    from mpmath import mpf, nstr

    from .._numeric.balls import to_mpf
    from .._precision import working_digits

    if ball.contains(0):
        return "0"
    with working_digits(digits + 20):
        value = +to_mpf(ball)
        with suppress(DomainError):
            for count in (digits, digits + 1, *range(digits - 1, 0, -1)):
                if text := decided_text(ball, count, 20):
                    # nstr can misround just above a tie, so it is given a number that is rounded already.
                    value, digits = mpf(text), count
                    break
        return str(nstr(value, digits).removesuffix(".0"))


def _ball(layers: Layers, arguments: tuple[Any, ...], digits: int, certify: bool) -> arb:
    if certify:
        return layers.certified(arguments, digits)
    from .._numeric.balls import to_ball, widened

    value = layers.precise(arguments, digits)
    with flint_digits(digits + 10):
        ball = to_ball(value)
        return widened(ball, ball * arb(10) ** -digits) if ball.is_finite() else ball


def _roundings(ball: arb, digits: int, spare: int) -> tuple[str, str]:
    """The texts of the end of a narrow ball that is nearer to 0, and of the farther one."""
    if ball.is_zero() or not ball.is_finite():
        return (str(float(ball)).removesuffix(".0"),) * 2
    mantissa, power = ball.mid().man_exp()
    exponent_bits = (power + mantissa.bit_length()).bit_length()
    if exponent_bits > _LONGEST_EXPONENT:
        size = "near 0" if power < 0 else "large"
        raise DomainError(f"the value is too {size} to print: its exponent has more than 300 digits")
    with flint_digits(digits + spare + 10 + exponent_bits // 3):
        exponent = int(ball.abs_lower().log_base(10).lower().floor().unique_fmpz())
        scaled = abs(ball) * arb(10) ** (digits - 1 - exponent)
        nearer, farther = (_laid_out(end, exponent, digits) for end in (scaled.lower(), scaled.upper()))
    sign = "-" if ball < 0 else ""
    return sign + nearer, sign + farther


def _laid_out(scaled: arb, exponent: int, digits: int) -> str:
    """The text of an exact number that is in units of the last digit at that exponent."""
    halves = (2 * scaled).floor().unique_fmpz()
    figures = str((halves + 1) // 2)
    if len(figures) > digits:
        # It is past a power of ten, or carries into one, where the last digit is worth ten times as much.
        figures, exponent = str((halves + 10) // 20), exponent + 1
    if -5 < exponent < 0:
        return "0." + "0" * (-exponent - 1) + figures
    point, suffix = (exponent + 1, "") if 0 <= exponent < digits else (1, f"e{exponent}")
    return f"{figures[:point]}.{figures[point:]}".removesuffix(".") + suffix
