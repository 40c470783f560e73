"""One record for each quantity: its name, arguments, domain, source and error budget.

Every layer takes its argument checks from here. This package imports no other layer and no library.
"""

from collections.abc import Mapping
from types import MappingProxyType

from .._errors import unknown_name
from . import _crests, _crossings, _gumbel, _highest, _lifetime, _periods, _seas, _spectra, _weissman
from ._records import Argument, Constraint, Quantity

__all__ = ["QUANTITIES", "Argument", "Constraint", "Quantity", "lookup"]

_TOPICS = (
    _crests,
    _highest,
    _gumbel,
    _weissman,
    _seas,
    _crossings,
    _lifetime,
    _periods,
    _spectra,
)
QUANTITIES: Mapping[str, Quantity] = MappingProxyType(
    {quantity.name: quantity for topic in _TOPICS for quantity in topic.QUANTITIES}
)


def lookup(name: str) -> Quantity:
    """The record of a quantity. An unknown name raises `DomainError`, with a suggestion."""
    if name not in QUANTITIES:
        raise unknown_name("quantity", name, QUANTITIES)
    return QUANTITIES[name]
