"""Closed forms of integrals that need no trust: from a checked antiderivative, or a Mellin transform."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import sympy
from sympy import Add, Dummy, Expr, Mul, S, Symbol, cos, exp, gamma, log, oo, pi, sin, sqrt
from sympy.simplify.fu import TR8

from ..._expr.special import hyp2f1
from ..._language.building import evaluated
from .asymptotics import Way, limit
from .field import vanishes
from .guards import substituted
from .region import Region, Span, Unproved

_U, _S = Dummy("u", positive=True), Dummy("s", real=True)
_MOST_TERMS = 12
# The integral of w^(s - 1) f(w) over w > 0, and what must be positive for it to converge.
_TRANSFORMS: dict[Any, Callable[..., tuple[Expr, list[Expr]]]] = {
    sin: lambda s: (pi / (2 * gamma(1 - s) * cos(pi * s / 2)), [1 + s, 1 - s]),
    cos: lambda s: (gamma(s) * cos(pi * s / 2), [s, 1 - s]),
    sympy.erfc: lambda s: (gamma((s + 1) / 2) / (s * sqrt(pi)), [s]),
    sympy.atan: lambda s: (-pi / (2 * s * cos(pi * s / 2)), [1 + s, -s]),
    sympy.besselj: lambda s, v: (
        2 ** (s - 1) * gamma((v + s) / 2) / gamma((v - s) / 2 + 1),
        [v + s, S(3) / 2 - s],
    ),
    sympy.besselk: lambda s, v: (2 ** (s - 2) * gamma((s - v) / 2) * gamma((s + v) / 2), [s - v, s + v]),
}


def between(x: Symbol, low: Expr, high: Expr, region: Region) -> tuple[Region, int]:
    """With x strictly between the limits, and 1 if they run forwards, -1 if backwards, 0 if that varies."""
    if low == -oo or high == oo or low == oo or high == -oo:
        way = 1 if low == -oo or high == oo else -1
    else:
        way = {frozenset({1}): 1, frozenset({-1}): -1}.get(region.signs(high - low), 0)
    if low == high or any(
        end.has(oo, -oo, sympy.zoo, sympy.nan) and end not in (oo, -oo) for end in (low, high)
    ):
        raise Unproved
    first, last = (high, low) if way < 0 else (low, high)
    return region.with_span(x, Span(first, last, not way, not way)), way


def by_antiderivative(body: Expr, x: Symbol, low: Expr, high: Expr, proposed: Expr, region: Region) -> Expr:
    """The proposal needs the right derivative, smoothness between the limits, and finite values at both."""
    inside, way = between(x, low, high, region)
    if not (inside.is_smooth(proposed) and vanishes(proposed.diff(x) - body, inside)):
        raise Unproved

    def at(end: Expr, inwards: int) -> Expr:
        if end.is_finite is not False and region.with_span(x, Span(end, end, True, True)).is_smooth(proposed):
            return substituted(proposed, {x: end})
        if not way:
            raise Unproved
        return limit(proposed, Way(x, end, -inwards if end.is_infinite else inwards), region)

    return at(high, -way) - at(low, way)


def by_transform(body: Expr, x: Symbol, low: Expr, high: Expr, region: Region) -> Expr:
    """After a change of variable that takes the range to u > 0, each term must be a known transform."""
    if between(x, low, high, region)[1] != 1:
        raise Unproved
    for pieces in _substitutions(low, high):
        with suppress(Unproved):
            halves = (evaluated(body, {x: value}) * size for value, size in pieces)
            return Add(*(_transformed(half, region) for half in halves))
    raise Unproved


def _substitutions(low: Expr, high: Expr) -> Iterator[list[tuple[Expr, Expr]]]:
    """Each is a list of x(u) and |dx/du|, which together cover the range once."""
    u, length = _U, high - low
    if low == -oo and high == oo:
        yield [(u, S.One), (-u, S.One)]
        yield [(log(u), 1 / u)]
    elif low == -oo or high == oo:
        yield [(high - u if low == -oo else low + u, S.One)]
        if low == 0:
            yield [(log(1 + u), 1 / (1 + u))]
        elif high == oo and low.is_positive:
            yield [(low * exp(u), low * exp(u))]
            yield [(low * sqrt(1 + u**2), low * u / sqrt(1 + u**2))]
    elif low == 0 and high in (pi / 2, pi):
        yield [(value, 1 / (1 + u**2)) for value in (sympy.atan(u), pi - sympy.atan(u))[: 2 * high / pi]]
    elif low == -high:
        yield [(low + length * u / (1 + u), length / (1 + u) ** 2)]
        yield [(side * high * exp(-u), high * exp(-u)) for side in (1, -1)]
    else:
        yield [(low + length * u / (1 + u), length / (1 + u) ** 2)]
        yield [(low + length * exp(-u), length * exp(-u))]
        yield [(low + length * u / sqrt(1 + u**2), length / sqrt(1 + u**2) ** 3)]


def _transformed(body: Expr, region: Region) -> Expr:
    with suppress(Unproved):
        return _term(body, region)
    with suppress(Unproved):
        return _damped_waves(body, region)
    terms = Add.make_args(sympy.expand_mul(body, deep=False))
    if not 1 < len(terms) <= _MOST_TERMS:
        raise Unproved
    return Add(*(_transformed(term, region) for term in terms))


def _damped_waves(body: Expr, region: Region) -> Expr:
    """For a sum of terms c u^(s - 1) exp(-a u) cos(b u), or sin, that is finite at 0 though they are not.

    With a factor u^shift the integral is analytic in the shift, so each term has its continued transform.
    """
    body = body.replace(sympy.sinc, lambda w: sin(w) / w if region.is_nonzero(w) else sympy.sinc(w))
    waves = [wave for wave in body.atoms(sin, cos, exp) if wave.has(_U)]
    if (
        not waves
        or sympy.count_ops(body) > 40
        or any(p.exp.is_Integer and p.exp > 8 for p in body.atoms(sympy.Pow))
    ):
        raise Unproved
    linear = sympy.expand(TR8(sympy.expand(TR8(sympy.expand(body)))))
    total, shift = S.Zero, Dummy(positive=True)
    for term in Add.make_args(linear):
        weight, rest = term.as_independent(_U, as_Add=False)
        s, a, b, kind = S.One, S.Zero, S.Zero, cos
        for factor in Mul.make_args(rest):
            base, power = factor.as_base_exp()
            if base == _U:
                s += power
            elif base is sympy.E:
                a -= power / _U
            elif isinstance(factor, sin | cos) and b == 0:
                b, kind = sympy.expand(factor.args[0] / _U), factor.func
            elif factor != 1:
                raise Unproved
        if sympy.Tuple(s, a, b).has(_U) or not (s.is_Rational and all(map(region.is_smooth, (weight, a, b)))):
            raise Unproved
        if region.is_positive(a):
            angle = sympy.atan(b / a)
        elif a == 0 and region.signs(b) in ({1}, {-1}) and s < 1:
            angle = min(region.signs(b)) * pi / 2
        elif a == b == 0 and s < 0:
            continue
        else:
            raise Unproved
        total += weight * gamma(s + shift) * (a**2 + b**2) ** (-(s + shift) / 2) * kind((s + shift) * angle)
    if not vanishes(linear - body, region):
        raise Unproved
    limit(body, Way(_U, S.Zero, 1), region)  # it raises unless the limit is finite
    return limit(total, Way(shift, S.Zero, 1), region)


def _term(body: Expr, region: Region) -> Expr:
    """For c u^(s - 1) ln(u)^k f(u). The logarithms come from differentiating in s."""
    constant, s, logs, exponent, kernels = S.One, S.One, S.Zero, S.Zero, dict[Expr, Expr]()
    for base, power in _factors(body, S.One, region):
        if not base.has(_U) and not power.has(_U):
            constant *= base**power
        elif base is sympy.E or (power.has(_U) and not base.has(_U) and region.is_positive(base)):
            exponent += power * log(base)
        elif power.has(_U):
            raise Unproved
        elif base == _U:
            s += power
        elif base == log(_U) and power.is_Integer and 0 < power < 6:
            logs += power
        else:
            kernels[base] = sympy.expand(kernels.get(base, 0) + power)
    offset, exponent = sympy.expand(sympy.expand_log(exponent)).as_independent(_U, as_Add=True)
    if not (growth := exponent.coeff(log(_U))).has(_U):
        s, exponent = s + growth, sympy.expand(exponent - growth * log(_U))
    kernels = {kernel: power for kernel, power in kernels.items() if power != 0}
    if len(kernels) == 2 and exponent == logs == 0:
        rule = _euler if all(kernel.is_Add for kernel in kernels) else _basset
        return constant * exp(offset) * rule(s, kernels, region)
    value, conditions = _transform(exponent, kernels, s == 1 and not logs, region)
    if not all(region.is_positive(condition.xreplace({_S: s})) for condition in conditions):
        raise Unproved
    if (value := evaluated(value.diff(_S, logs), {_S: s})).has(
        sympy.nan, sympy.zoo, sympy.Derivative, sympy.Subs
    ):
        raise Unproved
    # The derivative of 1 / gamma is written with poles that it does not have.
    if logs and not region.is_smooth(value):
        raise Unproved
    return constant * exp(offset) * value


def _euler(s: Expr, kernels: dict[Expr, Expr], region: Region) -> Expr:
    """The integral of u^(s - 1) (a + p u^c)^-i (b + q u^c)^-j is Gauss's function (DLMF 15.6.1)."""
    (a, first), (b, second) = (kernel.as_independent(_U, as_Add=True) for kernel in kernels)
    (p, c), (q, d), (i, j) = _monomial(first), _monomial(second), (-power for power in kernels.values())
    if c != d or not all(map(region.is_positive, (a, b, p, q, c, s, i + j - s / c))):
        raise Unproved
    size = gamma(s / c) * gamma(i + j - s / c) / gamma(i + j) * (a / p) ** (s / c) / (c * a**i * b**j)
    return size * hyp2f1(j, s / c, i + j, sympy.cancel(1 - a * q / (b * p)))


