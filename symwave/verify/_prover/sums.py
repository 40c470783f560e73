"""Sums and products that need no trust: a few classical closed forms, and the steps of an induction."""

from collections.abc import Iterator
from contextlib import suppress

import sympy
from sympy import Add, Dummy, Expr, Mul, Product, S, Sum, Symbol, oo
from sympy.functions.combinatorial.numbers import stirling
from sympy.simplify.fu import TR8

from ..._expr.functions import parts_of_type
from ..._expr.special import bernoulli, polylog, rf
from .families import is_continuous
from .field import vanishes
from .generating import generating_functions
from .guards import substituted
from .hypergeometric import series
from .region import Region, Span, Unproved

_MOST_WRITTEN_OUT = 200
_FACTORIALS = (sympy.gamma, sympy.factorial, sympy.binomial, rf)


def closed_series(
    kind: type, body: Expr, k: Symbol, first: Expr, last: Expr, region: Region, almost: bool
) -> Expr:
    """`almost` allows a form that fails at a few points, since the whole formula is continuous."""
    if (last - first).is_Integer and last - first < _MOST_WRITTEN_OUT:
        terms = (substituted(body, {k: first + j}) for j in range(last - first + 1))
        return Add(*terms) if kind is Sum else Mul(*terms)
    if kind is Sum and (first, last) == (-oo, oo):
        halves = (substituted(body, {k: way * k}) for way in (1, -1))
        return substituted(body, {k: S.Zero}) + Add(
            *(closed_series(Sum, half, k, S.One, oo, region, almost) for half in halves)
        )
    if not first.is_Integer:
        raise Unproved
    shifted = substituted(body, {k: first + (j := Dummy(integer=True, nonnegative=True))})
    region = region.with_span(j, Span(S.Zero, oo, True))
    if kind is Product:
        return _by_gamma(shifted, j, region) if last == oo else _rising(shifted, j, last - first + 1, region)
    if last == oo and 0 <= first <= 2:
        with suppress(Unproved):
            return _by_generating_function(body, k, first, region)
    with suppress(Unproved):
        if (
            last == oo
            and first == 1
            and any(wave.has(k) for wave in body.atoms(sympy.sin, sympy.cos, sympy.sinc))
        ):
            return _by_fourier(substituted(body, {k: (m := Dummy(integer=True, positive=True))}), m, region)
        if last == oo:
            return _by_zeta(shifted, j, region)
        if 0 <= first <= 2:
            return _by_binomial_theorem(body, k, first, last, region, almost)
    return _by_ratio(shifted, j, last - first, region)


def _rising(body: Expr, k: Symbol, count: Expr, region: Region) -> Expr:
    if not ((slope := body.diff(k)).is_Rational and slope and body.is_polynomial(k)):
        raise Unproved
    if not region.is_nonnegative(count):
        raise Unproved
    return slope**count * rf(body.subs(k, 0) / slope, count)


def _by_ratio(body: Expr, k: Symbol, last: Expr, region: Region) -> Expr:
    """For a hypergeometric series. sympy proposes the ratio of its terms, which is then checked."""
    z, _, rest = _geometric(body, k)
    if not all(
        isinstance(call, _FACTORIALS) for call in rest.atoms(sympy.Function, Sum, Product) if call.has(k)
    ):
        raise Unproved
    general = {symbol: Dummy() for symbol in rest.free_symbols | {k}}
    rest = rest.xreplace(general).replace(rf, lambda x, n: sympy.gamma(x + n) / sympy.gamma(x))
    rest = rest.rewrite(sympy.gamma, piecewise=False)
    ratio = sympy.expand_func(rest.subs(general[k], general[k] + 1) / rest)
    if not (ratio := sympy.cancel(ratio)).is_rational_function(general[k]):
        raise Unproved
    ratio = sympy.factor(ratio.xreplace({new: symbol for symbol, new in general.items()}))
    # The first top makes up for the k! of the series, unless the ratio has its own.
    tops, bottoms = [S.One], list[Expr]()
    for base, count in (factor.as_base_exp() for factor in Mul.make_args(ratio)):
        if (slope := base.diff(k)).has(k):
            raise Unproved
        z *= (slope or base) ** count
        if slope:
            (tops if count > 0 else bottoms).extend([sympy.expand(base / slope - k)] * abs(count))
    step = substituted(body, {k: k + 1}) * Mul(*(k + b for b in bottoms)) - z * body * Mul(
        *(k + a for a in tops[1:])
    )
    is_whole = last == oo or (region.is_nonnegative(last) and sympy.expand(-last) in tops)
    is_finite = all(map(region.is_smooth, [z, *tops, *bottoms])) and all(map(region.is_positive, bottoms))
    if not (is_whole and is_finite and vanishes(step, region)):
        raise Unproved
    if 1 in bottoms:
        tops.remove(1)
        bottoms.remove(1)
    return substituted(body, {k: S.Zero}) * series(tops, bottoms, z, region)


