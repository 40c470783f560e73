"""Numbers as the text that a table holds. Exponents may be too long for `decimal`, so these use integers."""

import re
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context
from fractions import Fraction
from typing import NamedTuple

INFINITIES = ("inf", "-inf")
_LONGEST_BITS = 8400  # Python refuses to print much longer integers
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]{1,400}))?")


class Numeral(NamedTuple):
    """The number sign d.ddd times 10^exponent. Its figures neither start nor end with 0, and 0 has none."""

    sign: str
    figures: str
    exponent: int

    @classmethod
    def read(cls, text: str) -> "Numeral | None":
        match = _DECIMAL.fullmatch(text)
        if match is None:
            return None
        sign, whole, places, exponent = match.groups()
        figures = (whole + places).lstrip("0")
        if not figures:
            return cls("", "", 0)
        return cls(sign.strip("+"), figures.rstrip("0"), int(exponent or 0) + len(figures) - len(places) - 1)

    def to_digits(self, digits: int) -> str:
        """As `symwave eval` prints a value of so many significant digits."""
        return self._text(self.figures.ljust(digits, "0"), -5 < self.exponent < digits)

    def shortest(self) -> str:
        return self._text(self.figures, -7 < self.exponent < max(21, len(self.figures) + 3))

    def _text(self, figures: str, positional: bool) -> str:
        if not self.figures:
            return "0"
        point = max(self.exponent, 0) + 1 if positional else 1
        if positional:
            figures = ("0" * -self.exponent + figures).ljust(point, "0")
        mantissa = f"{self.sign}{figures[:point]}.{figures[point:]}".removesuffix(".")
        return mantissa if positional else f"{mantissa}e{self.exponent}"


def exact_text(value: Fraction) -> str:
    """A decimal if a short enough one is exact, else a fraction."""
    top, bottom = value.as_integer_ratio()
    places = bottom.bit_length()
    scale, rest = divmod(10**places, bottom)
    scaled = abs(top) * scale
    while not rest and scaled.bit_length() > _LONGEST_BITS and scaled % 10 == 0:
        scaled, places = scaled // 10, places - 1
    if rest or scaled.bit_length() > _LONGEST_BITS:
        return str(value)
    figures = str(scaled)
    return Numeral("-" * (top < 0), figures.rstrip("0"), len(figures) - places - 1).shortest()


def rounded_text(value: Fraction, digits: int) -> str:
    """To so many significant digits, with a tie rounded away from 0."""
    rounding = Context(digits, ROUND_HALF_UP, MIN_EMIN, MAX_EMAX, traps=[])
    decimal = rounding.divide(value.numerator, value.denominator)
    figures = "".join(map(str, decimal.as_tuple().digits)).rstrip("0")
    return Numeral("-" * (value < 0), figures, decimal.adjusted()).to_digits(digits)
