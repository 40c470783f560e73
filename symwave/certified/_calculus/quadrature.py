"""Gauss-Legendre rules with a proved error.

If a function is analytic and at most M in size on the Bernstein ellipse rho of [-1, 1], its Chebyshev
coefficients are at most 2 M rho^-k. The N-point rule (N >= 2) is exact for odd k and for k < 2N, and
errs by at most 32/15 on any other T_k. So it errs by at most (64/15) M rho^(-2N) / (1 - rho^-2).
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from flint import acb, arb, ctx

from ..._errors import PrecisionError
from ..._precision import cache_of_balls
from .balls import within

_ELLIPSES = (2, 3, 5, 9, 24, 128, 2048)
_MAX_PANELS = 20_000
# Nodes times bits: some 350,000 nodes, or several minutes, at 1,000 digits.
_MAX_WORK = 12 * 10**8


class Box(NamedTuple):
    """The complex numbers x + iy with left <= x <= right and |y| <= height."""

    left: arb
    right: arb
    height: arb

    @property
    def reach(self) -> arb:
        """A bound for |z|."""
        side = self.left.abs_upper().max(self.right.abs_upper())
        return (side * side + self.height * self.height).sqrt()


# Bounds the size of an integrand on a box. It must not be finite unless the integrand is analytic there.
Bound = Callable[[Box], arb]


class Rule(NamedTuple):
    """Panels (middle, half width, number of nodes), and the most that the rule can be off."""

    panels: list[tuple[arb, arb, int]]
    error: arb

    def points(self) -> Iterator[tuple[arb, arb]]:
        """Pairs of node and weight, from left to right."""
        for middle, half, count in self.panels:
            for x, weight in legendre(count, ctx.prec):
                yield middle + half * x, half * weight


def integral(integrand: Callable[[Any], Any], breaks: Sequence[arb], tolerance: arb) -> arb:
    """The integral from the first to the last of the rising `breaks`. Each panel may err by `tolerance`.

    `integrand` takes a real or a complex ball, and must not be finite on one where it is not analytic.
    Arb's own integrator is of no use here: it loses an exception in its callback, such as Ctrl-C, and then
    returns a narrow ball that is wrong.
    """

    def bound(box: Box) -> arb:
        return integrand(acb(box.left.union(box.right), arb(0, box.height))).abs_upper()

    rule = gauss_rule(bound, breaks, tolerance)
    return sum((weight * integrand(x) for x, weight in rule.points()), within(rule.error))


def gauss_rule(bound: Bound, breaks: Sequence[arb], tolerance: arb) -> Rule:
    """A rule from the first to the last of the rising `breaks`, for any integrand that obeys `bound`.

    Each panel adds about `tolerance` to the error, or less.
    """
    most_nodes = 16 + ctx.prec // 3
    panels: list[tuple[arb, arb, int]] = []
    error, work = arb(0), 0
    pending = list(pairwise(breaks))[::-1]
    for _ in range(_MAX_PANELS):
        if not pending:
            return Rule(panels, error)
        left, right = pending.pop()
        middle, half = (left + right) / 2, (right - left) / 2
        plan = _fewest_nodes(bound, middle, abs(half), tolerance)
        if plan is None or plan[0] > most_nodes:
            pending += [(middle.mid(), right), (left, middle.mid())]
            continue
        work += plan[0] * ctx.prec
        if work > _MAX_WORK:
            break
        panels.append((middle, half, plan[0]))
        error += plan[1]
    raise PrecisionError("an integral needs more work than is allowed: ask for fewer digits")


def _fewest_nodes(bound: Bound, middle: arb, half: arb, tolerance: arb) -> tuple[int, arb] | None:
    """The number of nodes for a panel and their error, from the best ellipse. None if no ellipse will do."""
    best = None
    for rho in _ELLIPSES:
        width, height = half * (rho * rho + 1) / (2 * rho), half * (rho * rho - 1) / (2 * rho)
        size = bound(Box((middle - width).lower(), (middle + width).upper(), height.upper()))
        if not size.is_finite():
            break
        scale = (64 * rho * rho * half * size / (15 * (rho * rho - 1))).abs_upper()
        needed = float((scale / tolerance).max(1).log() / (2 * arb(rho).log()))
        if not needed < (best[0] if best else 1e9):
            break
        best = needed, rho, scale
        if needed < 2:
            break
    if best is None:
        return None
    needed, rho, scale = best
    count = max(2, int(needed) + 1)
    # Few distinct counts, so that their nodes are computed once.
    count += -count % (1 << max(0, count.bit_length() - 3))
    return count, scale / arb(rho) ** (2 * count)


@cache_of_balls(256)
def legendre(count: int, precision: int) -> list[tuple[arb, arb]]:
    """Nodes and weights on [-1, 1], rising. `precision` is the working one, and keys the cache."""
    upper = [arb.legendre_p_root(count, k, weight=True) for k in range((count + 1) // 2)]
    return [(-x, w) for x, w in upper[: count // 2]] + upper[::-1]
