"""Catalog quantities: by `certified` at exact arguments, and else by a closed form or by monotonicity."""

from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, Any

import sympy
from flint import arb, arb_series, ctx
from sympy import Dummy, Expr

from .. import catalog
from .._errors import DomainError, PrecisionError
from .._expr.functions import Root
from .._expr.quantities import Held
from .._precision import cache_of_balls
from ..catalog._shared import checked_values
from ..certified._shared import enclose
from .functions import power
from .moments import Moment
from .values import NoBound, Span, Unsupported, Value, as_ball, as_fraction, as_span, whole

if TYPE_CHECKING:
    from .tree import Evaluator

# Interpolation gives no more.
_MOST_DIGITS = 10
_BY_ROLE = {"cdf": 1, "ppf": 1, "sf": -1, "isf": -1}
# More crests make the rank-th highest larger in likelihood ratio, so its mean, mode and quantiles rise.
_RISING_IN_N = ("highest_mean", "highest_mode", "highest_ppf", "highest_isf", "crest_top_mean")


def quantity(evaluator: "Evaluator", node: Held, values: list[Value]) -> Value:
    record = catalog.lookup(node.name)
    values = [as_fraction(v) if type(v) is arb and v.is_exact() else v for v in values]
    if all(type(value) is Fraction for value in values):
        return _at(evaluator, record, values)
    ranges = [(value, value) if type(value) is Fraction else _ends(value) for value in values]
    try:
        for corner in set(product(*ranges)):
            checked_values(record, *corner)
    except DomainError as error:
        raise NoBound(f"{node.name} may be outside its domain: {error}") from None
    counts = tuple(whole(v) if a.integer else None for a, v in zip(record.arguments, values, strict=True))
    if any(a.integer and count is None for a, count in zip(record.arguments, counts, strict=True)):
        raise NoBound(f"an argument of {node.name} is not a known whole number")
    symbols, formula = written_out(node.func, counts)
    ways = [_way(record, j) if low != high else 1 for j, (low, high) in enumerate(ranges)]
    is_monotone = all(ways) and arb_series not in map(type, values)
    if formula is not None and not (is_monotone and formula.has(Root)):
        found = evaluator.within(dict(zip(symbols, values, strict=True))).value(formula)
        evaluator.work.trusted.add(f"the formula of {node.name}")
        return found
    if (found := _moment(evaluator, record, values, is_monotone)) is not None:
        return found
    if not is_monotone:
        raise NoBound(f"{node.name} cannot be bounded between exact values of these arguments")
    evaluator.work.trusted.add(f"that {node.name} is monotone")
    least, most = zip(*(ends[::way] for ends, way in zip(ranges, ways, strict=True)), strict=True)
    return Span(_at(evaluator, record, least), _at(evaluator, record, most))


def _moment(
    evaluator: "Evaluator", record: catalog.Quantity, values: list[Value], is_monotone: bool
) -> Value:
    """The highest crest's mean, mean square or standard deviation where only n moves, and else None."""
    if (
        record.name not in ("highest_mean", "highest_moment", "highest_std")
        or evaluator.digits > _MOST_DIGITS
    ):
        return None
    order, n, eps, rank = [Fraction(1), *values][-4:]
    if not (type(eps) is Fraction and whole(rank) == 1 and whole(order) in (1, 2)):
        return None
    # On a wide range or a very narrow one, the values at the two ends give a better bound.
    if is_monotone and not 2 <= as_ball(n).rel_accuracy_bits() < 16:
        return None
    evaluator.work.trusted.add(f"a bound on {record.name} for complex n")
    is_std, memory = record.name == "highest_std", evaluator.work.memory

    def at(count: Fraction) -> arb:
        value = _at(evaluator, record, [*values[:-3], count, eps, rank])
        return value * value if is_std else value

    if (key := (record.name, order, eps, evaluator.digits, ctx.prec)) not in memory:
        memory[key] = Moment(at, 2 if is_std else int(order))
    evaluator.work.spend(20)
    return power(memory[key].at(n), Fraction(1, 2)) if is_std else memory[key].at(n)


def _ends(value: Value) -> tuple[Fraction, Fraction]:
    as_ball(value)  # It must be finite.
    span = as_span(value)
    return as_fraction(span.low), as_fraction(span.high)


def _way(record: catalog.Quantity, index: int) -> int:
    """1 if it rises in this argument, -1 if it falls, and 0 if that is not known."""
    if record.arguments[index].name == "n" and record.name in _RISING_IN_N:
        return 1
    return _BY_ROLE.get(record.role, 0) if index == 0 and record.kind == "exact" else 0


@lru_cache(maxsize=256)
def written_out(head: Any, counts: tuple[int | None, ...]) -> tuple[list[Dummy], Expr | None]:
    """A symbol for each argument, and the closed form or root in them, if there is one."""
    symbols = [Dummy(real=True) for _ in counts]
    node = head(
        *(s if count is None else sympy.Integer(count) for s, count in zip(symbols, counts, strict=True))
    )
    formula = node.doit()
    if formula == node:
        formula = node.definition()
    return symbols, None if formula.has(sympy.Integral, sympy.Derivative, head) else formula


def _at(evaluator: "Evaluator", record: catalog.Quantity, values: Any) -> arb:
    evaluator.work.spend(20_000 if record.slow else 300)
    try:
        return _certified(
            record.name, checked_values(record, *values), min(evaluator.digits, record.max_digits)
        )
    except (PrecisionError, NotImplementedError) as error:
        raise Unsupported(str(error)) from None


_certified = cache_of_balls(4096)(enclose)
