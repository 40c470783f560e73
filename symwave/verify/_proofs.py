"""Further exact reductions, for the identities of textbooks. Each step keeps the value; none is numerical."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import prod

import sympy
from sympy import Dummy, Expr, Integral, Product, Rational, Sum, Symbol, exp
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from .._numeric.evaluator import Slope
from ..symbolic._functions import Root
from ..symbolic._held import NODES, Held
from ._building import evaluated
from ._exact import reduces_to_zero
from ._interval import Range
from ._isolation import at_most
from ._leftovers import leftover

_MOST_PIECES = 30
_ZERO = Fraction(0)
_GAMMAS = (sympy.gamma, sympy.factorial, sympy.binomial, sympy.beta, sympy.harmonic, sympy.polygamma)
_BRANCHING = (sympy.Abs, sympy.Piecewise, sympy.sign, sympy.Max, sympy.Min, sympy.Heaviside, Held)


def is_provably_zero(difference: Expr, ranges: Mapping[Symbol, Range], quickly: bool = False) -> bool:
    """True only if the difference vanishes wherever it has a value in the ranges. False proves nothing."""
    if _holds(lambda: _reduces(_assuming(difference, ranges), _renamed(ranges))):
        return True
    if difference.has(Sum) and _holds(lambda: _by_induction(_assuming(difference, ranges))):
        return True
    pieces = {symbol: _pieces(found) for symbol, found in ranges.items() if difference.has(symbol)}
    splits = 1 < prod(map(len, pieces.values())) <= _MOST_PIECES and difference.has(*_BRANCHING)
    for test in (_reduces,) if quickly else (_reduces, _reduces_further):
        whole = test is _reduces_further and not difference.has(Held)
        if whole and _holds(lambda: _reduces_further(_assuming(difference, ranges), _renamed(ranges))):
            return True
        parts = (dict(zip(pieces, choice, strict=True)) for choice in product(*pieces.values()))
        if (splits or (test is _reduces_further and not whole)) and all(
            _vanishes_on(difference, p, test) for p in parts
        ):
            return True
    return False


def _reduces(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
    """symwave's own reduction, also after steps that prepare for it."""
    if reduces_to_zero(difference, ranges):
        return True
    if difference.has(NODES["highest_sf"]) and leftover(difference, sympy.S.Zero) == 0:
        return True
    closed = before = difference.replace(lambda part: isinstance(part, Held), Held.doit)
    closed = closed.replace(_has_kink, _folded_at_zero)
    bases = {power.base for power in closed.atoms(sympy.Pow) if not power.exp.is_Rational}
    for first, second in combinations(sorted(bases, key=sympy.count_ops)[:4], 2):
        if first.is_Add and second.is_Add and reduces_to_zero(first - second, ranges):
            closed = closed.xreplace({second: first})
    return closed != before and reduces_to_zero(closed, ranges)


def _has_kink(part: Expr) -> bool:
    is_over_line = isinstance(part, Integral) and [limit[1:] for limit in part.limits] == [
        (-sympy.oo, sympy.oo)
    ]
    return is_over_line and part.has(sympy.Piecewise, sympy.Abs)


def _folded_at_zero(integral: Integral) -> Expr:
    (variable,), size = integral.variables, Dummy(positive=True)
    halves = (evaluated(integral.function, {variable: side * size}) for side in (1, -1))
    return Integral(sympy.Add(*halves), (size, 0, sympy.oo))


def _holds(test: Callable[[], bool]) -> bool:
    try:
        return test()
    except Exception:  # sympy gives up in many ways, and none of them says anything about the formula
        return False


def _pieces(found: Range) -> list[Range | Fraction]:
    """The open stretches between the ends and 0, and those points themselves."""
    if found.integer:
        return [found]
    inside = replace(found, has_low=False, has_high=False)
    ends = [
        end
        for end, has in ((found.low, found.has_low), (found.high, found.has_high))
        if has and end is not None
    ]
    if inside.contains(_ZERO):
        return [replace(inside, low=_ZERO), replace(inside, high=_ZERO), _ZERO, *ends]
    return [inside, *ends]


def _vanishes_on(
    difference: Expr, piece: Mapping[Symbol, Range | Fraction], test: Callable[..., bool]
) -> bool:
    def vanishes() -> bool:
        ranges = {symbol: found for symbol, found in piece.items() if isinstance(found, Range)}
        ends = {symbol: Rational(end) for symbol, end in piece.items() if symbol not in ranges}
        there = evaluated(_assuming(difference, ranges), ends)
        return there in (0, sympy.nan, sympy.zoo) or test(there, _renamed(ranges))

    return _holds(vanishes)