def _geometric(body: Expr, k: Symbol) -> tuple[Expr, list[Expr], Expr]:
    """r, the bases that make it up, and the rest, with body = rest r^k."""
    ratio, bases, rest = S.One, list[Expr](), S.One
    for factor in Mul.make_args(body):
        base, exponent = factor.as_base_exp()
        offset, slope = sympy.expand(exponent).as_independent(k, as_Add=True)
        if (
            slope == 0
            or base.has(k)
            or not ((slope / k).is_Integer or (base.is_positive and not (slope / k).has(k)))
        ):
            rest *= factor
        else:
            ratio, bases, rest = ratio * base ** (slope / k), [*bases, base], rest * base**offset
    return ratio, bases, rest


def _by_generating_function(body: Expr, k: Symbol, first: Expr, region: Region) -> Expr:
    m = Dummy(integer=True, nonnegative=True, positive=bool(first) or None)
    z, _, rest = _geometric(sympy.expand_power_base(substituted(body, {k: m})), m)
    for coefficient, start, total, radius in generating_functions(rest, m, z, region):
        if (weight := sympy.powsimp(rest / coefficient, combine="exp")).has(m) or first < start:
            continue
        converges = radius == oo or (region.is_positive(radius - z) and region.is_positive(radius + z))
        # Within its radius each sum is finite, but for Bernoulli's 0/0.
        is_finite = region.is_smooth(weight) and region.is_smooth(z)
        if converges and is_finite and (not coefficient.has(bernoulli) or region.is_nonzero(z)):
            return weight * (
                total - Add(*(substituted(coefficient, {m: S(j)}) * z**j for j in range(start, first)))
            )
    raise Unproved


def _by_binomial_theorem(body: Expr, k: Symbol, first: Expr, n: Expr, region: Region, almost: bool) -> Expr:
    """For binomial(n, k) r^k times a polynomial in k."""
    ratio, bases, rest = _geometric(body / sympy.binomial(n, k), k)
    is_divisor = region.is_seldom_zero if almost else region.is_nonzero
    divisors = [*bases, *sympy.together(1 + ratio).as_numer_denom()]
    if not (rest.is_polynomial(k) and all(map(is_divisor, divisors)) and region.is_nonnegative(n - first)):
        raise Unproved
    whole = (
        weight * stirling(power, j) * Mul(*(n - i for i in range(j))) * ratio**j * (1 + ratio) ** (n - j)
        for (power,), weight in sympy.Poly(rest, k).terms()
        for j in range(power + 1)
    )
    skipped = (sympy.binomial(n, j).expand(func=True) * ratio**j * rest.subs(k, j) for j in range(first))
    return Add(*whole) - Add(*skipped)


