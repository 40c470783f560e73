"""Moments of the rank-th highest of n crests, for many n at once, by the trapezoidal rule.

The law of a crest is computed once at each node. Each n adds a power of the cdf, as a row of a matrix.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, pairwise
from math import ceil, log, log2, log10
from operator import mul

from flint import arb, arb_mat

from .._precision import flint_digits
from . import generated
from .crest_nodes import CrestNodes, Node
from .kernel import LN10, coarse_step, exact, within
from .survey import Survey

# Counts share their nodes while they are within this ratio, and this many.
_WIDEST_BAND, _MOST_COUNTS = 2**17, 256
_BLOCK = 48  # nodes in one matrix product


# n, its raw moments by order, and its variance, which is NaN unless orders 1 and 2 are among them.
Moments = tuple[Fraction, dict[int, arb], arb]


def is_symmetric(n: Fraction, eps: Fraction, rank: int) -> bool:
    """Whether this is the middle one of an odd number of normal variables."""
    return eps == 1 and n == 2 * rank - 1


def moments(
    orders: Mapping[Fraction, Collection[int]], eps: Fraction, rank: int, digits: int, spare: int
) -> Iterator[Moments]:
    """The wanted orders for each n, to about digits + spare digits unless the two signs of x cancel."""
    counts = sorted(orders)
    while counts:
        band = [n for n in counts[:_MOST_COUNTS] if n <= counts[0] * _WIDEST_BAND]
        del counts[: len(band)]
        yield from _band({n: sorted({0, *orders[n]}) for n in band}, eps, rank, digits + spare, spare)


def _band(orders: dict[Fraction, list[int]], eps: Fraction, rank: int, aim: int, spare: int) -> list[Moments]:
    most, every_order = max(orders), sorted(set(chain(*orders.values())))
    level, highest = log(most / rank), max(every_order[-1], 1)
    # The variance is what is left of the mean square.
    kept = aim + 2 + ceil(log10(rank * (2 + 2 * level) ** 2))
    # Far out on the left the cdf is good to so many decimal places only, and there x^r is large.
    places = kept + ceil(highest / 2 * log10(10 + 13 * kept / highest))
    # Near eps = 1 the tail of a crest is normal, and so a little steeper than in the model of the step.
    # That is allowed for in stages, so that most values of eps share their axis.
    steepness = 1 + round(32 * (float(eps) ** 24 / 9 + log(rank) / 80)) / 32
    step = coarse_step(rank + (1 + highest) / 2, aim * LN10, spare) / (2 * steepness)
    # Powers of the cdf magnify its rounding error. Rounded up, so that similar calls share the normal cdf.
    with flint_digits((places + 13) // 8 * 8):
        nodes = CrestNodes(eps, rank, step, ceil(level) + 2, ceil(places * log2(10) + log2(most)))
        survey, powers = Survey(nodes, step, float(eps), kept * LN10), _Powers(list(orders))
        reaches = [survey.reach(n, rank, own) for n, own in orders.items()]
        spans = [reach.span for reach in reaches]
        even, odd = (_sums(nodes, powers, spans, every_order, parity) for parity in (0, 1))
        rules = (even + odd) * arb(step), even * arb(2 * step)
        results = []
        for i, (n, reach) in enumerate(zip(orders, reaches, strict=True)):
            fine, coarse = (
                {r: rule[i, every_order.index(r)] + rest for r, rest in reach.rests.items()} for rule in rules
            )
            results.append(_confirmed(fine, coarse, n, eps, rank))
        return results


def _confirmed(
    fine: dict[int, arb], coarse: dict[int, arb], n: Fraction, eps: Fraction, rank: int
) -> Moments:
    """The finer rule's results, widened by how far the coarser is off, and by how far the mass is from 1."""
    symmetric = is_symmetric(n, eps, rank)
    lost = abs(generated.rank_factor(rank, exact(n)) * fine[0] - 1) + abs(coarse[0] / fine[0] - 1)

    def widened(value: arb, other: arb) -> arb:
        return value + within(abs(value - other.mid()) + lost * abs(value))

    rules = [{r: total / rule[0] for r, total in rule.items()} for rule in (fine, coarse)]
    raw = {r: arb(0) if symmetric and r % 2 else widened(*(rule[r] for rule in rules)) for r in fine}
    if not (1 in raw and 2 in raw):
        return n, raw, arb.nan()
    return n, raw, widened(*(rule[2] - rule[1] * rule[1] for rule in rules))


def _sums(
    nodes: CrestNodes, powers: "_Powers", spans: list[range], orders: list[int], parity: int
) -> arb_mat:
    """The sums over the even nodes or the odd ones, with a row for each count and a column for each order."""
    totals, nothing = arb_mat(len(spans), len(orders)), [0] * len(orders)
    first, stop = min(span.start for span in spans), max(span.stop for span in spans)
    for start in range(first + (first - parity) % 2, stop, 2 * _BLOCK):
        end = min(start + 2 * _BLOCK, stop)
        if wanted := [i for i, span in enumerate(spans) if span.start < end and start < span.stop]:
            block = list(map(nodes.at, range(start, end, 2)))
            product = arb_mat(powers.of(block, wanted)) * arb_mat(_weights(block, orders)).transpose()
            sums = dict(zip(wanted, product.tolist(), strict=True))
            totals += arb_mat([sums.get(i, nothing) for i in range(len(spans))])
    return totals


def _weights(block: list[Node], orders: list[int]) -> list[list[arb]]:
    heights = [node.x for node in block]
    rows = {0: [node.weight for node in block]}
    for r in filter(None, orders):
        factors = (rows[r - 1], heights) if r - 1 in rows else (rows[0], [x**r for x in heights])
        rows[r] = list(map(mul, *factors))
    return [rows[r] for r in orders]


class _Powers:
    """cdf^n for rising n. Where n is the one before plus another, as in most grids, that is one product."""

    def __init__(self, counts: Sequence[Fraction]) -> None:
        gaps = Counter(b - a for a, b in pairwise(counts))
        exponents = [*counts, *(gap for gap, times in gaps.items() if times > 2 and gap not in counts)]
        places = {exponent: i for i, exponent in enumerate(exponents)}
        self._exponents = [arb(exact(exponent)) for exponent in exponents]
        self._is_small = [exponent.denominator == 1 and exponent < 64 for exponent in exponents]
        # A long step is taken afresh, lest rounding errors pile up.
        self._partners = {
            i: places[b - a] for i, (a, b) in enumerate(pairwise(counts), 1) if b - a in places and b <= 2 * a
        }

    def of(self, block: list[Node], wanted: list[int]) -> list[list[arb]]:
        rows: dict[int, list[arb]] = {}
        logs: list[arb] = []

        def row(i: int) -> list[arb]:
            if i in rows:
                return rows[i]
            exponent = self._exponents[i]
            if i in self._partners and i - 1 in rows:
                rows[i] = list(map(mul, rows[i - 1], row(self._partners[i])))
            elif self._is_small[i]:
                rows[i] = [node.below**exponent for node in block]
            else:
                logs[:] = logs or map(Node.log_below, block)
                rows[i] = [(exponent * value).exp() for value in logs]
            return rows[i]

        return [row(i) for i in wanted]