def _basset(s: Expr, kernels: dict[Expr, Expr], region: Region) -> Expr:
    """The integral of cos(a u), or of u sin(a u), over (c + d u^2)^p (DLMF 10.32.11)."""
    wave, bell = sorted(kernels, key=lambda kernel: kernel.is_Add)
    if {1: cos, 2: sin}.get(s) is not wave.func or kernels[wave] != 1:
        raise Unproved
    c, rest = bell.as_independent(_U, as_Add=True)
    a, d, p = wave.args[0] / _U, rest / _U**2, -kernels[bell]
    if sympy.Tuple(a, d).has(_U) or not all(map(region.is_positive, (a, c, d, 2 * p + 1 - s))):
        raise Unproved
    b = sqrt(c / d)
    size = sqrt(pi) * b ** (s - 1) * (a / (2 * b)) ** (p - S.Half) / (gamma(p) * d**p)
    return size * sympy.besselk(p + S.Half - s, a * b)


def _factors(part: Expr, power: Expr, region: Region) -> Iterator[tuple[Expr, Expr]]:
    """Bases and exponents. A power is shared out only if it is whole, or over positive factors."""
    if part.is_Add and part.has(_U):
        part = sympy.factor_terms(sympy.together(part))
    base, exponent = part.as_base_exp()
    if part.is_Mul and (power.is_integer or all(map(region.is_positive, part.args))):
        for factor in part.args:
            yield from _factors(factor, power, region)
    elif (part.is_Pow or isinstance(part, exp)) and (power.is_integer or region.is_positive(base)):
        yield from _factors(base, power * exponent, region)
    else:
        yield part, power


