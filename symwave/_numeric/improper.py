"""Integrals and sums of any formula: over kinks and peaks, to infinity, oscillating or divergent.

A slow series is cut off by a smooth window, erfc((k - centre) / width) / 2. Beyond it, what oscillates
cancels, and what is smooth sums to its integral. By Poisson's formula both errors fall as exp(-width^2).
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from math import ceil, isqrt, log, pi, sqrt
from typing import Any

import mpmath
import sympy
from flint import arb
from mpmath import mp, mpf
from sympy.functions.elementary.trigonometric import TrigonometricFunction
from sympy.simplify.fu import TR8

from .._errors import DomainError
from .._expr.functions import parts_of_type
from .._precision import cache_of_balls
from .arithmetic import Arithmetic, Inside, Unresolved
from .balls import to_ball, to_mpf
from .breakpoints import telling_parts, zeros
from .functions import OutOfReach

MOST_DIRECT_TERMS = 1200
_MOST_TERMS = 30_000
_MOST_BEATS = 200
_PEAKS = (2, 8, 16, 24, 32, 48, 128, 1024, 2**16)
# The power of x by which each of these waves decays.
_DECAY = {
    sympy.sinc: 1,
    **dict.fromkeys((sympy.besselj, sympy.bessely), sympy.S.Half),
    **dict.fromkeys((sympy.airyai, sympy.airybi), sympy.S.Half / 2),
    **dict.fromkeys((sympy.airyaiprime, sympy.airybiprime), -sympy.S.Half / 2),
}
_WAVES = (TrigonometricFunction, *_DECAY)
_JUMPS = (sympy.floor, sympy.ceiling)
_CASES = (sympy.Piecewise, sympy.Max, sympy.Min, sympy.Heaviside)


class Divergent(ArithmeticError):
    """An integral or a sum has no finite value. `sign` is 0 if it has no infinite one either."""

    def __init__(self, sign: int) -> None:
        super().__init__("an integral or a sum diverges")
        self.sign = sign


class Unbounded:
    """One integral or sum. `widen` adds an estimated error to a value, where the arithmetic can hold one."""

    def __init__(self, arithmetic: Arithmetic, inside: Inside, widen: Callable[[Any, Any], Any]) -> None:
        self._arithmetic, self._inside, self._widen = arithmetic, inside, widen
        self._number, self._small = arithmetic.number, mpf(10) ** -arithmetic.digits
        # The window falls to exp(-reach^2) at `reach` widths from its centre. Each route has its own.
        self._reach = sqrt((arithmetic.digits + (6 if arithmetic.witness else 4)) * log(10))
        self._waves = [
            part
            for part in parts_of_type(inside.body, sympy.Basic)
            if (isinstance(part, _WAVES) and _is_unbounded(part.args[-1], inside.variable))
            or (part.is_Pow and part.exp.has(inside.variable) and self._is_negative(part.base))
            or (isinstance(part, sympy.exp) and part.has(sympy.I) and part.has(inside.variable))
        ]

    def integral(self, low: Any, high: Any) -> Any:
        a, b = map(self._middle, (low, high))
        if not a < b:
            return -self.integral(high, low) if a > b else self._number(high) - self._number(low)
        function = self._inside.function(self._inside.body)
        inner = [
            x
            for x in sorted({mpf(0), *self._landmarks(a, b), *self._far_peak(function, a, b)})
            if _is_between(a, x, b)
        ]
        cuts = [self._number(end) for end in (low, *inner, high)]
        return sum(self._piece(function, *ends) for ends in pairwise(cuts))

    def _piece(self, function: Callable, low: Any, high: Any, way: int = 1) -> Any:
        a, b = map(self._middle, (low, high))
        if mpmath.isinf(a):
            return self._piece(lambda x: function(-x), -high, -low, -1)
        length = self._number(mpf(1)) if mpmath.isinf(b) else high - low
        if all(mpmath.isnan(self._middle(function(low + length * share))) for share in (0.37, 0.81)):
            return self._arithmetic.constant("nan")
        self._refuse_divergence(lambda t: function(low + length / self._number(t)) / self._number(t))
        if mpmath.isfinite(b):
            self._refuse_divergence(lambda t: function(high - length / self._number(t)) / self._number(t))
            return self._arithmetic.integral(function, low, high)
        if degree := self._degree_of_chirp():
            self._refuse_slow_beats(1)
            # In u = x^degree the waves have a steady period, and what is left decays.
            start, root, power = 2 * low + 1, self._number(Fraction(1, degree)), self._arithmetic.power
            tail = self._tail(lambda u: function(x := power(u, root)) * root * x / u, start**degree, way, 1)
        elif len(tones := self._tones()) > 1:
            start = low + self._number(16 / max(tones))
            tail = self._tone_by_tone(function, tones, start, way)
        else:
            return self._tail(function, low, way)
        return self._arithmetic.integral(function, low, start) + tail

    def _tones(self) -> dict[mpf, sympy.Expr]:
        """The part of the integrand at each frequency, if it is a sum of such parts. The mean is at 0."""
        body, x = self._inside.body, self._inside.variable

        def size(part: sympy.Expr) -> mpf:
            value = self._inside.function(sympy.factor_terms(part))(self._number(mpf(1)))
            return mp.fmul(self._arithmetic.sign(value), self._middle(value), prec=53)

        tones: dict[mpf, sympy.Expr] = {}
        with suppress(ArithmeticError, ValueError):
            counts = {p.exp for p in body.atoms(sympy.Pow) if p.base in self._waves and p.exp.is_Symbol}
            whole = {
                n: sympy.Integer(int(size(n))) for n in counts - {x} if n.is_integer and n.is_nonnegative
            }
            # A sinc is written as a quotient, which needs its argument to move.
            if (terms := _pure_waves(body.xreplace(whole), x)) and all(
                size(wave.args[0].diff(x)) for wave in self._waves if isinstance(wave, sympy.sinc)
            ):
                for frequency, term in [(size(slope), term) for slope, term in terms]:
                    tones[frequency] = tones.get(frequency, sympy.S.Zero) + term
        return tones

    def _tone_by_tone(self, function: Callable, tones: dict[mpf, sympy.Expr], start: Any, way: int) -> Any:
        """No window settles on a mean that decays slowly, and one for a slow beat would hold too many waves.

        The highest tone is what the others leave of the integrand, so a wrong split gives no wrong value.
        """
        total, lower = 0, []
        for frequency in sorted(tones)[:-1]:
            lower.append(partial(lambda part, x: part(way * x), self._inside.function(tones[frequency])))
            if frequency:
                total += self._tail(lower[-1], start, way, frequency)
            else:
                self._refuse_divergence(lambda t: lower[0](self._number(t)) * self._number(t))
                total += self._arithmetic.integral(lower[0], start, self._number(mp.inf))
        return total + self._tail(lambda x: function(x) - sum(f(x) for f in lower), start, way, max(tones))

    def _frequency(self) -> float:
        """The lowest of the waves', if they multiply the whole integrand and their phases are linear."""
        x, sums = self._inside.variable, parts_of_type(self._inside.body, sympy.Add)
        slopes = [wave.args[-1].diff(x) if isinstance(wave, _WAVES) else x for wave in self._waves]
        if (
            not slopes
            or any(slope.has(x) for slope in slopes)
            or any(each.has(*self._waves) for each in sums)
        ):
            return 1
        is_own = all(slope.free_symbols <= self._inside.body.free_symbols for slope in slopes)
        sizes = (abs(self._middle(self._inside.function(slope)(self._number(mpf(1))))) for slope in slopes)
        return float(lowest) if is_own and 1e-4 < (lowest := min(sizes)) < 1e4 else 1

    def _refuse_slow_beats(self, frequency: float, aliased: bool = False) -> None:
        """Under every window sin(1e-30 x) / x is next to nothing, though its integral is pi / 2."""
        for beat in _beats(self._inside.body, self._inside.variable, *self._waves):
            try:
                turns = self._inside.function(beat)(self._number(mpf(1)))
            except (ZeroDivisionError, DomainError, ValueError):
                continue  # a phase that is not linear may have no slope at 1
            if not mpmath.isfinite(self._middle(turns)):
                continue
            if aliased:
                turns = self._number(turns) - self._number(mp.nint(self._middle(turns)))
            if self._arithmetic.sign(turns) and abs(self._middle(turns)) < frequency * mp.sqrt(self._small):
                raise Unresolved("an oscillation is too slow")

    def _degree_of_chirp(self) -> int:
        """That of the phases, if all the waves are like sin(x^2). Otherwise 0."""
        x = self._inside.variable
        phases = [wave.args[0] if isinstance(wave, sympy.sin | sympy.cos) else None for wave in self._waves]
        degrees = {
            sympy.degree(phase, x) if phase is not None and phase.is_polynomial(x) else 0 for phase in phases
        }
        return (
            int(degrees.pop()) if degrees in ({2}, {3}, {4}) and not self._inside.body.has(sympy.exp) else 0
        )

    def _tail(self, function: Callable, low: Any, way: int, frequency: Any = None) -> Any:
        far = self._far_values(lambda t: function(self._number(t)) * self._number(t), way)
        if not self._waves or (far and abs(far[0]) < mpf(10) ** -(10**6)):
            return self._arithmetic.integral(function, low, self._number(mp.inf))
        if frequency is None:
            self._refuse_slow_beats(frequency := self._frequency())

        def windowed(width: float) -> Any:
            unit, *ends = (self._number(mpf(x)) for x in (width / frequency, 0, 2 * self._reach))
            return unit * self._arithmetic.integral(
                lambda t: function(low + unit * t) * self._window(t), *ends
            )

        return self._settled(windowed, far)

    def series(self, first: Fraction, last: Fraction | None) -> Any:
        """The sum from `first` on, up to `last` or for ever."""
        term, end = self._inside.at, mp.inf if last is None else self._middle(last)
        far = [] if last is not None else self._far_values(lambda t: term(t) * self._number(t), 1)
        # The windows begin past the last landmark.
        marks = [int(x) for x in self._landmarks(self._middle(first), end)]
        start = max([int(first), *(x + 2 for x in marks if last is None or x - first < last - x)])
        stop = None if last is None else min([int(last), *(x - 2 for x in marks if x >= start)])
        if start - first > _MOST_TERMS or (last or 0) - (stop or 0) > _MOST_TERMS:
            raise Unresolved("a sum has too many terms")
        if last is None and (count := self._terms_that_matter(start)):
            # The three terms that were probed may be zeros of a factor.
            terms = self._terms(int(first), start + count + 5)
            return self._widen(sum(terms), count * sum(map(abs, terms[-8:])))
        if last is None and mpmath.isnan(self._middle(sum(self._terms(start, start + 8)))):
            return self._arithmetic.constant("nan")
        head = sum(self._terms(int(first), start))
        if self._waves and last is None:
            self._refuse_slow_beats(1, aliased=True)
            if len(tones := self._tones()) > 1 and (mean := tones.get(0)):
                with suppress(Divergent):
                    near = sum(self._terms(start, beyond := max(start, 1)))
                    return head + near + self._apart_from(mean, beyond, far)
            return head + self._settled(lambda width: self._fading(start, 1, width), far)
        if self._waves or self._inside.body.has(*_JUMPS) or (stop is not None and stop - start < 100):
            if last is None or last - first > _MOST_TERMS:
                raise Unresolved("a sum has too many terms")
            return head + sum(self._terms(start, int(last) + 1))
        foot = 0 if last is None or stop is None else sum(self._terms(stop + 1, int(last) + 1))
        return head + foot + self._smooth(start, stop)

    def _apart_from(self, mean: sympy.Expr, start: int, far: list[mpf]) -> Any:
        """As for an integral, the mean of the waves is summed on its own."""
        inside, steady = self._inside, self._inside.function(mean)
        slow = inside._replace(body=mean, at=lambda k: steady(self._number(k)))
        rest = Unbounded(
            self._arithmetic, inside._replace(at=lambda k: inside.at(k) - slow.at(k)), self._widen
        )
        total = Unbounded(self._arithmetic, slow, self._widen).series(Fraction(start), None)
        return total + rest._settled(lambda width: rest._fading(start, 1, width), far)

    def _terms_that_matter(self, start: int) -> int | None:
        """A count past which the terms are lost in the rounding of the largest, if there is a small one."""
        counts = [2**power for power in range(3, 12)] + [2**power for power in range(12, 41, 4)]
        sizes = []
        if self._inside.body.has(sympy.Mod, *_JUMPS) or (self._waves and self._inside.body.has(*_CASES)):
            return self._sparse_terms_that_matter(start)
        # A sum over the degree of a polynomial can be followed only so far.
        with suppress(OutOfReach):
            for c in counts:
                sizes.append(c * max(abs(self._middle(t)) for t in self._terms(start + c - 3, start + c)))
        if not (sizes and all(map(mpmath.isfinite, sizes))):
            return None
        largest = max(*sizes, *(abs(self._middle(t)) for t in self._terms(start, start + 5)))
        for index, count in enumerate(counts[: len(sizes)]):
            if count <= _MOST_TERMS and max(sizes[index:]) <= self._small**2 * largest:
                return count
        return None

    def _sparse_terms_that_matter(self, start: int) -> int | None:
        """Most terms may be 0, as where a case holds for one k in 100. So every term is looked at."""
        sizes: list[mpf] = []
        for count in (2**11, 2**12, 2**13, 2**14):
            sizes += [abs(self._middle(t)) for t in self._terms(start + len(sizes), start + count)]
            last, largest = max(sizes[count // 2 :]), max(sizes)
            if count * last < self._small**2 * largest:
                return count
            if last and (last / largest) ** (2**14 // count) > self._small**2:
                break
        return None

    def _smooth(self, start: int, stop: int | None) -> Any:
        width, term = 1.5 * self._reach / pi, self._inside.function(self._inside.body)
        span = ceil(2 * self._reach * width)
        if stop is not None and stop - start <= 2 * span:
            return sum(self._terms(start, stop + 1))
        total = self._number(mpf(0))
        ends = [(start, 1)] if stop is None else [(start, 1), (stop, -1)]
        for end, way in ends:

            def beyond(x: Any, end: int = end, way: int = way) -> Any:
                return term(end + way * x) * (1 - self._window(x / width))

            total += self._fading(end, way, width)
            total += self._arithmetic.integral(beyond, self._number(mpf(0)), self._number(mpf(span)))
        low, high = (
            self._number(Fraction(start + span)),
            self._number(mp.inf if stop is None else Fraction(stop - span)),
        )
        total += self._arithmetic.integral(term, low, high)
        return self._widen(total, abs(total) * self._number(self._small))

    def _fading(self, start: int, way: int, width: float) -> Any:
        """The terms from `start` onwards or backwards, under the window."""
        count = ceil(2 * self._reach * width)
        if count > _MOST_TERMS:
            raise Unresolved("a sum does not converge")
        steps = map(Fraction, range(count))
        return sum(self._inside.at(start + way * j) * self._window(self._number(j) / width) for j in steps)

    def _window(self, widths: Any) -> Any:
        weight = _weight((to_ball(widths) - self._reach).mid().man_exp(), mp.prec)
        return weight if type(widths) is arb else to_mpf(weight)

    def _settled(self, windowed: Callable[[float], Any], far: list[mpf]) -> Any:
        """The value once a wider window leaves it unchanged. A window gives divergent sums a value too."""
        if not far or not abs(far[-1] / _probes()[-1]) <= abs(far[0] / _probes()[0]) / 100:
            raise Unresolved("an oscillation may not die out")
        values = [windowed(0.7 * self._reach)]
        for doubling in range(1, 7):
            values.append(windowed(0.7 * self._reach * 2**doubling))
            change = abs(values[-1] - values[-2])
            if self._middle(change) <= 100 * self._small * max(abs(self._middle(v)) for v in values):
                return self._widen(values[-1], change + abs(values[-1]) * self._number(self._small))
        raise Unresolved("an oscillating integral or sum does not converge")

    def _far_values(self, weighted: Callable[[Fraction], Any], way: int) -> list[mpf]:
        """Those of the integrand over ln t. An oscillation diverges if it does not die out."""
        if not self._waves:
            return self._refuse_divergence(weighted)
        far: list[mpf] = []
        with suppress(ArithmeticError, DomainError, ValueError):
            far = [self._size(weighted(Fraction(t))) for t in _probes()]
        linear = all(w.is_Pow or not w.args[-1].diff(self._inside.variable, 2) for w in self._waves)
        # The phases at the probes hide a slow decay, which only the amplitude shows.
        if far and all(far) and linear and far[-1] / _probes()[-1] > far[0] / _probes()[0] / 100:
            lasts = False
            with suppress(ArithmeticError, DomainError, ValueError):
                amplitude = self._inside.function(self._amplitude())
                lasts = self._lasts(lambda t: amplitude(self._number(way * t)), 0)
            if lasts:
                raise Divergent(0)
        return far

    def _amplitude(self) -> sympy.Expr:
        """The integrand with each wave held at one phase."""
        variable, held = self._inside.variable, {}
        for wave in self._waves:
            if wave.is_Pow:
                held[wave] = sympy.Pow(sympy.Abs(wave.base, evaluate=False), wave.exp, evaluate=False)
            else:
                size = sympy.Abs(variable) ** -_DECAY.get(wave.func, 0)
                held[wave] = wave.xreplace({variable: sympy.Integer(1009)}) * size
        return self._inside.body.xreplace(held)

    def _refuse_divergence(self, weighted: Callable[[Fraction], Any]) -> list[mpf]:
        """Far values of the integrand over ln t. It diverges if they keep their size, or grow steadily."""
        try:
            values = [weighted(Fraction(t)) for t in _probes()]
            exploding = self._sign_of_explosion(weighted, values)
            signs = {0} if exploding else {self._arithmetic.sign(value) for value in values}
        except (ArithmeticError, DomainError, ValueError):
            return []
        if exploding:
            raise Divergent(exploding)
        if len(signs) == 1 and self._lasts(weighted, -1, [abs(self._middle(value)) for value in values]):
            raise Divergent(*signs)
        return list(map(self._middle, values))

    def _sign_of_explosion(self, weighted: Callable[[Fraction], Any], far: list[Any]) -> int:
        """Far out, the ball of exp(a x^2) is too wide to have a sign. Nearer in, it is huge and has one."""
        if type(far[-1]) is not arb or not far[-1].contains(0):
            return 0
        huge = arb(10) ** 1000
        if not all(value.abs_upper() > huge for value in far):
            return 0
        nearer = (weighted(Fraction(t)) for t in (_probes()[0], isqrt(_probes()[0])))
        return next((self._arithmetic.sign(value) for value in nearer if value.abs_lower() > huge), 0)

    def _lasts(self, weighted: Callable[[Fraction], Any], least: int, sizes: Sequence[mpf] = ()) -> bool:
        """Whether far values grow steadily, or settle on t^a ln(t)^b with (a, b) >= (0, `least`)."""
        sizes = sizes or [self._size(weighted(Fraction(t))) for t in _probes()]
        if not all(sizes) or any(map(mpmath.isnan, sizes)):
            return False
        logs, slack = list(map(mp.log, sizes)), 100 / mpf(_probes()[0])
        if logs[1] - logs[0] > -slack and logs[2] - logs[1] > logs[1] - logs[0] - slack:
            return True
        if not mpmath.isfinite(sum(logs)) or logs[2] - logs[1] < -1:
            return False
        near, middle, far = _probes()
        places = [near, isqrt(near * middle), middle, isqrt(middle * far), far]
        try:
            second, fourth = (mp.log(abs(self._middle(weighted(Fraction(t))))) for t in places[1::2])
        except (ArithmeticError, DomainError, ValueError):
            return False
        points = list(zip(map(mp.log, places), [logs[0], second, logs[1], fourth, logs[2]], strict=True))
        (rough, _), (better, b_before), (a, b) = (_powers(points[start : start + 3]) for start in range(3))
        if not abs(a - better) <= max(abs(better - rough) / 30, slack / 100):
            return False
        error = 10 * abs(a - better) + slack
        return bool(a > error or (abs(a) <= slack and b > least - slack - abs(b - b_before)))

    def _terms(self, first: int, beyond: int) -> list[Any]:
        return [self._inside.at(Fraction(index)) for index in range(first, beyond)]

    def _landmarks(self, low: mpf, high: mpf) -> list[mpf]:
        parts = telling_parts(self._inside.body, self._inside.variable)
        steady = [part for part in parts if mpmath.isfinite(high - low) or not part.has(*_WAVES)]
        return zeros(map(self._inside.function, steady), low, high, self._arithmetic)

    def _far_peak(self, function: Callable, low: mpf, high: mpf) -> list[mpf]:
        """A cut beyond a peak that lies past a stretch of next to nothing, where an integrator would stop."""
        cuts = []
        for side in (1, -1):
            places = [mpf(side * size) for size in _PEAKS if low < side * size < high]
            with suppress(ArithmeticError, DomainError, ValueError):
                sizes = [abs(self._middle(function(self._number(x)))) for x in places]
                if sizes and max(sizes) > 10**30 * sizes[0]:
                    cuts.append(places[sizes.index(max(sizes))])
        return cuts

    def _is_negative(self, part: sympy.Expr) -> bool:
        if not part.free_symbols <= self._inside.body.free_symbols:
            return False  # it belongs to an inner integral or derivative
        return bool(self._middle(self._inside.function(part)(self._number(mpf(10) ** 9))) < 0)

    def _size(self, value: Any) -> mpf:
        return self._middle(abs(value).upper() if type(value) is arb else abs(value))

    def _middle(self, value: Any) -> mpf:
        return self._arithmetic.middle(self._number(value))


@lru_cache(maxsize=64)
def _pure_waves(body: sympy.Expr, x: sympy.Symbol) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """The frequency of each term, and the term, once products of sines are written as sums."""
    waves, parts = (sympy.sin, sympy.cos, sympy.sinc), list(parts_of_type(body, sympy.Basic))

    def is_plain(part: Any) -> bool:
        if part.is_Pow:
            return not part.exp.has(x) and (part.exp in range(1, 9) or not part.has(*waves))
        if isinstance(part, waves):
            return not part.args[0].diff(x).has(x)
        return bool(part.is_Atom or part.is_Add or part.is_Mul)

    if len(parts) > 30 or not (body.has(*waves) and all(map(is_plain, parts))):
        return []
    linear = body.doit().replace(sympy.sinc, lambda w: sympy.sin(w) / w if w.has(x) else sympy.sinc(w))
    for _ in range(4):
        linear = sympy.expand_mul(sympy.expand_multinomial(TR8(linear)))
    found = []
    for term in sympy.Add.make_args(linear):
        moving = [f for f in sympy.Mul.make_args(term) if any(w.has(x) for w in f.atoms(*waves))]
        if len(moving) > 1 or not all(isinstance(factor, waves) for factor in moving):
            return []
        found.append((moving[0].args[0].diff(x) if moving else sympy.S.Zero, term))
    return found


@lru_cache(maxsize=64)
def _beats(body: sympy.Expr, x: sympy.Symbol, *waves: Any) -> list[sympy.Expr]:
    """In turns for a unit of x, the frequencies that products and powers of the waves may have."""
    beats = {sympy.S.Zero}
    powers = [power for power in parts_of_type(body, sympy.Pow) if power.exp in range(2, 17)]
    slopes = {w: w.args[-1].diff(x) * (sympy.pi if w.is_Pow else 1) for w in waves if w.func is not sympy.exp}
    slopes = {wave: slope for wave, slope in slopes.items() if slope.free_symbols <= body.free_symbols}
    for wave, slope in slopes.items():
        most = max([1, *(int(power.exp) for power in powers if power.base.has(wave))])
        if len(beats) < _MOST_BEATS:
            beats = {beat + times * slope for beat in beats for times in range(-most, most + 1)}
    beats |= {a + way * b for a in slopes.values() for b in slopes.values() for way in (0, 1, -1)}
    beats |= {slope for slope, _ in _pure_waves(body, x)}
    return [sympy.factor_terms(beat / (2 * sympy.pi)) for beat in sympy.ordered(beats)]


@cache_of_balls(2**15)
def _weight(place: tuple[Any, Any], bits: int) -> arb:
    """Any smooth window gives the same total, so both routes may take Arb's erfc, which is much quicker."""
    return arb(place).erfc() / 2


def _probes() -> list[int]:
    """Far beyond every number of the formula, since the working precision allows for those."""
    step = max(mp.dps // 6, 8)
    return [10 ** (count * step) for count in (2, 3, 4)]


def _powers(points: list[tuple[mpf, mpf]]) -> tuple[mpf, mpf]:
    """The a and b for which a u + b ln(u) + c passes through three points."""
    (du, dl, dv), (eu, el, ev) = (
        (q[0] - p[0], mp.log(q[0] / p[0]), q[1] - p[1]) for p, q in pairwise(points)
    )
    determinant = du * el - eu * dl
    return (dv * el - ev * dl) / determinant, (du * ev - eu * dv) / determinant


def _is_unbounded(phase: sympy.Expr, variable: sympy.Symbol) -> bool:
    powers = (power for power in parts_of_type(phase, sympy.Pow) if power.base.has(variable))
    return bool(phase.has(variable)) and not any(power.exp.is_negative for power in powers)


def _is_between(low: mpf, x: mpf, high: mpf) -> bool:
    margin = 2**24 * mpmath.eps * abs(x)
    return bool(low + margin < x < high - margin)
