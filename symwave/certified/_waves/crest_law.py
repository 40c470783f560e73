"""The law of X = eps Z + a R, with Z standard normal, R Rayleigh and a = sqrt(1 - eps^2).

Write f, F and q for its density, cdf and sf, phi and Phi for the normal density and cdf, and
W(x) = a exp(-x^2/2) Phi(a x / eps). The convolution gives

    f = eps phi(x/eps) + x W,    F = Phi(x/eps) - W,    f' = (1 - x^2) W - x eps phi(x/eps).

Z and R have log-concave densities, so f, F and q are log-concave too.
"""

from fractions import Fraction
from typing import NamedTuple

from flint import arb

from .._calculus.balls import ball, erfc
from .._calculus.quadrature import Box


class Point(NamedTuple):
    """F, q, f and f' at one height."""

    cdf: arb
    sf: arb
    pdf: arb
    pdf_slope: arb


class CrestLaw:
    """Rice's law at the working precision. At eps = 0 it serves only x >= 0."""

    def __init__(self, eps: Fraction) -> None:
        self.is_rayleigh = eps == 0
        self.eps = ball(eps)
        self.a = ball(1 - eps * eps).sqrt()
        self._one_minus_a = ball(eps * eps) / (1 + self.a)
        self._pdf_at_zero = self.eps / (2 * arb.pi()).sqrt()
        self._erfc_unit = self.eps * arb(2).sqrt()

    def at(self, x: arb) -> Point:
        """The law at x, with each tail accurate relative to its own size."""
        square = x * x
        exponent = square / -2
        rayleigh = self.a * exponent.exp()
        is_left = x.mid() < 0
        if self.is_rayleigh:
            normal = w = mirrored_cdf = arb(0)
        else:
            u = (-x if is_left else x) / self._erfc_unit
            normal = self._pdf_at_zero * (-u * u).exp()
            w = rayleigh * erfc(self.a * u) / 2
            mirrored_cdf = erfc(u) / 2 - w
        if is_left:
            cdf, sf = mirrored_cdf, 1 - mirrored_cdf
        else:
            # W(x) + W(-x) = a exp(-x^2/2), so q(x) = a exp(-x^2/2) + F(-x).
            w = rayleigh - w
            cdf = self._one_minus_a - self.a * exponent.expm1() - mirrored_cdf
            sf = rayleigh + mirrored_cdf
        return Point(cdf, sf, normal + x * w, (1 - square) * w - x * normal)

    def pdf_bound(self, box: Box) -> arb:
        """A bound for |f| on a box, or NaN if the box touches x <= 0 at eps = 0.

        Smoothing by the normal law gives |f(x + iy)| <= f(x) exp(y^2 / (2 eps^2)), and for x <= 0 that is
        at most eps phi(0) exp((y^2 - x^2) / (2 eps^2)). For x > 0 use f(z) = f(-z) + a z exp(-z^2/2).
        """
        gap = box.left.max(-box.right).max(0)
        exponent = (box.height * box.height - gap * gap) / 2
        rayleigh = arb(0) if box.right < 0 else self.a * box.reach * exponent.exp()
        if self.is_rayleigh:
            return rayleigh if box.left > 0 else arb.nan()
        return rayleigh + self._pdf_at_zero * (exponent / (self.eps * self.eps)).upper().exp()

    def sf_bound(self, box: Box) -> arb:
        """A bound for |q| on a box: go up from the real axis, where q falls."""
        return self.at(box.left).sf + box.height * self.pdf_bound(box)

    def cdf_has_no_zero(self, box: Box) -> bool:
        """Whether F is sure not to vanish on a box, so that its real powers are analytic there.

        First test: F(z) exp(z^2 / (2 eps^2)) is the Laplace transform of a positive measure. Tilted to any
        real x it has variance (log F)'' + 1/eps^2 <= 1/eps^2, so its characteristic function at y is at
        least 1 - y^2 / (2 eps^2) in size. Second test: for |y| <= x, |q| <= a + F(0) < 1 (at eps = 0,
        |q| < 1 as |y| < x).
        """
        return bool(box.height < self._erfc_unit or box.height < box.left)
