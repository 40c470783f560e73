"""Measurements: files read as people save them, and the papers' estimators applied to them."""

from ._extremes import example_series
from ._extremes.results import Block, Check, DataSummary, Estimate, Extremes, MethodFit, MonthlyLaw, Storm
from ._reading.provenance import SourceFile
from ._reading.read import read_series
from ._reading.series import Series
from ._record import HighestLaw, Record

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
