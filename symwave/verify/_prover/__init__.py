"""Exact reductions. Only these can give the verdict `proved`."""
