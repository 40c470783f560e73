"""Moments of the rank-th highest for many n, with the law of a crest computed once at each node."""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction

from flint import arb

from ..._precision import flint_digits
from .moments import cancelled_digits, integration_digits, moments_of_each
from .ranked_law import RankedLaw, is_symmetric

# Beyond these, the nodes that only some laws need cost more than a rule of their own.
_WIDEST_RATIO, _MOST_LAWS = 10**6, 128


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
