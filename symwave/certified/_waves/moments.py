"""Raw moments of the rank-th highest crest: a Gauss rule over the bulk, and bounds for both tails.

Many n can share a rule, with the law of a crest computed once at each node.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial

from flint import arb, arb_mat, arb_series

from ..._errors import PrecisionError
from ..._precision import flint_digits, series_coefficients
from .._calculus.balls import within
from .._calculus.quadrature import Box, Rule, gauss_rule
from .ranked_law import RankedLaw, is_symmetric, logarithm, shared_pdf_bound

# Bounds an integral from a height outward: to the left (side -1) or to the right (side 1).
Tail = Callable[[arb, int], arb]

_MAX_STRIDES = 5000
# Beyond these, the nodes that only some laws need cost more than a rule of their own.
_WIDEST_RATIO, _MOST_LAWS = 10**6, 128


@contextmanager
def integration_digits(digits: int, eps: Fraction) -> Iterator[None]:
    """Work at a precision that is enough for integrals to `digits` digits."""
    # Near x = 0 the cdf cancels down to eps^2. If that is below the tolerance, no node gets there.
    lost = 2 * math.ceil(math.log10(eps.denominator) - math.log10(eps.numerator)) if eps else 0
    # Rounded up, so that similar calls share their Gauss nodes.
    with flint_digits((digits + min(lost, digits + 10) + 19) // 8 * 8):
        yield


def bulk(law: RankedLaw) -> tuple[arb, arb]:
    """A rough centre and standard deviation, from q = rank / (n + 1). No proof rests on them."""
    target = law.rank / (law.n + 1)
    spread = (target * (law.below + 1)).sqrt() / (law.n + 1)
    x = (-2 * target.log()).sqrt().mid()
    # log q is concave and x starts to the right of the root, so Newton's steps never overshoot.
    for _ in range(50):
        point = law.crest.at(x)
        if abs(point.sf - target) < spread / 8:
            break
        x = (x + (point.sf / target).log() * point.sf / point.pdf).mid()
    return x, (spread / point.pdf).mid()


def cancelled_digits(law: RankedLaw) -> int:
    """What a variance loses, as raw moments cancel down to the square of the width."""
    centre, width = bulk(law)
    return 1 + int(2 * float((abs(centre) / width + 1).log_base(10)))


def tail_bound(law: RankedLaw, powers: Sequence[int], x: arb, side: int) -> arb:
    """A bound for the integral of |t|^r g(t) from x outward, for each r in `powers`; or NaN."""
    point = law.crest.at(x)
    # g is log-concave, so at a distance s beyond x it is at most g(x) exp(-rate s).
    rate = (-side * law.log_slope(point)).lower()
    if not rate > 0:
        return arb.nan()
    total = arb(0)
    for r in powers:
        if r >= 0:
            # (|x| + s)^r <= (|x| + 2r/rate)^r exp(rate s / 2).
            total += (abs(x) + 2 * r / rate) ** r * 2 / rate
        elif side > 0:
            total += x**r / rate
        else:
            # Here eps = 0, where log g is also concave in log t: g(t) <= g(x) (t/x)^(rate x).
            degree = rate * x + r + 1
            total += x ** (r + 1) / degree if degree > 0 else arb.nan()
    return total * law.pdf(point)


def march(law: RankedLaw, tail: Tail, side: int, tolerance: arb, floor: arb | None = None) -> list[arb]:
    """Breaks from the centre outward, until the tail is negligible or a break is below `floor`."""
    x, stride = bulk(law)
    breaks = [x]
    for _ in range(_MAX_STRIDES):
        if floor is not None and x < floor:
            return breaks
        stride *= 2
        if side < 0:
            # The law has detail on the scale of eps around 0, so approach 0 geometrically.
            stride = stride.min(law.crest.eps.max(abs(x) * 0.625))
        inner, x = x, (x + side * stride).mid()
        if tail(x, side) < tolerance:
            # The left tail can fall doubly exponentially, and then an overshoot is costly.
            for _ in range(5 if side < 0 else 2):
                middle = ((inner + x) / 2).mid()
                inner, x = (inner, middle) if tail(middle, side) < tolerance else (middle, x)
            return [*breaks, x]
        breaks.append(x)
    raise PrecisionError("the tail of an integral could not be bounded")


def raw_moments(law: RankedLaw, powers: Sequence[int], digits: int) -> list[arb]:
    """E[X^r] for each r in `powers`, to about `digits` digits unless the two signs of X cancel."""
    return moments_of_each([law], powers, digits)[0]


def moments_of_each(laws: Sequence[RankedLaw], powers: Sequence[int], digits: int) -> list[list[arb]]:
    """`raw_moments` of laws that differ only in a rising n. One rule and its error bound serve all."""
    first, last = laws[0], laws[-1]
    sizes = [abs(centre) + width for centre, width in map(bulk, laws[:: max(1, len(laws) - 1)])]
    tolerance = arb(10) ** -(digits + 2) * min((size**r).mid() for size in sizes for r in powers)

    def bound(box: Box) -> arb:
        # Negative powers come only with eps = 0, where the density's bound demands box.left > 0.
        return shared_pdf_bound(laws, box) * sum((box.reach if r >= 0 else box.left) ** r for r in powers)

    floor = (2 / (last.n + 7)).sqrt() if last.crest.is_rayleigh else None
    left = march(first, partial(tail_bound, first, powers), -1, tolerance, floor)[::-1]
    right = march(last, partial(tail_bound, last, powers), 1, tolerance)
    breaks = left + right if left[-1] < right[0] else left[:-1] + right
    rule = gauss_rule(bound, breaks, tolerance)
    results = []
    for law, sums in zip(laws, _sums(laws, powers, rule), strict=True):
        if floor is not None and breaks[0] < floor:
            heads = [_rayleigh_head(law, r, breaks[0], tolerance) for r in powers]
        else:
            heads = [within(tail_bound(law, powers, breaks[0], -1))] * len(powers)
        error = within(rule.error + tail_bound(law, powers, breaks[-1], 1))
        results.append([head + law.factor * total + error for head, total in zip(heads, sums, strict=True)])
    return results


def _sums(laws: Sequence[RankedLaw], powers: Sequence[int], rule: Rule) -> list[list[arb]]:
    """The rule's sum of x^r g / factor for each law and power, as a matrix product for each panel."""
    crest, rank = laws[0].crest, laws[0].rank
    totals = arb_mat(len(laws), len(powers))
    for panel in rule.panels:
        weights, rows = [], []
        for x, weight in Rule([panel], rule.error).points():
            point = crest.at(x)
            mass, log_cdf = weight * point.sf ** (rank - 1) * point.pdf, logarithm(point.cdf, point.sf)
            weights.append([mass * x**r for r in powers])
            if log_cdf.is_finite():
                rows.append([(law.below * log_cdf).exp() for law in laws])
            else:
                rows.append([law.cdf_power(point) for law in laws])
        totals += arb_mat(rows).transpose() * arb_mat(weights)
    return totals.tolist()


