"""The trapezoidal rule on the whole line, for smooth integrands that decay quickly.

Its error falls geometrically with the number of nodes. The step is halved until two sums agree to every
digit that is wanted, so the error of the finer one is far below their difference.
"""

from collections.abc import Callable, Iterator, Sequence

from flint import arb, ctx

from .._errors import PrecisionError
from .._precision import cache_of_balls
from .arithmetic import Unresolved

MAX_NODES = 300_000

Integrands = Callable[[arb], Sequence[arb]]
Node = tuple[arb, Sequence[arb]]


def refinements(
    integrands: Integrands, centre: arb, step: arb, digits: int, reach: int = 0, most: int = MAX_NODES
) -> Iterator[tuple[arb, list[Node]]]:
    """The step and the nodes in order, at ever finer steps. The nodes reach to where nothing is left."""
    middle = (centre, integrands(centre))
    sizes = [abs(value) for value in middle[1]]
    right, left = (_march(integrands, middle, way * step, sizes, digits, reach, most) for way in (1, -1))
    nodes = [*reversed(left), middle, *right]
    while True:
        yield step, nodes
        if 2 * len(nodes) > most:
            raise PrecisionError(f"an integral needs more than {most} nodes for {digits} digits")
        step /= 2
        between = [(t + step, integrands(t + step)) for t, _ in nodes[:-1]]
        nodes = [*(node for pair in zip(nodes, between, strict=False) for node in pair), nodes[-1]]


def integrate(
    integrands: Integrands, centre: arb, step: arb, digits: int, reach: int = 0, most: int = MAX_NODES
) -> list[arb]:
    """Each integral, with a radius of 10^-digits times the integral of its absolute value."""
    previous = None
    for width, nodes in refinements(integrands, centre, step, digits, reach, most):
        columns = list(zip(*(values for _, values in nodes), strict=True))
        sums = [width * sum(column) for column in columns]
        errors = [width * sum(map(abs, column)) * arb(10) ** -digits for column in columns]
        if not all(total.is_finite() for total in sums):
            break
        if previous and not any(abs(a - b) > e for a, b, e in zip(sums, previous, errors, strict=True)):
            # The nodes also end where the integrand has cancelled to nothing, and there a tail is left out.
            lost = (10 * (column[0].rad() + column[-1].rad()) for column in columns)
            return [total + arb(0, 1) * (e + tail) for total, e, tail in zip(sums, errors, lost, strict=True)]
        previous = sums
    raise Unresolved("an integrand is not finite")


def half_line(t: arb) -> tuple[arb, arb]:
    """A point of (0, oo) and its derivative in t. Towards 0 it falls double-exponentially."""
    decay = (-t).exp()
    x = (t - decay).exp()
    return x, x * (1 + decay)


def integrate_between(function: Callable[[arb], arb], low: arb, high: arb, digits: int) -> arb:
    """An integral whose ends may be infinite or mildly singular. It is split at 0, where laws have kinks."""
    if low < 0 < high:
        return integrate_between(function, low, arb(0), digits) + integrate_between(
            function, arb(0), high, digits
        )

    def mapped(t: arb) -> list[arb]:
        if low.is_finite() and high.is_finite():
            share, slope = _mapped_node(_to_nearer_end, float(t), ctx.prec)
            return [function(high - length * share if t > 0 else low + length * share) * length * slope]
        distance, slope = _mapped_node(half_line, float(t), ctx.prec)
        return [function(low + distance if low.is_finite() else high - distance) * slope]

    length = high - low
    if low > high:
        return -integrate_between(function, high, low, digits)
    return integrate(mapped, arb(0), arb(1) / 4, digits, reach=3, most=MAX_NODES // 10)[0]


def _to_nearer_end(t: arb) -> tuple[arb, arb]:
    """The tanh-sinh map of (0, 1): the distance of a point from the nearer end, and its derivative in t."""
    share = 1 / (1 + (3 * abs(t).sinh()).exp())
    return share, 3 * t.cosh() * share * (1 - share)


@cache_of_balls(2**14)
def _mapped_node(mapping: Callable[[arb], tuple[arb, arb]], t: float, bits: int) -> tuple[arb, arb]:
    """All integrals between ends use the same dyadic t, which a float holds exactly."""
    return mapping(arb(t))


def _march(
    integrands: Integrands, start: Node, step: arb, sizes: list[arb], digits: int, reach: int, most: int
) -> list[Node]:
    nodes, small = [start], arb(10) ** -(digits + 2)
    while len(nodes) < most:
        t = nodes[-1][0] + step
        values = integrands(t)
        if not all(value.is_finite() for value in values):
            raise Unresolved("an integrand is not finite")
        sizes[:] = [size + abs(value) for size, value in zip(sizes, values, strict=True)]
        # What is left is about a geometric series, which may be much more than its first term.
        matters = (
            abs(value) > small * size
            or abs(value) > abs(before)
            or abs(value * value) > 10 * small * size * (abs(before) - abs(value))
            for value, before, size in zip(values, nodes[-1][1], sizes, strict=True)
        )
        done = abs(t - start[0]) >= reach and not any(matters)
        nodes.append((t, values))
        if done:
            return nodes[1:]
    raise PrecisionError("an integrand does not decay")
