"""Writes straight-line code for values and for bounds on their errors.

A value's error is at most `relative` times its size, plus `absolute`, in units of 2^-53. Each is a number
wherever it can be known in advance, so that products and roots cost no more than they do in plain numpy.
The bounds are of first order. A guard is a quantity that must stay below `GUARD` for that to be enough.
"""

import re
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from .routes import ELEMENTARY, Route

UNIT = 2.0**-53
GUARD = 1e-6 / UNIT
# Below this, a routine of scipy's may give 0 or anything small.
_FLUSHED = 1e-302
_LARGEST_PLAIN_POWER = 1000
_VARIABLE = re.compile(r"\bv\d+")

# The name of a variable of the code, or a number.
Term = Any


class Value(NamedTuple):
    name: str
    relative: Term = 0
    absolute: Term = 0
    # 1 if it is never negative, and -1 if it is never positive.
    sign: int = 0
    # The value itself, if it is a constant.
    number: Any = None

    @property
    def is_exact(self) -> bool:
        return self.relative == 0 and self.absolute == 0

    @property
    def has_fixed_error(self) -> bool:
        return not (isinstance(self.relative, str) or isinstance(self.absolute, str))

    @property
    def may_only_underflow(self) -> bool:
        return not isinstance(self.absolute, str) and 0 < self.absolute < 1e-280

    @property
    def is_known(self) -> bool:
        return self.is_exact and self.number is not None


