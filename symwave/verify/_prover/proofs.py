"""Further exact reductions, for the identities of textbooks. Each step keeps the value; none is numerical."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import prod

import sympy
from sympy import Dummy, Expr, Integral, Product, Rational, Sum, Symbol, exp
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction, TrigonometricFunction

from ..._expr.functions import Root
from ..._expr.quantities import Held
from ..._expr.special import in_real_terms
from ..._language.building import evaluated
from ..._language.derivatives import Diff, carried_out, with_closed_forms
from ..._language.interval import Range
from ..._language.routes import Lack, first_route
from ..._language.signs import has_true_signs
from ...symbolic._shared import NODES, integrate
from .exact import reduces_to_zero
from .proposals import may_vanish, with_checked_forms
from .residuals import leftover

_MOST_PIECES = 30
# No closed form could be checked at an end beyond this, so the proof goes on to infinity.
_FARTHEST_END = 10**20
_ZERO = Fraction(0)
_GAMMAS = (sympy.gamma, sympy.factorial, sympy.binomial, sympy.beta, sympy.harmonic, sympy.polygamma)
_ROUNDING = (sympy.floor, sympy.ceiling)
_BRANCHING = (sympy.Abs, sympy.Piecewise, sympy.sign, sympy.Max, sympy.Min, sympy.Heaviside, Held)


def is_provably_zero(difference: Expr, ranges: Mapping[Symbol, Range], quickly: bool = False) -> bool:
    """True only if the difference vanishes wherever it has a value in the ranges. False proves nothing."""
    difference = in_real_terms(difference)
    if not _holds(lambda: not any(map(_is_misjudged, difference.atoms(sympy.Function, sympy.Pow)))):
        return False
    if not _holds(lambda: has_true_signs(difference) and _is_safe(_assuming(difference, ranges))):
        return False
    if _holds(lambda: _reduces(_assuming(difference, ranges), _renamed(ranges))):
        return True
    if difference.has(Sum) and _holds(lambda: _by_induction(_assuming(difference, ranges), _renamed(ranges))):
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


def _is_misjudged(call: Expr) -> bool:
    """Whether sympy may hold a false belief about this call.

    To it atan(n) is never 0 for a whole n, and LambertW(x, -1) is never negative. What it takes for never
    real, as sqrt(-x^2) or binomial(-1, x), may be real at single points.
    """
    if isinstance(call, sympy.LambertW) and call.args[1:] and call.free_symbols:
        return True
    if isinstance(call, InverseTrigonometricFunction):
        first = evaluated(call.args[0])
        if first.free_symbols and first.is_rational:
            return True
    if isinstance(call, Held) or (call.is_Pow and call.exp.is_Integer):
        return False
    return bool((value := evaluated(call)).is_extended_real is False or value.has(sympy.I))


def _is_safe(difference: Expr) -> bool:
    return _runs_forwards(difference) and all(map(_rounds_exactly, difference.atoms(*_ROUNDING)))


def _rounds_exactly(rounding: Expr) -> bool:
    """Any other argument may become a constant on the way, which sympy would round by `evalf`."""
    return all(
        part.is_Atom
        or isinstance(part, (sympy.Add, sympy.Mul, sympy.Abs, *_ROUNDING))
        or (part.is_Pow and part.exp.is_integer)
        for part in sympy.preorder_traversal(rounding)
    )


def _runs_forwards(part: sympy.Basic, outer: tuple[sympy.Tuple, ...] = ()) -> bool:
    """Whether no sum or product has its limits backwards. It is then empty, but sympy takes terms away."""
    if not part.has(Sum, Product):
        return True
    if not isinstance(part, Sum | Product):
        return all(_runs_forwards(each, outer) for each in part.args)
    for limit in reversed(part.limits):
        counts = [limit[2] - limit[1] + 1]
        # The domain sees to limits that are plain formulas in the variables.
        is_in_domain = counts[0].free_symbols and not counts[0].has(Dummy, Held, Root, Integral, Sum, Product)
        for index, first, last in reversed(outer):
            step = Dummy(integer=True, nonnegative=True)
            places = [place for place in (first + step, last - step) if not place.has(sympy.oo, -sympy.oo)]
            counts += [count.xreplace({index: at}) for count in counts if count.has(index) for at in places]
        if not (is_in_domain or any(sympy.expand(count).is_extended_nonnegative for count in counts)):
            return False
        if not _runs_forwards(limit, outer):
            return False
        outer = (*outer, limit)
    return _runs_forwards(part.function, outer)


def _reduces(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
    """symwave's own reduction, also after steps that prepare for it."""
    if reduces_to_zero(difference, ranges):
        return True
    if difference.has(NODES["highest_sf"]) and leftover(difference, sympy.S.Zero) == 0:
        return True
    closed = before = with_closed_forms(carried_out(difference))
    closed = closed.replace(_has_kink, _split_at_zero)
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


def _split_at_zero(integral: Integral) -> Expr:
    """Two integrals and not one, in which halves that diverge would cancel."""
    (variable,), size = integral.variables, Dummy(positive=True)
    halves = (evaluated(integral.function, {variable: side * size}) for side in (1, -1))
    return sympy.Add(*(_integrated(half, size) for half in halves))


def _integrated(half: Expr, size: Dummy) -> Expr:
    return integrate(half, size, sympy.S.Zero, sympy.oo)


