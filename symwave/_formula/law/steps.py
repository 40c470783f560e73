"""The steps of `symwave derive --law`."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

import mpmath
import sympy
from sympy import Expr, Function, S, Symbol

from ..._base.time_limits import within
from ..._errors import DomainError, unknown_name
from ...catalog._shared import RANK, N, checked_value
from ...symbolic import theta
from ...symbolic._shared import MAX_ORDER, POWER, limit_density, limit_moments, whole_number
from ..naming import Setting
from . import series
from .curve import Rank
from .definitions import definition, exceedance
from .layers import RECORDS, checked_model, curve_of
from .model import Model
from .pieces import bare
from .reading import request_of

Steps = Iterator[tuple[str, Expr | None, Expr | None]]
_SERIES = {
    **{f"highest_{each}_series": each for each in series.STATISTICS},
    **{f"highest_{each}": each for each in ("mean", "moment", "mode")},
    "highest_std": "variance",
}
_HOW = {
    "closed": "",
    "expanded": ", by Lagrange's inversion of the tail's expansion",
    "implicit": ", as a root",
}


def derive(name: str, order: str, given: Mapping[str, str], setting: Setting) -> list:
    """Each step is a title and two sides. One with no sides is a remark."""
    if name not in (*_SERIES, *RECORDS):
        raise unknown_name("derivation for a law", name, {*_SERIES, *RECORDS})
    model = checked_model(request := request_of(setting.law, "x", setting))
    known = ["r"] * name.startswith("highest_moment") + ["n"] * (name in _SERIES)
    known += ["rank"] * (name != "highest_cov") + [symbol.name for symbol in model.parameters]
    for unknown in given.keys() - known:
        raise unknown_name("argument", unknown, known)
    steps = within(request.timeout, lambda: list(_steps(model, name, order, given)))
    return [(title, left, right if right is None else bare(S(right))) for title, left, right in steps]


def _steps(model: Model, name: str, order: str, given: Mapping[str, str]) -> Steps:
    fixed = {
        s: Fraction(checked_value(a, given[s.name])) for s, a in model.parameters.items() if s.name in given
    }
    model, count = model.at(fixed).with_defaults(), whole_number(order, "order", 0, MAX_ORDER)
    rank, r = (
        S(checked_value(RANK, given.get("rank", 1))),
        sympy.Rational(checked_value(POWER, given.get("r", 1))),
    )
    x, n, p = model.x, Symbol("n", positive=True), Symbol("p", positive=True)
    ends = f"from {model.pieces[0].low} to {model.pieces[-1].high}"
    yield f"The probability that one value exceeds {x}, {ends}", Function("q")(x), exceedance(model, x)
    if name in RECORDS:
        known = {"x": x, "p": p, "r": r, "n": n, "rank": rank, "rank1": S.One, "rank2": S(2)}
        own = [known[argument.name] for argument in RECORDS[name].arguments if argument.name != "eps"]
        yield (
            RECORDS[name].summary,
            Function(name)(*own),
            definition(model, name.removeprefix("highest_"), *own),
        )
    try:
        kind = series.known_type(model)
    except DomainError as reason:
        if name not in RECORDS:
            raise
        yield str(reason)[0].upper() + str(reason)[1:], None, None
        return
    yield from _limit(model, kind, int(rank))
    if name not in _SERIES:
        return
    if kind != "I":
        yield from _without_series(model, _SERIES[name], r, rank)
        return
    yield from _series(model, _SERIES[name], count, r, rank)
    if "n" in given:
        yield from _errors(model, _SERIES[name], count, r, checked_value(N, given["n"]), int(rank))


def _limit(model: Model, kind: str, rank: int) -> Steps:
    tail, (scale, location) = model.upper, model.upper.norming_constants()
    how = _HOW[tail.kind()] if kind == "I" else ""
    level = tail.mode(0, S.One) if kind == "I" else tail.level
    if level is not None:
        title = f"With theta = ln n, the level L that is exceeded with probability exp(-theta){how}"
        yield title, Function("L")(theta), level
    yield f"The limit of L''/L', by which the law is of type {kind}", Symbol("xi"), tail.index
    yield "The norming constants", Symbol("a_n"), scale
    yield "", Symbol("b_n"), location
    y = Symbol("y", real=True)
    yield (
        "The limit of the probability of a value below b_n + a_n y",
        Function("G")(y),
        series.limit_cdf(model, y, rank),
    )


def _without_series(model: Model, statistic: str, r: Expr, rank: Expr) -> Steps:
    yield "The series in 1/theta holds only for type I, so it does not apply", None, None
    for power in (r,) if statistic in ("mean", "moment") else (S.One, S(2)) * (statistic == "variance"):
        try:
            yield f"Moment {power} as n grows", Symbol(f"M_{power}"), series.limit_moment(model, power, rank)
        except DomainError as reason:
            yield str(reason).capitalize(), None, None


def _series(model: Model, statistic: str, order: int, r: Expr, rank: Expr) -> Steps:
    found = series.series(model, statistic, order, rank, r)
    y, s, w = Symbol("y", real=True), Symbol("s"), Function("L")(theta)
    if statistic != "mode":
        integral = sympy.Integral(y**s * limit_density(y, rank), (y, -sympy.oo, sympy.oo))
        yield "The value is L(theta + y), and y tends to a law with these moments", Symbol("A_s"), integral
        for index, moment in enumerate(limit_moments(order, rank)[1:], 1):
            yield "", Symbol(f"A_{index}"), moment.as_expr()
    if statistic in ("mean", "moment"):
        terms = (
            Symbol(f"A_{j}") / sympy.factorial(j) * sympy.Derivative(w**r, (theta, j))
            for j in range(1, order + 1)
        )
        yield "Taylor's series of L^r, averaged term by term", Symbol("M"), w**r + sympy.Add(*terms)
    left = {"variance": "V", "skewness": "gamma_1", "kurtosis": "beta_2", "mode": "x_m"}.get(statistic, "M")
    yield f"The asymptotic series for the {statistic}", Symbol(left), found


def _errors(model: Model, statistic: str, order: int, r: Expr, n: Fraction, rank: int) -> Steps:
    if model.parameters:
        raise DomainError(f"the errors at an n need a value for {' and '.join(map(str, model.parameters))}")
    if n < rank or not r.is_Integer:
        raise DomainError("the errors need a whole r, and an n that is at least the rank")
    rows = series.truncations(curve_of(model), statistic, range(order + 1), Rank(n, rank), int(r), 12)
    exact = sympy.Float(mpmath.nstr(rows[0].exact, 12), 12)
    yield f"The exact {statistic} at this n, and the series less that at each order", Symbol("exact"), exact
    for row in rows:
        yield "", Symbol(f"error_{row.order}"), sympy.Float(mpmath.nstr(row.error, 4), 4)
