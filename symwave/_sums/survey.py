"""Which nodes matter to the moments of each n, from the logarithms of the integrands at every few nodes."""

from fractions import Fraction
from math import ceil, inf, log
from typing import NamedTuple

from flint import arb

from .._errors import PrecisionError
from .crest_nodes import CrestNodes
from .kernel import within

_STRIDE = 0.4  # in t
_MOST_NODES = 600_000


class Reach(NamedTuple):
    """The nodes that matter, and for each order an allowance for all the others."""

    span: range
    rests: dict[int, arb]


class Survey:
    """A node matters until each integrand has fallen by exp(-depth) from its peak."""

    def __init__(self, nodes: CrestNodes, step: float, eps: float, depth: float) -> None:
        self._nodes, self._step, self._eps, self._depth = nodes, step, eps, depth
        self._stride = ceil(_STRIDE / step)
        self._probes: dict[int, tuple[float, float, float]] = {}

    def reach(self, n: Fraction, rank: int, orders: list[int]) -> Reach:
        """The orders rise and include 0. By Hoelder's inequality the outer two bound the others' tails."""
        count, low, high, depth = float(n), orders[0], orders[-1], self._depth
        start = round(log((n - rank + 1) / rank) / self._step / self._stride) * self._stride
        # x^r dips at 0 and peaks again near -eps sqrt(r). The search must not end between the two.
        least = log(self._eps) + log(high) / 2 if self._eps and high else -inf
        low_top = high_top = -inf
        ends = []
        for stride in (-self._stride, self._stride):
            for index in range(start, start + stride * (_MOST_NODES // 2 // self._stride), stride):
                log_weight, log_below, log_x = self._probes.get(index) or self._probe(index)
                log_mass = log_weight + count * log_below
                if (low_term := log_mass + low * log_x) > low_top:
                    low_top = low_term
                if (high_term := log_mass + high * log_x) > high_top:
                    high_top = high_term
                if low_term < low_top - depth and log_mass + high * max(log_x, least) < high_top - depth:
                    ends.append(index)
                    break
            else:
                raise PrecisionError(f"an integral needs more than {_MOST_NODES} nodes")
        rise = (high_top - low_top) / max(high - low, 1)
        rests = {r: within(4 * arb(low_top + (r - low) * rise - depth).exp()) for r in orders}
        return Reach(range(ends[0], ends[1] + 1), rests)

    def _probe(self, index: int) -> tuple[float, float, float]:
        node = self._nodes.at(index)
        if not node.weight.is_finite():
            raise PrecisionError("an integrand is not finite")
        log_weight, log_x = (float(value.abs_upper().log()) for value in (node.weight, node.x))
        self._probes[index] = log_weight, float(node.log_below()), log_x
        return self._probes[index]
