"""Peak and r.m.s. error of each `fast` function against `precise`, and `precise` against `certified`.

Run from the repository: PYTHONPATH=tests/support python tests/benchmarks/accuracy.py [NAME ...]
"""

import sys
from contextlib import suppress

import numpy as np
import sampling

from symwave import DomainError, PrecisionError, catalog, certified, fast, precise
from symwave.auditing._audit import _error
from symwave.auditing._points import draw_points, ranges_of
from symwave.symbolic._stable import FORMS

SLOW = ("highest_cov", "tucker_draper_error")
CERTIFIED_POINTS = 20


def is_everyday(quantity, point, truth):
    sizes = [abs(value) for value in point.values() if value]
    near_one = any(0.999 < size < 1 for size in sizes)
    is_rare = quantity.error_floor < 1 and abs(truth) < 1e-6
    return all(1e-3 <= size <= 1e6 for size in sizes) and not near_one and not is_rare


def by_each_route(quantity, point, index):
    """As numbers, as a short array, and as arrays long enough for the quicker routes."""
    function, (first, *rest) = getattr(fast, quantity.name), point.values()
    yield function(first, *rest)
    yield function([first] * 2, *rest)[0]
    if quantity.name.startswith(("crest_", "highest_")) and quantity.name.endswith(("df", "sf", "ppf")):
        yield function(np.full(4000, first), *rest)[0]
        if "x" in point and index % 4 == 0:
            yield function(np.resize([first, first + 1e-3], 2**17), *rest)[0]


def row(quantity):
    count = 16 if quantity.name in SLOW else 400 if quantity.name in FORMS else 100
    errors, refused, outside = {True: [], False: []}, 0, 0
    for index, point in enumerate(draw_points(quantity, ranges_of(quantity, {}), count, seed=1)):
        exact = sampling.exact(point)
        try:
            truth = getattr(precise, quantity.name)(**exact, digits=18)
            if abs(truth) > sys.float_info.max:
                continue
            error = max(
                _error(quantity, float(value), truth) for value in by_each_route(quantity, point, index)
            )
        except (DomainError, PrecisionError):
            refused += 1
            continue
        if not error <= quantity.error_budget:
            print(quantity.name, point, error, file=sys.stderr)
        errors[is_everyday(quantity, point, truth)].append(error)
        if index < CERTIFIED_POINTS:
            with suppress(PrecisionError):
                outside += not sampling.lies_in_ball(
                    truth, getattr(certified, quantity.name)(**exact, digits=20), 18
                )
    cells = [
        f"{len(each)} | {max(each):.0e} | {np.sqrt(np.mean(np.square(each))):.0e}" if each else "0 | |"
        for each in errors.values()
    ]
    return f"| `{quantity.name}` | {' | '.join(cells)} |", refused, outside


if __name__ == "__main__":
    print(
        "| Function | Everyday points | Peak | R.m.s. | Extreme points | Peak | R.m.s. |\n" + "|---" * 7 + "|"
    )
    for name in sys.argv[1:] or catalog.QUANTITIES:
        line, refused, outside = row(catalog.lookup(name))
        print(line, flush=True)
        if refused or outside:
            print(f"{name}: {refused} refused, {outside} outside the certified ball", file=sys.stderr)
