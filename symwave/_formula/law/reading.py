"""From a law's name or formula to its `Model`."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Rational, S, Symbol, exp, oo

from ..._errors import DomainError, unknown_name
from ..._language.ranges import read_conditions
from ..._layers import Made
from ...catalog import Argument
from ...catalog._shared import HIGHEST_QUANTITIES, LAWS, checked_value, tied_names
from ...symbolic import theta
from ...symbolic._shared import plain, solutions
from ..naming import Setting
from ..reading import read
from .model import Model
from .names import CRESTS, TEXTBOOK, Named
from .pieces import filled

NAMES = (*CRESTS, *LAWS, *TEXTBOOK)
_TAKEN = {argument.name for quantity in HIGHEST_QUANTITIES for argument in quantity.arguments}
_TAKEN = (_TAKEN | {"theta", "digits", "order"}) - {"eps", "p"}  # p often weights a mixture


class Request(NamedTuple):
    """All that makes a law, as text, so that it can travel to a worker."""

    text: str
    variable: str
    where: tuple[str, ...]
    notation: tuple[tuple[str, str], ...]
    timeout: float


def request_of(sf: Any, variable: Any, setting: Setting) -> Request:
    if isinstance(request := getattr(sf, "_request", None), Request):
        if setting.where:
            raise DomainError("give a law's conditions to symwave.law")
        return request
    if not (isinstance(variable, str | Symbol) and re.fullmatch(r"\w+", str(variable))):
        raise DomainError("variable must be a name, such as x")
    name = sf.strip().lower().replace("-", "_") if isinstance(sf, str) else ""
    if name not in NAMES and re.fullmatch(r"([a-z]\w{2,})?", name) and isinstance(sf, str):
        raise unknown_name("law", name, NAMES)
    typed = read(S.One if name in NAMES else sf, replace(setting, given=(str(variable),)), "sf").recipe[1][0]
    text, variable = (name, "x") if name in NAMES else (typed.text, str(variable))
    return Request(text, variable, typed.where, typed.notation, typed.timeout)


@lru_cache(maxsize=256)
def model_of(request: Request) -> Model:
    """The law, after a check that it is one for some values of its parameters."""
    model = _named(request) if request.text in NAMES else _typed(request)
    if taken := sorted(_TAKEN & set(map(str, model.parameters))):
        raise DomainError(
            f"a law's parameter may not be named {taken[0]}; its variable is {request.variable}"
        )
    model.check()
    return model


def _read(request: Request) -> tuple[Made, dict[Symbol, Argument]]:
    setting = Setting(
        where=request.where, define=dict(request.notation), timeout=request.timeout, given=(request.variable,)
    )
    record: Any = read(request.text, setting, "sf")
    return record, dict(zip(record.layers.symbols, record.arguments, strict=True))


def _typed(request: Request, has_signs: bool = True) -> Model:
    record, parameters = _read(request)
    given = next((symbol for symbol in parameters if symbol.name == request.variable), None)
    if given is None:
        raise DomainError(f"the formula is no law: it does not depend on {request.variable}")
    own = {s: _symbol(a) if has_signs else Symbol(s.name, real=True) for s, a in parameters.items()}
    own[given] = x = Symbol(request.variable, real=True)
    sf = filled(record.layers.expression, own)  # type: ignore[attr-defined]
    low, high = (filled(end, own) for end in _ends(request, record, given))
    if low == -oo and high.is_positive and high != oo and sf.subs(x, 0) == 1:
        low = S.Zero  # x <= 4 leaves the usual lower end as it is
    return Model(
        definition=record.definition,
        x=x,
        sf=sf,
        low=low,
        high=high,
        parameters={
            own[symbol]: replace(a, meaning="a parameter of the law")
            for symbol, a in parameters.items()
            if symbol != given
        },
        constraints=tuple(each for each in record.constraints if x.name not in tied_names(each)),
        unsigned=_typed(request, has_signs=False) if has_signs and len(own) > 1 else None,
    )


def _ends(request: Request, record: Made, x: Symbol) -> tuple[Expr, Expr]:
    """The range of x that the conditions state."""
    conditions = read_conditions(request.where, dict(request.notation))
    texts = [text for text, names in conditions.texts if x.name in names]
    if not texts:
        return S.Zero, oo
    ends: dict[bool, list[Expr]] = {False: [], True: []}
    if found := conditions.ranges.get(x.name):
        if found.integer or found.cases:
            raise DomainError(f"a law of whole or listed values has atoms, but {x} must be continuous")
        exact = [end for name, end, _ in conditions.inexact_ends if name == x.name]
        for is_high, end in enumerate((found.low, found.high)):
            if end in conditions.short_ends:
                ends[bool(is_high)].append(min(exact, key=lambda each: abs(float(each) - float(end))))
            elif end is not None:
                ends[bool(is_high)].append(Rational(end))
    stated = [each for each in record.constraints if each.text.endswith(tuple(conditions.relations))]
    for test in (each.broken.test for each in stated if x.name in tied_names(each)):  # type: ignore[attr-defined]
        gap = filled(test.gts - test.lts, {}) if hasattr(test, "gts") else S.Zero
        slope = gap.diff(x)
        if slope.has(x) or not (slope.is_positive or slope.is_negative):
            raise DomainError(f"cannot read {str(test)[:60]!r} as an end of the law: write it as {x} <= ...")
        ends[bool(slope.is_negative)] += [*solutions(gap, x, S.Zero)][:1]
    return sympy.Max(-oo, *ends[False]), sympy.Min(oo, *ends[True])


def _symbol(argument: Argument) -> Symbol:
    """In a series, a parameter lies inside its range, and one with no range is taken to be positive."""
    if argument.high is not None and argument.high <= 0:
        return Symbol(argument.name, negative=True)
    is_free = argument.low is None and argument.high is None and argument.name != "location"
    is_positive = is_free or (argument.low is not None and argument.low >= 0)
    return Symbol(argument.name, positive=True) if is_positive else Symbol(argument.name, real=True)


def _named(request: Request) -> Model:
    """Its conditions may fix a parameter, or narrow its range. One that they name loses its default."""
    model = _declared(request.text) if request.text in LAWS else _listed(request.text)
    conditions, names = read_conditions(request.where), {symbol.name: symbol for symbol in model.parameters}
    for name in (name for _, among in conditions.texts for name in among if name not in names):
        raise unknown_name(f"parameter of {request.text}", name, names)
    if conditions.relations or conditions.definitions:
        raise DomainError("a named law takes conditions such as shape = 2 or 1 < shape < 2")
    parameters, fixed = dict(model.parameters), {}
    for name, found in conditions.ranges.items():
        known = parameters[names[name]]
        if len(found.cases) == 1:
            fixed[names[name]] = checked_value(known, found.cases[0])
        else:
            low = {"low": found.low, "open_low": not found.has_low}
            high = {"high": found.high, "open_high": not found.has_high}
            keeps_low = found.low is None or (known.low is not None and found.low <= known.low)
            keeps_high = found.high is None or (known.high is not None and found.high >= known.high)
            changes: Any = ({} if keeps_low else low) | ({} if keeps_high else high)
            parameters[names[name]] = replace(known, default=None, **changes)
    definition = request.text + (f" where {' and '.join(request.where)}" if request.where else "")
    return replace(model, definition=definition, parameters=parameters).at(fixed)


def _declared(name: str) -> Model:
    law, x = LAWS[name], Symbol("x", real=True)
    shapes = {_symbol(shape): shape for shape in law.shapes}
    sf, level = exp(-plain(law.hazard, x, *shapes)), plain(law.level, theta, *shapes)
    return Model(
        name,
        x,
        filled(sf, {}),
        S.Zero,
        oo,
        shapes,
        law.constraints,
        filled(level, {}),
        None,
        law.unit == "sqrt(m0)",
    )


def _listed(name: str) -> Model:
    entry: Named = (CRESTS | TEXTBOOK)[name]
    model = _typed(Request(entry.sf, "z", (f"{entry.low} < z < {entry.high}", "z real", entry.where), (), 30))
    x, parameters = Symbol("x", real=True), dict(model.parameters)
    location, scale, eps = S.Zero, S.One, None
    if name in TEXTBOOK:
        added = (
            Argument(name="location", meaning="shift of the law", default=0, span="0:5"),
            Argument(name="scale", meaning="stretch of the law", low=0, open_low=True, default=1, span="1:5"),
        )
        location, scale = map(_symbol, added)
        parameters |= {location: added[0], scale: added[1]}
    if entry.eps:
        eps = next(iter(parameters)) if entry.eps == "eps" else S(int(entry.eps))
        if name in TEXTBOOK:
            is_standard = sympy.Eq(location, 0) & sympy.Eq(scale, 1)
            eps = sympy.Piecewise((eps, is_standard), (sympy.nan, True))
    sf = model.sf.xreplace({model.x: (x - location) / scale})
    low, high = (location + scale * end if end.is_finite else end for end in (model.low, model.high))
    return Model(name, x, sf, low, high, parameters, model.constraints, eps=eps, is_of_crests=name in CRESTS)
