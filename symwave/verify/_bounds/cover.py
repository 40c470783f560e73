"""A margin, as it is written, over a whole domain: in one bisection if possible, and else piece by piece."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from typing import Any, NamedTuple

import sympy
from sympy import Basic, Dummy, Expr, Rational, S, Symbol

from ... import catalog
from ..._enclosure.quantities import written_out
from ..._enclosure.values import NoBound, Work, as_ball, as_fraction
from ..._errors import DomainError
from ..._expr.functions import Root, parts_of_type
from ..._expr.quantities import Held
from ..._language.building import as_written
from ..._language.signs import has_true_signs
from .._search.domain import Domain
from .boxes import Box, Point, bisected, is_enough, sign_at, value_at
from .cells import Cell, Change, is_below, side, solved, zeros
from .line import exact_guesses, limit_on_line
from .signs import Prover
from .smooth import Smoother, Undefined, Unsettled, branches

_DEPTH, _MOST_CUTS, _MOST_VARIABLES = 6, 7, 4
_FIRST_WHOLES = (0, 2, 12)
_FIRST_TRY = 20_000
_STEP, _ROOT = Symbol("_step", positive=True), Symbol("_root", positive=True)
_JUMPING = (sympy.Piecewise, sympy.sign, sympy.Heaviside, sympy.binomial, Held)
_EXACT_STEPS = "sympy's exact algebra and derivatives"


class Interval(NamedTuple):
    """Its ends are exact constants, or infinite."""

    low: Expr
    high: Expr
    has_low: bool = True
    has_high: bool = True
    is_whole: bool = False

    def widened(self) -> "Interval":
        """A range of positive numbers is taken down to 0, and up to 1 or to infinity."""
        if self.is_whole or not (self.low.is_Rational and self.high.is_Rational and self.low >= 0):
            return self
        has_low, has_high = self.has_low and self.low == 0, self.has_high and self.high == 1
        return Interval(S.Zero, S.One if self.high <= 1 else S.Infinity, has_low, has_high)

    def parts(self, wholes: int) -> list["Interval"]:
        """Single points, and open intervals that lie on one side of 0. The first whole numbers are points."""
        cuts = [self.low + j for j in range(1, wholes + 1) if self.is_whole and self.low.is_finite] + [S.Zero]
        inner = sorted({cut for cut in cuts if is_below(self.low, cut) and is_below(cut, self.high)})
        ends = [self.low, *inner, self.high]
        found = [Interval(self.low, self.low)] * self.has_low
        for low, high in pairwise(ends):
            found += [Interval(low, high, False, False)] * (
                low != high and not (self.is_whole and high - low == 1)
            )
            found += [Interval(high, high)] * (self.has_high or high != self.high)
        return list(dict.fromkeys(found))


Region = Mapping[Symbol, Interval]


def box_of(region: Region) -> Box:
    return {
        symbol: side(
            each.low,
            each.high,
            (each.low, each.has_low) == (0, False) or (each.high, each.has_high) == (0, False),
        )._replace(is_whole=each.is_whole)
        for symbol, each in region.items()
    }


def filled(domain: Domain, point: Point) -> Point:
    """A variable that the claim does not use may have any value."""
    return {symbol: point.get(symbol, found.samples()[0]) for symbol, found in domain.ranges.items()}


class Cover:
    """Proves that `margin` is positive, or if not `strict` at least 0, wherever the conditions hold."""

    def __init__(self, margin: Expr, strict: bool, domain: Domain, work: Work) -> None:
        self.margin, self._strict, self._domain, self.work = margin, strict, domain, work
        self._conditions: Sequence[Basic] = domain.relations
        self._wholes = {symbol for symbol, each in domain.ranges.items() if each.integer}
        self._prover = Prover(work)
        # Points at which the margin is proved to fail.
        self.failures: list[Point] = []
        self.is_by_bisection, self._is_cut_short = True, False

    def bisects(self, region: Region, most: float) -> bool:
        """By enclosures alone."""
        box = box_of(region)
        if is_enough(
            value_at(self.margin, {s: each.value for s, each in box.items()}, self.work), self._strict
        ):
            return True
        if not all(each.low.is_finite() and each.high.is_finite() for each in box.values()):
            return False
        # Bisection would never reach a corner at which the sides touch.
        is_hopeful = self._conditions or all(each.is_whole for each in box.values())
        for ends in product(*({as_fraction(each.low), as_fraction(each.high)} for each in box.values())):
            if not is_hopeful and sign_at(self.margin, dict(zip(box, ends, strict=True)), self.work) in (
                0,
                None,
            ):
                return False
        least = self.work.left - most
        stuck = bisected(self.margin, box, self._strict, self.work, most, self._conditions)
        self._is_cut_short = self.work.left < least
        if stuck is not None:
            self._suspect(stuck)
        return stuck is None

    def _suspect(self, point: Point) -> None:
        point = {s: Fraction(round(v)) if s in self._wholes else v for s, v in point.items()}
        fails = sign_at(self.margin, point, self.work) in ((-1, 0) if self._strict else (-1,))
        if fails and self._domain.admits(point := filled(self._domain, point)):
            self.failures.append(point)

    def proved_parts(self, region: Region) -> list[Region]:
        """Just the region, if all of it is proved."""
        if self.bisects(region, min(_FIRST_TRY, self.work.left / 2)):
            return [region]
        if self.failures:
            return []
        # Exact steps are often far quicker than the rest of a bisection, but they must leave room for it.
        spare, proved = self.work.left * 0.5 * self._is_cut_short, []
        trusted = set(self.work.trusted)
        if len(region) <= _MOST_VARIABLES and has_true_signs(self.margin):
            self.work.left -= spare
            proved = [region] if self._holds_widely(region) else self._by_pieces(region)
            self.work.left += spare
        if proved == [region]:
            self.is_by_bisection = False
            self.work.trusted.add(_EXACT_STEPS)
            return proved
        self.work.trusted = trusted
        if spare and not self.failures and self.bisects(region, self.work.left * 0.95):
            return [region]
        return proved

    def _holds_widely(self, region: Region) -> bool:
        """On its natural range a claim has fewer edges, and simpler ones."""
        wider = {symbol: each.widened() for symbol, each in region.items()}
        if len(region) < 2 or wider == region:
            return False
        self.work.left -= (spare := self.work.left / 3)
        holds = self._by_pieces(wider) == [wider]
        self.work.left += spare
        return holds

    def _by_pieces(self, region: Region) -> list[Region]:
        self._region, proved = region, list[Region]()
        choices = product(*(each.parts(0) for each in region.values()))
        pieces = [dict(zip(region, each, strict=True)) for each in choices]
        with suppress(NoBound):
            self._opened = _with_roots(self.margin, self.work)
            for piece in pieces:
                proved += [piece] * (not self.failures and self._piece(piece))
        return [region] if len(proved) == len(pieces) else proved

    def _piece(self, piece: Region) -> bool:
        """What is false between the first whole numbers may yet be true at them."""
        counts = [s for s, each in piece.items() if self._region[s].is_whole and each.low != each.high]
        for wholes in _FIRST_WHOLES if counts else (0,):
            choices = (each._replace(is_whole=s in counts).parts(wholes) for s, each in piece.items())
            if all(self._holds(*_cell(dict(zip(piece, parts, strict=True)))) for parts in product(*choices)):
                return True
        return False

    def _holds(self, change: Change, cell: Cell, chosen: Any = None, cuts: int = _MOST_CUTS) -> bool:
        """`change` gives each variable of the claim in terms of the cell's."""
        scope = {symbol: each.value for symbol, each in cell.box().items()}
        values = {symbol: value_at(value, scope, self.work) for symbol, value in change.items()}
        if None not in values.values() and is_enough(value_at(self.margin, values, self.work), self._strict):
            return True
        constants = {symbol: value for symbol, value in change.items() if not value.free_symbols}
        if any(value not in (0, 1) for value in constants.values()) and not has_true_signs(
            self._opened, constants
        ):
            return False
        smoother = Smoother(self._prover, cell, change, chosen)
        try:
            for condition in self._conditions:
                try:
                    if not smoother.truth(condition):
                        return True
                except Unsettled as open_question:
                    # A condition that cannot be used is left out, which only asks for more.
                    if cuts and (parts := self._parts(open_question.gap, cell)):
                        return self._all(parts, change, chosen, cuts)
                except NoBound:
                    self.work.spend(0)
            formula = smoother.of(self._opened)
        except Unsettled as open_question:
            return cuts > 0 and self._settled(open_question, change, cell, chosen or {}, cuts)
        except Undefined:
            return self._is_removable(change, cell)
        except (NoBound, DomainError):
            self.work.spend(0)
            return False
        self._prover.suspects.clear()
        if (chosen or self._agrees(formula, change, cell)) and self._prover.proves(
            formula, cell, self._strict, _DEPTH
        ):
            return True
        for point in [*self._prover.suspects[:10], *cell.samples()]:
            with suppress(NoBound):
                self._suspect(self._place(change, next(cell.samples()) | point))
        return False

    def _place(self, change: Change, point: Point) -> Point:
        values = {symbol: value_at(value, point, self.work) for symbol, value in change.items()}
        if None in values.values():
            raise NoBound("a point is out of reach")
        return {s: v if type(v) is Fraction else as_fraction(as_ball(v).mid()) for s, v in values.items()}

    def _agrees(self, formula: Expr, change: Change, cell: Cell) -> bool:
        """A guard against sympy: at one point, the formula must have the value of what was written."""
        point = next(cell.samples())
        scope = {symbol: value_at(value, point, self.work) for symbol, value in change.items()}
        values = value_at(formula, point, self.work), value_at(self._opened, scope, self.work)
        return None in values or bool(as_ball(values[0]).overlaps(as_ball(values[1])))

    def _all(self, parts: list[tuple[Change, Cell]], change: Change, chosen: Any, cuts: int) -> bool:
        return all(
            self._holds({s: value.xreplace(step) for s, value in change.items()}, cell, chosen, cuts - 1)
            for step, cell in parts
        )

    def _parts(self, gap: Expr, cell: Cell) -> list[tuple[Change, Cell]]:
        """The cell, cut where the gap is 0."""
        curves = list(zeros(gap, cell))
        if len(gap.free_symbols) == 1 and (box := cell.only(gap.free_symbols).box()):
            ((x, each),) = box.items()
            if each.high.is_finite():
                inside = {
                    x: each._replace(
                        low=(each.low + (w := (each.high - each.low) / 1024)).mid(),
                        high=(each.high - w).mid(),
                    )
                }
                stuck = bisected(gap**2, inside, True, self.work, self.work.left / 10)
                curves += [(x, guess) for guess in (exact_guesses(stuck[x]) if stuck else ())]
        return next(filter(None, (self._prover.cut(cell, *curve) for curve in curves)), [])

    def _settled(self, question: Unsettled, change: Change, cell: Cell, chosen: dict, cuts: int) -> bool:
        node = question.node
        if isinstance(node, Root):
            return self._along_root(node, change, cell, chosen, cuts)
        if isinstance(node, sympy.Sum):
            return self._by_induction(node, change, cell)
        if (parts := self._parts(question.gap, cell)) and self._all(parts, change, chosen, cuts):
            return True
        each = branches(node) if self._opened.has(node or S.NaN) and not self.failures else []
        return bool(each) and all(self._holds(change, cell, chosen | {node: one}, cuts - 1) for one in each)

    def _is_removable(self, change: Change, cell: Cell) -> bool:
        """Where the formula has no value, as at 0/0, it must have one finite limit, and that must hold."""
        step = _STEP
        near = cell.having(step, S.Zero, Rational(1, 2**40))
        jumping = sorted(filter(_may_jump, parts_of_type(self._opened, Expr)), key=sympy.default_sort_key)
        # Along a root, a step in one variable would leave the root behind.
        for symbol, value in () if _ROOT in change else change.items():
            ends, limits = self._region[symbol][:2], set()
            for way in (way for way, end in zip((-1, 1), ends, strict=True) if value != end):
                size = self._prover.sign(value, cell)
                moved = {**change, symbol: value * (1 + size * way * step) if size else value + way * step}
                approach = partial(self._approached, near=near, moved=moved)
                is_steady = all(self._is_steady(node, change, cell, approach) for node in jumping)
                limits.add(approach(self._opened) if is_steady else None)
            if len(limits) == 1 and (limit := limits.pop()) is not None:
                return self._prover.proves(limit, cell, self._strict, _DEPTH)
        return False

    def _approached(self, node: Expr, near: Cell, moved: Change) -> Expr | None:
        formula = self._prover.smooth(node, near, moved)
        return None if formula is None else self._prover.limit(formula, near, _STEP, -1)

    def _is_steady(self, node: Expr, change: Change, cell: Cell, approach: Callable) -> bool:
        """No part may jump where another is 0/0, for the claim may still have a value there."""
        if not node.free_symbols <= change.keys():
            return False
        if (value := self._prover.smooth(node, cell, change)) is None:
            if not node.is_Pow:
                return isinstance(node, Held)
            # A power jumps only at 0^0.
            parts = (node.base, node.exp, as_written(sympy.Pow, node.exp, S.NegativeOne))
            limits = zip(map(approach, parts), ((1, -1), (1, -1), (0,)), strict=True)
            return any(limit is not None and self._prover.sign(limit, cell) in ways for limit, ways in limits)
        return (limit := approach(node)) is not None and self._prover.sign(limit - value, cell) == 0

    def _along_root(self, root: Root, change: Change, cell: Cell, chosen: dict, cuts: int) -> bool:
        """The root itself takes the place of a variable, for which its equation can be solved."""
        prover, ((unknown,), body), k = self._prover, root.args[0].args, _ROOT
        ends = [end if end is S.Infinity else prover.smooth(end, cell, change) for end in root.args[1:]]
        if cell.order or k in cell.symbols or any(end is None or end.free_symbols for end in ends):
            return False
        for x in () if is_below(ends[0], S.Zero) else cell.symbols:
            is_alone = cell.symbols == [x]
            both = (cell if is_alone else cell.having(x, S.Zero, S.Infinity)).having(k, *ends)
            equation = prover.smooth(body, both, {**change, unknown: k})
            if equation is None or not prover.sign(equation.diff(k), both):
                continue
            if (curve := solved(equation, x, S.Zero)) is None or prover.smooth(curve, both, {}) is None:
                continue
            if prover.sign(equation.xreplace({x: curve}), both) != 0:
                continue
            if is_alone:
                reach = self._reach_of_root(root, curve, ends, change, both)
            else:
                # Each root then has one x, and each x one root.
                is_only = prover.sign(curve, both) == 1 and prover.sign(equation.diff(x), both)
                reach = ends if is_only and self._takes_every_value(curve, both.without(x)) else None
            if reach:
                along = {symbol: value.xreplace({x: curve}) for symbol, value in change.items()}
                return self._holds(
                    along | {k: k}, both.without(x).having(k, *reach), chosen | {root: k}, cuts - 1
                )
        return False

    def _takes_every_value(self, curve: Expr, cell: Cell) -> bool:
        """Whether a positive curve goes to 0 at one end of the root's range, and to infinity at the other."""

        def vanishes(formula: Expr, way: int) -> bool:
            return self._prover.limit(formula, cell, _ROOT, way) == 0

        return any(vanishes(curve, way) and vanishes(1 / curve, -way) for way in (-1, 1))

    def _reach_of_root(self, root: Root, curve: Expr, ends: list, change: Change, both: Cell) -> list | None:
        """A range of the root k on which the curve x(k) passes through every x, and not much further."""
        ((x, *limits),), k, ends = both.without(_ROOT).ranges, _ROOT, list(ends)
        if not (way := self._prover.sign(curve.diff(k), both)):
            return None
        for j, limit in enumerate(limits[::way]):
            near = None if limit.is_infinite else value_at(limit, {}, self.work)
            scope = {
                s: None if near is None else value_at(v, {x: near}, self.work) for s, v in change.items()
            }
            if None not in scope.values() and (found := value_at(root, scope, self.work)) is not None:
                wider = Rational(as_fraction(as_ball(found).mid())) * (1 + Rational(2 * j - 1, 2**30))
                ends[j] = wider if is_below(ends[0], wider) and is_below(wider, ends[1]) else ends[j]
            reached = limit_on_line(curve, k, ends[j], 1 - 2 * j, self.work)
            if reached is None or is_below(*(reached, limit)[:: way * (2 * j - 1)]):
                return None
        return ends

    def _by_induction(self, series: sympy.Sum, change: Change, cell: Cell) -> bool:
        """For a sum up to n: the margin holds at the first n, and does not fall from one n to the next."""
        ((index, first, n),), total = series.limits, Dummy(real=True)
        if len(series.limits) > 1 or n not in change or change[n] not in cell.symbols or first.free_symbols:
            return False
        (low, _), others = cell.ends(change[n]), [value for s, value in change.items() if s != n]
        if series.function.has(n) or not self._region[n].is_whole or any(v.has(change[n]) for v in others):
            return False
        if (
            not (low.is_Integer and low + 1 >= first)
            or cell.order
            or parts_of_type(self._opened, sympy.Sum) != {series}
        ):
            return False
        later, step = cell.having(change[n], low + S.Half, S.Infinity), change[n] + 1
        with suppress(NoBound, DomainError):
            term = Smoother(self._prover, later, {**change, index: step}).of(series.function)
            now = Smoother(self._prover, later, {**change, series: total}).of(self._opened)
            then = Smoother(self._prover, later, {**change, n: step, series: total + term}).of(self._opened)
            gain = sympy.expand_mul(then - now, deep=False)
            if not gain.has(total) and self._prover.proves(gain, later, False, _DEPTH):
                bare = Cover(self._opened, self._strict, self._domain, self.work)
                bare._region, bare._opened, bare._conditions = self._region, self._opened, ()
                return bare._holds({**change, n: low + 1}, cell.without(change[n]))
        return False