def _holds(test: Callable[[], bool]) -> bool:
    try:
        return test()
    except Exception:  # sympy gives up in many ways, and none of them says anything about the formula
        return False


def _pieces(found: Range) -> list[Range | Fraction]:
    """The open stretches between the ends and 0, and those points themselves."""
    if found.integer:
        return [found]
    if found.high is not None and found.high > _FARTHEST_END:
        found = replace(found, high=None, has_high=False)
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
        if there in (sympy.nan, sympy.zoo):
            # sympy has no value for exp(ln(0)) either, so the numbers must agree that there is none.
            inside = {
                s: found.samples()[0] if isinstance(found, Range) else found for s, found in piece.items()
            }
            return isinstance(first_route(difference, inside, 14, True), Lack)
        if ends and not has_true_signs(difference, ends):
            return False
        return there == 0 or test(there, _renamed(ranges))

    return _holds(vanishes)


def _renamed(ranges: Mapping[Symbol, Range]) -> dict[Symbol, Range]:
    return {found.symbol(symbol.name): found for symbol, found in ranges.items()}


def _assuming(difference: Expr, ranges: Mapping[Symbol, Range]) -> Expr:
    return evaluated(difference, dict(zip(ranges, _renamed(ranges), strict=True)))


def _reduces_further(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
    free = {symbol: _shifted(symbol, found) for symbol, found in ranges.items()}
    difference = with_closed_forms(carried_out(difference, free))
    if difference.has(Root):
        return False
    closed = difference if difference.has(Held) else with_checked_forms(difference, ranges)
    if closed is None or not (_is_zero(closed) or _is_zero_shifted(closed, free)):
        return False
    return closed == 0 or closed.has(Held) or may_vanish(closed, ranges)


def _is_zero_shifted(difference: Expr, free: Mapping[Symbol, Expr]) -> bool:
    shifted = difference.xreplace(free)
    return shifted != difference and not difference.has(Held) and _is_zero(shifted)


def _shifted(symbol: Symbol, found: Range) -> Expr:
    if found.integer and found.low is not None and found.low > 1:
        return Dummy(integer=True, nonnegative=True) + Rational(found.low).ceiling()
    if found.low is None and found.high:
        return Rational(found.high) - (Dummy(nonnegative=True) if found.has_high else Dummy(positive=True))
    return found.in_free_parameter(symbol)


def _by_induction(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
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
    # The steps must start at the first term, though n itself may be known to lie further on.
    start, count = first - offset, Dummy(integer=True, nonnegative=True)

    def at(value: Expr) -> Expr:
        return evaluated(claimed, {n: value})

    def term(value: Expr) -> Expr:
        return evaluated(series.function, {index: value})

    gaps = [at(start) - term(first), at(start + count + 1) - at(start + count) - term(first + count + 1)]
    if ranges.get(n, Range()).contains(Fraction(int(start) - 1)):
        gaps.append(at(start - 1))  # the empty sum
    return all(_is_zero(gap) and may_vanish(gap, ranges) for gap in gaps)


def _is_zero(difference: Expr) -> bool:
    def vanishes(rewrite: Callable[[Expr], Expr]) -> bool:
        return _holds(lambda: (form := rewrite(difference)) == 0 or reduces_to_zero(form, {}))

    if difference.is_Rational or difference.has(Integral, Sum, Product, Diff):
        return bool(difference == 0)
    # sympy splits 0^(3 - y) into 0^3 times the rest, though it is 1 at y = 3.
    if any(not power.exp.is_number and _may_be_nothing(power.base) for power in difference.atoms(sympy.Pow)):
        return False
    rewrites: list[Callable[[Expr], Expr]] = [
        lambda form: sympy.expand(sympy.together(form).as_numer_denom()[0])
    ]
    if difference.has(TrigonometricFunction, HyperbolicFunction):
        rewrites.append(
            lambda form: rewrites[0](form.rewrite([TrigonometricFunction, HyperbolicFunction], exp))
        )
    for first, second in combinations(sympy.ordered(difference.atoms(sympy.binomial)), 2):
        # Such a pair is equal wherever both have a value.
        if first.args[0] == second.args[0] == first.args[1] + second.args[1]:
            difference = difference.xreplace({second: first})
    keeps_binomials = all(map(_is_ratio_of_gammas, difference.atoms(sympy.binomial)))
    if difference.has(*_GAMMAS) and keeps_binomials:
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
    # An error of `simplify` in the conditions of a piecewise would show at single points only.
    may_simplify = keeps_binomials and not difference.has(Held, sympy.Piecewise)
    return any(map(vanishes, rewrites + [sympy.simplify] * may_simplify))


def _may_be_nothing(base: Expr) -> bool:
    """Whether the base of a power is 0, or could be rewritten as 0. sympy writes 0^-y as zoo^y."""
    if base.is_Symbol or (base.is_nonzero and not base.is_number):
        return False
    return base is sympy.zoo or base == 0 or (bool(base.args) and sympy.simplify(base) == 0)


def _is_ratio_of_gammas(binomial: Expr) -> bool:
    """Where its top is a negative integer, it is the limit of that ratio only as the top alone moves."""
    top, count = binomial.args
    return bool((top + 1).is_positive or not top.free_symbols <= count.free_symbols)
