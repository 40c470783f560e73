"""Tools for float64 arrays."""

from typing import Any

# A one-dimensional float64 array, or an int such as a rank, which is the same for all points.
Array = Any
