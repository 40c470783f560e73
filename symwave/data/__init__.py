"""Measurements: files read as people save them, and the papers' estimators applied to them."""

from ._extremes import example_series
from ._extremes._results import Block, Check, DataSummary, Estimate, Extremes, MethodFit, MonthlyLaw, Storm
from ._provenance import SourceFile
from ._read import read_series
from ._record import HighestLaw, Record
from ._series import Series

__all__ = [
    "Block",
    "Check",
    "DataSummary",
    "Estimate",
    "Extremes",
    "HighestLaw",
    "MethodFit",
    "MonthlyLaw",
    "Record",
    "Series",
    "SourceFile",
    "Storm",
    "example_series",
    "read_series",
]
