"""A law with its parameters, and what follows from its formula: the two tails and their types."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product
from math import prod

import sympy
from flint import arb
from sympy import Expr, Rational, Symbol, exp, log

from ..._base.forking import cached_property
from ..._base.numbers import short_text
from ..._errors import DomainError
from ..._language.interval import Range
from ..._precision import working_digits
from ...catalog import Argument, Constraint
from ...catalog._shared import check_constraint, excludes, tied_names
from ...symbolic import theta
from ...symbolic._shared import NoExpansion, UpperTail, solutions
from .pieces import Piece, Point, checked_pieces, filled, number, placed

_MOST_SAMPLES, _MOST_REMEMBERED = 40, 512


@dataclass(frozen=True, eq=False)
class Model:
    definition: str
    x: Symbol
    sf: Expr
    low: Expr
    high: Expr
    parameters: Mapping[Symbol, Argument]
    constraints: tuple[Constraint, ...] = ()
    # The inverse in theta, if the catalog declares it.
    level: Expr | None = None
    # The spectral width at which the catalog's `highest_*` are this law's, if there is one.
    eps: Expr | None = None
    # Whether x is in units of sqrt(m0).
    is_of_crests: bool = False
    # The same law with parameters of any sign, where sympy may have simplified this one by their signs.
    unsigned: "Model | None" = None
    _fixed: dict[tuple, "Model"] = field(default_factory=dict, init=False, repr=False)

    def at(self, values: Point) -> "Model":
        """The law with values for some of its parameters, which the caller has checked one by one."""
        if not values:
            return self
        if (found := self._fixed.get(key := tuple(values.items()))) is None:
            if len(self._fixed) > _MOST_REMEMBERED:
                self._fixed.clear()
            found = self._fixed[key] = self._with(values)
        return found

    def _with(self, values: Point) -> "Model":
        named = {symbol.name: value for symbol, value in values.items()}
        unsigned = self.unsigned and self.unsigned.at({Symbol(n, real=True): v for n, v in named.items()})
        if unsigned and any(
            (s.is_positive and v <= 0) or (s.is_negative and v >= 0) for s, v in values.items()
        ):
            return unsigned
        for constraint in self.constraints:
            check_constraint(constraint, named)
        exact = {symbol: Rational(value) for symbol, value in values.items()}
        parts = {name: getattr(self, name) for name in ("sf", "low", "high", "level", "eps")}
        return replace(
            self,
            **{name: filled(part, exact) for name, part in parts.items() if part is not None},
            unsigned=unsigned,
            parameters={symbol: each for symbol, each in self.parameters.items() if symbol not in values},
            constraints=tuple(
                _given(each, named) for each in self.constraints if {*tied_names(each)} - {*named}
            ),
        )

    def with_defaults(self) -> "Model":
        return self.at({s: Fraction(a.default) for s, a in self.parameters.items() if a.default is not None})

    @cached_property
    def _checked(self) -> tuple[Point, list[Piece]]:
        """The first values of the parameters at which it is a law, and its pieces there."""
        first = None
        for _, point in zip(range(_MOST_SAMPLES), self._samples(), strict=False):
            try:
                return point, checked_pieces(self.sf, self.x, self.low, self.high, point)
            except DomainError as error:
                shown = ", ".join(f"{symbol} = {short_text(value)}" for symbol, value in point.items())
                first = first or DomainError(
                    f"{error}" + (f" (tried at {shown}, and others)" if point else "")
                )
        raise first or DomainError("no values of the law's parameters were found that meet its conditions")

    def check(self) -> None:
        """Refuse a formula that is no law at any of the values tried."""
        self._checked  # noqa: B018

    @cached_property
    def pieces(self) -> list[Piece]:
        """They hold for all values of the parameters."""
        pieces = self._checked[1]
        for expression in {each for piece in pieces for each in piece.signs if each != 0}:
            try:
                self.sign(expression)
            except NoExpansion:
                names = " and ".join(sorted(s.name for s in self.parameters if expression.has(s)))
                raise DomainError(
                    f"which case of the law holds may depend on {names or 'its parameters'}: fix that by a "
                    "condition. Values need none"
                ) from None
        return pieces

    def _samples(self) -> Iterator[Point]:
        columns = []
        for symbol, argument in self.parameters.items():
            typical = [Fraction(argument.typical)] if argument.typical else []
            inside = [value for value in typical if not excludes(argument, value)]
            columns.append([*inside, *self._range(symbol).samples()][:4])
        rows = product(*(range(len(column)) for column in columns))
        for row in sorted((row for _, row in zip(range(4096), rows, strict=False)), key=sum):
            # Each parameter starts at another place, so that none cancels another.
            point = {
                symbol: column[(index + place * (not self.parameters[symbol].typical)) % len(column)]
                for place, (symbol, column, index) in enumerate(
                    zip(self.parameters, columns, row, strict=True)
                )
            }
            named = {symbol.name: value for symbol, value in point.items()}
            if not any(each.broken(*map(named.get, tied_names(each))) for each in self.constraints):
                yield point

    def _range(self, symbol: Symbol) -> Range:
        """The inside of a parameter's range."""
        argument = self.parameters[symbol]
        low, high = (None if end is None else Fraction(end) for end in (argument.low, argument.high))
        return Range(
            Fraction(0) if low is None and symbol.is_positive else low, high, integer=argument.integer
        )

    def sign(self, expression: Expr) -> int:
        """For all values of the parameters, or `NoExpansion`."""
        expression = sympy.S(expression)
        if expression.is_Rational:
            return int(sympy.sign(expression))
        if not expression.free_symbols:
            with working_digits(100):
                value = number(expression, {})
                if value > 0 or value < 0:
                    return 1 if value > 0 else -1
        else:
            free = {symbol: self._range(symbol).in_free_parameter(symbol) for symbol in self.parameters}
            for form in (expression, sympy.factor(expression.xreplace(free))):
                if form.is_positive or form.is_negative:
                    return 1 if form.is_positive else -1
        raise NoExpansion

    @cached_property
    def upper(self) -> UpperTail:
        last = self.pieces[-1]
        if self.level is not None and not self._is_level(self.level, last):
            raise DomainError(f"the level of {self.definition} is not the inverse of its hazard")
        return UpperTail(last.sf, self.x, last.low, last.high, self.level or self._level(last), self.sign)

    @cached_property
    def lower(self) -> UpperTail:
        """The upper tail of -x."""
        first = self.pieces[0]
        mirrored = Piece(-first.high, -first.low, 1 - first.sf.xreplace({self.x: -self.x}))
        return UpperTail(mirrored.sf, self.x, mirrored.low, mirrored.high, self._level(mirrored), self.sign)

    def _level(self, piece: Piece) -> Expr | None:
        with suppress(sympy.PolynomialError):
            for found in solutions(piece.sf, self.x, exp(-theta)):
                if self._is_level(level := sympy.expand_log(found), piece):
                    is_ratio = level.is_rational_function(theta)
                    return min(
                        level, sympy.factor(level) if is_ratio else level.expand(), key=sympy.count_ops
                    )
        return None

    def _is_level(self, level: Expr, piece: Piece) -> bool:
        """Whether it undoes the formula, which tells the right branch from the wrong."""
        point = self._checked[0]
        with working_digits(150):
            low, high = (number(end, point) for end in piece[:2])
            places = (placed(low, high, arb(u) / 7)[0] for u in (-25, -4, 3, 10, 24, 45))
            pairs = [(x, number(-log(piece.sf), {**point, self.x: x})) for x in places]
            found = [(x, number(level, {**point, theta: w})) for x, w in pairs if w.rel_accuracy_bits() > 100]
            verdicts = [x.overlaps(back) for x, back in found if back.rel_accuracy_bits() > 50]
            return bool(verdicts) and all(verdicts)


def _given(constraint: Constraint, values: Mapping[str, Fraction]) -> Constraint:
    """The same constraint on the parameters that are left."""
    return Constraint(constraint.text, _Partly(constraint, values))


class _Partly:
    def __init__(self, constraint: Constraint, values: Mapping[str, Fraction]) -> None:
        self._constraint, self._values = constraint, values
        self.names = tuple(name for name in tied_names(constraint) if name not in values)

    def __call__(self, *rest: Fraction) -> bool:
        values = {**self._values, **dict(zip(self.names, rest, strict=True))}
        return self._constraint.broken(*map(values.get, tied_names(self._constraint)))


def ways(n: Fraction, count: int) -> Fraction:
    """The binomial coefficient, for any real n."""
    return prod((Fraction(n - j, j + 1) for j in range(count)), start=Fraction(1))
