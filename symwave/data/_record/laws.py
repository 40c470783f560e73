"""A record's highest crest and wave against the laws that predict them."""

from dataclasses import replace
from typing import Any

from ..._errors import DomainError
from ...estimators import SeaHighest
from ...estimators._shared import real_seas
from .._files.table import Floats
from .result import HighestLaw, Record

_METRES = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_SPELLINGS = {"metre": "m", "centimetre": "cm", "millimetre": "mm", "feet": "ft", "foot": "ft", "inch": "in"}
_FIGURES = ("mean_steepness", "ursell", "crest_max_second_order_law")


def observed(law: SeaHighest | real_seas.WeibullHighest, heights: Floats) -> HighestLaw:
    return HighestLaw(
        mean=float(law.mean),
        lower=float(law.ppf(0.025)),
        upper=float(law.isf(0.025)),
        exceedance=float(law.sf(heights.max())),
    )


def with_second_order(record: Record, depth: float | None, long_crested: bool) -> Record:
    """The record with Forristall's law of crests, or with the reason why that does not apply."""
    found: dict[str, Any] = {}
    try:
        sea = real_seas.crest_parameters(record.hm0 * _in_metres(record.unit), _mean_period(record), depth)
        found["mean_steepness"], found["ursell"] = sea
        law = real_seas.highest_crest(record.hm0, record.waves, *sea, long_crested)
    except DomainError as error:
        why = f"{error}" if record.unit or not found else f"{error}, if the record is in metres"
        missing = {name: why for name in _FIGURES if name not in found}
        return replace(record, **found, unavailable=record.unavailable | missing)
    return replace(record, **found, crest_max_second_order_law=observed(law, record.crests))


def _in_metres(unit: str) -> float:
    word = unit.lower().strip().replace("inches", "inch").replace("meter", "metre")
    if (name := _SPELLINGS.get(word.removesuffix("s"), word or "m")) not in _METRES:
        raise DomainError(f"it needs heights in one of the units {', '.join(_METRES)}")
    return _METRES[name]


def _mean_period(record: Record) -> float:
    if record.tp is None:
        raise DomainError(record.unavailable["tp"])
    return float(record.spectrum.sum() / (record.spectrum @ record.frequencies))
