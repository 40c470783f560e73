"""The sign of a smooth formula on a cell. Each rule is a theorem that leaves simpler signs to be proved.

Values at sample points only choose which rule to try.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, permutations, product

import sympy
from sympy import Add, Dummy, Expr, Mul, S, Symbol

from ..._enclosure.values import NoBound, OutOfWork, Work, as_fraction, sign
from ..._errors import DomainError
from ..._expr.functions import parts_of_type
from .boxes import Point, bisected, is_enough, sign_at, value_at
from .cells import Cell, Change, cut, zeros
from .factors import as_product, factored
from .line import holds_on_line, limit_on_line
from .smooth import Smoother

_LARGEST = 250  # distinct parts of a formula
_DEPTH_FOR_PARTS = 3
# The limits at -oo and at oo.
_AT_INFINITY: dict[str, tuple] = {
    **{"exp": (0, None), "normal_cdf": (0, 1), "erfc": (2, 0), "erf": (-1, 1), "tanh": (-1, 1)},
    "atan": (-sympy.pi / 2, sympy.pi / 2),
}
_HYPERBOLIC = (sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth, sympy.sech, sympy.csch)


class Prover:
    def __init__(self, work: Work) -> None:
        self.work = work
        # Points at which some proof stopped. The claim may fail there.
        self.suspects: list[Point] = []
        # For each question, the greatest depth at which it was left open, or True.
        self._asked: dict[tuple, int | bool] = {}
        self._sampled: dict[tuple, set[int | None]] = {}

    def sign(self, formula: Expr, cell: Cell, depth: int = _DEPTH_FOR_PARTS) -> int | None:
        """1 or -1 if it has that sign on the whole cell, and 0 if it is 0 there."""
        if formula.is_Rational:
            return int(sympy.sign(formula))
        if self._is_zero(formula, cell):
            return 0
        way = self._guess(formula, cell)
        return way if way and self.proves(way * formula, cell, True, depth) else None

    def proves(self, formula: Expr, cell: Cell, strict: bool, depth: int) -> bool:
        """Whether it is positive, or if not `strict`, at least 0. Short proofs are tried first."""
        return any(self._holds(formula, cell, strict, each) for each in range(depth + 1))

    def _signs(self, formula: Expr, cell: Cell) -> set[int | None]:
        if (key := (formula, cell := cell.only(formula.free_symbols))) not in self._sampled:
            found = self._sampled[key] = set()
            for point in list(cell.samples())[: None if cell.ranges else 1]:
                value = value_at(formula, point, self.work)
                found.add(
                    None
                    if value is None
                    else sign(value) or (0 if point else sign_at(formula, point, self.work))
                )
                if found >= {1, -1}:
                    break
        return self._sampled[key]

    def _guess(self, formula: Expr, cell: Cell) -> int:
        return sum(filter(None, self._signs(formula, cell)))

    def _is_zero(self, formula: Expr, cell: Cell) -> bool:
        if formula == 0 or self._signs(formula, cell) & {1, -1}:
            return formula == 0
        self.work.spend(100 * _size(formula))
        # Only gamma itself has its recurrence in sympy.
        tidy = self._tidied(formula, cell).replace(
            lambda part: isinstance(part, sympy.loggamma) and part.free_symbols,
            lambda part: sympy.log(sympy.gamma(*part.args)),
        )
        opened = sympy.expand_log(sympy.expand_func(tidy), factor=True)
        return as_product(as_product(opened.rewrite(_HYPERBOLIC, sympy.exp))) == 0

    def _holds(self, formula: Expr, cell: Cell, strict: bool, depth: int) -> bool:
        cell = cell.only(formula.free_symbols)
        key = formula, cell, strict
        if (before := self._asked.get(key, -1)) is True or before >= depth:
            return before is True
        self._asked[key] = depth
        if _size(formula) > _LARGEST or -1 in self._signs(formula, cell):
            return False
        if (fewer := _in_fewer_variables(formula, cell)) is not None:
            self._asked[key] = self._holds(fewer, cell, strict, depth) or depth
            return self._asked[key] is True
        found = before < 0 and self._directly(formula, cell, strict)
        if not found and cell.ranges and depth and self._guess(formula, cell):
            rules = (self._by_factors, self._by_terms, self._by_slope, self._by_changes, self._by_cuts)
            found = any(rule(formula, cell, strict, depth - 1) for rule in (*rules, self._by_curvature))
        if found:
            self._asked[key] = True
        return found

    def _directly(self, formula: Expr, cell: Cell, strict: bool) -> bool:
        box = cell.box()
        if is_enough(
            value_at(formula, {symbol: side.value for symbol, side in box.items()}, self.work), strict
        ):
            return True
        if self._is_zero(formula, cell):
            return not strict
        if len(box) < 2:
            return holds_on_line(self, formula, cell, strict) if box else self._guess(formula, cell) == 1
        # Bisection is hopeless unless the cell is bounded, with a margin up to its edge.
        if not all(side.high.is_finite() for side in box.values()):
            return False
        for ends in product(*((side.low, side.high) for side in box.values())):
            if not is_enough(
                value_at(formula, dict(zip(box, map(as_fraction, ends), strict=True)), self.work), True
            ):
                return False
        order = [sympy.Le(*cell.order, evaluate=False)] if cell.order else []
        if stuck := bisected(formula, box, strict, self.work, self.work.left / 8, order):
            self.suspects.append(stuck)
        return stuck is None

    def _by_factors(self, formula: Expr, cell: Cell, strict: bool, depth: int) -> bool:
        self.work.spend(40 * _size(formula))
        if formula.is_Mul:
            factors = [f.as_base_exp() if f.is_Pow and f.exp.is_Integer else (f, 1) for f in formula.args]
        else:
            factors = factored(self._tidied(formula, cell))
        # No divisor is 0, and an even power is not negative.
        needed = [(base, power) for base, power in factors if power % 2 or (strict and power > 0)]
        ways = [self._guess(base, cell) for base, _ in needed]
        if 0 in ways or sum(way < 0 and power % 2 for way, (_, power) in zip(ways, needed, strict=True)) % 2:
            return False
        # A factor is simpler than its product, so it is given the same depth.
        depth += sum(bool(base.free_symbols) for base, _ in factors) > 1 and formula.is_Mul
        return all(
            self._holds(way * base, cell, strict and power > 0, depth)
            for way, (base, power) in zip(ways, needed, strict=True)
        )

    def _by_terms(self, formula: Expr, cell: Cell, strict: bool, depth: int) -> bool:
        if not formula.is_Add or any(-1 in self._signs(term, cell) for term in formula.args):
            return False
        return all(self._holds(term, cell, False, depth) for term in formula.args) and (
            not strict or any(self._holds(term, cell, True, depth) for term in formula.args)
        )

    def _by_slope(self, formula: Expr, cell: Cell, strict: bool, depth: int) -> bool:
        """A formula that is monotone in one variable is least at an edge."""
        for symbol in cell.symbols:
            slope = self._slope(formula, symbol)
            if slope is None or not (way := self._guess(slope, cell)):
                continue
            if (least := self.limit(formula, cell, symbol, -way)) is None:
                continue
            for first, second in ((False, True), (True, False)) if strict else ((False, False),):
                if self._holds(least, cell, first, depth) and self._holds(way * slope, cell, second, depth):
                    return self._has_no_pole(formula, cell)
        return False

    def _by_curvature(self, formula: Expr, cell: Cell, strict: bool, depth: int) -> bool:
        """A formula that is concave in one variable is least at one of its two edges."""
        for symbol in cell.symbols if len(cell.symbols) > 1 else ():
            if cell.reach(symbol, 1).is_infinite or (slope := self._slope(formula, symbol)) is None:
                continue
            if self._guess(slope, cell) or (bend := self._slope(slope, symbol)) is None:
                continue
            if self._guess(bend, cell) >= 0 or not self._holds(-bend, cell, strict, depth):
                continue
            edges = (self.limit(formula, cell, symbol, way) for way in (-1, 1))
            if all(edge is not None and self._holds(edge, cell, False, depth) for edge in edges):
                return self._has_no_pole(formula, cell)
        return False

    def _has_no_pole(self, formula: Expr, cell: Cell) -> bool:
        """sympy may bring in a divisor that is 0 inside the cell, as in the slope of LambertW(x - 1)."""
        powers = (p for p in parts_of_type(formula, sympy.Pow) if p.exp.is_Integer and p.exp < 0)
        divisors = {p.base for p in powers if p.base.free_symbols <= formula.free_symbols}
        return all(self.sign(each, cell) for each in sorted(divisors, key=sympy.default_sort_key))

    def _slope(self, formula: Expr, symbol: Symbol) -> Expr | None:
        self.work.spend(60 * _size(formula))
        slope = formula.diff(symbol)
        return (
            None if slope.has(sympy.Derivative, sympy.Subs, sympy.meijerg, sympy.Abs, sympy.sign) else slope
        )

    def limit(self, formula: Expr, cell: Cell, symbol: Symbol, way: int) -> Expr | None:
        """The finite limit as one variable moves to the edge of the cell. It is smooth in the others."""
        end, edge = cell.reach(symbol, way), cell.without(symbol)
        # The integral of 1/t from x to 2x does not vanish with its range.
        if any(
            all(e.has(symbol) for e in each.limits[0][1:]) for each in parts_of_type(formula, sympy.Integral)
        ):
            return None

        def moved(bound: Expr) -> Expr:
            found = (
                limit_on_line(bound, symbol, end, -way, self.work) if bound.free_symbols == {symbol} else None
            )
            return bound if found is None else found

        def alone(node: Expr) -> Expr:
            """With each part that holds only this variable replaced by its limit."""
            if symbol not in node.free_symbols:
                return node
            if isinstance(node, sympy.Integral):
                ((variable, *bounds),) = node.limits
                return sympy.Integral(node.function, (variable, *map(moved, bounds)))
            if node.free_symbols == {symbol} and not node.has(sympy.Integral):
                found = limit_on_line(node, symbol, end, -way, self.work)
                return node if found is None or found.is_infinite else found
            if type(node).__name__ in _AT_INFINITY:
                others, growing = sympy.factor_terms(node.args[0]).as_independent(symbol, as_Add=False)
                far = moved(growing)
                if far.is_infinite and (size := self.sign(others, edge)):
                    level = _AT_INFINITY[type(node).__name__][(far is S.Infinity) == (size > 0)]
                    return node if level is None else S(level)
            own = [
                part for part in node.args if part.free_symbols == {symbol} and not part.has(sympy.Integral)
            ]
            parts = (
                [node.func(*own), *(p for p in node.args if p not in own)]
                if own[1:] and (node.is_Add or node.is_Mul)
                else node.args
            )
            return node.func(*map(alone, parts), evaluate=False)

        for attempt in range(1 if end.free_symbols else 3):
            form = (
                formula
                if not attempt
                else alone(formula if attempt == 1 else as_product(self._tidied(formula, cell)))
            )
            is_reached = end.is_finite or symbol not in form.free_symbols
            if is_reached and (found := self.smooth(form, edge, {symbol: end}, limit=True)) is not None:
                return found
        return None

    def smooth(self, formula: Expr, cell: Cell, change: Change, limit: bool = False) -> Expr | None:
        try:
            return Smoother(self, cell, change, limit=limit).of(formula)
        except OutOfWork:
            raise
        except (NoBound, DomainError):
            return None

    def _by_changes(self, formula: Expr, cell: Cell, strict: bool, depth: int) -> bool:
        return any(
            self._holds(each, cell, strict, depth) for each in self._same_in_sign(formula, cell, depth)
        )

    def _same_in_sign(self, formula: Expr, cell: Cell, depth: int) -> Iterator[Expr]:
        if not formula.is_Add:
            return
        gain = Add(*(term for term in formula.args if self._guess(term, cell) > 0))
        loss = gain - formula
        powers = [p for p in parts_of_type(formula, sympy.Pow) if p.free_symbols and not p.exp.is_Integer]
        has_roots = any(
            f in powers and f.exp.is_Rational and f.exp.q == 2 for t in formula.args for f in Mul.make_args(t)
        )
        if has_roots and self._holds(gain, cell, False, depth):
            self.work.spend(200 * _size(formula))
            yield sympy.expand_mul(sympy.expand_multinomial(gain**2 - loss**2, deep=False), deep=False)
        has_powers = any(not power.exp.is_Rational or power.exp.q > 2 for power in powers)
        is_product = (has_powers or formula.has(sympy.exp, sympy.gamma)) and not (gain.is_Add and loss.is_Add)
        if is_product and self._holds(gain, cell, True, depth) and self._holds(loss, cell, True, depth):
            yield self._tidied(sympy.log(gain) - sympy.log(loss), cell)
        # A function that stands alone vanishes from the next derivative.
        kinds = sympy.log | sympy.atan | sympy.asin | sympy.Integral
        functions = (f for f in parts_of_type(formula, kinds) if f.free_symbols <= formula.free_symbols)
        for function in sorted(functions, key=sympy.default_sort_key)[:2]:
            linear = formula.xreplace({function: (name := Dummy(real=True))})
            weight = self._slope(linear, name)
            if (
                weight is not None
                and weight.free_symbols
                and not weight.has(name)
                and (way := self.sign(weight, cell, depth))
                and (rest := self.smooth(linear, cell, {name: S.Zero})) is not None
            ):
                yield way * (function + rest / weight)

    def _by_cuts(self, formula: Expr, cell: Cell, strict: bool, depth: int) -> bool:
        """The sides may touch along a curve. After a cut there, they touch only at an edge."""
        for parts in self._cuts(formula, cell):
            changed = ((self._tidied(formula.xreplace(change), part), part) for change, part in parts)
            if parts and all(self._holds(*each, strict, depth) for each in changed):
                return True
        return False

    def _cuts(self, formula: Expr, cell: Cell) -> Iterator[list[tuple[Change, Cell]]]:
        if cell.order:
            yield from ([each] for each in cell.straightened())
            return
        # A homogeneous formula is a power of one variable times a function of their ratio.
        for y, x in combinations(cell.symbols, 2):
            if cell.ends(y) == (0, S.Infinity):
                self.work.spend(20 * _size(formula))
                factors = factored(self._tidied(formula.xreplace({y: y * x}), cell))
                if not any(part.has(x) and part.has(y) for part, _ in factors):
                    yield [({y: y * x}, cell)]
        curves = list(combinations(cell.symbols, 2))
        for symbol in cell.symbols:
            if (slope := self._slope(formula, symbol)) is not None and not self._guess(slope, cell):
                self.work.spend(100 * _size(slope))
                curves += list(zeros(slope, cell))[:2]
        for symbol, curve in dict.fromkeys(curves):
            yield self.cut(cell, symbol, curve)

    def cut(self, cell: Cell, symbol: Symbol, curve: Expr) -> list[tuple[Change, Cell]]:
        if self.smooth(curve, cell, {}) is None:
            return []
        try:
            return cut(cell, symbol, curve, lambda gap: self.sign(gap, cell) == 1)
        except OutOfWork:
            raise
        except NoBound:
            return []

    def _tidied(self, formula: Expr, cell: Cell) -> Expr:
        """With each logarithm and root of a product taken factor by factor, where their signs are plain."""

        def spread(node: Expr) -> Expr:
            self.work.spend(40 * _size(node))
            factors = [(base, k, self.sign(base, cell, 1)) for base, k in factored(node.args[0])]
            if not all(way for _, _, way in factors):
                return node
            if node.is_Pow:
                return Mul(*((way * base) ** (k * node.exp) for base, k, way in factors))
            return Add(*(k * _log(way * base) for base, k, way in factors))

        def _log(positive: Expr) -> Expr:
            if positive.is_Pow and not positive.exp.is_Integer:
                return positive.exp * _log(positive.base)
            if isinstance(positive, sympy.gamma):
                return sympy.loggamma(positive.args[0])
            return positive.exp if isinstance(positive, sympy.exp) else sympy.log(positive)

        def rebuilt(node: Expr) -> Expr:
            if not node.args or isinstance(node, sympy.Integral) or not node.free_symbols:
                return node
            parts = tuple(map(rebuilt, node.args))
            node = node if parts == node.args else node.func(*parts)
            is_root = node.is_Pow and not node.exp.is_Integer
            return spread(node) if (is_root or isinstance(node, sympy.log)) and node.args[0].args else node

        return rebuilt(formula)


@lru_cache(maxsize=1024)
def _in_fewer_variables(formula: Expr, cell: Cell) -> Expr | None:
    """A formula with the same values, if two variables stand only in their product or their ratio."""
    for y, x in () if cell.order else permutations(cell.symbols, 2):
        for scaled in (y / x, y * x) if cell.ends(y) == (0, S.Infinity) else ():
            if not (found := formula.xreplace({y: scaled})).has(x):
                return found
    return None


def _size(formula: Expr) -> int:
    return len(parts_of_type(formula, sympy.Basic))
