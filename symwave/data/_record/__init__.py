"""One record of surface elevation: its waves, its spectrum, and the laws of its crests."""

from .analysis import record
from .result import HighestLaw, Record

__all__ = ["HighestLaw", "Record", "record"]