def _renamed(ranges: Mapping[Symbol, Range]) -> dict[Symbol, Range]:
    return {found.symbol(symbol.name): found for symbol, found in ranges.items()}


def _assuming(difference: Expr, ranges: Mapping[Symbol, Range]) -> Expr:
    return evaluated(difference, dict(zip(ranges, _renamed(ranges), strict=True)))


def _reduces_further(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
    free = {symbol: _shifted(symbol, found) for symbol, found in ranges.items()}
    difference = difference.replace(lambda part: isinstance(part, Held), Held.doit)
    if difference.has(Root, Slope):
        return False
    return any(_is_zero(form) for form in _closed_forms(difference, free))


def _shifted(symbol: Symbol, found: Range) -> Expr:
    if found.integer and found.low is not None and found.low > 1:
        return Dummy(integer=True, nonnegative=True) + Rational(found.low).ceiling()
    if found.low is None and found.high:
        return Rational(found.high) - (Dummy(nonnegative=True) if found.has_high else Dummy(positive=True))
    return found.in_free_parameter(symbol)


def _closed_forms(difference: Expr, free: Mapping[Symbol, Expr]) -> Iterator[Expr]:
    if difference.has(Held):
        yield difference
    else:
        closed = sympy.S.One
        with at_most(1.5):
            closed = _done(difference)
        yield closed
        if any(symbol != value for symbol, value in free.items()):
            yield closed.xreplace(free)


def _done(difference: Expr) -> Expr:
    try:
        return difference.doit() if difference.has(Integral, Sum, Product) else difference
    except Exception:
        return difference


def _by_induction(difference: Expr) -> bool:
    """For a sum up to n whose terms are free of n: it holds for the first n, and each step keeps it."""
    series, *others = difference.atoms(Sum, Product)
    (index, first, last), *inner = series.limits
    if others or inner or not first.is_Integer or not isinstance(series, Sum):
        return False
    offset, n = last.as_coeff_Add()
    claimed = series - difference / difference.coeff(series)
    if not (n.is_Symbol and offset.is_Integer and difference.coeff(series).is_Rational):
        return False
    if series.function.has(n) or claimed.has(Sum) or claimed.has(sympy.floor, *_BRANCHING):
        return False
    step = claimed.subs(n, n + 1) - claimed - series.function.subs(index, last + 1)
    start = claimed.subs(n, first - offset) - series.function.subs(index, first)
    return _is_zero(start) and _is_zero(step)


def _is_zero(difference: Expr) -> bool:
    def vanishes(rewrite: Callable[[Expr], Expr]) -> bool:
        return _holds(lambda: (form := rewrite(difference)) == 0 or reduces_to_zero(form, {}))

    if difference.is_Rational or difference.has(Integral, Sum, Product):
        return bool(difference == 0)
    rewrites: list[Callable[[Expr], Expr]] = [
        lambda form: sympy.expand(sympy.together(form).as_numer_denom()[0])
    ]
    if difference.has(TrigonometricFunction, HyperbolicFunction):
        rewrites.append(
            lambda form: rewrites[0](form.rewrite([TrigonometricFunction, HyperbolicFunction], exp))
        )
    if difference.has(*_GAMMAS):
        rewrites.append(
            lambda form: sympy.expand_func(
                form.rewrite([sympy.factorial, sympy.binomial, sympy.beta], sympy.gamma)
            )
        )
        rewrites.append(lambda form: sympy.gammasimp(form.rewrite(sympy.gamma)))
    if roots := [
        power for power in difference.atoms(sympy.Pow) if power.base.is_Add and power.exp == sympy.S.Half
    ]:
        rewrites.append(
            lambda form: form.xreplace({root: sympy.sqrt(sympy.factor(root.base)) for root in roots})
        )
    if difference.has(sympy.Max, sympy.Min):
        rewrites.append(lambda form: sympy.expand(form.rewrite(sympy.Abs)))
    if difference.has(sympy.asin, sympy.acos, sympy.asinh, sympy.acosh, sympy.atanh):
        rewrites.append(lambda form: form.rewrite(sympy.log))
    rewrites.append(lambda form: sympy.powsimp(sympy.powdenest(sympy.expand_log(form, factor=True))))
    return any(map(vanishes, rewrites + [sympy.simplify] * (not difference.has(Held))))
