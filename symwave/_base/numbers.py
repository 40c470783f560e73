"""Reading the numbers that users pass as exact fractions."""

import numbers
from decimal import Context, Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from .._errors import DomainError

# int, str, Fraction, Decimal, mpmath.mpf or float. mpmath has no type information to name it by.
Number = Any

MAX_NUMBER_DIGITS = 2500
_MAX_BITS = int(MAX_NUMBER_DIGITS * 3.33)


def exact_number(value: Number, name: str) -> Fraction:
    """`value` as a fraction. A float counts as the decimal that it prints as: 0.3 is 3/10."""
    if isinstance(value, bool):
        raise DomainError(f"{name} must be a number, not {value}")
    if isinstance(value, numbers.Rational):
        result = Fraction(int(value.numerator), int(value.denominator))
    elif (why := _why_inexact(value)) is not None:
        raise DomainError(f"{name} must be an exact number, but {why}")
    elif hasattr(value, "_mpi_"):
        result = _from_binary(value._mpi_[0], value, name)
    elif hasattr(value, "_mpf_"):
        result = _from_binary(value._mpf_, value, name)
    elif isinstance(value, str | Decimal | numbers.Real):
        result = _from_text(str(value), name)
    else:
        raise DomainError(f"{name} must be a real number, not a {type(value).__name__}")
    if max(result.numerator.bit_length(), result.denominator.bit_length()) > _MAX_BITS:
        raise _too_long(name)
    return result


def short_text(value: Fraction | int) -> str:
    """A number as a message should show it."""
    decimal = Context(prec=25).divide(Decimal(value.numerator), Decimal(value.denominator))
    decimal = decimal.normalize(Context(prec=25))
    text = f"{decimal:f}" if -6 <= decimal.adjusted() <= 7 else f"{decimal:e}".replace("e+", "e")
    return text if decimal == value else f"about {text}"


def is_lazy_constant(value: Any) -> bool:
    """Whether it is one like `mpmath.pi`, which has as many digits as mpmath happens to work to."""
    return isinstance(value, getattr(getattr(value, "context", None), "constant", ()))


def _why_inexact(value: Any) -> str | None:
    """What a ball, an interval or a constant would lose as a fraction, and what to pass instead."""
    if hasattr(value, "rad") and hasattr(value, "_mpf_") and not value.is_exact():
        return f"the ball {value.str(10)} has a radius; pass its .mid() if the midpoint is meant"
    if hasattr(value, "_mpi_") and value._mpi_[0] != value._mpi_[1]:
        return "it is an interval; pass its .mid if the midpoint is meant"
    is_sympy_constant = getattr(value, "is_number", False) is True and not value.is_Number and value.is_real
    if is_lazy_constant(value) or is_sympy_constant:
        return (
            f"{str(getattr(value, 'name', value))[:40]} has no last digit; pass as many digits as you need, "
            "or give a sympy constant to symwave.symbolic and call evalf"
        )
    return None


def _from_binary(parts: tuple[Any, ...], value: Any, name: str) -> Fraction:
    negative, mantissa, exponent, _ = parts
    if not mantissa and exponent:
        raise DomainError(f"{name} must be finite, not {value}")
    if abs(exponent) > _MAX_BITS:
        raise _too_long(name)
    return (-1) ** negative * int(mantissa) * Fraction(2) ** int(exponent)


def _from_text(text: str, name: str) -> Fraction:
    if len(text) > 2 * MAX_NUMBER_DIGITS:
        raise _too_long(name)
    top, slash, bottom = text.replace("\N{MINUS SIGN}", "-").partition("/")
    try:
        parts = [Decimal(top), Decimal(bottom if slash else 1)]
    except InvalidOperation:
        raise DomainError(f"{name} must be a number such as 0.5, 1e6 or 1/3, not {text[:40]!r}") from None
    if not all(part.is_finite() for part in parts) or not parts[1]:
        raise DomainError(f"{name} must be finite, not {text[:40]}")
    if any(abs(part.adjusted()) > MAX_NUMBER_DIGITS for part in parts):
        raise _too_long(name)
    return Fraction(parts[0]) / Fraction(parts[1])


def _too_long(name: str) -> DomainError:
    return DomainError(
        f"{name} is too long: a number may take at most {MAX_NUMBER_DIGITS} digits to write out"
    )
