"""Values as decimal text in which every digit is the correctly rounded one."""

from contextlib import suppress
from typing import Any

from flint import arb

from ._errors import DomainError
from ._precision import flint_digits

_SPARE_DIGITS = (4, 30, 120)
_LONGEST_EXPONENT = 1000  # bits


def correctly_rounded(name: str, arguments: tuple[Any, ...], digits: int, *, certify: bool = False) -> str:
    """A quantity at exact arguments. A tie, to 120 further digits, is rounded away from 0."""
    for spare in _SPARE_DIGITS:
        nearer, farther = _roundings(_ball(name, arguments, digits + spare, certify), digits, spare)
        if nearer == farther:
            break
    return farther


def decided_text(ball: arb, digits: int, spare: int) -> str | None:
    """The text to which every number in a ball rounds, if they agree within `spare` further digits."""
    if not ball.is_finite() or not (ball.is_zero() or ball.rel_accuracy_bits() > 3 * digits):
        return None
    nearer, farther = _roundings(ball, digits, spare)
    return farther if nearer == farther else None


def ball_text(ball: arb, digits: int) -> str:
    """A ball as mpmath lays numbers out. If it holds a tie it gets a digit more, and if it is wide, fewer."""
    from mpmath import mpf, nstr

    from ._numeric.balls import to_mpf
    from ._precision import working_digits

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


def _ball(name: str, arguments: tuple[Any, ...], digits: int, certify: bool) -> arb:
    if certify:
        from .certified._dispatch import enclose

        return enclose(name, arguments, digits)
    from ._numeric.balls import to_ball, widened
    from .precise._driver import unchecked

    value = unchecked(name, arguments, digits)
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
        raise DomainError("the value is too near 0 to print: its exponent has more than 300 digits")
    with flint_digits(digits + spare + 10 + exponent_bits // 3):
        exponent = int(ball.abs_lower().log_base(10).lower().floor().unique_fmpz())
        scaled = abs(ball) * arb(10) ** (digits - 1 - exponent) + 0.5
        nearer, farther = (str(end.floor().unique_fmpz()) for end in (scaled.lower(), scaled.upper()))
    sign = "-" if ball < 0 else ""
    return sign + _laid_out(nearer, exponent, digits), sign + _laid_out(farther, exponent, digits)


def _laid_out(figures: str, exponent: int, digits: int) -> str:
    # Rounding up may have carried into a new figure.
    figures, exponent = figures[:digits], exponent + len(figures) - digits
    if -5 < exponent < 0:
        return "0." + "0" * (-exponent - 1) + figures
    point, suffix = (exponent + 1, "") if 0 <= exponent < digits else (1, f"e{exponent}")
    return f"{figures[:point]}.{figures[point:]}".removesuffix(".") + suffix
