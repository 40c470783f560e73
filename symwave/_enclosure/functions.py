"""Each function on balls, on spans and on series. Arb gives no finite ball across a pole or a branch cut."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import comb
from typing import Any, NamedTuple

from flint import acb, acb_series, arb, arb_series
from sympy import integer_nthroot

from ..certified._shared import erfc
from .values import (
    ONE,
    NoBound,
    Span,
    Value,
    as_ball,
    as_span,
    composed,
    hull,
    line,
    product,
    rest_of,
    sign,
    terms_needed,
    whole,
)

_INF = float("inf")
_ALL, _POSITIVE, _UNIT = (-_INF, _INF), (0, _INF), (-1, 1)
_ABOVE_HALF_PI = 1.5707963267948968


class Function(NamedTuple):
    """A function of its last argument."""

    value: Callable[[arb], arb]
    # The Taylor series of the function of a series. Its constant term is not used.
    series: Callable[[arb_series], arb_series] | None = None
    # Where it is continuous and strictly monotone: the two ends, then bounds for its limits at them.
    pieces: tuple[tuple[float, ...], ...] = ()
    # A bound for its size on the whole line.
    size: float = _INF


def _by_slope(slope: Callable[[arb_series], arb_series]) -> Callable[[arb_series], arb_series]:
    return lambda s: (slope(s) * s.derivative()).integral()


def _about(expand: Callable[[arb_series], arb_series], spare: int = 0) -> Callable[[arb_series], arb_series]:
    """From the series of the function of the variable itself, which `expand` leaves shorter by `spare`."""
    return lambda s: composed(expand(line(s[0], max(2, terms_needed(s)) + spare)), s)


def _inverse(value: Callable[[arb], arb], forward: Callable) -> Callable[[arb_series], arb_series]:
    return _about(lambda s: rest_of(forward(line(value(s[0]), s.prec))).reversion())


def _tanh(s: arb_series) -> arb_series:
    way = 1 if s[0].mid() > 0 else -1
    return 2 * way / (1 + (-2 * way * s).exp())


def _elliptic(kind: str, m: arb) -> arb:
    return getattr(acb(m), f"elliptic_{kind}")().real if m <= 1 else arb.nan()


def _elliptic_k(s: arb_series) -> arb_series:
    terms = (
        acb_series([acb(s[0]), 1], prec=s.prec).elliptic_k().coeffs() if s[0] < 1 else [acb(arb.nan())] * 2
    )
    return arb_series([term.real for term in terms], prec=s.prec)


def _elliptic_e(s: arb_series) -> arb_series:
    return (1 - s) * ((k := _elliptic_k(s)) + 2 * s * k.derivative())


def _gauss(s: arb_series) -> arb_series:
    return 2 * (-s * s).exp() / arb.const_sqrt_pi()


_erf = _by_slope(_gauss)
_erfc = _by_slope(lambda s: -_gauss(s))

FUNCTIONS = {
    "exp": Function(arb.exp, arb_series.exp, ((*_ALL, *_POSITIVE),)),
    "log": Function(arb.log, arb_series.log, ((*_POSITIVE, *_ALL),)),
    "sin": Function(arb.sin, arb_series.sin, ((-1.57, 1.57, *_UNIT),), 1),
    "cos": Function(arb.cos, arb_series.cos, ((0, 3.14, 1, -1),), 1),
    "tan": Function(arb.tan, arb_series.tan, ((-1.57, 1.57, *_ALL),)),
    "sinc": Function(arb.sinc, _about(lambda s: s.si().derivative(), 1), size=1),
    "asin": Function(arb.asin, arb_series.asin, ((*_UNIT, -2, 2),)),
    "acos": Function(arb.acos, arb_series.acos, ((*_UNIT, 4, 0),)),
    "atan": Function(arb.atan, arb_series.atan, ((*_ALL, -_ABOVE_HALF_PI, _ABOVE_HALF_PI),)),
    "sinh": Function(arb.sinh, lambda s: (s.exp() - (-s).exp()) / 2, ((*_ALL, *_ALL),)),
    "cosh": Function(arb.cosh, lambda s: (s.exp() + (-s).exp()) / 2, ((*_POSITIVE, 1, _INF),)),
    "tanh": Function(arb.tanh, _tanh, ((*_ALL, *_UNIT),)),
    "asinh": Function(arb.asinh, _by_slope(lambda s: (1 + s * s).rsqrt()), ((*_ALL, *_ALL),)),
    "acosh": Function(arb.acosh, _by_slope(lambda s: (s * s - 1).rsqrt()), ((1, _INF, *_POSITIVE),)),
    "atanh": Function(arb.atanh, _by_slope(lambda s: 1 / (1 - s * s)), ((*_UNIT, *_ALL),)),
    "erf": Function(arb.erf, _erf, ((*_ALL, *_UNIT),)),
    "erfc": Function(erfc, _erfc, ((*_ALL, 2, 0),)),
    "erfi": Function(arb.erfi, arb_series.erfi, ((*_ALL, *_ALL),)),
    "erfinv": Function(arb.erfinv, _inverse(arb.erfinv, _erf), ((*_UNIT, *_ALL),)),
    "erfcinv": Function(arb.erfcinv, _inverse(arb.erfcinv, _erfc), ((0, 2, _INF, -_INF),)),
    "gamma": Function(arb.gamma, _about(arb_series.gamma), ((0, 1.46, _INF, 0), (1.47, _INF, *_POSITIVE))),
    "rgamma": Function(arb.rgamma, _about(arb_series.rgamma)),
    "loggamma": Function(
        arb.lgamma, _about(arb_series.lgamma), ((0, 1.46, _INF, -1), (1.47, _INF, -1, _INF))
    ),
    "zeta": Function(arb.zeta, _about(arb_series.zeta), ((1, _INF, _INF, 1),)),
    "Si": Function(arb.si, _about(arb_series.si), size=1.852),
    "Ci": Function(arb.ci, _by_slope(lambda s: s.cos() / s)),
    "Ei": Function(arb.ei, _by_slope(lambda s: s.exp() / s), ((-_INF, 0, 0, -_INF), (*_POSITIVE, *_ALL))),
    "LambertW": Function(arb.lambertw, _about(arb_series.lambertw), ((-0.36, _INF, -1, _INF),)),
    "airyai": Function(arb.airy_ai, _about(arb_series.airy_ai), ((-1, _INF, 1, 0),)),
    "airybi": Function(arb.airy_bi, _about(arb_series.airy_bi), ((-2, _INF, -1, _INF),)),
    "elliptic_k": Function(partial(_elliptic, "k"), _about(_elliptic_k), ((-_INF, 1, *_POSITIVE),)),
    "elliptic_e": Function(partial(_elliptic, "e"), _about(_elliptic_e, 1), ((-_INF, 1, _INF, 1),)),
}


def _bessel(kind: str, order: arb) -> Function:
    def of_order(order: arb, x: arb) -> arb:
        def at(x: arb) -> arb:
            return getattr(x, f"bessel_{kind}")(order)

        # Arb's own bounds are poor on a wide ball. For a whole order |J'| <= 1.
        if kind == "j" and order.is_integer():
            return at(x.mid()) + arb(0, x.rad())
        is_monotone = x > 0 and (kind == "k" or (kind == "i" and (order >= 0 or order.is_integer())))
        return at(x.lower()).union(at(x.upper())) if is_monotone and not x.is_exact() else at(x)

    def expand(s: arb_series) -> arb_series:
        """The derivative is half the difference, or the sum, of the two neighbouring orders."""
        near = {j: of_order(order + j, s[0]) for j in range(1 - s.prec, s.prec)}
        below, above = {"i": (1, 1), "k": (-1, -1)}.get(kind, (1, -1))
        sums = (
            sum(comb(k, j) * below ** (k - j) * above**j * near[2 * j - k] for j in range(k + 1))
            for k in range(s.prec)
        )
        return arb_series([each / (2**k * arb.fac_ui(k)) for k, each in enumerate(sums)], prec=s.prec)

    rising = ((*_POSITIVE, *_POSITIVE),) if kind == "i" and order >= 0 else ()
    pieces = ((*_POSITIVE, _INF, 0),) if kind == "k" else rising
    size = 1 if kind == "j" and order.is_integer() else _INF
    return Function(partial(of_order, order), _about(expand), pieces, size)


def _polygamma(order: arb) -> Function:
    if (count := whole(order)) is None or not 0 <= count <= 1000:
        raise NoBound("the order of polygamma must be a whole number up to 1000")

    def value(x: arb) -> arb:
        return -((-1) ** count) * order.fac() * acb(order + 1).zeta(acb(x)).real if count else x.digamma()

    def expand(s: arb_series) -> arb_series:
        terms = [applied("polygamma", _polygamma(order + k), s[0]) / arb.fac_ui(k) for k in range(s.prec)]
        return arb_series(terms, prec=s.prec)

    limits = _ALL if not count else (_INF, 0) if count % 2 else (-_INF, 0)
    return Function(value, _about(expand), ((*_POSITIVE, *limits),))


def _incomplete_gamma(way: int, shape: arb) -> Function:
    def value(x: arb) -> arb:
        if way < 0:
            return x.gamma_upper(shape)
        return shape.gamma() - x.gamma_upper(shape) if x > shape > 0 else x.gamma_lower(shape)

    slope = _by_slope(lambda s: way * ((shape - 1) * s.log() - s).exp())
    return Function(value, slope, ((*_POSITIVE, *_POSITIVE[::way]),) if shape > 0 or way < 0 else ())


def _expint(order: arb) -> Function:
    def expand(s: arb_series) -> arb_series:
        terms = [applied("expint", _expint(order - k), s[0]) / arb.fac_ui(k) for k in range(s.prec)]
        return arb_series([(-1) ** k * term for k, term in enumerate(terms)], prec=s.prec)

    return Function(lambda x: x.expint(order), _about(expand), ((*_POSITIVE, _INF, 0),))


# Each takes its first argument as a ball.
FAMILIES: dict[str, Callable[[arb], Function]] = {
    **{f"bessel{kind}": partial(_bessel, kind) for kind in "jyik"},
    "polygamma": _polygamma,
    "lowergamma": partial(_incomplete_gamma, 1),
    "uppergamma": partial(_incomplete_gamma, -1),
    "expint": _expint,
}


def applied(name: str, function: Function, x: Value) -> Value:
    if type(x) is Span:
        return _on_span(name, function, abs(x) if name == "cosh" else x)
    ball = as_ball(x)
    if function.pieces and ball.rel_accuracy_bits() < 20:
        value = as_ball(_on_span(name, function, as_span(ball)))
    else:
        value = _finite(name, function.value(ball))
    if type(x) is not arb_series:
        return value
    try:
        series = function.series(x) if function.series else None
    except (ValueError, ZeroDivisionError):
        series = None
    if series is None or series.prec < x.prec or not all(map(arb.is_finite, terms := series.coeffs())):
        raise NoBound(f"{name} is not known to be smooth here")
    return arb_series([value, *terms[1:]], prec=x.prec)


def _finite(name: str, ball: arb) -> arb:
    if not ball.is_finite():
        raise NoBound(f"{name} is not known to have a finite real value here")
    return ball


def _on_span(name: str, function: Function, x: Span) -> Span:
    for low, high, *limits in function.pieces:
        if x.low >= low and x.high <= high:
            ends, is_limit = [], []
            for end, edge, limit in zip((x.low, x.high), (low, high), limits, strict=True):
                value = function.value(end) if end.is_finite() else end
                is_limit.append(end == edge and not value.is_finite() and (end != 0 or x.lacks_zero))
                is_limit[-1] &= end == 0 or not end.is_finite()
                ends.append(arb(limit) if is_limit[-1] else _finite(name, value))
            found = hull(ends)
            least, most = max(found.low, arb(min(limits))), min(found.high, arb(max(limits)))
            # A strictly monotone function does not reach its value at an end that is left out.
            is_open = [is_limit[j] or (end == 0 and x.lacks_zero) for j, end in enumerate((x.low, x.high))]
            lacks_zero = any(left_out and end == 0 for left_out, end in zip(is_open, ends, strict=True))
            return Span(least, most, lacks_zero)
    for before, after in pairwise(function.pieces):
        for edge in map(arb, (before[1], after[0])):
            if edge != 0 and x.low < edge < x.high:
                halves = (Span(x.low, edge, x.lacks_zero), Span(edge, x.high, x.lacks_zero))
                first, last = (_on_span(name, function, half) for half in halves)
                return hull(
                    [first.low, first.high, last.low, last.high], first.lacks_zero and last.lacks_zero
                )
    size = arb(function.size)
    if size.is_finite() and not (x.low.is_finite() and x.high.is_finite()):
        return Span(-size, size)
    ball = _finite(name, function.value(as_ball(x)))
    return Span(max(ball.lower(), -size), min(ball.upper(), size))


def call(name: str, x: Value) -> Value:
    return applied(name, FUNCTIONS[name], x)


def power(base: Value, exponent: Value) -> Value:
    if (
        type(base) is Fraction
        and type(exponent) is Fraction
        and (exact := _exact(base, exponent)) is not None
    ):
        return exact
    if (count := whole(exponent)) is not None:
        return _whole_power(base, count)
    if type(base) is not arb_series and sign(exponent) == 1 and (span := as_span(base)).low == 0:
        if span.high == 0:
            return Fraction(0)
        if type(exponent) is not arb_series and not span.lacks_zero:
            return Span(span.low, power(Span(span.low, span.high, True), exponent).high)
    if sign(base) != 1:
        raise NoBound("the base of a root or power is not known to be positive")
    if type(exponent) is Fraction and exponent.denominator == 2:
        return _whole_power(applied("sqrt", _SQRT, base), exponent.numerator)
    return call("exp", product([exponent, call("log", base)]))


_SQRT = Function(arb.sqrt, arb_series.sqrt, ((*_POSITIVE, *_POSITIVE),))


def _exact(base: Fraction, exponent: Fraction) -> Fraction | None:
    size = max(base.numerator.bit_length(), base.denominator.bit_length())
    if size * abs(exponent) > 100_000 or exponent.denominator > 100 or (not base and exponent < 0):
        return None
    if exponent.denominator == 1:
        return base**exponent.numerator
    if base <= 0:
        return None
    (top, a), (bottom, b) = (integer_nthroot(part, exponent.denominator) for part in base.as_integer_ratio())
    return Fraction(int(top), int(bottom)) ** exponent.numerator if a and b else None


def _whole_power(base: Any, count: int) -> Value:
    if count == 0:
        return Fraction(1)
    if type(base) is Fraction:
        base = as_ball(base)
    if count < 0:
        if not sign(base):
            raise NoBound("a divisor may be 0")
        return _whole_power(base.inverse() if type(base) is Span else ONE / base, -count)
    if type(base) is Span:
        span = base if count % 2 else abs(base)
        ends = (end**count if end.is_finite() else end for end in (span.low, span.high))
        return Span(*ends, lacks_zero=base.lacks_zero)  # type: ignore[misc]
    result = base
    for bit in bin(count)[3:]:
        result = result * result * base if bit == "1" else result * result
    if count > 1 and as_ball(base).rel_accuracy_bits() < 20:
        tight = as_ball(_whole_power(as_span(base), count))
        return rest_of(result) + tight if type(base) is arb_series else tight
    return result
