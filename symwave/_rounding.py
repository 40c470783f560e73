"""Values as decimal text in which every digit is the correctly rounded one."""

from typing import Any

import mpmath
from mpmath import mpf

from ._errors import DomainError
from ._precision import working_digits

_SPARE_DIGITS = (4, 30, 120)
_LONGEST_EXPONENT = 1000  # bits


def correctly_rounded(name: str, arguments: tuple[Any, ...], digits: int, *, certify: bool = False) -> str:
    """A quantity at exact arguments. A tie, to 120 further digits, is rounded away from 0."""
    for spare in _SPARE_DIGITS:
        with working_digits(digits + spare + 10):
            nearer, farther = sorted(_bounds(name, arguments, digits + spare, certify), key=abs)
            text = _decimal(farther, digits)
            if text == _decimal(nearer, digits):
                break
    return text


def _bounds(name: str, arguments: tuple[Any, ...], digits: int, certify: bool) -> list[mpf]:
    if certify:
        from ._numeric.balls import to_mpf
        from .certified._dispatch import enclose

        ball = enclose(name, arguments, digits)
        return [to_mpf(ball.lower()), to_mpf(ball.upper())]
    from .precise._driver import unchecked

    value = unchecked(name, arguments, digits)
    return [value * (1 + sign * mpf(10) ** -digits) for sign in (-1, 1)]


def _decimal(value: mpf, digits: int) -> str:
    if not mpmath.isnormal(value):
        return str(float(value)).removesuffix(".0")
    if mpmath.mag(value).bit_length() > _LONGEST_EXPONENT:
        raise DomainError("the value is too near 0 to print: its exponent has more than 300 digits")
    # nstr rounds from three more digits that it has cut off, which is exact.
    text = mpmath.nstr(value, digits, strip_zeros=False, min_fixed=-5, max_fixed=digits)
    return text.replace(".e", "e").replace("e+", "e").removesuffix(".")
