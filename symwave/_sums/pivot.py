"""The law of Weissman's pivot at many points for one k and period, by the trapezoidal rule.

The probability beyond w, on its side of 0, is a Laplace transform at the rate (k - 1) / |w| of a chance that
does not depend on w. On even steps the sum is a polynomial in exp(-rate step), so that each further point or
step of Newton's method costs next to nothing. The Euler-Maclaurin series corrects the end at 0.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, exp, lgamma, log, pi, sqrt

from flint import arb, arb_poly, arb_series, ctx

from .._base.forking import cached_property
from .._errors import PrecisionError
from .._precision import cache_of_balls, flint_digits, series_coefficients
from . import generated
from .kernel import LN10, coarse_step, exact, within

# The sums err by an absolute amount, so a small tail costs digits. Smaller ones are left to another method.
_MOST_LOST_DIGITS = 40
_LEAST_PERIOD = Fraction(1, 10**30)
_LEAST_DIGITS = 12
# The most for rate * step. The series at the end goes in powers of this over 2 pi.
_STEEPEST = 1.25
_MOST_STEPS, _MOST_NODES = 60, 100_000


def quantiles(ps: Sequence[Fraction], k: int, period: Fraction, digits: int, spare: int) -> Iterator[arb]:
    """Each quantile to about digits + spare digits, or NaN if it is out of reach."""
    losses = [_lost_digits(min(p, 1 - p)) for p in ps]
    lost = max((loss for loss in losses if loss <= _MOST_LOST_DIGITS), default=0)
    law = _Law(k, period, digits + spare + lost, spare)
    for p, loss in zip(ps, losses, strict=True):
        with flint_digits(law.working):
            ball = law.quantile(p) if loss <= lost and period >= _LEAST_PERIOD else arb.nan()
        yield ball


def probabilities(ws: Sequence[Fraction], k: int, period: Fraction, digits: int, spare: int) -> Iterator[arb]:
    """The cdf at each w to about digits + spare decimal places, or NaN if it is out of reach."""
    law = _Law(k, period, digits + spare + 3, spare)
    for w in ws:
        with flint_digits(law.working):
            ball = law.cdf(w) if abs(w) > _LEAST_PERIOD and period >= _LEAST_PERIOD else arb.nan()
        yield ball


def _lost_digits(tail: Fraction) -> float:
    return ceil((log(tail.denominator) - log(tail.numerator)) / LN10) if tail else float("inf")


class _Rule:
    """One resolution, from the chance at each step and its Taylor series at 0, in units of the step."""

    def __init__(self, k: int, step: arb, terms: list[arb], series: list[arb]) -> None:
        self._k, self._step, self._power = k, step, generated.pivot_power(k)
        self._sum = arb_poly(terms)
        # The sum of j^power f(j) exceeds the integral by that of zeta(-power - i) times f's i-th coefficient.
        zetas = arb_poly([_zeta(-self._power - i, ctx.prec) for i in reversed(range(len(series)))])
        product = zetas * arb_poly(series)
        self._end = arb_poly([product[len(series) - 1 - i] / arb.fac_ui(i) for i in range(len(series))])

    @cached_property
    def _slopes(self) -> tuple[arb_poly, arb_poly]:
        return self._sum.derivative(), self._end.derivative()

    def at(self, rate: arb) -> arb:
        fall = rate * self._step
        return generated.pivot_scale(fall, self._k) * (self._sum((-fall).exp()) - self._end(-fall))

    def with_slope(self, rate: arb) -> tuple[arb, arb]:
        """The value and its derivative in ln rate."""
        fall = rate * self._step
        scale, rise = generated.pivot_scale(fall, self._k), -fall
        ratio = rise.exp()
        value = scale * (self._sum(ratio) - self._end(rise))
        inner = self._slopes[1](rise) - ratio * self._slopes[0](ratio)
        return value, (self._power + 1) * value + fall * scale * inner


@cache_of_balls(4096)
def _zeta(argument: int, bits: int) -> arb:
    return arb(argument).zeta()


class _Law:
    """Use it at `working` digits. A side is the sign of w."""

    def __init__(self, k: int, period: Fraction, places: float, spare: int) -> None:
        self._k, self._period = k, period
        self._depth = (max(places, _LEAST_DIGITS) + 1) * LN10
        self._step = coarse_step(k + 1, self._depth, spare)
        self.working = ceil(self._depth / LN10) + 8
        self._rules: dict[tuple[int, int], tuple[_Rule, _Rule]] = {}
        with flint_digits(self.working):
            self._poisson = arb_poly([generated.chance_weight(j) for j in range(k)])
            self._count_at_zero = generated.chance_count(arb(0), arb(exact(period)))
            self._at_zero = self._chance(self._count_at_zero)
            self._rest = within(2 * arb(-self._depth).exp())

    def cdf(self, w: Fraction) -> arb:
        side, rate = 1 if w > 0 else -1, arb(exact((self._k - 1) / abs(w)))
        coarse, fine = (rule.at(rate) for rule in self._rules_for(side, rate))
        beyond = fine + within(fine - coarse) + self._rest
        return 1 - beyond if w > 0 else beyond

    def quantile(self, p: Fraction) -> arb:
        """Newton's method within a bracket, on the log odds of lying beyond w against lying nearer to 0."""
        gap = arb(exact(p)) - self._at_zero
        if not abs(gap) > self._rest.rad() * 10**6:
            return arb.nan()
        side = 1 if gap > 0 else -1
        wanted = arb(exact(1 - p if side > 0 else p))
        mass, odds = wanted + abs(gap), wanted / abs(gap)
        u, low, high, longest = arb(self._guess(p, side)), arb.neg_inf(), arb.pos_inf(), arb(1) / 2
        for _ in range(_MOST_STEPS):
            rate = u.exp()
            coarse, fine = self._rules_for(side, rate)
            beyond, slope = coarse.with_slope(rate)
            nearer = mass - beyond
            step = ((odds * nearer / beyond).log() * beyond * nearer / (mass * slope)).mid()
            if self._k * step * step * slope < self._rest.rad() and abs(step) < 1e-6 and slope > 0:
                # The root of the coarse rule is confirmed by how nearly it satisfies the fine one.
                rate = (u + step).exp().mid()
                error = 2 * (fine.at(rate) - wanted + self._rest) / slope
                return side * (self._k - 1) / rate * (1 + within(error))
            is_low = beyond.mid() < wanted
            low, high = (u, high) if is_low else (low, u)
            if not (abs(step) < longest and low < u + step < high):
                step = min(longest, (high - low) / 2) * (1 if is_low else -1)
                longest *= 2
            u = (u + step).mid()
        return arb.nan()

    def _guess(self, p: Fraction, side: int) -> float:
        """ln rate, roughly: ln |W| is about normal unless W takes both signs."""
        k, centre = self._k, -side * log(self._k * self._period)
        if centre * sqrt(k) < 1:
            return log((k - 1) * sqrt(k))
        deviate = 4.91 * (p**0.14 - (1 - p) ** 0.14)
        spread = sqrt(1 / (k - 1) + 1 / (k * centre * centre))
        return log((k - 1) / centre) - side * deviate * spread - (1 + deviate * deviate) / (6 * (k - 1))

    def _chance(self, count: arb) -> arb:
        return (-count).exp() * self._poisson(count)

    def _rules_for(self, side: int, rate: arb) -> tuple[_Rule, _Rule]:
        halvings = max(0, ceil(float((rate * self._step / _STEEPEST).log()) / log(2)))
        if (side, halvings) not in self._rules:
            step = arb((1, -halvings - 1)) * self._step
            # A rate that needs a shorter step has died out sooner.
            m = self._k - 1
            reach = (
                4 * (m + self._depth + sqrt(2 * m * self._depth)) / _STEEPEST if halvings else float("inf")
            )
            terms, series = self._terms(side, step, reach), self._series(side, step)
            doubled = [term * arb((1, i)) for i, term in enumerate(series)]
            halved = arb((1, -generated.pivot_power(self._k)))
            self._rules[side, halvings] = (
                _Rule(self._k, 2 * step, [term * halved for term in terms[::2]], doubled),
                _Rule(self._k, step, terms, series[: 2 * len(series) // 3 + 1]),
            )
        return self._rules[side, halvings]

    def _terms(self, side: int, step: arb, reach: float) -> list[arb]:
        """j^power times the chance of lying beyond w, at s = j step, until that is negligible."""
        k, power = self._k, arb(generated.pivot_power(self._k))
        start, stride = -log(k * self._period), -side * float(step)

        def limit(j: int) -> int | None:
            """0 or 1, where Chernoff's bound shows that the chance has reached that."""
            excess = min(start + j * stride, 100)
            return None if k * (exp(excess) - 1 - excess) < self._depth + 2 else int(excess * stride < 0)

        if reach > _MOST_NODES and limit(_MOST_NODES) != 0:
            raise PrecisionError(f"an integral needs more than {_MOST_NODES} nodes")
        count, growth = self._count_at_zero, generated.chance_count(side * step, arb(1))
        terms = [arb(0)]
        while (j := len(terms)) < reach and (known := limit(j)) != 0:
            count *= growth
            chance = known or (self._chance(count) if side < 0 else 1 - self._chance(count))
            terms.append(arb(j) ** power * chance)
        return terms

    def _series(self, side: int, step: arb) -> list[arb]:
        """The Taylor coefficients of that chance in j."""
        power, ratio = generated.pivot_power(self._k), _STEEPEST / (2 * pi)

        def log_term(i: int) -> float:
            ways = lgamma(power + i + 1) - lgamma(power + 1) - lgamma(i + 1)
            return ways + (power + 1) * log(ratio) + i * log(1.4 * ratio)

        count = 4 + max(
            (i for i in range(0, int(2 * self._depth), 4) if log_term(i) > -self._depth), default=0
        )
        y = [arb(exact(self._period)).log(), side * step]
        slopes = series_coefficients(lambda: generated.chance_slope(arb_series(y), self._k) * -step, count)
        start = self._at_zero if side < 0 else 1 - self._at_zero
        return [start, *(slope / i for i, slope in enumerate(slopes, 1))]