def _transform(
    exponent: Expr, kernels: dict[Expr, Expr], is_plain: bool, region: Region
) -> tuple[Expr, list[Expr]]:
    """Of exp(exponent) times the kernels, as a function of s. `is_plain` says that only s = 1 is needed."""

    def scaled(w: Expr, rule: Callable[[Expr], tuple[Expr, list[Expr]]]) -> tuple[Expr, list[Expr]]:
        b, c = _monomial(w)
        value, conditions = rule(_S / c)
        size = c if region.is_positive(c) else -c
        return value / (size * b ** (_S / c)), [b, size, *conditions]

    if not kernels:
        return scaled(-exponent, lambda s: (gamma(s), [s]))
    if len(kernels) > 1:
        raise Unproved
    ((kernel, power),) = kernels.items()
    if (
        exponent == 0
        and power == 1
        and kernel.func in _TRANSFORMS
        and not sympy.Tuple(*kernel.args[:-1]).has(_U)
    ):
        return scaled(kernel.args[-1], lambda s: _TRANSFORMS[kernel.func](s, *kernel.args[:-1]))
    a, rest = kernel.as_independent(_U, as_Add=True)
    if a == 0 or not region.is_nonzero(a):
        raise Unproved
    sign, wave = (rest / a).as_independent(_U, as_Add=False)
    if exponent == 0 and not isinstance(wave, exp):
        value, needs = scaled(
            rest / a, lambda s: (gamma(s) * gamma(-power - s) / gamma(-power), [s, -power - s])
        )
        return a**power * value, [a, *needs]
    if not (isinstance(wave, exp) and sign in (1, -1)):
        raise Unproved
    # The kernel is a (1 + sign exp(-q u)), perhaps times exp(q u).
    (p, c), (q, d) = _monomial(-exponent) if exponent else (S.Zero, S.One), _monomial(-wave.exp)
    if region.is_positive(-q):
        a, p, q = a * sign, p + power * q, -q
    if c != 1 or d != 1 or not (power.is_integer or region.is_positive(a)):
        raise Unproved
    if power != -1:
        if sign == 1 or not is_plain:
            raise Unproved
        return a**power * gamma(p / q) * gamma(power + 1) / gamma(p / q + power + 1) / q, [p, q, power + 1]
    zeta = sympy.zeta
    total = zeta(_S, p / q) if sign == -1 else (zeta(_S, p / q / 2) - zeta(_S, (p / q + 1) / 2)) / 2**_S
    return gamma(_S) * total / (a * q**_S), [p, q, _S - 1]


def _monomial(w: Expr) -> tuple[Expr, Expr]:
    """b and c, with w = b u^c."""
    b, rest = sympy.factor_terms(sympy.expand_power_base(w)).as_independent(_U, as_Add=False)
    base, c = sympy.powsimp(rest).as_base_exp()
    if base != _U or c.has(_U):
        raise Unproved
    return b, c
