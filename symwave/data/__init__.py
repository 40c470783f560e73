"""Measurements: files read as people save them, and the papers' estimators applied to them."""

from ._extremes import example_series, extremes
from ._extremes._results import Block, Check, DataSummary, Estimate, Extremes, MethodFit, Storm
from ._read import read_series
from ._series import Series

__all__ = [
    "Block",
    "Check",
    "DataSummary",
    "Estimate",
    "Extremes",
    "MethodFit",
    "Series",
    "Storm",
    "example_series",
    "extremes",
    "read_series",
]
