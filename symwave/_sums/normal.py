"""The normal cdf from a table of Taylor polynomials, several times quicker than Arb's erfc."""

from bisect import bisect
from functools import lru_cache
from math import log, sqrt

from flint import arb, arb_poly, arb_series, ctx

from .._precision import series_terms


class NormalCdf:
    """Its error is 2^-depth, or the working precision's share of the value if that is more."""

    def __init__(self, depth: int, bits: int) -> None:
        self._depth, self._bits = depth * log(2), bits * log(2)
        # More digits mean more nodes, which pay for more polynomials.
        self._per_unit = 1 << max(2, bits.bit_length() - 5)
        self._end = sqrt(2 * self._depth)
        self._one, self._ends = arb(1), (arb(0, (1, -depth)), arb(1, (1, -depth)))
        self._pieces: dict[int, tuple[arb, arb_poly]] = {}

    def __call__(self, z: arb) -> arb:
        place = float(z)
        if not -self._end < place < self._end:
            return self._ends[place > 0]
        index = int(abs(place) * self._per_unit + 0.5)
        size, lower_tail = self._pieces.get(index) or self._piece(index)
        return lower_tail(size + z) if place < 0 else self._one - lower_tail(size - z)

    def _piece(self, index: int) -> tuple[arb, arb_poly]:
        """A size, and the polynomial around minus that."""
        size = arb(index) / self._per_unit
        count, error = self._length(index / self._per_unit)
        with series_terms(count):
            terms = ((arb_series([size, -1]) / arb(2).sqrt()).erfc() / 2).coeffs()
        self._pieces[index] = size, arb_poly([terms[0] + arb(0, arb(error).exp()), *terms[1:]])
        return self._pieces[index]

    def _length(self, size: float) -> tuple[int, float]:
        """How many terms to keep, and the logarithm of a bound for the rest."""

        def log_rest(count: int) -> float:
            # Cauchy's bound, on a circle where the density is below exp(size r + (r^2 - size^2) / 2).
            r = (sqrt(size * size + 4 * count) - size) / 2
            return size * r + (r * r - size * size) / 2 + log(r) - count * log(2 * self._per_unit * r)

        allowed = max(-self._depth, -self._bits - size * size / 2)
        count = bisect(range(int(self._bits)), -allowed, lo=2, key=lambda count: -log_rest(count))
        return count, log_rest(count)


def normal_cdf(depth: int) -> NormalCdf:
    """The table for the working precision, to at least that depth."""
    return _table(depth + -depth % 16, ctx.prec)


_table = lru_cache(maxsize=4)(NormalCdf)
