"""The level L(theta) at which a law's exceedance is exp(-theta): in closed form, or as an expansion."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from operator import add

import sympy
from sympy import Dummy, Expr, S, Symbol, exp, log, oo

from ..._expr.functions import normal_cdf
from .._calculus.expansions import LOGARITHM, Expander, Expansion, NoExpansion, V, polynomial
from .._functions import theta

_INVERSES: dict[type, Callable[[Expr], Expr]] = {
    exp: log,
    log: exp,
    **{sympy.atan: sympy.tan, sympy.tan: sympy.atan, sympy.asin: sympy.sin, sympy.sin: sympy.asin},
    **{sympy.acos: sympy.cos, sympy.cos: sympy.acos, sympy.tanh: sympy.atanh, sympy.atanh: sympy.tanh},
    **{sympy.sinh: sympy.asinh, sympy.asinh: sympy.sinh, sympy.cosh: sympy.acosh},
}
_SPECIAL = (normal_cdf, sympy.erf, sympy.erfc, sympy.uppergamma, sympy.lowergamma)


def solutions(expression: Expr, x: Symbol, value: Expr) -> Iterator[Expr]:
    """Candidates for the x at which the expression has the value, by undoing it from the outside in.

    Some are on the wrong branch, so the caller must try them.
    """
    varying = [part for part in expression.args if part.has(x)]
    if expression == x:
        yield value
    elif len(varying) == 1 and (expression.is_Add or expression.is_Mul):
        rest = expression.func(*(part for part in expression.args if not part.has(x)))
        yield from solutions(varying[0], x, value - rest if expression.is_Add else value / rest)
    elif len(varying) == 1 and expression.is_Pow:
        base, power = expression.args
        if power.has(x):
            yield from solutions(power, x, log(value) / log(base))
            return
        for sign in (1, -1) if power.is_even else (1,):
            yield from solutions(base, x, sign * value ** (1 / power))
    elif type(expression) in _INVERSES:
        yield from solutions(varying[0], x, _INVERSES[type(expression)](value))
    elif expression.is_Mul and isinstance(joined := sympy.powsimp(expression, combine="exp"), exp):
        yield from solutions(joined, x, value)
    elif expression.is_rational_function(x):
        top, bottom = expression.as_numer_denom()
        match sympy.Poly(top - (target := Dummy()) * bottom, x).all_coeffs():
            case [b, c]:
                yield (-c / b).subs(target, value)
            case [a, b, c]:
                for sign in (1, -1):
                    yield ((sign * sympy.sqrt(b**2 - 4 * a * c) - b) / (2 * a)).subs(target, value)
    elif len(inner := {part for part in expression.atoms(exp) if part.has(x)}) == 1:
        outer = expression.xreplace({(part := inner.pop()): (z := Dummy(positive=True))})
        for each in () if outer.has(x) else solutions(outer, z, value):
            yield from solutions(part, x, each)


def expanded_tail(sf: Expr, x: Symbol, end: Expr, size: int, sign: Callable[[Expr], int]) -> "Inverse":
    """The tail in the first variable that suits it."""
    for crest in _changes_of_variable(sf, x, end, sign):
        with suppress(NoExpansion, sympy.PolynomialError):
            return Inverse(sf.diff(x), x, crest, size, sign)
    raise NoExpansion


def _changes_of_variable(sf: Expr, x: Symbol, end: Expr, sign: Callable[[Expr], int]) -> Iterator[Expr]:
    """x as a function of V, which takes it to the upper end of the law."""
    if end != oo:
        yield from (end - distance for distance in (1 / V, V**-2, exp(-V)))
        return
    for call in sf.atoms(*_SPECIAL):
        if sf.has(x) and not sf.xreplace({call: Dummy()}).has(x):
            for crest in (each for side in (V, -V) for each in solutions(call.args[-1], x, side)):
                with suppress(NoExpansion):
                    expand = Expander(2, sign)
                    if expand.trend(expand(crest)) > 0 and sign(expand(crest).first) > 0:
                        yield crest
    powers = [part for part in sf.atoms(sympy.Pow) if part.has(x) and not part.exp.has(x)]
    yield from (V, V**2)
    for power in sorted({part.exp for part in powers if not part.exp.is_Integer}, key=sympy.default_sort_key):
        with suppress(NoExpansion):
            yield V ** (sign(power) / power)
    yield from (exp(V), V**3, V**4)


class Inverse:
    """Functions of x = crest(V) as expansions in V, and then in theta."""

    def __init__(self, slope: Expr, x: Symbol, crest: Expr, size: int, sign: Callable[[Expr], int]) -> None:
        self.crest, self.size = crest, size
        self.expand = Expander(size, sign)
        # The density holds no 1 - (1 - small), so its expansion needs no second scale.
        density = sympy.expand_log(-slope.xreplace({x: crest}) * crest.diff(V))
        self._constant, density = density.replace(sympy.Pow, _split_power).as_independent(V, as_Add=False)
        expanded = self.expand(density)
        # But for the constant factor, which would only swell the terms.
        self.sf = expanded.tail()
        self._per_hazard = self.sf / expanded

    def in_w(self, function: Expansion) -> Expansion:
        """The derivative in w = -ln(sf)."""
        return function.slope() * self._per_hazard

    def slopes(self, count: int) -> list[Expansion]:
        """L', L'' and so on."""
        found = [self.expand(self.crest.diff(V)) * self._per_hazard]
        while len(found) < count:
            found.append(self.in_w(found[-1]))
        return found

    def index(self) -> Expr:
        """The limit of L'' / L', which is von Mises' ratio."""
        slope, bend = self.slopes(2)
        return self.expand.limit(bend / slope)

    @property
    def step(self) -> int:
        """The powers of 1 / V by which each term of the general series is below the last."""
        if self.sf.growth == 0:
            raise NoExpansion
        return int(sympy.degree(self.sf.growth, V)) - int(self.expand(self.crest.diff(V)).growth != 0)

    def closed_level(self) -> Expr | None:
        """L, if the tail is a power or the exponential of one, as far as it is expanded."""
        sf = self.sf
        if any(sf.terms[1:]) or not (sf.growth == 0 or (sf.power == 0 and not sf.growth.is_Add)):
            return None
        return self.leading_level()

    def leading_level(self) -> Expr:
        if self.sf.growth == 0:
            return self.crest.xreplace(
                {V: _split_power(self._constant * self.sf.first * exp(theta), -1 / self.sf.power)}
            )
        rate, power = (-self.sf.growth).as_coeff_exponent(V)
        return self.crest.xreplace(
            {V: ((theta + sympy.expand_log(log(self._constant * self.sf.first))) / rate) ** (1 / power)}
        )

    def in_theta(self, function: Expansion, size: int) -> Expr:
        """So many terms of a function of V, where -ln(sf) = theta.

        Write theta = u + f(u), where u is the leading power of V. By Lagrange's theorem, g(u) is g(theta)
        plus the sum of (-1)^j / j! times derivative j - 1 of f^j g'. The ln V in f gives the ln(theta).
        """
        sf, logarithm = self.sf, -self.sf.power
        rate, degree = (hazard := sympy.Poly(-sf.growth, V)).LC(), hazard.degree()
        series = Expansion(S.Zero, S.Zero, sf.terms)
        rest = polynomial(sympy.expand(-sf.growth - rate * V**degree) + LOGARITHM, self.size)
        rest += (series.slope() / series).tail()  # minus the logarithm of the series
        per_u = self.expand(V ** (1 - degree) / (rate * degree))
        last = function.power - size
        parts, product = [function], function.slope() * per_u
        for j in range(1, size + 2):
            product = product * rest * (-S.One / j)
            # Each derivative lowers the power by a step, so terms that would end below `last` go now.
            part = product = product.cut(last + (j - 1) * (degree - sympy.degree(function.growth + 1, V)))
            if not product.terms:
                break
            for _ in range(j - 1):
                part = part.slope(logarithm) * per_u
            parts.append(part)
        total = reduce(add, parts).cut(last)
        if product.terms or len(total.terms) < size or total.power != function.power:
            raise NoExpansion
        v = (theta / rate) ** (S.One / degree)
        value = sympy.expand_log(logarithm * log(v) - log(self._constant * sf.first))
        scale = total.first
        terms = (sympy.expand(term / scale) * v**-k for k, term in enumerate(total.terms))
        series = sympy.Add(*terms).xreplace({LOGARITHM: value})
        return scale * exp(total.growth.xreplace({V: v})) * v**total.power * series


def _split_power(base: Expr, power: Expr) -> Expr:
    """V and the scales beside it are positive, so a power may be taken factor by factor."""
    return sympy.powdenest(sympy.expand_power_base(base**power, deep=False))
