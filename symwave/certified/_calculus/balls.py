"""Small tools for Arb balls."""

from fractions import Fraction

from flint import arb, ctx, fmpq


def ball(value: Fraction | int) -> arb:
    """An exact number, enclosed at the working precision."""
    return arb(fmpq(value.numerator, value.denominator))


def within(size: arb) -> arb:
    """The ball of all numbers that are at most `size` in absolute value."""
    return arb(0, size.abs_upper()) if size.is_finite() else arb.nan()


def erfc(x: arb) -> arb:
    """erfc(x). Beyond about 1e9 Arb gives only an upper bound, at any precision."""
    if not x > 2**20:
        return x.erfc()
    # For real x the asymptotic series errs by less than the first term that is left out.
    ratio, negligible = -1 / (2 * x * x), arb((1, -ctx.prec))
    total, term = arb(0), arb(1)
    for j in range(1, ctx.prec, 2):
        if abs(term) < negligible:
            break
        total += term
        term *= j * ratio
    return (total + within(term)) * (-x * x).exp() / (x * arb.const_sqrt_pi())


def expm1(x: arb) -> arb:
    """exp(x) - 1. Arb loses every digit of a ball whose exponent outgrows a machine word."""
    # Below 1 the rest of the series is less than x^2.
    return x + within(x * x) if abs(x) < arb((1, -ctx.prec)) else x.expm1()


def normal_sf(x: arb) -> arb:
    """The probability that a standard normal variable exceeds x."""
    return erfc(x / arb(2).sqrt()) / 2
