"""Special functions in terms of as few calls as their recurrences, reflections and special values allow.

Each rule is a theorem of the handbooks (DLMF, chapters 4 to 10, 18, 24 and 25), applied only where it holds.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial, reduce
from typing import Any

import sympy
from sympy import Add, Basic, Dummy, Expr, Mul, Rational, S, cos, exp, log, pi, sin, sqrt

from ..._expr import special
from ..._expr.functions import normal_cdf, parts_of_type
from .guards import rewritten, substituted
from .hypergeometric import in_fewest_calls, is_regular
from .region import REAL, Region, Unproved, rgamma

_MOST_STEPS = 24
_CONTINUOUS = (Add, Mul, sympy.Function)
_JUMPS = (sympy.floor, sympy.ceiling, sympy.sign, sympy.Heaviside, sympy.Piecewise, sympy.atan2)
_BESSEL_STEPS = {
    sympy.besselj: lambda v, x: (2 * v / x, -1),
    sympy.bessely: lambda v, x: (2 * v / x, -1),
    sympy.besseli: lambda v, x: (-2 * v / x, 1),
    sympy.besselk: lambda v, x: (2 * v / x, 1),
}
_PAIRS = ((sympy.besselj, sympy.bessely), (sympy.besseli, sympy.besselk))
# f(v + 1) = a f(v) + b f(v - 1).
_STEPS: dict[Any, Callable[..., tuple[Any, Any]]] = _BESSEL_STEPS | {
    special.hermite: lambda n, x: (2 * x, -2 * n),
    special.gegenbauer: lambda n, a, x: (2 * (n + a) * x / (n + 1), -(n + 2 * a - 1) / (n + 1)),
    special.assoc_laguerre: lambda n, a, x: ((2 * n + 1 + a - x) / (n + 1), -(n + a) / (n + 1)),
}
# At the orders -1/2 and 1/2, in units of sqrt(2 / pi) / sqrt(x), for either sign of x.
_HALF_ORDERS = {
    sympy.besselj: lambda x: (cos(x), sin(x)),
    sympy.bessely: lambda x: (sin(x), -cos(x)),
    sympy.besseli: lambda x: (sympy.cosh(x), sympy.sinh(x)),
    sympy.besselk: lambda x: (pi / 2 * exp(-x), pi / 2 * exp(-x)),
}


def is_continuous(formula: Expr, region: Region) -> bool:
    """Whether it is continuous in its real variables together, wherever its parts are finite and real."""

    def is_steady(part: Basic) -> bool:
        moves = any(not symbol.is_integer for symbol in part.free_symbols)
        if not moves or part.is_Atom or isinstance(part, sympy.Tuple):
            return True
        if part.is_Pow or isinstance(part, tuple(_BESSEL_STEPS)):
            base, order = part.args if part.is_Pow else part.args[::-1]
            return is_steady_order(order) or region.is_nonzero(base) or region.is_positive(order)
        if isinstance(part, sympy.Sum | sympy.Product):
            return not part.has(S.Infinity, S.NegativeInfinity)
        # These have values at some poles of their gamma functions, and no limit there.
        if isinstance(part, sympy.binomial | special.rf):
            return is_steady_order(part.args[1]) or region.is_positive(
                part.args[0] + int(part.func is sympy.binomial)
            )
        # At z = 1 Gauss's function is continuous in z, but not as its parameters move with z.
        if isinstance(part, special.hyp2f1) and not is_regular(part, region):
            shapes = sympy.Tuple(*(call.args[:3] for call in parts_of_type(formula, special.hyp2f1)))
            shared = sympy.Tuple(*(shapes.free_symbols & part.args[3].free_symbols))
            if not (is_steady_order(shared) or region.is_nonzero(1 - part.args[3])):
                return False
        if isinstance(part, special.hyp1f1 | special.hyp2f1 | sympy.beta):
            return region.is_positive(part.args[-2]) and (
                part.func is not sympy.beta or region.is_positive(part.args[1])
            )
        return isinstance(part, _CONTINUOUS) and not isinstance(part, _JUMPS)

    def is_steady_order(order: Basic) -> bool:
        return all(symbol.is_integer for symbol in order.free_symbols)

    return all(map(is_steady, parts_of_type(formula, Basic)))


def _replaced(formula: Expr, kind: Any, rule: Callable[..., Expr | None]) -> Expr:
    """With each call for which the rule gives a form."""

    def form(part: Expr) -> Expr:
        return part if type(part) is not kind or (found := rule(*part.args)) is None else found

    return rewritten(formula, kind, form) if formula.has(kind) else formula


def _stepped(shift: Expr) -> range:
    if abs(shift) > _MOST_STEPS:
        raise Unproved
    return range(int(shift))


class Families:
    """`is_divisor` says whether a rule may take a formula to be nonzero."""

    def __init__(self, region: Region, is_divisor: Callable[[Expr], bool]) -> None:
        self._region, self._is_divisor, self._is_positive = region, is_divisor, region.is_positive

    def reduced(self, formula: Expr) -> Expr:
        formula = _replaced(formula, special.betainc, self._betainc)
        formula = in_fewest_calls(formula, self._region, self._is_divisor)
        for kind, rule in self._definitions().items():
            formula = _replaced(formula, kind, rule)
        for kind in (*_STEPS, sympy.uppergamma):
            formula = self._climbed(formula, kind)
        formula = self._by_wronskians(formula)
        formula = _replaced(formula, sympy.erfc, lambda z: 1 - sympy.erf(z))
        orders = {call.args[0] for call in parts_of_type(formula, _hurwitz)}
        for order in sympy.ordered(orders):
            formula = self._aligned(formula, _hurwitz, _Hurwitz(self, order))
        formula = _replaced(formula, sympy.gamma, lambda z: 1 / rgamma(z))
        return self._aligned(formula, rgamma, _Gamma(self))

    def is_no_pole(self, z: Expr) -> bool:
        """Whether gamma(z) may be taken to be finite."""
        return self._is_positive(z) or self.is_not_whole(z)

    def is_not_whole(self, z: Expr) -> bool:
        offset, rest = sympy.expand(z).as_coeff_Add(rational=True)
        return bool(rest.is_integer and not offset.is_Integer) or self._is_divisor(sin(pi * z))

    def _definitions(self) -> dict[Any, Callable[..., Expr | None]]:
        """Calls in terms of others, in the order of use."""
        positive, signs, gamma = self._is_positive, self._region.signs, sympy.gamma
        return {
            sympy.sinc: lambda x: sin(x) / x if self._is_divisor(x) else None,
            sympy.atan2: self._atan2,
            sympy.LambertW: self._lambert,
            **{kind: partial(self._mirrored, kind) for kind in _BESSEL_STEPS},
            sympy.asinh: lambda x: log(x + sqrt(x**2 + 1)),
            sympy.atanh: lambda x: log((1 + x) / (1 - x)) / 2 if positive((1 - x) * (1 + x)) else None,
            special.chebyshevt: partial(self._chebyshev, 0),
            special.legendre: lambda n, x: special.gegenbauer(n, S.Half, x),
            special.gegenbauer: self._gegenbauer,
            special.chebyshevu: partial(self._chebyshev, 1),
            sympy.acosh: lambda x: log(x + sqrt(x**2 - 1)) if signs(x - 1) <= {0, 1} else None,
            special.assoc_laguerre: self._laguerre,
            special.hermite: lambda n, x: (-1) ** n * special.hermite(n, -x) if _is_minus(x) else None,
            special.bernoulli: lambda n, x: -n * _hurwitz(1 - n, x) if positive(n) else None,
            sympy.acos: lambda x: pi / 2 - sympy.asin(x),
            normal_cdf: lambda z: (1 + sympy.erf(z / sqrt(2))) / 2,
            sympy.erfcinv: lambda p: sympy.erfinv(1 - p),
            sympy.factorial2: _double_factorial,
            sympy.factorial: lambda n: gamma(n + 1),
            sympy.binomial: lambda n, k: (
                gamma(n + 1) * rgamma(k + 1) * rgamma(n - k + 1) if self.is_no_pole(n + 1) else None
            ),
            special.rf: lambda x, n: gamma(x + n) * rgamma(x) if self.is_no_pole(x + n) else None,
            sympy.beta: lambda a, b: (
                gamma(a) * gamma(b) * rgamma(a + b) if self.is_no_pole(a) and self.is_no_pole(b) else None
            ),
            sympy.loggamma: lambda z: log(gamma(z)) if positive(z) else None,
            sympy.lowergamma: lambda a, x: gamma(a) - sympy.uppergamma(a, x) if positive(a) else None,
            sympy.expint: lambda n, x: (
                x ** (n - 1) * sympy.uppergamma(1 - n, x, evaluate=False) if positive(x) else None
            ),
            sympy.Ei: lambda x: -sympy.uppergamma(0, -x, evaluate=False) if positive(-x) else None,
            sympy.harmonic: self._harmonic,
            sympy.polygamma: self._polygamma,
            sympy.zeta: self._zeta,
        }

    def _atan2(self, y: Expr, x: Expr) -> Expr | None:
        return sympy.atan(y / x) if self._is_positive(x) else None

    def _lambert(self, u: Expr, *branch: Expr) -> Expr | None:
        """W(w exp(w)) is w, from w = -1."""
        found = (part if isinstance(part, log) else part.exp for part in parts_of_type(u, (exp, log)))
        roots = (w for w in sympy.ordered(found) if sympy.expand(w * exp(w) - u) == 0)
        return None if branch else next((w for w in roots if self._region.is_nonnegative(w + 1)), None)

    def _betainc(self, a: Expr, b: Expr, x: Expr, *other_end: Expr) -> Expr | None:
        if other_end and self._is_positive(a):
            low, high = (self._beta_integral(a, b, end) for end in (x, *other_end))
            return None if low is None or high is None else high - low
        if other_end or not (self._is_positive(a) and self._is_positive(b)):
            return None
        if x in (0, 1) or not self._is_positive(x * (1 - x)):
            return x if x in (0, 1) else None
        if _is_minus(x.as_coeff_Add()[1]):
            return 1 - _replaced(special.betainc(b, a, 1 - x), special.betainc, self._betainc)
        return x**a * special.hyp2f1(a, 1 - b, a + 1, x) / (a * sympy.beta(a, b))

    def _beta_integral(self, a: Expr, b: Expr, x: Expr) -> Expr | None:
        if x == 1:
            return sympy.beta(a, b) if self._is_positive(b) else None
        is_inside = self._region.is_nonnegative(x) and self._is_positive(1 - x)
        return x**a * special.hyp2f1(a, 1 - b, a + 1, x) / a if is_inside else None

    def _mirrored(self, kind: Any, order: Expr, x: Expr) -> Expr | None:
        """A Bessel function, in terms of those of the opposite order."""
        offset, rest = sympy.expand(order).as_coeff_Add(rational=True)
        if not (self._is_positive(x) and (_is_minus(rest) if rest else offset % 1 > S.Half)):
            return None
        first, second = (each(-order, x, evaluate=False) for each in _PAIRS[kind in _PAIRS[1]])
        return {
            sympy.besselj: cos(pi * order) * first + sin(pi * order) * second,
            sympy.bessely: cos(pi * order) * second - sin(pi * order) * first,
            sympy.besseli: first - 2 / pi * sin(pi * order) * second,
            sympy.besselk: second,
        }[kind]

    def _by_wronskians(self, formula: Expr) -> Expr:
        forms = {}
        for call in parts_of_type(formula, (sympy.bessely, sympy.besselk)):
            (order, x), is_modified = call.args, isinstance(call, sympy.besselk)
            first = _PAIRS[is_modified][0]
            low, high, other = first(order - 1, x), first(order, x), call.func(order - 1, x)
            if formula.has(low) and formula.has(other) and self._is_positive(x) and self._is_divisor(low):
                forms[call] = (1 / x - high * other if is_modified else high * other - 2 / (pi * x)) / low
        for (x,) in (call.args for call in parts_of_type(formula, sympy.airybiprime)):
            if self._is_divisor(sympy.airyai(x)):
                known = 1 / pi + sympy.airyaiprime(x) * sympy.airybi(x)
                forms[sympy.airybiprime(x)] = known / sympy.airyai(x)
        return substituted(formula, forms)

    def _chebyshev(self, second: int, n: Expr, x: Expr) -> Expr | None:
        """T_n, or if `second` U_n."""
        if x in (1, -1):
            return x**n * (n + 1) ** second
        if not n.is_integer:
            return None
        if self._region.is_nonnegative(x - 1):
            angle, even, odd = sympy.acosh(x), sympy.cosh, sympy.sinh
        else:
            angle, even, odd = x.args[0] if isinstance(x, cos) else sympy.acos(x), cos, sin
        if not second:
            return even(n * angle)
        return odd((n + 1) * angle) / odd(angle) if self._is_divisor(odd(angle)) else None

    def _gegenbauer(self, n: Expr, a: Expr, x: Expr) -> Expr | None:
        def other(*arguments: Expr) -> Expr:
            return _replaced(special.gegenbauer(*arguments), special.gegenbauer, self._gegenbauer)

        if _is_minus(x):
            return (-1) ** n * other(n, a, -x)
        if x == 0 and (n.is_even or n.is_odd):
            return S.Zero if n.is_odd else (-1) ** (n / 2) * special.rf(a, n / 2) / sympy.factorial(n / 2)
        if x == 1 or a == 1:
            return special.rf(2 * a, n) / sympy.factorial(n) if x == 1 else special.chebyshevu(n, x)
        if 1 <= a.as_coeff_Add()[0] <= 3 and self._is_divisor((a - 1) * (1 - x**2)):
            lowered = (n + 2 * a - 2) * other(n, a - 1, x) - (n + 1) * x * other(n + 1, a - 1, x)
            return lowered / (2 * (a - 1) * (1 - x**2))
        return None

    def _laguerre(self, n: Expr, a: Expr, x: Expr) -> Expr | None:
        if x == 0:
            return special.rf(a + 1, n) / sympy.factorial(n)
        if 1 <= a.as_coeff_Add()[0] <= 3 and self._is_divisor(x):
            lowered = (n + a) * special.assoc_laguerre(n, a - 1, x) - (n + 1) * special.assoc_laguerre(
                n + 1, a - 1, x
            )
            return _replaced(lowered, special.assoc_laguerre, self._laguerre) / x
        return None

    def _harmonic(self, n: Expr, s: Expr = S.One) -> Expr | None:
        return _hurwitz(s, S.One) - _hurwitz(s, n + 1) if s == 1 or self._is_positive(s - 1) else None

    def _polygamma(self, n: Expr, z: Expr) -> Expr | None:
        is_known = n == 0 or (n.is_integer and self._is_positive(n))
        return (
            (-1) ** (n + 1) * sympy.factorial(n).rewrite(sympy.gamma) * _hurwitz(n + 1, z)
            if is_known
            else None
        )

    def _zeta(self, s: Expr, a: Expr = S.One) -> Expr | None:
        return _hurwitz(s, a) if self._is_positive(a) and self._is_divisor(s - 1) else None

    def zeta(self, s: Expr) -> Expr:
        """Riemann's functional equation turns zeta(1 - t) into zeta(t)."""
        t = sympy.expand(1 - s)
        if s.is_Integer and abs(s) < 200:
            return sympy.zeta(s)
        if _is_minus(s.as_coeff_Add()[1]) and self.is_no_pole(t) and self._is_divisor(s * t):
            return 2 * (2 * pi) ** -t * cos(pi * t / 2) * sympy.gamma(t) * _hurwitz(t, S.One)
        return _hurwitz(s, S.One)

    def is_polynomial(self, s: Expr) -> bool:
        """Whether Hurwitz's zeta function of this order is one of Bernoulli's polynomials."""
        return bool(s.is_integer) and self._region.is_nonnegative(-s)

    def _climbed(self, formula: Expr, kind: Any) -> Expr:
        """With the calls whose orders differ by whole numbers in terms of the lowest two."""
        groups, forms = defaultdict(list), dict[Expr, Expr]()
        for call in parts_of_type(formula, kind):
            offset, rest = sympy.expand(call.args[0]).as_coeff_Add(rational=True)
            groups[rest + offset % 1, call.args[1:]].append((offset // 1, call))
        for (base, others), calls in groups.items():
            x, lowest = others[-1], min(step for step, _ in calls)
            is_half = base == S.Half and kind in _HALF_ORDERS and self._region.signs(x) <= REAL
            if kind is sympy.uppergamma and not self._is_positive(x):
                continue
            if kind in _BESSEL_STEPS and not self._is_divisor(x):
                continue
            start = -1 if is_half else lowest

            @cache
            def value(
                step: int,
                base: Expr = base,
                others: Any = others,
                start: int = start,
                is_half: bool = is_half,
            ) -> Expr:
                x, order = others[-1], base + step
                if kind is sympy.uppergamma and step > start:
                    return (order - 1) * value(step - 1) + x ** (order - 1) * exp(-x)
                if step < start:
                    a, b = _STEPS[kind](order + 1, *others)
                    return (value(step + 2) - a * value(step + 1)) / b
                if step > start + 1:
                    a, b = _STEPS[kind](order - 1, *others)
                    return a * value(step - 1) + b * value(step - 2)
                if is_half:
                    return _HALF_ORDERS[kind](x)[step + 1] * sqrt(2 / pi) / sqrt(x)
                return kind(order, *others, evaluate=False)

            forms |= {call: value(step) for step, call in calls if abs(step - start) <= _MOST_STEPS // 2}
        return substituted(formula, forms)

    def _aligned(self, formula: Expr, kind: Any, rules: "_Gamma | _Hurwitz") -> Expr:
        """With the calls at m w + c, for fractions m and c, in terms of as few as can be at one slope."""
        calls = [call for call in parts_of_type(formula, kind) if call.args[:-1] == rules.first]
        lines, slopes = {}, defaultdict(list)
        for call in calls:
            offset, rest = sympy.expand(call.args[-1]).as_coeff_Add(rational=True)
            slope, way = rest.as_content_primitive()
            lines[call] = (offset, -slope, -way) if _is_minus(way) else (offset, slope, way)
            slopes[lines[call][2]].append(lines[call][1])

        def split(call: Expr) -> Expr:
            (offset, slope, way), z = lines[call], call.args[-1]
            if way == 0:
                return rules.constant(offset)
            parts = _stepped(abs(slope) / reduce(sympy.gcd, slopes[way]))
            if slope < 0 < max(slopes[way]) and (mirror := rules.reflected(z)):
                return mirror(rules.multiplied(1 - z, len(parts)))
            return rules.multiplied(z, len(parts))

        formula = substituted(formula, {call: split(call) for call in calls})
        ladders = defaultdict(list)
        for call in parts_of_type(formula, kind):
            if call.args[:-1] == rules.first:
                offset, rest = sympy.expand(call.args[-1]).as_coeff_Add(rational=True)
                ladders[rest, offset % 1].append((offset, call))
        forms: dict[Expr, Expr] = {}
        for (rest, _), rungs in ladders.items():
            top = max(offset for offset, _ in rungs)
            forms |= {call: rules.raised(rest + offset, top - offset) for offset, call in rungs}
        return substituted(formula, forms)


class _Gamma:
    """The rules for 1 / gamma."""

    first = ()

    def __init__(self, families: Families) -> None:
        self._families = families

    def raised(self, z: Expr, steps: Expr) -> Expr:
        return Mul(*(z + k for k in _stepped(steps))) * rgamma(z + steps)

    def multiplied(self, z: Expr, m: int) -> Expr:
        scale = (2 * pi) ** Rational(m - 1, 2) * S(m) ** (S.Half - z)
        return scale * Mul(*(rgamma((z + k) / m) for k in range(m)))

    def reflected(self, z: Expr) -> Callable[[Expr], Expr] | None:
        return (lambda mirror: sin(pi * z) / (pi * mirror)) if self._families.is_no_pole(1 - z) else None

    def constant(self, z: Expr) -> Expr:
        if z.q <= 2:
            return 1 / sympy.gamma(z) if abs(z) < 1000 else rgamma(z)
        if not 0 < z < 1:
            below, steps = min(z, z % 1), abs(z // 1)
            return self.constant(z % 1) * Mul(*(below + k for k in _stepped(steps))) ** (1 if z < 0 else -1)
        if z > S.Half:
            return sin(pi * z) / (pi * self.constant(1 - z))
        if z.q % 4 == 2:
            return 2 ** (2 * z - 1) / sqrt(pi) * self.constant(2 * z) / self.constant(z + S.Half)
        return rgamma(z)


class _hurwitz(sympy.Function):
    """The sum of (z + k)^-s over k from 0, continued to any s. At s = 1 it stands for -digamma(z)."""


class _Hurwitz:
    """The rules for that sum, which serve digamma, polygamma, harmonic and zeta."""

    def __init__(self, families: Families, s: Expr) -> None:
        self._families, self._s, self.first = families, s, (s,)

    def raised(self, z: Expr, steps: Expr) -> Expr:
        return Add(*((z + k) ** -self._s for k in _stepped(steps))) + _hurwitz(self._s, z + steps)

    def multiplied(self, z: Expr, m: int) -> Expr:
        total = Add(*(_hurwitz(self._s, (z + k) / m) for k in range(m))) * S(m) ** -self._s
        return total - log(m) if self._s == 1 else total

    def reflected(self, z: Expr) -> Callable[[Expr], Expr] | None:
        s, w = self._s, Dummy()
        if self._families.is_polynomial(s):
            return lambda mirror: -((-1) ** s) * mirror
        if not (s.is_Integer and 0 < s < 9 and self._families.is_not_whole(z)):
            return None
        both = (
            (pi * sympy.cot(pi * w)).diff(w, s - 1).xreplace({w: z})
            * (-1) ** (s - 1)
            / sympy.factorial(s - 1)
        )
        return lambda mirror: both - (-1) ** s * mirror

    def constant(self, z: Expr) -> Expr:
        s = self._s
        if z <= 0 or z > 1:
            start = z % 1 or S.One
            between = Add(*((min(z, start) + k) ** -s for k in _stepped(abs(z - start))))
            return self.constant(start) + (between if z <= 0 else -between)
        if s == 1:
            # Gauss's theorem on digamma.
            waves = (cos(2 * pi * k * z) * log(sin(pi * k / z.q)) for k in _stepped((z.q + 1) // 2)[1:])
            return S.EulerGamma + (
                0 if z == 1 else log(2 * z.q) + pi / 2 * sympy.cot(pi * z) - 2 * Add(*waves)
            )
        if z.q <= 2:
            return self._families.zeta(s) * (1 if z == 1 else 2**s - 1)
        if z > S.Half and (mirror := self.reflected(z)):
            return mirror(self.constant(1 - z))
        if z.q in (3, 4, 6) and s.is_Integer and s % 2 and (mirror := self.reflected(z)):
            # The reflection gives the difference from the value at 1 - z, and Euler's product their sum.
            both = z.q**s * Mul(*(1 - S(p) ** -s for p in sympy.primefactors(z.q))) * self.constant(S.One)
            return (mirror(S.Zero) + both) / 2
        return _hurwitz(s, z)


def _is_minus(formula: Expr) -> bool:
    return bool(formula.could_extract_minus_sign())


def _double_factorial(n: Expr) -> Expr | None:
    scale = S.One if n.is_even else sqrt(2 / pi) if n.is_odd else None
    return scale and scale * 2 ** (n / 2) * sympy.gamma(n / 2 + 1)
