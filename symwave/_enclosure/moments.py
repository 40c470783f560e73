"""The first two moments of the highest of n crests as Taylor series in n, from certified values on a grid.

A moment M(n) is the integral of x^r n F^(n - 1) dF. So for complex n, |M(n)| is at most |n|/v times E|X|^r of
the highest of v = Re n crests. Both tails of a crest are below exp(-x^2/2), whence E X^2 is at most
2 + 2 ln max(v, 1) + 2/v. Cauchy's estimate then bounds the remainder of Newton's interpolation in ln n.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import floor

from flint import arb, arb_series

from .functions import call
from .values import ONE, NoBound, Value, as_ball, as_fraction, composed, line, terms_needed

_NODES, _PER_UNIT = 10, 12
# That of Cauchy's circle in ln n. It must be below pi/2.
_RADIUS = Fraction(13, 10)


class Moment:
    """At an exact n >= 1, `value` gives the mean (order 1), or the mean square or variance (order 2)."""

    def __init__(self, value: Callable[[Fraction], arb], order: int) -> None:
        self._value, self._order, self._table = cache(value), order, cache(self._new_table)

    def _new_table(self, first: int) -> tuple[list[arb], list[arb]]:
        """The logarithms of the nodes, and the divided differences."""
        counts = [_node(j) for j in range(first, first + _NODES)]
        places, differences = [as_ball(count).log() for count in counts], list(map(self._value, counts))
        for k in range(1, _NODES):
            for j in reversed(range(k, _NODES)):
                differences[j] = (differences[j] - differences[j - 1]) / (places[j] - places[j - k])
        return places, differences

    def at(self, n: Value) -> Value:
        log = call("log", n)
        centre = as_ball(log)
        if not centre.rad() < 0.5:
            raise NoBound("the range of n is too wide for a moment to be interpolated")
        first = max(0, floor(float(centre) * _PER_UNIT) - _NODES // 2 + 1)
        places, differences = self._table(first)
        radius, reach = as_ball(_RADIUS), centre.union(places[0]).union(places[-1])
        fewest, log_most = (reach.lower() - radius).exp() * radius.cos(), reach.upper() + radius
        # The variance is at most the mean square plus the square of the mean.
        size = self._order * ((2 + 2 * log_most + 2 / fewest).sqrt() / radius.cos()) ** self._order
        length = max(2, terms_needed(log)) if type(log) is arb_series else 2
        # The last divided difference has ln n among its nodes, once more for each derivative.
        result = arb_series([arb(0, 1) * size / radius ** (_NODES + k) for k in range(length)], prec=length)
        for place, difference in zip(reversed(places), reversed(differences), strict=True):
            result = result * line(centre - place, length) + difference
        return composed(result, log) if type(log) is arb_series else result[0]


def _node(j: int) -> Fraction:
    """A short fraction near exp(j / 12), the same on every machine."""
    value = as_fraction((ONE * j / _PER_UNIT).exp().mid())
    return Fraction(round(value * 256), 256)
