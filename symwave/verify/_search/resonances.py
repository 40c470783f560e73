"""Whole numbers at which a formula may break its pattern: where two are equal, or where waves fall in step.

The integral of cos(m x) cos(3 x)^4 vanishes unless a frequency of the product does, as at m = 12. A sum of
waves also resonates where a frequency is a multiple of pi.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, islice, product
from math import floor, prod

import sympy
from sympy import Basic, Expr, Symbol
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..._expr.functions import parts_of_type
from ..._language.building import evaluated
from .._judge.trials import Place
from .domain import Domain

_MULTIPLE = sympy.Dummy("multiple")
_MOST_FREQUENCIES, _MOST_EQUATIONS, _HIGHEST_HARMONIC = 100, 40, 12
_STEPS = (0, *(way * step for step in range(1, 13) for way in (1, -1)))


def resonances(whole: Basic, domain: Domain, starts: Sequence[Place]) -> Iterator[Place]:
    """For each resonance that the domain holds, a point near one of `starts`."""
    integers = [symbol for symbol, found in domain.ranges.items() if found.integer]
    equations = (each for each in _equations(whole, integers) if each.has(*integers))
    for equation in islice(dict.fromkeys(equations), _MOST_EQUATIONS) if integers else ():
        distinct = {
            tuple(point.values()): point for point in islice(_solutions(equation, domain, starts), 30)
        }
        # Every other harmonic may be missing.
        yield from islice(filter(domain.admits, distinct.values()), 1 + equation.has(_MULTIPLE))


def _equations(whole: Basic, integers: Sequence[Symbol]) -> Iterator[Expr]:
    """What is 0 at a resonance, for some whole `_MULTIPLE`."""
    yield from (a - b for a, b in combinations(integers, 2))
    for part in sorted(parts_of_type(whole, sympy.Integral) | parts_of_type(whole, sympy.Sum), key=str):
        for frequency in sorted(_frequencies(part.function, part.variables[0]), key=sympy.default_sort_key):
            if not frequency.could_extract_minus_sign():
                yield frequency.xreplace({sympy.pi: sympy.S.One})
                yield from _whole_turns(frequency) if isinstance(part, sympy.Sum) else ()
    phases = {evaluated(wave.args[0]) for wave in parts_of_type(whole, TrigonometricFunction)}
    for phase in sorted((p for p in phases if not p.has(sympy.Dummy)), key=sympy.default_sort_key)[:6]:
        yield from _whole_turns(phase)
    yield from (a + b for a, b in combinations(integers, 2))


def _whole_turns(angle: Expr) -> list[Expr]:
    halves = sympy.expand(angle / sympy.pi)
    return [] if halves.has(sympy.pi) else [halves - 2 * _MULTIPLE, halves - 2 * _MULTIPLE - 1]


def _frequencies(part: Basic, variable: Symbol) -> set[Expr]:
    """Those of the waves that a product of waves is the sum of."""
    found = {sympy.S.Zero}
    if isinstance(part, TrigonometricFunction):
        rate = sympy.expand(evaluated(part.args[0]).diff(variable))
        return found if rate.has(variable) else {rate, -rate}
    if part.is_Pow and part.exp.is_Integer and 0 < part.exp <= _HIGHEST_HARMONIC:
        factors = [_frequencies(part.base, variable)] * int(part.exp)
    elif part.is_Mul:
        factors = [_frequencies(factor, variable) for factor in part.args]
    else:
        # Any other function of a wave has harmonics.
        times = [1] if part.is_Add else [_MULTIPLE]
        times += [evaluated(part.exp)] if part.is_Pow and not part.exp.has(variable) else []
        return found | {f * n for inner in part.args for f in _frequencies(inner, variable) for n in times}
    for factor in factors:
        found = {a + b for a, b in product(found, factor)} if len(found) < _MOST_FREQUENCIES else found
    return found


def _solutions(equation: Expr, domain: Domain, starts: Sequence[Place]) -> Iterator[Place]:
    """One whole variable is solved for, while another, or the multiple, takes a few steps."""
    symbols = [*(symbol for symbol in domain.symbols if equation.has(symbol)), _MULTIPLE]
    try:
        polynomial = sympy.Poly(sympy.together(equation).as_numer_denom()[0], *symbols, domain=sympy.QQ)
    except (sympy.PolynomialError, sympy.CoercionFailed):
        return
    terms = [(powers, Fraction(c.p, c.q)) for powers, c in polynomial.terms()]

    def solved(unknown: Symbol, values: Mapping[Symbol, Fraction]) -> Fraction:
        at_zero, at_one = (
            sum(
                c
                * prod((v if s == unknown else values[s]) ** p for s, p in zip(symbols, powers, strict=True))
                for powers, c in terms
            )
            for v in (0, 1)
        )
        return Fraction(at_zero) / (at_zero - at_one)

    whole = [s for s in symbols[:-1] if domain.ranges[s].integer]
    moving = [*whole, _MULTIPLE] if equation.has(_MULTIPLE) else whole
    if polynomial.degree(_MULTIPLE) > 1:
        return
    unknowns = [symbol for symbol in whole if polynomial.degree(symbol) == 1]
    for step, start, unknown, other in product(_STEPS, starts, unknowns, moving):
        if other == unknown and step:
            continue
        with suppress(ZeroDivisionError):
            values = dict(start)
            values[_MULTIPLE] = floor(solved(_MULTIPLE, values)) if equation.has(_MULTIPLE) else 0
            values[other] += step
            values[unknown] = solved(unknown, values)
            if all(domain.ranges[symbol].contains(values[symbol]) for symbol in whole):
                yield {symbol: values[symbol] for symbol in start}
