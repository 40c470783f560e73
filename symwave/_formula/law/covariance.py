"""The covariance of two ranks, for `precise`.

In the exceedance q, the joint density goes as q1^(higher - 1) (q2 - q1)^(lower - higher - 1) (1 - q2)^(n -
lower). By Cauchy's formula its middle factor makes a repeated integral in q, from the top down. So one line
of nodes serves, in place of a plane.
"""

from collections.abc import Callable
from functools import partial
from math import factorial

from flint import arb, arb_mat

from ..._errors import PrecisionError
from ..._numeric.balls import to_ball, widened
from ..._numeric.trapezoid import refinements
from .curve import Curve, Node, Rank, power, resolved
from .model import ways

_MOST_PANELS = 256


def covariance(curve: Curve, higher: Rank, lower: Rank, digits: int) -> arb:
    top, bottom = curve.middle(higher), curve.middle(lower)

    def envelope(node: Node) -> arb:
        """About the size of all that a node adds."""
        one, other = (
            law.density(node.above, node.below) * node.density * node.stretch for law in (higher, lower)
        )
        far = abs((node.x - bottom) / (top - bottom))
        return (one + other) * (1 + far) + far * far * (other if node.x > bottom else one)

    def at(piece: int, centre: arb, spread: arb, t: arb) -> Node:
        def compute() -> Node:
            node = curve.node(piece, centre + spread * t.sinh())
            return node._replace(stretch=node.stretch * spread * t.cosh())

        return resolved(compute, lambda node: (size := envelope(node)).rad() * 10 ** (digits + 3) < 1 + size)

    def sizes(place: Callable[[arb], Node], t: arb) -> list[arb]:
        return [envelope(place(t))]

    stretches = []
    for frame, other in zip(curve.frames(lower), curve.frames(higher), strict=True):
        place, reach = partial(at, *frame), 2 + int(float(abs((other[1] - frame[1]) / frame[2]).asinh()))
        marched = refinements(partial(sizes, place), arb(0), arb(1) / 4, digits, reach)
        (first, _), *_, (last, _) = next(marched)[1]
        stretches.append((place, first, last))

    points, rule = _rule(digits + 8)
    previous, count = arb.nan(), 4
    while (count := 2 * count) <= _MOST_PANELS:
        panels = []
        for place, first, last in reversed(stretches):
            half = (last - first) / (2 * count)
            panels += [(half, [place(last - half * (2 * k + 1 - c)) for c in points]) for k in range(count)]
        total, x, y, product = _moments(panels, rule, higher, lower, top, bottom)
        value = (product - x * y).mid()
        if abs(total - 1) + abs(previous / value - 1) < arb(10) ** -digits:
            return widened(product - x * y, value * arb(10) ** -digits)
        previous = value
    raise PrecisionError(f"the covariance needs more than {_MOST_PANELS} panels for {digits} digits")


def _moments(panels: list, rule: arb_mat, higher: Rank, lower: Rank, top: arb, bottom: arb) -> list[arb]:
    """The means of 1, x, y and x y, where x is the higher less `top`, and y the lower less `bottom`."""
    nodes = [node for _, some in panels for node in some]
    steps = [half * node.density * node.stretch for half, some in panels for node in some]

    def integrated(values: list[arb]) -> tuple[list[arb], arb]:
        """In q from the top: to each node, and to the end."""
        terms = [(value * step).mid() for value, step in zip(values, steps, strict=True)]
        found, total = list[arb](), arb(0)
        for *parts, whole in (arb_mat(len(panels), rule.nrows(), terms) * rule).tolist():
            found += [total + part for part in parts]
            total += whole
        return found, total

    ones = [power(node.above, node.below, higher.rank - 1) for node in nodes]
    inner = [ones, [one * (node.x - top) for one, node in zip(ones, nodes, strict=True)]]
    for _ in range(lower.rank - higher.rank):
        inner = [integrated(values)[0] for values in inner]
    factor = to_ball(ways(lower.n, lower.rank) * factorial(lower.rank) / factorial(higher.rank - 1))
    rest = [factor * power(node.below, node.above, lower.n - lower.rank) for node in nodes]
    outer = [rest, [each * (node.x - bottom) for each, node in zip(rest, nodes, strict=True)]]
    return [
        integrated([a * b for a, b in zip(one, other, strict=True)])[1] for other in outer for one in inner
    ]


def _rule(size: int) -> tuple[list[arb], arb_mat]:
    """Chebyshev's points, and the matrix from values there to integrals up to 1: from each, and from -1."""
    angles = [arb.pi() * (2 * k + 1) / (2 * size) for k in range(size)]

    def part(k: int, angle: arb) -> arb:
        return (1 - (k * angle).cos()) / (2 * k) if k else arb(0)

    coefficients = arb_mat([[(k * a).cos() * (2 if k else 1) / size for k in range(size)] for a in angles])
    integrals = arb_mat([[part(k + 1, a) - part(k - 1, a) for a in (*angles, arb.pi())] for k in range(size)])
    return [angle.cos().mid() for angle in angles], coefficients * integrals
