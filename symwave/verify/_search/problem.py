"""A user's claim, read as it is written: its sides, its domain, and how much work each point takes."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import log10
from typing import NamedTuple

import mpmath
import sympy
from flint import arb
from sympy import Basic, Expr, Rational, Symbol
from sympy.logic.boolalg import Boolean

from ..._base.numbers import exact_number
from ..._errors import DomainError
from ..._expr.functions import parts_of_type
from ..._expr.quantities import Held
from ..._expr.slope import Slope
from ..._expr.special import Limit
from ..._language.ranges import Conditions, Range, read_with_definitions
from ..._language.reader import Reader, Statement
from ..._language.routes import first_route
from ..._language.simulations import is_simulated
from ..._language.syntax import SMALL_GAMMA, parse, tokens
from ..._numeric.balls import to_mpf
from ..._numeric.breakpoints import BOUND, is_slow_to_search
from ...catalog import QUANTITIES
from .._claims.records import Claim
from .._judge.comparisons import printed_decimal
from .._judge.trials import BY_QUADRATURE, Effort, Place, Trial
from .domain import Domain

MAX_CASES = 1000


class Budget(NamedTuple):
    """Counts and not times, so that a verdict does not depend on the speed of the machine."""

    core: int
    points: int
    landmarks: int
    digits: int
    most_digits: int
    # One ordinary point of an identity is tried again at each of these.
    deep_digits: tuple[int, ...]
    # Processor seconds for a point outside the core, at the default timeout.
    seconds: float


ELEMENTARY = Budget(48, 320, 240, 42, 3000, (1000,), 0.3)
CLOSED_FORMS = Budget(18, 48, 30, 26, 1000, (200, 1000), 0.25)
QUADRATURE = Budget(8, 16, 12, 14, 130, (32, 72), 0.7)
NESTED = Budget(3, 5, 3, 14, 70, (24,), 3)
_BUDGETS = (ELEMENTARY, CLOSED_FORMS, QUADRATURE, NESTED)
_SLOW_QUANTITIES = [name for name, quantity in QUANTITIES.items() if quantity.slow]


@dataclass(frozen=True)
class Case:
    """The formula with one value for each listed variable."""

    values: dict[str, Fraction]
    sides: list[Expr]
    domain: Domain

    def trial(self, *steps: Place) -> Trial:
        return Trial(self.values, self.sides, list(steps))


class Problem:
    def __init__(self, claim: Claim) -> None:
        self.claim, self.statement, self.notes = claim, Statement.split(claim.statement), list[str]()
        parse(claim.statement, True)
        _refuse_mismatch(claim, self.statement.relation)
        texts = [self.statement.left, self.statement.right, *([claim.remainder] if claim.remainder else [])]
        self.notation, conditions = self._conditions()
        names = related_names([*texts, *claim.chain], self.notation, conditions.relations)
        relations = [text for text in conditions.relations if _names([text], self.notation) & names]
        listed = {name: found for name, found in conditions.ranges.items() if found.cases and name in names}
        if sympy.prod(len(found.cases) for found in listed.values()) > MAX_CASES:
            raise DomainError(f"the conditions list more than {MAX_CASES} cases")
        self.cases = [self._case(values, texts, conditions, relations) for values in listed_cases(listed)]
        self._describe(
            conditions, {*listed, *(s.name for case in self.cases for s in case.domain.symbols)}, names
        )
        self.budget = _BUDGETS[max(_cost(side) for case in self.cases for side in case.sides)]
        self.wanted_digits = self.budget.digits + self._extra_digits()
        self.digits = min(self.wanted_digits, self.budget.most_digits)

    @property
    def is_costly(self) -> bool:
        return self.budget in (QUADRATURE, NESTED)

    @property
    def effort(self) -> Effort:
        more = (20, 50) if self.is_costly else (100, 400)
        return Effort((self.digits, *(self.digits + extra for extra in more)), general=True)

    def _conditions(self) -> tuple[dict[str, str], Conditions]:
        claim = self.claim
        notation, found = read_with_definitions(claim.where, claim.notation)
        names = _names([claim.statement, claim.limit, *claim.chain], notation)
        is_variable = claim.limit.strip().startswith(SMALL_GAMMA) or any(
            "gamma" in used for _, used in found.texts
        )
        is_variable |= any(name.startswith("jonswap") for name in names) or "gamma" in notation
        if SMALL_GAMMA in names and SMALL_GAMMA not in notation and not is_variable:
            notation[SMALL_GAMMA] = "EulerGamma"
            self.notes.append(
                "The Greek gamma is read as Euler's constant. A condition on it makes it a variable."
            )
        return notation, found

    def _case(
        self, values: dict[str, Fraction], texts: list[str], conditions: Conditions, relations: list[str]
    ) -> Case:
        reader = Reader(
            self.notation, lambda name: conditions.ranges.get(name, Range()).symbol(name), literal=True
        )
        scope = {name: Rational(value) for name, value in values.items()}
        sides = [reader.read(text, scope) for text in texts]
        tests = [reader.read(text, scope, Boolean) for text in relations]
        members = [reader.read(text, scope) for text in self.claim.chain]
        return Case(values, sides, Domain([*sides, *members], reader.needs, conditions, tests))

    def _describe(self, conditions: Conditions, variables: set[str], names: set[str]) -> None:
        variables |= names & set(conditions.definitions)
        # A condition on the variable of a limit can make it whole, or choose its side.
        variables |= names if any(side.has(Limit) for side in self.cases[0].sides) else set()
        used = [text for text, among in conditions.texts if variables & set(among)]
        self.where = tuple(dict.fromkeys([*used, *self.cases[0].domain.implied]))
        # A file's conditions are shared by its claims, so there an unused one is no slip.
        if not self.claim.label and (unused := [text for text, _ in conditions.texts if text not in used]):
            self.notes.append(f"No variable of the formula is in the condition {', '.join(unused)}.")

    def _extra_digits(self) -> int:
        """As many digits as the smallest or longest number in the formula needs, to have any effect."""
        if self.claim.tolerance:
            tolerance = exact_number(self.claim.tolerance, "the tolerance")
            return max(0, _length(tolerance.denominator) - _length(tolerance.numerator) - 8)
        if decimal := printed_decimal(self.statement):
            return max(0, len(decimal[1].as_tuple().digits) + 6 - self.budget.digits)
        most = max(_scale(side) for case in self.cases for side in case.sides)
        return most if most > 6 else 0


def listed_cases(ranges: Mapping[str, Range]) -> list[dict[str, Fraction]]:
    listed = {name: found.cases for name, found in ranges.items() if found.cases}
    return [dict(zip(listed, values, strict=True)) for values in itertools.product(*listed.values())]


def _refuse_mismatch(claim: Claim, relation: str) -> None:
    if relation == "~" and bool(claim.tolerance) == bool(claim.limit):
        raise DomainError("~ needs either a tolerance (tol) or a limit")
    if relation != "~" and (claim.tolerance or claim.limit):
        raise DomainError(f"a tolerance or a limit goes with ~, not with {relation}")
    if (claim.remainder or claim.along) and not claim.limit:
        raise DomainError("a remainder or steps need a limit")


def related_names(texts: Iterable[str], notation: Mapping[str, str], relations: list[str]) -> set[str]:
    """The names in the texts, and those that the relations tie to them."""
    names, tied = _names(texts, notation), [_names([text], notation) for text in relations]
    for _ in tied:
        names = names.union(*(each for each in tied if each & names))
    return names


def _names(texts: Iterable[str], notation: Mapping[str, str]) -> set[str]:
    """The names in the texts, and in the notation that they use."""
    bodies = {tokens(head)[0].text: body for head, body in notation.items() if head}
    names, waiting = set[str](), list(texts)
    while waiting:
        new = {token.text for token in tokens(waiting.pop()) if token.kind == "name"} - names
        names |= new | ({"gamma"} if SMALL_GAMMA in new else set())
        # A series is in theta, though the text need not name it.
        new |= {"theta"} - names if any(name.endswith("_series") for name in new) else set()
        names |= new
        waiting += [bodies[name] for name in new if name in bodies]
    return names


def _cost(side: Expr) -> int:
    def is_slow(part: Basic) -> bool:
        is_finite_series = isinstance(part, sympy.Sum | sympy.Product) and not part.limits[0].has(
            sympy.oo, -sympy.oo
        )
        return isinstance(part, (*BOUND, *BY_QUADRATURE)) and not is_finite_series

    slow = [part for part in parts_of_type(side, Basic) if is_slow(part)]
    bodies = (part.args[0] for part in slow if isinstance(part, BOUND))
    if (
        is_simulated(side)
        or any(slope.has(*BOUND) and not slope.rule(1) for slope in parts_of_type(side, Slope))
        or any(type(part).__name__ in _SLOW_QUANTITIES for part in slow)
        or any(
            is_slow(part) and part.has(sympy.Dummy) for body in bodies for part in parts_of_type(body, Basic)
        )
        or any(len(part.limits) > 1 for part in slow if isinstance(part, sympy.Integral))
    ):
        return 3
    return 2 if slow else int(is_slow_to_search(side))


def _scale(side: Expr) -> int:
    """A large argument of a quantity, such as n = 1e18, hides nothing. Any other extreme number may."""
    arguments = {
        part for call in parts_of_type(side, Held) for a in call.args for part in parts_of_type(a, Basic)
    }
    most = 0
    for part in parts_of_type(side, Expr):
        if part.is_Rational:
            most = max(most, _length(part.q), 0 if part in arguments else _length(part.p))
        elif part.args and (part.is_Function or part.is_Pow) and not part.has(Symbol, Held, *BOUND):
            try:
                value = first_route(part, {}, 14, True)
            except ArithmeticError:
                continue
            if isinstance(value, arb) and not value.contains(0) and (abs(value) < 1 or part not in arguments):
                most = max(most, abs(int(mpmath.mag(to_mpf(value)))) * 302 // 1000)
    return most


def _length(whole: int) -> int:
    return int(log10(abs(whole) or 1)) + 1
