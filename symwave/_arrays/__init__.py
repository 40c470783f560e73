"""Tools for float64 arrays."""