def _with_roots(margin: Expr, work: Work) -> Expr:
    """With each quantity that is a root written out, so that the root can become a variable."""
    opened = {}
    for call in parts_of_type(margin, Held):
        if not any(argument.integer for argument in catalog.lookup(call.name).arguments):
            symbols, formula = written_out(call.func, (None,) * len(call.args))
            if formula is not None and formula.has(Root):
                work.trusted.add(f"the formula of {call.name}")
                with sympy.evaluate(False):
                    opened[call] = formula.xreplace(dict(zip(symbols, call.args, strict=True)))
    with sympy.evaluate(False):
        return margin.xreplace(opened)


def _may_jump(node: Expr) -> bool:
    if node.is_Pow:
        return bool(node.exp.free_symbols)
    return isinstance(node, _JUMPING) and bool(node.free_symbols)


def _cell(piece: Region) -> tuple[Change, Cell]:
    change, cell = {}, Cell()
    for j, (symbol, (low, high, *_)) in enumerate(piece.items()):
        new = Symbol(f"_{j}", positive=True)
        if low == high:
            change[symbol] = low
        elif is_below(low, S.Zero):
            change[symbol], cell = -new, cell.having(new, -high, -low)
        else:
            change[symbol], cell = new, cell.having(new, low, high)
    return change, cell
