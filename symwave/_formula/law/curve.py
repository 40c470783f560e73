"""The rank-th highest of n values of a law with no free parameter, in balls: the work of `precise`.

A place is a piece of the law and a real u, which `placed` maps between that piece's ends. Wherever a formula
cancels, its node is computed again with more digits. Call everything inside a block of precision.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext, suppress
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeVar

import mpmath
from flint import arb, ctx
from sympy import Integral, Sum

from ..._errors import DomainError, PrecisionError
from ..._numeric.arithmetic import Unresolved
from ..._numeric.balls import Balls, to_ball, to_mpf, widened
from ..._numeric.evaluator import function_of
from ..._numeric.general import GeneralBalls
from ..._numeric.roots import find_root
from ..._numeric.trapezoid import integrate
from ..._precision import working_digits
from ...precise._shared import remembered
from .model import Model, ways
from .pieces import check_point, number, placed

_T = TypeVar("_T")
_SPARE_DIGITS = (0, 20, 80, 320, 1280, 5000)
_MOST_NODES = 60_000
# No u stands for the join of two pieces, which is often the median. A rough place aims this far beside it.
OFF_JOINS = 1e-3


class MissedMass(PrecisionError):
    pass


class Node(NamedTuple):
    piece: int
    x: arb
    # The derivative of x in u.
    stretch: arb
    above: arb
    density: arb
    below: arb


class Rank:
    """The rank-th highest of n, in terms of the chances that one value is above and below x."""

    def __init__(self, n: Fraction | int, rank: int) -> None:
        self.n, self.rank, self._ways = Fraction(n), rank, rank * ways(Fraction(n), rank)

    def density(self, above: arb, below: arb) -> arb:
        """Per unit of `above`."""
        raised = power(above, below, self.rank - 1) * power(below, above, self.n - self.rank)
        return to_ball(self._ways) * raised

    def chances(self, above: arb, below: arb) -> tuple[arb, arb]:
        """Those that it is below and above x."""
        n, term, odds = self.n, power(below, above, self.n), above / below
        if not odds.is_finite():
            terms = (to_ball(ways(n, j)) * above**j * power(below, above, n - j) for j in range(self.rank))
            return (lower := sum(terms)), 1 - lower
        lower, upper, j = arb(0), arb(0), 0
        is_rare = odds * to_ball(n) < 0.25  # then each term is below a quarter of the last
        while j < self.rank or (is_rare and j < self.rank + ctx.prec and abs(term) * 2**ctx.prec > upper):
            lower, upper = (lower + term, upper) if j < self.rank else (lower, upper + term)
            term, j = term * odds * to_ball((n - j) / (j + 1)), j + 1
        return lower, widened(upper, 2 * term) if is_rare else 1 - lower

    @property
    def centre(self) -> tuple[arb, arb]:
        """Where ln(below / above) is likeliest, and its spread."""
        others = self.n - self.rank + 1
        return to_ball(others / self.rank).log().mid(), to_ball(
            1 / others + Fraction(1, self.rank)
        ).sqrt().mid()


_ONE = Rank(1, 1)


def power(base: arb, complement: arb, exponent: Fraction | int) -> arb:
    if not exponent:
        return arb(1)
    if complement < 0.5:
        return ((-complement).log1p() * to_ball(exponent)).exp()
    return Balls(0).power(base, exponent)


def _digits() -> int:
    return ctx.prec * 3 // 10


def resolved(compute: Callable[[], _T], is_good: Callable[[_T], bool], tries: int = 6) -> _T:
    """The first result that is good, at ever more digits."""
    for spare in _SPARE_DIGITS[:tries]:
        with working_digits(_digits() + spare) if spare else nullcontext(), suppress(Unresolved):
            if is_good(value := compute()):
                return value
    raise Unresolved("the law's formula cancels")


class Curve:
    def __init__(self, model: Model) -> None:
        self.model, self.pieces = model, model.pieces
        self._prepared: dict[tuple[int, int], tuple] = {}

    def _parts(self, piece: int) -> tuple:
        """The two ends, and then sf, pdf, cdf and the pdf's slope as functions, at the working precision."""
        if (key := (piece, ctx.prec)) not in self._prepared:
            (low, high, sf, _), x = self.pieces[piece], self.model.x
            arithmetic = GeneralBalls(_digits() - 6, remembered)
            formulas = (sf, -sf.diff(x), 1 - sf, -sf.diff(x, 2))
            functions: list = [function_of(x, formula, {}, arithmetic) for formula in formulas]
            if sf.as_coeff_Add()[0] != 1:
                functions[2] = None  # 1 - sf is no simpler
            self._prepared[key] = (*(number(end, {}, _digits()) for end in (low, high)), *functions)
        return self._prepared[key]

    def ends(self, piece: int) -> tuple[arb, arb]:
        return self._parts(piece)[:2]

    def at(self, piece: int, x: arb, stretch: arb | None = None) -> Node:
        _, _, sf, pdf, cdf, _ = self._parts(piece)
        above, density = sf(x), pdf(x)
        check_point(self.model.x, x, above, density)
        return Node(piece, x, stretch, above, density, cdf(x) if cdf else 1 - above)

    def node(self, piece: int, u: arb) -> Node:
        return self.at(piece, *placed(*self.ends(piece), u))

    def _odds(self, piece: int, u: arb, law: Rank, target: arb, digits: int) -> arb:
        """ln(below / above) for the rank-th highest, less the target: to so many digits, or plainly not 0."""

        def compute() -> arb:
            node = self.node(piece, u)
            lower, upper = law.chances(node.above, node.below)
            if lower > 0 and upper > 0:
                return (lower / upper).log() - target
            if lower > 0.9 and upper.abs_upper() * target.exp() < 0.1:
                return arb(10**6)
            return arb(-(10**6)) if upper > 0.9 and lower.abs_upper() * (-target).exp() < 0.1 else arb.nan()

        return resolved(compute, lambda gap: gap.rad() < 10.0**-6 * abs(gap) or gap.rad() * 10**digits < 1)

    def place(self, target: arb, digits: int, law: Rank = _ONE, start: float = 0) -> tuple[int, arb]:
        """Where ln(below / above) has this value. The ball around u has a radius of about 10^-digits."""
        piece = 0
        while (
            piece < len(self.pieces) - 1
            and self._odds(piece + 1, self._far(piece + 1, -1), law, target, digits) < 0
        ):
            piece += 1
        return piece, self._root(lambda u: self._odds(piece, u, law, target, digits + 5), arb(start), digits)

    def _far(self, piece: int, side: int) -> arb:
        return arb(side * 4 * _digits())

    def _root(self, rising: Callable[[arb], arb], low: arb, digits: int, high: arb | None = None) -> arb:
        if high is None:
            side, step = -1 if rising(low).mid() > 0 else 1, arb(1) / 2
            while side * rising(high := (low + side * step).mid()).mid() < 0:
                low, step = high, 2 * step if step < 2**10 else step * 2**10
                if step > 2**3000:
                    raise Unresolved("no change of sign")
        span = high - low

        def function(share: mpmath.mpf) -> mpmath.mpf:
            value = rising((low + span * (to_ball(share) - 1)).mid())
            return mpmath.mpf(0) if value.contains(0) else to_mpf(value.asinh())

        u = (low + span * (to_ball(find_root(function, mpmath.mpf(1), mpmath.mpf(2))) - 1)).mid()
        error = (abs(u).max(1) * arb(10) ** -digits).mid()
        if not (rising((u - error).mid()) < 0 < rising((u + error).mid())):
            raise Unresolved("no change of sign at the root")
        return widened(u, error)

    def quantile(self, law: Rank, p: Fraction, digits: int) -> arb:
        piece, u = self.place(to_ball(p / (1 - p)).log(), digits, law)
        return placed(*self.ends(piece), u)[0]

    def frames(self, law: Rank) -> Iterator[tuple[int, arb, arb]]:
        """For each piece, the u near which its share of the density lies, and the spread of that."""
        centre, spread = law.centre
        for piece in range(len(self.pieces)):
            marks = [centre - spread / 2, centre + spread / 2]
            if len(self.pieces) > 1:
                low, high = (
                    self._odds(piece, self._far(piece, side), _ONE, arb(0), 6)
                    if is_join
                    else side * arb(10**6)
                    for side, is_join in ((-1, piece > 0), (1, piece < len(self.pieces) - 1))
                )
                if not high - low > 1e-9:
                    continue  # a gap in the law
                spread_here = spread.min((high - low) / 3)
                first = marks[0].max(low + spread_here).min(high - 2 * spread_here)
                marks = [first, first + spread_here]
            with working_digits(40):
                first, last = (self.place(mark.mid(), 24)[1] for mark in marks)
            yield piece, ((first + last) / 2).mid(), (last - first).mid()

    def means(
        self, law: Rank, functions: Callable[[arb], Sequence[arb]], digits: int, places: list | None = None
    ) -> list[arb]:
        """Means of functions of the rank-th highest, as integrals in t: u = centre + spread sinh(t).

        `places` receives each piece and u at which the density counts.
        """
        frames = list(self.frames(law))
        nodes = (self.node(piece, u + side * spread) for piece, u, spread in frames for side in (-1, 1))
        columns = zip(*(functions(node.x) for node in nodes), strict=True)
        sizes = [arb(1), *(min(abs(a) + abs(b) for a, b in pairwise(column)) for column in columns)]
        totals, small, is_split = [arb(0)] * len(sizes), arb(10) ** -(digits + 3), int(len(frames) > 1)

        def is_good(values: list[arb]) -> bool:
            pairs = zip(values, sizes, strict=True)
            return all(value.rad() <= small * (abs(value).mid() + size) for value, size in pairs)

        def integrands(piece: int, centre: arb, spread: arb, t: arb) -> list[arb]:
            def compute() -> list[arb]:
                node = self.node(piece, u := centre + spread * t.sinh())
                weight = law.density(node.above, node.below) * node.density * node.stretch * spread * t.cosh()
                if places is not None and weight > small:
                    places.append((piece, u.mid()))
                return [weight, *(weight * value for value in functions(node.x))]

            # Beside a broad bell, a piece that holds next to nothing needs no digits of its own.
            bell = (-t * t).exp() * is_split
            return [
                value + bell * size for value, size in zip(resolved(compute, is_good), sizes, strict=True)
            ]

        for frame in frames:
            parts = integrate(partial(integrands, *frame), arb(0), arb(1) / 4, digits, 2, _MOST_NODES)
            bell = arb.const_sqrt_pi() * is_split
            totals = [
                total + part - bell * size for total, part, size in zip(totals, parts, sizes, strict=True)
            ]
        if not abs(totals[0] - 1) < 10**5 * small * len(frames):
            raise MissedMass("the law's density does not sum to 1: a narrow peak or a jump was missed")
        return totals[1:]

    def hides_mass(self, law: Rank, r: int, digits: int) -> bool:
        """Whether |x|^r times the chance of passing x dies away and then returns, as in a mixture of scales.

        A sum that stops where its terms are small would miss that. The chance falls, so few points suffice.
        """
        frames, small = list(self.frames(law)), arb(10) ** -(digits + 3)
        for side, (piece, centre, spread) in ((-1, frames[0]), (1, frames[-1])):
            end = self.ends(piece)[side > 0]
            if (end.is_finite() if r > 0 else end != 0) or self.pieces[piece].sf.has(Integral, Sum):
                continue
            nodes = []
            for u in (centre + side * spread * 1.5**k for k in range(60)):
                if abs(u) > (700 if any(each.is_finite() for each in self.ends(piece)) else 1e300):
                    break
                with suppress(Unresolved, ZeroDivisionError):
                    nodes.append(self.node(piece, u.mid()))
            # The density shows the size where 1 - (1 - small) has lost the chance.
            by_density = [law.density(a.above, a.below) * a.density * abs(a.x) ** (r + 1) for a in nodes]
            by_chance = [law.chances(a.above, a.below)[side > 0] * abs(a.x) ** r for a in nodes]
            allowed = small * max((abs(node.x) ** r for node in nodes[:2]), default=0)
            died = next((k for k, size in enumerate(by_density) if size < allowed), len(nodes))
            for sizes in (by_density, by_chance):
                for k in range(died, len(nodes) - 1):
                    is_rising = sizes[k + 1] > sizes[k] or (k > died and sizes[k] > sizes[k - 1])
                    if (
                        is_rising
                        and sizes[k] * abs(nodes[k + 1].x / nodes[k].x) ** r + sizes[k + 1] > allowed
                    ):
                        return True
        return False

    def middle(self, law: Rank) -> arb:
        with working_digits(40):
            piece, u = self.place(law.centre[0] + OFF_JOINS, 24)
        return resolved(lambda: self.node(piece, u.mid()), lambda node: node.above > 0).x.mid()

    def central_moments(self, law: Rank, last: int, digits: int) -> list[arb]:
        """From the second to the last."""
        middle = self.middle(law)
        raw = self.means(law, lambda x: [(x - middle) ** r for r in range(1, last + 1)], digits)
        return [
            sum(
                to_ball(ways(Fraction(r), j)) * each * (-raw[0]) ** (r - j)
                for j, each in enumerate([1, *raw][: r + 1])
            )
            for r in range(2, last + 1)
        ]

    def mode(self, law: Rank, digits: int) -> arb:
        """The highest of the peaks, and of the ends towards which the density rises."""
        peaks, places = list[tuple[arb, arb]](), list[tuple[int, arb]]()
        self.means(law, lambda _: [], 8, places)  # nodes on which the density sums to 1 show every peak
        for piece, centre, spread in self.frames(law):

            def fall(u: arb, piece: int = piece, tries: int = 6) -> arb:
                def compute() -> arb:
                    node = self.node(piece, u)
                    ranks = to_ball(law.n - law.rank) / node.below if law.n > law.rank else arb(0)
                    ranks -= (law.rank - 1) / node.above if law.rank > 1 else 0
                    return (
                        -(ranks * node.density + self._parts(piece)[-1](node.x) / node.density) * node.stretch
                    )

                small = arb(10) ** -(digits + 8)
                return resolved(compute, lambda value: value.rad() < small.max(1e-6 * abs(value)), tries)

            def height(u: arb, piece: int = piece) -> arb:
                def compute() -> arb:
                    node = self.node(piece, u)
                    return law.density(node.above, node.below) * node.density

                with suppress(Unresolved):
                    return resolved(compute, lambda value: value.rad() < 1e-15 * value.max(1e-200))
                return arb(0)

            signs, ends = [], self.ends(piece)
            wide = ((centre + spread * arb(step / 4 + 0.01).sinh()).mid() for step in range(-16, 17))
            for u in sorted([*wide, *(u for each, u in places if each == piece)]):
                with suppress(Unresolved):
                    if not (value := fall(u, tries=3)).contains(0):
                        signs.append((u, value > 0))
            for (low, falls), (high, then_falls) in pairwise(signs):
                if then_falls and not falls:
                    u = self._root(fall, low, digits, high)
                    peaks.append((height(u.mid()), placed(*ends, u)[0]))
            for side, end in zip((-1, 1), ends, strict=True):
                if end.is_finite():
                    near, nearer = (height((centre + side * far).mid()) for far in (150, 300))
                    if not signs or signs[-(side > 0)][1] == (side < 0) or nearer > 1.001 * near:
                        peaks.append((arb(10) ** 10**6 if nearer > 1.001 * near else nearer, end))
        peaks.sort(key=lambda peak: peak[0].mid())
        rivals = [x for value, x in peaks if not value < peaks[-1][0] * (1 - 1e-12)]
        if not peaks or not all(map(rivals[0].overlaps, rivals)):
            raise DomainError("the density has no single highest peak, so there is no mode")
        return rivals[0]
