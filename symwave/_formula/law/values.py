"""Which routine gives each `highest_*` value of a law, in each layer, and when there is no such value.

`role` is the quantity's name without `highest_`, and `own` has its arguments without the law's parameters.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from flint import arb, fmpq, fmpq_poly
from sympy import Expr, Rational, S, oo

from ..._arrays.checks import Floats
from ..._base.numbers import short_text
from ..._enclosure import NoBound
from ..._errors import DomainError, PrecisionError
from ..._numeric.arithmetic import Unresolved
from ..._numeric.balls import is_accurate, to_ball, widened
from ..._precision import working_digits
from ...symbolic._shared import NoExpansion
from . import bounds
from .covariance import covariance
from .curve import Curve, MissedMass, Rank, resolved
from .doubles import Doubles
from .model import Model, ways
from .pieces import filled, number

NO_COVARIANCE = "the double integral of a covariance cannot be bounded for this law"
_OF_X, _OF_P = ("pdf", "cdf", "sf"), ("ppf", "isf")


def check_power(model: Model, r: Any) -> None:
    low = model.pieces[0].low
    if S(r).is_negative and (low == -oo or (low.is_number and not bounds.is_below(S.Zero, low, 30))):
        raise DomainError(f"moment {r} is not defined: the law has values at or below 0")


def check_moment(curve: Curve, r: int, n: Fraction, rank: int, sides: tuple[int, ...] = (-1, 1)) -> None:
    """Refuse a moment that diverges. The chance of a far value is that of one, to the power `count`."""
    model, low = curve.model, curve.pieces[0].low
    check_power(model, r)
    for side in sides:
        end, count = (curve.pieces[-1].high, Fraction(rank)) if side > 0 else (low, n - rank + 1)
        if not (end.is_infinite if r > 0 else r < 0 and end == 0):
            continue
        where, tail = (
            f"moment {r} of rank {rank} among {short_text(n)}",
            model.upper if side > 0 else model.lower,
        )
        excess, index = None, S(tail.index)
        if index is not None:
            with suppress(NoExpansion):
                excess = 1 if index.is_infinite else model.sign(r * index - Rational(count))
        if excess == 0 and not tail.is_power:
            excess = None
        if excess is None and not (r > 0 and bounds.converges(curve, side, r, count)):
            raise PrecisionError(f"cannot tell whether {where} converges")
        if excess is not None and excess >= 0:
            how = "more slowly than any power" if index.is_infinite else f"as |x|^({-1 / index})"
            raise DomainError(
                f"{where} diverges: the law's {'upper' if side > 0 else 'lower'} tail goes {how}"
            )


def _check(curve: Curve, role: str, own: Any) -> None:
    if role == "cov":
        n, higher, lower = own[0], min(own[1:]), max(own[1:])
        for r, rank, side in ((1, higher, 1), (1, lower, -1), (2, lower, 1), (2, higher, -1)):
            check_moment(curve, r, n, rank, (side,))
    elif role in ("moment", "mean", "std"):
        check_moment(curve, {"mean": 1, "std": 2}.get(role, own[0]), *own[-2:])


def settled(curve: Curve, role: str, own: Any) -> Callable[[], arb] | None:
    """What gives the value at the working precision, if it takes no search: at an end, or by symmetry."""
    _check(curve, role, own)
    low, high, first = curve.pieces[0].low, curve.pieces[-1].high, own[0]
    value: Any = None
    if role in _OF_P and first in (0, 1):
        value = high if (first == 1) == (role == "ppf") else low
    elif role in _OF_P and (join := _join_at(curve, Rank(*own[-2:]), role, first)) is not None:
        value = join
    elif role in _OF_X:
        for is_high, pair in enumerate(((Rational(first), low), (high, Rational(first)))):
            if bounds.is_below(*pair, 400) and (role != "pdf" or pair[0] != pair[1]):
                value = int(role == ("sf", "cdf")[is_high])
    elif role == "moment" and first == 0:
        value = 1
    elif role != "cov" and own[-2] + 1 == 2 * own[-1] and _is_symmetric(curve):
        is_odd = role == "mean" or (role == "moment" and first % 2) or (role in _OF_P and 2 * first == 1)
        value = 0 if is_odd else None
    return None if value is None else lambda: number(sympy.S(value), {})


def _join_at(curve: Curve, law: Rank, role: str, p: Fraction) -> Expr | None:
    """The first join of two pieces that is exactly this quantile, which no search would reach."""
    for piece in curve.pieces[:-1] if law.n <= 1000 else ():
        sf = filled(piece.sf, {curve.model.x: piece.high})
        if sf.is_Rational and bounds.below(law, sf).doit() == Rational(p if role == "ppf" else 1 - p):
            return piece.high
    return None


def _is_symmetric(curve: Curve) -> bool:
    x = curve.model.x
    return all(
        one.low == -other.high
        and sympy.together((one.sf + other.sf.subs(x, -x) - 1).rewrite(sympy.erf))
        .as_numer_denom()[0]
        .expand()
        == 0
        for one, other in zip(curve.pieces, reversed(curve.pieces), strict=True)
    )


def rational_moment(model: Model, r: int, n: Fraction, rank: int) -> Fraction | None:
    """The exact value, by which a tie is rounded, if the density is a polynomial of modest degree."""
    total = fmpq(0)
    for low, high, sf, _ in model.pieces:
        terms = sympy.Poly(sf, model.x).all_coeffs()[::-1] if sf.is_polynomial(model.x) else [oo]
        if r < 0 or n % 1 or n * len(terms) > 5000 or not all(a.is_Rational for a in (low, high, *terms)):
            return None
        q = fmpq_poly([fmpq(a.p, a.q) for a in terms])
        area = (
            fmpq_poly([0, 1]) ** r * q ** (rank - 1) * (1 - q) ** int(n - rank) * -q.derivative()
        ).integral()
        total += area(fmpq(high.p, high.q)) - area(fmpq(low.p, low.q))
    return Fraction(int(total.p), int(total.q)) * rank * ways(n, rank)


def _hides_mass(curve: Curve, role: str, own: Any, digits: int) -> bool:
    if role == "cov":
        return any(curve.hides_mass(Rank(own[0], rank), 2, digits) for rank in own[1:])
    power = {"mean": 1, "std": 2, "moment": own[0]}.get(role, 0)
    return bool(power) and curve.hides_mass(Rank(*own[-2:]), power, digits)


def estimate(curve: Curve, role: str, own: Any, digits: int) -> arb:
    """For `precise`, inside a block of precision."""
    if _hides_mass(curve, role, own, digits):
        return enclosure(curve, role, own, digits)
    if role == "cov":
        n, higher, lower = own[0], min(own[1:]), max(own[1:])
        if higher < lower:
            return covariance(curve, Rank(n, higher), Rank(n, lower), digits)
        return curve.central_moments(Rank(n, lower), 2, digits)[0]
    first, law = own[0], Rank(*own[-2:])
    if role in _OF_X:
        return _at_value(curve, role, first, law, digits)
    if role in _OF_P:
        return curve.quantile(law, first if role == "ppf" else 1 - first, digits)
    if role == "mode":
        return curve.mode(law, digits)
    try:
        if role == "std":
            return curve.central_moments(law, 2, digits)[0].sqrt()
        return curve.means(law, lambda x: [x ** (first if role == "moment" else 1)], digits)[0]
    except MissedMass:
        return enclosure(curve, role, own, digits)


def _at_value(curve: Curve, role: str, x: Fraction, law: Rank, digits: int) -> arb:
    exact = Rational(x)
    piece = sum(bounds.is_below(each.low, exact, 400) for each in curve.pieces[1:])

    def value(make: Callable[[], Any]) -> arb:
        def compute() -> arb:
            node = make()
            if role == "pdf":
                return law.density(node.above, node.below) * node.density
            return law.chances(node.above, node.below)[role == "sf"]

        return resolved(compute, lambda ball: is_accurate(ball, digits))

    ends = curve.pieces[piece][:2]
    with suppress(*(Unresolved, ZeroDivisionError) * (exact in ends)):
        return value(lambda: curve.at(piece, to_ball(x)))
    # The density's limit at an end, near which it goes as a power.
    far = (5 * digits + 100) * (1 if exact == ends[1] else -1)
    near, nearer, nearest = (value(lambda k=k: curve.node(piece, arb(k * far))) for k in (1, 2, 3))  # type: ignore[misc]
    first, second = (nearer / near).log(), (nearest / nearer).log()
    if abs(first) > 7 or (abs(first) > 0 and abs(second / first - 1) < 1e-9):
        return arb(0) if first < 0 else arb.pos_inf()
    return widened(nearer, nearer - near)


def enclosure(curve: Curve, role: str, own: Any, digits: int) -> arb:
    """For `certified`. The ball may be too wide."""
    if role == "cov" and own[1] != own[2]:
        raise NoBound(NO_COVARIANCE)
    first, law, x = own[0], Rank(own[-2 - (role == "cov")], own[-1]), curve.model.x
    if role in _OF_X:

        def formula(sf: Expr) -> Expr:
            if role == "pdf":
                return bounds.density(law, sf) * -sf.diff(x)
            return bounds.below(law, sf) if role == "cdf" else 1 - bounds.below(law, sf)

        for working in (digits + 10, 2 * digits + 400, 20 * digits + 4000):
            if is_accurate(ball := bounds.at_point(curve, formula, first, working), digits):
                break
        return ball
    if role in (*_OF_P, "mode"):
        rising = _fall(curve, law) if role == "mode" else None
        chance = Rational(first if role == "ppf" else 1 - first)
        try:
            with working_digits(digits + 20):
                hint = estimate(curve, role, own, digits)
        except Unresolved as error:
            raise NoBound(f"the root cannot be enclosed: {error}") from None
        return bounds.root(curve, rising or (lambda sf: bounds.below(law, sf) - chance), hint, digits)
    if role in ("mean", "moment"):
        return bounds.moment(curve, law, first if role == "moment" else 1, digits)
    mean, square = (bounds.moment(curve, law, r, digits + 4) for r in (1, 2))
    with working_digits(digits + 20):
        return (square - mean**2) ** (0.5 if role == "std" else 1)


def _fall(curve: Curve, law: Rank) -> Callable[[Expr], Expr]:
    """Minus the slope of the log density. If one value's density is log-concave, so is any rank's."""
    x, (low, _, sf, _) = curve.model.x, curve.pieces[0]
    bend = sympy.factor(sympy.factor(sf.diff(x, 2) / sf.diff(x)).diff(x))
    inside = bend.subs(x, low + sympy.Dummy(positive=True)) if low.is_finite else bend
    if len(curve.pieces) > 1 or not (inside.is_nonpositive or sympy.expand(inside).is_nonpositive):
        raise NoBound("a mode is proved only where the law's density is seen to be log-concave")
    ranks = (Rational(law.n) - law.rank) / (1 - sf) - (law.rank - 1) / sf
    return lambda sf: ranks * sf.diff(x) - sf.diff(x, 2) / sf.diff(x)


def doubles(table: Doubles, curve: Curve, role: str, own: list[Floats]) -> Floats:
    """For `fast`. It is NaN wherever `precise` must be asked."""
    if role in _OF_X:
        return table.law(role, *own)
    if role in _OF_P:
        return table.quantile(role, *own)
    if role == "mode":
        return np.full(len(own[0]), np.nan)
    # A moment that converges for the least n does so for the rest.
    place, counts = int(role == "moment"), dict[tuple, list]()
    for row in zip(*own, strict=True):
        counts.setdefault(tuple(map(int, row[:place] + row[place + 1 :])), []).append(row[place])
    with working_digits(30):
        for key, among in counts.items():
            least, most = ((*key[:place], Fraction(n), *key[place:]) for n in (min(among), max(among)))
            _check(curve, role, least)
            if _hides_mass(curve, role, least, 13) or _hides_mass(curve, role, most, 13):
                return np.full(len(own[0]), np.nan)
    if role == "cov":
        rows = ((n, int(min(ranks)), int(max(ranks))) for n, *ranks in zip(*own, strict=True))
        return np.array(
            [
                table.cov(*row) if row[1] < row[2] else table.std(*np.array([row[:2]]).T)[0] ** 2
                for row in rows
            ]
        )
    return (
        table.std(*own) if role == "std" else table.moment(*[np.ones(len(own[0]))] * (role == "mean"), *own)
    )
