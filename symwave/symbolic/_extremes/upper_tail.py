"""The upper tail of any law: its type, and the series for its highest values."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from math import factorial

import sympy
from sympy import Add, Dummy, Expr, Lambda, S, Symbol, exp, log, oo

from ..._base.forking import cached_property
from ..._errors import DomainError
from ..._expr.functions import Root
from .._calculus.algebra import as_expression
from .._calculus.expansions import Expander, Expansion, NoExpansion, V
from .._functions import theta
from . import level_series
from .gumbel import limit_moments
from .inversion import Inverse, expanded_tail

# The most corrections, by how L is known.
MOST_ORDERS = {"closed": 20, "expanded": 10, "implicit": 5}
_FIRST_SIZES = (4, 12)


@dataclass(frozen=True)
class UpperTail:
    """`sf` holds from `start` to the law's upper `end`. `level` is its inverse in theta, if there is one."""

    sf: Expr
    x: Symbol
    start: Expr
    end: Expr
    level: Expr | None
    # The sign of an expression in the law's parameters. It raises `NoExpansion` if that is not known.
    sign: Callable[[Expr], int]
    _inverses: dict[int, Inverse | None] = field(default_factory=dict)

    def inverse(self, size: int = 0) -> Inverse:
        """With no size, it has just enough terms to show the type."""
        if size not in self._inverses:
            found = None
            for each in (size,) if size else _FIRST_SIZES:
                with suppress(NoExpansion):
                    found = found or expanded_tail(self.sf, self.x, self.end, each, self.sign)
            self._inverses[size] = found
        if (found := self._inverses[size]) is None:
            raise NoExpansion
        return found

    @cached_property
    def index(self) -> Expr | None:
        """The limit of L'' / L': 0 for type I, above 0 for type II, and below for III. None if none is found.

        It is the derivative of sf / pdf, whose limit is von Mises' condition for each type.
        """
        for size in (1, _FIRST_SIZES[0]) if self.level is not None else ():
            with suppress(NoExpansion):
                expand = Expander(size, self.sign)
                slope = expand(self.root.diff(theta).xreplace({theta: V}))
                return expand.limit(slope.slope() / slope)
        with suppress(NoExpansion):
            return self.inverse().index()
        if self.sf.has(sympy.sin, sympy.cos, sympy.tan, sympy.Integral) and self.end == oo:
            return None  # sympy's limit is not to be trusted with these
        with suppress(ArithmeticError, NotImplementedError, ValueError, TypeError, sympy.PoleError):
            ratio = -(self.sf / self.sf.diff(self.x)).diff(self.x)
            found = sympy.limit(ratio.xreplace({self.x: V if self.end == oo else self.end - 1 / V}), V, oo)
            if found == oo or (found.is_real and not found.has(sympy.Limit, sympy.AccumBounds, oo)):
                return found
        return None

    @property
    def is_power(self) -> bool:
        """Whether it is seen to fall as a power, with no slower factor beside that."""
        with suppress(NoExpansion):
            inverse = self.inverse()
            return inverse.sf.growth == 0 and not inverse.crest.has(exp)
        return False

    def route(self, order: int) -> Expr | Inverse | None:
        """L in closed form, as an expansion that serves this order, or neither.

        What is exponentially small in theta is left out of L, as the limit of y leaves out as much.
        """
        if self.level is not None and not self.level.has(exp(theta), exp(-theta)):
            return self.level
        with suppress(NoExpansion):
            inverse = self.inverse((order + 2) * self.inverse().step + 5)
            return inverse.closed_level() or self.level or inverse
        return self.level

    def kind(self, order: int = 0) -> str:
        route = self.route(order)
        return "implicit" if route is None else "expanded" if isinstance(route, Inverse) else "closed"

    @cached_property
    def root(self) -> Expr:
        """L with nothing left out."""
        return self.level or Root(Lambda(self.x, log(self.sf) + theta), self.start, self.end)

    def moment(self, r: Expr, order: int, rank: Expr) -> Expr:
        route = self._checked_route(order)
        if isinstance(route, Expr) or r == 0:
            return level_series.moment_series(route if r else theta, r, order, rank)
        weights = [as_expression(a) / factorial(s) for s, a in enumerate(limit_moments(order, rank))]
        if route is not None:
            with suppress(NoExpansion):
                slopes = [route.expand(route.crest) ** r]
                while len(slopes) < order + 2:
                    slopes.append(route.in_w(slopes[-1]))
                known = {Dummy(): slope for slope in slopes}
                total = Add(*(weight * slope for weight, slope in zip(weights, known, strict=False)))
                return self._expanded(route, total, known, slopes[1].power - order * route.step)
        return Add(*(a * slope for a, slope in zip(weights, self._at_root(self.x**r, order), strict=True)))

    def variance(self, order: int, rank: Expr) -> Expr:
        return self._from_ratios(
            order, 2, lambda _, slope, taylor: slope**2 * Add(*level_series.variance_terms(taylor, rank))
        )

    def shape(self, power: int, order: int, rank: Expr) -> Expr:
        return self._from_ratios(
            order, 0, lambda *parts: Add(*level_series.shape_terms(power, parts[2], rank))
        )

    def mode(self, order: int, rank: Expr) -> Expr:
        def build(level: Expr, slope: Expr, taylor: list[Expr]) -> Expr:
            return level + slope * Add(*level_series.mode_terms(taylor, rank))

        return self._from_ratios(order, 1, build).xreplace({theta: theta - log(rank)})

    def norming_constants(self) -> tuple[Expr, Expr]:
        """The scale and the location."""
        if self.index == 0:
            return self._from_ratios(0, 1, lambda _, slope, __: slope), self.mode(0, S.One)
        level = self.root
        with suppress(NoExpansion):
            if self.inverse().sf.growth == 0:
                level = self.inverse().leading_level()
        return (level, S.Zero) if self.end == oo else (self.end - level, self.end)

    def _checked_route(self, order: int) -> Expr | Inverse | None:
        if order > (most := MOST_ORDERS[self.kind()]):
            raise DomainError(f"order must be an integer from 0 to {most} for this law, not {order}")
        return self.route(order)

    def _from_ratios(self, order: int, degree: int, build: Callable[..., Expr]) -> Expr:
        """`build` takes symbols for L, L' and the ratios of Taylor's series. `degree` is its power of L'."""
        route, symbols = self._checked_route(order), [Dummy() for _ in range(order + 2)]
        general = build(*symbols[:2], [S.One, *symbols[2:]])

        def by_symbol(slopes: list) -> dict:
            return dict(zip(symbols, [*slopes[:2], *level_series.taylor_ratios(slopes)[1:]], strict=True))

        if isinstance(route, Inverse):
            with suppress(NoExpansion):
                known = by_symbol([route.expand(route.crest), *route.slopes(order + 1)])
                last = degree * known[symbols[1]].power - (order + 1) * route.step
                return self._expanded(route, general, known, last)
        if isinstance(route, Expr):
            return general.xreplace(by_symbol(level_series.derivatives(route, order + 1)))
        return general.xreplace(by_symbol(self._at_root(self.x, order + 1)))

    def _expanded(self, inverse: Inverse, general: Expr, known: dict[Expr, Expansion], last: Expr) -> Expr:
        """A polynomial in known expansions, down to V^last. Its long coefficients stand aside."""
        sums = {part: Dummy() for part in general.atoms(Add) if not part.has(*known)}
        polynomial = sympy.Poly(general.xreplace(sums), *known, domain=sympy.EXRAW)
        back = {name: part for part, name in sums.items()}
        constants = {Dummy(): (powers, value.xreplace(back)) for powers, value in polynomial.terms()}
        total = Add(
            *(
                (value if value.is_Rational else name) * sympy.Monomial(powers).as_expr(*known)
                for name, (powers, value) in constants.items()
            )
        )
        found = Expander(inverse.size, self.sign, known)(total)
        series = inverse.in_theta(found, int(sympy.expand(found.power - last)))
        return series.xreplace({name: value for name, (_, value) in constants.items()})

    def _at_root(self, function: Expr, count: int) -> list[Expr]:
        """A function of x and its derivatives in w, which need no inverse: dx/dw is sf / pdf."""
        rates = [-self.sf / self.sf.diff(self.x)]
        names = [Dummy() for _ in range(count + 1)]
        found = [function]
        for _ in range(count):
            chain = (found[-1].diff(name) * slope for name, slope in pairwise(names))
            found.append(sympy.expand(names[0] * Add(found[-1].diff(self.x), *chain), power_exp=False))
        while len(rates) < count:
            rates.append(rates[-1].diff(self.x))
        values = dict(zip(names, rates, strict=False))
        return [slope.xreplace(values).xreplace({self.x: self.root}) for slope in found]