def _by_fourier(body: Expr, k: Symbol, region: Region) -> Expr:
    """The sum of cos(k x) / k^n for even n, or of sin for odd n, is a polynomial of Bernoulli's."""
    body = body.replace(sympy.sinc, lambda w: sympy.sin(w) / w if region.is_nonzero(w) else sympy.sinc(w))
    if any(
        power.exp.is_Integer and 1 < power.exp < 9 and power.base.has(k) for power in body.atoms(sympy.Pow)
    ):
        linear = sympy.expand(TR8(sympy.expand(TR8(body))))
        if not vanishes(linear - body, region):
            raise Unproved
        return Add(*(_one_wave(term, k, region) for term in Add.make_args(linear)))
    return _one_wave(body, k, region)


def _one_wave(body: Expr, k: Symbol, region: Region) -> Expr:
    ratio, _, rest = _geometric(body, k)
    wave = next(sympy.ordered(each for each in rest.atoms(sympy.sin, sympy.cos) if each.has(k)), S.One)
    weight, power = (rest / wave).as_independent(k, as_Add=False)
    (base, exponent), is_sine = power.as_base_exp(), isinstance(wave, sympy.sin)
    if ratio not in (1, -1) or base != k or not (exponent.is_Integer and -20 < exponent < 0):
        raise Unproved
    n, turns = -exponent, sympy.expand(sum(wave.args) / k / (2 * sympy.pi)) + (1 - ratio) / 4
    if turns.is_number:
        turns -= next((whole for whole in range(8, 0, -1) if region.is_positive(turns - whole)), 0)
    is_inside = region.is_positive if n == 1 else region.is_nonnegative
    if turns.has(k) or n % 2 != int(is_sine) or not (is_inside(turns) and is_inside(1 - turns)):
        raise Unproved
    return (
        weight * (-1) ** (n // 2 + 1) * (2 * sympy.pi) ** n / (2 * sympy.factorial(n)) * bernoulli(n, turns)
    )


def _by_zeta(body: Expr, k: Symbol, region: Region) -> Expr:
    """For powers of k + a, or a ratio of polynomials with linear factors, perhaps with alternating signs."""
    ratio, _, rest = _geometric(body, k)
    weight, power = rest.as_independent(k, as_Add=False)
    if body == 0:
        return body
    if power.is_Pow and power.base == k + 1 and not power.exp.has(k) and region.is_positive(1 / ratio**2 - 1):
        if not region.is_nonzero(ratio):
            raise Unproved
        return weight * polylog(-power.exp, ratio) / ratio
    if ratio not in (1, -1) or 2 in region.signs(rest.subs(k, 0)):
        raise Unproved
    parts = sympy.apart(rest, k) if rest.is_rational_function(k) else rest
    if not vanishes(parts - rest, region):
        raise Unproved
    total = harmonic = S.Zero
    for part in Add.make_args(parts):
        weight, power = part.as_independent(k, as_Add=False)
        base, exponent = power.as_base_exp()
        slope, s = base.diff(k), -exponent
        if (
            not base.is_polynomial(k)
            or slope.has(k)
            or s.has(k)
            or not (region.is_nonzero(slope) if s.is_Integer else region.is_positive(slope))
        ):
            raise Unproved
        a, weight = base.subs(k, 0) / slope, weight / slope**s
        converges = s == 1 or region.is_positive(s - 1)
        # With a whole s, polygamma has its poles just where a term has one.
        is_whole = s.is_integer and not a.is_number
        if not (converges and (is_whole or region.is_positive(a)) and region.is_smooth(weight)):
            raise Unproved

        def hurwitz(z: Expr, s: Expr = s) -> Expr:
            return (
                (-1) ** s * sympy.polygamma(s - 1, z) / sympy.gamma(s) if s.is_integer else sympy.zeta(s, z)
            )

        total += weight * (hurwitz(a) if ratio == 1 else (hurwitz(a / 2) - hurwitz((a + 1) / 2)) / 2**s)
        harmonic += weight if s == 1 and ratio == 1 else 0
    # Terms in 1 / k converge only if they cancel.
    if not vanishes(harmonic, region):
        raise Unproved
    return total


def _by_gamma(body: Expr, k: Symbol, region: Region) -> Expr:
    """The product of (k + a)^m is that of gamma(a)^-m, if the m add up to 0, and the m a too."""
    if not body.is_rational_function(k):
        raise Unproved
    value, lead, degree, drift = S.One, S.One, S.Zero, S.Zero
    for side, way in zip(sympy.together(body).as_numer_denom(), (1, -1), strict=True):
        content, factors = sympy.factor_list(side, k)
        lead *= content**way
        for factor, count in factors:
            top, *lower = sympy.Poly(factor, k).all_coeffs()
            lower, count = [each / top for each in lower], way * count
            if not region.is_nonzero(top):
                raise Unproved
            if len(lower) == 1:
                value /= sympy.gamma(lower[0]) ** count
            elif len(lower) == 2:
                value /= _gamma_pair(lower[0] / 2, lower[1] - lower[0] ** 2 / 4, region) ** count
            elif lower:
                raise Unproved
            lead, degree, drift = (
                lead * top**count,
                degree + len(lower) * count,
                drift + sum(lower[:1]) * count,
            )
    if not (degree == 0 and vanishes(lead - 1, region) and vanishes(drift, region)):
        raise Unproved
    return value


def _gamma_pair(a: Expr, square: Expr, region: Region) -> Expr:
    """gamma(a + i y) gamma(a - i y), where y^2 is `square` and 2 a is whole."""
    if not ((2 * a).is_Integer and 0 < a < 20 and region.is_positive(square)):
        raise Unproved
    y = sympy.sqrt(sympy.factor(square))
    start, value = (
        (S.One, sympy.pi * y / sympy.sinh(sympy.pi * y))
        if a.is_Integer
        else (S.Half, sympy.pi / sympy.cosh(sympy.pi * y))
    )
    return value * Mul(*((start + j) ** 2 + square for j in range(a - start)))


def inductions(difference: Expr, region: Region) -> Iterator[tuple[Expr, Expr]]:
    """For each whole n up to which the sums run: what must vanish at the first n, and at each step."""
    every = parts_of_type(difference, Sum | Product)
    outer = [
        each for each in sympy.ordered(every) if not any(other != each and other.has(each) for other in every)
    ]
    for n in sympy.ordered(difference.free_symbols):
        span = region.spans.get(n, Span())
        moving = [each for each in outer if each.has(n)]
        has_start = n.is_integer and span.has_low and span.low.is_Integer and region.is_last(n)
        if has_start and moving and (step := _step(difference, moving, n, region)) is not None:
            yield substituted(difference, {n: span.low}), step


def _step(difference: Expr, moving: list[Expr], n: Symbol, region: Region) -> Expr | None:
    """The difference at n + 1, if it is 0 at n. That gives the first sum, whose terms must be free of n."""
    names = [Dummy(real=True) for _ in moving]
    plain = difference.xreplace(dict(zip(moving, names, strict=True)))
    factor, almost = plain.diff(names[0]), is_continuous(difference, region)
    # A pole at some smaller n would break the chain.
    if factor.has(names[0]) or not region.is_smooth(plain, almost, [n, *names]) or plain.has(Sum, Product):
        return None
    if not (region.is_seldom_zero if almost else region.is_nonzero)(factor):
        return None
    values = dict(zip(names, [-plain.xreplace({names[0]: 0}) / factor, *names[1:]], strict=True))
    later = {n: n + 1}
    for each, name in zip(moving, names, strict=True):
        *inner, (k, first, last) = each.limits
        body, count = each.func(each.function, *inner) if inner else each.function, last.diff(n)
        if (
            body.has(n)
            or first.has(n)
            or not (last.is_polynomial(n) and count in (1, 2, 3, 4))
            or not region.is_nonnegative(last - first + 1)
        ):
            return None
        added = (substituted(body, {k: last + j + 1}) for j in range(count))
        later[name] = (Add if isinstance(each, Sum) else Mul)(values[name], *added)
    return substituted(plain, later).xreplace(dict(zip(names, moving, strict=True)))