def _rayleigh_head(law: RankedLaw, r: int, x: arb, tolerance: arb) -> arb:
    """The integral of t^r g(t) from 0 to x at eps = 0, where 0 is a branch point; x^2 <= 2 / (n + 7).

    With s = t^2/2 it is that of factor 2^(r/2) s^(r/2 + n - rank) h(s), where
    h = exp(-rank s) ((1 - exp(-s)) / s)^(n - rank). On |s| <= 4 x^2 <= 1, h is analytic and at most
    exp(n |s|) <= exp(8) in size. So in v = s / (x^2/2) its coefficients are at most exp(8) 8^-j.
    """
    end = x * x / 2
    degree = law.below + 1 + arb(r) / 2  # at least 1/2, by the catalog's constraint on r
    scale = law.factor * x**r * end ** (law.below + 1)
    size = scale * arb(8).exp() * 8 / (7 * degree)
    count = 2 + int(float((size / tolerance).max(1).log() / arb(8).log()))
    ratio = [arb(1)]
    for j in range(1, count):
        ratio.append(ratio[-1] * -end / (j + 1))
    h = series_coefficients(
        lambda: (arb_series(ratio).log() * law.below - arb_series([0, law.rank * end])).exp(), count
    )
    total = sum(coefficient / (degree + j) for j, coefficient in enumerate(h))
    return scale * total + within(size / arb(8) ** count)


def shared_moments(
    orders: Mapping[Fraction, Collection[int]], eps: Fraction, rank: int, digits: int
) -> Iterator[tuple[Fraction, dict[int, arb], arb]]:
    """Each n, balls around its raw moments by order, and one around its variance if it has orders 1 and 2.

    They have about `digits` digits, but may be wider, or NaN.
    """
    groups: dict[tuple[int, ...], list[list[Fraction]]] = {}
    for n in sorted(orders):
        runs = groups.setdefault(tuple(sorted(orders[n])), [])
        if not runs or len(runs[-1]) == _MOST_LAWS or n > runs[-1][0] * _WIDEST_RATIO:
            runs.append([])
        runs[-1].append(n)
    for powers, runs in groups.items():
        for counts in runs:
            yield from _enclosed(counts, eps, rank, powers, digits)


def _enclosed(
    counts: list[Fraction], eps: Fraction, rank: int, powers: tuple[int, ...], digits: int
) -> list[tuple[Fraction, dict[int, arb], arb]]:
    with flint_digits(digits + 10):
        digits += cancelled_digits(RankedLaw(counts[-1], eps, rank))
    results = []
    with integration_digits(digits, eps):
        laws = [RankedLaw(n, eps, rank) for n in counts]
        for n, moments in zip(counts, moments_of_each(laws, powers, digits), strict=True):
            raw = dict(zip(powers, moments, strict=True))
            if is_symmetric(n, eps, rank):
                raw |= {r: arb(0) for r in powers if r % 2}
            results.append((n, raw, raw[2] - raw[1] * raw[1] if 1 in raw and 2 in raw else arb.nan()))
    return results
