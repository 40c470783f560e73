"""What a formula claims for one call, held to the equation that defines the call."""

from collections.abc import Iterator

import sympy
from sympy import Dummy, Expr

from ..._expr.functions import parts_of_type
from ..._language.building import evaluated
from ..._language.derivatives import Diff
from .asymptotics import Way, limit
from .field import vanishes
from .guards import substituted
from .hypergeometric import KINDS, is_regular, second_derivative
from .region import Region, Unproved


def _claimed(difference: Expr, call: Expr, region: Region) -> Expr:
    """The value of the call that makes the difference 0. It must be smooth."""
    plain = difference.xreplace({call: (name := Dummy(real=True))})
    if (factor := plain.diff(name)).has(name) or not region.is_smooth(plain) or not region.is_nonzero(factor):
        raise Unproved
    return -plain.xreplace({name: 0}) / factor


def by_equation(difference: Expr, region: Region) -> bool:
    """Kummer's or Gauss's function is the one solution of its equation that is 1 + O(z) at z = 0."""
    (call,) = parts_of_type(difference, KINDS)
    *parameters, z = call.args
    x = next(
        s for s in sympy.ordered(z.free_symbols - sympy.Tuple(*parameters).free_symbols) if region.moves(s)
    )
    claimed, rate = _claimed(difference, call, region), z.diff(x)
    clear = z * rate * (1 - z if len(parameters) == 3 else 1)
    if not (is_regular(call, region) and region.is_smooth(z) and region.is_nonzero(clear)):
        return False
    slope = claimed.diff(x) / rate
    if not vanishes(slope.diff(x) / rate - second_derivative(call, claimed, slope), region):
        return False
    ways = (
        Way(x, end, side)
        for end, side in ((region.spans[x].low, 1), (region.spans[x].high, -1))
        if end.is_finite
    )
    way = next(way for way in ways if limit(z, way, region) == 0)
    limit((claimed - 1) / z, way, region)  # it raises unless the limit is finite
    return True


def derivative_steps(difference: Expr, region: Region) -> Iterator[tuple[Expr, Expr]]:
    """For an nth derivative: what must vanish at the first n, and at each step."""
    for call in sympy.ordered(parts_of_type(difference, Diff)):
        variable, body, x, n, _ = call.args
        if not (n.is_Symbol and n.is_integer and x.is_Symbol and region.moves(x)) or body.has(x, n):
            continue
        function, (first, _, has_first, _) = evaluated(body, {variable: x}), region.spans[n]
        if (
            has_first
            and first.is_Integer
            and 0 <= first < 5
            and region.is_last(n)
            and region.is_smooth(body.xreplace({variable: x}))
        ):
            claimed = _claimed(difference, call, region)
            yield (
                function.diff(x, first) - substituted(claimed, {n: first}),
                substituted(claimed, {n: n + 1}) - claimed.diff(x),
            )
