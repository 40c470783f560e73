"""Moments of the rank-th highest of n crests, for many n at once, by the trapezoidal rule.

The law of a crest is computed once at each node. Each n adds a power of the cdf, as a row of a matrix.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, pairwise
from math import ceil, inf, log, log2, log10
from operator import mul
from typing import NamedTuple

from flint import arb, arb_mat

from .._errors import PrecisionError
from .._precision import flint_digits
from . import generated
from .crest_nodes import CrestNodes, Node
from .kernel import LN10, coarse_step, exact, within

# Counts share their nodes while they are within this ratio, and this many.
_WIDEST_BAND, _MOST_COUNTS = 2**17, 256
_BLOCK = 64  # nodes in one matrix product; even
_STRIDE = 0.4  # in t, while looking for the ends
_MOST_NODES = 600_000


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
    level = log(most / rank)
    # The variance is what is left of the mean square, and powers of the cdf magnify its rounding error.
    kept = aim + 2 + ceil(log10(rank * (2 + 2 * level) ** 2))
    step = coarse_step(rank + 1 + every_order[-1] / 4, (aim + 2) * LN10, spare) / 2.1
    with flint_digits(kept + 9):
        nodes = CrestNodes(eps, rank, step, ceil(level) + 3, ceil((kept + 3) * log2(10) + log2(most)))
        survey = _Survey(nodes, step, float(eps), kept * LN10)
        reaches = {n: {r: survey.reach(n, rank, r) for r in orders[n]} for n in orders}
        spans = [
            range(min(r.first for r in reach.values()), max(r.last for r in reach.values()) + 1)
            for reach in reaches.values()
        ]
        totals = _sums(nodes, list(orders), spans, every_order)
        results = []
        for (n, reach), sums in zip(reaches.items(), totals, strict=True):
            fine, coarse = (
                {r: sums[2 * every_order.index(r) + half] * width + reach[r].rest for r in reach}
                for half, width in enumerate((step, 2 * step))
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


class _Reach(NamedTuple):
    """The nodes that matter to an integral, and an allowance for all the others."""

    first: int
    last: int
    rest: arb


class _Survey:
    """The logarithms of the integrands in floats, at every few nodes."""

    def __init__(self, nodes: CrestNodes, step: float, eps: float, depth: float) -> None:
        self._nodes, self._step, self._eps, self._depth = nodes, step, eps, depth
        self._stride = ceil(_STRIDE / step)
        self._probes: dict[int, tuple[float, float, float]] = {}

    def reach(self, n: Fraction, rank: int, r: int) -> _Reach:
        count, top, ends = float(n), -inf, []
        start = round(log((n - rank + 1) / rank) / self._step / self._stride) * self._stride
        # x^r dips at 0 and peaks again near -eps sqrt(r). The search must not end between the two.
        least = log(self._eps) + log(r) / 2 if self._eps and r > 0 else -inf
        for stride in (self._stride, -self._stride):
            previous = -inf
            for index in range(start, start + stride * (_MOST_NODES // 2 // self._stride), stride):
                log_weight, log_below, log_x = self._probes.get(index) or self._probe(index)
                log_mass = log_weight + count * log_below
                top = max(top, log_mass + r * log_x)
                term = log_mass + r * max(log_x, least)
                if term < top - self._depth and term < previous:
                    ends.append(index)
                    break
                previous = term
            else:
                raise PrecisionError(f"an integral needs more than {_MOST_NODES} nodes")
        return _Reach(ends[1], ends[0], within(4 * arb(top - self._depth).exp()))

    def _probe(self, index: int) -> tuple[float, float, float]:
        node = self._nodes.at(index)
        log_weight, log_x = (float(value.abs_upper().log()) for value in (node.weight, node.x))
        self._probes[index] = log_weight, float(node.log_below()), log_x
        return self._probes[index]


def _sums(
    nodes: CrestNodes, counts: list[Fraction], spans: list[range], orders: list[int]
) -> list[list[arb]]:
    """For each count and order in turn, the sum over all nodes and the sum over the even ones."""
    powers, zero = _Powers(counts), arb(0)
    totals = [[zero] * (2 * len(orders)) for _ in counts]
    first, stop = min(span.start for span in spans), max(span.stop for span in spans)
    for start in range(first - first % 2, stop, _BLOCK):
        wanted = [i for i, span in enumerate(spans) if span.start < start + _BLOCK and start < span.stop]
        if not wanted:
            continue
        block = [nodes.at(index) for index in range(start, min(start + _BLOCK, stop))]
        columns = []
        for r in orders:
            column = [node.weight * node.x**r if r else node.weight for node in block]
            columns += column
            column[1::2] = [zero] * (len(block) // 2)
            columns += column
        rows = powers.of(block, wanted)
        product = arb_mat(rows) * arb_mat(2 * len(orders), len(block), columns).transpose()
        for i, sums in zip(wanted, product.tolist(), strict=True):
            totals[i] = [a + b for a, b in zip(totals[i], sums, strict=True)]
    return totals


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
