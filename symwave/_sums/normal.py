"""The normal cdf from a table of Taylor polynomials, which are quicker than Arb's erfc."""

from bisect import bisect
from math import log, sqrt

from flint import arb, arb_poly, arb_series, ctx

from .._precision import cache_of_balls, series_coefficients

_PER_UNIT = 8
# With more, the polynomials are no quicker than erfc.
_MOST_BITS = 1400


class NormalCdf:
    """Its error is 2^-depth, or the working precision's share of the value if that is more."""

    def __init__(self, depth: int, bits: int) -> None:
        self._depth, self._bits = depth * log(2), bits * log(2)
        self._is_tabulated = bits <= _MOST_BITS
        self._end = sqrt(2 * self._depth)
        # Not centred on 0, as Arb has no powers of such a ball.
        self._one, beyond = arb(1), arb((1, -depth - 1), (1, -depth - 1))
        self._ends = beyond, 1 - beyond
        self._pieces: dict[int, tuple[arb, arb_poly]] = {}

    def __call__(self, z: arb) -> arb:
        place = float(z)
        if not -self._end < place < self._end:
            return self._ends[place > 0]
        if not self._is_tabulated:
            return (-z / arb(2).sqrt()).erfc() / 2
        index = int(abs(place) * _PER_UNIT + 0.5)
        size, lower_tail = self._pieces.get(index) or self._piece(index)
        return lower_tail(size + z) if place < 0 else self._one - lower_tail(size - z)

    def _piece(self, index: int) -> tuple[arb, arb_poly]:
        """A size, and the polynomial around minus that."""
        size = arb(index) / _PER_UNIT
        count, error = self._length(index / _PER_UNIT)
        terms = series_coefficients(lambda: (arb_series([size, -1]) / arb(2).sqrt()).erfc() / 2, count)
        self._pieces[index] = size, arb_poly([terms[0] + arb(0, arb(error).exp()), *terms[1:]])
        return self._pieces[index]

    def _length(self, size: float) -> tuple[int, float]:
        """How many terms to keep, and the logarithm of a bound for the rest."""

        def log_rest(count: int) -> float:
            # Cauchy's bound, on a circle where the density is below exp(size r + (r^2 - size^2) / 2).
            r = (sqrt(size * size + 4 * count) - size) / 2
            return size * r + (r * r - size * size) / 2 + log(r) - count * log(2 * _PER_UNIT * r)

        allowed = max(-self._depth, -self._bits - size * size / 2)
        count = bisect(range(int(self._bits)), -allowed, lo=2, key=lambda count: -log_rest(count))
        return count, log_rest(count)


def normal_cdf(depth: int) -> NormalCdf:
    """The table for the working precision, to at least that depth."""
    return _table(depth + -depth % 16, ctx.prec)


_table = cache_of_balls(8)(NormalCdf)
