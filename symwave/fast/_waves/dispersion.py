"""The root of the dispersion relation, by a fixed number of Newton steps."""

import numpy as np

from .._dispatch import method_for
from .._kernel import Array

# Outside this range of omega sqrt(depth / g), the shallow or the deep limit is right to the last bit.
_SHALLOW, _DEEP = 1e-9, 5.0
# The start is within 1.7%, and each step squares the error at least.
_STEPS = 3


@method_for("wave_number")
def _wave_number(f: Array, depth: Array, gravity: Array) -> Array:
    # f comes last into each product, as it may be subnormal.
    turn = 2 * np.pi / np.sqrt(gravity)
    reduced = f * (turn * np.sqrt(depth))
    inner = np.clip(reduced, _SHALLOW, _DEEP)
    target = inner * inner
    y = target / np.tanh(target**0.75) ** (2 / 3)
    for _ in range(_STEPS):
        slope = np.tanh(y)
        y = y - (y * slope - target) / (slope + y * (1 - slope * slope))
    return np.where(reduced < _DEEP, f * (turn / np.sqrt(depth) * (y / inner)), (f * turn) ** 2)
