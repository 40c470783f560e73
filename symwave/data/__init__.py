"""Measurements: files read as people save them, and the papers' estimators applied to them."""

from ._read import read_series
from ._record import HighestLaw, Record
from ._series import Series

__all__ = ["HighestLaw", "Record", "Series", "read_series"]
