"""The law of d = ln(G / a), for a gamma variable G of whole shape a."""

from flint import arb, arb_poly
from mpmath import mp


class LogGamma:
    """Use it at the precision at which it was made. Arb's own incomplete gamma cancels for a large shape."""

    def __init__(self, a: int) -> None:
        self._a = a
        self._at_zero = a * arb(a).log() - arb(a).lgamma()
        # Each tail is the density times a sum of positive Poisson terms, in powers of a / G or of G / a.
        upper, lower, small = [arb(1) / a], [arb(1) / a], arb(2) ** -(mp.prec + 16)
        while upper[-1] > small:
            upper.append(upper[-1] * (a - len(upper)) / a)
        while lower[-1] > small:
            lower.append(lower[-1] * a / (a + len(lower)))
        self._upper, self._lower = arb_poly([0, *upper]), arb_poly(lower)

    def at(self, d: arb) -> tuple[arb, arb]:
        """G / a and the density."""
        ratio = d.exp()
        return ratio, (self._at_zero + self._a * (d - ratio)).exp()

    def tail(self, ratio: arb, density: arb, upper: bool) -> arb:
        """The probability above that point, or below it."""
        is_high = ratio > 1
        outer = density * (self._upper(1 / ratio) if is_high else self._lower(ratio))
        return outer if is_high == upper else 1 - outer
