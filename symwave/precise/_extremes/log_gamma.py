"""The law of d = ln(G / a), for a gamma variable G of whole shape a."""

from bisect import bisect
from collections.abc import Callable
from math import log

from flint import arb, arb_poly
from mpmath import mp

from ..._numeric.balls import widened
from ..._precision import working_digits

_TERMS_IN_STEPS_OF = 8


class LogGamma:
    """Use it at the precision at which it was made. Arb's own incomplete gamma cancels for a large shape."""

    def __init__(self, a: int) -> None:
        self._a = a
        self._at_zero = a * arb(a).log() - arb(a).lgamma()
        # Each tail is the density times a sum of positive Poisson terms, in powers of a / G or of G / a.
        self._upper = _Series(lambda j: arb(a - j) / a)
        self._lower = _Series(lambda j: arb(a) / (a + j))
        # With many digits and a small shape, the finite sum is quicker even at half as many digits again.
        self._spare = mp.dps // 2 if mp.dps > 100 + 4 * a else 0
        self._least = arb(10) ** -self._spare * a
        with working_digits(mp.dps + self._spare):
            self._poisson = arb_poly([1 / arb.fac_ui(j) for j in range(a if self._spare else 0)])

    def at(self, d: arb) -> tuple[arb, arb]:
        """G / a and the density."""
        ratio = d.exp()
        return ratio, (self._at_zero + self._a * (d - ratio)).exp()

    def tail(self, ratio: arb, density: arb, upper: bool) -> arb:
        """The probability above that point, or below it."""
        is_high = ratio > 1
        if self._spare and not (is_high or upper) and density > self._least:
            with working_digits(mp.dps + self._spare):
                x = self._a * ratio.mid()
                below = 1 - self._poisson(x) * (-x).exp()
            return widened(below, 2 * density * ratio.rad() / ratio)
        outer = density / self._a * (self._upper(1 / ratio) / ratio if is_high else self._lower(ratio))
        return outer if is_high == upper else 1 - outer


class _Series:
    """A power series on [0, 1] that starts with 1, given the ratios of its falling coefficients."""

    def __init__(self, ratio: Callable[[int], arb]) -> None:
        self._depth = (mp.prec + 16) * log(2)
        self._coefficients, self._depths = [arb(1)], [0.0]
        while self._depths[-1] < self._depth and (factor := ratio(len(self._depths))) > 0:
            self._coefficients.append(self._coefficients[-1] * factor)
            self._depths.append(self._depths[-1] - log(float(factor)))
        self._truncated: dict[int, arb_poly] = {}

    def __call__(self, x: arb) -> arb:
        """Most nodes of an integral lie far out, where few of the terms count."""
        fall = -log(max(float(abs(x).upper()), 1e-300))
        count = bisect(range(len(self._depths)), self._depth, key=lambda j: self._depths[j] + j * fall) + 1
        count += -count % _TERMS_IN_STEPS_OF
        if count not in self._truncated:
            self._truncated[count] = arb_poly(self._coefficients[:count])
        return self._truncated[count](x)
