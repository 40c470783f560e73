"""A formula's record: its arguments, their ranges, and the conditions that tie them."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean, BooleanAtom

from .._base.time_limits import within
from .._digits.numerals import exact_text
from .._errors import DomainError
from .._expr.functions import parts_of_type
from .._expr.quantities import Held
from .._language.from_sympy import Writer
from .._language.latex import plain_fields
from .._language.ranges import Conditions, Range, read_with_definitions
from .._language.reader import Reader, split_definition
from .._language.simulations import is_simulated
from .._language.syntax import SMALL_GAMMA, tokens
from .._layers import Made
from .._precision import working_digits
from ..catalog import QUANTITIES, Argument, Constraint
from ..catalog._shared import FAST_BUDGET, MAX_DIGITS, TAIL_FLOOR, checked_value
from ..verify._shared import TIMEOUT, Domain, definitions
from .layers import Broken, FormulaLayers, Unlisted
from .naming import Setting

# As for `lambdify`.
_BUDGET_WITH_QUANTITIES = 1e-9
_USUAL_SPAN, _LARGEST = 10, Fraction(10**200)


class Request(NamedTuple):
    """All that makes a formula, as text, so that it can travel to a worker."""

    name: str
    text: str
    arguments: tuple[str, ...] | None = None
    where: tuple[str, ...] = ()
    notation: tuple[tuple[str, str], ...] = ()
    # Names that are variables whatever else they could be, as gamma could be Euler's constant.
    given: tuple[str, ...] = ()
    timeout: float = 30
    # Values that are put in as the text is read, as those of a row of a preset are.
    fixed: tuple[tuple[str, Fraction], ...] = ()
    # The names in the S(f) of "S(f) = ...". Its parameters come first, and there may be more arguments.
    head: tuple[str, ...] = ()

    @property
    def variables(self) -> set[str]:
        return {*self.given, *self.head[1:], *(self.arguments or ())}


def read(formula: Any, setting: Setting, name: str, arguments: Any = None) -> Made:
    if isinstance(formula, bool) or not isinstance(formula, str | Expr | int | float | Fraction):
        raise DomainError(f"a formula must be text or a sympy expression, not a {type(formula).__name__}")
    if getattr(formula, "is_Matrix", False):
        raise DomainError("the formula is a matrix; take one entry at a time")
    conditions, listed = _conditions(setting.where), _listed(arguments)
    writer = Writer([formula, *conditions])
    head, text = split_definition(writer.doprint(formula))
    names = None if listed is None else [n for each in listed for n in _names(writer.doprint(each))]
    fields: dict[str, Any] = {
        "statement": text,
        "where": (*map(writer.doprint, conditions), *writer.assumptions()),
        "notation": definitions(setting.define, setting.notation),
    }
    fields = plain_fields(fields, given=(*setting.given, *_names(head)[1:], *(names or ())))
    if fields.get("limit") or split_definition(fields["statement"])[0]:
        raise DomainError(f"{text[:60]!r} is a statement and no formula; symwave check judges one")
    return made(
        Request(
            name=_names(head)[0] if head else name,
            text=fields["statement"],
            arguments=None if names is None else tuple(names),
            where=fields["where"],
            notation=tuple(fields["notation"].items()),
            given=setting.given,
            timeout=float(checked_value(TIMEOUT, setting.timeout)),
            head=tuple(_names(head)),
        )
    )


def remade(record: Made, setting: Setting, name: str) -> Made:
    """What `symwave.formula` made, under the further conditions of a call."""
    if record.recipe[0] is not made:
        return record
    request, conditions = record.recipe[1][0], _conditions(setting.where)
    where = (*request.where, *map(Writer(conditions).doprint, conditions))
    given = (*request.given, *(each for each in setting.given if each in record.example))
    return made(request._replace(name=request.name if request.head else name, where=where, given=given))


@lru_cache(maxsize=1024)
def made(request: Request) -> Made:
    with working_digits(15):  # sympy changes mpmath's precision, which other threads may be using
        return within(request.timeout, lambda: _record(request))


def _record(request: Request) -> Made:
    notation, conditions = _notation_and_conditions(request)
    fixed = {
        name: sympy.Rational(found.cases[0])
        for name, found in conditions.ranges.items()
        if len(found.cases) == 1 and name not in request.variables
    }
    fixed |= {name: sympy.Rational(value) for name, value in request.fixed}
    met: dict[str, Symbol] = {}

    def variable(name: str) -> Symbol:
        return met.setdefault(name, conditions.ranges.get(name, Range()).symbol(name))

    reader = Reader(notation, variable, literal=True)
    expression = reader.read(request.text, fixed)
    if is_simulated(expression):
        raise DomainError("a simulation has no exact digits; symwave check can judge one")
    used = expression.free_symbols.union(*(value.free_symbols for _, value in reader.needs))
    written = [name.replace(SMALL_GAMMA, "gamma") for name in _reached(request.text, notation)]
    names = _arguments(request, [name for name in dict.fromkeys([*written, *met]) if met.get(name) in used])
    symbols, needs = list(map(variable, names)), list(reader.needs)
    tests = {text: reader.read(text, fixed, Boolean) for text in conditions.relations}
    for text, _ in conditions.equations:
        if {*names} & {*_reached(text, notation)}:
            raise DomainError(
                f"only check solves a condition such as {text[:60]!r}; define its unknown with root()"
            )
    tests = {text: test for text, test in tests.items() if test.free_symbols <= {*symbols}}
    domain = _Domain([expression, *symbols], needs, conditions, list(tests.values()))
    tests |= {str(test).replace("**", "^"): test for test in domain.relations[len(tests) :]}
    for text, test in tests.items():
        if not test.free_symbols and Broken(test)():
            raise DomainError(f"the formula needs {text}, which its conditions rule out")
    arguments = tuple(_argument(symbol.name, domain.ranges[symbol]) for symbol in symbols)
    constraints = tuple(
        Constraint(f"the formula needs {text}", Broken(test))
        for text, test in tests.items()
        if test.free_symbols
    )
    listed = {name: conditions.ranges.get(name, Range()).cases for name in names}
    constraints += tuple(
        Constraint(f"{name} must be {' or '.join(map(exact_text, cases))}", Unlisted(name, cases))
        for name, cases in listed.items()
        if cases
    )
    called = [QUANTITIES[call.name] for call in parts_of_type(expression, Held)]
    definition = _definition(request, notation, conditions)
    return Made(
        name=request.name,
        summary=f"{request.name} = {definition}",
        formula=request.text,
        definition=definition,
        arguments=arguments,
        constraints=constraints,
        source="your formula",
        error_budget=_BUDGET_WITH_QUANTITIES if called else FAST_BUDGET,
        error_floor=TAIL_FLOOR,
        max_digits=min((quantity.max_digits for quantity in called), default=MAX_DIGITS),
        timeout=request.timeout,
        layers=FormulaLayers(expression, symbols, arguments, constraints, request.timeout),
        recipe=(made, (request,)),
    )


class _Domain(Domain):
    def _require_terms(self, first: Expr, last: Expr) -> None:
        """A sum may be empty, as the first row of a table often is."""
        super()._require_terms(first, last + 1)


def _notation_and_conditions(request: Request) -> tuple[dict[str, str], Conditions]:
    notation, found = read_with_definitions(request.where, dict(request.notation))
    names = _reached(request.text, notation)
    variables = {*request.variables, *notation, *found.ranges}
    if not (variables & {"gamma", SMALL_GAMMA} or any(name.startswith("jonswap") for name in names)):
        notation[SMALL_GAMMA] = "EulerGamma"
    return notation, found


def _reached(text: str, notation: Mapping[str, str]) -> list[str]:
    """The names in a text, and in the notation that it uses."""
    bodies = {tokens(head)[0].text: body for head, body in notation.items()}
    texts, names = [text], dict[str, None]()
    for each in texts:
        for token in tokens(each):
            if token.kind == "name" and token.text not in names:
                names[token.text] = None
                texts += [bodies[token.text]] if token.text in bodies else []
    return list(names)


def _definition(request: Request, notation: Mapping[str, str], conditions: Conditions) -> str:
    names = set(_reached(request.text, notation))
    used = [f"{head} = {body}" for head, body in notation.items() if tokens(head)[0].text in names]
    names |= {"gamma"} if SMALL_GAMMA in names else set()
    used += [
        text
        for text, among in conditions.texts
        if names & {*among} and among[0] not in conditions.definitions
    ]
    return " ".join((request.text + (f" where {' and '.join(used)}" if used else "")).split())


def _arguments(request: Request, used: Sequence[str]) -> list[str]:
    """Those that were listed, or else in the order in which the formula first names them."""
    names = list(request.head[1:] if request.arguments is None else request.arguments)
    if len(set(names)) < len(names):
        raise DomainError("two arguments have the same name")
    missing = [name for name in used if name not in names]
    if missing and request.arguments is not None:
        raise DomainError(f"the formula depends on {', '.join(missing)}, which is not among the arguments")
    return names + missing


def _argument(name: str, found: Range) -> Argument:
    low, high = (min(found.cases), max(found.cases)) if found.cases else (found.low, found.high)
    first = low if low is not None else Fraction(0) if high is None or high > 0 else high - _USUAL_SPAN
    last = high if high is not None and high < 10**100 else first + _USUAL_SPAN
    return Argument(
        name=name,
        meaning="a variable",
        low=low,
        high=high,
        open_low=low is not None and not (found.has_low or found.cases),
        open_high=high is not None and not (found.has_high or found.cases),
        integer=found.integer,
        typical=exact_text(found.cases[0]) if len(found.cases) == 1 else "",
        span=":".join(repr(float(max(min(end, _LARGEST), -_LARGEST))) for end in (first, last)),
    )


def _conditions(where: Any) -> list[Any]:
    is_several = isinstance(where, Iterable) and not isinstance(where, str | bytes)
    given = list(where) if is_several else [] if where is None else [where]
    if not all(isinstance(each, str | sympy.Rel | sympy.And | sympy.Or | BooleanAtom) for each in given):
        raise DomainError("a condition must be text such as 'n >= 2', or a sympy relation")
    if sympy.false in given:
        raise DomainError("a condition contradicts what its symbols assume")
    single = (part for each in given for part in (each.args if isinstance(each, sympy.And) else [each]))
    return [part for part in single if part is not sympy.true]


def _listed(arguments: Any) -> list[Any] | None:
    if arguments is None:
        return None
    listed = (
        list(arguments) if isinstance(arguments, Iterable) and not isinstance(arguments, str) else [arguments]
    )
    if not all(isinstance(each, Symbol | str) for each in listed):
        raise DomainError("arguments must be symbols or their names")
    return listed


def _names(text: str) -> list[str]:
    """Those of "x, n", or of a head such as "S(f, a)"."""
    found = [token for token in tokens(text) if token.text not in ",()"]
    if not all(token.kind == "name" for token in found):
        raise DomainError(f"{text[:40]!r} is not a list of names")
    return [token.text.replace(SMALL_GAMMA, "gamma") for token in found]