class Writer:
    """The lines of one function. `kind` is the type of its numbers, and `names` has what they refer to."""

    def __init__(self, kind: type, names: dict[str, Any], may_underflow: bool) -> None:
        self.kind, self.names = kind, names
        self.lines: list[str] = []
        self.guards: list[Term] = []
        self.finites: list[str] = []
        # Where one of these holds, the value is surely not real.
        self.unreal: list[str] = []
        self._known: dict[str, str] = {}
        limits = np.finfo(kind)
        self.rounding = kind(limits.eps) / 2 / UNIT
        self._underflow = kind(limits.tiny) * 4096 * may_underflow

    def refer(self, thing: Any) -> str:
        self.names[name := f"c{len(self.names)}"] = thing
        return name

    def shown(self, term: Term) -> str:
        """A number keeps its type, so that on arrays a division by 0 never raises."""
        if not isinstance(term, str) and (key := repr(term)) not in self._known:
            self._known[key] = self.refer(self.kind(term))
        return term if isinstance(term, str) else self._known[key]

    def write(self, template: str, *terms: Term, **named: Term) -> str:
        """The name of a variable that holds the formula. No text of the user's ever enters one."""
        text = template.format(
            *map(self.shown, terms), **{key: self.shown(term) for key, term in named.items()}
        )
        if text not in self._known:
            self._known[text] = f"v{len(self.lines)}"
            self.lines.append(f"{self._known[text]} = {text}")
        return self._known[text]

    def ending_in(self, last: str) -> list[str]:
        """The lines that the last one needs. Arrays are freed at once, so that the next stay in cache."""
        needed, kept = set(_VARIABLE.findall(last)), [last]
        for line in reversed(self.lines):
            name, *used = _VARIABLE.findall(line)
            if name in needed:
                done = sorted(set(used) - needed)
                needed.update(done)
                kept += [f"del {', '.join(done)}"] * (bool(done) and self.kind is not float) + [line]
        return kept[::-1]

    def plus(self, *terms: Term) -> Term:
        number = sum(term for term in terms if not isinstance(term, str))
        parts = [term for term in terms if isinstance(term, str)] + [number] * bool(number)
        return reduce(lambda a, b: self.write("{} + {}", a, b), parts) if parts else 0

    def times(self, first: Term, second: Term) -> Term:
        if 0 in (first, second):
            return 0
        if 1 in (first, second):
            return second if first == 1 else first
        is_known = not (isinstance(first, str) or isinstance(second, str))
        return self.kind(first) * second if is_known else self.write("{} * {}", first, second)

    def size(self, a: Value) -> Term:
        if a.number is not None:
            return abs(a.number)
        return a.name if a.sign > 0 else self.write("abs({})", a.name)

    def scaled(self, term: Term, a: Value) -> Term:
        return term and self.times(term, self.size(a))

    def error(self, a: Value) -> Term:
        return self.plus(self.scaled(a.relative, a), a.absolute)

    def share(self, a: Value) -> Term:
        """The whole error as a relative one, for a function that is singular at 0."""
        if a.may_only_underflow:
            self.guards.append(self.write("{} / {}", a.absolute * GUARD / self.rounding, self.size(a)))
            a = a._replace(relative=self.plus(a.relative, self.rounding))
        elif a.absolute != 0:
            # An exact 0 keeps a share of 0.
            part = self.write("{} / ({} + {})", a.absolute, self.size(a), self._underflow * 2.0**-60)
            a = a._replace(relative=self.plus(a.relative, part))
        if isinstance(a.relative, str) or not a.relative < GUARD:
            self.guards.append(a.relative)
        return a.relative

    def finite(self, a: Value) -> None:
        """For a step that would hide an overflow, as 1 / inf does. The caller sees to the arguments."""
        if a.name[0] != "x" and (a.number is None or not np.isfinite(a.number)):
            self.finites.append(a.name)

    def all_hold(self) -> Term:
        tests = [self.write("{} < {}", guard, GUARD) for guard in dict.fromkeys(self.guards)]
        tests += [self.write("isfinite({})", name) for name in dict.fromkeys(self.finites)]
        return self.write(" & ".join(tests) or "True")

    def _moderate(self, error: Term, size: Term) -> None:
        """For an exponent. Where it is too large for its error to be small, the value is 0 or infinite."""
        self.guards.append(self.write("{} / ({} + 1.0)", error, size))

    def _must_be_positive(self, a: Value, end: float = 0.0) -> None:
        if a.sign <= 0:
            self.unreal.append(self.write("{} + {} < {}", a.name, self.times(4 * UNIT, self.error(a)), end))

    def add(self, a: Value, b: Value) -> Value:
        total = self.write("{} + {}", a.name, b.name)
        if not a.sign == b.sign != 0:
            return Value(total, self.rounding, self.plus(self.error(a), self.error(b)))
        shares = (a.relative, b.relative)
        if any(isinstance(share, str) for share in shares):
            # A negligible term may have a large relative error.
            return Value(total, self.rounding, self.plus(self.error(a), self.error(b)), a.sign)
        return Value(total, max(shares) + self.rounding, self.plus(a.absolute, b.absolute), a.sign)

    def multiply(self, a: Value, b: Value) -> Value:
        a, b = (b, a) if b.number is not None else (a, b)
        if a.is_exact and a.number == 1:
            return b
        is_shift = a.is_known and abs(np.frexp(a.number)[0]) == 0.5
        underflow = 0 if is_shift and abs(a.number) >= 1 else self._underflow
        both = self.times(self.times(a.absolute, UNIT), b.absolute)
        return Value(
            self.write("{} * {}", a.name, b.name),
            self.plus(a.relative, b.relative, 0 if is_shift else self.rounding),
            self.plus(self.scaled(a.absolute, b), self.scaled(b.absolute, a), both, underflow),
            1 if a.name == b.name else a.sign * b.sign,
        )

    def whole_power(self, a: Value, count: int) -> Value:
        """By products, which are quicker than `power`. All of them underflow only if the last does."""
        bare = a._replace(absolute=0)
        name = a.name
        for bit in f"{count:b}"[1:]:
            name = self.write("{0} * {0}", name)
            name = self.write("{} * {}", name, a.name) if bit == "1" else name
        absolute = self._underflow
        if a.absolute != 0 and not a.may_only_underflow:
            reach = Value(self.plus(self.size(a), self.times(UNIT, a.absolute)), sign=1)
            slope = self.times(count, self.whole_power(reach, count - 1).name)
            absolute = self.plus(self.times(a.absolute, slope), absolute)
        elif a.absolute != 0:
            # Beside a base above 1e-100 that is less than a rounding. Below, the power shrinks it.
            bare, absolute = a._replace(relative=self.plus(a.relative, self.rounding)), absolute + a.absolute
        relative = self.plus(self.times(count, bare.relative), (count - 1) * self.rounding)
        return Value(name, relative, absolute, a.sign if count % 2 else 1)

    def divide(self, a: Value, b: Value) -> Value:
        self.finite(b)
        absolute = a.absolute and self.write("{} / {}", a.absolute, self.size(b))
        return Value(
            self.write("{} / {}", a.name, b.name),
            self.plus(a.relative, self.share(b), self.rounding),
            self.plus(absolute, self._underflow),
            a.sign * b.sign,
        )

    def root(self, a: Value) -> Value:
        self._must_be_positive(a)
        return Value(self.write("sqrt({})", a.name), self.plus(self.share(a), self.rounding), sign=1)

    def power(self, a: Value, b: Value) -> Value:
        """A negative base needs an exponent that is exactly whole."""
        self.finite(a)
        self.finite(b)
        is_constant = b.number is not None
        if is_constant and b.number % 1 != 0:
            self._must_be_positive(a)
        carried = self.scaled(self.share(a), b)
        if not b.is_exact or (carried != 0 and not (is_constant and abs(b.number) <= _LARGEST_PLAIN_POWER)):
            base = self.write("{} + {}", self.size(a) if b.is_exact else a.name, self._underflow * 2.0**-60)
            logarithm = self.write("abs(log({}))", base)
            carried = self.plus(carried, self.times(logarithm, self.error(b)))
            self._moderate(carried, self.scaled(logarithm, b))
            if b.absolute != 0 and not a.is_exact:
                self.guards.append(self.times(self.times(UNIT, b.absolute), self.share(a)))
        is_positive = a.sign > 0 or (b.is_known and b.number % 2 != 1)
        relative = self.plus(carried, ELEMENTARY * self.rounding)
        return Value(self.write("power({}, {})", a.name, b.name), relative, self._underflow, int(is_positive))

    def logarithm(self, a: Value, of_one_plus: bool) -> Value:
        self._must_be_positive(a, -1.0 * of_one_plus)
        whole = Value(self.write("1.0 + {}", a.name), 0, self.error(a)) if of_one_plus else a
        name = self.write("log1p({})" if of_one_plus else "log({})", a.name)
        return Value(name, ELEMENTARY * self.rounding, self.share(whole), a.sign * of_one_plus)

    def extreme(self, which: str, parts: Sequence[Value]) -> Value:
        """The maximum or minimum. It takes the error of each part that may be the one."""
        name = reduce(lambda a, b: self.write(f"{which}({{}}, {{}})", a, b), (part.name for part in parts))
        errors = []
        for part in parts:
            self.finite(part)
            if (error := self.error(part)) != 0:
                may_win = self.write("abs({} - {}) <= {}", name, part.name, self.times(2 * UNIT, error))
                errors.append(self.times(error, may_win))
        side = 1 if which == "maximum" else -1
        return Value(name, 0, self.plus(*errors), side * any(part.sign == side for part in parts))

    def call(self, route: Route, compute: Callable[..., Any], parts: Sequence[Value], **moving: Any) -> Value:
        """`moving` may give `near`, which takes the moved arguments in place of `compute`."""
        function, given = self.refer(compute), [part.name for part in parts]
        name = self.write(f"{function}({', '.join(given)})")
        own, absolute = route.own * self.rounding, self._underflow * bool(route.own)
        if not route.in_numpy:
            # Its arguments are first rounded to float64.
            cast = int(self.rounding < 1)
            parts = [p if p.is_exact else p._replace(relative=self.plus(p.relative, cast)) for p in parts]
            parts[-1] = parts[-1]._replace(relative=self.plus(parts[-1].relative, route.backward))
            own, absolute = route.own, self.write("(abs({}) < {}) * {}", name, _FLUSHED, _FLUSHED / UNIT)
        a, sign = parts[-1], int(route.is_positive)
        if route.ends:
            margin = self.times(4 * UNIT, self.error(a))
            self.unreal.append(
                self.write("({0} + {1} < {2}) | ({0} - {1} > {3})", a.name, margin, *route.ends)
            )
        if route.rule == "flat":
            self.finite(a)
            return Value(name, self.plus(a.relative, own), self.plus(self.times(1.2, a.absolute), absolute))
        if route.rule == "moved":
            near = self.refer(moving["near"]) if moving else function
            changes = [
                self._change(near, name, given, index, part, route) for index, part in enumerate(parts)
            ]
            return Value(name, own, self.plus(*changes, absolute), sign)
        self.finite(a)
        is_slight = a.has_fixed_error and a.relative < GUARD and a.absolute < 1e-280
        # Beside its own rounding, an exponential does not feel an underflow in its argument.
        carried = self.error(a._replace(absolute=0) if is_slight and route.rate == "1" else a)
        if carried != 0 and route.rule != "wave":
            if route.rule == "slope" and not is_slight:
                # Far from the true argument the slope may be quite another.
                self._moderate(carried, self.size(a))
            if route.rate != "1":
                carried = self.times(carried, self.write(route.rate, a=a.name, v=name))
            if not (is_slight and route.rate == "1"):
                self._moderate(carried, self.size(a if route.rule == "steep" else Value(name)))
        if route.rule == "steep":
            return Value(name, self.plus(carried, own), absolute, sign)
        return Value(name, own, self.plus(carried, absolute), a.sign * route.keeps_sign)

    def _change(
        self, function: str, value: str, given: list[str], index: int, a: Value, route: Route
    ) -> Term:
        """How far the value moves when one argument moves by its error, and by enough to be another float."""
        if a.is_exact:
            self.finite(a)
            return 0
        error = self.error(
            a._replace(relative=self.plus(a.relative, 2 * self.rounding if route.in_numpy else 2))
        )
        self._moderate(error, self.size(a))
        step, changes = self.times(error, UNIT), []
        for way in "+-":
            moved = [*given[:index], self.write(f"{{}} {way} {{}}", a.name, step), *given[index + 1 :]]
            changes.append(self.write(f"abs({function}({', '.join(moved)}) - {value})"))
        # Twice the larger of the two, since a jump lies on one side only.
        return self.times(self.plus(*changes, self.write("abs({} - {})", *changes)), 0.55 / UNIT)
