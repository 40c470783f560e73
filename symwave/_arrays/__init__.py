"""Tools for float64 arrays."""

from typing import Any

# A one-dimensional float64 array, or an int such as a rank, which is the same for all points.
Array = Any


def at(rows: Any, values: Array) -> Array:
    """Some rows of an array. A number stands for all of them."""
    return values[rows] if getattr(values, "ndim", 0) else values
